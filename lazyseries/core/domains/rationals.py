"""The rationals and the integers."""

from random import Random

from gmpy2 import mpq, mpz

from ..errors import DivisionByZeroError
from .base_ring import Homomorphism
from .domain import not_divisible
from .exact_numbers import Integer, Rational, rational_root
from .extensions.extension import Extensible
from .residues import random_prime_field

_MPQ, _MPZ = type(mpq()), type(mpz())


class Rationals(Extensible):
    """QQ, the rational numbers and the default of `over=`. Its elements are `gmpy2.mpq`.

    `extension`, `parameters` and `constants` make larger fields of it.

    >>> QQ(2) / 6
    mpq(1,3)
    """

    element_kind = "numbers"
    is_field = is_reduced = takes_constants = True

    def convert(self, value: object) -> Rational:
        if type(value) is _MPQ:
            return value
        return mpq(value) if type(value) is int else super().convert(value)

    def divide(self, a: Rational, b: Rational) -> Rational:
        if not b:
            raise DivisionByZeroError("cannot divide by 0")
        return mpq(a) / b

    def root(self, a: Rational, n: int) -> Rational | None:
        return rational_root(a, n)

    def from_rational(self, number: Rational) -> Rational:
        return number

    def finite_image(self, random: Random, may_extend: bool) -> tuple[Extensible, Homomorphism]:
        field = random_prime_field(random)
        return field, field

    def __repr__(self) -> str:
        return "QQ"


class Integers(Extensible):
    """ZZ, the integers, as `gmpy2.mpz`. A division that leaves a remainder raises.

    >>> from lazyseries import SeriesRing
    >>> SeriesRing("x", over=ZZ)("x - x^2").revert().coefficient(4)
    mpz(5)
    """

    element_kind = "numbers"
    is_reduced = True

    def convert(self, value: object) -> Integer:
        return value if type(value) is _MPZ else super().convert(value)

    def divide(self, a: Integer, b: Integer) -> Integer:
        return self.from_rational(QQ.divide(a, b))

    def root(self, a: Integer, n: int) -> Integer | None:
        root = rational_root(mpq(a), n)
        return None if root is None else root.numerator

    def from_rational(self, number: Rational) -> Integer:
        if number.denominator != 1:
            raise not_divisible(self, number.numerator, number.denominator)
        return number.numerator

    def finite_image(self, random: Random, may_extend: bool) -> tuple[Extensible, Homomorphism]:
        return QQ.finite_image(random, may_extend)

    def __repr__(self) -> str:
        return "ZZ"


QQ = Rationals()
ZZ = Integers()
