"""The value of a polynomial at a point."""

from collections.abc import Mapping, Sequence

from ..domains.base_ring import BaseRing, power
from ..domains.domain import Element
from .keys import Exponents


class Point:
    """Elements to put in for the variables, with the monomials that were needed so far."""

    def __init__(self, domain: BaseRing, coordinates: Sequence[Element]) -> None:
        self.domain = domain
        self.coordinates = coordinates
        self._powers: dict[tuple[int, int], Element] = {}
        self._monomials: dict[Exponents, Element] = {}

    def value(self, terms: Mapping[Exponents, Element]) -> Element:
        """Return the value of the polynomial with these terms."""
        values = (c * self._monomial(exponents) for exponents, c in terms.items())
        return self.domain.convert(sum(values, self.domain.convert(0)))

    def _monomial(self, exponents: Exponents) -> Element:
        if exponents not in self._monomials:
            factors = [self._power(index, e) for index, e in enumerate(exponents) if e]
            result = factors.pop() if factors else self.domain.convert(1)
            for factor in factors:
                result = self.domain.convert(result * factor)
            self._monomials[exponents] = result
        return self._monomials[exponents]

    def _power(self, index: int, exponent: int) -> Element:
        if (index, exponent) not in self._powers:
            base, before = self.coordinates[index], self._powers.get((index, exponent - 1))
            K = self.domain
            value = power(K, base, exponent) if before is None else K.convert(before * base)
            self._powers[index, exponent] = value
        return self._powers[index, exponent]
