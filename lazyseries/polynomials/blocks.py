"""Integer polynomials, and sums of their products: term by term, or in packed blocks.

At depth 1 a block is a row, the terms that differ only in the last digit of the key. At
depth 2 it is a plane of rows, `stride` slots apart.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from operator import mul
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
    #: Whether it is just the first row, with few gaps, as in most series in two variables.
    is_dense_row: bool


class Packed:
    """A nonzero component: integer terms over one denominator, with their packings cached."""

    __slots__ = ("_bits", "_rows", "_vector", "denominator", "packings", "shape", "terms")

    def __init__(self, terms: Terms, denominator: Integer) -> None:
        self.terms = terms
        self.denominator = denominator
        self.shape: Shape | None = None
        self.packings: dict[Layout | int, Blocks | Integer] = {}
        self._bits = 0
        self._rows: list[tuple[int, kronecker.Raised]] | None = None
        self._vector: tuple[Terms, int, Integer] | None = None

    def over(self, denominator: Integer) -> Packed:
        """Return the same terms over another denominator. The two share their packings."""
        other = Packed(self.terms, denominator)
        other.packings = self.packings
        return other

    def measure(self) -> Shape:
        """Compute `shape`, which is None until a product needs it."""
        terms = self.terms
        bits, last = self.bits(), max(terms)
        if last < RADIX:
            self.shape = Shape(bits, 1, 1, last, 0, last < 4 * len(terms) + 16)
        else:
            rows = {key // RADIX for key in terms}
            planes = {row // RADIX for row in rows}
            last_column = max([key % RADIX for key in terms])
            last_row = max([row % RADIX for row in rows])
            self.shape = Shape(bits, len(rows), len(planes), last_column, last_row, False)
        return self.shape

    def row(self, width: int) -> Integer:
        """Return a polynomial of one row as one integer."""
        return self._keep(width, kronecker.pack((self._rows or self._dense_rows())[0][1], width))

    def blocks(self, layout: Layout) -> Blocks:
        """Return the blocks, each with the key of its first slot."""
        return self.packings.get(layout) or self._keep(layout, self._pack(layout))

    def bits(self) -> int:
        """Return the size of the largest term."""
        if not self._bits:
            self._bits = kronecker.bits(self.terms.values())
        return self._bits

    def fills(self, keys: Terms) -> bool:
        """Tell whether the monomials are among `keys`, and are at least half of them."""
        if self._vector is not None and self._vector[0] is keys:
            return True
        return 2 * len(self.terms) >= len(keys) and self.terms.keys() <= keys.keys()

    def vector(self, keys: Terms, width: int) -> Integer:
        """Return the coefficients at `keys`, in their order, as one integer."""
        vector = self._vector
        if vector is None or vector[0] is not keys or vector[1] != width:
            numbers = kronecker.raised(map(self.terms.get, keys, repeat(_ZERO)), self.bits())
            vector = self._vector = keys, width, kronecker.pack(numbers, width)
        return vector[2]

    def _keep(self, label: Layout | int, packing: Integer) -> Integer:
        if len(self.packings) >= _PACKINGS_KEPT:
            del self.packings[next(iter(self.packings))]
        self.packings[label] = packing
        return packing

    def _pack(self, layout: Layout) -> Blocks:
        depth, width, stride = layout
        rows = self._rows or self._dense_rows()
        if depth == 1:
            return [(row * RADIX, kronecker.pack(numbers, width)) for row, numbers in rows]
        planes: Terms = {}
        for row, numbers in rows:
            place = row % RADIX
            key = (row - place) * RADIX
            block = kronecker.pack(numbers, width) << (place * stride * width)
            planes[key] = planes.get(key, 0) + block
        return list(planes.items())

    def _dense_rows(self) -> list[tuple[int, kronecker.Raised]]:
        rows: dict[int, Terms] = {}
        if max(self.terms) < RADIX:
            rows[0] = self.terms
        else:
            for key, number in self.terms.items():
                row, column = divmod(key, RADIX)
                rows.setdefault(row, {})[column] = number
        size, zeros = self.bits(), repeat(_ZERO)
        self._rows = [
            (row, kronecker.raised(map(terms.get, range(max(terms) + 1), zeros), size))
            for row, terms in rows.items()
        ]
        return self._rows


def sum_of_products(xs: Sequence[Packed], ys: Sequence[Packed], scales: Sequence[Integer]) -> Terms:
    """Return the sum of scale * x * y, on the integer terms. Some of its terms may be zero."""
    lefts, rights = [x.shape or x.measure() for x in xs], [y.shape or y.measure() for y in ys]
    sizes = zip(lefts, rights, scales, strict=True)
    bits = max([s.bits + t.bits + scale.bit_length() for s, t, scale in sizes])
    bits += sum([len(x.terms) for x in xs]).bit_length() + 1
    if all([s.is_dense_row for s in lefts + rights]):  # noqa: C419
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
    return _unpack(total, layout) if layout else total


def _sum_of_rows(
    xs: Sequence[Packed], ys: Sequence[Packed], scales: Sequence[Integer], width: int
) -> Terms:
    lefts = [x.packings.get(width) or x.row(width) for x in xs]
    rights = [y.packings.get(width) or y.row(width) for y in ys]
    total = sum(map(mul, map(mul, scales, lefts), rights))
    return dict(enumerate(kronecker.unpack(total, width, total.bit_length() // width + 1)))


def _unpack(blocks: Terms, layout: Layout) -> Terms:
    depth, width, stride = layout
    lengths = [block.bit_length() // width + 1 for block in blocks.values()]
    slots = range(max(lengths))
    offsets = slots if depth == 1 else [k // stride * RADIX + k % stride for k in slots]
    biases = {length: kronecker.bias(width - 1, width, length) for length in set(lengths)}
    half = mpz(1) << width - 1
    return {
        key + offset: slot - half
        for (key, block), length in zip(blocks.items(), lengths, strict=True)
        for offset, slot in zip(
            offsets, kronecker.slots(block + biases[length], width), strict=False
        )
        if slot != half
    }


def round_up(n: int, least_step: int, steps: int) -> int:
    """Round to one of `steps` values an octave, so that packings are used again."""
    step = max(least_step, (1 << n.bit_length() - 1) // steps)
    return -(-n // step) * step


def choose_layout(xs: Sequence[Packed], ys: Sequence[Packed], width: int) -> Layout | None:
    """Return the layout that the largest product suggests is fastest; None for no packing."""
    sizes = [len(x.terms) * len(y.terms) for x, y in zip(xs, ys, strict=True)]
    work, largest = sum(sizes), max(sizes)
    a, b = xs[sizes.index(largest)], ys[sizes.index(largest)]
    if work < 48 or min(len(a.terms), len(b.terms)) == 1:
        return None
    shapes = [(x.shape or x.measure(), y.shape or y.measure()) for x, y in zip(xs, ys, strict=True)]
    stride = round_up(max([s.last_column + t.last_column for s, t in shapes]) + 1, 1, 8)
    rows = max([s.last_row + t.last_row for s, t in shapes]) + 1
    s, t = shapes[sizes.index(largest)]
    # Packing and unpacking cost by the terms and the rows, and are shared by all the products.
    overhead = 1 + (0.5 * (len(a.terms) + len(b.terms)) + 4 * (s.rows + t.rows)) * largest / work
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
