"""The sums a[1]*b[s-1] + ... + a[s-1]*b[1] for thousands of products a*b at once.

The product is the last axis of each array. So one call multiplies one monomial of the lower factor
by all monomials of the upper one, in a whole group of products.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...coefficients.floats.vectors import Indices, Vector
from ...core.extras import numpy
from ..dense.tables import tables_for

#: The results of a group have about so many numbers, so that they stay in the cache.
_GROUP = 2**18
#: But a group has at least so many products, or the calls into NumPy would cost more.
_LEAST_GROUP = 64


class Convolutions:
    """The products are given by three lists of rows: their own, and those of their two factors."""

    def __init__(self, variables: int, rows: Sequence[Sequence[int]]) -> None:
        self._rows: Indices = numpy.array(rows, "int64")
        self.count = len(rows[0])
        self._tables = tables_for(variables)

    def put(self, values: Vector, degree: int, lower: Mapping[int, Vector]) -> None:
        """Fill the rows of the products for one degree, given all rows for the `lower` ones."""
        width = values.shape[1]
        if degree == 3:
            self._sort_by_zeros(lower[2])
        step = max(_GROUP // width, _LEAST_GROUP)
        for start in range(0, self.count if degree > 1 else 0, step):
            own, a, b = self._rows[:, start : start + step]
            total = numpy.zeros((width, len(own)), values.dtype)
            for e, places in enumerate(self._tables.products(degree)[1:], 1):
                # a[e]*b[degree - e] and b[e]*a[degree - e] land in the same places.
                sides = numpy.array([a, b] if 2 * e < degree else [a])
                others = numpy.array([b, a][: len(sides)])
                _add_products(total, places, lower[e][sides], lower[degree - e][others])
            values[own] = total.T

    def _sort_by_zeros(self, second_degree: Vector) -> None:
        """Bring together the products that lack the same monomials, as by a symmetry of the map."""
        patterns = numpy.packbits(second_degree != 0, axis=1)
        _, a, b = self._rows
        self._rows = self._rows[:, numpy.lexsort(numpy.hstack([patterns[a], patterns[b]]).T)]


def _add_products(total: Vector, places: Indices, low: Vector, high: Vector) -> None:
    """Add low*high, whose axes are the side, the product and the monomial. Zeros are left out."""
    (used,) = high.any(axis=(0, 1)).nonzero()
    upper = high.transpose(0, 2, 1).take(used, 1)
    for monomial in low.any(axis=(0, 1)).nonzero()[0]:
        targets = places[monomial].take(used)
        terms = numpy.einsum("sp,smp->mp", low[:, :, monomial].copy(), upper)
        terms += total.take(targets, 0)
        total[targets] = terms
