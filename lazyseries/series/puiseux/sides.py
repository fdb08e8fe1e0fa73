"""Between the variable x of a space and its local coordinate u: x - a, a - x, 1/x or -1/x."""

from gmpy2 import mpq

from ...core.domains.sympy_names import SymbolName
from ...core.polynomials.space import Space
from ...core.streams.rules.literals import constant, variables
from ...core.streams.rules.sums import weighted
from ..conversion import coordinates_of
from ..forms import Form, monomial


def is_negative(space: Space) -> bool:
    """Tell whether the one variable is a SymPy symbol that reaches the point from below only."""
    (x,) = space.variables
    is_at_zero = space.is_at_origin and not space.is_infinite
    return is_at_zero and isinstance(x, SymbolName) and bool(x.symbol.is_nonpositive)


def variable_of(space: Space) -> Form:
    """Return x."""
    kernel = space.kernel
    if space.is_infinite:
        return monomial(kernel, -1, space.sign)
    if space.sign == 1:
        return Form(coordinates_of(space)[0])
    x = weighted((space.point[0], constant(kernel, 1)), (-1, variables(kernel)[0]))
    return Form(x).assuming(space.conditions)


def coordinate_at(space: Space, x: Form) -> Form:
    """Return u, for a value of x."""
    step = x.power(mpq(-1)) if space.is_infinite else x.plus(-1 * space.point[0])
    return step.scaled(space.sign)


def slope_of(space: Space) -> Form:
    """Return du/dx."""
    if space.is_infinite:
        return monomial(space.kernel, 2, -space.sign)
    return monomial(space.kernel, 0, space.sign)
