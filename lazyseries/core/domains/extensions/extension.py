"""Simple algebraic extensions K[a]/(m), and their elements."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from itertools import count
from math import gcd, lcm, log
from random import Random
from typing import Any

import gmpy2
from gmpy2 import mpq

from ... import extras, limits, outside
from ...errors import DivisionByZeroError, InputError, NotInvertibleError, known_as
from ...formulas.printing import monomial_text, sum_text
from ..base_ring import BaseRing, Homomorphism, power
from ..domain import Element, Symbolic
from ..elements import BinaryOperator, FieldElement
from ..exact_numbers import Rational, exact, height, require_exponent
from ..splitting import ComplexValue, SplitCoefficient
from . import univariate
from .irreducibility import is_irreducible
from .minimal_polynomial import read_minimal_polynomial

#: A probe works in a ring of at least this size, where a nonzero polynomial rarely vanishes.
_PROBE_SIZE = 2**20
#: Up to this degree, a prime at which a minimal polynomial has a root is soon found.
_SPLIT_DEGREE = 8

#: Before gmpy2 2.2, a context was not its own manager.
_local_context = gmpy2.context if hasattr(gmpy2.context(), "__enter__") else gmpy2.local_context


class Extensible(BaseRing):
    """A ring of numbers, to which roots and letters can be adjoined if it is a field.

    Its elements are false when they are zero. A finite one numbers them.
    """

    has_fair_images = True

    def characteristic(self) -> int:
        return 0

    def convert(self, value: object) -> Element:
        number = exact(value)
        if number is None:
            raise TypeError(
                f"a coefficient in {self} must be an exact number, not {type(value).__name__}"
            )
        return self.from_rational(number)

    def height(self, a: Element) -> int:
        return 0 if self.size else height(a) - 1

    def extension(self, polynomial: str) -> Extension:
        """Return this field with a root of an irreducible polynomial adjoined.

        `polynomial` is a formula in one new name. Formulas call the root by that name, and Python
        by `.gen`. Over QQ, a reducible polynomial is refused only when a division meets a factor.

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
            may_be_irreducible = len(univariate.gcd(self, slope, modulus)) == 1
        if not may_be_irreducible:
            raise extension._reducible()
        return extension

    def parameters(self, names: str | Iterable[object]) -> Any:
        """Return the rational functions in these names over this field. It needs python-flint.

        `names` is "a, b" or a list. Formulas may use them, and `.gens` has them as elements.

        >>> from lazyseries import QQ
        >>> (a,) = QQ.parameters("a").gens
        >>> (a**2 - 1) / (a - 1)
        a + 1
        """
        if not self.is_field:
            raise InputError(f"{self} is not a field, so it takes no parameters. Use QQ or GF(q).")
        return outside.parameters.Parameters(self, names)

    def constants(self) -> Any:
        """Return QQ or QQ(i) with pi, sqrt(2), exp(1) and their like. It needs FLINT and SymPy.

        >>> from lazyseries import QQ
        >>> QQ.constants()("sqrt(8) * sin(pi/4)")
        2
        """
        return outside.constants.Constants(self, ())

    def element(self, number: int) -> Element:
        """Return the element of that number, from 0 to the size of a finite ring."""
        return self.convert(number)

    def _number(self, a: Element) -> int:
        """Undo `element`."""
        return int(a)

    def random_element(self, random: Random) -> Element:
        if not self.size:
            return super().random_element(random)
        return self.element(random.randrange(self.size))

    def finite_roots(self, coefficients: list[Element]) -> list[Element]:
        if self.size % 2:
            found = univariate.roots(self, self.size, self.element, coefficients, 2)
            return sorted(found, key=self._number)
        limits.require(self.size, limits.SYMBOLS, "the number of elements to try as roots")
        elements = map(self.element, range(self.size))
        return [a for a in elements if not univariate.value(self, coefficients, a)]

    def _finite_field_root(self, a: Element, n: int) -> Element | None:
        """Return the n-th root of `a` that has the least number."""
        if not a or a == 1:
            return a
        units = self.size - 1
        count = gcd(n, units)
        if power(self, a, units // count) != 1:
            return None
        # With m*n = count modulo `units`, the n-th roots of a are the count-th roots of a^m.
        target = power(self, a, pow(n // count, -1, units // count))
        if count == 1:
            return target
        limits.require(count, limits.EXTENSION_DEGREE, "the number of roots to choose from")
        equation = univariate.normalize(self, [-target, *[0] * (count - 1), 1])
        divisor = next(k for k in range(2, count + 1) if count % k == 0)
        candidates = univariate.roots(self, self.size, self.element, equation, divisor)
        return min(candidates, key=self._number)

    def finite_image(self, random: Random, may_extend: bool) -> tuple[Extensible, Homomorphism]:
        """Return this finite ring, or an extension of it with enough points."""
        if self.size >= _PROBE_SIZE:
            return self, self.convert
        # At a degree prime to that of the ring, a polynomial over the prime field will do.
        own = round(log(self.size, self.characteristic()))
        degree = next(k for k in count(2) if self.size**k >= _PROBE_SIZE and gcd(k, own) == 1)
        larger = extend_finite(self, degree, "_")
        return larger, larger.convert


class Extension(Extensible):
    """The ring `base`[name]/(modulus), for a monic modulus given from degree 0 up."""

    element_kind = "algebraic"

    def __init__(self, base: Extensible, name: str, modulus: Iterable[Element]) -> None:
        self.base = base
        self.name = name
        self.modulus = univariate.normalize(base, modulus)
        self.degree = len(self.modulus) - 1
        self.size = base.size**self.degree
        self.is_field = base.is_field
        self.is_reduced = base.is_reduced
        is_over_qq = base.takes_constants and base.as_extension() is None
        self.takes_constants = self.is_complex = is_over_qq and self.modulus == [1, 0, 1]

    def characteristic(self) -> int:
        return self.base.characteristic()

    @property
    def gen(self) -> ExtensionElement:
        """The adjoined root."""
        return self._reduce(univariate.normalize(self.base, [0, 1]))

    @property
    def symbols(self) -> Mapping[str, Element]:
        inherited = {name: self.convert(value) for name, value in self.base.symbols.items()}
        return {**inherited, self.name: self.gen}

    def as_extension(self) -> tuple[Extensible, str, univariate.Dense]:
        return self.base, self.name, self.modulus

    def from_coefficients(self, coefficients: Iterable[Element]) -> ExtensionElement:
        return ExtensionElement(self, univariate.normalize(self.base, coefficients))

    def convert(self, value: object) -> ExtensionElement:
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
        return self._principal_root(a, n) if self.is_complex else super().root(a, n)

    def _principal_root(self, a: ExtensionElement, n: int) -> Element | None:
        """Times the denominator of `a`, a root in QQ(i) has whole parts, which rounding finds."""
        x, y = a.vector()
        denominator, bits = lcm(int(x.denominator), int(y.denominator)), max(height(x), height(y))
        if n > 4 * bits or (x < 0 and not y and n % 2):
            return None
        with _local_context(precision=4 * bits + 64):
            z = gmpy2.mpc(x, y) ** (gmpy2.mpfr(1) / n) * denominator
            parts = [mpq(gmpy2.mpz(gmpy2.rint(part)), denominator) for part in (z.real, z.imag)]
            is_near = abs(z - gmpy2.mpc(*parts) * denominator) < abs(z) / (2 * n)
        root = self.from_coefficients(parts)
        return root if is_near and root**n == a else None

    def contains(self, other: BaseRing) -> bool:
        return other == self or self.base.contains(other)

    def finite_image(self, random: Random, may_extend: bool) -> tuple[Extensible, Homomorphism]:
        """Reduce a number field modulo a prime. Its generator goes to a residue, if it can."""
        if self.size:
            return super().finite_image(random, may_extend)
        base, carry = self.base.finite_image(random, may_extend)
        modulus, target = list(map(carry, self.modulus)), base
        if may_extend or base.as_extension() or self.degree > _SPLIT_DEGREE:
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
        if norm is None:
            return None
        for x_squared in (u + norm) / 2, (u - norm) / 2:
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
        return sum(self.base._number(c) * self.base.size**k for k, c in enumerate(a.coefficients))

    def rational(self, a: ExtensionElement) -> Rational | None:
        return None if len(a.coefficients) > 1 else self.base.rational(a.vector()[0])

    def sign(self, a: ExtensionElement) -> None:
        """No order is known, and a negative number may have a root."""

    def height(self, a: ExtensionElement) -> int:
        return max(map(self.base.height, a.coefficients), default=0)

    def split(self, a: ExtensionElement, bits: int) -> SplitCoefficient:
        if self.takes_constants:
            return SplitCoefficient((), {(): ComplexValue(*a.vector())})
        return super().split(a, bits)

    def to_sympy(self, a: ExtensionElement) -> Symbolic:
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


@known_as("field element")
class ExtensionElement(FieldElement):
    """An element of an extension, with the arithmetic of a field."""

    __slots__ = ("coefficients", "field")
    field: Extension

    def __init__(self, field: Extension, coefficients: Iterable[Element]) -> None:
        self.field = field
        self.coefficients = tuple(coefficients)

    def vector(self) -> univariate.Dense:
        padding = self.field.degree - len(self.coefficients)
        return [*self.coefficients, *[self.field.base.convert(0)] * padding]

    def _combine(
        self, other: object, operation: BinaryOperator, swap: bool = False
    ) -> ExtensionElement:
        field = self.field
        if not (type(other) is ExtensionElement and other.field is field):
            exact(other)  # a float has its own advice
            try:
                other = field.convert(other)
            except TypeError:
                # Python tries no reflected method of the same class, and towers need one.
                if type(other) is ExtensionElement and other.field.contains(field):
                    return other._combine(self, operation, not swap)
                return NotImplemented  # type: ignore[no-any-return]
        a, b = (other, self) if swap else (self, other)
        if operation is operator.truediv:
            return field.divide(a, b)
        x, y = a.coefficients, b.coefficients
        if operation is operator.mul:
            return field._reduce(univariate.multiply(field.base, x, y))
        sign = 1 if operation is operator.add else -1
        return ExtensionElement(field, univariate.add(field.base, x, y, sign))

    def __neg__(self) -> ExtensionElement:
        return 0 - self

    def __pow__(self, exponent: int) -> Element:
        n = operator.index(exponent)
        require_exponent(n)
        return power(self.field, self if n >= 0 else 1 / self, abs(n))

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __complex__(self) -> complex:
        return complex(*map(float, self.field.split(self, 0).top[()]))

    def __hash__(self) -> int:
        return hash(self.coefficients if len(self.coefficients) > 1 else self.vector()[0])

    def __repr__(self) -> str:
        return self.field._polynomial_text(self.coefficients)


def extend_finite(base: Extensible, degree: int, name: str) -> Extension:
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
