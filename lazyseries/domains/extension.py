"""Simple algebraic extensions K[a]/(m), and their elements."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import DivisionByZeroError, InputError
from ..syntax.printing import monomial_text, sum_text
from . import univariate
from .builtin import BuiltinDomain
from .domain import Domain, Element, power
from .minimal_polynomial import read_minimal_polynomial
from .numbers import Rational, exact, require_exponent


class Extensible(BuiltinDomain):
    """A built-in ring, to which a root can be adjoined if it is a field."""

    def extension(self, polynomial: str) -> Extension:
        """Return this field with a root of an irreducible polynomial adjoined.

        The root is `.gen`, and has the name of the polynomial's variable.

        >>> from lazyseries import QQ
        >>> i = QQ.extension("i^2 + 1").gen
        >>> 1 / (1 + i)
        1/2 - 1/2*i
        """
        if not self._is_field:
            raise InputError(f"cannot extend {self}, which is not a field. Extend QQ or GF(q).")
        name, modulus = read_minimal_polynomial(self, polynomial)
        extension = Extension(self, name, modulus)
        if self._size:
            may_be_irreducible = univariate.is_irreducible(self, self._size, modulus)
        else:
            slope = univariate.normalize(self, [k * c for k, c in enumerate(modulus)][1:])
            may_be_irreducible = len(univariate.bezout(self, slope, modulus)[0]) == 1
        if not may_be_irreducible:
            raise extension._reducible()
        return extension


class Extension(Extensible):
    """The ring `base`[name]/(modulus), for a monic modulus given from degree 0 up."""

    def __init__(self, base: BuiltinDomain, name: str, modulus: Iterable[Element]) -> None:
        self._base = base
        self._name = name
        self._modulus = univariate.normalize(base, modulus)
        self._degree = len(self._modulus) - 1
        self._size = base._size**self._degree
        self._characteristic = base._characteristic
        self._is_field = base._is_field
        self.is_reduced = base.is_reduced

    @property
    def gen(self) -> ExtensionElement:
        """The adjoined root."""
        return self._reduce(univariate.normalize(self._base, [0, 1]))

    @property
    def symbols(self) -> Mapping[str, Element]:
        inherited = {name: self.convert(value) for name, value in self._base.symbols.items()}
        return {**inherited, self._name: self.gen}

    def convert(self, value: Any) -> ExtensionElement:
        if isinstance(value, ExtensionElement) and value._field == self:
            return value
        try:
            constant = self._base(value)
        except TypeError:
            raise TypeError(f"this {type(value).__name__} is not an element of {self}") from None
        return ExtensionElement(self, [constant] if constant else [])

    def divide(self, a: ExtensionElement, b: ExtensionElement) -> ExtensionElement:
        if not b:
            raise DivisionByZeroError(f"cannot divide by 0 in {self}")
        common, inverse = univariate.bezout(self._base, b._coefficients, self._modulus)
        if len(common) > 1:
            raise self._reducible()
        return self._reduce(univariate.multiply(self._base, a._coefficients, inverse))

    def root(self, a: ExtensionElement, n: int) -> Element | None:
        if self._size:
            return self._finite_field_root(a, n)
        if len(a._coefficients) <= 1:
            in_base = self._base.root(a._vector()[0], n)
            if in_base is not None:
                return self.convert(in_base)
        if self._degree == 2 and n == 2:
            return self._quadratic_square_root(a)
        return super().root(a, n)

    def _quadratic_square_root(self, a: ExtensionElement) -> Element | None:
        """Solve (x + y*s)^2 = u + v*s in the base, where s is the root with its trace removed."""
        shift = self._modulus[1] / 2
        s, square = self.gen + shift, shift * shift - self._modulus[0]
        constant, v = a._vector()
        u = constant - v * shift
        if not v:
            y = self._base.root(u / square, 2)
            return None if y is None else y * s
        norm = self._base.root(u * u - square * v * v, 2)
        for x_squared in () if norm is None else ((u + norm) / 2, (u - norm) / 2):
            if x := self._base.root(x_squared, 2):
                return s * (v / (2 * x)) + x
        return None

    def _reduce(self, coefficients: univariate.Dense) -> ExtensionElement:
        return ExtensionElement(self, univariate.divide(self._base, coefficients, self._modulus)[1])

    def _reducible(self) -> InputError:
        return InputError(
            f"{self._polynomial_text(self._modulus, descending=True)} is reducible over "
            f"{self._base}, so it defines no field. Extend by one of its irreducible factors."
        )

    def _from_rational(self, number: Rational) -> ExtensionElement:
        return self.convert(number)

    def _element(self, number: int) -> ExtensionElement:
        size = self._base._size
        digits = (self._base._element(number // size**k % size) for k in range(self._degree))
        return ExtensionElement(self, univariate.normalize(self._base, digits))

    def _number(self, a: ExtensionElement) -> int:
        base = self._base
        return sum(base._number(c) * base._size**k for k, c in enumerate(a._coefficients))

    def _height(self, a: ExtensionElement) -> int:
        return max(map(self._base._height, a._coefficients), default=0)

    def _to_sympy(self, a: ExtensionElement) -> Any:
        import sympy

        is_i = not self._size and self._modulus == [1, 0, 1]
        root = sympy.I if is_i else sympy.Symbol(self._name)
        terms = (self._base._to_sympy(c) * root**k for k, c in enumerate(a._coefficients))
        return sympy.Add(*terms)

    def _polynomial_text(self, coefficients: Iterable[Element], descending: bool = False) -> str:
        terms = [
            (str(c), monomial_text([self._name], [k])) for k, c in enumerate(coefficients) if c
        ]
        return sum_text(reversed(terms) if descending else terms)

    def _identity(self) -> object:
        return self._base, self._name, self._modulus

    def __repr__(self) -> str:
        return f'{self._base}.extension("{self._polynomial_text(self._modulus, descending=True)}")'


class ExtensionElement:
    """An element of an extension, with the arithmetic of a field."""

    __slots__ = ("_coefficients", "_field")

    def __init__(self, field: Extension, coefficients: Iterable[Element]) -> None:
        self._field = field
        self._coefficients = tuple(coefficients)

    def _vector(self) -> univariate.Dense:
        padding = self._field._degree - len(self._coefficients)
        return [*self._coefficients, *[self._field._base.convert(0)] * padding]

    def _combine(self, other: Any, operation: str, swap: bool = False) -> ExtensionElement:
        field = self._field
        if not (type(other) is ExtensionElement and other._field is field):
            number = exact(other)
            try:
                other = field.convert(other if number is None else number)
            except TypeError:
                # Python tries no reflected method of the same class, and towers need one.
                if type(other) is ExtensionElement and lies_under(field, other._field):
                    return other._combine(self, operation, not swap)
                return NotImplemented  # type: ignore[no-any-return]
        a, b = (other, self) if swap else (self, other)
        if operation == "/":
            return field.divide(a, b)
        x, y = a._coefficients, b._coefficients
        if operation == "*":
            return field._reduce(univariate.multiply(field._base, x, y))
        return ExtensionElement(field, univariate.add(field._base, x, y, int(operation + "1")))

    def __add__(self, other: Any) -> ExtensionElement:
        return self._combine(other, "+")

    def __sub__(self, other: Any) -> ExtensionElement:
        return self._combine(other, "-")

    def __rsub__(self, other: Any) -> ExtensionElement:
        return self._combine(other, "-", swap=True)

    def __mul__(self, other: Any) -> ExtensionElement:
        return self._combine(other, "*")

    def __truediv__(self, other: Any) -> ExtensionElement:
        return self._combine(other, "/")

    def __rtruediv__(self, other: Any) -> ExtensionElement:
        return self._combine(other, "/", swap=True)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> ExtensionElement:
        return 0 - self

    def __pos__(self) -> ExtensionElement:
        return self

    def __pow__(self, exponent: int) -> Element:
        n = operator.index(exponent)
        require_exponent(n)
        return power(self._field, self if n >= 0 else 1 / self, abs(n))

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def __eq__(self, other: object) -> bool:
        try:
            return not self - other
        except (TypeError, ArithmeticError):
            return NotImplemented

    def __hash__(self) -> int:
        return hash(self._coefficients if len(self._coefficients) > 1 else self._vector()[0])

    def __repr__(self) -> str:
        return self._field._polynomial_text(self._coefficients)


def lies_under(field: Domain, tower: Domain) -> bool:
    """Tell whether `tower` is made from `field` by one or more extensions."""
    return isinstance(tower, Extension) and (tower._base == field or lies_under(field, tower._base))


def extend_finite(base: BuiltinDomain, degree: int, name: str) -> Extension:
    """Return an extension of a finite ring by the first monic polynomial that will do.

    Polynomials are ordered by their largest coefficient, then by their coefficients from
    the top down. Over a field the first irreducible one is taken.
    """
    bound = 2
    while True:
        for number in range(1, bound**degree):
            digits = [number // bound**k % bound for k in range(degree)]
            if max(digits) == bound - 1 and digits[0]:
                modulus = univariate.normalize(base, [*map(base._element, digits), 1])
                if not base._is_field or univariate.is_irreducible(base, base._size, modulus):
                    return Extension(base, name, modulus)
        bound += 1
