"""Sums of products of integer polynomials: term by term, or in packed rows or planes."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter, mul

from gmpy2 import mpz

from ..domains.numbers import Integer
from . import kronecker
from .packings import Layout, Packed, Terms, round_up, unpack_blocks

_ZERO = mpz(0)
_is_row, _terms = attrgetter("is_row"), attrgetter("terms")


def sum_of_products(xs: Sequence[Packed], ys: Sequence[Packed], scales: Sequence[Integer]) -> Terms:
    """Return the sum of scale * x * y, on the integer terms. Some of its terms may be zero."""
    sizes = [
        (x.size or x.bits()) + (y.size or y.bits()) + scale.bit_length()
        for x, y, scale in zip(xs, ys, scales, strict=True)
    ]
    # A slot holds a sign, and at most one product for each term of the shorter factors.
    overlaps = sum(map(min, map(len, map(_terms, xs)), map(len, map(_terms, ys))))
    bits = max(sizes) + overlaps.bit_length() + 1
    if all(map(_is_row, xs)) and all(map(_is_row, ys)):
        return _sum_of_rows(xs, ys, scales, round_up(bits, 64, 3))
    layout = choose_layout(xs, ys, round_up(bits, 16, 8))
    total: Terms = {}
    get = total.get
    for a, b, scale in zip(xs, ys, scales, strict=True):
        if len(a.terms) > len(b.terms):
            a, b = b, a
        inner = b.blocks(layout) if layout else b.terms.items()
        for left, x in a.blocks(layout) if layout else a.terms.items():
            x *= scale
            for right, y in inner:
                key = left + right
                total[key] = get(key, _ZERO) + x * y
    return unpack_blocks(total, layout) if layout else total


def _sum_of_rows(
    xs: Sequence[Packed], ys: Sequence[Packed], scales: Sequence[Integer], width: int
) -> Terms:
    lefts = [x.packings.get(width) or x.row(width) for x in xs]
    rights = [y.packings.get(width) or y.row(width) for y in ys]
    total = sum(map(mul, map(mul, scales, lefts), rights))
    return dict(enumerate(kronecker.unpack(total, width, total.bit_length() // width + 1)))


def choose_layout(xs: Sequence[Packed], ys: Sequence[Packed], width: int) -> Layout | None:
    """Return the layout that the largest product suggests is fastest; None for no packing."""
    sizes = [len(x.terms) * len(y.terms) for x, y in zip(xs, ys, strict=True)]
    work, largest = sum(sizes), max(sizes)
    a, b = xs[sizes.index(largest)], ys[sizes.index(largest)]
    if work < 48 or min(len(a.terms), len(b.terms)) == 1:
        return None
    shapes = [(x.shape(), y.shape()) for x, y in zip(xs, ys, strict=True)]
    stride = round_up(max([s.last_column + t.last_column for s, t in shapes]) + 1, 1, 8)
    rows = max([s.last_row + t.last_row for s, t in shapes]) + 1
    s, t = shapes[sizes.index(largest)]
    # Packing and unpacking cost by the terms and the rows, and are shared by all the products.
    overhead = 1 + (0.5 * (len(a.terms) + len(b.terms)) + 4 * (s.rows + t.rows)) * largest / work
    best, least = None, largest * kronecker.product_cost(a.size, b.size)
    if stride <= work:
        # Several rows of a homogeneous polynomial form a triangle.
        x_slots = max(len(a.terms) / s.rows, (s.last_column + 1) / min(s.rows, 2))
        y_slots = max(len(b.terms) / t.rows, (t.last_column + 1) / min(t.rows, 2))
        cost = s.rows * t.rows * kronecker.product_cost(x_slots * width, y_slots * width)
        if cost + overhead < least:
            best, least = Layout(1, width, 0), cost + overhead
    if rows > 1 and stride * rows <= work:
        x_slots = max(s.rows / s.planes, (s.last_row + 1) / min(s.planes, 3)) * stride
        y_slots = max(t.rows / t.planes, (t.last_row + 1) / min(t.planes, 3)) * stride
        cost = s.planes * t.planes * kronecker.product_cost(x_slots * width, y_slots * width)
        if cost + 2 * overhead < least:
            best = Layout(2, width, stride)
    return best
