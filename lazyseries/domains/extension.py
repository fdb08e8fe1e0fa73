"""Simple algebraic extensions K[a]/(m), and their elements."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from itertools import count
from math import gcd, log
from random import Random
from typing import Any

from .. import extras
from ..errors import DivisionByZeroError, InputError, NotInvertibleError
from ..syntax.printing import monomial_text, sum_text
from . import univariate
from .base_ring import BaseRing, Homomorphism, power
from .builtin import BuiltinDomain
from .domain import Element
from .irreducibility import is_irreducible
from .letters.constants import Constants, takes_constants
from .letters.parameters import Parameters
from .minimal_polynomial import read_minimal_polynomial
from .numbers import Rational, exact, require_exponent

#: A probe works in a ring of at least this size, where a nonzero polynomial rarely vanishes.
_PROBE_SIZE = 2**20
#: Up to this degree, a prime at which a minimal polynomial has a root is soon found.
_SPLIT_DEGREE = 8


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
        if not self.is_field:
            raise InputError(f"cannot extend {self}, which is not a field. Extend QQ or GF(q).")
        name, modulus = read_minimal_polynomial(self, polynomial)
        extension = Extension(self, name, modulus)
        if self.size:
            may_be_irreducible = is_irreducible(self, modulus)
        else:
            slope = univariate.normalize(self, [k * c for k, c in enumerate(modulus)][1:])
            may_be_irreducible = len(univariate.bezout(self, slope, modulus)[0]) == 1
        if not may_be_irreducible:
            raise extension._reducible()
        return extension

    def parameters(self, names: str | Iterable[Any]) -> Parameters:
        """Return the rational functions in these names over this field. It needs python-flint."""
        if not self.is_field:
            raise InputError(f"{self} is not a field, so it takes no parameters. Use QQ or GF(q).")
        return Parameters(self, names)

    def constants(self) -> Constants:
        """Return QQ or QQ(i) with pi, sqrt(2), exp(1) and their like. It needs FLINT and SymPy."""
        return Constants(self, ())

    def with_constants(self) -> Constants | None:
        return self.constants() if takes_constants(self) else None

    def finite_image(self, random: Random, may_extend: bool) -> tuple[BaseRing, Homomorphism]:
        """Return this finite ring, or an extension of it with enough points."""
        if self.size >= _PROBE_SIZE:
            return self, self.convert
        # At a degree prime to that of the ring, a polynomial over the prime field will do.
        own = round(log(self.size, self._characteristic))
        degree = next(k for k in count(2) if self.size**k >= _PROBE_SIZE and gcd(k, own) == 1)
        larger = extend_finite(self, degree, "_")
        return larger, larger.convert


class Extension(Extensible):
    """The ring `base`[name]/(modulus), for a monic modulus given from degree 0 up."""

    def __init__(self, base: BuiltinDomain, name: str, modulus: Iterable[Element]) -> None:
        self.base = base
        self.name = name
        self.modulus = univariate.normalize(base, modulus)
        self.degree = len(self.modulus) - 1
        self.size = base.size**self.degree
        self._characteristic = base._characteristic
        self.is_field = base.is_field
        self.is_reduced = base.is_reduced

    @property
    def gen(self) -> ExtensionElement:
        """The adjoined root."""
        return self._reduce(univariate.normalize(self.base, [0, 1]))

    @property
    def symbols(self) -> Mapping[str, Element]:
        inherited = {name: self.convert(value) for name, value in self.base.symbols.items()}
        return {**inherited, self.name: self.gen}

    def as_extension(self) -> tuple[BuiltinDomain, str, univariate.Dense]:
        return self.base, self.name, self.modulus

    def from_coefficients(self, coefficients: Iterable[Element]) -> ExtensionElement:
        return ExtensionElement(self, univariate.normalize(self.base, coefficients))

    def convert(self, value: Any) -> ExtensionElement:
        if isinstance(value, ExtensionElement) and value.field == self:
            return value
        try:
            constant = self.base(value)
        except TypeError:
            raise TypeError(f"this {type(value).__name__} is not an element of {self}") from None
        return ExtensionElement(self, [constant] if constant else [])

    def divide(self, a: ExtensionElement, b: ExtensionElement) -> ExtensionElement:
        if not b:
            raise DivisionByZeroError(f"cannot divide by 0 in {self}")
        common, inverse = univariate.bezout(self.base, b.coefficients, self.modulus)
        if len(common) > 1:
            raise self._reducible()
        return self._reduce(univariate.multiply(self.base, a.coefficients, inverse))

    def root(self, a: ExtensionElement, n: int) -> Element | None:
        if self.size:
            return self._finite_field_root(a, n)
        if len(a.coefficients) <= 1:
            in_base = self.base.root(a.vector()[0], n)
            if in_base is not None:
                return self.convert(in_base)
        if self.degree == 2 and n == 2:
            return self._quadratic_square_root(a)
        return super().root(a, n)

    def contains(self, other: BaseRing) -> bool:
        return other == self or self.base.contains(other)

    def finite_image(self, random: Random, may_extend: bool) -> tuple[BaseRing, Homomorphism]:
        """Reduce a number field modulo a prime. Its generator goes to a residue, if it can."""
        if self.size:
            return super().finite_image(random, may_extend)
        image = self.base.finite_image(random, may_extend)
        assert image is not None
        base, carry = image
        assert isinstance(base, BuiltinDomain)
        modulus, target = list(map(carry, self.modulus)), base
        if may_extend or isinstance(base, Extension) or self.degree > _SPLIT_DEGREE:
            target = extension = Extension(base, self.name, modulus)
            root = extension.gen
        elif roots := univariate.roots(base, base.size, base.element, modulus, 2):
            root = roots[0]
        else:
            raise NotInvertibleError
        return target, lambda a: univariate.value(target, list(map(carry, a.coefficients)), root)

    def _quadratic_square_root(self, a: ExtensionElement) -> Element | None:
        """Solve (x + y*s)^2 = u + v*s in the base, where s is the root with its trace removed."""
        shift = self.modulus[1] / 2
        s, square = self.gen + shift, shift * shift - self.modulus[0]
        constant, v = a.vector()
        u = constant - v * shift
        if not v:
            y = self.base.root(u / square, 2)
            return None if y is None else y * s
        norm = self.base.root(u * u - square * v * v, 2)
        for x_squared in () if norm is None else ((u + norm) / 2, (u - norm) / 2):
            if x := self.base.root(x_squared, 2):
                return s * (v / (2 * x)) + x
        return None

    def _reduce(self, coefficients: univariate.Dense) -> ExtensionElement:
        return ExtensionElement(self, univariate.divide(self.base, coefficients, self.modulus)[1])

    def _reducible(self) -> InputError:
        return InputError(
            f"{self._polynomial_text(self.modulus, descending=True)} is reducible over "
            f"{self.base}, so it defines no field. Extend by one of its irreducible factors."
        )

    def from_rational(self, number: Rational) -> ExtensionElement:
        return self.convert(number)

    def element(self, number: int) -> ExtensionElement:
        size = self.base.size
        digits = (self.base.element(number // size**k % size) for k in range(self.degree))
        return self.from_coefficients(digits)

    def _number(self, a: ExtensionElement) -> int:
        base = self.base
        return sum(base._number(c) * base.size**k for k, c in enumerate(a.coefficients))

    def rational(self, a: ExtensionElement) -> Rational | None:
        return None if len(a.coefficients) > 1 else self.base.rational(a.vector()[0])

    def sign(self, a: ExtensionElement) -> None:
        """No order is known, and a negative number may have a root."""

    def height(self, a: ExtensionElement) -> int:
        return max(map(self.base.height, a.coefficients), default=0)

    def to_sympy(self, a: ExtensionElement) -> Any:
        sympy = extras.require("sympy", "to_sympy()")
        is_i = not self.size and self.modulus == [1, 0, 1]
        root = sympy.I if is_i else sympy.Symbol(self.name)
        terms = (self.base.to_sympy(c) * root**k for k, c in enumerate(a.coefficients))
        return sympy.Add(*terms)

    def _polynomial_text(self, coefficients: Iterable[Element], descending: bool = False) -> str:
        terms = [(str(c), monomial_text([self.name], [k])) for k, c in enumerate(coefficients) if c]
        return sum_text(reversed(terms) if descending else terms)

    def _identity(self) -> object:
        return self.base, self.name, self.modulus

    def __repr__(self) -> str:
        return f'{self.base}.extension("{self._polynomial_text(self.modulus, descending=True)}")'


class ExtensionElement:
    """An element of an extension, with the arithmetic of a field."""

    __slots__ = ("coefficients", "field")

    def __init__(self, field: Extension, coefficients: Iterable[Element]) -> None:
        self.field = field
        self.coefficients = tuple(coefficients)

    def vector(self) -> univariate.Dense:
        padding = self.field.degree - len(self.coefficients)
        return [*self.coefficients, *[self.field.base.convert(0)] * padding]

    def _combine(self, other: Any, operation: str, swap: bool = False) -> ExtensionElement:
        field = self.field
        if not (type(other) is ExtensionElement and other.field is field):
            number = exact(other)
            try:
                other = field.convert(other if number is None else number)
            except TypeError:
                # Python tries no reflected method of the same class, and towers need one.
                if type(other) is ExtensionElement and other.field.contains(field):
                    return other._combine(self, operation, not swap)
                return NotImplemented  # type: ignore[no-any-return]
        a, b = (other, self) if swap else (self, other)
        if operation == "/":
            return field.divide(a, b)
        x, y = a.coefficients, b.coefficients
        if operation == "*":
            return field._reduce(univariate.multiply(field.base, x, y))
        return ExtensionElement(field, univariate.add(field.base, x, y, int(operation + "1")))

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
        return power(self.field, self if n >= 0 else 1 / self, abs(n))

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __eq__(self, other: object) -> bool:
        try:
            return not self - other
        except (TypeError, ArithmeticError):
            return NotImplemented

    def __hash__(self) -> int:
        return hash(self.coefficients if len(self.coefficients) > 1 else self.vector()[0])

    def __repr__(self) -> str:
        return self.field._polynomial_text(self.coefficients)


def extend_finite(base: BuiltinDomain, degree: int, name: str) -> Extension:
    """Return an extension of a finite ring by the first monic polynomial that will do.

    Polynomials are ordered by their largest coefficient, then by their coefficients from
    the top down. Over a field the first irreducible one is taken.
    """
    bound = 2
    while True:
        for number in range(1, bound**degree):
            digits = [number // bound**k % bound for k in range(min(number.bit_length(), degree))]
            if max(digits) == bound - 1 and digits[0]:
                zeros = [base.convert(0)] * (degree - len(digits))
                modulus = [*map(base.element, digits), *zeros, base.convert(1)]
                if not base.is_field or is_irreducible(base, modulus):
                    return Extension(base, name, modulus)
        bound += 1
