"""A helper r = sqrt(x^2 + y^2) is no power series, but its even powers are."""

from collections import Counter

from gmpy2 import mpq

from ..core.formulas.binding import Binder
from ..core.formulas.tree import Number, Operation, Tree, fold


def without_squared_roots(trees: list[Tree], binder: Binder) -> list[Tree]:
    """Return the trees with a^2 for r^4, and a for r*r, where a helper r is the root of a."""
    roots = {tree for tree in binder.named.values() if _is_square_root(tree)}
    if not roots:
        return trees
    radicands: dict[Tree, Tree] = {}

    def power(base: Tree, exponent: mpq) -> Tree:
        if base in radicands and exponent % 2 == 0:
            base, exponent = radicands[base], exponent / 2
        return base if exponent == 1 else binder.operation("^", (base, Number(exponent)))

    def rebuilt(node: Tree, operands: list[Tree]) -> Tree:
        if not isinstance(node, Operation):
            return node
        if node.name == "^" and operands[0] in radicands and (exponent := _value(operands[1])):
            return power(operands[0], exponent)
        if node.name == "*":
            counts = Counter(factor for factor in operands if factor in radicands)
            operands = [factor for factor in operands if factor not in counts]
            operands += [power(root, mpq(count)) for root, count in counts.items()]
            if len(operands) == 1:
                return operands[0]
        result = binder.operation(node.name, operands)
        if node in roots:
            radicands[result] = operands[0]
        return result

    return fold(trees, rebuilt)


def _is_square_root(tree: Tree) -> bool:
    match tree:
        case Operation("^", (_, exponent)):
            return bool(_value(exponent) == mpq(1, 2))
    return isinstance(tree, Operation) and tree.name == "sqrt"


def _value(tree: Tree) -> mpq | None:
    """Return the value of a number or of a fraction of two."""
    match tree:
        case Number(value):
            return value
        case Operation("/", (Number(top), Number(bottom))) if bottom:
            return top / bottom
    return None
