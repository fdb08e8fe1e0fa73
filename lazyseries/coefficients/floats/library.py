"""NumPy for the kernels of floats, which must import without it."""

from typing import TYPE_CHECKING

from ...core import extras

if TYPE_CHECKING:
    import numpy
else:
    numpy = extras.Deferred("numpy", "a series over floats")

__all__ = ["numpy"]
