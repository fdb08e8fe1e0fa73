"""The result of packed products, which stays packed until its terms are needed.

The coordinates of a map tend to be sums of the same products. Those sums are then taken
block by block, and the products themselves are never unpacked. With two decimal digits to a
slot, 3 + 2z is 0203 and 1 + 4z is 0401. Their sum 0604 is 4 + 6z, in one addition. That is right
only while no slot overflows into the next, which `blocks_within` checks.
"""

from gmpy2 import mpz

from .... import resources
from ....domains.exact_numbers import Integer
from ...keys import RADIX, rebase
from .. import kronecker
from ..kernel import TERM_BYTES
from .packings import Blocks, IntegerTerms, Layout, Packed


class Folded(Packed):
    """An integer polynomial in blocks, not all zero. Reading `terms` unpacks them."""

    __slots__ = ("_fits", "folds", "layout")

    def __init__(self, folds: Blocks, layout: Layout) -> None:
        super().__init__({}, mpz(1))
        del self.terms
        #: The blocks, or None once the terms are there.
        self.folds: Blocks | None = folds
        self.layout = layout
        self._fits = layout.width - 1

    def __getattr__(self, name: str) -> IntegerTerms:
        if name != "terms":
            raise AttributeError(name)
        if (folds := self.folds) is not None:
            self.terms = unfold(folds, self.layout)
            self.folds = None
        return self.terms

    def footprint(self) -> int:
        folds = self.folds
        return sum(b.bit_length() for b in folds.values()) // 4 if folds else super().footprint()

    def blocks_within(self, size: int) -> Blocks | None:
        """Return the blocks, if they are still there with each slot in range(-2^size, 2^size)."""
        folds, width = self.folds, self.layout.width
        if folds is not None and size < self._fits:
            if size < 0:
                return None
            ones = kronecker.bias(0, width, kronecker.bits(folds.values()) // width + 1)
            offset, others = ones << size, ~((ones << (size + 1)) - ones)
            # With 2^size added to each slot, only its size + 1 lowest bits may be set.
            if any((block + offset) & others for block in folds.values()):
                return None
            self._fits = size
        return folds


def unfold(blocks: Blocks, layout: Layout) -> IntegerTerms:
    """Return the nonzero terms of blocks whose slots are all below 2^(width - 1) in size."""
    depth, width, stride, radix = layout
    keys = [rebase(key, radix, RADIX) * RADIX**depth for key in blocks]
    lengths = [block.bit_length() // width + 1 for block in blocks.values()]
    resources.claim(sum(lengths) * (TERM_BYTES + width // 8))
    slots = range(max(lengths))
    offsets = slots if depth == 1 else [k // stride * RADIX + k % stride for k in slots]
    half: Integer = mpz(1) << (width - 1)
    biases = {length: kronecker.bias(width - 1, width, length) for length in set(lengths)}
    return {
        key + offset: slot - half
        for key, block, length in zip(keys, blocks.values(), lengths, strict=True)
        for offset, slot in zip(
            offsets, kronecker.slots(block + biases[length], width), strict=False
        )
        if slot != half
    }
