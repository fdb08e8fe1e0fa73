"""f(G) over floats by Horner's tree, where f and G have equally many variables.

The tree of monomials pays one product of series for each term of f, and Horner's tree pays for all
monomials at once. The choice follows from the components alone, so it does not depend on what was
asked before.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import cast

from ...coefficients.floats.kernel import FloatKernel
from ...core import resources
from ...core.errors import CircularDefinitionError
from ...core.extras import numpy
from ...core.polynomials.kernels.kernel import ZERO, Component, Kernel, Run
from ...core.polynomials.monomials import monomial_count
from ...core.streams.rules.composition import HigherTerms
from ...core.streams.stream import Task, valuation
from ..costs import product_seconds
from ..shortcut import Shortcut, computed, first_missing
from . import tree_costs
from .tables import below
from .tree import Levels

#: With fewer terms, the calls into NumPy cost more than the products that they save.
_FEWEST_TERMS = 40
#: Horner's tree must promise to be so many times as fast: the coordinates of a map share their
#: products, but each has a tree of its own.
_MARGIN = 2


class DenseComposition(Shortcut):
    """For the terms of f from degree 2 on, if all of f up to the degree is to be read anyway."""

    _levels: Levels | None = None

    def __init__(self, stream: HigherTerms) -> None:
        self.is_spent = stream.f.kernel.count != stream.kernel.count

    def step(self, stream: HigherTerms, degree: int) -> Task[Component | None]:
        f, G, last = stream.f, stream.arguments, stream.memo[degree - 2 : degree]
        if not (any(last) and (yield from valuation(G, 1, 2))):
            return None
        with suppress(CircularDefinitionError):  # the monomials may get by with less of the inputs
            yield f, min(degree, f.high)
            parts = computed(f, 0, degree + 1)
            if self._pays(stream.kernel, parts, last) and degree <= first_missing(G):
                for g in G:
                    yield g, min(degree - 1, g.high)
                runs = [[ZERO, *computed(g, 1, degree)] for g in G]
                return self._component(cast(FloatKernel, stream.kernel), parts, runs)
        return None

    def _pays(self, kernel: Kernel, f: Run, last: Run) -> bool:
        degree = len(f) - 1
        terms = {d: kernel.length(part) for d, part in enumerate(f) if part and d > 1}
        if self.is_eager or sum(terms.values()) < _FEWEST_TERMS:
            return self.is_eager and bool(terms)
        length = max(kernel.length(part) for part in last if part)
        fill = length / monomial_count(kernel.count, degree - 1)
        product = product_seconds(kernel, degree, fill, 0)
        by_monomials = product * sum(n * (degree - d + 1) / degree for d, n in terms.items())
        return _MARGIN * tree_costs.step(kernel.count, degree, max(terms)) < by_monomials

    def _component(self, kernel: FloatKernel, f: Run, G: Sequence[Run]) -> Component:
        """Return degree s of f(G), given f up to s and each argument below s."""
        count, degree = kernel.count, len(f) - 1
        if self._levels is None:
            self._levels = Levels(numpy.zeros((1, count), kernel.dtype), numpy.asarray)
        levels, depth = self._levels, max(d for d, part in enumerate(f) if part)
        entries = tree_costs.entries(count, degree, depth) // count
        entries += count * below(count, degree + 1)
        resources.claim(16 * entries + tree_costs.table_bytes(count, degree))
        vectors = ([kernel.to_vector(g[d], d) for d in range(degree)] for g in G)
        rows = numpy.array(list(map(numpy.concatenate, vectors)))
        for d in range(levels.degree + 1, degree + 1):
            lower = numpy.pad(rows[:, : below(count, d)], [(0, 0), (0, monomial_count(count, d))])
            with numpy.errstate(all="ignore"):
                levels.advance(kernel.to_vector(f[d], d)[None] if f[d] else None, lower)
        return kernel.from_vector(levels.component(degree)[0], degree)
