"""A component as one polynomial over one denominator.

The variables but the first are slots of the polynomial, beside the letters. So x^2/a + x*y/a^2
is (a + y)/a^2, a product is one call to FLINT, and a whole convolution needs one gcd.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, cast

from ...core.domains.domain import Element
from ...core.polynomials.kernels.kernel import ZERO, Component, Kernel, nonzero_halves
from ...core.polynomials.keys import decode, encode
from .frames import frame_of, union
from .ratios import Ratio, dot, reduced, sampled_bits, term_bytes

#: Terms are added up in groups of so many, since each addition copies the sum so far.
_SUMMANDS = 32


class QuotientKernel(Kernel):
    """For a field with letters. A subclass for other coefficients says how they are quotients."""

    domain: Any

    def ratio(self, a: Element) -> Ratio:
        """Return a coefficient as a quotient without slots."""
        return cast(Ratio, a.ratio)

    def element(self, ratio: Ratio) -> Element:
        """Undo `ratio`."""
        return self.domain.element(ratio)

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        ratios = {key: ratio for key, a in terms.items() if (ratio := self.ratio(a))}
        if not ratios:
            return ZERO
        letters = union(frozenset(ratio.frame for ratio in ratios.values()))
        frame = frame_of(letters.modulus, letters.letters, self.count - 1)
        if ratios.keys() == {0}:
            return ratios[0].within(frame)
        rest = (0,) * len(frame.letters)
        exponents = [(*decode(key, 0, self.count)[1:], *rest) for key in ratios]
        parts = [Ratio(frame, frame.context.from_dict({m: 1})) for m in exponents]
        weights = list(ratios.values())
        while len(parts) > _SUMMANDS:
            cuts = [slice(k, k + _SUMMANDS) for k in range(0, len(parts), _SUMMANDS)]
            parts = [dot(weights[cut], parts[cut]) for cut in cuts]
            weights = [self.one] * len(parts)
        return dot(weights, parts)

    def terms(self, component: Component) -> dict[int, Element]:
        if not component:
            return {}
        slots = self.count - 1
        if not slots:
            return {0: self.element(component)}
        groups: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {}
        for exponents, c in component.top.terms():
            groups.setdefault(exponents[:slots], {})[exponents[slots:]] = c
        keys = [encode((0, *map(int, exponents))) for exponents in groups]
        return dict(zip(keys, self._elements(component, groups.values()), strict=True))

    def _elements(
        self, component: Ratio, numerators: Iterable[dict[tuple[int, ...], int]]
    ) -> Iterator[Element]:
        """Yield polynomials in the letters, given by their terms, over the denominator."""
        source = component.frame
        frame = frame_of(source.modulus, source.letters)
        bottom = component.bottom and frame.take(component.bottom, source)
        for terms in numerators:
            top = frame.context.from_dict(terms)
            yield self.element(reduced(frame, top, component.divisor, bottom))

    def coefficient(self, component: Component, key: int = 0) -> Element:
        """The slots lead in FLINT's order, so the terms of one coefficient stand together."""
        slots = self.count - 1
        if not (component and slots):
            return super().coefficient(component, key)
        top, wanted = component.top, decode(key, 0, self.count)[1:]
        places = range(len(top))[::-1]  # FLINT has the highest term first

        def monomial(place: int) -> tuple[int, ...]:
            return tuple(top.monomial(place)[:slots])

        first = bisect_left(places, wanted, key=monomial)
        end = bisect_right(places, wanted, first, key=monomial)
        terms = {top.monomial(place)[slots:]: top.coefficient(place) for place in places[first:end]}
        return next(self._elements(component, [terms])) if terms else self.domain.convert(0)

    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        places = [k for k, (x, y) in enumerate(zip(xs, ys, strict=True)) if x and y]
        if not places:
            return ZERO
        return dot([xs[k] for k in places], [ys[k] for k in places]) or ZERO

    def dot_with_reverse(self, xs: Sequence[Component]) -> Component:
        lefts, rights, twice = nonzero_halves(xs)
        if not lefts:
            return ZERO
        return dot(lefts, rights, twice) or ZERO

    def length(self, component: Component) -> int:
        return len(component.top)

    def bits(self, component: Component) -> int:
        return int(max(component.divisor.bit_length(), sampled_bits(component.top)))

    def footprint(self, component: Component) -> int:
        top, divisor = component.top, component.divisor
        return len(top) * term_bytes(top, sampled_bits(top)) + int(divisor.bit_length()) // 8
