"""The public Puiseux series."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from .. import limits
from ..domains.domain import Element
from ..domains.letters.fields import LetterElement, common_field
from ..domains.numbers import Rational, exact, natural
from ..errors import InputError, SeriesError
from ..numerics.results import Results
from ..numerics.truncated import Axis, Truncated
from ..polynomials.graded import Graded
from ..polynomials.polynomial import Polynomial, refuse_xor
from ..polynomials.space import InSpace, space_of, space_with
from ..series import display, reading
from ..series.conversion import carried
from ..series.series import Series, require_stream, series
from ..streams.arithmetic.calculus import Mapped
from ..streams.core.scheduler import run, vet
from ..syntax.printing import order_text
from . import functions, inversion
from .charts import Chart
from .forms import Form, combination, is_zero, monomial, number
from .truncations import Truncation, data_of, truncation_text


def _exponent(value: Any) -> Rational:
    if (r := exact(value)) is None:
        raise TypeError(f"an exponent is an integer or a fraction, not {type(value).__name__}")
    return r


class PuiseuxSeries(InSpace, Results):
    """A series with finitely many negative exponents, and one denominator for all exponents.

    >>> from lazyseries import PuiseuxRing, sqrt
    >>> (x,) = PuiseuxRing("x").gens
    >>> (sqrt(x + x**2) / x).truncate(2)
    x^(-1/2) + 1/2*x^(1/2) - 1/8*x^(3/2)
    """

    __slots__ = ("__weakref__", "_chart", "_form")

    def __init__(self, chart: Chart, form: Form) -> None:
        self._space, self._chart, self._form = chart.space, chart, form

    @property
    def ring(self) -> Any:
        """The `PuiseuxRing` that the series belongs to."""
        return self._space.bridge.ring_of(self._chart)

    def coefficient(self, exponent: Any) -> Element:
        """Return the coefficient of one power."""
        f, degree = self._form, (_exponent(exponent) - self._form.e) * self._form.q
        if degree < 0 or degree.denominator != 1:
            run(vet(f.stream))
            return f.kernel.domain.convert(0)
        return f.kernel.coefficient(reading.component(f.stream, int(degree)))

    def truncate(self, order: Any) -> Truncation:
        """Return the terms with exponents below `order`."""
        f = self._form
        return _truncation(self, reading.parts_below(f.stream, f.degrees_below(_exponent(order))))

    def _truncated(self, order: Any) -> Truncated:
        chart = self._chart
        axis = Axis(chart.variable, chart.a, chart.sign, chart.is_infinite)
        return Truncated(chart.domain, [axis], [self.truncate(order).to_dict()])

    def valuation(self, order: Any) -> Rational | None:
        """Return the exponent of the first term, or None if none is below `order`."""
        return self._form.valuation(_exponent(order))

    def agrees_with(self, other: Any, order: Any) -> bool:
        """Tell whether all terms with exponents below `order` are the same."""
        return bool((self - other).valuation(order) is None)

    def derivative(self, variable: Any = None, times: int = 1) -> PuiseuxSeries:
        """Return the derivative by the variable itself, at infinity too."""
        self._require_variable(variable)
        f, times = self._form, natural(times, "a number of derivatives")
        limits.require(times, limits.NESTING, "the number of derivatives")
        for _ in range(times):
            f = f.derivative().times(self._chart.slope())
        return PuiseuxSeries(self._chart, f)

    def integral(self, variable: Any = None) -> PuiseuxSeries:
        """Return the antiderivative without a constant term. One with a logarithm is refused."""
        self._require_variable(variable)
        f = self._form.over(self._chart.slope()).integral()
        run(vet(f.stream))
        return PuiseuxSeries(self._chart, f)

    def _require_variable(self, variable: Any) -> None:
        if not (isinstance(variable, InSpace) and self.ring.gens[0] == variable):
            self._space.index(variable)

    def subs(self, /, **values: Any) -> PuiseuxSeries:
        """Return the series with values for parameters."""
        (space, carry), chart, f = self._space.specialized(values), self._chart, self._form
        stream = Mapped(space.kernel, f.stream, carry)
        return PuiseuxSeries(Chart(space, chart.is_infinite, chart.sign), f._replace(stream=stream))

    def local_inverse(self, names: Any = None, method: str = "auto") -> Any:
        """Return the inverse near the point, around the value there. It may be a `Series`."""
        return simplest(*inversion.local_inverse(self._chart, self._form, names, method))

    def __call__(self, argument: Any) -> PuiseuxSeries:
        """Substitute a series that tends to the point."""
        if not isinstance(argument, PuiseuxSeries | Series | Polynomial | Truncation):
            argument = 0 * self + argument
        g = as_puiseux(argument)
        domain = common_field(self._chart.domain, g._chart.domain)
        if domain is None:
            self._space.require_same(g._space)
        f, g = widened(self, domain), widened(g, domain)
        return PuiseuxSeries(g._chart, inversion.compose(f._chart, f._form, g._form))

    def _operate(
        self, operation: Callable[[Form, Form], Form], other: Any, swap: bool = False
    ) -> Any:
        met = meet(self, other)
        if met is None:
            return NotImplemented
        chart, a, b = met
        return PuiseuxSeries(chart, operation(b, a) if swap else operation(a, b))

    def __add__(self, other: Any) -> Any:
        return self._operate(_sum, other)

    def __sub__(self, other: Any) -> Any:
        return self._operate(_difference, other)

    def __rsub__(self, other: Any) -> Any:
        return self._operate(_difference, other, swap=True)

    def __mul__(self, other: Any) -> Any:
        return self._operate(Form.times, other)

    def __truediv__(self, other: Any) -> Any:
        return self._operate(Form.over, other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._operate(Form.over, other, swap=True)

    def __pow__(self, exponent: Any) -> Any:
        if (r := exact(exponent)) is None:
            return self._operate(_general_power, exponent)
        return PuiseuxSeries(self._chart, self._form.power(r))

    def __rpow__(self, base: Any) -> Any:
        return self._operate(_general_power, base, swap=True)

    def __neg__(self) -> PuiseuxSeries:
        return PuiseuxSeries(self._chart, self._form.scaled(-1))

    def __pos__(self) -> PuiseuxSeries:
        return self

    __radd__ = __add__
    __rmul__ = __mul__
    __xor__ = __rxor__ = refuse_xor

    def __eq__(self, other: object) -> bool:
        difference = self._operate(_difference, other)
        if other is self or difference is NotImplemented:
            return other is self or NotImplemented
        way_out = "Use f.agrees_with(g, order), which compares the terms below an order."
        reading.require_polynomials([difference._form.stream], "decide equality or truth", way_out)
        return is_zero(difference._form)

    def __bool__(self) -> bool:
        return self != 0

    def __copy__(self) -> PuiseuxSeries:
        return self

    def __deepcopy__(self, memo: object) -> PuiseuxSeries:
        return self

    def _shown(self, latex: bool) -> str:
        chart, f = self._chart, self._form
        parts, order = display.first_terms(chart.space, f.stream)
        pieces = (
            [truncation_text(_truncation(self, parts), latex)] if parts or order is None else []
        )
        if order is not None:
            base = chart.base(latex)
            base = f"{'-' * (chart.sign < 0)}1/{base.lstrip('-')}" if chart.is_infinite else base
            pieces.append(order_text([base], f.exponent(order), latex))
        return " + ".join(pieces)

    def __repr__(self) -> str:
        return display.or_reason(lambda: self._shown(latex=False))

    def _repr_latex_(self) -> str | None:
        try:
            return f"${self._shown(latex=True)}$"
        except SeriesError:
            return None


def _sum(a: Form, b: Form) -> Form:
    return combination(a.kernel, [(a.kernel.one, a), (a.kernel.one, b)])


def _difference(a: Form, b: Form) -> Form:
    return _sum(a, b.scaled(-1))


def _general_power(a: Form, b: Form) -> Form:
    kernel = b.kernel
    if b.stream.high <= 0 and not b.e and kernel.domain.characteristic() == 0:
        r = kernel.domain.rational(kernel.coefficient(reading.component(b.stream, 0)))
        if r is not None:
            return a.power(r)
    return functions.apply("exp", b.times(functions.apply("log", a)))


def _truncation(f: PuiseuxSeries, parts: Graded) -> Truncation:
    form = f._form
    terms = {form.exponent(d): form.kernel.coefficient(parts[d]) for d in sorted(parts)}
    return Truncation(f._chart, terms)


def chart_and_form(f: PuiseuxSeries) -> tuple[Chart, Form]:
    """Undo the constructor."""
    return f._chart, f._form


def as_puiseux(value: Any) -> PuiseuxSeries:
    """Return a series, a polynomial or a truncation in one variable as a Puiseux series."""
    if isinstance(value, Series | Polynomial):
        return PuiseuxSeries(Chart(space_of(value)), Form(require_stream(space_of(value), value)))
    if isinstance(value, Truncation):
        chart, terms = data_of(value)
        summands = [(chart.kernel.one, monomial(chart.kernel, e, c)) for e, c in terms.items()]
        return PuiseuxSeries(chart, combination(chart.kernel, summands))
    return value  # type: ignore[no-any-return]


def widened(f: PuiseuxSeries, domain: Any) -> PuiseuxSeries:
    """Return a series over coefficients that contain its own."""
    form = f._form._replace(stream=carried(f._form.stream, domain))
    return f if domain == f._chart.domain else PuiseuxSeries(f._chart.widened(domain), form)


def meet(f: PuiseuxSeries, other: Any) -> tuple[Chart, Form, Form] | None:
    """Return the chart in which two operands meet, and their forms; None for a foreign type."""
    g = as_puiseux(other)
    if not isinstance(g, PuiseuxSeries):
        f = widened(
            f, space_with(f._space, g).domain if isinstance(g, LetterElement) else f._chart.domain
        )
        c = f._chart.domain.read(g)
        return None if c is None else (f._chart, f._form, number(f._chart.kernel, c))
    domain = common_field(f._chart.domain, g._chart.domain)
    (a, F), (b, G) = (chart_and_form(widened(h, domain) if domain else h) for h in (f, g))
    if a == b:
        return a, F, G
    if (a.space, a.is_infinite) == (b.space, b.is_infinite) and (F.is_whole or G.is_whole):
        return (a, F, G.mirrored()) if G.is_whole else (b, F.mirrored(), G)
    raise InputError(
        f"the operands are in different rings, {a} and {b}. Expand both around the same point, "
        "from the same side, and over the same coefficients."
    )


def simplest(chart: Chart, form: Form) -> Any:
    """Return a `Series` if a form is known to be a power series, and else a Puiseux series."""
    form = form.tightened()
    if (
        chart.is_infinite
        or chart.sign < 0
        or not form.is_whole
        or form.valuation(mpq(0)) is not None
    ):
        return PuiseuxSeries(chart, form)
    return series(chart.space, form.power_series())
