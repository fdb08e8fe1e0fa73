"""What the shortcuts share that give the higher terms of f(G) as another stream."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from ..core.polynomials.kernels.kernel import Component
from ..core.streams.rules.composition import HigherTerms
from ..core.streams.stream import Stream, Task
from .shortcut import Shortcut

if TYPE_CHECKING:
    from ..equations.shadows import SubstitutionShadow


class ByEqualStream(Shortcut):
    """For the terms of f from degree 2 on. In equations, for their shadow."""

    _whole: Stream | None = None

    def __init__(self, stream: HigherTerms | SubstitutionShadow) -> None:
        real = stream if isinstance(stream, HigherTerms) else stream.real
        self.is_spent = not (isinstance(real, HigherTerms) and self.suits(real))

    def suits(self, real: HigherTerms) -> bool:
        raise NotImplementedError

    def equal_stream(self, real: HigherTerms, degree: int) -> Task[Stream | None]:
        """Return a stream that is equal from this degree on, or None to be asked at the next."""
        raise NotImplementedError

    def step(self, stream: HigherTerms | SubstitutionShadow, degree: int) -> Task[Component | None]:
        if isinstance(stream, HigherTerms):
            self._whole = self._whole or (yield from self.equal_stream(stream, degree))
            return self._whole and (yield self._whole, degree)
        search = self.equal_stream(cast(HigherTerms, stream.real), degree)
        self._whole = self._whole or (yield from stream.plainly(search))
        if self._whole is None:
            return None
        view = stream.trial.view(self._whole)
        return stream.noted(degree, (yield from stream.read(view, degree)))
