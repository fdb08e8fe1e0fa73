"""A quick proof that the inverse of a polynomial map ends, for a reader of its degrees."""

from collections.abc import Sequence
from contextlib import suppress

from ..core import resources
from ..core.errors import LimitError, UndecidableError
from ..core.polynomials.space import Space
from ..core.streams.reading import expanded
from ..core.streams.stream import Stream
from . import automorphisms
from .automorphisms import Verdict
from .polynomial_map import PolynomialMap

#: The seconds for one attempt, during which the reader gets no terms.
PATIENCE = 2.0


class Ending:
    """Tries the proof where the inverse has a degree without terms, and again at twice that."""

    def __init__(self, space: Space, F: Sequence[Stream]) -> None:
        self.space, self.F = space, F
        #: The degree of the inverse, once that is proved to be a polynomial.
        self.degree: int | None = None
        self._is_open = space.domain.is_exact and all(f.is_polynomial for f in F)
        self._tried_at = 0

    def is_before(self, gap: int) -> bool:
        """Tell whether the inverse is proved to end below a degree in which it has no terms."""
        if self._is_open and gap >= 2 * self._tried_at:
            with (
                suppress(UndecidableError, LimitError, resources.OutOfTime),
                resources.hurry(PATIENCE),
            ):
                self._try(gap)
            self._tried_at = gap
        return self.degree is not None and self.degree < gap

    def _try(self, gap: int) -> None:
        """Decide the first time. If that was too hard, test whether the terms so far are all."""
        verdict: Verdict | None = None
        if not self._tried_at:
            with suppress(UndecidableError):
                verdict = automorphisms.decide(PolynomialMap(self.space, self.F))
                self._is_open = not isinstance(verdict, str)
        if verdict is None:
            verdict = automorphisms.promised_inverse(self.space, self.F, gap - 1)
        if not isinstance(verdict, str):
            self.degree = max(max(parts, default=0) for parts in expanded(verdict))
            self._is_open = False
