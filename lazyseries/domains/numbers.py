"""What counts as an exact number, whichever library it comes from."""

from __future__ import annotations

import numbers
import operator
import sys
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import iroot, mpq, mpz

from .. import limits
from ..errors import DivisionByZeroError, InputError, brief

Integer: TypeAlias = Any  # gmpy2.mpz, which has no type stubs
Rational: TypeAlias = Any  # gmpy2.mpq

_NATIVE = frozenset({int, type(mpz()), type(mpq())})


def _is_from_flint(value: object, *names: str) -> bool:
    return type(value).__name__ in names and type(value).__module__.startswith("flint.")


def exact(value: Any) -> Rational | None:
    """Return `value` as an `mpq`, or None if it is no number. Floats are refused.

    >>> from fractions import Fraction
    >>> exact(Fraction(2, 4)), exact("2/4")
    (mpq(1,2), None)
    """
    if type(value) in _NATIVE:
        return mpq(value)
    if isinstance(value, numbers.Rational) or _is_from_flint(value, "fmpz", "fmpq"):
        return mpq(int(value.numerator), int(value.denominator))
    if (
        isinstance(value, (numbers.Complex, getattr(sys.modules.get("decimal"), "Decimal", ())))
        or getattr(value, "is_Float", False) is True
        or _is_from_flint(value, "arb", "acb", "arf")
    ):
        raise TypeError(
            f"coefficients are exact, but {value!r} is a floating-point number. "
            'Give it as text, as in R("0.25*x"), where 0.25 is exactly 1/4, or as Fraction(1, 4).'
        )
    return None


def natural(value: Any, what: str) -> int:
    """Return `value` as an `int`, if it is a whole number from 0 up."""
    try:
        is_whole = isinstance(value, numbers.Rational) and value.denominator == 1
        number = operator.index(value.numerator if is_whole else value)
    except TypeError:
        raise TypeError(f"{what} must be an integer, not {type(value).__name__}") from None
    if number < 0:
        raise InputError(f"{what} cannot be negative, but is {brief(mpz(number))}. Use 0 or more.")
    return number


def read_order(value: Any) -> int:
    """Return the first degree that an order leaves out. It may be a fraction, as for roots."""
    r = exact(value) if isinstance(value, numbers.Rational) else None
    return natural(-(-r.numerator // r.denominator) if r and r > 0 else value, "an order")


def height(number: Rational) -> int:
    """Return the bits of the longer of the numerator and the denominator."""
    return int(max(number.numerator.bit_length(), number.denominator.bit_length()))


def require_exponent(exponent: Rational) -> None:
    """Raise `LimitError` if the exponent is too large."""
    size = max(abs(exponent.numerator), exponent.denominator)
    limits.require(size, limits.EXPONENT, "an exponent")


def factorial_of(number: Any) -> Rational:
    """Return number!, for the ! of a formula."""
    n = exact(number)
    if n is None or n.denominator != 1 or n < 0:
        raise InputError("! needs a whole number from 0 up before it, as in x^3/3!")
    limits.require_bits(int(n * max(height(n) - 2, 0)))
    return mpq(gmpy2.fac(int(n)))


def rational_root(number: Rational, n: int) -> Rational | None:
    """Return the real n-th root of `number`, the positive one of two, if it is rational.

    >>> rational_root(mpq(-8, 27), 3), rational_root(mpq(2), 2)
    (mpq(-2,3), None)
    """
    if number in (0, 1) or (number == -1 and n % 2):
        return number
    if n > height(number) or (number < 0 and n % 2 == 0):
        return None
    top, top_is_exact = iroot(abs(number.numerator), n)
    bottom, bottom_is_exact = iroot(number.denominator, n)
    if top_is_exact and bottom_is_exact:
        return mpq(-top if number < 0 else top, bottom)
    return None


def rational_power(base: Rational, exponent: Rational) -> Rational | None:
    """Return base ** exponent if it is rational, and refuse a huge one before computing it."""
    require_exponent(exponent)
    root = rational_root(base, int(exponent.denominator))
    if root is None:
        return None
    n = int(exponent.numerator)
    if root == 0 and n < 0:
        raise DivisionByZeroError("cannot raise 0 to a negative power")
    limits.require_bits((height(root) - 1) * abs(n))
    return root**n
