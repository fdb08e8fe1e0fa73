"""What the kernels of floats have in common: their components come from arrays, and go to them."""

from __future__ import annotations

from abc import abstractmethod

from ...core import extras
from ...core.domains.base_ring import BaseRing
from ...core.errors import NotFiniteError
from ...core.polynomials.kernels.kernel import Component, Kernel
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
