"""What the choice of a path asks of the solvers, which are in `exact.py` and `floats.py`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from ...core.polynomials.kernels.kernel import Component


class DenseSolver(ABC):
    """Inverts a map one degree at a time, at a cost that does not depend on its zeros.

    A `depth` is the last degree in which the map has had terms so far.
    """

    @property
    @abstractmethod
    def degree(self) -> int:
        """The last finished degree, which is 1 at first."""

    @abstractmethod
    def extend(self, F: Sequence[Component]) -> bool:
        """Finish the next degree, given that degree of the map, and tell whether it could.

        It may be dropped at any line, and is then called again.
        """

    @abstractmethod
    def component(self, index: int, degree: int) -> Component:
        """Return a finished component of one coordinate of the inverse, from degree 2 on."""

    @abstractmethod
    def seconds(self, degree: int, depth: int, bits: int) -> float:
        """Return about the time for one degree with coefficients of so many bits, or infinity."""

    @abstractmethod
    def bytes(self, degree: int, depth: int) -> int:
        """Return about the least memory with which it reaches a degree."""

    def is_available(self) -> bool:
        """Tell whether it has the packages that it needs. This may import them."""
        return True
