"""What the layers above may ask of homogeneous components."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from ...domains.base_ring import BaseRing, quotient
from ...domains.domain import Element
from .division import divide_terms
from .keys import decode, variable_key

#: An immutable homogeneous polynomial in its kernel's own form. It does not know its
#: degree. It is false exactly when it is zero, and `ZERO` is a zero of every kernel.
Component: TypeAlias = Any
ZERO: Component = 0
#: The components of a series from degree 0 on. Those past the end are zero.
Run: TypeAlias = Sequence[Component]
#: What a term takes in memory beside the digits of its coefficient.
TERM_BYTES = 100


class Factor(NamedTuple):
    """A growing list of components, of which those of degrees low to high take part."""

    components: list[Component]
    low: int
    high: int


class Kernel(ABC):
    """The arithmetic of components in `count` variables over a domain."""

    #: Whether a run of degrees is cheaper at once than one by one. Only such a kernel is asked
    #: for the batches at the end of this class.
    has_batches = False

    def __init__(self, domain: BaseRing, count: int) -> None:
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
        return max(map(self.domain.height, self.terms(component).values()))

    def footprint(self, component: Component) -> int:
        """Return about the bytes of a nonzero component. This is asked often, so it is quick."""
        return self.length(component) * (TERM_BYTES + self.bits(component) // 8)

    def settled(self, component: Component) -> Component:
        """Return a component without the coefficients that are 0 in disguise."""
        if self.domain.has_plain_zero or not component:
            return component
        terms = self.terms(component).items()
        return self.from_terms({key: c for key, c in terms if not self.domain.vanishes(c)})

    def vanishes(self, component: Component) -> bool:
        """Tell, with a proof, whether a component is zero."""
        if self.domain.has_plain_zero or not component:
            return not component
        return all(map(self.domain.vanishes, self.terms(component).values()))

    def constant(self, value: Element) -> Component:
        """Return an integer or an element as a component of degree 0."""
        return self.from_terms({0: self.domain.convert(value)})

    def coefficient(self, component: Component, key: int = 0) -> Element:
        """Return the coefficient of one monomial."""
        return self.terms(component).get(key, self.domain.convert(0))

    def derivative(self, component: Component, degree: int, index: int) -> Component:
        """Differentiate a component of that degree by one variable."""
        convert, step = self.domain.convert, variable_key(index, self.count)
        terms = self._with_exponent(component, degree, index)
        return self.from_terms({key - step: convert(c * convert(e)) for key, c, e in terms if e})

    def integral(self, component: Component, degree: int, index: int) -> Component:
        """Integrate a component of that degree by one variable."""
        domain, step = self.domain, variable_key(index, self.count)
        terms = self._with_exponent(component, degree, index)
        return self.from_terms(
            {key + step: quotient(domain, c, domain.convert(e + 1)) for key, c, e in terms}
        )

    def _with_exponent(
        self, component: Component, degree: int, index: int
    ) -> Iterator[tuple[int, Element, int]]:
        for key, c in self.terms(component).items():
            yield key, c, decode(key, degree, self.count)[index]

    def divide(
        self, a: Component, a_degree: int, b: Component, b_degree: int
    ) -> tuple[Component, Component]:
        """Return the quotient and the monomials left over. A coefficient left over raises."""
        terms = divide_terms(
            self.domain, self.count, self.terms(a), a_degree, self.terms(b), b_degree
        )
        return self.from_terms(terms[0]), self.from_terms(terms[1])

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

    def truncated_product(self, factors: Sequence[Run], length: int) -> list[Component]:
        """Return the first `length` components of the product."""
        raise NotImplementedError

    def composition(self, f: Run, g: Run) -> list[Component] | None:
        """Return as many components of f(g) as g has, or None if there is no batch for that."""
        return None

    def reversion(self, f: Run) -> list[Component] | None:
        """Return as many components of the inverse as f has, or None if there is no such batch."""
        return None

    def polynomial_reversion(
        self, f: Mapping[int, Component], length: int
    ) -> list[Component] | None:
        """The same, for a polynomial with few terms, given by degree."""
        return None

    def lagrange_inversion(self) -> Callable[[Run, Run, int], list[Component]]:
        """Return the function from n components of x/f and f', and a start, to those up to n
        of the inverse of f. It keeps its work for the next call."""
        raise NotImplementedError
