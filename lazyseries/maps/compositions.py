"""Exact compositions of polynomial maps, arranged so that little is built only to cancel."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from .. import limits
from ..domains.base_ring import reciprocal
from ..domains.letters.fields import LetterField
from ..errors import LimitError
from ..limits import Budget
from ..polynomials import graded
from ..polynomials.graded import Graded
from ..polynomials.kernels.kernel import Kernel
from ..series.reading import expanded
from ..streams.composition.substitution import compose
from ..streams.core.scheduler import pull
from ..streams.core.stream import Stream
from ..streams.equations.inversion import invert
from ..streams.sources.literals import Literal, variables
from .polynomial_map import PolynomialMap

_FIRST_STAKE = 10**6
#: What it costs, in term products, just to set up the streams for one term of the outer map.
_SETUP = 1000
#: A map of so many terms is worth so much work to find coordinates in which it has fewer.
_LONG, _CONJUGATION = 100, 10**7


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
            domain = kernel.domain
            if isinstance(domain, LetterField) and domain.in_base(c * inverse) is None:
                break  # letters in the denominators would cost more than this could save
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


def sparser(F: PolynomialMap) -> tuple[PolynomialMap, Callable[[Sequence[Graded]], list[Graded]]]:
    """Return a linear conjugate of F with far fewer terms, or F; and the way back for its inverse.

    If x + i*y is simple after F, then F tends to be simple in terms of it.
    """
    kernel, size = F.kernel, sum(map(len, F.terms))
    with suppress(LimitError):
        if size >= _LONG:
            M, E = _echelon(kernel, F.parts)
            outer = [Literal(kernel, parts) for parts in M]
            T = invert(outer, "auto")
            inner = [{1: pull(T_i, 1)} for T_i in T]
            parts = after([Literal(kernel, p) for p in E], M, Budget(_CONJUGATION))
            conjugate = PolynomialMap(F.ring, [Literal(kernel, p) for p in parts])
            if 2 * sum(map(len, conjugate.terms)) <= size:

                def back(G: Sequence[Graded]) -> list[Graded]:
                    changed = after([Literal(kernel, p) for p in G], inner, Budget())
                    return after(outer, changed, Budget())

                return conjugate, back
    return F, list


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
