"""Sums of products of integer polynomials: term by term, or in packed rows or planes.

One product of integers multiplies two polynomials, if each coefficient has a slot that is wide
enough. With two decimal digits to a slot, (3 + 2z)(1 + 4z) is 0203 * 0401 = 081403, which is
3 + 14z + 8z^2. Larger blocks mean fewer steps in Python, but more empty slots for GMP to
multiply. `choose_layout` weighs the two.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import compress
from operator import attrgetter, mul

from gmpy2 import mpz, xmpz

from .... import resources
from ....domains.exact_numbers import Integer
from .. import kronecker
from ..kernel import TERM_BYTES
from .folded import Folded
from .packings import IntegerTerms, Layout, Packed, round_up

#: Slots are rounded up to a multiple of so many bits, and to one of so many widths an octave.
#: A coarser width wastes bits, and is used again for more degrees before all is repacked.
_ROW_WIDTHS, _BLOCK_WIDTHS = (64, 3), (16, 8)
#: The same for the stride of a plane, in slots.
_STRIDES = (1, 8)
#: Fewer products of terms are done before a layout could be chosen.
_LEAST_WORK = 48
#: One convolution's share of the microseconds to pack and unpack a term, and a row: others use the
#: same packings. A plane is packed in two such passes.
_TERM_COST, _ROW_COST = 0.2, 1
#: Keys get at least so many bits a digit, so that low degrees share one radix and their packings.
_LEAST_DIGIT_BITS = 4
#: Memory is claimed for the products of so many blocks. For each alone, that would take longer.
_CLAIMED_AT_ONCE = 16

_ZERO = mpz(0)
_is_row, _terms = attrgetter("is_row"), attrgetter("terms")


def sum_of_products(
    xs: Sequence[Packed], ys: Sequence[Packed], scales: Sequence[Integer]
) -> IntegerTerms | Folded:
    """Return the sum of scale * x * y, on the integer terms. In a dict, some may be zero."""
    sizes = [
        (x.size or x.bits()) + (y.size or y.bits()) + scale.bit_length()
        for x, y, scale in zip(xs, ys, scales, strict=True)
    ]
    # A slot holds a sign, and at most one product for each term of either factor.
    if all(map(_is_row, xs)) and all(map(_is_row, ys)):
        bits = max(sizes) + sum(map(len, map(_terms, xs))).bit_length() + 1
        return _sum_of_rows(xs, ys, scales, round_up(bits, *_ROW_WIDTHS))
    overlaps = sum([min(len(x.terms), len(y.terms)) for x, y in zip(xs, ys, strict=True)])
    bits = max(sizes) + overlaps.bit_length() + 1
    layout = choose_layout(xs, ys, round_up(bits, *_BLOCK_WIDTHS))
    if layout is None:
        return _sum_of_terms(xs, ys, scales)
    total: defaultdict[int, Integer] = defaultdict(xmpz)
    for a, b, scale in zip(xs, ys, scales, strict=True):
        outer, inner = sorted((a.blocks(layout), b.blocks(layout)), key=len)
        pairs = list(inner.items())
        size = (len(pairs) + 8) * (kronecker.bits(outer.values()) + kronecker.bits(inner.values()))
        for k, (left, x) in enumerate(outer.items()):
            if k % _CLAIMED_AT_ONCE == 0:
                resources.claim(min(len(outer) - k, _CLAIMED_AT_ONCE) * size // 8)
            x *= scale
            for right, y in pairs:
                block = total[left + right]
                block += x * y  # in place
    blocks = {key: mpz(block) for key, block in total.items() if block}
    return Folded(blocks, layout) if blocks else {}


def _sum_of_terms(
    xs: Sequence[Packed], ys: Sequence[Packed], scales: Sequence[Integer]
) -> IntegerTerms:
    total: IntegerTerms = {}
    get = total.get
    for a, b, scale in zip(xs, ys, scales, strict=True):
        outer, inner = (a.terms, b.terms) if len(a.terms) < len(b.terms) else (b.terms, a.terms)
        row_size = len(inner) * (2 * TERM_BYTES + (a.size + b.size) // 8)
        for left, x in outer.items():
            resources.claim(row_size)
            x *= scale
            for right, y in inner.items():
                key = left + right
                total[key] = get(key, _ZERO) + x * y
    return total


def _sum_of_rows(
    xs: Sequence[Packed], ys: Sequence[Packed], scales: Sequence[Integer], width: int
) -> IntegerTerms:
    lefts = [x.packings.get(width) or x.row(width) for x in xs]
    rights = [y.packings.get(width) or y.row(width) for y in ys]
    total = sum(map(mul, map(mul, scales, lefts), rights))
    numbers = kronecker.unpack(total, width, total.bit_length() // width + 1)
    return dict(compress(enumerate(numbers), numbers))


def choose_layout(xs: Sequence[Packed], ys: Sequence[Packed], width: int) -> Layout | None:
    """Return the layout that the largest product suggests is fastest; None for no packing."""
    sizes = [len(x.terms) * len(y.terms) for x, y in zip(xs, ys, strict=True)]
    work, largest = sum(sizes), max(sizes)
    a, b = xs[sizes.index(largest)], ys[sizes.index(largest)]
    if work < _LEAST_WORK or min(len(a.terms), len(b.terms)) == 1:
        return None
    shapes = [(x.shape(), y.shape()) for x, y in zip(xs, ys, strict=True)]
    stride = round_up(max([s.last_column + t.last_column for s, t in shapes]) + 1, *_STRIDES)
    rows = max([s.last_row + t.last_row for s, t in shapes]) + 1
    highest = max(rows, *[s.last_other + t.last_other for s, t in shapes])
    radix = 2 ** max(highest.bit_length(), _LEAST_DIGIT_BITS) + 1  # odd, so that hashes spread
    s, t = shapes[sizes.index(largest)]
    # Packing and unpacking cost by the terms and the rows, and are shared by all the products.
    packing = _TERM_COST * (len(a.terms) + len(b.terms)) + _ROW_COST * (s.rows + t.rows)
    overhead = 1 + packing * largest / work
    best, least = None, largest * kronecker.product_cost(a.size, b.size)
    if stride <= work:
        # Several rows of a homogeneous polynomial form a triangle.
        x_slots = max(len(a.terms) / s.rows, (s.last_column + 1) / min(s.rows, 2))
        y_slots = max(len(b.terms) / t.rows, (t.last_column + 1) / min(t.rows, 2))
        cost = s.rows * t.rows * kronecker.product_cost(x_slots * width, y_slots * width)
        if cost + overhead < least:
            best, least = Layout(1, width, 0, radix), cost + overhead
    if rows > 1 and stride * rows <= work:
        x_slots = max(s.rows / s.planes, (s.last_row + 1) / min(s.planes, 3)) * stride
        y_slots = max(t.rows / t.planes, (t.last_row + 1) / min(t.planes, 3)) * stride
        cost = s.planes * t.planes * kronecker.product_cost(x_slots * width, y_slots * width)
        if cost + 2 * overhead < least:
            best = Layout(2, width, stride, radix)
    return best
