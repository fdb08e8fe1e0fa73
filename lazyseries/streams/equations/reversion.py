"""The inverse of a series in one variable that is known only by its coefficients."""

from __future__ import annotations

from ...polynomials.kernels.kernel import ZERO, Component
from ..arithmetic.calculus import Derivative
from ..arithmetic.quotients import ExactQuotient
from ..core.stream import Stream, Task
from ..sources.literals import variables


class Reversion(Stream):
    """The inverse of f by Lagrange's formula, which takes any run of degrees in one batch."""

    def __init__(self, f: Stream) -> None:
        super().__init__(f.kernel, [f], low=1)
        self._h = ExactQuotient(variables(f.kernel)[0], f)
        self._slope = Derivative(f, 0)
        self._lagrange = f.kernel.lagrange_inversion()

    def jump(self, goal: int) -> Task[None]:
        yield self._h, goal - 1
        yield self._slope, min(goal - 1, self._slope.high)
        start, slope = len(self.memo), self._slope.memo[:goal]
        slope += [ZERO] * (goal - len(slope))
        self.memo[start : goal + 1] = self._lagrange(self._h.memo[:goal], slope, start)

    def rule(self, degree: int) -> Task[Component]:
        yield from self.jump(degree)
        return self.memo[degree]
