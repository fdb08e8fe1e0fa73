"""What counts as an exact number, whichever library it comes from."""

import numbers
import operator
from collections.abc import Iterable
from decimal import Decimal
from math import ceil
from typing import Any, TypeAlias

from gmpy2 import iroot, is_power, mpq, mpz, next_prime, remove

from .. import limits
from ..errors import DivisionByZeroError, InputError, brief
from ..extras import is_sympy

Integer: TypeAlias = Any  # gmpy2.mpz, which has no type stubs
Rational: TypeAlias = Any  # gmpy2.mpq

#: Primes up to here are split off an integer. What is left is taken as one base.
_TRIAL_DIVISION = 2**12
_NATIVE = frozenset({int, type(mpz()), type(mpq())})


def _is_from_flint(value: object, *names: str) -> bool:
    return type(value).__name__ in names and type(value).__module__.startswith("flint.")


def is_float(value: object) -> bool:
    """Tell whether a value is a floating-point number, real or complex, of any library."""
    if type(value) is float or type(value) is int:  # a test against an abstract class is slow
        return type(value) is float
    return (
        (isinstance(value, numbers.Complex | Decimal) and not isinstance(value, numbers.Rational))
        or getattr(value, "is_Float", False) is True
        or _is_from_flint(value, "arb", "acb", "arf")
    )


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
    if is_float(value):
        raise TypeError(
            f"coefficients are exact, but {value!r} is a floating-point number. "
            'Give it as text, as in R("0.25*x"), where 0.25 is exactly 1/4, or as Fraction(1, 4). '
            "To compute with floats, use over=RR or over=CC."
        )
    return None


def natural(value: Any, what: str) -> int:
    """Return `value` as an `int`, if it is a whole number from 0 up."""
    if type(value) is int and value >= 0:  # a test against an abstract class is slow
        return value
    try:
        is_whole = isinstance(value, numbers.Rational) and value.denominator == 1
        number = operator.index(value.numerator if is_whole else value)
    except TypeError:
        raise TypeError(f"{what} must be an integer, not {type(value).__name__}") from None
    if number < 0:
        raise InputError(f"{what} cannot be negative, but is {brief(mpz(number))}. Use 0 or more.")
    return number


def read_order(value: object) -> int:
    """Return the first degree that an order leaves out. It may be a fraction, as for roots."""
    is_positive = isinstance(value, numbers.Rational) and int(value.numerator) > 0
    return natural(ceil(mpq(exact(value))) if is_positive else value, "an order")


def height(number: Rational) -> int:
    """Return the bits of the longer of the numerator and the denominator."""
    return int(max(number.numerator.bit_length(), number.denominator.bit_length()))


def require_exponent(exponent: Rational) -> None:
    """Raise `LimitError` if the exponent is too large."""
    size = max(abs(exponent.numerator), exponent.denominator)
    limits.require(size, limits.EXPONENT, "an exponent")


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


def prime_powers(number: Rational) -> dict[int, int]:
    """Return the exponent of each prime in a positive rational, as far as that is cheap.

    >>> prime_powers(mpq(12, 25))
    {2: 2, 3: 1, 5: -2}
    """
    found = {}
    for rest, direction in (number.numerator, 1), (number.denominator, -1):
        p = mpz(2)
        while rest > 1 and p < _TRIAL_DIVISION:
            rest, count = remove(rest, p)
            if count:
                found[int(p)] = direction * count
            p = next_prime(p)
        count, k = 1, 2
        while rest > 1 and is_power(rest):
            root, is_exact = iroot(rest, k)
            rest, count, k = (root, count * k, k) if is_exact else (rest, count, k + 1)
        if rest > 1:
            found[int(rest)] = direction * count
    return found


def _atoms(given: Any) -> set[Any]:
    return set((given.as_expr() if getattr(given, "is_Poly", False) else given).atoms())


def floats_among(values: Iterable[object]) -> str | None:
    """Return "RR" or "CC" if there is a float among some numbers and SymPy expressions."""
    found, is_complex = False, False
    for value in values:
        if is_sympy(value) or getattr(value, "is_Matrix", False) is True:
            atoms = _atoms(value)
            found |= any(atom.is_Float for atom in atoms)
            is_complex |= any(type(atom).__name__ == "ImaginaryUnit" for atom in atoms)
        elif is_float(value) and not isinstance(value, Decimal):
            found = True
            is_complex |= not isinstance(value, numbers.Real)
    if not found:
        return None
    return "CC" if is_complex else "RR"
