"""Sums and products of runs of coefficients. A product is one product of long integers."""

from collections.abc import Sequence
from itertools import accumulate
from operator import add

from gmpy2 import gcd, lcm, mpq, mpz

from ...core import resources
from ...core.domains.exact_numbers import Integer, Rational
from ...core.polynomials.kernels import kronecker
from ...core.polynomials.kernels.kernel import Component, Kernel, Run
from ...core.polynomials.kernels.rows import ONE, IntegerRow

#: Slots of fewer bits have too little to gain from a pass that looks for a closer bound.
_NARROW = 256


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


def extended(row: IntegerRow, value: Rational, drop: int = 0) -> IntegerRow:
    """Return the row with a value added at the end, and `drop` removed from the start."""
    numerators, denominator = row.numerators[drop:], row.denominator
    scale, rest = divmod(denominator, value.denominator)
    if rest:
        factor = value.denominator // gcd(rest, value.denominator)
        numerators = [n * factor for n in numerators]
        denominator *= factor
        scale = denominator // value.denominator
    numerators.append(scale * value.numerator)
    return IntegerRow(numerators, denominator)


def truncated_product(kernel: Kernel, a: Run, b: Run, length: int) -> list[Component]:
    """Return the first `length` components of a*b."""
    left = IntegerRow.of(a)
    numerators, denominator = product(left, left if a is b else IntegerRow.of(b), length)
    if modulus := kernel.domain.characteristic():
        return [n % modulus for n in numerators]
    return [mpq(n, denominator) for n in numerators] if kernel.domain.is_field else numerators
