"""A component as integer terms over one denominator, and the ways to pack those terms.

A row is the terms that differ only in the last digit of the key, and a plane those that
differ only in the last two.
"""

from __future__ import annotations

from itertools import repeat
from typing import NamedTuple

from gmpy2 import mpz

from ..domains.numbers import Integer
from . import kronecker
from .monomials import RADIX

Terms = dict[int, Integer]
#: Packed rows or planes, each with the key of its first slot.
Blocks = list[tuple[int, Integer]]

_ZEROS = repeat(mpz(0))
_PACKINGS_KEPT = 4


class Layout(NamedTuple):
    """Blocks are rows at depth 1, and at depth 2 planes with `stride` slots for each row."""

    depth: int
    width: int
    stride: int


class Shape(NamedTuple):
    """The measures of a polynomial that choose a layout."""

    rows: int
    planes: int
    last_column: int
    last_row: int


class Packed:
    """A nonzero component. All but `terms` and `denominator` is a cache, filled on demand."""

    __slots__ = (
        *("terms", "denominator", "size", "is_row", "packings"),
        *("_shape", "_row", "_rows", "_vector"),
    )

    def __init__(self, terms: Terms, denominator: Integer) -> None:
        self.terms = terms
        self.denominator = denominator
        self.size = 0
        self.packings: dict[Layout | int, Blocks | Integer] = {}
        self._shape: Shape | None = None
        self._row: list[Integer] | None = None
        self._rows: dict[int, list[Integer]] | None = None
        self._vector: tuple[Terms, int, Integer] | None = None

    def over(self, denominator: Integer) -> Packed:
        """Return the same terms over another denominator. The two share their packings."""
        other = Packed(self.terms, denominator)
        other.packings = self.packings
        return other

    def bits(self) -> int:
        """Return `size`, the bits of the largest term. From then on `is_row` is set too."""
        if not self.size:
            #: Whether all terms lie in the first row with few gaps, as is usual in two variables.
            self.is_row = max(self.terms) < 4 * len(self.terms) + 16
            self.size = kronecker.bits(self.terms.values())
        return self.size

    def shape(self) -> Shape:
        """Return how the terms spread over rows and planes."""
        if self._shape is None:
            rows = {key // RADIX for key in self.terms}
            planes = {row // RADIX for row in rows}
            last_column = max([key % RADIX for key in self.terms])
            last_row = max([row % RADIX for row in rows])
            self._shape = Shape(len(rows), len(planes), last_column, last_row)
        return self._shape

    def row(self, width: int) -> Integer:
        """Return the one row as an integer, and keep it in `packings` under its width."""
        if self._row is None:
            self._row = self._raised(self.terms)
        return self._keep(width, kronecker.pack(self._row, self.size, width))

    def blocks(self, layout: Layout) -> Blocks:
        """Return the rows or the planes."""
        return self.packings.get(layout) or self._keep(layout, self._pack(layout))

    def fills(self, keys: Terms) -> bool:
        """Tell whether the monomials are among `keys`, and are at least half of them."""
        if self._vector is not None and self._vector[0] is keys:
            return True
        return 2 * len(self.terms) >= len(keys) and self.terms.keys() <= keys.keys()

    def vector(self, keys: Terms, width: int) -> Integer:
        """Return the coefficients at `keys`, in their order, as one integer."""
        vector = self._vector
        if vector is None or vector[0] is not keys or vector[1] != width:
            numbers = kronecker.raised(map(self.terms.get, keys, _ZEROS), self.bits())
            vector = self._vector = keys, width, kronecker.pack(numbers, self.size, width)
        return vector[2]

    def _raised(self, row: Terms) -> list[Integer]:
        return kronecker.raised(map(row.get, range(max(row) + 1), _ZEROS), self.bits())

    def _keep(self, label: Layout | int, packing: Integer) -> Integer:
        if len(self.packings) >= _PACKINGS_KEPT:
            del self.packings[next(iter(self.packings))]
        self.packings[label] = packing
        return packing

    def _pack(self, layout: Layout) -> Blocks:
        depth, width, stride = layout
        if self._rows is None:
            found: dict[int, Terms] = {}
            for key, number in self.terms.items():
                row, column = divmod(key, RADIX)
                found.setdefault(row, {})[column] = number
            self._rows = {row: self._raised(terms) for row, terms in found.items()}
        blocks: Terms = {}
        for row, numbers in self._rows.items():
            place = row % RADIX if depth == 2 else 0
            key = (row - place) * RADIX
            block = kronecker.pack(numbers, self.size, width) << (place * stride * width)
            blocks[key] = blocks.get(key, 0) + block
        return list(blocks.items())


def unpack_blocks(blocks: Terms, layout: Layout) -> Terms:
    """Return the terms of blocks whose slots are all below half their width in size."""
    depth, width, stride = layout
    lengths = [block.bit_length() // width + 1 for block in blocks.values()]
    slots = range(max(lengths))
    offsets = slots if depth == 1 else [k // stride * RADIX + k % stride for k in slots]
    half = mpz(1) << width - 1
    biases = {length: kronecker.bias(width - 1, width, length) for length in set(lengths)}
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
