"""Streams that equal another, and keep a fact that its components do not show.

Near its point a series is the same whichever formula it came from. For an approximation that
reaches far from the point, the formula matters.
"""

from ...polynomials.kernels.kernel import Component
from ..stream import Image, Stream, Task, done
from .sums import Combination


class Marked(Combination):
    """The same stream as `base`."""

    is_formula = is_arithmetic = True

    def __init__(self, base: Stream, *others: Stream) -> None:
        # Sums and products drop a stream that is known to be 0, and would drop its mark.
        low, high = (0, 0) if base.is_zero else (base.low, base.high)
        super().__init__(base.kernel, (base, *others), low, high)
        self.base = base

    def split_constant(self) -> tuple[Component, int] | None:
        return self.base.split_constant()

    def define(self) -> Task[Stream]:
        return done(self.base)

    def substituted(self, image: Image) -> Task[Stream]:
        return done(image(self.base))


class Angle(Marked):
    """atan2(y, x). Its recipe, such as atan(y/x), holds only until x or y changes its sign."""

    def __init__(self, base: Stream, y: Stream, x: Stream) -> None:
        super().__init__(base, y, x)
        self.y, self.x = y, x


class OneSided(Marked):
    """A factor of a root that is right only where the variable is positive: sqrt(x^2) is x."""
