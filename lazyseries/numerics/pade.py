"""Padé approximants, by Euclid's algorithm, which needs no entry of the table to be regular.

Rounding makes every entry regular. The floats 1, 0.1, 0.1*0.1, ... are no geometric sequence, so
their entry (2, 2) is 1/(1 - 0.1*x) with a further factor above and below. Hence `pade_of_floats`
looks for the lowest entry whose remainder the errors of the coefficients can explain.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from gmpy2 import mpfr, mpq

from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.domains.exact_numbers import Rational
from ..core.domains.extensions import univariate
from ..core.domains.extensions.univariate import Dense
from ..core.domains.rationals import QQ

#: A numerator and a denominator.
Sides: TypeAlias = tuple[Dense, Dense]

#: The errors of a denominator may raise those of a remainder by this factor. Beyond it, the
#: denominator is itself mostly rounding, and an estimate to first order says nothing.
_MOST_GAIN = 2**20
#: Two quotients are the same if their cross products differ by this share of their terms. It leaves
#: room for the digits that Euclid's algorithm loses. Neighbours in the table differ by about 1.
_SAME = mpq(1, 2**36)
#: Exact numbers grow fast in Euclid's algorithm, so they enter it with only so many bits.
_BITS = 80


def pade(field: BaseRing, coefficients: Sequence[Element], m: int, n: int) -> Sides:
    """Return P and Q in lowest terms, with Q(0) = 1, from the first m + n + 1 coefficients of f.

    Each remainder of x^(m + n + 1) by f is Q*f up to that power. The first of degree m or less is
    P. Where the table is degenerate the two share a power of x, and without it they match fewer
    terms of f.
    """
    pairs = _remainders(field, coefficients, m + n + 1)
    return _normalized(field, *next(pair for pair in pairs if len(pair[0]) <= m + 1))


def _remainders(field: BaseRing, coefficients: Sequence[Element], order: int) -> Iterator[Sides]:
    """Yield P and Q with P = Q*f below that order, by falling degree of P."""
    last = univariate.normalize(field, [0] * order + [1])
    top = univariate.normalize(field, coefficients[:order])
    before, bottom = univariate.normalize(field, []), univariate.normalize(field, [1])
    yield top, bottom
    while top:
        factor, rest = univariate.divide(field, last, top)
        grown = univariate.add(field, before, univariate.multiply(field, factor, bottom), -1)
        scale = rest[-1:] or grown[-1:]  # which keeps the numbers short
        last, before = top, bottom
        top, bottom = (univariate.divide(field, p, scale)[0] for p in (rest, grown))
        yield top, bottom


def _normalized(field: BaseRing, top: Dense, bottom: Dense) -> Sides:
    """Return both over the lowest term of the second."""
    low = next(k for k, c in enumerate(bottom) if not field.vanishes(c))
    scale = bottom[low : low + 1]
    top, bottom = (univariate.divide(field, side[low:], scale)[0] for side in (top, bottom))
    return top, bottom


class _Rounded(NamedTuple):
    """The first coefficients of f, each with a bound on its error."""

    field: BaseRing
    coefficients: Sequence[Element]
    errors: Sequence[Rational]

    def vanishes_times(self, p: Dense, degrees: range, gain: int = 1) -> bool:
        """Tell whether the terms of p*f of these degrees are within `gain` times their errors."""
        for k in degrees:
            terms = list(enumerate(p[: k + 1]))
            value = self.field.convert(sum(c * self.coefficients[k - j] for j, c in terms))
            if _size(value) > gain * sum(_size(c) * self.errors[k - j] for j, c in terms):
                return False
        return True

    def is_approximant(self, bottom: Dense, i: int, j: int, m: int, n: int) -> bool:
        """Tell whether the entry (i, j), with that denominator Q, may be the entry (m, n) too.

        It is if Q*f - P has no term up to the degree max(m + j, n + i). But Q has errors too. To
        first order, any change of P/Q is a polynomial of degree i + j over Q^2. So above that
        degree Q^2*f shows only the errors of f.
        """
        degrees = range(i + j + 1, max(m + j, n + i) + 1)
        if not self.vanishes_times(bottom, degrees, _MOST_GAIN):
            return False
        return self.vanishes_times(univariate.multiply(self.field, bottom, bottom), degrees)

    def lowest_entry(self, m: int, n: int) -> Sides:
        """Return the entry with the least sum of degrees that may be the entry (m, n)."""
        for total in range(m + n):
            for top, bottom in _remainders(self.field, self.coefficients, total + 1):
                j = len(bottom) - 1
                if j > min(n, total):
                    break
                if total - j <= m and bottom[0] and self.is_approximant(bottom, total - j, j, m, n):
                    return _normalized(self.field, top, bottom)
        return pade(self.field, self.coefficients, m, n)


def pade_of_floats(floats: Sequence[complex], errors: Sequence[float], m: int, n: int) -> Sides:
    """Return `pade` with the least sum of degrees that coefficients within these errors allow.

    The floats are taken as exact numbers, and so is the result. Only terms of one sum are compared,
    so the units of x and f do not matter.
    """
    field = QQ.extension("i^2 + 1") if any(c.imag for c in floats) else QQ
    pairs = zip(floats, errors, strict=True)
    kept = (c if abs(c) > error else 0 for c, error in pairs)
    given = [_joined(field, [mpq(c.real), mpq(c.imag)]) for c in kept]
    found = _Rounded(field, given, list(map(mpq, errors))).lowest_entry(m, n)
    return next((sides for sides in _lower(field, *found) if _are_same(field, found, sides)), found)


def _joined(field: BaseRing, parts: Sequence[Rational]) -> Element:
    """Return the number with that real and imaginary part."""
    return univariate.value(field, parts, field.symbols.get("i", 0))


def _parts(c: Element) -> Sequence[Rational]:
    """Undo `_joined`."""
    return getattr(c, "coefficients", [c])


def _shortened(field: BaseRing, p: Dense) -> Dense:
    """Return the coefficients rounded to `_BITS`, with no bound on their exponents."""
    return [_joined(field, [mpq(mpfr(part, _BITS)) for part in _parts(c)]) for c in p]


def _size(c: Element) -> Rational:
    return sum(map(abs, _parts(c)), mpq(0))


def _are_same(field: BaseRing, first: Sides, second: Sides) -> bool:
    """Tell whether P/Q and p/q are the same up to rounding, by the terms of P*q - p*Q."""
    (P, Q), (p, q) = first, second
    multiply = univariate.multiply
    difference = univariate.add(field, multiply(field, P, q), multiply(field, p, Q), -1)
    P, Q, p, q = (list(map(_size, side)) for side in (P, Q, p, q))
    terms = univariate.add(QQ, multiply(QQ, P, q), multiply(QQ, p, Q))
    return all(_size(c) <= _SAME * t for c, t in zip(difference, terms, strict=False))


def _lower(field: BaseRing, top: Dense, bottom: Dense) -> Iterator[Sides]:
    """Yield what P/Q would be without a common factor, for each degree of that from the highest.

    A factor that cancels in the formula of f leaves a pole beside a zero. If that is the nearest
    pole, its share of the coefficients outgrows their errors. It fades in the series at infinity,
    so these are the approximants there.
    """
    i, j = len(top) - 1, len(bottom) - 1
    shifted = [0] * (2 * j) + _shortened(field, top)
    quotient, _ = univariate.divide(field, shifted, _shortened(field, bottom))
    at_infinity = _shortened(field, quotient[::-1])
    for common in range(min(i, j), 0, -1):
        p, q = pade(field, at_infinity, i - common, j - common)
        if len(q) == j - common + 1:
            zeros = [0] * (i - common + 1 - len(p))
            yield _normalized(field, zeros + p[::-1], q[::-1])
