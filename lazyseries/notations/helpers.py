"""What a text defines for its own use: f(t) = t + t^2, and r^2 = x^2 + y^2."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

from ..core import limits
from ..core.errors import brief
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.syntax import Formula, Syntax, nodes, rewritten
from ..core.formulas.vocabulary import Vocabulary, plain
from ..core.walks import postorder
from .statements import Statement, no_label
from .templates import formula_at, inside, substituted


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


def with_functions_put_in(statements: Sequence[Statement]) -> list[Statement]:
    """Put f(t) = t + t^2 into the later formulas that call it, and drop it if there are any."""
    if not any(s.arguments and s.label for s in statements[:-1]):
        return list(statements)
    letters = {name for s in statements for name in (*s.formula.alone, *s.file.declared.names)}
    letters.update(s.label for s in statements if not s.arguments)
    #: By name, each function as it stands, and its formula with the runs of its arguments cut.
    functions: dict[str, tuple[Statement, Formula]] = {}
    result, called, size = [], set(), 0
    held = _held_names(statements)

    def put_in(node: Syntax) -> Syntax:
        nonlocal size
        if node.kind != "call" or node.operands[0].text not in functions:
            return node
        f, body = functions[node.operands[0].text]
        called.add(id(f))
        size += len(body.nodes)
        limits.require(size, limits.TEXT_LENGTH // 10, "the length of a formula")
        _check_call(node, f, body, held)
        return _value(node, f, body)

    for s in statements:
        s = replace(s, syntax=rewritten(s.syntax, put_in)) if functions else s
        _refuse_captures(s)
        result.append(s)
        for name in s.formula.names if s.file.context.unknowns else ():
            if (f := name.text.rstrip("'")) in functions and f != s.label:
                raise name.error(f"{f} is a helper. Write {f}(x), or diff({f}(x), x)")
        if s.arguments and s.label and not s.group and s.label not in s.arguments:
            body = Formula(s.syntax.operands[1]) if s.syntax.kind == "=" else s.formula
            functions[s.label] = s, Formula(with_runs_cut(body, s.arguments, letters))
    return [s for s in result if id(s) not in called]


def _held_names(statements: Sequence[Statement]) -> dict[str, set[str]]:
    """Return the names that each helper without arguments holds. An unknown may hold any."""
    plain_ones = [s for s in statements if not s.arguments]
    free = {name for s in plain_ones for name in s.formula.alone}
    held = dict.fromkeys(statements[0].file.context.unknowns, free)
    arguments = {name for s in statements for name in s.arguments}
    for s in plain_ones:
        names = {name for run in s.formula.alone for name in (run, *held.get(run, ()))}
        held.setdefault(s.label, names & arguments)
    return held


def _check_call(call: Syntax, f: Statement, body: Formula, held: dict[str, set[str]]) -> None:
    """Raise unless the value of a function is its formula with the arguments put in."""
    given = call.operands[1].operands
    if len(given) != len(f.arguments):
        raise call.error(f"{f.label} takes {len(f.arguments)} argument(s) in brackets")
    images = dict(zip(f.arguments, given, strict=True))
    free = body.alone - images.keys()
    for name in (name for name in body.names if name.text in free):
        for x in held.get(name.text.rstrip("'"), ()):
            if x in images and images[x].text != x:
                reason = f"{name.written()} depends on {x}, which {brief(call.written())} replaces"
                raise name.error(f"{reason}. Give it its argument")
    for head, bracket in (inner.operands for inner in body.calls):
        if head.text == f.label:
            raise head.error(f"{f.label} is defined by itself. Name it among the unknowns")
        is_reversion = SIGNATURES.called(head.text, is_call=True) == "revert"
        by = bracket.operands[1:2] if head.text in ("diff", "integral") else ()
        bound = [images[x.text] for x in by if x.kind == "name" and x.text in images]
        bound += given[:1] if is_reversion else ()
        if any(x.operands or x.kind == "number" for x in bound):
            reason = f"{f.label} holds {head.written()}, so it can be called only at a variable"
            raise call.error(f"{reason}. Write its equation, and name it among the unknowns")


def _refuse_captures(s: Statement) -> None:
    """Raise where a helper has brought a declared name into a sum that has it as its index."""
    for call in s.formula.calls if s.formula.indices else ():
        body, *others = call.operands[1].operands or [call]
        if others and others[0].kind == "index" and (k := others[0].text) in s.file.declared.names:
            for name in (name for name in Formula(body).names if name.text == k):
                raise name.error(f"{k} is declared, and is an index too. Rename the index")


def _value(call: Syntax, f: Statement, body: Formula) -> Syntax:
    given, syntax = call.operands[1].operands, body.syntax
    taken = {node.text for node in nodes(call)} if body.indices else set()
    for index in body.indices & taken:  # a sum in f(t) must not take the k of f(x^k) for its own
        new = next(f"{index}@{n}" for n in count() if f"{index}@{n}" not in taken)
        syntax = with_runs_cut(Formula(syntax), [index], body.alone)
        syntax = rewritten(syntax, partial(_with_index, index, new))
    return call.node("bracket", substituted(syntax, dict(zip(f.arguments, given, strict=True))))


def _with_index(old: str, new: str, node: Syntax) -> Syntax:
    return node.token("index", new) if node.text == old and not node.operands else node


def as_root(s: Statement, statements: Sequence[Statement]) -> Statement:
    """Return r^2 = a as the helper r = a^(1/2), which may stand only in even powers."""
    r, _, degree = s.label.partition("^")
    users = [other.formula for other in statements if r in other.formula.spellings]
    if not users or s.formula in users or sum(other.label == s.label for other in statements) > 1:
        raise no_label(s.file, s.place or s.syntax)
    for formula in users:
        powers = [node.operands for node in formula.nodes if node.kind == "^"]
        exponents = {base: plain(inside(inside(n, "{"), "(").text) for base, n in powers}
        for name in (name for name in formula.names if name.text == r):
            digits = exponents.get(name, "")
            if not re.fullmatch("[0-9]{1,9}", digits) or int(digits) % int(degree):
                raise name.error(f"only {s.label} is defined. Write {r} = ..., with its sign")
    root = formula_at(s.syntax, f"u^(1/{degree})", s.syntax)
    return replace(s, syntax=root, label=r, is_helper=True, is_clause=True)
