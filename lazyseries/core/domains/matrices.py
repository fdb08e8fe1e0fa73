"""Determinants and inverses over a commutative ring, where a matrix may hold no unit."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from operator import mul
from typing import Generic, TypeAlias, TypeVar

from .base_ring import BaseRing, is_zero, reciprocal
from .domain import Element

T = TypeVar("T")
#: A square matrix as its rows, each from a column to an entry. One that is left out is zero.
Matrix: TypeAlias = Sequence[Mapping[int, T]]


@dataclass
class Arithmetic(Generic[T]):
    """The operations on the entries of a matrix: coefficients, polynomials or streams.

    `is_zero` may say False of a zero, which costs only time. `reciprocal` gives None for an entry
    that is not to be a pivot.
    """

    one: T
    minus_one: T
    dot: Callable[[Sequence[T], Sequence[T]], T]
    is_zero: Callable[[T], bool]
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


def _row_times(row: Mapping[int, T], column: Mapping[int, T], ring: Arithmetic[T]) -> T:
    shared = [j for j in row if j in column]
    return ring.dot([row[j] for j in shared], [column[j] for j in shared])


def _nonzero(row: Mapping[int, T], ring: Arithmetic[T]) -> dict[int, T]:
    return {j: entry for j, entry in row.items() if not ring.is_zero(entry)}


def characteristic_polynomial(matrix: Matrix[T], ring: Arithmetic[T]) -> list[T]:
    """Return the coefficients of det(t - matrix) from t^n down, without division (Berkowitz)."""
    result, zero = [ring.one], ring.dot([], [])
    for k, row in enumerate(matrix):
        column = {i: matrix[i][k] for i in range(k) if k in matrix[i]}
        toeplitz = [ring.one, ring.negative(row.get(k, zero))]
        for step in range(k):
            if step:
                touched = (i for i in range(k) if not column.keys().isdisjoint(matrix[i]))
                column = _nonzero({i: _row_times(matrix[i], column, ring) for i in touched}, ring)
            toeplitz.append(ring.negative(_row_times(row, column, ring)))
        weights, before = _nonzero(dict(enumerate(toeplitz)), ring), result
        result = [
            _row_times(weights, {i - j: c for j, c in enumerate(before[: i + 1])}, ring)
            for i in range(k + 2)
        ]
    return result


def _pivot(rows: Matrix[T], ring: Arithmetic[T]) -> tuple[int, int, T | None] | None:
    """Return the place and the inverse of the unit that causes the least fill-in (Markowitz).

    An entry that is alone in its row or its column needs no inverse.
    """
    heights = Counter(j for row in rows for j in row)
    places = [((len(row) - 1) * (heights[j] - 1), i, j) for i, row in enumerate(rows) for j in row]
    if places and min(places)[0] == 0:
        _, i, j = min(places)
        return i, j, None
    for _, i, j in sorted(places):
        if (inverse := ring.reciprocal(rows[i][j])) is not None:
            return i, j, inverse
    return None


def _add_multiple(
    row: dict[int, T], factor: T, other: Mapping[int, T], ring: Arithmetic[T]
) -> None:
    for j, b in other.items():
        row[j] = ring.dot([ring.one, factor], [row[j], b]) if j in row else ring.times(factor, b)
        if ring.is_zero(row[j]):
            del row[j]


def determinant(matrix: Matrix[T], ring: Arithmetic[T]) -> T:
    """Return the determinant: by elimination while there are pivots, then without division.

    >>> from lazyseries import Zmod
    >>> determinant([{0: 2, 1: 3}, {0: 3, 1: 2}], arithmetic_of(Zmod(6)))
    mpz(1)
    """
    rows, columns = [_nonzero(row, ring) for row in matrix], list(range(len(matrix)))
    result, sign = ring.one, 0
    while all(rows) and (pivot := _pivot(rows, ring)):
        i, j, inverse = pivot
        top = rows.pop(i)
        result, sign = ring.times(result, top.pop(j)), sign + i + columns.index(j)
        columns.remove(j)
        for row in rows:
            if j in row:
                entry = row.pop(j)
                if inverse is not None:
                    _add_multiple(row, ring.negative(ring.times(inverse, entry)), top, ring)
    if not all(rows):
        return ring.dot([], [])
    rest = [{columns.index(j): entry for j, entry in row.items()} for row in rows]
    result = ring.times(result, characteristic_polynomial(rest, ring)[-1])
    return ring.negative(result) if (sign + len(rows)) % 2 else result


def inverse(matrix: Matrix[Element], domain: BaseRing) -> Matrix[Element] | None:
    """Return the inverse of a square matrix, or None if its determinant is not a unit.

    Over floats no determinant decides that, and a singular matrix raises.
    """
    if not domain.is_exact:
        return domain.rounded_inverse(matrix)
    ring, n = arithmetic_of(domain), len(matrix)
    rows = [_nonzero(row, ring) | {n + i: ring.one} for i, row in enumerate(matrix)]
    for j in range(n):
        candidates = sorted((i for i in range(j, n) if j in rows[i]), key=lambda i: len(rows[i]))
        if not candidates:
            return None
        i = next((i for i in candidates if ring.reciprocal(rows[i][j]) is not None), None)
        if i is None:
            return _inverse_without_pivots(matrix, ring)
        top: dict[int, Element] = {}
        _add_multiple(top, ring.reciprocal(rows[i].pop(j)), rows[i], ring)
        rows[i], rows[j] = rows[j], top
        for row in rows[j + 1 :]:
            if j in row:
                _add_multiple(row, ring.negative(row.pop(j)), top, ring)
    for row in reversed(rows):
        for j in [j for j in row if j < n]:
            _add_multiple(row, ring.negative(row.pop(j)), rows[j], ring)
    return [{j - n: entry for j, entry in row.items()} for row in rows]


def _inverse_without_pivots(matrix: Matrix[T], ring: Arithmetic[T]) -> Matrix[T] | None:
    """Return the inverse as a polynomial in the matrix, by the theorem of Cayley and Hamilton."""
    *coefficients, last = characteristic_polynomial(matrix, ring)
    scale = ring.reciprocal(ring.negative(last))
    if scale is None:
        return None
    result: list[dict[int, T]] = [{} for _ in matrix]
    for c in coefficients:
        before, result = result, [{i: ring.times(scale, c)} for i in range(len(matrix))]
        for row, new in zip(before, result, strict=True):
            for j, entry in row.items():
                _add_multiple(new, entry, matrix[j], ring)
    return result
