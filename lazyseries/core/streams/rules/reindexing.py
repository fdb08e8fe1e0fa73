"""Changes of the one variable that only move or scale coefficients: what Puiseux series need."""

from collections.abc import Sequence

from gmpy2 import mpq

from ...domains.base_ring import Homomorphism
from ...domains.base_ring import power as element_power
from ...domains.base_ring import quotient as element_quotient
from ...domains.domain import Element
from ...domains.exact_numbers import Rational
from ...errors import LOGARITHM_ADVICE, NotInvertibleError
from ...limits import Budget
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import ZERO, Component
from ..rounding import first_true_term, is_negligible
from ..stream import FAR, Parameter, Stream, Task, TermsBehind, degree_bound, done
from .calculus import Termwise
from .literals import Literal
from .products import product


class Reindexed(Stream):
    """t^shift * base(t^stretch). What a negative shift moves below degree 0 must be zero."""

    settings = ("stretch", "shift")
    is_arithmetic = True

    def __init__(self, base: Stream, stretch: int, shift: int) -> None:
        low, high = max(base.low * stretch + shift, 0), base.high * stretch + shift
        super().__init__(base.kernel, [base], low, degree_bound(high, base))
        self.base, self.stretch, self.shift = base, stretch, shift

    def rule(self, degree: int) -> Task[Component]:
        place, rest = divmod(degree - self.shift, self.stretch)
        return ZERO if rest else (yield self.base, place)

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        place, rest = divmod(degree - self.shift, self.stretch)
        return done([] if rest else [(1, [(self.base, place)])])

    def ingredients(self) -> Task[Sequence[Stream]]:
        return done([self.base])

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        return _moved(ingredients[0], self.stretch, self.shift)


def _moved(p: Graded, stretch: int, shift: int) -> Graded:
    parts = {d * stretch + shift: part for d, part in p.items()}
    return {d: part for d, part in parts.items() if d >= 0}


def reindexed(base: Stream, stretch: int, shift: int) -> Stream:
    """Return t^shift * base(t^stretch), as a formula where that is simple."""
    if stretch == 1 and shift == 0:
        return base
    if base.parts is not None:
        return Literal(base.kernel, _moved(base.parts, stretch, shift))
    if stretch == 1 and shift >= 0:
        return product(Literal(base.kernel, {shift: base.kernel.one}), base)
    return Reindexed(base, stretch, shift)


class Decimated(Stream):
    """The s with s(t^step) = base. It ceases to exist where the base has another term."""

    settings = ("step",)

    def __init__(self, base: Stream, step: int) -> None:
        high = base.high if base.high >= FAR else -(-base.high // step)
        super().__init__(base.kernel, [base], 0, high)
        self.base, self.step = base, step

    def rule(self, degree: int) -> Task[Component]:
        place = degree * self.step
        other = yield from first_true_term(self.base, max(place - self.step + 1, 0), place)
        if other is not None:
            raise NotInvertibleError(
                f"the formula is no power series: it has a term of degree {mpq(other, self.step)}. "
                "Use PuiseuxRing, or expand()."
            )
        return (yield self.base, place)


class Rescaled(Termwise):
    """base(c*t)."""

    def __init__(self, base: Stream, c: Element) -> None:
        super().__init__(base)
        self.c = self.kernel.domain.convert(c)
        self._last_power = 0, self.kernel.domain.convert(1)

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return (carry(self.c),)

    def apply(self, component: Component, degree: int) -> Component:
        domain = self.kernel.domain
        n, factor = self._last_power
        if n > degree:
            n, factor = 0, domain.convert(1)
        factor = domain.convert(factor * element_power(domain, self.c, degree - n))
        self._last_power = degree, factor
        return self.kernel.combine([self.kernel.constant(factor)], [component])


class DividedByExponent(Termwise):
    """Each coefficient over first + degree/q: the integral of a Puiseux series."""

    settings = ("first", "q")

    def __init__(self, base: Stream, first: Rational, q: int) -> None:
        super().__init__(base)
        self.first, self.q = first, q

    def check(self) -> Task[None]:
        place = -self.first * self.q
        is_there = place >= 0 and place.denominator == 1
        if is_there and not (yield from is_negligible(self.base, int(place))):
            raise NotInvertibleError(
                "the integral has a logarithmic term, from the term with exponent -1 in x. "
                f"Subtract that term first. {LOGARITHM_ADVICE}"
            )

    def apply(self, component: Component, degree: int) -> Component:
        domain, exponent = self.kernel.domain, self.first + mpq(degree, self.q)
        if not exponent:
            return ZERO
        factor = element_quotient(domain, domain.convert(1), domain(exponent))
        return self.kernel.combine([self.kernel.constant(factor)], [component])
