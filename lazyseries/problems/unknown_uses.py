"""Which texts are equations and which are helpers, and which unknowns are written as functions."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ..core import limits
from ..core.formulas.binding import EMPTY_BRACKET
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.operators import INFINITIES
from ..core.formulas.reading import Definition, Reading
from ..core.formulas.syntax import Formula, Syntax, has_one_term, nodes, renamed, rewritten
from ..core.formulas.vocabulary import Vocabulary, find_variables, plain


def read_equations(
    formulas: Sequence[Formula],
    unknowns: Sequence[str],
    given: Sequence[str],
    constants: Collection[str],
    called: Collection[str] = (),
) -> Reading:
    """Return each a = b as a - b. The unknowns in `called` are functions, whatever the texts show.

    The variables are those `given`, or else those found, and then the unknowns.
    """
    definitions = list(_definitions(formulas, unknowns, constants))
    known = [*constants, *(d.name for d in definitions if d.name), *unknowns]
    variables = given or find_variables((d.formula for d in definitions), SIGNATURES, known)
    unprimed = [name for name in variables if not name.endswith("'")]
    marker = _Marker(definitions, unknowns, Vocabulary([*unprimed, *known], SIGNATURES), called)
    definitions = [d._replace(formula=marker.marked(d.formula)) for d in definitions]
    if marker.functions and not given:
        variables = find_variables((d.formula for d in definitions), SIGNATURES, known)
    ordered = [*variables, *(name for name in unknowns if name not in variables)]
    return Reading(ordered, definitions, is_sorted=not given, functions=marker.functions)


def _definitions(
    formulas: Sequence[Formula], unknowns: Sequence[str], constants: Collection[str]
) -> Iterator[Definition]:
    """Yield the equations. While there are too many, k = ... for a new k is a helper."""
    seen, spare, count = {*unknowns, *constants}, len(formulas) - len(unknowns), 0
    primed = tuple(f"{y}'" for y in unknowns)
    has_primes = any(name.startswith(primed) for formula in formulas for name in formula.spellings)
    for formula in formulas:
        name, body, syntax = "", formula, formula.syntax
        if syntax.kind == "=" and syntax.operands[0].kind == "name":
            name, body = syntax.operands[0].text, Formula(syntax.operands[1])
        seen.update(map(plain, body.spellings))
        is_new = name and plain(name) not in seen and not (has_primes and name.endswith("'"))
        is_new = is_new and not _is_of_unknown(name, unknowns)
        if is_new and spare > 0:
            yield Definition(body, plain(name), None)
            spare -= 1
        else:
            is_label = is_new and syntax.text == ":="  # as in Maple's eq := y - x
            yield Definition(body if is_label else _as_difference(formula), None, count)
            count += 1
        seen.add(plain(name))


def _is_of_unknown(label: str, unknowns: Sequence[str]) -> bool:
    """Tell whether what looks like a label is a use of an unknown: y', xy' or y[0]."""
    stem = label.rstrip("'")
    return stem.partition("[")[0] in unknowns or (stem != label and stem.endswith(tuple(unknowns)))


def _as_difference(formula: Formula) -> Formula:
    """Return a - (b) for a = b. A formula without = is equated to 0."""
    mark = formula.syntax
    if mark.kind != "=":
        return formula
    left, right = mark.operands
    terms = left.operands if left.kind == "+" else [left]
    return Formula(mark.node("+", *terms, mark.node("subtract", right)))


def only_before_brackets(reading: Reading, unknowns: Sequence[str]) -> dict[str, Syntax]:
    """Return the unknowns that are read as factors but never stand without a bracket, and a use."""
    names = Vocabulary(reading.variables)
    alone = {x for formula in reading.formulas for run in formula.alone for x in names.factors(run)}
    uses: dict[str, Syntax] = {}
    for call in (call for formula in reading.formulas for call in formula.calls):
        *factors, last = names.factors(call.operands[0].text) or [""]
        alone.update(factors)
        uses.setdefault(last, call)
    return {y: uses[y] for y in unknowns if y in uses and y not in {*alone, *reading.functions}}


class _Use(NamedTuple):
    """An unknown that is primed, or stands before a bracket."""

    #: The other names of its run, as in xA(x).
    factors: list[str]
    unknown: str
    primes: int
    bracket: Syntax | None


class _Marker:
    """Marks the unknowns that are functions.

    One that is once primed or applied to a single term is a function everywhere. So A(x) is a
    call, whereas y(1 - y) is a product. It still is in y' = y(1 - y), beside y(0) = 1/2.
    """

    def __init__(
        self,
        definitions: Sequence[Definition],
        unknowns: Sequence[str],
        names: Vocabulary,
        called: Collection[str],
    ) -> None:
        self.unknowns, self.names = unknowns, names
        formulas = [definition.formula for definition in definitions]
        #: By the token of its name.
        self.uses = {name: use for formula in formulas for name, use in self._uses(formula)}
        uses = self.uses.values()
        self.functions = frozenset([*called, *(use.unknown for use in uses if _is_telling(use))])
        has_arguments = any(use.bracket and _is_varying_argument(use.bracket) for use in uses)
        texts = (node.text or node.kind for formula in formulas for node in formula.nodes)
        is_differential = any(text[-1:] == "'" or text == "diff" for text in texts)
        self.may_be_factor = is_differential and not has_arguments

    def _uses(self, formula: Formula) -> Iterator[tuple[Syntax, _Use]]:
        brackets = {call.operands[0]: call.operands[1] for call in formula.calls}
        for name in formula.names:
            stem, bracket = name.text.rstrip("'"), brackets.get(name)
            primes = len(name.text) - len(stem)
            limits.require(primes, limits.NESTING, "the number of derivatives")
            if not (primes or bracket):
                continue
            found = self.names.find(stem)
            readings = [[found]] if found else self.names.readings(stem, bool(bracket))
            if primes and not readings:  # in xy', x need stand nowhere else
                readings = [[stem.removesuffix(y), y] for y in self.unknowns if stem.endswith(y)]
            if readings and readings[0][-1] in self.unknowns:
                yield name, _Use(readings[0][:-1], readings[0][-1], primes, bracket)

    def marked(self, formula: Formula) -> Formula:
        """Return a formula with "applied" for each call of an unknown, and "prime" for each '."""
        heads = {call.operands[0] for call in formula.calls}
        syntax = rewritten(formula.syntax, partial(self._marked, heads))
        return formula if syntax is formula.syntax else Formula(syntax)

    def _marked(self, heads: Collection[Syntax], node: Syntax) -> Syntax:
        match node:
            case Syntax("'", _, operands):
                return node.node("prime", *operands)
            case Syntax("call", _, (Syntax("call") as derivative, bracket)):
                # diff(u, t)(x, 0) and diff(y, x)(0) are values, but diff(y, x)(1 + x) is a product.
                is_of_unknown = nodes(derivative.operands[1])[0].text in self.unknowns
                is_point = not set(Formula(bracket).spellings) - {"pi"}
                is_argument = len(bracket.operands) > 1 or _is_one_name(bracket) or is_point
                if is_of_unknown and is_argument and bracket.operands:
                    return node.node("applied", derivative, bracket)
            case Syntax("call", _, (name, bracket)) if name in self.uses:
                return self._function(name, bracket) or node
            case Syntax("name") if node in self.uses and node not in heads:
                return self._function(node, None) or node
            case Syntax("name", text) if "[" in text:  # as a name, y[0] is one token
                stem, _, index = text.partition("[")
                if stem in self.functions:
                    bracket = node.node("bracket", node.token("number", index[:-1]))
                    return node.node("applied", node.token("name", stem), bracket)
        return node

    def _function(self, name: Syntax, bracket: Syntax | None) -> Syntax | None:
        use = self.uses[name]
        if use.unknown not in self.functions:
            return None
        function = name.token("name", use.unknown)
        for _ in range(use.primes):
            function = name.node("prime", function)
        factors = [*(name.token("name", factor) for factor in use.factors), function]
        if bracket and self.may_be_factor and self._has_bare_unknown(bracket):
            factors.append(bracket)
        elif bracket:
            if not bracket.operands:
                raise bracket.error(EMPTY_BRACKET)
            bracket = renamed(bracket, {word: word for word in INFINITIES}, "infinity")
            factors[-1] = name.node("applied", function, bracket)
        return name.node("beside", *factors) if len(factors) > 1 else factors[0]

    def _has_bare_unknown(self, bracket: Syntax) -> bool:
        inside = Formula(bracket)
        applied = {nodes(n)[0] for n in inside.nodes if n.kind == "applied"}
        bare = (name.text for name in inside.names if name not in applied)
        runs = (self.names.factors(name) for name in bare if name in inside.alone)
        return any(not set(factors).isdisjoint(self.unknowns) for factors in runs)


def _is_one_name(bracket: Syntax) -> bool:
    return [item.kind for item in bracket.operands] == ["name"]


def _is_telling(use: _Use) -> bool:
    """Tell whether a use shows a function: it is primed, or its bracket could hold no factor."""
    if use.primes or use.bracket is None:
        return True
    return has_one_term(use.bracket) or len(use.bracket.operands) > 1


def _is_varying_argument(bracket: Syntax) -> bool:
    """Tell whether a bracket has one term with a name in it, as in y(x) and not in y(0)."""
    return has_one_term(bracket) and bool(set(Formula(bracket).spellings) - {"pi"})
