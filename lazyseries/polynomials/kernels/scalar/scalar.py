"""Components in one variable over QQ, ZZ and Zmod(n), where a component is a number."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from operator import mul

from gmpy2 import mpq, mpz

from ....domains.builtin import BuiltinDomain
from ....domains.domain import Element
from ....domains.numbers import Integer
from ..kernel import TERM_BYTES, ZERO, Component, Factor, Kernel, Run
from . import rows
from .lagrange import LagrangeInversion
from .relaxed import RelaxedProduct
from .rows import Row

#: A factor with fewer coefficients is multiplied directly: the relaxed product's upkeep costs more.
SHORT = 6


class ScalarKernel(Kernel):
    """There is nothing to pack inside a component, so products pack across degrees."""

    has_batches = True

    def __init__(self, domain: BuiltinDomain) -> None:
        self.modulus = mpz(domain.characteristic())
        self.has_fractions = domain.is_field and not self.modulus
        super().__init__(domain, 1)

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        return terms.get(0, ZERO)

    def terms(self, component: Component) -> dict[int, Element]:
        return {0: component} if component else {}

    def footprint(self, component: Component) -> int:
        bits = component.numerator.bit_length() + component.denominator.bit_length()
        return int(TERM_BYTES + bits // 8)

    def _from_fraction(self, numerator: Integer, denominator: Integer) -> Component:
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

    def truncated_product(self, factors: Sequence[Run], length: int) -> list[Component]:
        result = Row.of(factors[0])
        for factor in factors[1:]:
            result = rows.product(result, Row.of(factor), length)
        return [self._from_fraction(n, result.denominator) for n in result.numerators]

    def lagrange_inversion(self) -> Callable[[Run, Run, int], list[Component]]:
        return LagrangeInversion(self.modulus, self._from_fraction)
