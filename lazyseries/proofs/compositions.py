"""Exact compositions of polynomial maps, arranged so that little is built only to cancel."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeAlias

from ..core import limits
from ..core.domains.base_ring import reciprocal
from ..core.domains.domain import Element
from ..core.errors import LimitError
from ..core.inversion.inverse import invert
from ..core.limits import Budget
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.polynomials.kernels.kernel import Kernel
from ..core.streams.reading import expanded
from ..core.streams.rules.composition import compose
from ..core.streams.rules.literals import Literal, variables
from ..core.streams.scheduler import pull
from ..core.streams.stream import Stream
from .polynomial_map import PolynomialMap

#: A map, and the way from its inverse to that of the map which it is conjugate to.
Conjugate: TypeAlias = tuple[PolynomialMap, Callable[[Sequence[Graded]], list[Graded]]]

#: The work that each way to compose is given in the first round.
_FIRST_STAKE = 10**6
#: What it costs, in term products, just to set up the streams for one term of the outer map.
_SETUP = 1000
#: A map of so many terms is worth so much work to find coordinates in which it has fewer.
_LONG, _CONJUGATION = 100, 10**7


def literals(kernel: Kernel, F: Sequence[Graded]) -> list[Stream]:
    """Return polynomials as streams."""
    return [Literal(kernel, parts) for parts in F]


def after(F: Sequence[Stream], G: Sequence[Graded], budget: Budget) -> list[Graded]:
    """Return F(G), multiplied out."""
    budget.spend(_SETUP * sum(graded.length(F_i.kernel, F_i.parts or {}) for F_i in F))
    arguments = literals(F[0].kernel, G)
    return expanded([compose(F_i, arguments) for F_i in F], budget)


def _echelon(kernel: Kernel, G: Sequence[Graded]) -> tuple[list[Graded], list[Graded]]:
    """Return a linear map M, and E with G = M(E), where no nonlinear leading term cancels another.

    M holds only numbers: letters in its denominators would cost more than they could save.
    """
    X, domain = [x.parts for x in variables(kernel)], kernel.domain
    M, E = list(X), list(G)
    #: By leading monomial, the coordinates that have it and the inverses of its coefficients.
    pivots: dict[tuple[int, int], list[tuple[int, Element]]] = {}
    for i in range(len(G)):
        while (degree := max(E[i], default=0)) > 1:
            key, c = max(kernel.terms(E[i][degree]).items())
            alike = pivots.setdefault((degree, key), [])
            ratios = ((j, c * inverse) for j, inverse in alike)
            multiple = next((pair for pair in ratios if not domain.has_letters(pair[1])), None)
            if multiple is None:
                if (inverse := reciprocal(domain, c)) is not None:
                    alike.append((i, inverse))
                break
            j, ratio = multiple[0], kernel.constant(multiple[1])
            negative = kernel.combine([kernel.minus_one], [ratio])
            E[i] = graded.combine(kernel, [(kernel.one, E[i]), (negative, E[j])])
            M[i] = graded.combine(kernel, [(kernel.one, M[i]), (ratio, X[j])])
    return M, E


def _after_echelon(F: Sequence[Stream], G: Sequence[Graded], budget: Budget) -> list[Graded] | None:
    """Return F(G) as (F(M))(E), or None if E has the degrees of G, and so nothing is gained.

    If x + i*y is simple after G, it becomes one argument.
    """
    kernel = F[0].kernel
    M, E = _echelon(kernel, G)
    if [max(p) for p in E if p] == [max(p) for p in G if p]:
        return None
    return after(literals(kernel, after(F, M, budget)), E, budget)


def conjugates(F: PolynomialMap) -> list[Conjugate]:
    """Return F, and maybe a linear conjugate with fewer terms. The likelier to be cheap is first.

    If x + i*y is simple after F, then F tends to be simple in terms of it. But the conjugate is
    multiplied out, while F may have a short recipe.
    """
    kernel, size = F.kernel, sum(map(len, F.terms))
    found: list[Conjugate] = [(F, list)]
    with suppress(LimitError):
        if size >= _LONG:
            M, E = _echelon(kernel, F.parts)
            outer = literals(kernel, M)
            inner = [{1: pull(T_i, 1)} for T_i in invert(outer, "auto")]
            parts = after(literals(kernel, E), M, Budget(_CONJUGATION))
            conjugate = PolynomialMap(F.space, literals(kernel, parts))

            def back(G: Sequence[Graded]) -> list[Graded]:
                changed = after(literals(kernel, G), inner, Budget())
                return after(outer, changed, Budget())

            if (terms := sum(map(len, conjugate.terms))) < size:
                found.insert(0 if 2 * terms <= size else 1, (conjugate, back))
    return found


def commuting_product(F: PolynomialMap, G: Sequence[Graded], budget: Budget) -> list[Graded]:
    """Return F(G) or G(F), for a caller to whom they are the same.

    One way can cost thousands of times another, and nothing simple tells which. So all are
    tried in turn, with a growing share of the budget.
    """
    sides = (F.streams, G), (literals(F.kernel, G), F.parts)
    ways: list[Callable[[Budget], list[Graded] | None]] = [
        partial(way, outer, inner) for outer, inner in sides for way in (after, _after_echelon)
    ]
    stake = _FIRST_STAKE
    while True:
        for way in ways:
            attempt = Budget(min(stake, budget.limit - budget.spent))
            with suppress(LimitError):
                if (result := way(attempt)) is not None:
                    budget.spend(attempt.spent)
                    return result
        limits.require(budget.spent + stake + 1, budget.limit, "the work of an exact composition")
        stake *= 10
