"""Formulas in several small variables, of which some are positive: the 1/x of an x at infinity.

A value is a monomial, whose exponents may be negative, times a quotient of power series. So
x - n - atan(1/x), with x = 1/w and n = 1/s, is (s - w - s*w*atan(w))/(s*w), and as an equation it
is its numerator.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from gmpy2 import mpq

from ...core.domains.algebra import order_among
from ...core.domains.domain import Element
from ...core.domains.element_formulas import singularity_at
from ...core.domains.exact_numbers import Rational
from ...core.domains.sympy_conventions import SympyAlgebra
from ...core.errors import (
    DivisionByZeroError,
    NotInvertibleError,
    UndecidableError,
    UnknownTermsError,
)
from ...core.formulas.functions.records import Function
from ...core.polynomials import graded
from ...core.polynomials.kernels.kernel import Kernel
from ...core.streams.rules.literals import Literal
from ...core.streams.rules.quotients import first_degree
from ...core.streams.scheduler import ask, pull
from ...core.streams.stream import Stream
from ..algebras import SeriesRatio, SeriesRatios, checked
from .algebra import refusal


class Scaled(NamedTuple):
    """The monomial with these exponents, times a quotient."""

    exponents: tuple[int, ...]
    ratio: SeriesRatio


class NeedsRootError(NotInvertibleError):
    """A formula has a root of a variable. It may do with that root as the variable."""

    def __init__(self, place: int, index: int) -> None:
        super().__init__("the formula has a root at a point where its radicand is 0 or infinite")
        self.place, self.index = place, index


class Quadrant(SympyAlgebra[Scaled]):
    """The variables at the places `positive` tend to 0 from above, and the others in any way."""

    def __init__(self, kernel: Kernel, positive: Sequence[bool]) -> None:
        super().__init__(kernel.domain)
        self.kernel, self.positive, self.ratios = kernel, positive, SeriesRatios(kernel)
        self.elements, self.assumed = self.ratios.elements, self.ratios.series.assumed
        self._none = (0,) * kernel.count

    def variable(self, place: int, exponent: int) -> Scaled:
        """Return a power of a variable."""
        exponents = tuple(exponent if k == place else 0 for k in range(self.kernel.count))
        return Scaled(exponents, self.ratios.constant(self.domain.convert(1)))

    def _monomial(self, exponents: Sequence[int]) -> Stream:
        terms = {tuple(exponents): self.domain.convert(1)}
        return Literal(self.kernel, graded.from_terms(self.kernel, terms))

    def _over(self, a: Scaled, exponents: Sequence[int]) -> SeriesRatio:
        """Return a over a monomial."""
        steps = [e - low for e, low in zip(a.exponents, exponents, strict=True)]
        above, below = ([max(sign * e, 0) for e in steps] for sign in (1, -1))
        ratio = a.ratio
        if any(above):
            ratio = self.ratios.product(ratio, SeriesRatio(self._monomial(above)))
        if any(below):
            ratio = self.ratios.quotient(ratio, SeriesRatio(self._monomial(below)))
        return ratio

    def _leading(self, a: Scaled) -> tuple[Scaled, Element] | None:
        """Return a as a monomial times a unit, and the value of that, if its first terms allow."""
        exponents, sides = list(a.exponents), []
        for side, direction in zip(a.ratio, (1, -1), strict=True):
            if side is not None:
                degree = ask(first_degree(side, "find the first term", "series"), side)
                first = graded.terms(self.kernel, {degree: self.kernel.settled(pull(side, degree))})
                if len(first) > 1:
                    return None
                (monomial,) = first
                exponents = [e + direction * k for e, k in zip(exponents, monomial, strict=True)]
                side = checked(self.ratios.series.quotient(side, self._monomial(monomial)))
            sides.append(side)
        unit = self.ratios.stream(SeriesRatio(*sides))  # type: ignore[arg-type]
        return Scaled(tuple(exponents), SeriesRatio(unit)), self.kernel.coefficient(pull(unit, 0))

    def factored(self, a: Scaled) -> Scaled:
        """Return a value in just one of the variables as a power of it times a unit."""
        with suppress(DivisionByZeroError, UndecidableError, UnknownTermsError):  # it may be 0
            if leading := self._leading(a):
                return leading[0]
        return a

    def numerator(self, a: Scaled) -> Stream:
        """Return a series that is 0 where `a` is. A positive variable is never 0."""
        pairs = zip(a.exponents, self.positive, strict=True)
        exponents = tuple(0 if is_positive else max(e, 0) for e, is_positive in pairs)
        return self._over(Scaled(exponents, SeriesRatio(a.ratio.top)), self._none).top

    def constant(self, c: Element) -> Scaled:
        return Scaled(self._none, self.ratios.constant(c))

    def element(self, a: Scaled) -> Element | None:
        return None if any(a.exponents) else self.ratios.element(a.ratio)

    def radicand_start(self, a: Scaled) -> Element | None:
        leading = self._leading(a)
        return leading[1] if leading else None

    def sum(self, terms: Sequence[Scaled]) -> Scaled:
        terms = [a for a in terms if not a.ratio.top.is_zero] or terms
        lowest = tuple(map(min, zip(*(a.exponents for a in terms), strict=True)))
        return Scaled(lowest, self.ratios.sum([self._over(a, lowest) for a in terms]))

    def negation(self, a: Scaled) -> Scaled:
        return a._replace(ratio=self.ratios.negation(a.ratio))

    def product(self, a: Scaled, b: Scaled) -> Scaled:
        exponents = tuple(i + j for i, j in zip(a.exponents, b.exponents, strict=True))
        return Scaled(exponents, self.ratios.product(a.ratio, b.ratio))

    def quotient(self, a: Scaled, b: Scaled) -> Scaled:
        exponents = tuple(i - j for i, j in zip(a.exponents, b.exponents, strict=True))
        return Scaled(exponents, self.ratios.quotient(a.ratio, b.ratio))

    def power(self, a: Scaled, exponent: Rational) -> Scaled:
        if exponent.denominator > 1 and (leading := self._leading(a)):
            a = leading[0]
        exponents = [mpq(e) * exponent for e in a.exponents]
        for place, e in enumerate(exponents if exponent.denominator > 1 else ()):
            if e and not self.positive[place]:
                raise NotInvertibleError(
                    "a root of an unknown has a branch point here. Take that root as the unknown, "
                    "or if the equation gives the variable, use invert."
                )
            if e.denominator > 1:
                raise NeedsRootError(place, int(e.denominator))
        return Scaled(tuple(map(int, exponents)), self.ratios.power(a.ratio, exponent))

    def function(self, record: Function, settings: Sequence[Any], u: Scaled) -> Scaled:
        leading = self._leading(u) if min(u.exponents) < 0 else None
        if leading and max(leading[0].exponents) <= 0 and any(leading[0].exponents):
            (exponents, _), c = leading
            has_sign = all(p or e % 2 == 0 for p, e in zip(self.positive, exponents, strict=True))
            is_known = has_sign and not self.domain.has_parameters(c)
            sign = self.domain.real_sign(c) if is_known else None
            formula = sign and (record.infinity.above if sign > 0 else record.infinity.below)
            if not formula:
                raise refusal(record, record.infinity.kind, "infinite")
            return self.value(self.by_law(formula, u=leading[0]))
        stream = self.ratios.stream(self._over(u, self._none))
        c = self.kernel.coefficient(pull(stream, 0))
        if singularity := singularity_at(self.domain, record, c, settings):
            if singularity.instead is None:
                raise refusal(record, singularity.kind, self.domain.text(c))
            return self.value(self.by_law(singularity.instead, u=u, **order_among(settings)))
        return Scaled(self._none, self.ratios.function(record, settings, SeriesRatio(stream)))

    def unknown_terms(self, bounds: Sequence[Scaled]) -> Scaled:
        ratios = [self._over(bound, self._none) for bound in bounds]
        return Scaled(self._none, self.ratios.unknown_terms(ratios))
