"""Padé approximants, by Euclid's algorithm, which needs no entry of the table to be regular."""

from collections.abc import Sequence

from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.domains.extensions import univariate
from ..core.domains.extensions.univariate import Dense


def pade(field: BaseRing, coefficients: Sequence[Element], m: int, n: int) -> tuple[Dense, Dense]:
    """Return P and Q in lowest terms, with Q(0) = 1, from the first m + n + 1 coefficients of f.

    Each remainder of x^(m + n + 1) by f is Q*f up to that power. The first of degree m or less is
    P. Where the table is degenerate the two share a power of x, and without it they match fewer
    terms of f.
    """
    last, top = univariate.normalize(field, [0] * (m + n + 1) + [1]), list(coefficients)
    top = univariate.normalize(field, top[: m + n + 1])
    before, bottom = univariate.normalize(field, []), univariate.normalize(field, [1])
    while len(top) > m + 1:
        factor, rest = univariate.divide(field, last, top)
        grown = univariate.add(field, before, univariate.multiply(field, factor, bottom), -1)
        scale = rest[-1:] or grown[-1:]  # which keeps the numbers short
        last, before = top, bottom
        top, bottom = (univariate.divide(field, p, scale)[0] for p in (rest, grown))
    low = next(k for k, c in enumerate(bottom) if not field.vanishes(c))
    scale = bottom[low : low + 1]
    top, bottom = (univariate.divide(field, side[low:], scale)[0] for side in (top, bottom))
    return top, bottom
