"""The monomials of one degree."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations_with_replacement
from math import comb

from .keys import Exponents


def of_degree(degree: int, count: int) -> Iterator[Exponents]:
    """Yield the exponents of all monomials of a degree, in the order of printing.

    >>> list(of_degree(2, 2))
    [(2, 0), (1, 1), (0, 2)]
    """
    if count == 1:
        yield (degree,)
        return
    for indices in combinations_with_replacement(range(count), degree):
        yield tuple(map(indices.count, range(count)))


@lru_cache(maxsize=2**12)
def monomial_count(count: int, degree: int) -> int:
    """Return the number of monomials of a degree in `count` variables."""
    return comb(degree + count - 1, degree)
