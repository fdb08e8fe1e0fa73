"""Components over QQ, ZZ and Zmod(n): integers over one denominator, reduced once a sum."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from gmpy2 import gcd, lcm, mpq, mpz

from ..domains.builtin import BuiltinDomain
from ..domains.domain import Element
from ..domains.numbers import Integer
from . import kronecker
from .blocks import Packed, Terms, sum_of_products
from .kernel import ZERO, Component, Kernel
from .rows import Row

_ONE = mpz(1)


class PackedKernel(Kernel):
    """The kernel for two or more variables over the built-in rings of numbers."""

    def __init__(self, domain: BuiltinDomain, count: int) -> None:
        self.modulus = mpz(domain._characteristic)
        self.has_fractions = domain._is_field and not self.modulus
        super().__init__(domain, count)

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        nonzero = {key: c for key, c in terms.items() if c}
        if not nonzero:
            return ZERO
        numerators, denominator = Row.of(list(nonzero.values()))
        return Packed(dict(zip(nonzero, numerators, strict=True)), denominator)

    def terms(self, component: Component) -> dict[int, Element]:
        if not component:
            return {}
        if self.has_fractions:
            return {key: mpq(n, component.denominator) for key, n in component.terms.items()}
        return component.terms  # type: ignore[no-any-return]

    def coefficient(self, component: Component, key: int = 0) -> Element:
        return self.domain.convert(self._number(component, key))

    def _number(self, component: Component, key: int) -> Element:
        return mpq(component.terms.get(key, 0), component.denominator) if component else mpq()

    def length(self, component: Component) -> int:
        return len(component.terms)

    def bits(self, component: Component) -> int:
        numerators = kronecker.bits(list(component.terms.values()))
        return max(numerators, int(component.denominator.bit_length()))

    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        return self._sum([(x, y, 1) for x, y in zip(xs, ys, strict=True) if x and y])

    def dot_with_reverse(self, xs: Sequence[Component]) -> Component:
        last = len(xs) - 1
        half = ((xs[k], xs[last - k], 1 if 2 * k == last else 2) for k in range(last // 2 + 1))
        return self._sum([(x, y, times) for x, y, times in half if x and y])

    def _sum(self, products: list[tuple[Packed, Packed, int]]) -> Component:
        if not products:
            return ZERO
        denominators = [x.denominator * y.denominator for x, y, _ in products]
        common = lcm(_ONE, *denominators)
        summands = [
            (x, y, common // denominator * times)
            for (x, y, times), denominator in zip(products, denominators, strict=True)
        ]
        return self._reduce(sum_of_products(summands, not self.modulus), common)

    def combine(self, weights: Sequence[Component], parts: Sequence[Component]) -> Component:
        if not any(parts):
            return ZERO
        scaled = [
            (part, weight.terms[0], weight.denominator * part.denominator)
            for weight, part in zip(weights, parts, strict=True)
            if part and weight
        ]
        if len(scaled) == 1 and scaled[0][1] == 1 and scaled[0][2] == scaled[0][0].denominator:
            return scaled[0][0]
        common = lcm(_ONE, _ONE, *[denominator for _, _, denominator in scaled])
        total: Terms = {}
        for part, numerator, denominator in scaled:
            scale, terms = common // denominator * numerator, part.terms
            if not total:
                total = terms.copy() if scale == 1 else {k: n * scale for k, n in terms.items()}
                continue
            get = total.get
            for key, number in terms.items():
                total[key] = get(key, 0) + number * scale
        return self._reduce(total, common)

    def _reduce(self, terms: Terms, denominator: Integer) -> Component:
        if modulus := self.modulus:
            terms = {key: residue for key, n in terms.items() if (residue := n % modulus)}
        elif denominator != 1 and (common := gcd(denominator, 0, *terms.values())) != 1:
            terms = {key: n // common for key, n in terms.items() if n}
            denominator //= common
        elif not all(terms.values()):
            terms = {key: n for key, n in terms.items() if n}
        return Packed(terms, denominator) if terms else ZERO
