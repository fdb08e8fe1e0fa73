"""Sums of integer polynomials with integer weights."""

from collections.abc import Sequence

from ....domains.exact_numbers import Integer
from .. import kronecker
from .folded import Folded
from .packings import Blocks, IntegerTerms, Layout, Packed, round_up

Summand = tuple[Packed, Integer]

# From so many polynomials of so many terms on, each is added as one packed vector, which
# is kept for the next sum of the same polynomials.
MANY_SUMMANDS = 6
MANY_TERMS = 8


def linear_combination(summands: Sequence[Summand]) -> IntegerTerms:
    """Return the sum of scale * part, on the integer terms. Some of its terms may be zero."""
    total: IntegerTerms = {}
    if len(summands) >= MANY_SUMMANDS:
        total, summands = _sum_of_vectors(_with_folded_added(summands))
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


def _with_folded_added(summands: Sequence[Summand]) -> list[Summand]:
    """Add up the parts that are still in blocks of one layout, where the slots have room."""
    growth = sum([abs(scale) for part, scale in summands if type(part) is Folded]).bit_length()
    totals: dict[Layout, Blocks] = {}
    others = []
    for part, scale in summands:
        if type(part) is Folded and (blocks := part.blocks_within(part.layout.width - 1 - growth)):
            total = totals.setdefault(part.layout, {})
            for key, block in blocks.items():
                total[key] = total.get(key, 0) + block * scale
        else:
            others.append((part, scale))
    return [(Folded(t, layout), 1) for layout, t in totals.items() if any(t.values())] + others


def _sum_of_vectors(summands: Sequence[Summand]) -> tuple[IntegerTerms, Sequence[Summand]]:
    """Add the parts that fill most of the monomials of the longest. Return the others too."""
    keys = max([part.terms for part, _ in summands], key=len, default={})
    if len(keys) < MANY_TERMS:
        return {}, summands
    alike: list[Summand] = []
    others: list[Summand] = []
    for part, scale in summands:
        group = alike if part.fills(keys) else others
        group.append((part, scale))
    if len(alike) < MANY_SUMMANDS:
        return {}, summands
    bits = max([part.bits() + scale.bit_length() for part, scale in alike])
    width = round_up(bits + len(alike).bit_length() + 1, 32, 4)
    total = sum([part.vector(keys, width) * scale for part, scale in alike])
    return dict(zip(keys, kronecker.unpack(total, width, len(keys)), strict=True)), others
