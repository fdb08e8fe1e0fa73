"""What the layers above may ask of homogeneous components."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from ...domains.base_ring import BaseRing, quotient
from ...domains.domain import Element
from ..keys import Exponents, decode, encode, variable_key
from .division import divide_terms

#: An immutable homogeneous polynomial in its kernel's own form. It does not know its
#: degree. It is false exactly when it is zero, and `ZERO` is a zero of every kernel.
Component: TypeAlias = Any
ZERO: Component = 0
#: The components of a series from degree 0 on. Those past the end are zero.
Run: TypeAlias = Sequence[Component]
#: What a term takes in memory beside the digits of its coefficient.
TERM_BYTES = 100


def nonzero_halves(xs: Run) -> tuple[list[Component], list[Component], int]:
    """Return the factors of dot(xs, reversed xs), with each nonzero product listed once.

    The number says how many of them, from the first on, count twice.

    >>> nonzero_halves([1, 0, 3, 4, 5])
    ([1, 3], [5, 3], 1)
    """
    last = len(xs) - 1
    places = [k for k in range(last // 2 + 1) if xs[k] and xs[last - k]]
    twice = sum(2 * k < last for k in places)
    return [xs[k] for k in places], [xs[last - k] for k in places], twice


class Kernel(ABC):
    """The arithmetic of components in `count` variables over a domain.

    A kernel writes `from_terms`, `terms` and `dot`. All else has a default in terms of those.
    """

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

    def from_exponents(self, terms: Mapping[Exponents, Element]) -> Component:
        """Return `from_terms`, for monomials of one degree that are given by their exponents."""
        return self.from_terms({encode(exponents): c for exponents, c in terms.items()})

    def by_exponents(self, component: Component, degree: int) -> dict[Exponents, Element]:
        """Return `terms` by their exponents, in any order."""
        return {decode(key, degree, self.count): c for key, c in self.terms(component).items()}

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

    def norm(self, component: Component) -> float:
        """Return the largest absolute value of a coefficient. It is asked only over floats."""
        return float(max(map(abs, self.terms(component).values()), default=0))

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
        images = {key + step: quotient(domain, c, domain.convert(e + 1)) for key, c, e in terms}
        return self.from_terms(images)

    def _with_exponent(
        self, component: Component, degree: int, index: int
    ) -> Iterator[tuple[int, Element, int]]:
        for key, c in self.terms(component).items():
            yield key, c, decode(key, degree, self.count)[index]

    def divide(
        self, a: Component, a_degree: int, b: Component, b_degree: int
    ) -> tuple[Component, Component]:
        """Return the quotient and the monomials left over. A coefficient left over raises."""
        result, left_over = divide_terms(
            self.domain, self.count, self.terms(a), a_degree, self.terms(b), b_degree
        )
        return self.from_terms(result), self.from_terms(left_over)
