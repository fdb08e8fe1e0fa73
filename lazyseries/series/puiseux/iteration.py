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
    """Return the t-th iterate, in the local coordinate u if f is a power series there."""
    space = space_of(f)
    n, u = read_time(space, t).whole, coordinate_at(space, form_of(f)).tightened()
    is_local = u.is_whole and u.first_exponent(mpq(1)) is None
    # A composition sees if f leads to the other infinity, where the series is another one.
    if n is not None and (space.is_infinite or not is_local):
        return _composed(f, n)
    if not is_local:
        raise InputError(
            "cannot take an iterate for a t that is not whole: the series must keep the point "
            f"{space.place()} fixed, and have no roots. Give a whole t, or another point."
        )
    try:
        local, (g,) = iterates.iterate(Space(space.variables, space.domain), [u.power_series()], t)
    except InputError as error:
        coordinate = f"1/({space.bases()[0]})" if space.is_infinite else space.bases()[0]
        raise type(error)(f"as a map of u = {coordinate} near 0: {error}") from None
    target, step = space.widened(local.domain), Form(g).scaled(space.sign)
    return series(target, step.power(mpq(-1)) if space.is_infinite else step.plus(target.point[0]))


def _composed(f: Series, n: int) -> Series:
    if n == 0:
        return series(space_of(f), variable_of(space_of(f)))
    return square_and_multiply(f if n > 0 else f.revert(), abs(n), lambda g, h: h(g))
