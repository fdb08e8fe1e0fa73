"""Roots, as solutions of r^n = u. Nothing is divided by the degree, so they exist modulo p."""

from __future__ import annotations

from ...domains.base_ring import is_zero, reciprocal
from ...domains.base_ring import power as element_power
from ...domains.domain import Element
from ...domains.formulas import missing_root
from ...errors import NotInvertibleError, brief
from ..core.stream import UNBOUNDED, Image, Stream, Task, constant_term
from ..sources.literals import constant
from .products import power
from .quotients import quotient
from .sums import Combination, add, subtract
from .unknowns import Unknown, without_unknowns


class Root(Combination):
    """The n-th root r0 + w of u, where slope*w = u - (what is not linear in w in (r0 + w)^n)."""

    is_formula = True

    def __init__(self, base: Stream, n: int) -> None:
        super().__init__(base.kernel, [base], 0, 0 if base.high <= 0 else UNBOUNDED)
        self.base = base
        self.n = n

    def check(self) -> Task[None]:
        yield self, 0

    def _first_term_and_slope(self) -> Task[tuple[Element, Element]]:
        domain, n = self.kernel.domain, self.n
        c = yield from constant_term(self.base)
        r0 = domain.root(c, n)
        if r0 is None:
            cause = missing_root(domain, c, n)
            reason = f"the constant term {brief(domain.text(c))} has no such root in {domain}"
            way_out = "Divide the series by it, or use an extension that has the root"
            raise type(cause)(*self._refusal(f"{reason}. {way_out}: {cause}.").args)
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
        (rest,) = yield from without_unknowns([power(root, self.n)], [w])
        w.assign(quotient(subtract(self.base, rest), constant(kernel, slope)))
        return root

    def substituted(self, image: Image) -> Task[Stream | None]:
        _, slope = yield from self._first_term_and_slope()
        is_smooth = reciprocal(self.kernel.domain, slope) is not None
        return Root(image(self.base), self.n) if is_smooth else None

    def _refusal(self, reason: str) -> NotInvertibleError:
        name = "the square root" if self.n == 2 else f"the root of index {self.n}"
        return NotInvertibleError(f"cannot take {name} of the series: {reason}")
