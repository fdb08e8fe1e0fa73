"""Components in one variable over QQ, ZZ and Zmod(n), where a component is a number."""

from collections.abc import Mapping, Sequence
from operator import mul

from gmpy2 import mpz

from ...domains.base_ring import BaseRing
from ...domains.domain import Element
from .kernel import TERM_BYTES, ZERO, Component, Kernel


class ScalarKernel(Kernel):
    """A sum of products is one of numbers."""

    def __init__(self, domain: BaseRing) -> None:
        self.modulus = mpz(domain.characteristic())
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

    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        result = sum(map(mul, xs, ys))
        return result % self.modulus if self.modulus else result

    combine = dot  # type: ignore[assignment]
