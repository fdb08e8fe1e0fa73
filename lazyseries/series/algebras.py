"""Formulas whose values are power series."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.domains.algebra import Operand, order_among
from ..core.domains.conditions import Condition
from ..core.domains.domain import Element
from ..core.domains.element_formulas import Elements, singularity_at
from ..core.domains.exact_numbers import Rational
from ..core.errors import InputError, NotFiniteError, NotInvertibleError, brief
from ..core.formulas.functions.records import Function, Kind
from ..core.formulas.tree import Operation
from ..core.loading import later
from ..core.polynomials.kernels.kernel import Kernel
from ..core.streams.recipes import conditions_of, is_finished
from ..core.streams.rules import elementary
from ..core.streams.rules.assumptions import assuming
from ..core.streams.rules.calculus import Derivative, Integral
from ..core.streams.rules.composition import Centred, Composition, is_long
from ..core.streams.rules.literals import variables
from ..core.streams.rules.marks import Angle
from ..core.streams.rules.missing import UnknownTerms
from ..core.streams.rules.quotients import first_degree
from ..core.streams.rules.roots import rational_power
from ..core.streams.rules.special import Special, SpecialStreams
from ..core.streams.scheduler import ask, pull, run, vet
from ..core.streams.stream import Node, Stream
from ..core.walks import postorder
from .conversion import absolute
from .forms import Form, FormAlgebra
from .reversion import reverted, reverted_later

if TYPE_CHECKING:
    from ..equations import definitions
    from . import infinite_formulas
else:
    definitions = later("equations.definitions")
    infinite_formulas = later("series.infinite_formulas")


class LazySeries(SpecialStreams):
    """The operations of a `SeriesRing`. An operand may be undefined yet, and is not read then."""

    def function(self, record: Function, settings: Sequence[Any], u: Stream) -> Stream:
        if record.is_number:
            (c,) = self.items(record.name, [u])
            return self.constant(Elements(self.domain).function(record, settings, c))
        return super().function(record, settings, u)

    def without_cancellation(
        self, record: Function, settings: Sequence[Any], arguments: Sequence[Stream]
    ) -> Stream | None:
        if len(arguments) == 1:  # the stream chooses its way when it is first read
            return Special(arguments[0], record.name, list(settings))
        return self._at_the_point(record, settings, arguments)

    def _at_the_point(
        self, record: Function, settings: Sequence[Any], arguments: Sequence[Stream]
    ) -> Stream | None:
        """Return `without_cancellation`, as the constant terms of the arguments decide it."""
        if not is_finished(arguments):
            return None
        starts = [self.kernel.coefficient(pull(a, 0)) for a in arguments]
        varying = [place for place, a in enumerate(arguments) if a.high > 0]
        # In a long program, a function of two arguments keeps the speed of its definition.
        if len(varying) == 1 and not (len(arguments) == 2 and is_long(arguments[varying[0]])):
            (place,) = varying
            if not (record.cancels and record.cancels(starts[place])):
                return None
            others = [None if k == place else c for k, c in enumerate(starts)]
            orders = others if len(arguments) == 2 else list(settings)
            function = Special(arguments[place], record.name, orders)
            return None if _is_polynomial(function) else _unless_singular(function)
        definition = record.by_values(*starts) if record.by_values else None
        if definition is None:
            return None
        return self.value(self.by_law(definition, u=arguments[0], v=arguments[1]))

    def start(self, a: Stream) -> Element | None:
        return self.kernel.coefficient(pull(a, 0)) if is_finished([a]) else None

    def power(self, a: Stream, exponent: Rational) -> Stream:
        return rational_power(a, exponent)

    def logarithm_of_base(self, base: Operand) -> Stream:
        return elementary.LogarithmOfBase("log", self.value(base))

    def angle(self, result: Operand, y: Operand, x: Operand) -> Operand:
        stream = self.value(result)
        if stream.is_polynomial or not is_finished([stream]):
            return stream
        return Angle(stream, self.value(y), self.value(x))

    def derivative(self, a: Stream, x: Stream) -> Stream:
        index = self._index(x)
        if type(a) is Derivative and a.index == index and not a.uses:  # as in diff(f, x, 1000)
            return Derivative(a.base, index, a.times + 1)
        return Derivative(a, index)

    def integral(self, a: Stream, x: Stream, start: Stream | None = None) -> Stream:
        if x.high <= 0:
            raise no_variable()
        if start is not None:
            self.require_start(x, start)
        if self.kernel.count == 1 and x.variable is None:
            return Integral(self.product(a, Derivative(x, 0)), 0)
        return Integral(a, self._index(x))

    def revert(self, f: Stream, x: Stream | None = None) -> Stream:
        if x is None or x.high <= 0:
            return super().revert(f)
        return reverted(f, self.kernel.coefficient(pull(x, 0)))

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
        ratios = {x: SeriesRatio(a) if isinstance(a, Stream) else a for x, a in names.items()}
        return SeriesRatios(self.kernel).infinite(node, first, ratios).top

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

    def without_cancellation(
        self, record: Function, settings: Sequence[Any], arguments: Sequence[Stream]
    ) -> Stream | None:
        return self._at_the_point(record, settings, arguments)


def _is_polynomial(function: Special) -> bool:
    """Tell whether the definition is a polynomial, as that of binomial(x, 3) is."""
    with suppress(NotFiniteError, NotInvertibleError):
        plain = function.by_definition()
        return plain is not None and plain.is_polynomial
    return False


def _unless_singular(function: Special) -> Stream | None:
    """Return a function, unless a part of its definition has a pole or a branch point there."""
    try:
        return checked(function)
    except NotInvertibleError:
        return None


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


class SeriesRatio(NamedTuple):
    """top/bottom, where None is 1."""

    top: Stream
    bottom: Stream | None = None


class SeriesRatios(FormAlgebra[SeriesRatio]):
    """Formulas in several variables, where poles may cancel, as in 1/tanh(x) - 1/x + y.

    A quotient that is no power series is put off until the end.
    """

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel.domain)
        self.series = CheckedSeries(kernel)
        self.elements = self.series.elements

    def stream(self, a: SeriesRatio) -> Stream:
        """Return a value that must be a power series."""
        return a.top if a.bottom is None else checked(self.series.quotient(a.top, a.bottom))

    def angle(self, result: Operand, y: Operand, x: Operand) -> Operand:
        ratios = list(map(self.value, (result, y, x)))
        if any(ratio.bottom is not None for ratio in ratios):
            return result
        return SeriesRatio(self.series.angle(*(ratio.top for ratio in ratios)))

    def _times(self, a: Stream, b: Stream | None) -> Stream:
        return a if b is None else self.series.product(a, b)

    def _common(self, a: Stream | None, b: Stream | None) -> Stream | None:
        return b if a is None else self._times(a, b)

    def constant(self, c: Element) -> SeriesRatio:
        return SeriesRatio(self.series.constant(c))

    def element(self, a: SeriesRatio) -> Element | None:
        return self.series.element(a.top) if a.bottom is None else None

    def sum(self, terms: Sequence[SeriesRatio]) -> SeriesRatio:
        top, bottom = self.series.sum([a.top for a in terms if a.bottom is None]), None
        for a in terms:
            if a.bottom is not None:
                top = self.series.sum([self._times(top, a.bottom), self._times(a.top, bottom)])
                bottom = self._common(bottom, a.bottom)
        return SeriesRatio(top, bottom)

    def negation(self, a: SeriesRatio) -> SeriesRatio:
        return SeriesRatio(self.series.negation(a.top), a.bottom)

    def product(self, a: SeriesRatio, b: SeriesRatio) -> SeriesRatio:
        return SeriesRatio(self._times(a.top, b.top), self._common(a.bottom, b.bottom))

    def quotient(self, a: SeriesRatio, b: SeriesRatio) -> SeriesRatio:
        top, bottom = self._times(a.top, b.bottom), self._times(b.top, a.bottom)
        result = self.series.quotient(top, bottom)
        if top.is_polynomial and self.series.element(bottom) is not None:
            return SeriesRatio(result)
        try:
            return SeriesRatio(checked(result))
        except NotInvertibleError:
            return SeriesRatio(top, bottom)

    def power(self, a: SeriesRatio, exponent: Rational) -> SeriesRatio:
        if exponent < 0:
            return self.quotient(self.constant(self.domain.convert(1)), self.power(a, -exponent))
        if exponent.denominator != 1:
            return SeriesRatio(checked(self.series.power(self.stream(a), exponent)))
        bottom = None if a.bottom is None else self.series.power(a.bottom, exponent)
        return SeriesRatio(self.series.power(a.top, exponent), bottom)

    def function(self, record: Function, settings: Sequence[Any], u: SeriesRatio) -> SeriesRatio:
        stream = self.stream(u)
        if record.taylor and (c := self.series.start(stream)) is not None:
            pole = singularity_at(self.domain, record, c, settings)
            if pole and pole.instead and pole.kind is Kind.POLE:
                return self.value(self.by_law(pole.instead, u=u, **order_among(settings)))
        return SeriesRatio(self.series.function(record, settings, stream))

    def without_cancellation(
        self, record: Function, settings: Sequence[Any], arguments: Sequence[SeriesRatio]
    ) -> SeriesRatio | None:
        if any(a.bottom is not None for a in arguments):
            return None
        stream = self.series.without_cancellation(record, settings, [a.top for a in arguments])
        return None if stream is None else SeriesRatio(stream)

    def start(self, a: SeriesRatio) -> Element | None:
        return self.series.start(self.stream(a))

    def unknown_terms(self, bounds: Sequence[SeriesRatio]) -> SeriesRatio:
        return SeriesRatio(self.series.unknown_terms(list(map(self.stream, bounds))))

    def derivative(self, a: SeriesRatio, x: SeriesRatio) -> SeriesRatio:
        top = SeriesRatio(self.series.derivative(a.top, x.top), a.bottom)
        if a.bottom is None:
            return top
        slope = SeriesRatio(self.series.derivative(a.bottom, x.top), a.bottom)
        return self.sum([top, self.negation(self.product(a, slope))])

    def integral(
        self, a: SeriesRatio, x: SeriesRatio, start: SeriesRatio | None = None
    ) -> SeriesRatio:
        lower = None if start is None else self.stream(start)
        return SeriesRatio(self.series.integral(self.stream(a), self.stream(x), lower))

    def revert(self, f: SeriesRatio, x: SeriesRatio | None = None) -> SeriesRatio:
        return SeriesRatio(self.series.revert(self.stream(f), x and x.top))

    def infinite(self, node: Operation, first: int, names: Mapping[str, Operand]) -> SeriesRatio:
        return self.from_form(infinite_formulas.infinite(self, type(self), node, first, names))

    def as_form(self, a: SeriesRatio) -> Form:
        return Form(assuming(self.stream(a), self.series.assumed))

    def from_form(self, form: Form) -> SeriesRatio:
        return SeriesRatio(form.stream)


class OpenInverse(NamedTuple):
    """A further unknown g, with its equation f(g) - x. So the slope of f need not be known yet."""

    unknown: Stream
    equation: SeriesRatio


class OpenRatios(SeriesRatios):
    """The same for equations, which read nothing of their unknowns.

    Each division by a series is put off, so y' = y/x is x*y' = y, and has no pole.
    """

    #: The reverts of unknowns. None in a term of an infinite sum, which comes too late for that.
    inverses: list[OpenInverse] | None = None

    def stream(self, a: SeriesRatio) -> Stream:
        return a.top if a.bottom is None else self.series.quotient(a.top, a.bottom)

    def element(self, a: SeriesRatio) -> Element | None:
        scalar = a.top.scalar if a.bottom is None else None
        return None if scalar is None else self.series.kernel.coefficient(scalar)

    def quotient(self, a: SeriesRatio, b: SeriesRatio) -> SeriesRatio:
        if self.element(b) is not None:
            return SeriesRatio(self.series.quotient(a.top, b.top), a.bottom)
        return self.product(a, SeriesRatio(b.bottom or self.series.number(1), b.top))

    def power(self, a: SeriesRatio, exponent: Rational) -> SeriesRatio:
        if exponent.denominator == 1:
            return super().power(a, exponent)
        return SeriesRatio(self.series.power(self.stream(a), exponent))

    def function(self, record: Function, settings: Sequence[Any], u: SeriesRatio) -> SeriesRatio:
        return SeriesRatio(LazySeries.function(self.series, record, settings, self.stream(u)))

    def _has_unknown(self, *values: SeriesRatio) -> bool:
        """Tell whether some values hold an unknown that is not defined yet."""
        nodes = postorder(list[Node](map(self.stream, values)), lambda node: node.operands)
        return any(type(n) is definitions.Undefined and n.definition is None for n in nodes)

    def integral(
        self, a: SeriesRatio, x: SeriesRatio, start: SeriesRatio | None = None
    ) -> SeriesRatio:
        if start and self._has_unknown(x, start):
            raise InputError(
                "a limit of an integral cannot hold an unknown. Where y starts at a, write "
                "integral(f(t), t, a, y) as integral(f(y)*y', x), with a condition for y."
            )
        return super().integral(a, x, start)

    def unknown_terms(self, bounds: Sequence[SeriesRatio]) -> SeriesRatio:
        if self._has_unknown(*bounds):
            raise InputError("O(...) cannot hold an unknown. Bound by a power of a variable.")
        return super().unknown_terms(bounds)

    def revert(self, f: SeriesRatio, x: SeriesRatio | None = None) -> SeriesRatio:
        is_known = self.inverses is not None and not self._has_unknown(f)
        if is_known or x is None or x.top.high <= 0:
            return super().revert(f, x)
        kernel = self.series.kernel
        a = kernel.coefficient(pull(x.top, 0))
        if self.inverses is None:
            return SeriesRatio(reverted_later(self.stream(f), a))
        if f.bottom is not None and not self._has_unknown(SeriesRatio(f.bottom)):
            f = SeriesRatio(self.stream(f))  # to clear that divisor would let g be 0
        g = definitions.Undefined(kernel, 1)
        equation = self.sum([self.call(f, SeriesRatio(g)), self.negation(x)])
        self.inverses.append(OpenInverse(g, equation))
        return SeriesRatio(*absolute([g], [a]))

    def call(self, f: SeriesRatio, *steps: SeriesRatio) -> SeriesRatio:
        zero = self.series.number(0)
        arguments = [a if a.low else Centred(a, zero) for a in map(self.stream, steps)]
        top = Composition(f.top, *arguments)
        return SeriesRatio(top, f.bottom and Composition(f.bottom, *arguments))
