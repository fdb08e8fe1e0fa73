"""Padé approximants, by Euclid's algorithm, which needs no entry of the table to be regular.

Rounding makes every entry regular. The floats 1, 0.1, 0.1*0.1, ... are no geometric sequence, so
their entry (2, 2) is 1/(1 - 0.1*x) with a further factor above and below. Hence `pade_of_floats`
looks for the lowest entry whose remainder the errors of the coefficients can explain. For a
quotient of polynomials that entry comes all at once. For log(1 + x) the remainders fade slowly, and
the higher entries are still better, so they are left as they are.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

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
#: An entry whose remainder is within this factor of its errors nearly fits.
_NEARLY = 2**14
#: Two quotients are the same if their cross products differ by this share of their terms.
_SAME = mpq(1, 2**42)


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

    def vanishes_times(self, p: Dense, degrees: range, gain: int) -> bool:
        """Tell whether the terms of p*f of these degrees are within `gain` times their errors."""
        for k in degrees:
            terms = list(enumerate(p[: k + 1]))
            value = self.field.convert(sum(c * self.coefficients[k - j] for j, c in terms))
            if _size(value) > gain * sum(_size(c) * self.errors[k - j] for j, c in terms):
                return False
        return True

    def is_approximant(self, bottom: Dense, i: int, j: int, m: int, n: int, gain: int) -> bool:
        """Tell whether the entry (i, j), with that denominator Q, may be the entry (m, n) too.

        It is if Q*f - P has no term up to the degree max(m + j, n + i). But Q has errors too. To
        first order, any change of P/Q is a polynomial of degree i + j over Q^2. So above that
        degree Q^2*f shows only the errors of f.
        """
        degrees = range(i + j + 1, max(m + j, n + i) + 1)
        if not self.vanishes_times(bottom, degrees, gain * _MOST_GAIN):
            return False
        return self.vanishes_times(univariate.multiply(self.field, bottom, bottom), degrees, gain)

    def lowest_entry(self, m: int, n: int) -> Sides:
        """Return the entry (m, n), or a lower one that may be it and comes all at once.

        One that nearly fits may lack a factor that cancels in the formula, which adds two degrees.
        """
        last = m + n - 1
        for total in range(m + n):
            if total > last:
                break
            for top, bottom in _remainders(self.field, self.coefficients, total + 1):
                i, j = total - len(bottom) + 1, len(bottom) - 1
                if j > min(n, total):
                    break
                if i <= m and bottom[0] and self.is_approximant(bottom, i, j, m, n, _NEARLY):
                    if self.is_approximant(bottom, i, j, m, n, 1):
                        return _normalized(self.field, top, bottom)
                    last = min(last, total + 2)
        return pade(self.field, self.coefficients, m, n)

    def cancelled(self, sides: Sides) -> Sides:
        """Return P/Q without a factor that cancels in the formula of f.

        Rounding leaves a pole beside a zero. If that is the nearest pole, its share outgrows the
        errors of the later coefficients, so only the next one is asked.
        """
        i, j = (len(side) - 1 for side in sides)
        for common in range(min(i, j), 0, -1):
            lower = pade(self.field, self.coefficients, i - common, j - common)
            if (gap := _gap(self.field, sides, lower)) <= _NEARLY * _SAME:
                following = i + j - 2 * common + 1
                fits = self.vanishes_times(lower[1], range(following, following + 1), _NEARLY)
                return lower if fits and gap <= _SAME else sides
        return sides


def _gap(field: BaseRing, first: Sides, second: Sides) -> Rational:
    """Return how far P/Q is from p/q: the largest share of its terms that P*q - p*Q keeps."""
    (P, Q), (p, q), multiply = first, second, univariate.multiply
    difference = univariate.add(field, multiply(field, P, q), multiply(field, p, Q), -1)
    P, Q, p, q = (list(map(_size, side)) for side in (P, Q, p, q))
    terms = univariate.add(QQ, multiply(QQ, P, q), multiply(QQ, p, Q))
    return max((_size(c) / t for c, t in zip(difference, terms, strict=False) if t), default=mpq(0))


def pade_of_floats(floats: Sequence[complex], errors: Sequence[float], m: int, n: int) -> Sides:
    """Return `pade`, without a factor that is common but for the errors of the coefficients.

    The floats are taken as exact numbers, and so is the result. Only terms of one sum are compared,
    so the units of x and f do not matter.
    """
    field = QQ.extension("i^2 + 1") if any(c.imag for c in floats) else QQ
    pairs = zip(floats, errors, strict=True)
    kept = (c if abs(c) > error else 0 for c, error in pairs)
    unit = field.symbols.get("i", 0)
    given = [univariate.value(field, [mpq(c.real), mpq(c.imag)], unit) for c in kept]
    rounded = _Rounded(field, given, list(map(mpq, errors)))
    return rounded.cancelled(rounded.lowest_entry(m, n))


def _size(c: Element) -> Rational:
    """Return the sum of the sizes of the real and the imaginary part."""
    return sum(map(abs, getattr(c, "coefficients", [c])), mpq(0))
