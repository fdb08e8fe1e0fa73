"""Components in one variable over QQ, ZZ and Zmod(n), where a component is a number."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from operator import mul

from gmpy2 import mpq, mpz

from ....shortcuts.one_variable import kinoshita_li
from ....shortcuts.one_variable.flint_series import FlintBatches
from ....shortcuts.one_variable.lagrange import LagrangeInversion
from ....shortcuts.one_variable.relaxed import RelaxedProduct
from ....shortcuts.one_variable.stepwise import StepwiseComposition, StepwiseReversion
from ....shortcuts.recurrences.steps import RecurrenceStep
from ... import extras
from ...domains.base_ring import BaseRing
from ...domains.domain import Element
from ...domains.exact_numbers import Integer
from . import rows
from .kernel import TERM_BYTES, ZERO, Component, Factor, Kernel, Run
from .rows import IntegerRow

#: A factor with fewer coefficients is multiplied directly: the relaxed product's upkeep costs more.
SHORT = 6
#: From so many coefficients on, a batch in FLINT saves more than its import costs. Newton's
#: iteration competes with relaxed products, which are faster than what the other batches replace.
BATCH, NEWTON = 100, 500


class ScalarKernel(Kernel):
    """There is nothing to pack inside a component, so products pack across degrees."""

    has_batches = True
    domain: BaseRing

    def __init__(self, domain: BaseRing) -> None:
        self.modulus = mpz(domain.characteristic())
        self.has_fractions = domain.is_field and not self.modulus
        super().__init__(domain, 1)

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        return terms.get(0, ZERO)

    def terms(self, component: Component) -> dict[int, Element]:
        return {0: component} if component else {}

    def coefficient(self, component: Component, key: int = 0) -> Element:
        return component or self.domain.convert(0)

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

    def recurrence(
        self, weights: Mapping[int, Run]
    ) -> Callable[[Run, Component], Component | None]:
        return RecurrenceStep(weights, self.modulus, self.has_fractions)

    def truncated_product(self, factors: Sequence[Run], length: int) -> list[Component]:
        result = IntegerRow.of(factors[0])
        for factor in factors[1:]:
            result = rows.product(result, IntegerRow.of(factor), length)
        return [self._from_fraction(n, result.denominator) for n in result.numerators]

    def _batches(self, length: int, least: int = BATCH) -> FlintBatches | None:
        is_fit = length >= least and (self.domain.is_field or not self.modulus)
        flint = extras.optional("flint") if is_fit else None
        return None if flint is None else FlintBatches(flint, self.domain)

    def composition(self, f: Run, g: Run) -> list[Component] | None:
        if self.modulus:
            return kinoshita_li.composition(f, g, self.modulus)
        batches = self._batches(len(g))
        return batches.composition(f, g) if batches else None

    def reversion(self, f: Run) -> list[Component] | None:
        if self.modulus:
            return kinoshita_li.reversion(f, self.modulus)
        batches = self._batches(len(f))
        return batches.reversion(f) if batches else None

    def polynomial_reversion(
        self, f: Mapping[int, Component], length: int
    ) -> list[Component] | None:
        batches = self._batches(length, NEWTON)
        return batches.polynomial_reversion(f, length) if batches else None

    def stepwise_composition(
        self, f: Run, g: list[Component], k: int
    ) -> Callable[[int], Component] | None:
        return StepwiseComposition(f, g, k, self.modulus) if self.modulus else None

    def stepwise_reversion(self, f: Run) -> Callable[[int], Component] | None:
        return StepwiseReversion(f, self.modulus) if self.modulus else None

    def lagrange_inversion(self) -> Callable[[Run, Run, int], list[Component]]:
        return LagrangeInversion(self._from_fraction)
