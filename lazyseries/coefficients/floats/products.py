"""Sums of products of components over floats, at a cost that follows their terms.

Each monomial gets a code, with a digit for each variable that is just wide enough for the result.
So codes add when monomials multiply, and a variable that does not occur takes no room. Products
with equal codes are summed in a table of all codes if that is small, and else by sorting.
"""

from __future__ import annotations

from cmath import isfinite
from collections.abc import Iterator, Sequence
from math import comb, prod

from ...core import resources
from ...core.domains.domain import Element
from ...core.extras import numpy
from ...core.polynomials.kernels.kernel import TERM_BYTES, Component
from .kernel import overflow
from .terms import FloatTerms
from .vectors import Indices, Vector, add_at

Pairs = Sequence[tuple[FloatTerms, FloatTerms]]

#: So many products of terms are formed at once. More would leave the processor's cache.
_CHUNK = 2**16
#: Sorting a product costs as much as clearing and reading so many entries of a table.
_SORTING = 32
#: No table has more entries, whatever it would save.
_LARGEST_TABLE = 2**24


def by_dicts(count: int, pairs: Pairs) -> Component:
    """Return the sum of the products, with one Python operation for each two terms."""
    total: dict[int, Element] = {}
    for x, y in pairs:
        right_terms = y.by_key.items()
        for left, a in x.by_key.items():
            if y.length > _SORTING:
                resources.claim(TERM_BYTES * y.length)
            for right, b in right_terms:
                key = left + right
                total[key] = total.get(key, 0.0) + a * b
    if not all(map(isfinite, total.values())):
        raise overflow()
    return FloatTerms.of_dict(count, total)


def by_convolution(pairs: Pairs, dtype: type) -> Component:
    """Return the same in two variables, where the places of monomials add."""
    reach = max(x.reach + y.reach for x, y in pairs)
    total: Vector = numpy.zeros(reach + 1, dtype)
    for x, y in pairs:
        total[: x.reach + y.reach + 1] += numpy.convolve(x.vector, y.vector)
    return FloatTerms.of_vector(2, total, reach)


def by_codes(count: int, pairs: Pairs, work: int, dtype: type) -> Component:
    """Return the same by codes, where `work` is the number of products of terms."""
    highest = numpy.max([x.highest + y.highest for x, y in pairs], axis=0)[:-1]
    room = prod((highest + 1).tolist())
    if room >= 2**62:
        return by_dicts(count, pairs)
    # The last exponent follows from the others. Codes rise in the order of `vectors`.
    strides = room // (highest + 1).cumprod()
    reach, offset = int(highest[0]), int(highest[1:] @ strides[1:])
    chunks = _products(pairs, numpy.append(-strides, 0), offset)
    if room <= min(_SORTING * work, _LARGEST_TABLE):
        resources.claim(16 * room, work)
        table: Vector = numpy.zeros(room, dtype)
        for codes, products in chunks:
            add_at(table, codes, products)
        (codes,) = (table != 0).nonzero()
        values = table[codes]
    else:
        codes, values = _merged(chunks)
    if len(codes) == comb(reach + count - 1, count - 1):
        return FloatTerms.of_vector(count, values, reach)
    rows = numpy.zeros((len(codes), count), "int64")
    rows[:, :-1] = highest - codes[:, None] // strides % (highest + 1)
    rows[:, 0] -= reach
    rows[:, -1] = -rows.sum(axis=1)
    return FloatTerms.of_arrays(rows, values)


def _products(pairs: Pairs, strides: Indices, offset: int) -> Iterator[tuple[Indices, Vector]]:
    for x, y in pairs:
        (x_rows, a), (y_rows, b) = x.arrays, y.arrays
        left, right = x_rows @ strides, y_rows @ strides + offset
        step = max(_CHUNK // y.length, 1)
        for start in range(0, x.length, step):
            some = slice(start, start + step)
            yield (left[some, None] + right).ravel(), (a[some, None] * b).ravel()


def _merged(chunks: Iterator[tuple[Indices, Vector]]) -> tuple[Indices, Vector]:
    """Return the distinct codes and their sums. Those that wait stay fewer than those merged."""
    waiting: list[tuple[Indices, Vector]] = []
    room = _CHUNK
    for chunk in chunks:
        waiting.append(chunk)
        room -= len(chunk[0])
        if room < 0:
            waiting = [_summed(waiting)]
            room = _CHUNK + len(waiting[0][0])
    return _summed(waiting)


def _summed(chunks: Sequence[tuple[Indices, Vector]]) -> tuple[Indices, Vector]:
    resources.claim(64 * sum(len(codes) for codes, _ in chunks))
    codes, values = (numpy.concatenate(arrays) for arrays in zip(*chunks, strict=True))
    order = codes.argsort(kind="stable")
    codes = codes[order]
    (starts,) = numpy.diff(codes, prepend=-1).nonzero()
    return codes[starts], numpy.add.reduceat(values[order], starts)
