"""The functions of the table that have a derivative, each from its value and its slope.

With E the Euler operator, E(phi(u)) = phi'(u) * E(u) in any number of variables.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from ...domains.algebra import Algebra, power_refusal
from ...domains.base_ring import reciprocal
from ...domains.domain import Element
from ...domains.element_formulas import (
    Elements,
    is_at_centre,
    law_value,
    regularity,
    singularity_at,
)
from ...domains.exact_numbers import Rational
from ...domains.rationals import QQ
from ...errors import (
    LOGARITHM_ADVICE,
    MissingConstantError,
    NotFiniteError,
    NotInvertibleError,
    brief,
)
from ...formulas.functions import records
from ...formulas.functions.table import FUNCTIONS, law
from ...formulas.tree import Operation, Tree
from ...polynomials.kernels.kernel import Component, Kernel
from ...polynomials.kernels.selection import kernel_for
from ..recipes import shared
from ..stream import (
    Image,
    LinearStep,
    Parameter,
    Stream,
    Task,
    TermsBehind,
    constant_term,
    done,
    valuation,
)
from .calculus import Euler
from .literals import Literal, constant, variables
from .products import Product, product, product_of_tails
from .quotients import quotient
from .roots import DerivedRoot, rational_power
from .sums import Combination, Sum, add, subtract, weighted
from .taylor import may_read_ahead, rounded_function

#: The square of a float beyond this is near an overflow.
_HUGE_POINT = 1e150
#: A slope outside these bounds may take the later coefficients past an end of the floats.
_LEAST_SLOPE, _MOST_SLOPE = 1e-290, 1e290


class Streams(Algebra[Stream]):
    """Formulas whose values are streams, such as the derivative in a record."""

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel.domain)
        self.kernel = kernel

    def constant(self, c: Element) -> Stream:
        return constant(self.kernel, c)

    def element(self, a: Stream) -> Element | None:
        return None if a.scalar is None else self.kernel.coefficient(a.scalar)

    def sum(self, terms: Sequence[Stream]) -> Stream:
        return Sum(self.kernel, [(self.kernel.one, term) for term in terms])

    def negation(self, a: Stream) -> Stream:
        return product(Literal(self.kernel, {0: self.kernel.minus_one}), a)

    def product(self, a: Stream, b: Stream) -> Stream:
        return product(a, b)

    def quotient(self, a: Stream, b: Stream) -> Stream:
        return quotient(a, b)

    def power(self, a: Stream, exponent: Rational) -> Stream:
        return rational_power(a, exponent, DerivedRoot)

    def function(self, record: records.Function, settings: Sequence[Any], u: Stream) -> Stream:
        return _shared_function(record.name, u)


def no_power_series(name: str, singularity: records.Singularity, c: str) -> NotInvertibleError:
    """Return the error for a function of a series whose constant term is a singular point."""
    way_out = "In one variable, use PuiseuxRing" if singularity.instead else "Take another point"
    return NotInvertibleError(
        f"cannot take {name} of the series: it has {singularity.kind.value} at the constant term "
        f"{brief(c)}. {way_out}."
    )


def _signed_derivative(name: str) -> tuple[int, Tree]:
    """Return the derivative of a function with its sign apart, which saves a stream."""
    tree = law(FUNCTIONS[name].derivative or "")
    is_negated = isinstance(tree, Operation) and tree.name == "negate"
    return (-1, tree.operands[0]) if is_negated else (1, tree)


class Elementary(Combination):
    """phi(u) = value + slope*(u - centre) + the rest of the Taylor series."""

    settings = ("name",)
    is_formula = is_pointwise = True
    _derivative: Stream | None = None
    #: phi(c), if the constant term c of u is not the centre.
    _value: Component | None = None

    def __init__(self, name: str, u: Stream) -> None:
        self.name, self.record, self.u = name, FUNCTIONS[name], u
        centre = self.record.centre
        keeps_zero = centre is not None and centre.point == centre.value == 0
        super().__init__(u.kernel, [u], u.low if keeps_zero else 0)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Stream:
        return cls(parameters[0], *operands)

    def check(self) -> Task[None]:
        domain, centre = self.kernel.domain, self.record.centre
        c = yield from constant_term(self.u)
        self.conditions = tuple(regularity(domain, self.record, c))
        if self.memo or self._value is not None or is_at_centre(domain, self.record, c):
            return
        refusal = f"cannot take {self.name} of the series"
        singularity = singularity_at(domain, self.record, c)
        if singularity and singularity.instead:
            raise no_power_series(self.name, singularity, domain.text(c))
        is_logarithmic = singularity and singularity.kind is records.Kind.LOGARITHM
        advice = f" {LOGARITHM_ADVICE}" if is_logarithmic else ""
        try:
            self._value = self.kernel.constant(domain.function_value(self.name, c))
        except MissingConstantError as error:
            if centre is None:
                raise MissingConstantError(f"{refusal}: {error}.") from None
            way_out = "divide by the lowest term first" if centre.point else "subtract it first"
            raise MissingConstantError(
                f"{refusal}: its constant term must be {centre.point}, but is "
                f"{brief(domain.text(c))}, and {error}. Or {way_out}.{advice}"
            ) from None
        except NotInvertibleError as error:
            if advice:
                error.args = (f"{str(error).rstrip('.')}.{advice}",)
            raise

    def linear_step(self, degree: int) -> Task[LinearStep]:
        """The value comes first and by itself, since the derivative may read it."""
        if degree == 0:
            yield from self.check()
            if self._value is not None:
                return [], lambda _: self._value
        return (yield from super().linear_step(degree))

    def rule(self, degree: int) -> Task[Component]:
        return super().rule(degree) if degree else Stream.rule(self, degree)

    def define(self) -> Task[Stream]:
        yield from self.check()
        name, u, domain, centre = self.name, self.u, self.kernel.domain, self.record.centre
        first = shared(name, [u], lambda: self)
        if first is not self:
            return first
        c = yield from constant_term(u)
        if not domain.is_exact and self._loses_digits_at(c):
            return (yield from rounded_function(name, (), u))
        sign, tree = _signed_derivative(name)
        streams = Streams(self.kernel)
        streams.elements = Elements(domain)
        (derivative,) = streams.evaluate([tree], {"u": u, "f": self})
        self._derivative = derivative
        if centre and is_at_centre(domain, self.record, c):
            value, slope = domain.convert(centre.value), domain.convert(centre.slope)
        else:
            value = yield from constant_term(self)
            slope = sign * (yield from constant_term(derivative))
            if not domain.is_exact:
                slope = self._float_slope(c, slope)
                if not _LEAST_SLOPE < abs(slope) < _MOST_SLOPE and may_read_ahead(u):
                    return (yield from rounded_function(name, (), u))
        euler = shared("Euler", [u], lambda: Euler(u))
        rest = Remainder(name, u, product_of_tails(euler, derivative))
        return weighted((1, constant(self.kernel, value - slope * c)), (slope, u), (1, rest))

    def _loses_digits_at(self, c: complex) -> bool:
        cancels = self.record.cancels
        return abs(c) > _HUGE_POINT or (cancels is not None and cancels(c))

    def _float_slope(self, c: complex, by_derivative: complex) -> Element:
        """Return the slope at a float. That of tanh at 20 is 2e-17, where 1 - f*f is 0."""
        if self.record.slope is None:
            return by_derivative
        try:
            return law_value(self.kernel.domain, self.record.slope, c)
        except NotFiniteError:  # it is the reciprocal of what overflows
            return self.kernel.domain.convert(0)

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        """The slope is rounded too: that of sin at the float next to pi/2 is no true 6e-17."""
        terms = list((yield from super().terms_behind(degree)))
        if degree and self._derivative is not None and self.record.slope is None:
            terms.append((self.kernel.norm((yield self.u, degree)), [(self._derivative, 0)]))
        return terms

    def substituted(self, image: Image) -> Task[Stream]:
        return done(_shared_function(self.name, image(self.u)))


class LogarithmOfBase(Elementary):
    """The logarithm in a^b = exp(b*log(a)). Its errors speak of the power, as the user did."""

    def check(self) -> Task[None]:
        try:
            if self.kernel.vanishes((yield self.u, 0)):
                raise NotInvertibleError
            yield from super().check()
        except NotInvertibleError as error:
            raise power_refusal(error) from None


def _shared_function(name: str, u: Stream) -> Stream:
    """Return the one living stream for phi(u), so that sin and cos refer to each other."""
    return shared(name, [u], lambda: Elementary(name, u))


class Remainder(Stream):
    """The terms of the Taylor series of phi(u) from the square on.

    Degree d is degree d of `scaled`, divided by sign*d. From the first d that has no inverse, the
    Taylor series is summed instead. That finds the exact degree at which it ceases to exist.
    """

    settings = ("name",)

    def __init__(self, name: str, u: Stream, scaled: Stream) -> None:
        super().__init__(u.kernel, (u, scaled), 2 * max(u.low, 1))
        self.name, self.u, self.scaled = name, u, scaled
        self._sign, _ = _signed_derivative(name)
        self._last_unit = 1
        self._taylor: tuple[Stream, dict[int, Stream]] | None = None

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Stream:
        return cls(parameters[0], *operands)

    def _weight(self, degree: int) -> Component | None:
        domain, sign = self.kernel.domain, self._sign
        for d in range(min(self._last_unit + 1, degree), degree + 1):
            if (inverse := reciprocal(domain, domain.convert(sign * d))) is None:
                return None
            self._last_unit = d
        return self.kernel.constant(inverse)

    def rule(self, degree: int) -> Task[Component]:
        if (weight := self._weight(degree)) is None:
            return (yield from self._sum_taylor_series(degree))
        component = yield self.scaled, degree
        return component and self.kernel.combine([weight], [component])

    def linear_step(self, degree: int) -> Task[LinearStep | None]:
        weight = self._weight(degree)
        return done(weight and ([(self.scaled, degree)], partial(self.kernel.combine, [weight])))

    def _sum_taylor_series(self, degree: int) -> Task[Component]:
        kernel, known = self.kernel, FUNCTIONS[self.name].centre
        centre = known.point if known else 0
        if self._taylor is None:
            rationals = kernel_for(QQ, 1)
            t = add(constant(rationals, centre), variables(rationals)[0])
            step = subtract(self.u, constant(kernel, centre))
            self._taylor = Elementary(self.name, t), {1: step}
        series, powers = self._taylor
        v = yield from valuation([self.u], 1, degree // 2 + 1)
        weights, parts = [], []
        for k in range(2, degree // v + 1) if v else ():
            if k not in powers:
                powers[k] = Product(powers[k // 2], powers[k - k // 2])
            if c := (yield series, k):
                try:
                    weights.append(kernel.constant(kernel.domain(c)))
                except NotInvertibleError:
                    raise NotInvertibleError(
                        f"{self.name} of this series does not exist at degree {degree}: it needs "
                        f"the coefficient {brief(c)}, which is not in {kernel.domain}. Stay below "
                        "that degree, or use QQ."
                    ) from None
                parts.append((yield powers[k], degree))
        return kernel.combine(weights, parts)
