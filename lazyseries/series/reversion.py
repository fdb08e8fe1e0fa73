"""The revert(f) of formulas: the g with f(g) = x, for an f that keeps the point fixed."""

from collections.abc import Sequence

from ..core.domains.domain import Element
from ..core.domains.points import side_of_infinity
from ..core.errors import InputError, NotInvertibleError, brief
from ..core.formulas.printing import tree_text
from ..core.formulas.tree import Name, Operation, Tree, nodes, rewritten
from ..core.inversion.inverse import Inverse, solutions
from ..core.streams.rounding import is_negligible
from ..core.streams.scheduler import ask, pull
from ..core.streams.stream import Stream
from .conversion import absolute, relative
from .inverses import inverted, value_text


def reverts_in(trees: Sequence[Tree]) -> list[Operation]:
    """Return the calls of revert."""
    return [node for node in nodes(trees) if type(node) is Operation and node.name == "revert"]


def with_variable(trees: Sequence[Tree], variables: Sequence[str]) -> Sequence[Tree]:
    """Return the trees with the variable as the second operand of each revert."""
    if not reverts_in(trees):
        return trees
    if len(variables) != 1:
        raise InputError(
            f"revert needs one variable, but there are {brief(', '.join(variables))}. Name all but "
            "one as parameters, or use invert for a map."
        )
    x = Name(variables[0])

    def completed(node: Tree) -> Tree:
        match node:
            case Operation("revert", (f,)):
                return Operation("revert", (f, x))
            case Operation("integral", (f, end, _)) if reverts_in([f]) and tree_text(end) != x.name:
                # The limit has taken the place of t, and revert(f(2*x)) is not revert(f) at 2*x.
                raise InputError("an integral of revert(...) must end at the variable itself.")
        return node

    return rewritten(trees, completed)


def reverted(f: Stream, a: Element) -> Stream:
    """Return the inverse of a power series around a."""
    domain, (step,) = f.kernel.domain, relative([f], [a], is_free=True)
    if not ask(is_negligible(step, 0), step):
        raise not_fixed(domain.text(a), value_text([f]))
    if f.kernel.vanishes(pull(step, 1)):
        raise NotInvertibleError(
            "the result of revert is no power series, since its argument has the slope 0 at the "
            "point. Use PuiseuxRing, or expand()."
        )
    return absolute(inverted([step], "auto"), [a])[0]


def reverted_later(f: Stream, a: Element) -> Stream:
    """Return the same for a series that cannot be read yet. Its faults show when it is vetted."""
    return absolute(solutions(Inverse("auto", *relative([f], [a], is_free=True))), [a])[0]


def not_fixed(point: str, value: str) -> NotInvertibleError:
    """Return the error for an argument that moves the point."""
    point, value = brief(point or "0"), brief(value or "0")
    found = f"is {value} there"
    if point == "0":
        found = "has a pole" if side_of_infinity(value) else f"has the constant term {value}"
    return NotInvertibleError(
        f"revert needs an argument that keeps the point {point} fixed, but it {found}. "
        "invert() gives the inverse around that value."
    )
