"""The inverse of a series in one variable, where a run of degrees can be taken in one batch."""

from __future__ import annotations

from ...core.polynomials.kernels.kernel import Component
from ...core.streams.rules.calculus import Derivative
from ...core.streams.rules.literals import DENSE_FORMULA_TERMS, variables
from ...core.streams.rules.quotients import ExactQuotient
from ...core.streams.stream import Stream, Task
from ..recurrences.algebraic import recurrence_of_inverse
from ..recurrences.powers import radicand
from ..recurrences.recurrence import Recurrence, short_polynomial

#: For a polynomial of degree d, the search for a recurrence costs about as much as so many times
#: d^4 terms of the inverse do without one.
_SEARCH = 4
#: For a root of a polynomial the degree is not known beforehand, and the terms cost far more. So
#: the search comes when it would for the first degree here, and takes up to the second.
_USUAL_RADICAND, _HIGHEST_RADICAND = 3, 6


class Reversion(Stream):
    """The inverse of f. Where the kernel has nothing faster, it comes from Lagrange's formula."""

    def __init__(self, f: Stream) -> None:
        super().__init__(f.kernel, [f], low=1)
        self.f = f
        self._h = ExactQuotient(variables(f.kernel)[0], f)
        self._slope = Derivative(f, 0)
        self._lagrange = f.kernel.lagrange_inversion()
        self._stepwise = f.kernel.stepwise_reversion(f.memo)

    def jump(self, goal: int) -> Task[None]:
        if self.is_far_from(goal):
            yield self.f, min(goal, self.f.high)
            if batch := self.kernel.reversion(self.f.run(0, goal + 1)):
                self.memo[: goal + 1] = batch
                return
        if self._stepwise:
            return
        yield self._h, goal - 1
        yield self._slope, min(goal - 1, self._slope.high)
        start, slope = len(self.memo), self._slope.run(0, goal)
        self.memo[start : goal + 1] = self._lagrange(self._h.memo[:goal], slope, start)

    def rule(self, degree: int) -> Task[Component]:
        if self._stepwise:
            yield self.f, min(degree, self.f.high)
            return self._stepwise(degree)
        yield from self.jump(degree)
        return self.memo[degree]


def polynomial_batch(f: Stream, goal: int) -> Task[list[Component] | None]:
    """Return the inverse up to a degree, if f is a short polynomial and the kernel has a batch."""
    parts = yield from short_polynomial(f)
    if not parts or len(parts) > DENSE_FORMULA_TERMS:
        return None
    return f.kernel.polynomial_reversion(parts, goal + 1)


def recurrence_pays_from(f: Stream) -> int:
    """Return the degree of the inverse from which its recurrence is worth looking for."""
    return _SEARCH * (f.high if f.is_polynomial else _USUAL_RADICAND) ** 4


def inverse_recurrence(f: Stream) -> Task[Recurrence | None]:
    """Return the recurrence of the inverse of a short polynomial, or over QQ of a root of one."""
    kernel = f.kernel
    if kernel.domain.characteristic():
        return None
    if f.is_polynomial:
        parts = yield from short_polynomial(f)
        return recurrence_of_inverse(kernel, parts) if parts and max(parts) > 1 else None
    if not kernel.domain.is_field or not (found := (yield from radicand(f, _HIGHEST_RADICAND))):
        return None
    p, m = found
    scale = (yield f, 1) ** m / p[m]
    power = {degree: scale * c for degree, c in p.items()}
    return recurrence_of_inverse(kernel, power, m) if max(p) > 1 else None
