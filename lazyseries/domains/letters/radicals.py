"""Rational powers of a positive base, in a form that does not depend on how they came about.

Each root of prime index is one letter, whose polynomial reduces its powers. So 2^(5/6) is
2^(1/2) * 2^(1/3), and 2^(3/4) is r*s, where r^2 = 2 and s^2 = r.
"""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from ... import extras
from ..numbers import Rational
from .balls import Constant
from .ratios import Ratio

#: Primes up to here are split off an integer. What is left is taken as one base.
_TRIAL_DIVISION = 2**16
#: A root of a larger index is a letter without a polynomial, which would be long and of no use.
_LARGEST_INDEX = 64


def prime_powers(number: Rational) -> dict[int, int]:
    """Return the exponent of each prime in a positive rational, as far as that is cheap."""
    sympy = extras.require("sympy", "a constant")
    value = sympy.Rational(int(number.numerator), int(number.denominator))
    found = sympy.factorrat(value, limit=_TRIAL_DIVISION, use_rho=False, use_pm1=False)
    return {int(p): int(e) for p, e in found.items()}


def whole_power(base: Ratio, n: int) -> Ratio:
    """Return base^n."""
    result = Ratio.number(base.frame, 1)
    for bit in bin(abs(n))[2:]:
        result = result * result * (base if bit == "1" else 1)
    return result if n >= 0 else 1 / result


def radical(base: Ratio, expression: Any, exponent: Rational) -> Ratio:
    """Return base^exponent, for a polynomial with integer coefficients that is `expression`."""
    sympy = extras.require("sympy", "a constant")

    def root_of(index: int) -> Any:
        return sympy.Pow(expression, sympy.Rational(1, index), evaluate=expression.is_positive)

    top, bottom = int(exponent.numerator), int(exponent.denominator)
    if bottom > _LARGEST_INDEX:
        whole, rest = divmod(top, bottom)
        free = Ratio.letter(0, Constant(root_of(bottom)))
        return whole_power(base, whole) * whole_power(free, rest)
    result = Ratio.number(base.frame, 1)
    for p, count in prime_powers(mpq(bottom)).items():
        root = base
        for k in range(1, count + 1):
            frame = (root := root.narrowed()).frame
            relation = [-root.top, *[frame.constant(0)] * (p - 1), frame.constant(1)]
            root = Ratio.letter(0, Constant(root_of(p**k), [(frame, c) for c in relation]))
        share = top * pow(bottom // p**count, -1, p**count) % p**count  # a partial fraction
        result, exponent = result * whole_power(root, share), exponent - mpq(share, p**count)
    return result * whole_power(base, int(exponent))
