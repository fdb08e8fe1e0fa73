"""From formulas to series, in the least ring that holds them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from ..core import limits
from ..core.domains.base_ring import BaseRing
from ..core.domains.points import adjoining
from ..core.errors import NotInvertibleError, NotRealError, UndecidableError, UnknownTermsError
from ..core.formulas.tree import Tree
from ..core.formulas.variable_names import read_names
from ..core.polynomials.space import BELOW, Space, space_of
from ..core.streams.reading import first_degree
from ..core.streams.recipes import highest_valuation
from ..core.streams.rules.determinant import variables_in
from ..core.streams.rules.quotients import Quotient
from ..core.streams.scheduler import pull, run, vet
from ..core.streams.stream import Node
from ..core.walks import postorder
from ..maps import implicit
from ..maps.series_map import SeriesMap, streams_of
from ..series.coefficient_rings import as_domain
from ..series.formulas import forms_of, power_series_of
from ..series.infinite_formulas import FormulaSum
from ..series.operands import stream_of
from ..series.rings import map_of, space_beside
from ..series.series import Series, simplest


def coefficients(over: Any, parameters: Any) -> BaseRing:
    """Return the coefficients with the parameters, of which there may be none."""
    domain = as_domain(over)
    names = [name for name in read_names(parameters or (), "parameter") if name not in domain.names]
    return domain.parameters(names) if names else domain


@contextmanager
def located(place: str) -> Iterator[None]:
    try:
        yield
    except (NotInvertibleError, UndecidableError) as error:
        raise type(error)(f"at {place}: {error}") from None


def _require_exact_quotients(F: SeriesMap, unknowns: Sequence[int]) -> None:
    """Raise now for a quotient such as x^10/y, which is 0 up to the degree where it does not exist.

    The unknown may start late, so that quotient can change the lowest degrees of the solution.
    """

    def parts(node: Node) -> Sequence[Node]:
        if isinstance(node, FormulaSum):
            return [term.stream for term in node.first_terms()]
        return node.operands

    for node in postorder(list[Node](streams_of(F)), parts):
        if isinstance(node, Quotient):
            top, divisor = node.operands
            if not pull(divisor, 0) and set(unknowns) & set(variables_in(divisor)):
                with suppress(UnknownTermsError):
                    start = first_degree([top], limits.VALUATION_SEARCH) or 0
                    pull(node, max(start, highest_valuation([node])) + limits.LOOKAHEAD)


class Problem:
    """So many formulas in some variables, around a point."""

    def __init__(
        self, trees: Sequence[Tree], variables: Sequence[str], domain: BaseRing, at: Any
    ) -> None:
        self.trees, self.variables, self.domain = trees, variables, domain
        self.at, self.count = at, len(trees)
        #: The variables of each unknown that is written as a function.
        self.arguments: dict[str, tuple[str, ...]] = {}

    def series(self) -> Series:
        """Return the one formula as a series, with poles or roots if it must."""
        if len(self.variables) > 1:
            return self.map()[0]
        return adjoining(self.domain, self._on_a_real_side)

    def _on_a_real_side(self, domain: BaseRing) -> Series:
        space = space_beside(self.variables, domain, self.at)
        with located(space.place()):
            try:
                return self._series_in(space)
            except NotRealError:
                if not space.is_infinite:
                    with suppress(NotRealError):
                        return self._series_in(space.on(BELOW))
                if domain.has_constants or not domain.is_complex:
                    raise
        return self._on_a_real_side(domain.constants())

    def _series_in(self, space: Space) -> Series:
        return simplest(space, *forms_of(self.trees, space))

    def map(self) -> SeriesMap:
        """Return the formulas as power series."""
        return adjoining(self.domain, self._map_over)

    def _map_over(self, domain: BaseRing) -> SeriesMap:
        space = Space(self.variables, domain, self.at)
        with located(space.place()):
            return map_of(space, power_series_of(self.trees, space))

    def solutions(self, unknowns: Sequence[str]) -> dict[str, Series]:
        """Return the series that make the formulas 0."""
        F = self.map()
        found = implicit.solve_implicit(F, unknowns)
        with located(space_of(F).place()):
            run(vet(*map(stream_of, found.values())))
            _require_exact_quotients(F, list(map(space_of(F).index, unknowns)))
        return found
