"""A square map that is known to be polynomial."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..core.errors import LimitError, UndecidableError
from ..core.polynomials import graded
from ..core.polynomials.space import Space
from ..core.streams.reading import expanded
from ..core.streams.rules.literals import Literal
from ..core.streams.stream import Stream


@contextmanager
def within_limits(action: str) -> Iterator[None]:
    """Turn a limit that is reached during a proof into `UndecidableError`."""
    try:
        yield
    except LimitError as error:
        raise UndecidableError(f"cannot {action}: {error}") from error


class PolynomialMap:
    """The recipes of the coordinates, beside their terms."""

    def __init__(self, space: Space, streams: Sequence[Stream]) -> None:
        self.space, self.kernel, self.streams = space, space.kernel, streams
        with within_limits("multiply the map out"):
            self.parts = [graded.settled(self.kernel, parts) for parts in expanded(streams)]
        if not space.domain.has_plain_zero:
            self.streams = [Literal(self.kernel, parts) for parts in self.parts]
        self.terms = [graded.terms(self.kernel, parts) for parts in self.parts]
        self.degree = max(max(parts, default=0) for parts in self.parts)
        #: Without nilpotent coefficients, no polynomial inverse has a higher degree.
        self.bound: int = self.degree ** (len(streams) - 1)
