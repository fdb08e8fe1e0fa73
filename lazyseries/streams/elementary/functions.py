"""The elementary functions, each from its value, its slope and its derivative.

With E the Euler operator, E(phi(u)) = phi'(u) * E(u) in any number of variables.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from gmpy2 import mpq

from ...domains.base_ring import reciprocal
from ...domains.domain import Element
from ...domains.formulas import raised
from ...domains.rationals import QQ
from ...errors import MissingConstantError, NotInvertibleError, brief
from ...polynomials.kernels.kernel import Component
from ...polynomials.kernels.selection import kernel_for
from ..arithmetic.calculus import Euler
from ..arithmetic.products import Product, product_of_tails
from ..arithmetic.quotients import quotient
from ..arithmetic.roots import Root
from ..arithmetic.sums import Combination, add, subtract, weighted
from ..core.graph import shared
from ..core.stream import Image, LinearStep, Stream, Task, constant_term, done, valuation
from ..sources.literals import constant, variables


class Law(NamedTuple):
    """phi(centre) = value, phi'(centre) = slope, and phi'(u) = sign * derivative(u, phi(u)).

    At any other point, or if there is no centre, the value is a constant such as exp(1).
    """

    centre: int | None
    value: int
    slope: int
    derivative: Callable[[Stream, Stream], Stream]
    sign: int = 1


def _one_plus_square(sign: int, u: Stream) -> Stream:
    return weighted((1, constant(u.kernel, 1)), (sign, Product(u, u)))


def _one_over(u: Stream) -> Stream:
    return quotient(constant(u.kernel, 1), u)


def _bell_curve(u: Stream) -> Stream:
    domain = u.kernel.domain
    height = 2 * raised(domain, domain.function_value("pi", domain.convert(1)), mpq(-1, 2))
    return weighted((height, Function("exp", weighted((-1, Product(u, u))))))


LAWS = {
    "acos": Law(None, 0, 0, lambda u, phi: _one_over(Root(_one_plus_square(-1, u), 2)), sign=-1),
    "erf": Law(None, 0, 0, lambda u, phi: _bell_curve(u)),
    "exp": Law(0, 1, 1, lambda u, phi: phi),
    "log": Law(1, 0, 1, lambda u, phi: _one_over(u)),
    "sin": Law(0, 0, 1, lambda u, phi: _shared_function("cos", u)),
    "cos": Law(0, 1, 0, lambda u, phi: _shared_function("sin", u), sign=-1),
    "tan": Law(0, 0, 1, lambda u, phi: _one_plus_square(1, phi)),
    "asin": Law(0, 0, 1, lambda u, phi: _one_over(Root(_one_plus_square(-1, u), 2))),
    "atan": Law(0, 0, 1, lambda u, phi: _one_over(_one_plus_square(1, u))),
    "sinh": Law(0, 0, 1, lambda u, phi: _shared_function("cosh", u)),
    "cosh": Law(0, 1, 0, lambda u, phi: _shared_function("sinh", u)),
    "tanh": Law(0, 0, 1, lambda u, phi: _one_plus_square(-1, phi)),
    "asinh": Law(0, 0, 1, lambda u, phi: _one_over(Root(_one_plus_square(1, u), 2))),
    "atanh": Law(0, 0, 1, lambda u, phi: _one_over(_one_plus_square(-1, u))),
}


class Function(Combination):
    """phi(u) = value + slope*(u - centre) + the rest of the Taylor series."""

    is_formula = True

    def __init__(self, name: str, u: Stream) -> None:
        self.name, self.law, self.u = name, LAWS[name], u
        super().__init__(u.kernel, [u], 0 if self.law.value or self.law.centre != 0 else u.low)

    def _is_at_centre(self, c: Element) -> bool:
        domain, centre = self.kernel.domain, self.law.centre
        return centre is not None and domain.vanishes(c - domain.convert(centre))

    def check(self) -> Task[None]:
        """Apart from the centre, put the value in the memo, where the derivative may read it."""
        domain, centre = self.kernel.domain, self.law.centre
        c = yield from constant_term(self.u)
        if self.memo or self._is_at_centre(c):
            return
        if self.name in ("asin", "acos") and domain.vanishes(c * c - domain.convert(1)):
            raise NotInvertibleError(
                f"cannot take {self.name} of the series: its constant term {domain.text(c)} is a "
                "branch point. In one variable, use PuiseuxRing."
            )
        try:
            self.memo[:1] = [self.kernel.constant(domain.function_value(self.name, c))]
        except MissingConstantError as error:
            demand = f"its constant term must be {centre}, but is {brief(domain.text(c))}, and "
            way_out = " Or divide by the lowest term first." if centre else " Or subtract it first."
            raise MissingConstantError(
                f"cannot take {self.name} of the series: {demand * (centre is not None)}{error}."
                + way_out * (centre is not None)
            ) from None

    def define(self) -> Task[Stream]:
        yield from self.check()
        name, law, u, convert = self.name, self.law, self.u, self.kernel.domain.convert
        first = shared(name, [u], lambda: self)
        if first is not self:
            return first
        euler, derivative = shared("Euler", [u], lambda: Euler(u)), law.derivative(u, self)
        c, value, slope = (yield from constant_term(u)), convert(law.value), convert(law.slope)
        if not self._is_at_centre(c):
            value = yield from constant_term(self)
            slope = law.sign * (yield from constant_term(derivative))
        rest = Remainder(name, u, product_of_tails(euler, derivative))
        return weighted((1, constant(self.kernel, value - slope * c)), (slope, u), (1, rest))

    def substituted(self, image: Image) -> Task[Stream]:
        return done(_shared_function(self.name, image(self.u)))


def _shared_function(name: str, u: Stream) -> Stream:
    """Return the one living stream for phi(u), so that sin and cos refer to each other."""
    return shared(name, [u], lambda: Function(name, u))


class Remainder(Stream):
    """The terms of the Taylor series of phi(u) from the square on.

    Degree d is degree d of `scaled`, divided by sign*d. From the first d that has no inverse, the
    Taylor series is summed instead. That finds the exact degree at which it ceases to exist.
    """

    def __init__(self, name: str, u: Stream, scaled: Stream) -> None:
        super().__init__(u.kernel, (u, scaled), 2 * max(u.low, 1))
        self.name, self.u, self.scaled = name, u, scaled
        self._last_unit = 1
        self._taylor: tuple[Stream, dict[int, Stream]] | None = None

    def _weight(self, degree: int) -> Component | None:
        domain, sign = self.kernel.domain, LAWS[self.name].sign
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
        kernel, centre = self.kernel, LAWS[self.name].centre or 0
        if self._taylor is None:
            rationals = kernel_for(QQ, 1)
            t = add(constant(rationals, centre), variables(rationals)[0])
            step = subtract(self.u, constant(kernel, centre))
            self._taylor = Function(self.name, t), {1: step}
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
