"""The series of atan2, with the point whose angle it is."""

from ..stream import Image, Stream, Task, done
from .sums import Combination


class Angle(Combination):
    """The same stream as `base`, which is atan2(y, x).

    Its recipe, such as atan(y/x), holds only until x or y changes its sign. An approximation goes
    further, and so needs y and x.
    """

    is_formula = is_arithmetic = True

    def __init__(self, base: Stream, y: Stream, x: Stream) -> None:
        super().__init__(base.kernel, (base, y, x), base.low, base.high)
        self.base, self.y, self.x = base, y, x

    def define(self) -> Task[Stream]:
        return done(self.base)

    def substituted(self, image: Image) -> Task[Stream]:
        return done(image(self.base))
