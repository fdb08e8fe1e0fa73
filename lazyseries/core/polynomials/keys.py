"""A monomial of known degree as one integer, its key.

The key has a digit for each exponent but the first, which the degree determines.
So keys add when monomials multiply, and every key in one variable is 0.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import log2

Exponents = tuple[int, ...]

# Above any sum of two legal exponents. Python hashes an int modulo 2^61 - 1, so
# with a power of two here the digits would overlap in the hash and collide.
RADIX = 42_470_972_311
_DIGIT_BITS = log2(RADIX)
#: A key of more bits belongs to so many variables that most of its digits are 0.
_LONG_KEY = 500


@lru_cache(maxsize=2**12)
def _unit(place: int) -> int:
    return int(RADIX**place)


def encode(exponents: Sequence[int]) -> int:
    """Return the key of a monomial."""
    if len(exponents) * _DIGIT_BITS > _LONG_KEY:
        return sum(e * _unit(place) for place, e in enumerate(reversed(exponents[1:])) if e)
    key = 0
    for exponent in exponents[1:]:
        key = key * RADIX + exponent
    return key


def decode(key: int, degree: int, count: int) -> Exponents:
    """Return the exponents of a monomial in `count` variables.

    >>> decode(encode((1, 2, 3)), 6, 3)
    (1, 2, 3)
    """
    exponents = [0] * count
    while key.bit_length() > _LONG_KEY:  # from the top, so that runs of zeros cost nothing
        place = int((key.bit_length() - 1) / _DIGIT_BITS)
        if key >= _unit(place + 1):
            place += 1
        exponents[count - 1 - place], key = divmod(key, _unit(place))
    while key:
        count -= 1
        key, exponents[count] = divmod(key, RADIX)
    exponents[0] = degree - sum(exponents)
    return tuple(exponents)


def digits(key: int, radix: int = RADIX) -> Iterator[int]:
    """Yield the digits of a key, from the last to the first that is not 0."""
    while key:
        key, digit = divmod(key, radix)
        yield digit


@lru_cache(maxsize=2**14)
def rebase(key: int, old: int, new: int) -> int:
    """Return the key with the same digits in another radix.

    >>> rebase(123, 10, 100)
    10203
    """
    return sum(digit * new**place for place, digit in enumerate(digits(key, old)))


def variable_key(index: int, count: int) -> int:
    """Return the key of one variable."""
    return _unit(count - 1 - index) if index else 0
