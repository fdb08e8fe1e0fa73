"""The tree over RR and CC."""

from __future__ import annotations

from collections.abc import Sequence

from ...coefficients.floats.kernel import FloatKernel
from ...coefficients.floats.vectors import Vector
from ...core import resources
from ...core.extras import numpy
from ...core.polynomials.kernels.kernel import Component
from ...core.polynomials.monomials import monomial_count
from . import tree_costs
from .tree import InverseTree

#: In seconds: one coordinate of one degree, on its way in and out.
COORDINATE = 2e-5


class FloatSolver:
    """As `ExactSolver`, with one tree. The order of its sums follows from the map alone.

    Sums and products never make an overflow finite again, so the kernel meets it in the result.
    """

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
        terms = self.count * monomial_count(self.count, degree)
        resources.claim(self.bytes(degree, depth) + 24 * terms)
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
