"""Sums of integer polynomials with integer weights."""

from __future__ import annotations

from collections.abc import Sequence

from ..domains.numbers import Integer
from . import kronecker
from .packings import Packed, Terms, round_up

# From so many polynomials of so many terms on, each is added as one packed vector. The
# vector is kept, since the coordinates of a map tend to be sums of the same products.
MANY_SUMMANDS = 6
MANY_TERMS = 8


def linear_combination(summands: Sequence[tuple[Packed, Integer]]) -> Terms:
    """Return the sum of scale * part, on the integer terms. Some of its terms may be zero."""
    total: Terms = {}
    if len(summands) >= MANY_SUMMANDS:
        total, summands = _sum_of_vectors(summands)
    for part, scale in summands:
        terms, get = part.terms, total.get
        if not total:
            total = terms.copy() if scale == 1 else {key: n * scale for key, n in terms.items()}
        elif scale == 1:
            for key, n in terms.items():
                total[key] = get(key, 0) + n
        else:
            for key, n in terms.items():
                total[key] = get(key, 0) + n * scale
    return total


def _sum_of_vectors(
    summands: Sequence[tuple[Packed, Integer]],
) -> tuple[Terms, Sequence[tuple[Packed, Integer]]]:
    """Add the parts that fill most of the monomials of the longest. Return the others too."""
    keys = max([part.terms for part, _ in summands], key=len)
    if len(keys) < MANY_TERMS:
        return {}, summands
    alike: list[tuple[Packed, Integer]] = []
    others: list[tuple[Packed, Integer]] = []
    for summand in summands:
        (alike if summand[0].fills(keys) else others).append(summand)
    if len(alike) < MANY_SUMMANDS:
        return {}, summands
    bits = max([part.bits() + scale.bit_length() for part, scale in alike])
    width = round_up(bits + len(alike).bit_length() + 1, 32, 4)
    total = sum([part.vector(keys, width) * scale for part, scale in alike])
    return dict(zip(keys, kronecker.unpack(total, width, len(keys)), strict=True)), others
