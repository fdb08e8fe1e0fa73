"""Roots, as solutions of r^n = u. Nothing is divided by the degree, so they exist modulo p."""

from ...domains.base_ring import is_zero, reciprocal
from ...domains.base_ring import power as element_power
from ...domains.domain import Element
from ...domains.element_formulas import missing_root
from ...domains.exact_numbers import Rational
from ...errors import NotInvertibleError, brief
from ..stream import UNBOUNDED, Image, Stream, Task, TermsBehind, constant_term
from .literals import constant
from .products import Product, power
from .quotients import quotient
from .sums import Combination, add, subtract
from .unknowns import Unknown, without_unknowns


class Root(Combination):
    """The n-th root r0 + w of u, where slope*w = u - (what is not linear in w in (r0 + w)^n)."""

    settings = ("n",)
    is_formula = is_pointwise = True

    #: Whether it may take a for the root of a^2, under a condition.
    may_assume = True

    def __init__(self, base: Stream, n: int) -> None:
        super().__init__(base.kernel, [base], 0, 0 if base.high <= 0 else UNBOUNDED)
        self.base = base
        self.n = n

    def check(self) -> Task[None]:
        yield from self._first_term_and_slope()
        yield self, 0

    def _first_term_and_slope(self) -> Task[tuple[Element, Element]]:
        domain, n = self.kernel.domain, self.n
        c = yield from constant_term(self.base)
        assumed = [] if self.base.high <= 0 or domain.vanishes(c) else domain.nonzero(c)
        if self.memo and (self.is_vetted or not self.may_assume):
            r0 = self.kernel.coefficient(self.memo[0])
        else:
            r0 = domain.root_assuming(c, n, assumed if self.may_assume else None)
            self.conditions = tuple(assumed)
        if r0 is None:
            cause = missing_root(domain, c, n)
            reason = f"the constant term {brief(domain.text(c))} has no such root in {domain}"
            way_out = "Divide the series by it, or use an extension that has the root"
            raise self._refusal(f"{reason}. {way_out}: {cause}.", type(cause))
        return r0, domain.convert(domain.convert(n) * element_power(domain, r0, n - 1))

    def define(self) -> Task[Stream]:
        kernel, domain = self.kernel, self.kernel.domain
        r0, slope = yield from self._first_term_and_slope()
        if self.high == 0:
            return constant(kernel, r0)
        if domain.vanishes(r0):
            raise self._refusal(
                "the constant term is 0. Divide by the lowest term first or, in one variable, "
                "use PuiseuxRing."
            )
        if is_zero(domain, slope):
            raise self._refusal(
                f"from degree 1 on that divides by {self.n} times a power of the constant term, "
                f"which is 0 in {domain}. Use coefficients of another characteristic."
            )
        w = Unknown(kernel, 1)
        root = add(constant(kernel, r0), w)
        if self.n == 2:
            rest: Stream = add(constant(kernel, r0 * r0), Product(w, w))
        else:
            (rest,) = yield from without_unknowns([power(root, self.n)], [w])
        w.assign(quotient(subtract(self.base, rest), constant(kernel, slope)))
        return root

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        if degree:
            return (yield from super().terms_behind(degree))
        _, slope = yield from self._first_term_and_slope()
        return [(1 / slope, [(self.base, 0)])] if slope else []

    def substituted(self, image: Image) -> Task[Stream | None]:
        r0, slope = yield from self._first_term_and_slope()
        if reciprocal(self.kernel.domain, slope) is None:
            return None
        return DerivedRoot(image(self.base), self.n, r0)

    def _refusal(self, reason: str, kind: type[Exception] = NotInvertibleError) -> Exception:
        name = "the square root" if self.n == 2 else f"the root of index {self.n}"
        return kind(f"cannot take {name} of the series: {reason}")


class DerivedRoot(Root):
    """A root that a rule has built. Nobody would see its conditions, so it makes none."""

    may_assume = False

    def __init__(self, base: Stream, n: int, r0: Element | None = None) -> None:
        """With r0, it is the branch that starts with that."""
        super().__init__(base, n)
        self.memo = [] if r0 is None else [self.kernel.constant(r0)]


def rational_power(base: Stream, exponent: Rational, kind: type[Root] = Root) -> Stream:
    """Return base^exponent."""
    root = base if exponent.denominator == 1 else kind(base, int(exponent.denominator))
    result = power(root, abs(int(exponent.numerator)))
    return quotient(constant(base.kernel, 1), result) if exponent < 0 else result
