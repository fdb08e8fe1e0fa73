"""The relaxed product of two series in one variable, after J. van der Hoeven.

Coefficient n of a*b is wanted as soon as a[n] and b[n] are known. The products a[i]*b[j]
with i or j below STRIP are summed one by one. The rest of the plane is tiled by squares
of side k = STRIP * 2^p: a[k:2k] times b[mk:(m+1)k] for m >= 1, and their mirror images.
A square first counts at n = (m+1)k, when all its factors are known, and is one packed
product. So n coefficients cost O(M(n) log n).

Every attribute is a cache that is replaced in one step, so an interrupt does no harm.
"""

from operator import mul
from typing import NamedTuple

from gmpy2 import gcd, mpq, mpz

from ...core.domains.exact_numbers import Integer, Rational
from ...core.polynomials.kernels.kernel import Component
from ...core.polynomials.kernels.rows import ONE, IntegerRow
from . import rows

#: A smaller square would cost more to pack than to multiply out one by one.
STRIP = 32
_ZERO = mpz(0)


class Factor(NamedTuple):
    """A growing list of components, of which those from degree `low` on take part."""

    components: list[Component]
    low: int


class _Integers:
    """One factor, counted from its valuation on, with integer coefficients."""

    def __init__(self, factor: Factor) -> None:
        self.components, self.low = factor
        self._head = IntegerRow([])

    def values(self, start: int, end: int) -> list[Component]:
        found = self.components[self.low + start : self.low + end]
        return found + [_ZERO] * (end - start - len(found))

    def row(self, start: int, end: int) -> IntegerRow:
        return IntegerRow([_ZERO + value for value in self.values(start, end)])

    def head(self, n: int) -> IntegerRow:
        """Return the coefficients below STRIP, as far as n at least."""
        if len(self._head.numerators) < min(n + 1, STRIP):
            self._head = self.row(0, min(n + 1, STRIP))
        return self._head

    def window(self, n: int) -> IntegerRow:
        """Return the last STRIP coefficients up to n."""
        return IntegerRow(self.values(max(n + 1 - STRIP, 0), n + 1))


class _Fractions(_Integers):
    """A factor with rational coefficients. Its window keeps a running common denominator."""

    _window = (-1, IntegerRow([]))

    def row(self, start: int, end: int) -> IntegerRow:
        return IntegerRow.of(self.values(start, end))

    def window(self, n: int) -> IntegerRow:
        last, window = self._window
        if last == n - 1:
            window = rows.extended(window, self.values(n, n + 1)[0], drop=1 if n >= STRIP else 0)
        elif last != n:
            window = self.row(max(n + 1 - STRIP, 0), n + 1)
        self._window = n, window
        return window


class RelaxedProduct:
    """The function from a degree to that coefficient of a*b."""

    def __init__(self, a: Factor, b: Factor, modulus: Integer, has_fractions: bool) -> None:
        kind = _Fractions if has_fractions else _Integers
        self.a = kind(a)
        self.b = self.a if a.components is b.components and a.low == b.low else kind(b)
        self.modulus, self.has_fractions = modulus, has_fractions
        self.squares: dict[tuple[int, int], IntegerRow] = {}
        self.carry = (0, IntegerRow([_ZERO] * STRIP))

    def __call__(self, degree: int) -> Component:
        a, b = self.a, self.b
        n = degree - a.low - b.low
        start = n - n % STRIP
        if self.carry[0] != start:
            self.carry = start, self._sum_of_squares(start)
        carry = self.carry[1]
        parts = [self._strip(a, b, n, 0), (carry.numerators[n - start], carry.denominator)]
        if n >= STRIP:
            parts.append(parts[0] if a is b and n >= 2 * STRIP else self._strip(b, a, n, STRIP))
        if self.has_fractions:
            return _add_fractions(parts)
        result = sum([numerator for numerator, _ in parts])
        return result % self.modulus if self.modulus else result

    @staticmethod
    def _strip(a: _Integers, b: _Integers, n: int, least: int) -> tuple[Integer, Integer]:
        """Return the sum of a[i]*b[n - i] over i < STRIP with n - i >= least, as a fraction."""
        head, window = a.head(n), b.window(n)
        xs = head.numerators if n - least >= STRIP else head.numerators[: n - least + 1]
        result = sum(map(mul, xs, reversed(window.numerators)), _ZERO)
        return result, head.denominator * window.denominator

    def _sum_of_squares(self, start: int) -> IntegerRow:
        """Return what the squares add to the STRIP coefficients from `start` on."""
        squares, pieces, side = {}, [], STRIP
        while 2 * side <= start:
            for m in range(max(start // side - 2, 1), start // side):
                square = squares[side, m] = self.squares.get((side, m)) or self._square(side, m)
                offset = start - (m + 1) * side
                numerators = square.numerators[offset : offset + STRIP]
                pieces.append(IntegerRow(numerators, square.denominator))
            side *= 2
        self.squares = squares
        return rows.total(pieces, STRIP)

    def _square(self, side: int, m: int) -> IntegerRow:
        a, b, length = self.a, self.b, 2 * side
        near = a.row(side, length)
        far = near if a is b and m == 1 else b.row(m * side, (m + 1) * side)
        square = rows.product(near, far, length)
        if m == 1:
            return square
        if a is b:
            return IntegerRow([2 * n for n in square.numerators], square.denominator)
        mirror = rows.product(b.row(side, length), a.row(m * side, (m + 1) * side), length)
        return rows.total([square, mirror], length)


def _add_fractions(parts: list[tuple[Integer, Integer]]) -> Rational:
    """Add fractions that are not in lowest terms, and reduce once."""
    top, bottom = _ZERO, ONE
    for numerator, denominator in parts:
        if numerator:
            common = gcd(bottom, denominator)
            scale = denominator // common
            top, bottom = top * scale + numerator * (bottom // common), bottom * scale
    return mpq(top, bottom)
