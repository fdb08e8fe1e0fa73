"""NumPy for the kernels of floats, which must import without it."""

from functools import partial
from typing import TYPE_CHECKING

from ...core import extras
from ...core.loading import Deferred

if TYPE_CHECKING:
    import numpy
else:
    numpy = Deferred(partial(extras.require, "numpy", "a series over floats"))

__all__ = ["numpy"]
