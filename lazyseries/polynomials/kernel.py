"""What the layers above may ask of homogeneous components."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from ..domains.domain import Domain, Element

#: An immutable homogeneous polynomial in its kernel's own form. It does not know its
#: degree. It is false exactly when it is zero, and `ZERO` is a zero of every kernel.
Component: TypeAlias = Any
ZERO: Component = 0


class Factor(NamedTuple):
    """A growing list of components, of which those of degrees low to high take part."""

    components: list[Component]
    low: int
    high: int


class Kernel(ABC):
    """The arithmetic of components in `count` variables over a domain."""

    def __init__(self, domain: Domain, count: int) -> None:
        self.domain = domain
        self.count = count
        self.one = self.constant(1)
        self.minus_one = self.constant(-1)

    @abstractmethod
    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        """Return the component with these coefficients, by monomial key. Zeros are allowed."""

    @abstractmethod
    def terms(self, component: Component) -> dict[int, Element]:
        """Return the nonzero coefficients by monomial key. The caller must not change them."""

    @abstractmethod
    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        """Return the sum of the products x*y, which all have one degree."""

    def combine(self, weights: Sequence[Component], parts: Sequence[Component]) -> Component:
        """Return `dot` where the weights are constants."""
        return self.dot(weights, parts)

    def dot_with_reverse(self, xs: Sequence[Component]) -> Component:
        """Return dot(xs, reversed xs), in which most products occur twice."""
        return self.dot(xs, xs[::-1])

    def length(self, component: Component) -> int:
        """Return the number of terms that a nonzero component stores."""
        return len(self.terms(component))

    def bits(self, component: Component) -> int:
        """Return the size of the largest coefficient of a nonzero component."""
        return max(map(self.domain._height, self.terms(component).values()))

    def constant(self, value: Element) -> Component:
        """Return an integer or an element as a component of degree 0."""
        return self.from_terms({0: self.domain.convert(value)})

    def coefficient(self, component: Component, key: int = 0) -> Element:
        """Return the coefficient of one monomial."""
        return self.terms(component).get(key, self.domain.convert(0))

    def convolution(self, a: Factor, b: Factor) -> Callable[[int], Component]:
        """Return the function from d to the sum of a[i]*b[d - i].

        It is called once the components that take part in that sum are in the lists.
        """
        return partial(self._convolve, a, b)

    def _convolve(self, a: Factor, b: Factor, degree: int) -> Component:
        first, last = max(a.low, degree - b.high), min(a.high, degree - b.low)
        if first > last:
            return ZERO
        xs = a.components[first : last + 1]
        if a.components is b.components and a.low == b.low:
            return self.dot_with_reverse(xs)
        return self.dot(xs, b.components[degree - last : degree - first + 1][::-1])
