"""The packed kernel, with convolutions by values."""

from __future__ import annotations

from collections.abc import Callable

from ..kernel import Component, Factor
from ..packed.packed import PackedKernel
from .convolution import ValueConvolution


class ValueKernel(PackedKernel):
    """For two or three variables. Without NumPy it is the packed kernel."""

    def convolution(self, a: Factor, b: Factor) -> Callable[[int], Component]:
        return ValueConvolution(a, b, self.count - 1, super().convolution(a, b), self._reduce)
