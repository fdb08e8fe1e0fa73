"""The protocol that every coefficient ring follows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, TypeAlias

from ..errors import NotInvertibleError, UndecidableError, brief
from .exact_numbers import exact

#: A coefficient. Each ring has a type of its own for them.
Element: TypeAlias = Any
#: An expression or a domain of SymPy, which has no type stubs.
Symbolic: TypeAlias = Any


class Domain(ABC):
    """An exact commutative ring with 1. Subclass it, and write `convert` and `divide`.

    Pass an instance as `over=`. Elements are immutable, have `+`, `-`, `*` and `==`, and print
    by `str`. The other members have defaults: override them to have roots, names in formulas and
    faster proofs. Two domains are equal when their classes and attributes are.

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
        """Return the normal form of an `int` or an element. Raise `TypeError` for all else.

        It is applied to sums and products, so it may reduce them.
        """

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

    def characteristic(self) -> int | None:
        """Return the characteristic, or None if it is not known."""
        return None

    def image_modulo(self, a: Element, p: int) -> int | None:
        """Return the image of `a` modulo the prime p, or None if there is none.

        For each p, the images must add and multiply as the elements do.
        """
        return None

    def __call__(self, value: object) -> Element:
        """Return an exact number or an element as an element."""
        number = exact(value)
        if number is None:
            return self.convert(value)
        top = self.convert(int(number.numerator))
        if number.denominator == 1:
            return top
        try:
            return self.divide(top, self.convert(int(number.denominator)))
        except ArithmeticError as error:
            raise not_divisible(self, number.numerator, number.denominator) from error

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


def not_divisible(domain: Domain, a: object, b: object) -> NotInvertibleError:
    """Return the error for a quotient, given as printed, that does not exist or is not unique."""
    return NotInvertibleError(
        f"cannot divide {brief(a)} by {brief(b)} in {domain}. "
        "Use coefficients in which the divisor has an inverse."
    )
