"""A derivative by an unknown is a partial one, and is worked out in the formula.

So diff(u^2/2 - u*v, u) = 0 becomes the plain equation u - v = 0.
"""

from collections.abc import Collection, Sequence
from typing import NoReturn

from gmpy2 import mpq

from ..core.errors import InputError, brief
from ..core.formulas.functions.records import Coefficients, TaylorRecurrence
from ..core.formulas.functions.table import FUNCTIONS, law
from ..core.formulas.printing import tree_text
from ..core.formulas.tree import (
    Name,
    Number,
    Operation,
    Tree,
    names_in,
    nodes,
    rewritten,
    substituted,
)

_ZERO, _ONE = Number(mpq(0)), Number(mpq(1))


def without_partial_derivatives(trees: Sequence[Tree], unknowns: Collection[str]) -> list[Tree]:
    """Return the trees with each derivative by an unknown written out."""

    def written_out(node: Tree) -> Tree:
        match node:
            case Operation("diff", (f, Name(y))) if y in unknowns:
                return _derivative(f, y)
        return node

    for node in nodes(trees):
        match node:
            case Operation("diff", (f, Name(y))) if y in unknowns and y not in names_in([f]):
                raise InputError(
                    f"a derivative by the unknown {y} is a partial one, but {brief(tree_text(f))} "
                    f"does not hold {y}. For dx/d{y}, write 1/diff({y}, x)."
                )
    return rewritten(trees, written_out)


def _derivative(tree: Tree, y: str) -> Tree:
    slopes: dict[Tree, Tree] = {}  # only of the parts that hold y
    for node in nodes([tree]):
        if isinstance(node, Name) and node.name == y:
            slopes[node] = _ONE
        elif isinstance(node, Operation):
            terms = [_term(node, k, slopes[a]) for k, a in enumerate(node.operands) if a in slopes]
            if terms:
                slopes[node] = Operation("+", (_ZERO, *terms))
    return slopes.get(tree, _ZERO)


def _term(node: Operation, place: int, slope: Tree) -> Tree:
    """Return what one operand, with this slope, adds to the derivative of a node."""
    operands = node.operands
    if node.name == "+":
        return slope
    if node.name in ("*", "negate") or (node.name in ("/", "sum") and place == 0):
        return Operation(node.name, (*operands[:place], slope, *operands[place + 1 :]))
    return Operation("*", (_factor(node, place), slope))


def _factor(node: Operation, place: int) -> Tree:
    """Return the derivative of an operation by one of its operands."""
    names = {**dict(zip("uv", node.operands, strict=False)), "f": node}
    if node.name == "/":
        return _by_law("-u/v^2", names)
    if node.name == "^":
        return _by_law("f*log(u)" if place else "v*u^(v - 1)", names)
    record = FUNCTIONS.get(node.name)
    if record is None or place < len(record.settings):
        _refuse(node)
    is_overloaded = len(node.operands) != record.arities[0]
    definition = record.overload if is_overloaded else record.definition
    if isinstance(definition, str):
        return substituted(_derivative(law(definition), "uvwz"[place]), names)
    names = {"k": node.operands[0], "u": node.operands[-1], "f": node, "a1": node, "n": _ONE}
    match record.derivative or record.taylor:
        case str(text) | TaylorRecurrence(text) | Coefficients(text, False):
            return _by_law(text, names)
        case Coefficients(text, True):
            return _by_law(f"f*({text})", names)
    _refuse(node)


def _by_law(text: str, names: dict[str, Tree]) -> Tree:
    return substituted(law(text), names)


def _refuse(node: Operation) -> NoReturn:
    raise InputError(
        f"cannot take the derivative of {brief(tree_text(node))} by an unknown. Write it out."
    )
