"""Lists of signed integers as one integer, so that GMP multiplies them as polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import gmpy2

from ..domains.numbers import Integer

_ZERO, _ONE = gmpy2.mpz(0), gmpy2.mpz(1)


class Signed(NamedTuple):
    """A list of integers as the difference of two that gmpy2 can pack."""

    positive: list[Integer]
    negative: list[Integer]


def split_signs(numbers: list[Integer]) -> Signed:
    """Prepare a list for packing at any width."""
    if min(numbers) >= 0:
        return Signed(numbers, [])
    return Signed(
        [n if n > 0 else _ZERO for n in numbers], [-n if n < 0 else _ZERO for n in numbers]
    )


def pack(numbers: Signed, width: int) -> Integer:
    """Return the sum of numbers[k] * 2^(width*k). Each must be below 2^width in size."""
    packed = gmpy2.pack(numbers.positive, width)
    return packed - gmpy2.pack(numbers.negative, width) if numbers.negative else packed


def unpack(packed: Integer, width: int, length: int, signed: bool = True) -> list[Integer]:
    """Return the first `length` numbers. Each must be below 2^(width - 1) in size.

    The later numbers may be of any size, since carries only go up.

    >>> list(map(int, unpack(pack(split_signs(list(map(gmpy2.mpz, [7, -7, 0]))), 4), 4, 3)))
    [7, -7, 0]
    """
    half = _ONE << (width - 1)
    if signed:
        packed += gmpy2.pack([half] * length, width)
    bits = width * length
    # The bit above the last slot keeps gmpy2 from dropping zeros at the top.
    slots: list[Integer] = gmpy2.unpack(gmpy2.f_mod_2exp(packed, bits).bit_set(bits), width)
    del slots[length:]
    return [slot - half for slot in slots] if signed else slots


def bits(numbers: Sequence[Integer]) -> int:
    """Return the bit length of the largest number in size."""
    return int(max(max(numbers), -min(numbers)).bit_length())


def product_cost(x_bits: float, y_bits: float) -> float:
    """Estimate the microseconds of one multiply-and-add, Python's share included."""
    short, long = sorted((x_bits / 64, y_bits / 64))
    return 0.15 + long * (0.002 + min(0.0009 * short, 0.0033 * float(short**0.6)))
