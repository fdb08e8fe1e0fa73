"""Lists of signed integers as one integer, so that GMP multiplies them as polynomials.

gmpy2 packs and unpacks only numbers that are not negative. So a power of two is added to
each number, and the packed form of all those powers is taken off again.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from itertools import repeat
from operator import add, sub

import gmpy2

from ... import resources
from ...domains.exact_numbers import Integer

_ONE = gmpy2.mpz(1)
#: A shorter run of ones is kept. A longer one is cheap beside the product that it serves.
_CACHED_BITS = 2**16
#: Microseconds for one step in Python; for a pass over a limb; for two limbs by the schoolbook
#: method; and the factor and the exponent that fit GMP's faster methods.
_STEP, _PASS, _SCHOOLBOOK, _FAST, _FAST_EXPONENT = 0.15, 0.002, 0.0009, 0.0033, 0.6

#: GMP's product of two long integers, with its unpacking, takes so many times the room of one.
_PRODUCT_SCRATCH = 12

#: From an integer that is not negative, and a width, to its slots from the lowest up.
slots: Callable[[Integer, int], list[Integer]] = gmpy2.unpack


def _ones(width: int, length: int) -> Integer:
    return gmpy2.pack([_ONE] * length, width)


_cached_ones = lru_cache(maxsize=1024)(_ones)


def bias(shift: int, width: int, length: int) -> Integer:
    """Return 2^shift in each of `length` slots."""
    ones = _cached_ones if width * length < _CACHED_BITS else _ones
    return ones(width, length) << shift


def packer(numbers: Iterable[Integer], size: int) -> Callable[[int], Integer]:
    """Return the function from a width above `size`, the bits of the numbers, to their packing.

    That is the sum of numbers[k] * 2^(width*k).
    """
    return partial(_pack, list(map(add, numbers, repeat(_ONE << size))), size)


def _pack(raised: list[Integer], size: int, width: int) -> Integer:
    if width * len(raised) >= _CACHED_BITS:
        resources.claim(width * len(raised) // 8 * _PRODUCT_SCRATCH)
    return gmpy2.pack(raised, width) - bias(size, width, len(raised))


def unpack(packed: Integer, width: int, length: int) -> list[Integer]:
    """Return the first `length` numbers. Each must be below 2^(width - 1) in size.

    The later numbers may be of any size, since carries only go up.

    >>> list(map(int, unpack(packer([7, -7, 0], 3)(4), 4, 3)))
    [7, -7, 0]
    """
    biased = gmpy2.f_mod_2exp(packed + bias(width - 1, width, length), width * length)
    return list(map(sub, slots(biased, width), repeat(_ONE << (width - 1))))


def bits(numbers: Iterable[Integer]) -> int:
    """Return the bit length of the largest number in size."""
    return int(max(map(gmpy2.bit_length, numbers)))


def product_cost(x_bits: float, y_bits: float) -> float:
    """Estimate the microseconds of one multiply-and-add, Python's share included."""
    short, long = sorted((x_bits / 64, y_bits / 64))
    return _STEP + long * (_PASS + min(_SCHOOLBOOK * short, _FAST * float(short**_FAST_EXPONENT)))
