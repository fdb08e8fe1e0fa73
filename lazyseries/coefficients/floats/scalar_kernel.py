"""Components in one variable over RR and CC, where a component is a number."""

from __future__ import annotations

from cmath import isfinite
from collections.abc import Mapping, Sequence
from operator import mul

from ...core.domains.domain import Element
from ...core.extras import numpy
from ...core.polynomials.kernels.kernel import ZERO, Component
from .kernel import FloatKernel, overflow
from .vectors import Indices, Vector


class ScalarFloatKernel(FloatKernel):
    """A sum of products is one of floats, taken in order."""

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        return terms.get(0, ZERO)

    def terms(self, component: Component) -> dict[int, Element]:
        return {0: component} if component else {}

    def from_vector(self, vector: Vector, degree: int) -> Component:
        return self.domain.convert(vector.item())

    def to_vector(self, component: Component, degree: int) -> Vector:
        return numpy.array([component], self.dtype)

    def from_arrays(self, exponents: Indices, values: Vector) -> Component:
        return self.domain.convert(values.item())

    def to_arrays(self, component: Component, degree: int) -> tuple[Indices, Vector]:
        return numpy.array([[degree]]), self.to_vector(component, degree)

    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        result = sum(map(mul, xs, ys))
        if not isfinite(result):
            raise overflow()
        return result
