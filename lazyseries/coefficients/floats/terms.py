"""A nonzero component over floats, in whichever form an operation wants it.

A component does not know its degree, so its monomials are taken as of degree 0: in x, y, z the
monomial x*y^2*z has the row (-3, 2, 1). Its reach is 3, the degree without the first variable.
In the order of `vectors` the reach rises, and a place does not depend on the degree.

    by_key    {key: coefficient}, by rising key          for few terms
    arrays    rows and coefficients, in that order       for products
    vector    all coefficients up to the last reach      for sums of dense components

It is made in one form, and derives the others when they are first asked for. Each form follows
from the terms alone, so no result depends on how a component was made.
"""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property, lru_cache
from math import comb

from ...core.domains.domain import Element
from ...core.extras import numpy
from ...core.polynomials.kernels.kernel import ZERO, Component
from ...core.polynomials.keys import decode, variable_key
from ...core.polynomials.monomials import monomial_count
from . import vectors
from .kernel import overflow
from .vectors import Indices, Vector


@lru_cache(maxsize=256)
def _all_rows(count: int, reach: int) -> Indices:
    rows = vectors.exponents(count, reach).copy()
    rows[:, 0] -= reach
    return rows


def _require_finite(values: Vector) -> None:
    if not numpy.isfinite(values).all():
        raise overflow()


class FloatTerms:
    """So many terms in `count` variables."""

    def __init__(self, count: int, length: int, **forms: object) -> None:
        self.count, self.length = count, length
        vars(self).update(forms)

    @classmethod
    def of_dict(cls, count: int, terms: dict[int, Element]) -> Component:
        """Return the component with these finite coefficients. Zeros are allowed."""
        by_key = {key: c for key in sorted(terms) if (c := terms[key])}
        return cls(count, len(by_key), by_key=by_key) if by_key else ZERO

    @classmethod
    def of_arrays(cls, rows: Indices, values: Vector) -> Component:
        """Return the component with these rows, which are in order. Zeros are allowed."""
        _require_finite(values)
        (kept,) = values.nonzero()
        arrays = rows[kept], values[kept]
        return cls(rows.shape[1], len(kept), arrays=arrays) if len(kept) else ZERO

    @classmethod
    def of_vector(cls, count: int, vector: Vector, reach: int) -> Component:
        """Return the component with all coefficients up to a reach. It keeps the vector."""
        _require_finite(vector)
        (kept,) = vector.nonzero()
        if not len(kept):
            return ZERO
        last = int(kept[-1])
        while reach and last < comb(reach + count - 2, count - 1):
            reach -= 1
        vector.flags.writeable = False
        return cls(count, len(kept), vector=vector[: monomial_count(count, reach)], reach=reach)

    def coefficient(self, key: int) -> Element:
        """Return one coefficient, from a form that is there already."""
        if "by_key" in vars(self):
            return self.by_key.get(key, 0.0)
        row = decode(key, 0, self.count)
        if -row[0] > self.reach:
            return 0.0
        if "vector" in vars(self):
            return self.vector[vectors.places(numpy.array([row]))[0]].item()
        rows, values = self.arrays
        places = range(self.length)[::-1]  # the rows fall
        found = places[bisect_right(places, row, key=lambda place: tuple(rows[place])) - 1]
        return values[found].item() if tuple(rows[found]) == row else 0.0

    @cached_property
    def by_key(self) -> dict[int, Element]:
        rows, values = self.arrays
        order = numpy.lexsort(rows.T[:0:-1])
        used = rows.any(axis=0).nonzero()[0]
        units = numpy.array([variable_key(j, self.count) for j in used.tolist()], object)
        keys = rows[order][:, used].astype(object) @ units if len(used) else numpy.zeros(1, int)
        return dict(zip(keys.tolist(), values[order].tolist(), strict=True))

    @cached_property
    def arrays(self) -> tuple[Indices, Vector]:
        if "vector" in vars(self):
            rows = _all_rows(self.count, self.reach)
            if self.length == len(rows):
                return rows, self.vector
            (kept,) = self.vector.nonzero()
            return rows[kept], self.vector[kept]
        pairs = [(decode(key, 0, self.count), c) for key, c in self.by_key.items()]
        monomials, values = zip(*sorted(pairs, reverse=True), strict=True)
        return numpy.array(monomials, "int64"), numpy.array(values)

    @cached_property
    def vector(self) -> Vector:
        rows, values = self.arrays
        vector = numpy.zeros(self.span, values.dtype)
        vector[vectors.places(rows)] = values
        vector.flags.writeable = False
        return vector

    @cached_property
    def reach(self) -> int:
        return -int(self.arrays[0][-1, 0])

    @cached_property
    def span(self) -> int:
        """The length that the vector has, or would have."""
        return comb(self.reach + self.count - 1, self.count - 1)

    @cached_property
    def highest(self) -> Indices:
        """The reach, and the highest exponent of each further variable."""
        result: Indices = abs(self.arrays[0]).max(axis=0)
        return result
