"""A square map that is known to be polynomial, and exact compositions of such maps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from .. import limits
from ..errors import LimitError, UndecidableError
from ..limits import Budget
from ..polynomials import graded
from ..polynomials.graded import Graded
from ..polynomials.space import Space
from ..series.reading import expanded
from ..streams.linear import Literal
from ..streams.stream import Stream
from ..streams.substitution import compose

_FIRST_STAKE = 10**5


@contextmanager
def within_limits(action: str) -> Iterator[None]:
    """Turn a limit that is reached during a proof into `UndecidableError`."""
    try:
        yield
    except LimitError as error:
        raise UndecidableError(f"cannot {action}: {error}") from error


class PolynomialMap:
    """The recipes of the coordinates, beside their terms."""

    def __init__(self, ring: Space, streams: Sequence[Stream]) -> None:
        self.ring, self.kernel, self.streams = ring, ring._kernel, streams
        with within_limits("multiply the map out"):
            self.parts = expanded(streams)
        self.terms = [graded.terms(self.kernel, parts) for parts in self.parts]
        self.degree = max(max(parts, default=0) for parts in self.parts)


def after(F: Sequence[Stream], G: Sequence[Graded], budget: Budget) -> list[Graded]:
    """Return F(G), multiplied out."""
    arguments = [Literal(F[0].kernel, parts) for parts in G]
    return expanded([compose(F_i, arguments) for F_i in F], budget)


def commuting_product(F: PolynomialMap, G: Sequence[Graded], budget: Budget) -> list[Graded]:
    """Return F(G) or G(F), for a caller to whom they are the same.

    One can cost thousands of times the other, and nothing simple tells which. So both are
    tried in turn, with a growing share of the budget.
    """
    literals = [Literal(F.kernel, parts) for parts in G]
    stake = _FIRST_STAKE
    while True:
        for outer, inner in (F.streams, G), (literals, F.parts):
            attempt = Budget(min(stake, budget.limit - budget.spent))
            with suppress(LimitError):
                result = after(outer, inner, attempt)
                budget.spend(attempt.spent)
                return result
        limits.require(budget.spent + stake + 1, budget.limit, "the work of an exact composition")
        stake *= 8
