"""Components over a simple extension, with the generator as one more digit of the key."""

from collections.abc import Mapping, Sequence
from typing import cast

from ....domains.base_ring import BaseRing
from ....domains.domain import Element
from ....domains.exact_numbers import Integer
from ....domains.extensions.extension import Extension
from ...keys import RADIX
from ..kernel import Component
from ..rows import IntegerRow
from .packed import PackedKernel
from .packings import IntegerTerms


class AlgebraicKernel(PackedKernel):
    """Multiplies as if the generator were a variable, and reduces its powers once a sum."""

    domain: Extension

    def __init__(self, domain: BaseRing, count: int) -> None:
        field = cast(Extension, domain)
        k = field.degree
        powers = [field.gen**k]
        for _ in range(k - 2):
            powers.append(powers[-1] * field.gen)
        numerators, self._denominator = IntegerRow.of([c for p in powers for c in p.vector()])
        self._high_powers = [
            [(j, n) for j, n in enumerate(numerators[start : start + k]) if n]
            for start in range(0, len(numerators), k)
        ]
        super().__init__(domain, count)
        self.always_reduces = True  # a product has high powers of the generator

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        return super().from_terms(
            {key * RADIX + j: c for key, a in terms.items() for j, c in enumerate(a.coefficients)}
        )

    def terms(self, component: Component) -> dict[int, Element]:
        keys = {key // RADIX for key in component.terms} if component else ()
        return {key: self.coefficient(component, key) for key in keys}

    def coefficient(self, component: Component, key: int = 0) -> Element:
        field = self.domain
        vector = (self._number(component, key * RADIX + j) for j in range(field.degree))
        return field.from_coefficients(vector)

    def combine(self, weights: Sequence[Component], parts: Sequence[Component]) -> Component:
        if all(not weight or max(weight.terms) == 0 for weight in weights):
            return super().combine(weights, parts)
        return self.dot(weights, parts)

    def reduced(self, terms: IntegerTerms, denominator: Integer) -> Component:
        degree, scale = self.domain.degree, self._denominator
        high = [(key, j, n) for key, n in terms.items() if (j := key % RADIX) >= degree]
        if high and scale != 1:
            terms = {key: n * scale for key, n in terms.items()}
            denominator *= scale
        for key, j, n in high:
            del terms[key]
            for i, c in self._high_powers[j - degree]:
                terms[key - j + i] = terms.get(key - j + i, 0) + n * c
        return super().reduced(terms, denominator)
