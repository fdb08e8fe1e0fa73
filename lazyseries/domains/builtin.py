"""What the built-in coefficient rings have in common."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd
from random import Random

from .. import limits
from . import univariate
from .base_ring import BaseRing, power
from .domain import Element


class BuiltinDomain(BaseRing):
    """A ring whose elements are false when they are zero. A finite one numbers them."""

    _characteristic = 0

    def characteristic(self) -> int:
        return self._characteristic

    def as_extension(self) -> tuple[BuiltinDomain, str, univariate.Dense] | None:
        """Return the base, the name of the root and its polynomial; None for plain numbers.

        An element of an extension has its `coefficients` in the base.
        """
        return None

    def from_coefficients(self, coefficients: Iterable[Element]) -> Element:
        """Return the element of an extension that has these coefficients."""
        raise NotImplementedError

    def random_element(self, random: Random) -> Element:
        if not self.size:
            return super().random_element(random)
        return self.element(random.randrange(self.size))

    def element(self, number: int) -> Element:
        """Return the element of that number, from 0 to the size of a finite ring."""
        return self.convert(number)

    def _number(self, a: Element) -> int:
        """Undo `element`."""
        return int(a)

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
