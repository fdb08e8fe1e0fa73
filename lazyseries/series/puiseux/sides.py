"""Between the variable x of a space and its local coordinate u: x - a, a - x, 1/x or -1/x."""

from gmpy2 import mpq

from ...core.polynomials.space import Space
from ...core.streams.rules.literals import constant, variables
from ...core.streams.rules.sums import weighted
from ..conversion import coordinates_of
from ..forms import Form, monomial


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
