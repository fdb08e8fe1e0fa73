"""Components in many variables whose coefficients are numbers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from gmpy2 import mpq, mpz

from ....domains.builtin import BuiltinDomain
from ....domains.domain import Element
from ....domains.letters.embedding import Embedding
from ....domains.letters.frames import frame_of
from ....domains.letters.ratios import Ratio
from ..kernel import ZERO, Component
from ..keys import decode, encode
from ..scalar.rows import Row
from .quotients import QuotientKernel


class NumberKernel(QuotientKernel):
    """For QQ, ZZ and GF(p), where each term of the polynomial is one term of the component."""

    def __init__(self, domain: BuiltinDomain, count: int) -> None:
        self.frame = frame_of(domain.characteristic(), (), count - 1)
        self.has_fractions = domain.is_field and not self.frame.modulus
        super().__init__(domain, count)

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        nonzero, frame = {key: c for key, c in terms.items() if c}, self.frame
        if nonzero.keys() <= {0}:
            return Ratio.number(frame, nonzero[0]) if nonzero else ZERO
        numerators, denominator = Row.of(list(nonzero.values()))
        exponents = (decode(key, 0, self.count)[1:] for key in nonzero)
        top = frame.context.from_dict(dict(zip(exponents, map(int, numerators), strict=True)))
        return Ratio(frame, top, frame.integer(int(denominator)))

    def _number(self, numerator: Any, component: Component) -> Element:
        if self.has_fractions:
            return mpq(int(numerator), int(component.divisor))
        return mpz(int(numerator))

    def terms(self, component: Component) -> dict[int, Element]:
        pairs = component.top.terms() if component else ()
        return {encode((0, *map(int, m))): self._number(c, component) for m, c in pairs}

    def coefficient(self, component: Component, key: int = 0) -> Element:
        if not component:
            return self.domain.convert(0)
        return self._number(component.top[decode(key, 0, self.count)[1:]], component)


class ExtensionKernel(QuotientKernel):
    """For an extension, whose roots are letters."""

    def __init__(self, domain: BuiltinDomain, count: int) -> None:
        self.embedding = Embedding(domain)
        self.frame = frame_of(domain.characteristic(), self.embedding.roots)
        super().__init__(domain, count)

    def ratio(self, a: Element) -> Ratio:
        return self.embedding.ratio(a, self.frame)

    def element(self, ratio: Ratio) -> Element:
        return self.embedding.element(ratio)
