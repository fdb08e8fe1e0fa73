"""From formulas to series, in the least ring that holds them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, TypeAlias

from ..domains.base_ring import BaseRing
from ..domains.foreign import as_domain
from ..domains.points import adjoining
from ..errors import InputError, NotInvertibleError, NotRealError, UndecidableError
from ..maps import implicit
from ..maps.series_map import SeriesMap
from ..polynomials.space import Space, space_of
from ..puiseux.charts import Chart, read_chart
from ..puiseux.recipes import form_of, with_poles
from ..puiseux.series import simplest
from ..ring import SeriesRing
from ..series.formulas import coordinates_of
from ..series.series import Series, series, stream_of
from ..streams.arithmetic.quotients import bounded_search
from ..streams.core.scheduler import run, vet
from ..streams.core.stream import Stream
from ..syntax.names import read_names

#: From a ring, and what its variables stand for, to the recipes of the formulas.
Recipes: TypeAlias = Callable[[Space, Sequence[Stream]], list[Stream]]


def coefficients(over: Any, parameters: Any) -> BaseRing:
    """Return the coefficients with the parameters, of which there may be none."""
    domain = as_domain(over)
    names = [
        n
        for n in read_names(parameters or (), "parameter")
        if n not in getattr(domain, "names", ())
    ]
    if names and not hasattr(domain, "parameters"):
        raise InputError(f"{domain} takes no parameters. Use QQ, GF(q) or an extension.")
    return domain.parameters(names) if names else domain  # type: ignore[attr-defined]


@contextmanager
def _located(place: str) -> Iterator[None]:
    try:
        yield
    except (NotInvertibleError, UndecidableError) as error:
        raise type(error)(f"at {place}: {error}") from None


class Problem:
    """So many formulas in some variables, around a point."""

    def __init__(
        self, recipes: Recipes, variables: Sequence[str], domain: BaseRing, at: Any, count: int
    ) -> None:
        self.recipes, self.variables, self.domain = recipes, variables, domain
        self.at, self.count = at, count

    def series(self) -> Any:
        """Return the one formula as a series, with poles or roots if it must."""
        if len(self.variables) > 1:
            return self.map()[0]
        return adjoining(self.domain, self._on_a_real_side)

    def _on_a_real_side(self, domain: BaseRing) -> Any:
        chart = read_chart(SeriesRing, self.variables, domain.given, self.at, below=False)
        with _located(chart.place()):
            try:
                return self._in_chart(chart)
            except NotRealError:
                if not chart.is_infinite:
                    with suppress(NotRealError):
                        return self._in_chart(Chart(chart.space, sign=-1))
                raise

    def _in_chart(self, chart: Chart) -> Any:
        return simplest(chart, form_of(*self.recipes(chart.space, [chart.recipe()])))

    def map(self) -> SeriesMap:
        """Return the formulas as power series."""
        return adjoining(self.domain, self._map_over)

    def _map_over(self, domain: BaseRing) -> SeriesMap:
        ring = space_of(SeriesRing(self.variables, domain.given, self.at))
        with _located(ring.place()), bounded_search():
            streams = list(map(with_poles, self.recipes(ring, coordinates_of(ring))))
            run(vet(*streams))
        return SeriesMap(series(ring, stream) for stream in streams)

    def solutions(self, unknowns: Sequence[str]) -> dict[str, Series]:
        """Return the series that make the formulas 0."""
        F = self.map()
        found = implicit.solve_implicit(F, unknowns)
        with _located(space_of(F).place()):
            run(vet(*map(stream_of, found.values())))
        return found
