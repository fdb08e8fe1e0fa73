"""Where the product of two monomials lands. The tables are shared, and none is ever changed.

A graded vector is the components of a series from degree 0 on, one after another.
"""

from __future__ import annotations

import weakref
from bisect import bisect_left
from functools import lru_cache
from math import comb

from ...coefficients.floats.vectors import Indices, exponents, places
from ...core.extras import numpy
from ...core.polynomials.monomials import monomial_count


@lru_cache(maxsize=2**12)
def below(count: int, degree: int) -> int:
    """Return the number of monomials below a degree: where that starts in a graded vector."""
    return comb(degree + count - 1, count)


@lru_cache(maxsize=2**12)
def last_degree(count: int, width: int) -> int:
    """Return the degree with which a graded vector of this length ends."""
    return bisect_left(range(width), width, key=lambda d: below(count, d + 1))


class Tables:
    """The products of monomials in `count` variables."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._blocks: dict[int, list[slice]] = {}
        self._steps: dict[int, tuple[Indices, Indices]] = {}
        self._products: dict[int, list[Indices]] = {}
        self._entries: dict[int, tuple[Indices, Indices]] = {}

    def blocks(self, degree: int) -> list[slice]:
        """Return, for each variable, the places of the monomials that start with it.

        Without that variable they are the last monomials of the degree below, in the same order.
        """
        if degree not in self._blocks:
            total = monomial_count(self.count, degree)
            starts = [total - monomial_count(self.count - i, degree) for i in range(self.count)]
            self._blocks[degree] = list(map(slice, starts, [*starts[1:], total]))
        return self._blocks[degree]

    def _step(self, degree: int) -> tuple[Indices, Indices]:
        """Return the first variable of each monomial, and the place of what is left without it."""
        if degree not in self._steps:
            end = monomial_count(self.count, degree - 1)
            lengths = [block.stop - block.start for block in self.blocks(degree)]
            rests = numpy.concatenate([numpy.arange(end - length, end) for length in lengths])
            self._steps[degree] = numpy.arange(self.count).repeat(lengths), rests
        return self._steps[degree]

    def products(self, degree: int) -> list[Indices]:
        """Return, for each e up to half the degree, the places of a*b for all a of degree e.

        A table has a row for each a and a column for each b.
        """
        known = self._products
        while (d := len(known)) <= degree:
            tables = [numpy.arange(monomial_count(self.count, d))[None]]
            if d > 1:
                units = numpy.eye(self.count, dtype="int64")[:, None]
                times_variable = places(exponents(self.count, d - 1) + units)
                for e in range(1, d // 2 + 1):
                    firsts, rests = self._step(e)
                    flat = known[d - 1][e - 1][rests]
                    flat += firsts[:, None] * times_variable.shape[1]
                    tables.append(times_variable.take(flat))
            known[d] = tables
        return known[degree]

    def entries(self, degree: int) -> tuple[Indices, Indices]:
        """Return the entries of the matrix that takes a graded v to this degree of g*v.

        They are its flat positions, row by row, and the places in the graded g of their values.
        """
        if degree not in self._entries:
            count, tables = self.count, self.products(degree)
            starts = [below(count, e) for e in range(degree + 2)]
            targets = [
                tables[e] if 2 * e <= degree else tables[degree - e].T for e in range(degree)
            ]
            positions = numpy.concatenate(targets, axis=None)
            degrees = numpy.arange(degree).repeat(numpy.diff(starts[: degree + 1]))
            first_factors = numpy.array(starts)[degree - degrees]
            lengths = numpy.array(starts)[degree - degrees + 1] - first_factors
            rows = numpy.arange(len(degrees)) * monomial_count(count, degree)
            positions += rows.repeat(lengths)
            factors = (first_factors - lengths.cumsum() + lengths).repeat(lengths)
            factors += numpy.arange(len(factors))
            self._entries[degree] = positions, factors
        return self._entries[degree]


_living: dict[int, weakref.ref[Tables]] = {}


def tables_for(count: int) -> Tables:
    """Return the tables, which live as long as some tree holds them."""
    tables = _living[count]() if count in _living else None
    if tables is None:
        tables = Tables(count)
        _living[count] = weakref.ref(tables)
    return tables
