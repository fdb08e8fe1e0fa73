"""Series with their labels, as the commands print them: one degree at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..domains.domain import Element
from ..polynomials.space import Space, space_of
from ..puiseux.charts import Chart
from ..puiseux.series import PuiseuxSeries, chart_and_form
from .console import progress

Terms = Mapping[tuple[Any, ...], Element]


class Label(NamedTuple):
    """G[x], or a bare name."""

    stem: str
    subscript: str = ""


class Listing:
    """A map, a series or a Puiseux series, and the degrees that are wanted."""

    def __init__(self, command: str, result: Any, labels: Sequence[Label], order: Any) -> None:
        self.command, self.result, self.labels, self.order = command, result, labels, order
        self.space: Space = space_of(result)
        self.series = list(result) if isinstance(result, Sequence) else [result]
        self.chart: Chart | None = None
        #: The degree that `degrees` yields next.
        self.next: Any = 0
        self._step: Any = 1
        if isinstance(result, PuiseuxSeries):
            self.chart, form = chart_and_form(result)
            self.next, self._step = form.e, form.exponent(1) - form.e
        elif command == "invert" and not any(f.component(0) for f in self.series):
            self.next = 1

    def bases(self, latex: bool) -> list[str]:
        """Return the printed bases of the powers."""
        return self.space.bases(latex) if self.chart is None else [self.chart.base(latex)]

    def as_printed(self, terms: Terms) -> Terms:
        """Return terms with the exponents of the bases, which at infinity have the other sign."""
        is_infinite = self.chart is not None and self.chart.is_infinite
        return {(-m[0],): c for m, c in terms.items()} if is_infinite else terms

    def degrees(self) -> Iterator[tuple[Any, list[Terms]]]:
        """Yield each degree with the terms of each series, as soon as they are final."""
        while self.order is None or self.next < self.order:
            degree = self.next
            with progress(f"computing degree {degree}"):
                if self.chart is None:
                    terms = [f.component(degree).to_dict() for f in self.series]
                else:
                    terms = [{(degree,): c} if (c := self.result.coefficient(degree)) else {}]
            self.next += self._step
            yield degree, terms

    def whole(self) -> list[Terms]:
        """Return all terms of each series."""
        with progress("computing the terms"):
            return [f.truncate(self.order).to_dict() for f in self.series]
