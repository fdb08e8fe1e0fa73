"""What a text defines for its own use: f(t) = t + t^2, and r^2 = x^2 + y^2."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ..core import limits
from ..core.formulas.syntax import Formula, Syntax, arguments_of, nodes, rewritten
from ..core.formulas.vocabulary import Vocabulary, plain
from ..core.walks import postorder
from .statements import Statement, no_label


def in_order_of_use(statements: Sequence[Statement]) -> list[Statement]:
    """Move p' = ... before q' = q + p', which needs it, and likewise what follows a "where"."""
    early = {s.label: k for k, s in enumerate(statements) if s.is_clause or s.label.endswith("'")}
    early.pop("", None)
    if not early:
        return list(statements)

    def needed(k: int) -> list[int]:
        s = statements[k]
        names = [name for name in s.formula.spellings if name in early and name not in s.arguments]
        return [early[name] for name in names if name.endswith("'") or name != s.label]

    order = postorder(range(len(statements)), needed)
    rank = {k: place for place, k in enumerate(order)}
    for k in order:
        if any(rank[other] >= rank[k] for other in needed(k)):
            advice = statements[k].file.context.caller.to_solve
            raise statements[k].syntax.error(f"these formulas define each other. {advice}")
    return [statements[k] for k in order]


def with_runs_cut(formula: Formula, names: Collection[str], others: Iterable[str]) -> Syntax:
    """Return a formula with k*t for kt, if one of those factors is among `names`."""
    known = Vocabulary([*names, *formula.indices, *(name for name in others if len(name) == 1)])

    def cut(node: Syntax) -> Syntax:
        factors = known.factors(node.text) if node.kind == "name" else []
        if set(factors).isdisjoint(names):
            return node
        pieces = [node.token("name", factor) for factor in factors]
        return node.node("beside", *pieces) if len(pieces) > 1 else pieces[0]

    return rewritten(formula.syntax, cut)


def substituted(syntax: Syntax, images: Mapping[str, Syntax]) -> Syntax:
    """Return a formula with others, in brackets, for some names."""

    def image(node: Syntax) -> Syntax:
        is_replaced = node.kind == "name" and node.text in images
        return node.node("bracket", images[node.text]) if is_replaced else node

    return rewritten(syntax, image)


def with_functions_put_in(statements: Sequence[Statement]) -> list[Statement]:
    """Put f(t) = t + t^2 into the later formulas that call it, and drop it if there are any."""
    if not any(s.arguments and s.label for s in statements[:-1]):
        return list(statements)
    letters = {name for s in statements for name in (*s.formula.alone, *s.file.declared.names)}
    letters.update(s.label for s in statements if not s.arguments)
    #: By name, each function as it stands, and its formula with the runs of its arguments cut.
    functions: dict[str, tuple[Statement, Formula]] = {}
    result, called, size = [], set(), 0

    def put_in(node: Syntax) -> Syntax:
        nonlocal size
        if node.kind != "call" or node.operands[0].text not in functions:
            return node
        f, body = functions[node.operands[0].text]
        called.add(id(f))
        size += len(body.nodes)
        limits.require(size, limits.TEXT_LENGTH // 10, "the length of a formula")
        return _value(node, f, body)

    for s in statements:
        s = replace(s, syntax=rewritten(s.syntax, put_in)) if functions else s
        result.append(s)
        if s.arguments and s.label and not s.group and s.label not in s.arguments:
            is_equation = s.syntax.kind == "="
            body = Formula(s.syntax.operands[1]) if is_equation else s.formula
            functions[s.label] = s, Formula(with_runs_cut(body, s.arguments, letters))
    for f, body in functions.values():
        if id(f) in called or not f.file.context.unknowns:
            _refuse_recursion(f, body)
    return [s for s in result if id(s) not in called]


def _refuse_recursion(f: Statement, body: Formula) -> None:
    for call in body.calls:
        if call.operands[0].text == f.label:
            advice = f.file.context.caller.to_solve
            if f.file.context.unknowns:
                advice = "Name it among the unknowns"
            raise call.error(f"{f.label} is defined by itself. {advice}")


def _value(call: Syntax, f: Statement, body: Formula) -> Syntax:
    given = arguments_of(call)
    if len(given) != len(f.arguments):
        raise call.error(f"{f.label} takes {len(f.arguments)} argument(s) in brackets")
    syntax = body.syntax
    if body.indices:  # a sum in f(t) must not take the k of f(x^k) for its own
        taken = {node.text for node in nodes(call)}
        for index in body.indices & taken:
            new = next(f"{index}@{n}" for n in range(len(taken) + 1) if f"{index}@{n}" not in taken)
            syntax = rewritten(with_runs_cut(Formula(syntax), [index], body.alone), partial(_with_index, index, new))
    return call.node("bracket", substituted(syntax, dict(zip(f.arguments, given, strict=True))))


def _with_index(old: str, new: str, node: Syntax) -> Syntax:
    return node.token("index", new) if node.text == old and not node.operands else node


def with_powers_named(statements: Sequence[Statement]) -> list[Statement]:
    """Where r^2 = ... is given, read r^2 and r^4 as a helper and its square."""
    degrees = {s.label[:-2]: int(s.label[-1]) for s in statements if "^" in s.label}
    if not degrees:
        return list(statements)
    defined: set[str] = set()
    first_uses: dict[str, int] = {}
    for k, s in enumerate(statements):
        for name in degrees.keys() & s.formula.spellings:
            first_uses.setdefault(name, k)
    places = []
    for k, s in enumerate(statements):
        s = replace(s, syntax=_with_powers(s.syntax, degrees))
        if "^" in s.label:
            name = s.label[:-2]
            if first_uses.get(name, k) == k or name in defined:
                raise no_label(s.file, s.place or s.syntax)
            defined.add(name)
            k, s = min(k, first_uses[name]), replace(s, label=f"{name}@0", is_helper=True)
        places.append((k, not s.is_helper, s))
    return [s for *_, s in sorted(places, key=lambda place: place[:2])]


def _with_powers(syntax: Syntax, degrees: dict[str, int]) -> Syntax:
    def power(node: Syntax) -> Syntax:
        match node:
            case Syntax("^", _, (Syntax("name", r) as base, n)) if r in degrees:
                digits = plain(n.operands[0].text if len(n.operands) == 1 and n.kind == "bracket" else n.text)
                if re.fullmatch("[0-9]{1,9}", digits) and int(digits) % degrees[r] == 0:
                    exponent = n.token("number", str(int(digits) // degrees[r]))
                    return node.with_operands(base.token("name", f"{r}@0"), exponent)
        return node

    syntax = rewritten(syntax, power)
    for name in Formula(syntax).names:
        if name.text in degrees:
            reason = f"only {name.text}^{degrees[name.text]} is defined"
            raise name.error(f"{reason}. Write {name.text} = ..., with its sign")
    return syntax
