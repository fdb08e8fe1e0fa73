"""The iterates of a series that may have poles or roots, or is around infinity."""

from gmpy2 import mpq

from ...core.errors import InputError
from ...core.polynomials.space import Space, space_of
from ...core.powers import square_and_multiply
from .. import iterates
from ..forms import Form
from ..operands import form_of
from ..series import Series, series
from ..times import read_time
from .sides import coordinate_at, variable_of


def iterate(f: Series, t: object) -> Series:
    """Return the t-th iterate. Unless t is whole, it is taken in the local coordinate u."""
    space = space_of(f)
    if (n := read_time(space, t).whole) == 0:
        return series(space, variable_of(space))
    if n is not None:
        return square_and_multiply(f if n > 0 else f.revert(), abs(n), lambda g, h: h(g))
    u = coordinate_at(space, form_of(f)).tightened()
    if not u.is_whole or u.first_exponent(mpq(1)) is not None:
        raise InputError(
            f"cannot take an iterate for a t that is not whole: the series must keep the point "
            f"{space.place()} fixed, and have no roots. Give a whole t, or another point."
        )
    local, (g,) = iterates.iterate(Space(space.variables, space.domain), [u.power_series()], t)
    target, step = space.widened(local.domain), Form(g).scaled(space.sign)
    return series(target, step.power(mpq(-1)) if space.is_infinite else step.plus(target.point[0]))
