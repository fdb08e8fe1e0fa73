"""For each degree of an inverse, the choice between its recipe and the kernel's dense solver.

The recipe pays one product of series for each monomial of the map, and each product costs by the
terms of G. The solver pays for all monomials at once, whether they occur or not. Both times are
estimated from the degrees that the step reads anyway. So a map that is dense only at first, or only
later, changes its path, and in floats the choice does not depend on what was asked before.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from math import comb
from typing import NamedTuple

from ...core import resources
from ...core.errors import CircularDefinitionError
from ...core.polynomials.kernels.kernel import Component, DenseSolver
from ...core.streams.rules.missing import first_missing
from ...core.streams.rules.sums import Sum
from ...core.streams.stream import Node, Stream, Task
from ...core.walks import postorder

#: The solver must promise to be so many times as fast, since the estimates are rough.
MARGIN = 1.3
#: In seconds: to set up one summand of a combination, to add it, and to add one of its terms.
NEW_SUMMAND, SUMMAND, SUMMAND_TERM = 2e-5, 3e-6, 1e-8
#: An inverse is taken to stay dense if it has that share of all monomials where a tree has so many
#: bytes. Before that, it may well be a polynomial, whose higher degrees take no memory.
TELLING_FILL, TELLING_BYTES = 0.3, 2**20


class Survey:
    """What the recipe of one coordinate of F would cost after substitution."""

    def __init__(self) -> None:
        #: The summands that are known only by their components.
        self.opaque: list[Stream] = []
        #: By degree, the products in the polynomial parts of the other summands.
        self.products: Counter[int] = Counter()
        self.formula_degree = 0
        self._terms: dict[int, int] = {}
        self._counted = 1

    @classmethod
    def of(cls, f: Stream) -> Task[Survey]:
        survey, pending, seen = cls(), [f], set()
        formulas: list[Stream] = []
        while pending:
            stream = pending.pop()
            if stream in seen:
                continue
            seen.add(stream)
            if isinstance(stream, Sum):
                pending += (yield from stream.linear_terms())[1]
            else:
                (formulas if stream.operands else survey.opaque).append(stream)
        survey._add(formulas)
        return survey

    def _add(self, summands: Sequence[Stream]) -> None:
        """Count what is polynomial in formulas. The rest of them costs the same on both paths."""
        tainted: set[Node] = set()
        roots = list[Node](summands)
        for node in postorder(roots, lambda node: node.operands if node.is_formula else ()):
            if not node.is_formula or not tainted.isdisjoint(node.operands):
                tainted.add(node)
            elif node.parts is not None:
                lengths = {d: node.kernel.length(part) for d, part in node.parts.items() if d > 1}
                self.products.update(lengths)
            elif isinstance(node, Stream) and not isinstance(node, Sum):
                self.products[node.high] += 1
        self.opaque += [stream for stream in summands if stream in tainted]
        highs = [stream.high for stream in summands if stream not in tainted]
        self.formula_degree = max(highs, default=0)

    def terms(self, degree: int) -> Task[dict[int, int]]:
        """Return about the number of monomials, for the degrees from 2 to this that have some."""
        for d in range(self._counted + 1, degree + 1):
            total = self.products[d]
            for stream in self.opaque:
                part = yield stream, d
                total += stream.kernel.length(part) if part else 0
            if total:
                self._terms[d] = total
            self._counted = d
        return {d: total for d, total in self._terms.items() if d <= degree}


class Density(NamedTuple):
    """The share of all monomials that the last two degrees of G have, and the bits of those."""

    fill: float
    bits: int


class Planner:
    """The choice and the solver, which the coordinates of one inverse share."""

    def __init__(
        self, F: Sequence[Stream], reads: Sequence[Sequence[int]], solver: DenseSolver
    ) -> None:
        #: For each coordinate of G, the coordinates of F that its recipe reads.
        self.reads = reads
        self.F, self.solver, self.kernel = F, solver, F[0].kernel
        self._surveys: dict[int, Survey] = {}
        self._verdicts: dict[int, bool] = {}
        self._maps: dict[tuple[int, ...], tuple[Counter[int], int]] = {}
        self._goal = 0

    def aim_at(self, goal: int) -> None:
        """Note that a degree has been asked for. The choice is then made for the whole way."""
        self._goal = goal

    def component(self, G: Mapping[int, Stream], index: int, degree: int) -> Task[Component | None]:
        """Return a component of G from the solver, or None if the recipe is to give it."""
        solver = self.solver
        with suppress(CircularDefinitionError):  # F rests on G, and the recipe may read less of it
            is_at_hand = solver.is_exact and degree <= solver.degree
            if is_at_hand or (yield from self._is_dense(G, index, degree)):
                while (d := solver.degree + 1) <= degree:
                    parts = []
                    for coordinate in self.F:
                        parts.append((yield coordinate, d))
                    is_due = solver.degree < d  # a user's source may have pulled it meanwhile
                    if is_due and not solver.extend(parts):
                        return None
                return solver.component(index, degree)
        return None

    def _is_dense(self, G: Mapping[int, Stream], index: int, degree: int) -> Task[bool]:
        """Judge by this coordinate first, so that a sparse one does not compute the others."""
        terms, depth = yield from self._map(self.reads[index], degree)
        if not (terms and self._pays(degree, terms, depth, self._shape([G[index]], 1, degree))):
            return False
        if degree not in self._verdicts:
            self._verdicts[degree] = yield from self._is_dense_in_all(G, degree)
        return self._verdicts[degree]

    def _is_dense_in_all(self, G: Mapping[int, Stream], degree: int) -> Task[bool]:
        if degree >= self._first_unknown or not self.solver.is_available():
            return False
        for coordinate in list(G.values()):
            yield coordinate, degree - 1
        terms, depth = yield from self._map(range(len(self.F)), degree)
        shape = self._shape(list(G.values()), len(self.F), degree)
        return self._pays(degree, terms, depth, shape)

    def _map(self, rows: Sequence[int], degree: int) -> Task[tuple[Counter[int], int]]:
        """Return the most monomials of these coordinates of F in each degree, and their depth."""
        if (key := (degree, *rows)) in self._maps:
            return self._maps[key]
        terms = Counter[int]()
        for row in rows:
            if row not in self._surveys:
                self._surveys[row] = yield from Survey.of(self.F[row])
            terms |= Counter((yield from self._surveys[row].terms(degree)))
        last = max(terms, default=1)
        formula_degree = max([self._surveys[row].formula_degree for row in rows])
        self._maps[key] = terms, max(last, min(degree, formula_degree))
        return self._maps[key]

    @cached_property
    def _first_unknown(self) -> int:
        """Where some coordinate of F may end. The solver needs all, and a recipe may need fewer."""
        return first_missing(self.F)

    def _monomials(self, degree: int) -> int:
        return comb(degree + self.kernel.count - 1, degree)

    def _shape(self, G: Sequence[Stream], among: int, degree: int) -> Density:
        degrees, kernel = range(max(degree - 2, 1), degree), self.kernel
        parts = [g.memo[d] for g in G for d in degrees if g.memo[d]]
        fill = sum(map(kernel.length, parts)) / (among * sum(map(self._monomials, degrees)))
        bits = kernel.bits(parts[-1]) if parts and self.solver.is_exact else 0
        return Density(fill, bits)

    def _pays(self, now: int, terms: Counter[int], depth: int, shape: Density) -> bool:
        kernel = self.kernel
        # Work on the wrong path is lost, so an exact polynomial map is judged at the goal.
        looks_ahead = self.solver.is_exact and all(f.high <= now for f in self.F)
        degree = max(now, self._goal) if looks_ahead else now
        bits = shape.bits if kernel.domain.size else shape.bits * degree // (now - 1)
        product = kernel.convolution_seconds(degree, shape.fill, bits)
        summand = SUMMAND + SUMMAND_TERM * self._monomials(degree) * shape.fill * (1 + bits / 64)
        # A monomial of degree k starts there, which leaves that share of the pairs of degrees.
        by_recipe = sum(
            count * (product * (degree - k + 1) / degree + kernel.count * summand)
            for k, count in terms.items()
        )
        by_recipe += terms[now] * kernel.count * NEW_SUMMAND
        # A deep tree takes long even to estimate, and the shallowest one is never slower.
        return all(MARGIN * self.solver.seconds(degree, k, bits) < by_recipe for k in (2, depth))

    def require_memory(self, G: Mapping[int, Stream], index: int, goal: int) -> Task[None]:
        """Refuse a goal for which neither path has room, once a coordinate has proved dense."""
        degree, count = len(G[index].memo) - 1, self.kernel.count
        if degree < 2 or self.solver.bytes(degree, 2) < TELLING_BYTES:
            return
        fill = self._shape([G[index]], 1, degree + 1).fill
        if fill >= TELLING_FILL:
            terms, depth = yield from self._map(self.reads[index], degree)
            by_recipe = int(8 * fill * terms.total()) * comb(goal + count, count)
            self._goal = 0  # a goal that is refused must not steer the next request
            size = min(self.solver.bytes(goal, depth), by_recipe)
            resources.require_memory(size, f"degree {goal} of the inverse")
            self._goal = goal
