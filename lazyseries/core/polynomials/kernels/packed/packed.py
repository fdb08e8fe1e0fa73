"""Components over QQ, ZZ and Zmod(n): integers over one denominator, reduced once a sum."""

from collections.abc import Mapping, Sequence
from itertools import compress, repeat
from operator import attrgetter, mul

from gmpy2 import divexact, gcd, lcm, mpq, mpz

from ....domains.base_ring import BaseRing
from ....domains.domain import Element
from ....domains.exact_numbers import Integer
from ..kernel import ZERO, Component, Kernel, nonzero_halves
from ..rows import IntegerRow
from .blocks import sum_of_products
from .combinations import linear_combination
from .folded import Folded
from .packings import IntegerTerms, Packed

_ONE = mpz(1)
_denominator = attrgetter("denominator")


class PackedKernel(Kernel):
    """The kernel for two or more variables over the built-in rings of numbers."""

    def __init__(self, domain: BaseRing, count: int) -> None:
        self.modulus = mpz(domain.characteristic())
        self.has_fractions = domain.is_field and not self.modulus
        #: Whether a sum of integer products can still be other than in normal form.
        self.always_reduces = bool(self.modulus)
        super().__init__(domain, count)

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        nonzero = {key: c for key, c in terms.items() if c}
        if not nonzero:
            return ZERO
        if len(nonzero) == 1:
            ((key, c),) = nonzero.items()
            return Packed({key: c.numerator}, c.denominator)
        numerators, denominator = IntegerRow.of(list(nonzero.values()))
        return Packed(dict(zip(nonzero, numerators, strict=True)), denominator)

    def terms(self, component: Packed) -> dict[int, Element]:
        if not component:
            return {}
        if self.has_fractions:
            return {key: mpq(n, component.denominator) for key, n in component.terms.items()}
        return component.terms

    def coefficient(self, component: Component, key: int = 0) -> Element:
        return self.domain.convert(self._number(component, key))

    def _number(self, component: Component, key: int) -> Element:
        return mpq(component.terms.get(key, 0), component.denominator) if component else mpq()

    def length(self, component: Packed) -> int:
        return len(component.terms)

    def bits(self, component: Packed) -> int:
        return int(max(component.bits(), component.denominator.bit_length()))

    def footprint(self, component: Packed) -> int:
        return component.footprint()

    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        nonzero = [x and y for x, y in zip(xs, ys, strict=True)]
        return self._sum(list(compress(xs, nonzero)), list(compress(ys, nonzero)), 0)

    def dot_with_reverse(self, xs: Sequence[Component]) -> Component:
        return self._sum(*nonzero_halves(xs))

    def _sum(self, xs: Sequence[Packed], ys: Sequence[Packed], twice: int) -> Component:
        """Return the sum of the products x*y, of which the first `twice` count double."""
        if not xs:
            return ZERO
        denominators = list(map(mul, map(_denominator, xs), map(_denominator, ys)))
        common = lcm(_ONE, *denominators)
        scales = list(map(divexact, repeat(common), denominators))
        for k in range(twice):
            scales[k] *= 2
        total = sum_of_products(xs, ys, scales)
        if not isinstance(total, Folded):
            return self.reduced(total, common)
        if common != 1 or self.always_reduces:
            return self.reduced(total.terms, common)
        return total

    def combine(self, weights: Sequence[Component], parts: Sequence[Component]) -> Component:
        pairs = [(w, part) for w, part in zip(weights, parts, strict=True) if part and w]
        if len(pairs) < 2:
            return self._scaled(*pairs[0]) if pairs else ZERO
        denominators = [weight.denominator * part.denominator for weight, part in pairs]
        common = lcm(*denominators)
        summands = [
            (part, common // denominator * weight.terms[0])
            for (weight, part), denominator in zip(pairs, denominators, strict=True)
        ]
        return self.reduced(linear_combination(summands), common)

    def _scaled(self, weight: Packed, part: Packed) -> Component:
        """Return weight * part. What its denominator could cancel is left to the next sum."""
        top, bottom = weight.terms[0], weight.denominator
        if top == bottom:
            return part
        if self.modulus:
            return self.reduced({key: n * top for key, n in part.terms.items()}, _ONE)
        common = gcd(top, part.denominator)
        top, denominator = top // common, part.denominator // common * bottom
        if top == 1:
            return part.over(denominator)
        return Packed({key: n * top for key, n in part.terms.items()}, denominator)

    def reduced(self, terms: IntegerTerms, denominator: Integer) -> Component:
        """Return the component with these integer terms over a denominator, in normal form."""
        if modulus := self.modulus:
            terms = {key: residue for key, n in terms.items() if (residue := n % modulus)}
        elif not all(terms.values()):
            terms = {key: n for key, n in terms.items() if n}
        if denominator != 1 and (common := gcd(denominator, 0, *terms.values())) != 1:
            terms = dict(zip(terms, map(divexact, terms.values(), repeat(common)), strict=True))
            denominator //= common
        return Packed(terms, denominator) if terms else ZERO
