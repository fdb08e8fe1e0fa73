"""The monomials of one degree as the places of a vector, in falling lexicographic order.

    x^2, xy, xz, y^2, yz, z^2     have the places 0 to 5

Those that come before a monomial have a smaller tail, which is the sum of the exponents from some
variable on. So a place is a sum of binomial coefficients, one for each tail.
"""

from __future__ import annotations

from functools import cache, lru_cache
from typing import TYPE_CHECKING, TypeAlias

from ...core import resources
from ...core.extras import numpy
from ...core.polynomials.monomials import monomial_count

if TYPE_CHECKING:
    from numpy import complex128, float64, int64
    from numpy.typing import NDArray

Indices: TypeAlias = "NDArray[int64]"
Vector: TypeAlias = "NDArray[float64 | complex128]"

#: In an old NumPy, adding one value at its place takes as long as so many entries of a table do.
_OLD_ADD_AT = 16


@lru_cache(maxsize=256)
def exponents(count: int, degree: int) -> Indices:
    """Return the monomials of a degree, a row for each. The array is shared and read-only."""
    resources.claim(16 * count * monomial_count(count, degree))
    # Each pass splits the last tail t into the tails 0, ..., t of the next variable.
    tails, parents = [numpy.array([degree], dtype="int64")], []
    for _ in range(count - 1):
        lengths = tails[-1] + 1
        parent = numpy.arange(len(lengths)).repeat(lengths)
        tails.append(numpy.arange(len(parent)) - (lengths.cumsum() - lengths)[parent])
        parents.append(parent)
    result: Indices = numpy.empty((len(tails[-1]), count), dtype="int64")
    rows = numpy.arange(len(result))
    later = result[:, -1] = tails[-1]
    for index in reversed(range(count - 1)):
        rows = parents[index][rows]
        tail = tails[index][rows]
        result[:, index] = tail - later
        later = tail
    result.flags.writeable = False
    return result


def places(rows: Indices) -> Indices:
    """Return the place of each monomial among those of its own degree.

    The last axis holds the exponents, and the degrees may differ.
    """
    result: Indices = numpy.zeros(rows.shape[:-1], dtype="int64")
    tail = result.copy()
    # By tail t, the number of monomials of a degree below t in the variables of that tail.
    before = numpy.arange(rows[..., 1:].sum(axis=-1).max(initial=0) + 1, dtype="int64")
    for index in range(rows.shape[-1] - 1, 0, -1):
        tail += rows[..., index]
        result += before[tail]
        before = before.cumsum()
    return result


def add_at(table: Vector, places: Indices, values: Vector) -> None:
    """Do `numpy.add.at`, which before NumPy 1.25 takes thirty times as long as `bincount`."""
    if _has_quick_add_at() or len(table) > _OLD_ADD_AT * len(values):
        numpy.add.at(table, places, values)
        return
    table += numpy.bincount(places, values.real, len(table))
    if values.dtype.kind == "c":
        table += 1j * numpy.bincount(places, values.imag, len(table))


@cache
def _has_quick_add_at() -> bool:
    return tuple(map(int, numpy.version.version.split(".")[:2])) >= (1, 25)
