"""Composition modulo any number in nearly linear time, and reversion from it.

The method is that of Y. Kinoshita and B. Li, arXiv:2404.05177. With Q = 1 - y*g(x), f(g) is the
coefficient of y^0 in f(1/y)/Q. Since Q(x)*Q(-x) is even in x, it is some V(x^2), and

    f(1/y)/Q(x) = Q(-x) * f(1/y)/V(x^2).

The last quotient is the same problem with half as many powers of x, and twice as many of y. So
each of log n levels holds about n numbers. Nothing is divided, so a small prime does no harm.

A polynomial in x and y is one integer. It has a row for each power of x, and in that a slot for
each power of y.
"""

from collections.abc import Sequence
from itertools import repeat
from operator import mod

from gmpy2 import f_mod_2exp, invert, mpz, pack

from ...core import resources
from ...core.domains.exact_numbers import Integer
from ...core.polynomials.kernels import kronecker
from ...core.polynomials.kernels.rows import IntegerRow
from . import rows

_ZERO = mpz(0)
#: Beside its packed form, a number takes so many bytes while it is reduced.
_NUMBER_BYTES = 200


def _cut(packed: Integer, width: int, count: int) -> list[Integer]:
    """Return the first `count` pieces of so many bits."""
    pieces = kronecker.slots(f_mod_2exp(packed, width * count), width)
    return pieces + [_ZERO] * (count - len(pieces))


class _Levels:
    """The halving, for series of up to `length` terms."""

    def __init__(self, modulus: Integer, length: int) -> None:
        self.modulus = modulus
        #: A multiple of the modulus that is above any sum of products in one slot.
        self.ceiling = 4 * length * modulus**2
        self.slot = self.ceiling.bit_length() + 1

    def _negated(self, packed: Integer, count: int) -> Integer:
        """Return the negatives of the first `count` slots, as numbers that are not negative."""
        ceilings = self.ceiling * kronecker.bias(0, self.slot, count)
        return ceilings - f_mod_2exp(packed, self.slot * count)

    def _reduced(self, packed: Integer, count: int) -> Integer:
        resources.claim(count * (_NUMBER_BYTES + 2 * self.slot))
        numbers = _cut(packed, self.slot, count)
        return pack(list(map(mod, numbers, repeat(self.modulus))), self.slot)

    def quotient(self, f: list[Integer], q: Integer, n: int, d: int) -> Integer:
        """Return the terms with y^(1 - d) to y^0 of f(1/y)/(1 + y*q), in n rows of d slots.

        q has that shape too, and its first row is 0.
        """
        slot = self.slot
        if n == 1:
            return pack([*f[:d], *[_ZERO] * (d - len(f))][::-1], slot)
        half, row = (n + 1) // 2, slot * d
        count, q_rows = 2 * half * d, _cut(q, row, n)
        # With rows twice as wide, the products have room.
        even, odd = pack(q_rows[::2], 2 * row), pack(q_rows[1::2], 2 * row)
        squares = even * even + self._negated(odd * odd << 2 * row, count)
        inner = self.quotient(f, self._reduced(2 * even + (squares << slot), count), half, 2 * d)
        # What runs over the end of a row lands in the lower half of the next, which is not needed.
        result = [_ZERO] * (2 * half)
        result[::2] = _cut(inner + (inner * even << slot), row, 2 * half)[1::2]
        result[1::2] = _cut(self._negated(inner * odd << slot, count), row, 2 * half)[1::2]
        return self._reduced(pack(result, row), n * d)


def composition(f: Sequence[Integer], g: Sequence[Integer], modulus: Integer) -> list[Integer]:
    """Return as many coefficients of f(g) as g has. The constant term of g is 0.

    >>> list(map(int, composition([0, 1, 1], [0, 1, 1, 0, 0], mpz(7))))
    [0, 1, 2, 2, 1]
    """
    n = len(g)
    levels = _Levels(modulus, n)
    q = pack([-c % modulus for c in g], levels.slot)
    return _cut(levels.quotient([c % modulus for c in f], q, n, 1), levels.slot, n)


def reversion(f: Sequence[Integer], modulus: Integer) -> list[Integer]:
    """Return as many coefficients of the inverse as f has, by Newton's g - (f(g) - x)*g'."""
    n = len(f)
    if n <= 2:
        return [_ZERO, invert(f[1], modulus)]
    known = n // 2 + 1  # the derivative has one term less than g
    g = reversion(f[:known], modulus)
    error = composition(f, [*g, *[_ZERO] * (n - known)], modulus)[known:]
    slope = [-k * g[k] % modulus for k in range(1, known)]
    correction = rows.product(IntegerRow(error), IntegerRow(slope), n - known)
    return g + correction.reduced(modulus).numerators
