"""Formulas whose values are power series."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..domains.algebra import Operand, order_among
from ..domains.conditions import Condition
from ..domains.domain import Element
from ..domains.formulas import Elements, singularity_at
from ..domains.numbers.exact import Rational
from ..errors import InputError, NotInvertibleError, brief
from ..functions.records import Function, Kind
from ..polynomials.kernels.kernel import Kernel
from ..streams.arithmetic.assumptions import assuming
from ..streams.arithmetic.calculus import Derivative, Integral
from ..streams.arithmetic.quotients import first_degree
from ..streams.arithmetic.roots import rational_power
from ..streams.composition.special import SpecialStreams
from ..streams.composition.substitution import Centred, Composition
from ..streams.core.graph import conditions_of, is_finished
from ..streams.core.scheduler import ask, pull, run, vet
from ..streams.core.stream import Stream
from ..streams.elementary import functions
from ..streams.sources.literals import variables
from ..streams.sources.missing import UnknownTerms
from ..syntax.tree import Operation
from .growth import FormAlgebra
from .puiseux.forms import Form
from .repeated import infinite


class LazySeries(SpecialStreams):
    """The operations of a `SeriesRing`. An operand may be undefined yet, and is not read then."""

    def function(self, record: Function, settings: Sequence[Any], u: Stream) -> Stream:
        if record.is_number:
            (c,) = self.items(record.name, [u])
            return self.constant(Elements(self.domain).function(record, settings, c))
        return super().function(record, settings, u)

    def start(self, a: Stream) -> Element | None:
        return self.kernel.coefficient(pull(a, 0)) if is_finished([a]) else None

    def power(self, a: Stream, exponent: Rational) -> Stream:
        return rational_power(a, exponent)

    def logarithm_of_base(self, base: Operand) -> Stream:
        return functions.LogarithmOfBase("log", self.value(base))

    def derivative(self, a: Stream, x: Stream) -> Stream:
        return Derivative(a, self._index(x))

    def integral(self, a: Stream, x: Stream, start: Stream | None = None) -> Stream:
        if x.high <= 0:
            raise no_variable()
        if start is not None:
            self.require_start(x, start)
        if self.kernel.count == 1 and x.variable is None:
            return Integral(self.product(a, Derivative(x, 0)), 0)
        return Integral(a, self._index(x))

    def _index(self, x: Stream) -> int:
        """Return which variable a value is."""
        kernel = self.kernel
        terms = kernel.terms(pull(x, 1)) if x.high == 1 else {}
        for index, t in enumerate(variables(kernel)):
            if terms == kernel.terms(t.parts[1]):
                return index
        raise no_variable()

    def require_start(self, x: Stream, start: Stream) -> None:
        """Refuse an integral that does not start at the point."""
        c, a = (self.kernel.coefficient(pull(f, 0)) for f in (x, start))
        if start.high > 0 or not self.domain.agree(c, a):
            raise InputError(
                "an integral has a series only from the point on, so its lower limit must be "
                f"{brief(self.domain.text(c))}. Change that limit, or take it as the point."
            )

    def infinite(self, node: Operation, first: int, names: Mapping[str, Operand]) -> Stream:
        ratios = {x: Ratio(a) if isinstance(a, Stream) else a for x, a in names.items()}
        return Ratios(self.kernel).infinite(node, first, ratios).top

    def unknown_terms(self, bounds: Sequence[Stream]) -> Stream:
        low = min(ask(first_degree(b, "read O(...)", "bound"), b) for b in bounds)
        if low == 0:
            for bound in bounds:
                self.require_bound(bound)
        return UnknownTerms(self.kernel, low, str(low))

    def require_bound(self, bound: Stream) -> None:
        """Refuse O(a^3) for a parameter a. As O(1), it would leave no term known."""
        c = self.kernel.coefficient(pull(bound, 0))
        if self.domain.has_parameters(c):
            raise InputError(
                "cannot read O(...): the bound must tend to 0 with the variables, but it tends to "
                f"{brief(self.domain.text(c))}. Bound by a power of a variable, or make the small "
                "parameter a variable."
            )


class CheckedSeries(LazySeries):
    """The same for a whole formula, which may be read: constants are worked out at once."""

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel)
        #: The conditions of which no stream knows, since they served to find a constant.
        self.assumed: list[Condition] = []
        self.elements = Elements(self.domain, self.assumed)

    def element(self, a: Stream) -> Element | None:
        if a.high > 0:
            return None
        c = self.kernel.coefficient(pull(a, 0))
        self.assumed += conditions_of([a])
        return c

    def function(self, record: Function, settings: Sequence[Any], u: Stream) -> Stream:
        return checked(super().function(record, settings, u))


def no_variable() -> InputError:
    """Return the error for a derivative or an integral by what does not vary."""
    return InputError(
        "a derivative or an integral is by a variable, and not by a parameter or up to a number. "
        "Name it among the variables, as in diff(f, x) or integral(f, t, 0, x)."
    )


def checked(stream: Stream) -> Stream:
    """Return a stream, or raise if its first term shows that it is no power series."""
    run(vet(stream))
    return stream


class Ratio(NamedTuple):
    """top/bottom, where None is 1."""

    top: Stream
    bottom: Stream | None = None


class Ratios(FormAlgebra[Ratio]):
    """Formulas in several variables, where poles may cancel, as in 1/tanh(x) - 1/x + y.

    A quotient that is no power series is put off until the end.
    """

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel.domain)
        self.series = CheckedSeries(kernel)
        self.elements = self.series.elements

    def stream(self, a: Ratio) -> Stream:
        """Return a value that must be a power series."""
        return a.top if a.bottom is None else checked(self.series.quotient(a.top, a.bottom))

    def _times(self, a: Stream, b: Stream | None) -> Stream:
        return a if b is None else self.series.product(a, b)

    def _common(self, a: Stream | None, b: Stream | None) -> Stream | None:
        return b if a is None else self._times(a, b)

    def constant(self, c: Element) -> Ratio:
        return Ratio(self.series.constant(c))

    def element(self, a: Ratio) -> Element | None:
        return self.series.element(a.top) if a.bottom is None else None

    def sum(self, terms: Sequence[Ratio]) -> Ratio:
        top, bottom = self.series.sum([a.top for a in terms if a.bottom is None]), None
        for a in terms:
            if a.bottom is not None:
                top = self.series.sum([self._times(top, a.bottom), self._times(a.top, bottom)])
                bottom = self._common(bottom, a.bottom)
        return Ratio(top, bottom)

    def negation(self, a: Ratio) -> Ratio:
        return Ratio(self.series.negation(a.top), a.bottom)

    def product(self, a: Ratio, b: Ratio) -> Ratio:
        return Ratio(self._times(a.top, b.top), self._common(a.bottom, b.bottom))

    def quotient(self, a: Ratio, b: Ratio) -> Ratio:
        top, bottom = self._times(a.top, b.bottom), self._times(b.top, a.bottom)
        result = self.series.quotient(top, bottom)
        if top.is_polynomial and self.series.element(bottom) is not None:
            return Ratio(result)
        try:
            return Ratio(checked(result))
        except NotInvertibleError:
            return Ratio(top, bottom)

    def power(self, a: Ratio, exponent: Rational) -> Ratio:
        if exponent < 0:
            return self.quotient(self.constant(self.domain.convert(1)), self.power(a, -exponent))
        if exponent.denominator != 1:
            return Ratio(checked(self.series.power(self.stream(a), exponent)))
        bottom = None if a.bottom is None else self.series.power(a.bottom, exponent)
        return Ratio(self.series.power(a.top, exponent), bottom)

    def function(self, record: Function, settings: Sequence[Any], u: Ratio) -> Ratio:
        stream = self.stream(u)
        if record.taylor and (c := self.series.start(stream)) is not None:
            pole = singularity_at(self.domain, record, c, settings)
            if pole and pole.instead and pole.kind is Kind.POLE:
                return self.value(self.by_law(pole.instead, u=u, **order_among(settings)))
        return Ratio(self.series.function(record, settings, stream))

    def start(self, a: Ratio) -> Element | None:
        return self.series.start(self.stream(a))

    def unknown_terms(self, bounds: Sequence[Ratio]) -> Ratio:
        return Ratio(self.series.unknown_terms(list(map(self.stream, bounds))))

    def derivative(self, a: Ratio, x: Ratio) -> Ratio:
        top = Ratio(self.series.derivative(a.top, x.top), a.bottom)
        if a.bottom is None:
            return top
        slope = Ratio(self.series.derivative(a.bottom, x.top), a.bottom)
        return self.sum([top, self.negation(self.product(a, slope))])

    def integral(self, a: Ratio, x: Ratio, start: Ratio | None = None) -> Ratio:
        lower = None if start is None else self.stream(start)
        return Ratio(self.series.integral(self.stream(a), self.stream(x), lower))

    def infinite(self, node: Operation, first: int, names: Mapping[str, Operand]) -> Ratio:
        return self.from_form(infinite(self, type(self), node, first, names))

    def as_form(self, a: Ratio) -> Form:
        return Form(assuming(self.stream(a), self.series.assumed))

    def from_form(self, form: Form) -> Ratio:
        return Ratio(form.stream)


class OpenRatios(Ratios):
    """The same for equations, which read nothing of their unknowns.

    Each division by a series is put off, so y' = y/x is x*y' = y, and has no pole.
    """

    def stream(self, a: Ratio) -> Stream:
        return a.top if a.bottom is None else self.series.quotient(a.top, a.bottom)

    def element(self, a: Ratio) -> Element | None:
        scalar = a.top.scalar if a.bottom is None else None
        return None if scalar is None else self.series.kernel.coefficient(scalar)

    def quotient(self, a: Ratio, b: Ratio) -> Ratio:
        if self.element(b) is not None:
            return Ratio(self.series.quotient(a.top, b.top), a.bottom)
        return self.product(a, Ratio(b.bottom or self.series.number(1), b.top))

    def power(self, a: Ratio, exponent: Rational) -> Ratio:
        if exponent.denominator == 1:
            return super().power(a, exponent)
        return Ratio(self.series.power(self.stream(a), exponent))

    def function(self, record: Function, settings: Sequence[Any], u: Ratio) -> Ratio:
        return Ratio(LazySeries.function(self.series, record, settings, self.stream(u)))

    def call(self, f: Ratio, *steps: Ratio) -> Ratio:
        zero = self.series.number(0)
        arguments = [a if a.low else Centred(a, zero) for a in map(self.stream, steps)]
        return Ratio(Composition(f.top, *arguments), f.bottom and Composition(f.bottom, *arguments))
