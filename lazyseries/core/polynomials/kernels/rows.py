"""Rational numbers as integers over one denominator."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import gcd, lcm, mpz

from ... import resources
from ...domains.exact_numbers import Integer, Rational

ONE = mpz(1)


class IntegerRow(NamedTuple):
    """The numbers numerators[k] / denominator. No method changes a row."""

    numerators: list[Integer]
    denominator: Integer = ONE

    @staticmethod
    def of(values: Sequence[Rational]) -> IntegerRow:
        """Return the values over their least common denominator."""
        denominators = [value.denominator for value in values]
        # From the end, where the denominators of a series are largest.
        common = lcm(ONE, ONE, *reversed(denominators))
        resources.claim(len(values) * common.bit_length() // 4)
        pairs = zip(values, denominators, strict=True)
        return IntegerRow([common // d * value.numerator for value, d in pairs], common)

    def reduced(self, modulus: Integer) -> IntegerRow:
        """Return the row modulo `modulus`, or in lowest terms if that is 0."""
        if modulus:
            return IntegerRow([n % modulus for n in self.numerators])
        is_whole = self.denominator == 1
        common = 1 if is_whole else gcd(self.denominator, 0, *reversed(self.numerators))
        if common == 1:
            return self
        return IntegerRow([n // common for n in self.numerators], self.denominator // common)
