"""Derivatives, integrals, sums and products, from each system's spelling to one tree.

    D[f, {x, 2}]                    diff(diff(f, x), x)
    int(f(t), t = a..x)             integral(f(x), x, a)
    Sum(t, (k, 1, oo))              sum(t, k, 1, inf)

The index of a sum gets a token of its own kind, so that no search for variables finds it.
"""

from collections.abc import Container, Sequence

from gmpy2 import mpq

from .. import limits
from ..errors import ParseError
from .separation import separated
from .syntax import Formula, Syntax, renamed, rewritten
from .tree import REPEATED, Name, Number, Operation, Tree, names_in, substituted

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


def operator_of(node: Syntax) -> str | None:
    """Return our name for the operator that a node calls, if it may be such a call."""
    if node.kind == "call" and len(node.operands[1].operands) > 1:
        return _SPELLINGS.get(node.operands[0].text)
    return None


def with_operators(formula: Formula, declared: Container[str]) -> Formula:
    """Return a formula with our name for each operator, and its index and limits marked."""

    def rule(node: Syntax) -> Syntax:
        name = operator_of(node)
        if name is None or node.operands[0].text in declared:
            return node
        body, *others = node.operands[1].operands
        match others:
            case [Syntax("=", _, (index, Syntax("..", _, ends)))] if name != "diff":
                others = [index, *ends]
            case [Syntax("bracket", _, (index, last))] if name in REPEATED:
                others = [index, last.token("number", "1"), last]
            case [Syntax("bracket", _, (index, first, last))] if name != "diff":
                others = [index, first, last]
        if name != "diff" and len(others) == 3 and others[0].kind == "name":
            index, *limits = others
            body, index = (renamed(a, {index.text: index.text}, "index") for a in (body, index))
            infinities = {word: word for word in INFINITIES}
            others = [index, *(renamed(limit, infinities, "infinity") for limit in limits)]
        return node.operands[0].call(name, body, *others)

    if _SPELLINGS.keys().isdisjoint(formula.spellings):
        return formula
    return Formula(rewritten(formula.syntax, rule))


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
