"""What a tree takes, in seconds and in entries. Only the ratios of the times matter."""

from functools import lru_cache, partial
from itertools import takewhile

from ...core.polynomials.monomials import monomial_count
from .tables import below

#: One call into NumPy, and one multiplication in a product of matrices.
CALL, MULTIPLICATION = 2e-6, 5e-11
#: One entry that is copied or cleared, and one that is written through an index.
COPY, SCATTER = 5e-10, 2e-9
#: One pair of monomials in an outer product, which has half an entry to itself.
OUTER = 1.4e-9
#: No larger matrix is built, since outer products need next to no memory.
LARGEST_MATRIX = 2**22
#: The matrices of a degree are kept if they have so many entries in all. Larger ones are built
#: again for each use, which costs little beside their product.
KEPT_MATRICES = 2**16


def pairs(count: int, degree: int) -> int:
    """Return the number of pairs of monomials whose product has this degree."""
    return monomial_count(2 * count, degree)


def is_kept(count: int, degree: int) -> bool:
    """Tell whether a tree keeps the matrices of a degree."""
    return count * below(count, degree) * monomial_count(count, degree) <= KEPT_MATRICES


def by_matrices(count: int, level: int, degree: int) -> float:
    """Return the time for one degree of one level, by a matrix for each variable."""
    area = below(count, degree) * monomial_count(count, degree)
    if area > LARGEST_MATRIX:
        return float("inf")
    building = area * COPY + count * (3 * CALL + pairs(count, degree) * SCATTER)
    if level > 1 and is_kept(count, degree):
        building = count * CALL
    rows = monomial_count(count, level + 1) * count
    return building + area * (rows * MULTIPLICATION + count * COPY)


def by_outer_products(count: int, level: int, degree: int) -> float:
    """The same, by outer products for each node."""
    nodes = monomial_count(count, level)
    return nodes * count * ((2 * degree + 8) * CALL + pairs(count, degree) * OUTER)


@lru_cache(maxsize=2**12)
def step(count: int, degree: int, depth: int) -> float:
    """Return the time for one degree of the inverse of a map whose terms end at `depth`."""
    seconds = 0.0
    for level in range(depth):
        d, rows = degree - level, monomial_count(count, level) * count
        if level == depth - 1:  # its children are constants
            seconds += count * rows * monomial_count(count, d) * COPY
        else:
            seconds += min(by_matrices(count, level, d), by_outer_products(count, level, d))
        seconds += 15 * CALL + rows * (below(count, d) + 8 * monomial_count(count, d)) * COPY
    return seconds


@lru_cache(maxsize=2**12)
def entries(count: int, degree: int, depth: int) -> int:
    """Return the entries of a tree that has reached a degree. Those of a matrix count twice."""
    kept = takewhile(partial(is_kept, count), range(1, degree))
    matrices = 2 * sum(below(count, d) * monomial_count(count, d) for d in kept)
    levels = sum(monomial_count(count, k) * below(count, degree - k + 1) for k in range(depth))
    return count * (levels + matrices)


def table_bytes(count: int, degree: int) -> int:
    """Return the bytes of the tables up to a degree."""
    return 6 * below(2 * count, degree + 1)
