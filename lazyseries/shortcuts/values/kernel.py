"""The packed kernel, with convolutions by values."""

from __future__ import annotations

from collections.abc import Callable

from ...coefficients.floats.vectors import size
from ...core.polynomials.kernels.kernel import Component, Factor
from ...core.polynomials.kernels.packed.packed import PackedKernel
from .convolution import ValueConvolution

#: The seconds for a pair of components, for a term of the result, and for each bit of that term.
_COMPONENT, _TERM, _BIT = 8e-6, 3e-6, 1.5e-8


class ValueKernel(PackedKernel):
    """For two or three variables. Without NumPy it is the packed kernel."""

    def convolution(self, a: Factor, b: Factor) -> Callable[[int], Component]:
        return ValueConvolution(a, b, self.count - 1, super().convolution(a, b), self._reduce)

    def convolution_seconds(self, degree: int, fill: float, bits: int) -> float:
        by_values = degree * _COMPONENT + size(self.count, degree) * (_TERM + bits * _BIT)
        return min(by_values, super().convolution_seconds(degree, fill, bits))
