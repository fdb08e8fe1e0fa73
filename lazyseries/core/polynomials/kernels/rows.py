"""Runs of coefficients in one variable, as integers over one denominator."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from operator import add
from typing import NamedTuple

from gmpy2 import gcd, lcm, mpz

from ... import resources
from ...domains.exact_numbers import Integer, Rational
from . import kronecker

ONE = mpz(1)
#: Slots of fewer bits have too little to gain from a pass that looks for a closer bound.
_NARROW = 256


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

    def then(self, value: Rational, drop: int = 0) -> IntegerRow:
        """Return the row with a value added at the end, and `drop` removed from the start."""
        numerators, denominator = self.numerators[drop:], self.denominator
        scale, rest = divmod(denominator, value.denominator)
        if rest:
            factor = value.denominator // gcd(rest, value.denominator)
            numerators = [n * factor for n in numerators]
            denominator *= factor
            scale = denominator // value.denominator
        numerators.append(scale * value.numerator)
        return IntegerRow(numerators, denominator)

    def reduced(self, modulus: Integer) -> IntegerRow:
        """Return the row modulo `modulus`, or in lowest terms if that is 0."""
        if modulus:
            return IntegerRow([n % modulus for n in self.numerators])
        common = gcd(self.denominator, 0, *reversed(self.numerators))
        if common == 1:
            return self
        return IntegerRow([n // common for n in self.numerators], self.denominator // common)


def total(rows: Sequence[IntegerRow], length: int) -> IntegerRow:
    """Return the sum of rows that all have this length."""
    common = lcm(ONE, ONE, *[row.denominator for row in rows])
    result = [mpz()] * length
    for numerators, denominator in rows:
        scale = common // denominator
        scaled = numerators if scale == 1 else map(scale.__mul__, numerators)
        result = list(map(add, result, scaled))
    return IntegerRow(result, common)


def product(a: IntegerRow, b: IntegerRow, length: int) -> IntegerRow:
    """Return the first `length` coefficients of the product, not reduced."""
    xs = a.numerators[:length]
    ys = xs if a is b else b.numerators[:length]
    return IntegerRow(_multiply(xs, ys, length), a.denominator * b.denominator)


def _only_parity(numbers: list[Integer]) -> int | None:
    """Return 0 for an even polynomial, 1 for an odd one, and None for one that is neither."""
    if not any(numbers[1::2]):
        return 0
    return None if any(numbers[::2]) else 1


def _multiply(xs: list[Integer], ys: list[Integer], length: int) -> list[Integer]:
    result = [mpz()] * length
    if not (length and any(xs) and any(ys)):
        return result
    i, j = _only_parity(xs), _only_parity(ys)
    if i is not None and j is not None and length > 2:
        x_half = xs[i::2]
        y_half = x_half if xs is ys else ys[j::2]
        result[i + j :: 2] = _multiply(x_half, y_half, (length - i - j + 1) // 2)
        return result
    width = _bits_of_products(xs, ys, length) + len(xs).bit_length() + 1
    resources.claim(width * length // 4)
    x = kronecker.packer(xs, kronecker.bits(xs))(width)
    y = x if xs is ys else kronecker.packer(ys, kronecker.bits(ys))(width)
    return kronecker.unpack(x * y, width, length)


def _bits_of_products(xs: list[Integer], ys: list[Integer], length: int) -> int:
    """Bound the bits of the operands and of the products x[i]*y[j] with i + j < length.

    Coefficients tend to grow with the degree, so leaving out the products that are cut
    off anyway halves the width.
    """
    x_bits, y_bits = kronecker.bits(xs), kronecker.bits(ys)
    if len(xs) + len(ys) - 1 <= length or x_bits + y_bits < _NARROW:
        return x_bits + y_bits
    reach = list(accumulate((y.bit_length() for y in ys), max))
    last = len(ys) - 1
    products = (x.bit_length() + reach[min(length - 1 - i, last)] for i, x in enumerate(xs))
    return int(max(y_bits, *products))
