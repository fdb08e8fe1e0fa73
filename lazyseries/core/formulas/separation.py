"""An integrand in x and t as a sum of products, so that x can be taken out of the integral.

(x - t)*y(t)            x * y(t)  +  1 * (-t*y(t))
exp(x - t)*y(t)         exp(x) * (exp(-t)*y(t))
"""

from collections.abc import Collection
from functools import partial, reduce

from gmpy2 import mpq

from .tree import Name, Number, Operation, Tree, fold, names_in

#: A factor without the inner variable, and one without the outer ones.
Pair = tuple[Tree, Tree]
_ONE: Tree = Number(mpq(1))
#: Like terms are not collected, so (x - t)^n has 2^n products.
_MOST_PAIRS = 256
#: f(a + b) is the sum of sign * g(a) * h(b) over these.
_ADDITION_LAWS = {
    "exp": [(1, "exp", "exp")],
    "sin": [(1, "sin", "cos"), (1, "cos", "sin")],
    "cos": [(1, "cos", "cos"), (-1, "sin", "sin")],
    "sinh": [(1, "sinh", "cosh"), (1, "cosh", "sinh")],
    "cosh": [(1, "cosh", "cosh"), (1, "sinh", "sinh")],
}


def separated(integrand: Tree, t: Name, outer: Collection[str]) -> list[Pair] | None:
    """Return the products whose sum is the integrand, if its formula shows them."""
    found: list[list[Pair] | None] = fold([integrand], partial(_step, t.name, outer))
    return found[0]


def _step(
    t: str, outer: Collection[str], node: Tree, given: list[list[Pair] | None]
) -> list[Pair] | None:
    names = names_in([node])
    if names.isdisjoint(outer):
        return [(_ONE, node)]
    if t not in names:
        return [(node, _ONE)]
    assert isinstance(node, Operation)
    parts = [part for part in given if part]
    if len(parts) < len(given):
        return None
    match node.name, node.operands, parts:
        case "+", _, _:
            return [pair for part in parts for pair in part]
        case "negate", _, [part]:
            return [(a, Operation("negate", (b,))) for a, b in part]
        case "*", _, _:
            return reduce(_product, parts, [(_ONE, _ONE)]) or None
        case "/", _, [top, [(c, d)]]:
            return [(Operation("/", (a, c)), Operation("/", (b, d))) for a, b in top]
        case "^", (_, Number(n)), [base, _] if n in range(_MOST_PAIRS):
            return reduce(_product, [base] * int(n), [(_ONE, _ONE)]) or None
        case "expm1", _, [argument]:
            pairs = _by_addition_law("exp", argument, t, outer)
            return pairs and [*pairs, (_ONE, Number(mpq(-1)))]
        case name, _, [argument] if name in _ADDITION_LAWS:
            return _by_addition_law(name, argument, t, outer)
    return None


def _product(left: list[Pair], right: list[Pair]) -> list[Pair]:
    """Return the product of two sums, or nothing if it is too long."""
    if len(left) * len(right) > _MOST_PAIRS:
        return []
    return [(Operation("*", (a, c)), Operation("*", (b, d))) for a, b in left for c, d in right]


def _by_addition_law(
    name: str, argument: list[Pair], t: str, outer: Collection[str]
) -> list[Pair] | None:
    terms = [Operation("*", pair) for pair in argument]
    inside = [term for term in terms if t in names_in([term])]
    if not names_in(inside).isdisjoint(outer):
        return None
    zero = Number(mpq(0))
    a = Operation("+", (zero, *(term for term in terms if term not in inside)))
    b = Operation("+", (zero, *inside))
    return [
        (Operation("*", (Number(mpq(sign)), Operation(g, (a,)))), Operation(h, (b,)))
        for sign, g, h in _ADDITION_LAWS[name]
    ]
