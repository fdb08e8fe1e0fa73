"""A coefficient ring of your own: the dual numbers a + b*eps, where eps^2 = 0.

A `Domain` needs two methods, `convert` and `divide`. Its elements need + - * and ==.
The part with eps carries a derivative along, so this is how the inverse of x - c*x^2
responds to c at c = 1. Its coefficient of x^n is a Catalan number times c^(n-1).

>>> R = SeriesRing("x", over=DualNumbers())
>>> R("x - (1 + eps)*x^2").revert().truncate(5)
x + (1 + 1*eps)*x^2 + (2 + 4*eps)*x^3 + (5 + 15*eps)*x^4
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from lazyseries import Domain, SeriesRing


@dataclass(frozen=True)
class Dual:
    a: Fraction | int
    b: Fraction | int = 0

    def __add__(self, other: Dual) -> Dual:
        return Dual(self.a + other.a, self.b + other.b)

    def __sub__(self, other: Dual) -> Dual:
        return Dual(self.a - other.a, self.b - other.b)

    def __mul__(self, other: Dual) -> Dual:
        if not isinstance(other, Dual):
            return NotImplemented  # so that a series on the right gets its turn
        return Dual(self.a * other.a, self.a * other.b + self.b * other.a)

    def __str__(self) -> str:
        return f"{self.a} + {self.b}*eps" if self.b else str(self.a)


class DualNumbers(Domain):
    def convert(self, value: object) -> Dual:
        if isinstance(value, int):
            return Dual(value)
        if isinstance(value, Dual):
            return value
        raise TypeError(f"{value!r} is not a dual number")

    def divide(self, a: Dual, b: Dual) -> Dual:
        inverse = 1 / Fraction(b.a)  # the ZeroDivisionError says that b is no unit
        return a * Dual(inverse, -b.b * inverse**2)

    @property
    def symbols(self) -> dict[str, Dual]:
        """Optional: the names that formulas may use."""
        return {"eps": Dual(0, 1)}


if __name__ == "__main__":
    f = SeriesRing("x", over=DualNumbers())("x - (1 + eps)*x^2")
    print("The inverse of x - (1 + eps)*x^2, where eps^2 = 0:", f.revert())
