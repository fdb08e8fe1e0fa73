"""The protocol that every coefficient ring follows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, TypeAlias

from .. import limits
from ..errors import NotInvertibleError, UndecidableError, brief
from .numbers import Rational, exact

Element: TypeAlias = Any


class Domain(ABC):
    """An exact commutative ring with 1. Subclass it, and write `convert` and `divide`.

    Elements are immutable and have `+`, `-`, `*` and `==`. Two domains are equal
    when their classes and attributes are.

    >>> from fractions import Fraction
    >>> from lazyseries import SeriesRing
    >>> class Fractions(Domain):
    ...     def convert(self, value):
    ...         return Fraction(0) + value
    ...     def divide(self, a, b):
    ...         return a / b
    >>> SeriesRing("x", over=Fractions())("2*x + x^2").revert().coefficient(2)
    Fraction(-1, 8)
    """

    #: True if no element but 0 is nilpotent. The degree bound on inverses needs that.
    is_reduced = False

    @abstractmethod
    def convert(self, value: Any) -> Element:
        """Return the normal form of an `int` or an element. Raise `TypeError` for all else."""

    @abstractmethod
    def divide(self, a: Element, b: Element) -> Element:
        """Return the one q with q*b = a. Raise `ArithmeticError` if there is not exactly one."""

    def root(self, a: Element, n: int) -> Element | None:
        """Return an n-th root of `a`, always the same one, or None if there is none."""
        if a == self.convert(1):
            return a
        raise UndecidableError(
            f"cannot tell whether {brief(a)} has a root of index {n} in {self}. "
            "Divide the series by its constant term, and multiply by that root yourself."
        )

    @property
    def symbols(self) -> Mapping[str, Element]:
        """The elements that formulas may call by name."""
        return {}

    def __call__(self, value: Any) -> Element:
        """Return an exact number or an element as an element."""
        number = exact(value)
        return self.convert(value) if number is None else self._from_rational(number)

    def _read(self, value: Any) -> Element | None:
        """Return an operand as an element, or None if its type is foreign. Floats are refused."""
        number = exact(value)
        if number is not None:
            return self._from_rational(number)
        if hasattr(value, "_ring"):  # a polynomial or a series, which a lax `convert` would take
            return None
        try:
            return self.convert(value)
        except TypeError:
            return None

    def _from_rational(self, number: Rational) -> Element:
        top = self.convert(int(number.numerator))
        if number.denominator == 1:
            return top
        return quotient(self, top, self.convert(int(number.denominator)))

    def _height(self, a: Element) -> int:
        """Return the bits that `a` adds to a product, roughly; 0 if elements do not grow."""
        return 0

    def _text(self, a: Element) -> str:
        return str(a)

    def _to_sympy(self, a: Element) -> Any:
        import sympy

        number = exact(a)
        if number is None:
            return sympy.sympify(a, strict=True)
        return sympy.Rational(int(number.numerator), int(number.denominator))

    def _stored(self, value: Any) -> Any:
        """Return an element in a form for pickles, which `convert` takes. Pass all else through."""
        return value

    def _identity(self) -> object:
        return vars(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Domain):
            return NotImplemented
        return type(self) is type(other) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(type(self))

    def __repr__(self) -> str:
        return type(self).__name__


def is_zero(domain: Domain, a: Element) -> bool:
    """Tell whether the normal form `a` is 0."""
    return bool(a == domain.convert(0))


def quotient(domain: Domain, a: Element, b: Element) -> Element:
    """Return a/b, with this library's error whatever the domain raises."""
    try:
        return domain.divide(a, b)
    except NotInvertibleError:
        raise
    except ArithmeticError as error:
        raise not_divisible(domain, a, b) from error


def not_divisible(domain: Domain, a: Element, b: Element) -> NotInvertibleError:
    """Return the error for a quotient that does not exist or is not unique."""
    return NotInvertibleError(
        f"cannot divide {brief(domain._text(a))} by {brief(domain._text(b))} in {domain}. "
        "Use coefficients in which the divisor has an inverse."
    )


def reciprocal(domain: Domain, a: Element) -> Element | None:
    """Return 1/a, or None if `a` is not a unit."""
    if is_zero(domain, a):
        return None
    try:
        return domain.divide(domain.convert(1), a)
    except ArithmeticError:
        return None


def power(domain: Domain, a: Element, n: int) -> Element:
    """Return a^n for n >= 0, or raise `LimitError` if that is huge."""
    result = domain.convert(1)
    for bit in bin(n)[2:]:
        limits.require_bits(2 * domain._height(result))
        result = domain.convert(result * result)
        if bit == "1":
            result = domain.convert(result * a)
    return result
