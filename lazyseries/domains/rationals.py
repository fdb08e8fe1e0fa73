"""The rationals and the integers."""

from __future__ import annotations

from random import Random
from typing import Any

from gmpy2 import mpq, mpz

from ..errors import DivisionByZeroError
from .base_ring import BaseRing, Homomorphism
from .domain import not_divisible
from .modular import NumberDomain, random_prime_field
from .numbers import Integer, Rational, height, rational_root

_MPQ, _MPZ = type(mpq()), type(mpz())


class _Infinite(NumberDomain):
    """Numbers of characteristic 0."""

    is_reduced = True

    def finite_image(self, random: Random, may_extend: bool) -> tuple[BaseRing, Homomorphism]:
        field = random_prime_field(random)
        return field, field

    def height(self, a: Rational) -> int:
        return height(a) - 1


class Rationals(_Infinite):
    """The field QQ. Its elements are `mpq`."""

    is_field = True

    def convert(self, value: Any) -> Rational:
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

    def __repr__(self) -> str:
        return "QQ"


class Integers(_Infinite):
    """The ring ZZ. Its elements are `mpz`."""

    def convert(self, value: Any) -> Integer:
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

    def __repr__(self) -> str:
        return "ZZ"


QQ = Rationals()
ZZ = Integers()
