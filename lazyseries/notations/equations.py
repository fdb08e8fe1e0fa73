"""Statements as equations, and which unknowns are written as functions."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ..core.formulas.operators import INFINITIES
from ..core.formulas.signatures import Signatures
from ..core.formulas.tokens import OPENING, Formula, Token, argument_brackets
from ..core.formulas.vocabulary import Vocabulary, find_variables, plain
from .editing import Editor
from .roles import Definition, Reading
from .statements import Statement


def read_equations(
    statements: Sequence[Statement],
    unknowns: Sequence[str],
    given: Sequence[str],
    constants: Collection[str],
    signatures: Signatures,
) -> Reading:
    """Return each a = b as a - b. While there are too many, k = ... for a new k is a helper.

    The variables are those `given`, or else those found, and then the unknowns.
    """
    definitions, count = [], 0
    seen, spare = {*unknowns, *constants}, len(statements) - len(unknowns)
    primed = tuple(f"{y}'" for y in unknowns)
    has_primes = any(token.text.startswith(primed) for s in statements for token in s.tokens)
    for s in statements:
        name, tokens = s.label, s.tokens
        if [token.kind for token in tokens[:2]] == ["name", "="]:
            name, tokens = plain(tokens[0].text), tokens[2:]
        seen |= {plain(token.text) for token in tokens}
        is_new = name and name not in seen and not (has_primes and name.endswith("'"))
        if spare > 0 and is_new and not _is_of_unknown(s, name, unknowns):
            definitions.append(Definition(Formula(s.source.text, tokens), name, None))
            spare -= 1
        else:
            equation = Formula(s.source.text, _as_difference(s.tokens))
            definitions.append(Definition(equation, None, count))
            count += 1
        seen.add(name)
    known = [*constants, *(d.name for d in definitions if d.name), *unknowns]
    variables = given or find_variables((d.formula for d in definitions), signatures, known)
    for s in statements:
        if s.place and s.label in (*variables, *unknowns) and any(t.kind == "=" for t in s.tokens):
            reason = "a chain such as a = b = c is two equations. Give each by itself"
            raise s.source.error(s.place, reason)
    unprimed = [name for name in variables if not name.endswith("'")]
    names = Vocabulary([*unprimed, *known], signatures)
    definitions, functions = _with_functions(definitions, unknowns, names)
    if functions and not given:
        variables = find_variables((d.formula for d in definitions), signatures, known)
    ordered = [*variables, *(name for name in unknowns if name not in variables)]
    return Reading(ordered, definitions, is_sorted=not given, functions=functions)


def _is_of_unknown(s: Statement, label: str, unknowns: Sequence[str]) -> bool:
    """Tell whether what looks like a label is a use of an unknown: y', xy' or y[0]."""
    stem = label.rstrip("'")
    is_value = not s.label and s.tokens[0].text.partition("[")[0] in unknowns
    return is_value or stem in unknowns or (stem != label and stem.endswith(tuple(unknowns)))


def _as_difference(tokens: list[Token]) -> list[Token]:
    """Return a - (b) for a = b. A formula without = is equated to 0."""
    k = next((k for k, token in enumerate(tokens) if token.kind == "="), None)
    if k is None:
        return tokens
    minus, opening = tokens[k]._replace(kind="-"), tokens[k]._replace(kind="(")
    closing = Token(")", "", tokens[-1].position + len(tokens[-1].text))
    return [*tokens[:k], minus, opening, *tokens[k + 1 :], closing]


class _Use(NamedTuple):
    """An unknown that is primed or stands before a bracket, at some place of a formula."""

    place: int
    #: The unknown, after the other names of its run, as in xA(x).
    names: list[str]
    primes: str
    is_applied: bool
    #: Whether this shows it to be a function: it is primed, or a single term is in its bracket.
    is_telling: bool


def _uses(tokens: Sequence[Token], unknowns: Sequence[str], names: Vocabulary) -> Iterator[_Use]:
    brackets = argument_brackets(tokens)
    for k, token in enumerate(tokens):
        stem = token.text.rstrip("'")
        primes = token.text[len(stem) :]
        is_applied = k + 1 < len(tokens) and tokens[k + 1].kind in OPENING
        if token.kind != "name" or not (primes or is_applied):
            continue
        name = names.find(stem)
        readings = [[name]] if name else names.readings(stem, is_applied)
        if not readings and (last := next(filter(stem.endswith, unknowns), None)) and primes:
            readings = [[stem.removesuffix(last), last]]  # in xy', x need stand nowhere else
        if readings and readings[0][-1] in unknowns:
            yield _Use(k, readings[0], primes, is_applied, bool(primes) or k + 1 in brackets)


def _with_functions(
    definitions: list[Definition], unknowns: Sequence[str], names: Vocabulary
) -> tuple[list[Definition], frozenset[str]]:
    """Mark the unknowns that are functions, and return their names too.

    One that is once primed or applied to a single term is a function everywhere. So A(x) is a
    call, whereas y(1 - y) is a product. It still is in y' = y(1 - y), beside y(0) = 1/2.
    """
    uses = [list(_uses(d.formula.tokens, unknowns, names)) for d in definitions]
    functions = frozenset(use.names[-1] for found in uses for use in found if use.is_telling)
    editors = [Editor(d.formula.tokens) for d in definitions]
    has_arguments = any(
        use.is_applied and _is_varying_argument(at, use.place + 1)
        for at, found in zip(editors, uses, strict=True)
        for use in found
    )
    texts = (token.text for at in editors for token in at.tokens)
    is_differential = any(text[-1:] == "'" or text == "diff" for text in texts)
    may_be_factor = is_differential and not has_arguments
    result = []
    for definition, at, found in zip(definitions, editors, uses, strict=True):
        for k, (*factors, unknown), primes, is_applied, _ in found:
            if unknown in functions:
                if is_applied and may_be_factor and _has_bare(at, k + 1, unknowns, names):
                    at.before(k + 1, "*")
                    is_applied = False
                kind = "unknown" if is_applied else "primed"
                run = [at[k]._replace(text=factor) for factor in factors]
                at.replace(k, k, *run, at[k]._replace(kind=kind, text=unknown + primes))
                if is_applied and at[k + 2].text in INFINITIES:
                    at.replace(k + 2, k + 2, at[k + 2]._replace(kind="infinity"))
        for k, token in enumerate(at.tokens):
            stem, _, index = token.text.partition("[")  # as a name, y[0] is one token
            if token.kind == "name" and index and stem in functions:
                number = token._replace(kind="number", text=index[:-1])
                at.replace(k, k, token._replace(kind="unknown", text=stem), "(", number, ")")
            elif token.kind == "'":
                at.replace(k, k, token._replace(kind="prime"))
            elif token.text == "diff" and at[k + 2].text in unknowns:
                _with_value_of_derivative(at, k)
        result.append(definition._replace(formula=Formula(definition.formula.text, at.result())))
    return result, functions


def _inside(at: Editor, k: int) -> Sequence[Token]:
    return at.tokens[k + 1 : at.end(k)]


def _is_varying_argument(at: Editor, k: int) -> bool:
    """Tell whether a bracket has one term with a name in it, as in y(x) and not in y(0)."""
    is_single = 0 in argument_brackets(at.tokens[k : at.end(k) + 1])
    return is_single and any(t.kind == "name" and t.text != "pi" for t in _inside(at, k))


def _has_bare(at: Editor, k: int, unknowns: Sequence[str], names: Vocabulary) -> bool:
    """Tell whether an unknown stands in a bracket without an argument."""
    return any(
        not set(names.factors(token.text.rstrip("'"))).isdisjoint(unknowns)
        and at[place + 1].kind not in OPENING
        for place, token in enumerate(_inside(at, k), k + 1)
        if token.kind == "name"
    )


def _with_value_of_derivative(at: Editor, k: int) -> None:
    """Make a call of diff(u, t)(x, 0) or diff(y, x)(0), though diff(y, x)(1 + x) is a product."""
    bracket = at.end(k + 1) + 1
    inside = _inside(at, bracket)
    is_point = all(token.kind != "name" or token.text == "pi" for token in inside)
    if inside and (at.commas[bracket] or len(inside) == 1 or is_point):
        at.before(k, at[k]._replace(kind="unknown", text=""), at[bracket])
        at.replace(bracket, bracket, ",")
