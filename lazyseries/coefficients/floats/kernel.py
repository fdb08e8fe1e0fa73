"""The kernels of floats, whose components come from arrays and go to them."""

from __future__ import annotations

from abc import abstractmethod
from cmath import isfinite
from collections.abc import Mapping, Sequence
from operator import mul

from ...core import extras
from ...core.domains.base_ring import BaseRing
from ...core.domains.domain import Element
from ...core.errors import NotFiniteError
from ...core.extras import numpy
from ...core.polynomials.kernels.kernel import ZERO, Component, Kernel
from .vectors import Indices, Vector


class FloatKernel(Kernel):
    """No component holds NaN or infinity: what would make one raises `NotFiniteError`."""

    def __init__(self, domain: BaseRing, count: int) -> None:
        extras.require("numpy", str(domain))
        self.dtype = complex if domain.is_complex else float
        super().__init__(domain, count)

    @abstractmethod
    def from_vector(self, vector: Vector, degree: int) -> Component:
        """Return the component with a copy of these coefficients, in the order of `vectors`."""

    @abstractmethod
    def to_vector(self, component: Component, degree: int) -> Vector:
        """Undo `from_vector`. The caller must not change the result."""

    @abstractmethod
    def from_arrays(self, exponents: Indices, values: Vector) -> Component:
        """Return the component with these terms of one degree, in the order of `vectors`."""

    @abstractmethod
    def to_arrays(self, component: Component, degree: int) -> tuple[Indices, Vector]:
        """Undo `from_arrays`, for a nonzero component."""

    def bits(self, component: Component) -> int:
        return 64


def overflow() -> NotFiniteError:
    """Return the error for a result past the largest float."""
    return NotFiniteError(
        "a coefficient overflows: it is past 1.8e308, and no longer finite as a float. Lower "
        "degrees stay readable. Scale the variables, or work over QQ."
    )


def sum_of_products(xs: Sequence[Element], ys: Sequence[Element]) -> Element:
    """Return the sum of x*y for plain numbers. It is taken in order."""
    result = sum(map(mul, xs, ys))
    if not isfinite(result):
        raise overflow()
    return result


class ScalarFloatKernel(FloatKernel):
    """In one variable, a component is a number."""

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        return terms.get(0, ZERO)

    def terms(self, component: Component) -> dict[int, Element]:
        return {0: component} if component else {}

    def norm(self, component: Component) -> float:
        return float(abs(component))

    def from_vector(self, vector: Vector, degree: int) -> Component:
        return self.domain.convert(vector.item())

    def to_vector(self, component: Component, degree: int) -> Vector:
        return numpy.array([component], self.dtype)

    def from_arrays(self, exponents: Indices, values: Vector) -> Component:
        return self.domain.convert(values.item())

    def to_arrays(self, component: Component, degree: int) -> tuple[Indices, Vector]:
        return numpy.array([[degree]]), self.to_vector(component, degree)

    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        return sum_of_products(xs, ys)
