"""A high iterate of a unipotent map, as the sum of binomial(n, k) * P_k.

Squaring takes log2(n) compositions of series that are known only by their coefficients. The P_k
below the bound do not depend on n, and take compositions that are as cheap as the recipe of F.
"""

from collections.abc import Sequence

from gmpy2 import mpq

from ...core.inversion.pascal import sequence_of
from ...core.iteration.squaring import WholeIterate
from ...core.iteration.sums import Iterate
from ...core.iteration.unipotent import UnipotentSequence, nilpotency_index
from ...core.polynomials.kernels.kernel import Component
from ...core.streams.stream import Task
from ..shortcut import Shortcut, computed
from .choice import work_of

#: A squaring costs about as much as so many P_k. That is so in one variable, where it is cheapest.
_TERMS_PER_SQUARING = 16


class ByPascalTerms(Shortcut):
    """Over an exact ring, up to the degree at which the P_k become too many."""

    def __init__(self, stream: WholeIterate) -> None:
        self._sequence = UnipotentSequence(*stream.F)
        self._sum = Iterate(self._sequence, stream.i, mpq(stream.n))
        self._work = work_of(sequence_of(stream.F))
        self._most_terms = min(abs(stream.n), _TERMS_PER_SQUARING * stream.n.bit_length())

    def _pays(self, stream: WholeIterate, degree: int) -> Task[bool]:
        if not self._work.may_read_all(degree):
            return False
        if not self._sum.memo and not (yield from nilpotency_index(self._sequence.first_term())):
            return False
        mu = (yield from self._sequence.bound(degree))[stream.i]
        return self.is_eager or mu <= self._most_terms

    def leap(self, stream: WholeIterate, start: int, goal: int) -> Task[Sequence[Component] | None]:
        if goal == 0:
            return None
        self.is_spent = not (yield from self._pays(stream, goal))
        if self.is_spent:
            return None
        yield self._sum, goal
        return computed(self._sum, start, goal + 1)

    def step(self, stream: WholeIterate, degree: int) -> Task[Component | None]:
        components = yield from self.leap(stream, degree, degree)
        return components[0] if components else None
