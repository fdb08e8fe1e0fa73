"""The inverse of a series in one variable, where a run of degrees can be taken in one batch."""

from __future__ import annotations

from ...errors import LimitError
from ...limits import Budget
from ...polynomials.kernels.kernel import Component
from ..arithmetic.calculus import Derivative
from ..arithmetic.quotients import ExactQuotient
from ..core.expansion import expand
from ..core.stream import Stream, Task
from ..sources.literals import DENSE_FORMULA_TERMS, variables

#: A polynomial that takes more products of terms to multiply out is cheaper as its recipe.
_SHORT_WORK = 1000


class Reversion(Stream):
    """The inverse of f by Lagrange's formula, which takes any run of degrees in one batch."""

    def __init__(self, f: Stream) -> None:
        super().__init__(f.kernel, [f], low=1)
        self.f = f
        self._h = ExactQuotient(variables(f.kernel)[0], f)
        self._slope = Derivative(f, 0)
        self._lagrange = f.kernel.lagrange_inversion()

    def jump(self, goal: int) -> Task[None]:
        if self.is_far_from(goal):
            yield self.f, min(goal, self.f.high)
            if batch := self.kernel.reversion(self.f.run(0, goal + 1)):
                self.memo[: goal + 1] = batch
                return
        yield self._h, goal - 1
        yield self._slope, min(goal - 1, self._slope.high)
        start, slope = len(self.memo), self._slope.run(0, goal)
        self.memo[start : goal + 1] = self._lagrange(self._h.memo[:goal], slope, start)

    def rule(self, degree: int) -> Task[Component]:
        yield from self.jump(degree)
        return self.memo[degree]


def polynomial_batch(f: Stream, goal: int) -> Task[list[Component] | None]:
    """Return the inverse up to a degree, if f is a short polynomial and the kernel has a batch."""
    if not f.is_polynomial:
        return None
    try:
        (parts,) = yield from expand([f], Budget(_SHORT_WORK))
    except LimitError:
        return None
    parts = {degree: part for degree, part in parts.items() if degree}
    return (
        f.kernel.polynomial_reversion(parts, goal + 1)
        if len(parts) <= DENSE_FORMULA_TERMS
        else None
    )
