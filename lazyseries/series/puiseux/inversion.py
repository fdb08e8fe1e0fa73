"""Composition and inversion of Puiseux series.

To invert w = c * t^M * (1 + ...), take the M-th root: z = (w/c)^(1/M) = t * (1 + ...)^(1/M) is a
power series with an inverse t = g(z). That needs no root of c, which enters only as the scale of z.
"""

from collections.abc import Sequence

from gmpy2 import mpq

from ...core.domains.base_ring import BaseRing
from ...core.domains.base_ring import quotient as element_quotient
from ...core.domains.conditions import Condition
from ...core.domains.domain import Element
from ...core.domains.element_formulas import raised
from ...core.domains.points import adjoining
from ...core.errors import (
    DivisionByZeroError,
    InputError,
    MissingConstantError,
    NotInvertibleError,
    NotRealError,
    SeriesError,
)
from ...core.formulas.variable_names import Names
from ...core.inversion.inverse import invert
from ...core.polynomials.space import BELOW, Side, Space
from ...core.streams import reading
from ...core.streams.rules.composition import Composition
from ...core.streams.rules.reindexing import Rescaled, reindexed
from ...core.streams.scheduler import pull
from ..conversion import carried
from ..forms import Form, combination, is_zero
from ..inverses import as_point, inverse_names, require_method
from ..reversion import not_fixed, reverted
from .cuts import is_real
from .sides import coordinate_at, is_negative


def compose(space: Space, f: Form, g: Form) -> Form:
    """Return f(g), where f is in the space and g has the same coefficients."""
    u, kernel = coordinate_at(space, g), g.kernel
    step = mpq(1, u.q * int(u.e.denominator))
    if u.first_exponent(step) is not None:
        if not f.stream.is_polynomial:
            raise InputError(
                f"cannot compose: the outer series is around {space.place()}, but its argument "
                "does not tend to that point. Expand the outer series where it does."
            )
        (parts,) = reading.expanded([f.stream])
        return combination(kernel, [(c, u.power(f.exponent(d))) for d, c in parts.items()])
    assumed = _on_the_side(space, f, u)
    t, _, q = u.power(mpq(1, f.q)).from_zero()
    return Form(Composition(f.stream, t), mpq(0), q).times(u.power(f.e)).assuming(assumed)


def _on_the_side(space: Space, f: Form, u: Form) -> list[Condition]:
    """Raise unless u comes from the side for which f holds. Return the conditions for that.

    A root tells the sides of a point apart, unless it is odd. The two infinities always differ.
    """
    domain = space.domain
    is_two_sided = f.is_whole and (f.stream.is_polynomial or not space.is_infinite)
    if is_two_sided or not domain.takes_constants or is_zero(u):
        return []
    _, c = u.leading("compose", "argument")
    is_odd = f.q % 2 and f.e.denominator % 2 and (f.stream.is_polynomial or not space.is_infinite)
    if domain.has_parameters(c):
        return [Condition(c, "is real" if is_odd else "> 0")]
    if domain.sign(c) == 1 or (is_odd and domain.sign(c)):
        return []
    raise (InputError if f.is_whole else NotRealError)(
        f"cannot compose: the outer series is in {space}, but its argument comes to "
        f"{space.place()} from another side. Expand the outer series on that side."
    )


def revert(f: Form, x: Form) -> Form:
    """Return the inverse of a formula, around the point and on the side that x shows."""
    domain, is_infinite = x.kernel.domain, x.e < 0
    a = domain.convert(0) if is_infinite else x.kernel.coefficient(pull(x.stream, 0))
    _, slope = x.plus(-1 * a).leading("revert", "variable")
    side = Side(1 if domain.agree(slope, domain.convert(1)) else -1, is_infinite)
    is_power_series = f.is_whole and not (is_infinite or f.has_pole())
    if is_power_series and f.plus(-1 * a).first_exponent(mpq(2)) is not None:
        stream = f.power_series()
        if side.sign == 1:
            return Form(reverted(stream, a))
        return Form(reverted(Form(stream).mirrored().stream, a)).mirrored()
    space = Space(["variable_"], domain, [a], side)
    try:
        target, g = _local_inverse(space, f, space.variables, "auto", side.sign)
    except DivisionByZeroError:
        raise NotInvertibleError("revert needs an argument that is not constant.") from None
    if target.domain != domain:
        raise MissingConstantError(f"revert needs a root that {domain} lacks. Use expand().")
    if target.is_infinite or is_infinite or not domain.agree(a, target.point[0]):
        if target != space:
            raise not_fixed(*space.point_texts(), *target.point_texts())
    elif target.sign != side.sign:
        raise NotRealError("the result of revert is real only on the other side of the point.")
    return g


def local_inverse(
    space: Space, f: Form, names: Names | None, method: str, wanted: int = 0
) -> tuple[Space, Form]:
    """Return the space at the value of f, and the inverse there, on the `wanted` side if it may."""
    require_method(method)
    variables = inverse_names(space.variables, names)
    if space.sign > 0 and f.is_whole and is_negative(space):
        space, f = space.on(BELOW), f.mirrored()
    try:
        return _local_inverse(space, f, variables, method, wanted)
    except SeriesError as error:
        raise type(error)(f"at {space.place()}: {error}") from None


def _local_inverse(
    space: Space, f: Form, names: Sequence[str], method: str, wanted: int
) -> tuple[Space, Form]:
    domain, is_pole = space.domain, f.has_pole()
    value = domain.convert(0) if is_pole else f.kernel.coefficient(pull(f.from_zero().stream, 0))
    w, c = f.plus(-1 * value).leading("invert the series", "series less its value")
    sign, assumed = _side_of_value(space, w, c, is_pole, wanted)
    M = abs(w.e) * w.q
    if domain.vanishes(domain.convert(int(M.numerator))):
        raise NotInvertibleError(
            f"cannot invert the series: that takes a root of order {M.numerator}, which the "
            f"characteristic of {domain} divides, so the inverse is no Puiseux series"
        )
    direction = mpq(-1 if is_pole else 1)
    unit = Form(w.stream).scaled(element_quotient(domain, domain.convert(1), c))
    (g,) = invert([reindexed(unit.power(direction / M).stream, 1, 1)], method)
    source_power = mpq(-w.q if space.is_infinite else w.q)
    x = Form(reindexed(g, 1, -1), mpq(1)).power(source_power)  # u or 1/u, in powers of z

    def scale_in(K: BaseRing) -> tuple[BaseRing, Element]:
        return K, raised(K, K.convert(sign * c), -direction / M, assumed)

    wider, scale = adjoining(domain, scale_in)
    stream = carried(x.stream, wider)
    stream = stream if scale == wider.convert(1) else Rescaled(stream, scale)
    stream = reindexed(stream, int(M.denominator), 0)
    result = Form(stream, x.e / M, int(M.numerator)).scaled(space.sign * raised(wider, scale, x.e))
    target = Space(names, wider, as_point([value], [f.stream]), Side(sign, is_pole))
    return target, result.plus(space.point[0]).assuming(assumed)


def _side_of_value(
    space: Space, w: Form, c: Element, is_pole: bool, wanted: int
) -> tuple[int, list[Condition]]:
    """Return the side on which the inverse of w = c*u^e + ... lies, and the conditions for that."""
    domain = space.domain
    sign = -1 if domain.sign(c) == -1 else 1
    # An odd power of u takes both signs, and its real root undoes both.
    is_odd = w.is_whole and w.e % 2 and not space.is_infinite
    if is_odd and (abs(w.e) == 1 or not domain.is_complex or is_real(w.stream)):
        is_one_sided = is_pole or (not wanted and w.e != 1 and is_negative(space))
        side = sign if is_one_sided and not domain.has_parameters(c) else wanted or 1
        return side, domain.nonzero(c)
    if domain.has_parameters(c) and domain.sign(c):
        return sign, [Condition(sign * c, "> 0")]
    return sign, domain.nonzero(c)
