"""The tree over RR and CC."""

from __future__ import annotations

from collections.abc import Sequence

from ...coefficients.floats.kernel import FloatKernel
from ...coefficients.floats.library import numpy
from ...coefficients.floats.vectors import size
from ...core import resources
from ...core.polynomials.kernels.kernel import Component, DenseComposer, DenseSolver, Vector
from . import tree_costs
from .tables import below
from .tree import InverseTree, Levels

#: In seconds: one coordinate of one degree, on its way in and out.
COORDINATE = 2e-5


class FloatSolver(DenseSolver):
    """One tree, whose sums have one order, which follows from the map alone.

    Sums and products never make an overflow finite again, so the kernel meets it in the result.
    """

    is_exact = False

    def __init__(self, kernel: FloatKernel, inverse: Sequence[Component]) -> None:
        self.kernel, self.inverse, self.count = kernel, inverse, kernel.count
        self._entry_bytes: int = numpy.dtype(kernel.dtype).itemsize
        self._tree: InverseTree | None = None

    @property
    def degree(self) -> int:
        return self._tree.degree if self._tree else 1

    def _matrix(self, parts: Sequence[Component], degree: int) -> Vector:
        return numpy.array([self.kernel.to_vector(part, degree) for part in parts])

    def extend(self, F: Sequence[Component]) -> bool:
        if self._tree is None:
            self._tree = InverseTree(self._matrix(self.inverse, 1), numpy.asarray)
        tree, degree = self._tree, self.degree + 1
        depth = degree if any(F) else len(tree.levels)
        resources.claim(self.bytes(degree, depth) + 24 * self.count * size(self.count, degree))
        with numpy.errstate(all="ignore"):
            tree.extend(self._matrix(F, degree) if any(F) else None)
        return True

    def component(self, index: int, degree: int) -> Component:
        assert self._tree is not None
        return self.kernel.from_vector(self._tree.component(degree)[index], degree)

    def seconds(self, degree: int, depth: int, bits: int) -> float:
        return tree_costs.step(self.count, degree, depth) + self.count * COORDINATE

    def bytes(self, degree: int, depth: int) -> int:
        entries = tree_costs.entries(self.count, degree, depth)
        return self._entry_bytes * entries + tree_costs.table_bytes(self.count, degree)


class FloatComposer(DenseComposer):
    """The same levels for one series and given arguments."""

    def __init__(self, kernel: FloatKernel) -> None:
        self.kernel, self.count = kernel, kernel.count
        self._levels: Levels | None = None

    def component(self, f: Sequence[Component], G: Sequence[Sequence[Component]]) -> Component:
        kernel, count, degree = self.kernel, self.count, len(f) - 1
        if self._levels is None:
            self._levels = Levels(numpy.zeros((1, count), kernel.dtype), numpy.asarray)
        levels, depth = self._levels, max(d for d, part in enumerate(f) if part)
        entries = tree_costs.entries(count, degree, depth) // count + count * below(
            count, degree + 1
        )
        resources.claim(16 * entries + tree_costs.table_bytes(count, degree))
        graded = numpy.array(
            [numpy.concatenate([kernel.to_vector(g[d], d) for d in range(degree)]) for g in G]
        )
        for d in range(levels.degree + 1, degree + 1):
            lower = numpy.pad(graded[:, : below(count, d)], [(0, 0), (0, size(count, d))])
            with numpy.errstate(all="ignore"):
                levels.advance(kernel.to_vector(f[d], d)[None] if f[d] else None, lower)
        return kernel.from_vector(levels.component(degree)[0], degree)

    def seconds(self, degree: int, depth: int) -> float:
        return tree_costs.step(self.count, degree, depth)
