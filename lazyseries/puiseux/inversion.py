"""Composition and inversion of Puiseux series.

To invert w = c * t^M * (1 + ...), take the M-th root: z = (w/c)^(1/M) = t * (1 + ...)^(1/M) is a
power series with an inverse t = g(z). That needs no root of c, which enters only as the scale of z.
"""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from ..domains.base_ring import BaseRing
from ..domains.base_ring import quotient as element_quotient
from ..domains.formulas import raised
from ..domains.points import adjoining
from ..errors import InputError, NotInvertibleError, SeriesError
from ..series import reading
from ..series.conversion import carried
from ..series.local import inverse_names, require_method
from ..streams.arithmetic.reindexing import Rescaled, reindexed
from ..streams.composition.substitution import Composition
from ..streams.core.scheduler import pull
from ..streams.equations.inversion import invert
from .charts import Chart
from .forms import Form, combination


def compose(chart: Chart, f: Form, g: Form) -> Form:
    """Return f(g), where f is in the chart and g has the same coefficients."""
    u, kernel = chart.coordinate_of(g), g.kernel
    step = mpq(1, u.q * int(u.e.denominator))
    if u.valuation(step) is not None:
        if not f.stream.is_polynomial:
            raise InputError(
                f"cannot compose: the outer series is around {chart.place()}, but its argument "
                "does not tend to that point. Expand the outer series where it does."
            )
        (parts,) = reading.expanded([f.stream])
        return combination(kernel, [(c, u.power(f.exponent(d))) for d, c in parts.items()])
    t, _, q = u.power(mpq(1, f.q)).from_zero()
    return Form(Composition(f.stream, t), mpq(0), q).times(u.power(f.e))


def local_inverse(chart: Chart, f: Form, names: Any, method: str) -> tuple[Chart, Form]:
    """Return the chart at the value of f, and the inverse there."""
    require_method(method)
    names = inverse_names([chart.variable], names)
    try:
        return _local_inverse(chart, f, names, method)
    except SeriesError as error:
        raise type(error)(f"at {chart.place()}: {error}") from None


def _local_inverse(chart: Chart, f: Form, names: Any, method: str) -> tuple[Chart, Form]:
    domain, is_pole = chart.domain, f.valuation(mpq(0)) is not None
    value = domain.convert(0) if is_pole else f.kernel.coefficient(pull(f.from_zero().stream, 0))
    w, c = f.plus(-1 * value).leading("invert the series", "series less its value")
    # A negative w has a real inverse only as an odd power of u, whose root may be negative too.
    sign = -1 if domain.sign(c) == -1 and not (w.is_whole and w.e % 2) else 1
    M = abs(w.e) * w.q
    if domain.vanishes(domain.convert(int(M.numerator))):
        raise NotInvertibleError(
            f"cannot invert the series: that takes a root of order {M.numerator}, which the "
            f"characteristic of {domain} divides, so the inverse is no Puiseux series"
        )
    direction = mpq(-1 if is_pole else 1)
    unit = Form(w.stream).scaled(element_quotient(domain, domain.convert(1), c))
    (g,) = invert([reindexed(unit.power(direction / M).stream, 1, 1)], method)
    source_power = mpq(-w.q if chart.is_infinite else w.q)
    x = Form(reindexed(g, 1, -1), mpq(1)).power(source_power)  # u or 1/u, in powers of z

    def scale_in(K: BaseRing) -> tuple[BaseRing, Any]:
        return K, raised(K, K.convert(sign * c), -direction / M)

    wider, scale = adjoining(domain, scale_in)
    stream = carried(x.stream, wider)
    stream = stream if scale == wider.convert(1) else Rescaled(stream, scale)
    stream = reindexed(stream, int(M.denominator), 0)
    result = Form(stream, x.e / M, int(M.numerator)).scaled(chart.sign * raised(wider, scale, x.e))
    target = chart.space.like(names, wider.given, [value])
    return Chart(target, is_pole, sign), result.plus(chart.a)
