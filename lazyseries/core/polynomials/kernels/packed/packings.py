"""A component as integer terms over one denominator, and the ways to pack those terms.

A row is the terms that differ only in the last digit of the key, and a plane those that
differ only in the last two. A block is a row or a plane as one integer, with a slot for each term.

Take 5x^2 + 3xz + 7xy + 2yz in x, y, z. The degree determines the power of x, so this is
(5 + 3z) + y*(7 + 2z). With two decimal digits to a slot, its rows are {1: 0305, y: 0207}. With a
stride of three slots to a row, its one plane is 0207_000305.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import repeat
from typing import NamedTuple

from gmpy2 import mpz

from .... import resources
from ....domains.exact_numbers import Integer
from ...keys import RADIX, digits, rebase
from .. import kronecker
from ..kernel import TERM_BYTES

IntegerTerms = dict[int, Integer]
#: Packed rows or planes.
Blocks = dict[int, Integer]

_ZEROS = repeat(mpz(0))
#: Packings kept for each component. More would save repacking, and each is as large as the terms.
_PACKINGS_KEPT = 4
#: A row may have so many slots for each term, and so many more, before its zeros cost too much.
_SLOTS_PER_TERM, _SPARE_SLOTS = 4, 16


class Layout(NamedTuple):
    """Blocks are rows at depth 1, and at depth 2 planes with `stride` slots for each row.

    The key of a block is its other digits in `radix`, since short keys add and hash faster.
    """

    depth: int
    width: int
    stride: int
    radix: int


class Shape(NamedTuple):
    """The measures of a polynomial that choose a layout."""

    rows: int
    planes: int
    last_column: int
    last_row: int
    #: The largest of the digits before those two.
    last_other: int


class Packed:
    """A nonzero component. All but `terms` and `denominator` is a cache, filled on demand."""

    __slots__ = (
        "_packer",
        "_shape",
        "_vector",
        "denominator",
        "is_row",
        "packings",
        "size",
        "terms",
    )

    def __init__(self, terms: IntegerTerms, denominator: Integer) -> None:
        self.terms = terms
        self.denominator = denominator
        self.size = 0
        self.packings: dict[Layout | int, Blocks | Integer] = {}
        self._packer: Callable[[int], Integer] | None = None
        self._shape: Shape | None = None
        self._vector: tuple[IntegerTerms, int, Integer] | None = None

    def over(self, denominator: Integer) -> Packed:
        """Return the same terms over another denominator. The two share their packings."""
        other = Packed(self.terms, denominator)
        other.packings = self.packings
        return other

    def bits(self) -> int:
        """Return `size`, the bits of the largest term. From then on `is_row` is set too."""
        if not self.size:
            #: Whether all terms lie in the first row with few gaps, as is usual in two variables.
            self.is_row = max(self.terms) < _SLOTS_PER_TERM * len(self.terms) + _SPARE_SLOTS
            self.size = kronecker.bits(self.terms.values())
        return self.size

    def footprint(self) -> int:
        """Return about the bytes of the terms, going by one of them, and of the denominator."""
        bits: int = self.size or next(iter(self.terms.values())).bit_length()
        return len(self.terms) * (TERM_BYTES + bits // 8) + int(self.denominator.bit_length()) // 8

    def shape(self) -> Shape:
        """Return how the terms spread over rows and planes."""
        if self._shape is None:
            rows = {key // RADIX for key in self.terms}
            planes = {row // RADIX for row in rows}
            last_column = max([key % RADIX for key in self.terms])
            last_row = max([row % RADIX for row in rows])
            last_other = max([digit for plane in planes for digit in digits(plane)], default=0)
            self._shape = Shape(len(rows), len(planes), last_column, last_row, last_other)
        return self._shape

    def row(self, width: int) -> Integer:
        """Return the one row as an integer, and keep it in `packings` under its width."""
        if self._packer is None:
            numbers = map(self.terms.get, range(max(self.terms) + 1), _ZEROS)
            self._packer = kronecker.packer(numbers, self.bits())
        return self._keep(width, self._packer(width))

    def blocks(self, layout: Layout) -> Blocks:
        """Return the rows or the planes."""
        return self.packings.get(layout) or self._keep(layout, self._pack(layout))

    def fills(self, keys: IntegerTerms) -> bool:
        """Tell whether the monomials are among `keys`, and are at least half of them."""
        if self._vector is not None and self._vector[0] is keys:
            return True
        return 2 * len(self.terms) >= len(keys) and self.terms.keys() <= keys.keys()

    def vector(self, keys: IntegerTerms, width: int) -> Integer:
        """Return the coefficients at `keys`, in their order, as one integer."""
        vector = self._vector
        if vector is None or vector[0] is not keys or vector[1] != width:
            numbers = map(self.terms.get, keys, _ZEROS)
            vector = self._vector = keys, width, kronecker.packer(numbers, self.bits())(width)
        return vector[2]

    def _keep(self, label: Layout | int, packing: Integer) -> Integer:
        if len(self.packings) >= _PACKINGS_KEPT:
            self.packings.clear()
        self.packings[label] = packing
        return packing

    def _pack(self, layout: Layout) -> Blocks:
        depth, width, stride, radix = layout
        blocks = self.terms
        resources.claim(len(blocks) * width)
        for step in (width, width * stride)[:depth]:
            pieces, blocks = blocks, {}
            for key, piece in pieces.items():
                key, place = divmod(key, RADIX)
                blocks[key] = blocks.get(key, 0) + (piece << (place * step))
        return {rebase(key, RADIX, radix): block for key, block in blocks.items()}


def round_up(n: int, least_step: int, steps: int) -> int:
    """Round to one of `steps` values an octave, so that packings are used again."""
    step = max(least_step, (1 << (n.bit_length() - 1)) // steps)
    return -(-n // step) * step
