"""F composed with itself a whole number of times, for any linear part.

The 13th iterate takes five compositions, by way of the 2nd, 3rd, 6th and 12th.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from itertools import repeat

from .. import limits
from ..errors import LimitError, MissingDefinitionError
from ..polynomials.kernels.kernel import Kernel
from ..powers import square_and_multiply
from ..streams.rules.composition import Composition
from ..streams.rules.sums import Combination
from ..streams.scheduler import pull
from ..streams.stream import Image, Parameter, Stream, Task, done


def _then(inner: Sequence[Stream], outer: Sequence[Stream]) -> Sequence[Stream]:
    """Return outer(inner). Refuse if its first terms are huge, since each step may square them."""
    result = [Composition(f, *inner) for f in outer]
    kernel = inner[0].kernel
    if kernel.domain.is_exact and not kernel.domain.size:
        with suppress(MissingDefinitionError):
            for part in filter(None, [pull(f, degree) for f in result for degree in (0, 1)]):
                limits.require_bits(kernel.bits(part))
    return result


def by_squaring(F: Sequence[Stream], n: int) -> Sequence[Stream]:
    """Return the n-th iterate, for n >= 1."""
    return square_and_multiply(F, n, _then)


def along_the_orbit(F: Sequence[Stream], n: int) -> Sequence[Stream]:
    """Return the same for a polynomial map that moves the origin.

    Each square needs the whole polynomial before it, since it is taken around another point. So
    single steps are better, for as long as they can be afforded.
    """
    if n <= limits.NESTING:
        return reduce(_then, repeat(F, n))
    try:
        G = by_squaring(F, n)
        for g in G:
            pull(g, 0)
    except LimitError as error:
        raise LimitError(
            f"past {limits.NESTING:,} steps, the iterate of a map that moves its point must be "
            f"multiplied out, and then {error}"
        ) from None
    return G


class WholeIterate(Combination):
    """Coordinate i of the n-th iterate of F, where F(0) = 0. It is `base`, made of compositions.

    It adds only the knowledge of what it is, with which a shortcut may sum the P_k instead.
    """

    settings = ("i", "n")
    is_formula = is_arithmetic = True

    def __init__(self, i: int, n: int, base: Stream, *F: Stream) -> None:
        super().__init__(base.kernel, (base, *F), base.low, base.high)
        self.i, self.n, self.base, self.F = i, n, base, F

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Stream:
        i, n = parameters
        return cls(i, n, *operands)

    def define(self) -> Task[Stream]:
        return done(self.base)

    def substituted(self, image: Image) -> Task[Stream]:
        return done(image(self.base))
