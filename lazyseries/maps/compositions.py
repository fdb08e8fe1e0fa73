"""Exact compositions of polynomial maps, arranged so that little is built only to cancel."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from .. import limits
from ..domains.base_ring import reciprocal
from ..errors import LimitError
from ..limits import Budget
from ..polynomials import graded
from ..polynomials.graded import Graded
from ..polynomials.kernels.kernel import Kernel
from ..series.reading import expanded
from ..streams.composition.substitution import compose
from ..streams.core.stream import Stream
from ..streams.sources.literals import Literal, variables
from .polynomial_map import PolynomialMap

_FIRST_STAKE = 10**6
#: What it costs, in term products, just to set up the streams for one term of the outer map.
_SETUP = 1000


def after(F: Sequence[Stream], G: Sequence[Graded], budget: Budget) -> list[Graded]:
    """Return F(G), multiplied out."""
    budget.spend(_SETUP * sum(F_i.length for F_i in F if isinstance(F_i, Literal)))
    arguments = [Literal(F[0].kernel, parts) for parts in G]
    return expanded([compose(F_i, arguments) for F_i in F], budget)


def _echelon(kernel: Kernel, G: Sequence[Graded]) -> tuple[list[Graded], list[Graded]]:
    """Return a linear map M, and E with G = M(E) whose nonlinear leading terms all differ."""
    X = [x.parts for x in variables(kernel)]
    M, E = list(X), list(G)
    pivots: dict[tuple[int, int], tuple[int, object]] = {}
    for i in range(len(G)):
        while (degree := max(E[i], default=0)) > 1:
            key, c = max(kernel.terms(E[i][degree]).items())
            if (degree, key) not in pivots:
                if (inverse := reciprocal(kernel.domain, c)) is not None:
                    pivots[degree, key] = i, inverse
                break
            j, inverse = pivots[degree, key]
            ratio = kernel.constant(c * inverse)
            negative = kernel.combine([kernel.minus_one], [ratio])
            E[i] = graded.combine(kernel, [(kernel.one, E[i]), (negative, E[j])])
            M[i] = graded.combine(kernel, [(kernel.one, M[i]), (ratio, X[j])])
    return M, E


def _after_echelon(F: Sequence[Stream], G: Sequence[Graded], budget: Budget) -> list[Graded]:
    """Return F(G) as (F(M))(E). If x + i*y is simple after G, it becomes one argument."""
    kernel = F[0].kernel
    M, E = _echelon(kernel, G)
    if list(map(max, filter(None, E))) == list(map(max, filter(None, G))):
        raise LimitError  # no degree went down, so this way has nothing to offer
    return after([Literal(kernel, parts) for parts in after(F, M, budget)], E, budget)


def commuting_product(F: PolynomialMap, G: Sequence[Graded], budget: Budget) -> list[Graded]:
    """Return F(G) or G(F), for a caller to whom they are the same.

    One way can cost thousands of times another, and nothing simple tells which. So all are
    tried in turn, with a growing share of the budget.
    """
    sides = (F.streams, G), ([Literal(F.kernel, parts) for parts in G], F.parts)
    ways: list[Callable[[Budget], list[Graded]]] = [
        partial(way, outer, inner) for outer, inner in sides for way in (after, _after_echelon)
    ]
    stake = _FIRST_STAKE
    while True:
        for way in ways:
            attempt = Budget(min(stake, budget.limit - budget.spent))
            with suppress(LimitError):
                result = way(attempt)
                budget.spend(attempt.spent)
                return result
        limits.require(budget.spent + stake + 1, budget.limit, "the work of an exact composition")
        stake *= 10
