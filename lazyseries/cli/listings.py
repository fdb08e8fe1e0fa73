"""Series with their labels, as the commands print them: one degree at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..core.domains.domain import Element
from ..core.domains.exact_numbers import Rational
from ..core.errors import UnknownTermsError
from ..core.polynomials.keys import Exponents
from ..core.polynomials.space import space_of
from ..maps.series_map import SeriesMap
from ..series.operands import form_of
from ..series.series import Series
from .console import announce, note

if TYPE_CHECKING:
    from ..proofs.endings import Ending

PrintedTerms = Mapping[Exponents, Element]


class Label(NamedTuple):
    """G[x], or a bare name."""

    stem: str
    subscript: str = ""


class Listing:
    """A map or a series, and the degrees that are wanted. An order of None is no end."""

    def __init__(
        self,
        command: str,
        result: Series | SeriesMap,
        labels: Sequence[Label],
        order: Rational,
    ) -> None:
        self.command, self.result, self.labels, self.order = command, result, labels, order
        self.space = space_of(result)
        self.series = list(result) if isinstance(result, SeriesMap) else [result]
        #: The name of the function in code.
        self.name = "f"
        #: What may prove that the result ends, and the last degree once it has been listed whole.
        self.ending: Ending | None = None
        self.last: int | None = None
        #: Whether a list has each coefficient times its factorial.
        self.is_exponential = False
        self.conditions = result.conditions
        form = form_of(self.series[0])
        #: The degree that `degrees` yields next.
        self.next: Rational = form.e
        self._step = form.exponent(1) - form.e
        is_map = command in ("invert", "iterate") and self.space.side is None
        if is_map and not any(f.component(0) for f in self.series):
            self.next += 1

    def degrees(self) -> Iterator[tuple[Rational, list[PrintedTerms]]]:
        """Yield each degree with the terms of each series, as soon as they are final."""
        while self.order is None or self.next < self.order:
            degree = self.next
            try:
                announce(f"computing degree {degree}")
                terms: list[PrintedTerms] = [f.component(degree).to_dict() for f in self.series]
            except UnknownTermsError:
                note(f"the terms from degree {degree} on are unknown, as the O(...) says")
                self.order = degree
                return
            if self.ending and degree > 1 and not any(terms):
                announce("testing whether the inverse ends")
                is_over = self.ending.is_before(int(degree))
                if is_over:
                    self.order, self.last = degree, self.ending.degree
                    return
            self.next += self._step
            yield degree, terms

    def known_order(self) -> Rational:
        """Return the order, or a lower one from which on the terms are unknown."""
        try:
            announce(f"computing the terms below degree {self.order}")
            self.result.truncate(self.order)
        except UnknownTermsError:
            for _ in self.degrees():
                pass
        announce("writing the result")
        return self.order
