"""A helper r = sqrt(x^2 + y^2) is no power series, but its even powers are."""

from collections import Counter

from gmpy2 import mpq

from ..core.formulas.binding import Binder
from ..core.formulas.tree import Number, Operation, Tree, fold


def without_powers_of_roots(trees: list[Tree], binder: Binder) -> list[Tree]:
    """Return the trees with a^2 for r^4, and a for r*r, where a helper r is the root of a."""
    indices = {tree: index for tree in binder.named.values() if (index := _index(tree))}
    if not indices:
        return trees
    roots: dict[Tree, tuple[Tree, int]] = {}

    def power(base: Tree, exponent: mpq) -> Tree:
        if base in roots and exponent % roots[base][1] == 0:
            base, exponent = roots[base][0], exponent / roots[base][1]
        return base if exponent == 1 else binder.operation("^", (base, Number(exponent)))

    def rebuilt(node: Tree, operands: list[Tree]) -> Tree:
        if not isinstance(node, Operation):
            return node
        if node.name == "^" and operands[0] in roots and isinstance(operands[1], Number):
            return power(operands[0], operands[1].value)
        if node.name == "*":
            counts = Counter(factor for factor in operands if factor in roots)
            operands = [factor for factor in operands if factor not in counts]
            operands += [power(root, mpq(count)) for root, count in counts.items()]
            if len(operands) == 1:
                return operands[0]
        result = binder.operation(node.name, operands)
        if node in indices:
            radicand = operands[0]
            if node.name == "hypot":
                squares = [binder.operation("^", (a, Number(mpq(2)))) for a in operands]
                radicand = binder.operation("+", squares)
            roots[result] = radicand, indices[node]
        return result

    return fold(trees, rebuilt)


def _index(tree: Tree) -> int:
    """Return the n of an n-th root, or else 0."""
    match tree:
        case Operation("^", (_, Operation("/", (Number(1), Number(n))))) if n.denominator == 1:
            return int(n)
        case Operation("^", (_, Number(0.5))) | Operation("sqrt" | "hypot"):
            return 2
    return 0
