"""The rationals and the integers."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq, mpz

from ..errors import DivisionByZeroError
from .domain import not_divisible
from .extension import Extensible
from .numbers import Integer, Rational, exact, height, rational_root

_MPQ, _MPZ = type(mpq()), type(mpz())


class NumberDomain(Extensible):
    """A ring whose elements are gmpy2 numbers."""

    def convert(self, value: Any) -> Any:
        number = exact(value)
        if number is None:
            raise TypeError(
                f"a coefficient in {self} must be an exact number, not {type(value).__name__}"
            )
        return self._from_rational(number)


class Rationals(NumberDomain):
    """The field QQ. Its elements are `mpq`."""

    is_reduced = True
    _is_field = True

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

    def _from_rational(self, number: Rational) -> Rational:
        return number

    def _height(self, a: Rational) -> int:
        return height(a) - 1

    def __repr__(self) -> str:
        return "QQ"


class Integers(NumberDomain):
    """The ring ZZ. Its elements are `mpz`."""

    is_reduced = True

    def convert(self, value: Any) -> Integer:
        return value if type(value) is _MPZ else super().convert(value)

    def divide(self, a: Integer, b: Integer) -> Integer:
        return self._from_rational(QQ.divide(a, b))

    def root(self, a: Integer, n: int) -> Integer | None:
        root = rational_root(mpq(a), n)
        return None if root is None else root.numerator

    def _from_rational(self, number: Rational) -> Integer:
        if number.denominator != 1:
            raise not_divisible(self, number.numerator, number.denominator)
        return number.numerator

    def _height(self, a: Integer) -> int:
        return QQ._height(a)

    def __repr__(self) -> str:
        return "ZZ"


QQ = Rationals()
ZZ = Integers()
