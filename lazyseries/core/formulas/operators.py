"""Derivatives, integrals, sums and products, from each system's spelling to one tree.

    D[f, {x, 2}]                    diff(diff(f, x), x)
    int(f(t), t = a..x)             integral(f(x), x, a)
    Sum(t, (k, 1, oo))              sum(t, k, 1, inf)

The index of a sum gets a token of its own kind, so that no search for variables finds it.
"""

from collections.abc import Container, Iterator, Sequence

from gmpy2 import mpq

from .. import limits
from ..errors import ParseError
from .separation import separated
from .tokens import CLOSING, OPENING, Token
from .tree import Name, Number, Operation, Tree, names_in, substituted

#: These are operators only with a comma in their bracket, so D(x + y) is still a product.
_SPELLINGS = {
    spelling: name
    for name, spellings in {
        "diff": "diff Diff D Derivative derivative",
        "integral": "integral Integral Integrate integrate int Int",
        "sum": "sum Sum summation add",
        "product": "product Product prod mul",
    }.items()
    for spelling in spellings.split()
}
OPERATORS = frozenset(_SPELLINGS.values())
INFINITIES = frozenset(["inf", "Inf", "infinity", "Infinity", "oo", "∞", "\\[Infinity]"])


def _calls(
    tokens: Sequence[Token], declared: Container[str]
) -> Iterator[tuple[int, list[int], int]]:
    """Yield the places of each operator, of its commas and of its end, inner ones first."""
    unclosed: list[list[int]] = []
    for k, token in enumerate(tokens):
        if token.kind in OPENING:
            unclosed.append([k - 1])
        elif unclosed and token.kind == ",":
            unclosed[-1].append(k)
        elif unclosed and token.kind in CLOSING:
            head, *commas = unclosed.pop()
            name = tokens[head].text if head >= 0 else ""
            if commas and name in _SPELLINGS and name not in declared:
                yield head, commas, k


def with_operator_names(tokens: list[Token], declared: Container[str]) -> list[Token]:
    """Return the tokens with our name for each operator."""
    if not any(token.text in _SPELLINGS for token in tokens):
        return tokens
    heads = {head for head, _, _ in _calls(tokens, declared)}
    return [t._replace(text=_SPELLINGS[t.text]) if k in heads else t for k, t in enumerate(tokens)]


def with_operators(tokens: list[Token], declared: Container[str]) -> list[Token]:
    """Return the same, with the index and the limits of each operator marked."""
    if not any(token.text in _SPELLINGS for token in tokens):
        return tokens
    result = with_operator_names(tokens, declared)
    for head, (comma, *others), end in _calls(tokens, declared):
        name = result[head].text
        place = comma + 2 if tokens[comma + 1].kind in OPENING else comma + 1
        if name == "diff" or place >= end or tokens[place + 1].kind not in (",", "="):
            continue
        if others == [place + 1]:  # three arguments: the file's own function, as prod(a, b, c)
            continue
        for k in range(head + 1, end):
            token = tokens[k]
            if token.kind == "name" and k <= place and token.text == tokens[place].text:
                result[k] = token._replace(kind="index")
            elif k > place and token.text in INFINITIES:
                result[k] = token._replace(kind="infinity")
            elif token.kind == ".." or (k == place + 1 and token.kind == "="):
                result[k] = token._replace(kind=",")
    return result


def operator_tree(name: str, operands: Sequence[Tree]) -> Tree:
    """Return the tree of an operator, whose arguments after the first may be in lists."""
    body, *others = operands
    items = [item for tree in others for item in (tree.operands if _is_list(tree) else [tree])]
    if name == "diff":
        return _derivative(body, items)
    match name, items:
        case "integral", [Name() as x]:
            return Operation(name, (body, x))
        case "integral", [Name() as t, first, last]:
            return _integral(body, t, first, last)
        case "integral", _:
            raise ParseError("an integral is written integral(f, x), or integral(f, t, 0, x)")
        case _, [Name() as k, last] if len(others) == 1:
            return Operation(name, (body, k, Number(mpq(1)), last))
        case _, [Name(), _, _]:
            return Operation(name, (body, *items))
    raise ParseError(f"a {name} has one index and two limits, as in {name}(x^k, k, 1, 10)")


def _integral(body: Tree, t: Name, first: Tree, last: Tree) -> Tree:
    def of(integrand: Tree) -> Tree:
        return Operation("integral", (substituted(integrand, {t.name: last}), last, first))

    shared = (names_in([body]) - {t.name}) & names_in([last])
    if not shared:
        return of(body)
    pairs = separated(body, t, shared)
    if pairs is None:
        raise ParseError(
            f"the integrand holds {min(shared)}, as its upper limit does. Write it as a sum of "
            f"products of a factor without {t.name} and one without {min(shared)}"
        )
    return Operation("+", (Number(mpq(0)), *(Operation("*", (a, of(b))) for a, b in pairs)))


def _is_list(tree: Tree) -> bool:
    return isinstance(tree, Operation) and tree.name == "list"


def _derivative(body: Tree, items: Sequence[Tree]) -> Tree:
    steps: list[Tree] = []
    for before, item in zip([None, *items], items, strict=False):
        if isinstance(item, Name):
            steps.append(item)
        elif isinstance(before, Name) and isinstance(item, Number) and item.value.denominator == 1:
            limits.require(int(item.value), limits.NESTING, "the number of derivatives")
            steps[-1:] = [before] * int(item.value)
        else:
            raise ParseError("a derivative is written diff(f, x), or diff(f, x, 2) for the second")
    for x in steps:
        body = Operation("diff", (body, x))
    return body
