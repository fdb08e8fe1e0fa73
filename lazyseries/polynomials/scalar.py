"""Components in one variable over QQ, ZZ and Zmod(n), where a component is a number."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from operator import mul

from gmpy2 import mpq, mpz

from ..domains.builtin import BuiltinDomain
from ..domains.domain import Element
from ..domains.numbers import Integer
from .kernel import ZERO, Component, Factor, Kernel
from .relaxed import RelaxedProduct

# A factor with so few coefficients is multiplied directly.
SHORT = 6


class ScalarKernel(Kernel):
    """There is nothing to pack inside a component, so products pack across degrees."""

    def __init__(self, domain: BuiltinDomain) -> None:
        self.modulus = mpz(domain._characteristic)
        self.has_fractions = domain._is_field and not self.modulus
        super().__init__(domain, 1)

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        return terms.get(0, ZERO)

    def terms(self, component: Component) -> dict[int, Element]:
        return {0: component} if component else {}

    def from_fraction(self, numerator: Integer, denominator: Integer) -> Component:
        """Return an entry of a row as a component."""
        if self.has_fractions:
            return mpq(numerator, denominator)
        return numerator % self.modulus if self.modulus else numerator

    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        result = sum(map(mul, xs, ys))
        return result % self.modulus if self.modulus else result

    combine = dot  # type: ignore[assignment]

    def convolution(self, a: Factor, b: Factor) -> Callable[[int], Component]:
        if min(a.high - a.low, b.high - b.low) < SHORT:
            return super().convolution(a, b)
        return RelaxedProduct(a, b, self.modulus, self.has_fractions)
