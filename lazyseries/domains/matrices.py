"""Determinants and inverses over a commutative ring, where a matrix may hold no unit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from operator import mul
from typing import Generic, TypeVar

from .base_ring import BaseRing, is_zero, reciprocal
from .domain import Element

T = TypeVar("T")


@dataclass(frozen=True)
class Arithmetic(Generic[T]):
    """The operations on the entries of a matrix: coefficients, polynomials or streams."""

    one: T
    minus_one: T
    dot: Callable[[Sequence[T], Sequence[T]], T]
    #: May say False of a zero, which costs only time.
    is_zero: Callable[[T], bool]
    #: The inverse of an entry, or None if it is not to be a pivot.
    reciprocal: Callable[[T], T | None]

    def times(self, a: T, b: T) -> T:
        return self.dot([a], [b])

    def negative(self, a: T) -> T:
        return self.times(self.minus_one, a)


def arithmetic_of(domain: BaseRing) -> Arithmetic[Element]:
    """Return the arithmetic of the elements of `domain`."""
    zero = domain.convert(0)
    return Arithmetic(
        domain.convert(1),
        domain.convert(-1),
        lambda xs, ys: domain.convert(sum(map(mul, xs, ys), zero)),
        partial(is_zero, domain),
        partial(reciprocal, domain),
    )


def characteristic_polynomial(matrix: Sequence[Sequence[T]], ring: Arithmetic[T]) -> list[T]:
    """Return the coefficients of det(t - matrix) from t^n down, without division (Berkowitz)."""
    result = [ring.one]
    for k, row in enumerate(matrix):
        column = [matrix[i][k] for i in range(k)]
        toeplitz = [ring.one, ring.negative(row[k])]
        for step in range(k):
            if step:
                column = [ring.dot(matrix[i][:k], column) for i in range(k)]
            toeplitz.append(ring.negative(ring.dot(row[:k], column)))
        result = [ring.dot(toeplitz[i::-1][: k + 1], result[: i + 1]) for i in range(k + 2)]
    return result


def _pivot(rows: list[list[T]], ring: Arithmetic[T]) -> tuple[int, int, T] | None:
    """Return the place and the inverse of the unit that causes the least fill-in (Markowitz)."""
    filled = [[j for j, entry in enumerate(row) if not ring.is_zero(entry)] for row in rows]
    heights = [0] * len(rows)
    for columns in filled:
        for j in columns:
            heights[j] += 1
    places = (
        ((len(columns) - 1) * (heights[j] - 1), i, j)
        for i, columns in enumerate(filled)
        for j in columns
    )
    for _, i, j in sorted(places):
        inverse = ring.reciprocal(rows[i][j])
        if inverse is not None:
            return i, j, inverse
    return None


def _add_multiple(row: list[T], factor: T, other: list[T], ring: Arithmetic[T]) -> list[T]:
    return [
        a if ring.is_zero(b) else ring.dot([ring.one, factor], [a, b])
        for a, b in zip(row, other, strict=True)
    ]


def determinant(matrix: Sequence[Sequence[T]], ring: Arithmetic[T]) -> T:
    """Return the determinant: by elimination while there are pivots, then without division.

    >>> from lazyseries import Zmod
    >>> determinant([[2, 3], [3, 2]], arithmetic_of(Zmod(6)))
    mpz(1)
    """
    rows = [list(row) for row in matrix]
    result, sign = ring.one, 0
    while len(rows) > 1 and (pivot := _pivot(rows, ring)):
        i, j, inverse = pivot
        top = rows.pop(i)
        result, sign = ring.times(result, top.pop(j)), sign + i + j
        scale = ring.negative(inverse)
        for k, row in enumerate(rows):
            if not ring.is_zero(entry := row.pop(j)):
                rows[k] = _add_multiple(row, ring.times(scale, entry), top, ring)
    result = ring.times(result, characteristic_polynomial(rows, ring)[-1])
    return ring.negative(result) if (sign + len(rows)) % 2 else result


def inverse(matrix: Sequence[Sequence[Element]], domain: BaseRing) -> list[list[Element]] | None:
    """Return the inverse of a square matrix, or None if its determinant is not a unit."""
    ring, n = arithmetic_of(domain), len(matrix)
    zero = domain.convert(0)
    identity = [[ring.one if i == j else zero for j in range(n)] for i in range(n)]
    rows = [[*row, *unit] for row, unit in zip(matrix, identity, strict=True)]
    for j in range(n):
        candidates = [i for i in range(j, n) if not ring.is_zero(rows[i][j])]
        if not candidates:
            return None
        i = next((i for i in candidates if ring.reciprocal(rows[i][j]) is not None), None)
        if i is None:
            return _inverse_without_pivots(matrix, identity, ring)
        scale = ring.reciprocal(rows[i][j])
        rows[i], rows[j] = rows[j], _add_multiple([zero] * 2 * n, scale, rows[i], ring)
        for k, row in enumerate(rows):
            if k != j and not ring.is_zero(row[j]):
                rows[k] = _add_multiple(row, ring.negative(row[j]), rows[j], ring)
    return [row[n:] for row in rows]


def _inverse_without_pivots(
    matrix: Sequence[Sequence[T]], identity: list[list[T]], ring: Arithmetic[T]
) -> list[list[T]] | None:
    """Return the inverse as a polynomial in the matrix, by the theorem of Cayley and Hamilton."""
    *coefficients, last = characteristic_polynomial(matrix, ring)
    scale = ring.reciprocal(ring.negative(last))
    if scale is None:
        return None
    result, columns = identity, list(zip(*matrix, strict=True))
    for c in coefficients[1:]:
        result = [
            _add_multiple([ring.dot(row, column) for column in columns], c, unit, ring)
            for row, unit in zip(result, identity, strict=True)
        ]
    return [[ring.times(scale, entry) for entry in row] for row in result]
