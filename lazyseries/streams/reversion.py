"""The inverse of a series in one variable that is known only by its coefficients."""

from __future__ import annotations

from ..errors import CircularDefinitionError
from ..polynomials.kernel import Component
from ..polynomials.lagrange import LagrangeTable
from ..polynomials.scalar import ScalarKernel
from .calculus import Derivative
from .linear import variables
from .quotients import ExactQuotient
from .stream import Stream, Task


class Reversion(Stream):
    """The inverse of f by Lagrange's formula. All degrees up to `horizon` come in one batch."""

    kernel: ScalarKernel
    horizon = 0

    def __init__(self, f: Stream) -> None:
        super().__init__(f.kernel, [f], low=1)
        self._h = ExactQuotient(variables(f.kernel)[0], f)
        self._slope = Derivative(f, 0)
        self._table = LagrangeTable(self.kernel, 1)

    def _prepare(self, n: int) -> Task[int]:
        yield self._h, n - 1
        yield self._slope, min(n - 1, self._slope.high)
        return n

    def rule(self, degree: int) -> Task[Component]:
        try:
            n = yield from self._prepare(max(degree, self.horizon))
        except CircularDefinitionError:  # f is defined by lower degrees of its own inverse
            n = yield from self._prepare(degree)
        if not self._table.suits(n):
            self._table = LagrangeTable(self.kernel, n)
        slope = self._slope.memo[:n]
        batch = self._table.coefficients(self._h.memo[:n], slope + [0] * (n - len(slope)), degree)
        self.memo[degree : n + 1] = batch
        return batch[0]
