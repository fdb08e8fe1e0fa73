"""Integer polynomials, and sums of their products: term by term, or in packed blocks.

At depth 1 a block is a row, the terms that differ only in the last digit of the key. At
depth 2 it is a plane of rows, `stride` slots apart. Depth 0 packs nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpz

from ..domains.numbers import Integer
from . import kronecker
from .monomials import RADIX

Terms = dict[int, Integer]
Blocks = list[tuple[int, Integer]]

_ZERO = mpz(0)
_PACKINGS_KEPT = 4


class Layout(NamedTuple):
    """How terms become blocks: a slot has `width` bits, and at depth 2 a row has `stride` slots."""

    depth: int
    width: int
    stride: int


class Shape(NamedTuple):
    """The measures of a polynomial that choose a layout."""

    bits: int
    rows: int
    planes: int
    last_column: int
    last_row: int


class Packed:
    """A nonzero component: integer terms over one denominator, with their packings cached."""

    __slots__ = ("_packings", "_rows", "denominator", "shape", "terms")

    def __init__(self, terms: Terms, denominator: Integer) -> None:
        self.terms = terms
        self.denominator = denominator
        self.shape: Shape | None = None
        self._rows: list[tuple[int, kronecker.Signed]] | None = None
        self._packings: dict[Layout, Blocks] = {}

    def measure(self) -> Shape:
        """Compute `shape`, which is None until a product needs it."""
        terms = self.terms
        bits, last = kronecker.bits(list(terms.values())), max(terms)
        if last < RADIX:
            self.shape = Shape(bits, 1, 1, last, 0)
        else:
            rows = {key // RADIX for key in terms}
            planes = {row // RADIX for row in rows}
            last_column = max([key % RADIX for key in terms])
            last_row = max([row % RADIX for row in rows])
            self.shape = Shape(bits, len(rows), len(planes), last_column, last_row)
        return self.shape

    def blocks(self, layout: Layout) -> Blocks:
        """Return the blocks, each with the key of its first slot."""
        blocks = self._packings.get(layout)
        if blocks is None:
            if len(self._packings) >= _PACKINGS_KEPT:
                del self._packings[next(iter(self._packings))]
            blocks = self._packings[layout] = self._pack(layout)
        return blocks

    def _pack(self, layout: Layout) -> Blocks:
        depth, width, stride = layout
        if self._rows is None:
            self._rows = self._dense_rows()
        if depth == 1:
            return [(row * RADIX, kronecker.pack(signed, width)) for row, signed in self._rows]
        planes: Terms = {}
        for row, signed in self._rows:
            place = row % RADIX
            key = (row - place) * RADIX
            block = kronecker.pack(signed, width) << (place * stride * width)
            planes[key] = planes.get(key, 0) + block
        return list(planes.items())

    def _dense_rows(self) -> list[tuple[int, kronecker.Signed]]:
        rows: dict[int, Terms] = {}
        if max(self.terms) < RADIX:
            rows[0] = self.terms
        else:
            for key, number in self.terms.items():
                row, column = divmod(key, RADIX)
                rows.setdefault(row, {})[column] = number
        return [
            (row, kronecker.split_signs([terms.get(k, _ZERO) for k in range(max(terms) + 1)]))
            for row, terms in rows.items()
        ]


#: The product scale * a * b of the integer terms of a and b.
Summand = tuple[Packed, Packed, Integer]


def sum_of_products(summands: Sequence[Summand], signed: bool) -> Terms:
    """Return the terms of the sum. Some may be zero."""
    layout = choose_layout(summands)
    total: Terms = {}
    get = total.get
    for a, b, scale in summands:
        if len(a.terms) > len(b.terms):
            a, b = b, a
        xs = a.blocks(layout) if layout else a.terms.items()
        ys = b.blocks(layout) if layout else b.terms.items()
        for left, x in xs:
            x *= scale
            for right, y in ys:
                key = left + right
                total[key] = get(key, _ZERO) + x * y
    return _unpack(total, layout, signed) if layout else total


def _unpack(blocks: Terms, layout: Layout, signed: bool) -> Terms:
    depth, width, stride = layout
    lengths = [block.bit_length() // width + 1 for block in blocks.values()]
    slots = range(max(lengths))
    offsets = slots if depth == 1 else [k // stride * RADIX + k % stride for k in slots]
    return {
        key + offset: number
        for (key, block), length in zip(blocks.items(), lengths, strict=True)
        for offset, number in zip(
            offsets, kronecker.unpack(block, width, length, signed), strict=False
        )
        if number
    }


def _round_up(n: int, least_step: int) -> int:
    """Round to one of about eight values an octave, so that packings are used again."""
    step = max(least_step, 1 << max(n.bit_length() - 4, 0))
    return -(-n // step) * step


def measure_sum(summands: Sequence[Summand]) -> tuple[int, int, int]:
    """Return a width, a stride and a number of rows that hold every block of the sum."""
    bits = overlaps = last_column = last_row = 0
    for a, b, scale in summands:
        s, t = a.shape or a.measure(), b.shape or b.measure()
        if (size := s.bits + t.bits + scale.bit_length()) > bits:
            bits = size
        if (size := s.last_column + t.last_column) > last_column:
            last_column = size
        if (size := s.last_row + t.last_row) > last_row:
            last_row = size
        overlaps += len(a.terms)
    width = bits + overlaps.bit_length() + 1
    return _round_up(width, 16), _round_up(last_column + 1, 1), last_row + 1


def choose_layout(summands: Sequence[Summand]) -> Layout | None:
    """Return the layout that the largest summand suggests is fastest; None for no packing."""
    sizes = [len(a.terms) * len(b.terms) for a, b, _ in summands]
    work, largest = sum(sizes), max(sizes)
    a, b, _ = summands[sizes.index(largest)]
    if work < 48 or min(len(a.terms), len(b.terms)) == 1:
        return None
    width, stride, rows = measure_sum(summands)
    s, t = a.shape or a.measure(), b.shape or b.measure()
    # Packing and unpacking cost by the terms, and are shared by all the summands.
    overhead = 1 + 0.5 * (len(a.terms) + len(b.terms)) * largest / work
    best, least = None, largest * kronecker.product_cost(s.bits, t.bits)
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
