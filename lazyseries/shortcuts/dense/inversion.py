"""For each degree of an inverse, the choice between its recipe and a dense solver.

The recipe pays one product of series for each monomial of the map, and each product costs by the
terms of G. The solver pays for all monomials at once, whether they occur or not. Both times are
estimated from the degrees that the step reads anyway. So a map that is dense only at first, or only
later, changes its path, and in floats the choice does not depend on what was asked before.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from math import comb
from typing import TYPE_CHECKING, Any, cast

from ...core import extras, resources
from ...core.domains.domain import Element
from ...core.domains.matrices import Matrix
from ...core.errors import CircularDefinitionError
from ...core.inversion.fixed_point import FixedPoint, System
from ...core.inversion.inverse import Inverse
from ...core.loading import later
from ...core.polynomials.kernels.kernel import Component
from ...core.polynomials.keys import variable_key
from ...core.polynomials.monomials import monomial_count
from ...core.streams.stream import Stream, Task
from ..costs import RecipeCost, density, product_seconds
from ..shortcut import Shortcut, first_missing

if TYPE_CHECKING:
    from . import exact, floats
else:
    exact, floats = later("shortcuts.dense.exact"), later("shortcuts.dense.floats")

#: The solver must promise to be so many times as fast, since the estimates are rough.
MARGIN = 1.3
#: With fewer monomials than this, the recipe always wins.
FEWEST_TERMS = 4
#: In seconds: to set up one summand of a combination, to add it, and to add one of its terms.
NEW_SUMMAND, SUMMAND, SUMMAND_TERM = 2e-5, 3e-6, 1e-8
#: An inverse is taken to stay dense if it has that share of all monomials where a tree has so many
#: bytes. Before that, it may well be a polynomial, whose higher degrees take no memory.
TELLING_FILL, TELLING_BYTES = 0.3, 2**20


class DenseInverse(Shortcut):
    """For one coordinate. The choice and the solver are those of the whole inverse."""

    def __init__(self, stream: FixedPoint) -> None:
        self.is_spent = not isinstance(stream.system, Inverse)

    def _planner(self, system: System) -> Task[Planner]:
        if system.shortcuts is None:
            system.shortcuts = Planner(system, (yield from system.inverse_of_linear_part()))
        return cast(Planner, system.shortcuts)

    def leap(self, stream: FixedPoint, start: int, goal: int) -> Task[Sequence[Component]]:
        """Go on by steps, but choose their path with the goal in view."""
        yield from (yield from self._planner(stream.system)).aim_at(stream.index, goal)
        return []

    def step(self, stream: FixedPoint, degree: int) -> Task[Component | None]:
        planner = yield from self._planner(stream.system)
        return (yield from planner.component(stream.index, degree)) if degree > 1 else None


class LinearPart(DenseInverse):
    """Degree 1, without putting the unknowns into the map, which a dense solver never needs."""

    def step(self, stream: FixedPoint, degree: int) -> Task[Component | None]:
        planner = yield from self._planner(stream.system)
        self.is_spent = True
        return planner.linear[stream.index] if degree == 1 else None


class Planner:
    """The choice and the solver, which the coordinates of one inverse share."""

    def __init__(self, system: System, inverse: Matrix[Element]) -> None:
        self.F, self.kernel = system.F, system.kernel
        rows = [{variable_key(j, len(inverse)): c for j, c in row.items()} for row in inverse]
        #: Degree 1 of G.
        self.linear = list(map(self.kernel.from_terms, rows))
        self.G = list(map(system.unknown, range(len(self.F))))
        #: For each coordinate of G, the coordinates of F that its recipe reads.
        self.reads = list(map(list, inverse))
        self._costs: dict[int, RecipeCost] = {}
        self._verdicts: dict[int, bool] = {}
        self._maps: dict[tuple[int, ...], tuple[Counter[int], int]] = {}
        self._goal = 0

    @cached_property
    def solver(self) -> exact.ExactSolver | floats.FloatSolver:
        if self.kernel.domain.is_exact:
            return exact.ExactSolver(self.kernel, self.linear)
        return floats.FloatSolver(cast(Any, self.kernel), self.linear)

    def component(self, index: int, degree: int) -> Task[Component | None]:
        """Return a component of G from the solver, or None if the recipe is to give it."""
        with suppress(CircularDefinitionError):  # F rests on G, and the recipe may read less of it
            is_exact = self.kernel.domain.is_exact
            is_at_hand = is_exact and any(self._verdicts.values()) and degree <= self.solver.degree
            if is_at_hand or (yield from self._is_dense(index, degree)):
                solver = self.solver
                while (d := solver.degree + 1) <= degree:
                    parts = []
                    for coordinate in self.F:
                        parts.append((yield coordinate, d))
                    is_due = solver.degree < d  # a user's source may have pulled it meanwhile
                    if is_due and not solver.extend(parts):
                        return None
                return solver.component(index, degree)
        return None

    def _is_dense(self, index: int, degree: int) -> Task[bool]:
        """Judge by this coordinate first, so that a sparse one does not compute the others."""
        terms, depth = yield from self._map(self.reads[index], degree)
        if not (terms and self._pays(degree, terms, depth, [self.G[index]])):
            return False
        if degree not in self._verdicts:
            self._verdicts[degree] = yield from self._is_dense_in_all(degree)
        return self._verdicts[degree]

    def _is_dense_in_all(self, degree: int) -> Task[bool]:
        if degree >= self._first_unknown or extras.optional("numpy") is None:
            return False
        for coordinate in self.G:
            yield coordinate, degree - 1
        terms, depth = yield from self._map(range(len(self.F)), degree)
        return self._pays(degree, terms, depth, self.G)

    def _map(self, rows: Sequence[int], degree: int) -> Task[tuple[Counter[int], int]]:
        """Return the most monomials of these coordinates of F in each degree, and their depth."""
        if (key := (degree, *rows)) in self._maps:
            return self._maps[key]
        terms = Counter[int]()
        for row in rows:
            if row not in self._costs:
                self._costs[row] = RecipeCost([self.F[row]])
            terms |= Counter((yield from self._costs[row].monomials(degree)))
        last = max(terms, default=1)
        formulas = [f for row in rows for f in self._costs[row].summands[0]]
        formula_degree = max([f.high for f in formulas], default=0)
        self._maps[key] = terms, max(last, min(degree, formula_degree))
        return self._maps[key]

    @cached_property
    def _first_unknown(self) -> int:
        """Where some coordinate of F may end. The solver needs all, and a recipe may need fewer."""
        return first_missing(self.F)

    def _density(self, G: Sequence[Stream], degree: int) -> tuple[float, int]:
        """Return the density of the two degrees below."""
        return density(G, range(max(degree - 2, 1), degree))

    def _pays(self, now: int, terms: Counter[int], depth: int, G: Sequence[Stream]) -> bool:
        kernel = self.kernel
        if Shortcut.is_eager or terms.total() < FEWEST_TERMS:
            return Shortcut.is_eager
        # Work on the wrong path is lost, so an exact polynomial map is judged at the goal.
        looks_ahead = kernel.domain.is_exact and all(f.high <= now for f in self.F)
        degree = max(now, self._goal) if looks_ahead else now
        fill, bits = self._density(G, now)
        bits = bits if kernel.domain.size else bits * degree // (now - 1)
        product = product_seconds(kernel, degree, fill, bits)
        length = monomial_count(kernel.count, degree) * fill
        summand = SUMMAND + SUMMAND_TERM * length * (1 + bits / 64)
        # A monomial of degree k starts there, which leaves that share of the pairs of degrees.
        by_recipe = sum(n * product * (degree - k + 1) / degree for k, n in terms.items())
        by_recipe += terms.total() * kernel.count * summand
        is_unbegun = looks_ahead and self._verdicts and all(self._verdicts.values())
        by_recipe += (terms.total() if is_unbegun else terms[now]) * kernel.count * NEW_SUMMAND
        # A deep tree takes long even to estimate, and the shallowest one is never slower.
        return all(MARGIN * self.solver.seconds(degree, k, bits) < by_recipe for k in (2, depth))

    def aim_at(self, index: int, goal: int) -> Task[None]:
        """Note a goal. Refuse one for which neither path has room, once G has proved dense."""
        self._goal = 0  # a goal that is refused must not steer the next request
        degree, count = len(self.G[index].memo) - 1, self.kernel.count
        fill = self._density([self.G[index]], degree + 1)[0] if degree >= 2 else 0
        if fill >= TELLING_FILL:
            terms, depth = yield from self._map(self.reads[index], degree)
            by_recipe = int(8 * fill * terms.total()) * comb(goal + count, count)
            if by_recipe >= TELLING_BYTES and self.solver.bytes(degree, 2) >= TELLING_BYTES:
                size = min(self.solver.bytes(goal, depth), by_recipe)
                resources.require_memory(size, f"degree {goal} of the inverse")
        self._goal = goal
