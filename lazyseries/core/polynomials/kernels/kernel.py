"""What the layers above may ask of homogeneous components."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ....coefficients.floats.rings import CC
from ....coefficients.floats.vectors import Indices
from ... import extras
from ...domains.base_ring import BaseRing, quotient, reciprocal
from ...domains.domain import Element
from ..keys import Exponents, decode, encode, variable_key
from .division import divide_terms

if TYPE_CHECKING:
    from numpy import complex128, float64
    from numpy.typing import NDArray

Vector: TypeAlias = "NDArray[float64 | complex128]"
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


class DenseSolver(ABC):
    """Inverts a map one degree at a time, at a cost that does not depend on its zeros.

    A `depth` is the last degree in which the map has had terms so far.
    """

    #: Whether its components are the very ones that any other path gives.
    is_exact: bool

    @property
    @abstractmethod
    def degree(self) -> int:
        """The last finished degree, which is 1 at first."""

    @abstractmethod
    def extend(self, F: Sequence[Component]) -> bool:
        """Finish the next degree, given that degree of the map, and tell whether it could.

        It may be dropped at any line, and is then called again.
        """

    @abstractmethod
    def component(self, index: int, degree: int) -> Component:
        """Return a finished component of one coordinate of the inverse, from degree 2 on."""

    @abstractmethod
    def seconds(self, degree: int, depth: int, bits: int) -> float:
        """Return about the time for one degree with coefficients of so many bits, or infinity."""

    @abstractmethod
    def bytes(self, degree: int, depth: int) -> int:
        """Return about the least memory with which it reaches a degree."""

    def is_available(self) -> bool:
        """Tell whether it has the packages that it needs. This may import them."""
        return True


class DenseComposer(ABC):
    """Composes one series with a map, at a cost that does not depend on their zeros."""

    @abstractmethod
    def component(self, f: Sequence[Component], G: Sequence[Sequence[Component]]) -> Component:
        """Return degree s of f(G), less what comes from the terms of f below degree 2.

        It takes f up to degree s, and each argument from its degree 0, which is zero, to s - 1.
        It may be dropped at any line, and is then called again.
        """

    @abstractmethod
    def seconds(self, degree: int, depth: int) -> float:
        """Return about the time for one degree of a whole map, whose terms end at `depth`."""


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

    def from_arrays(self, exponents: Indices, values: Vector) -> Component:
        """Return the component with these terms of one degree, in the order of `dense`."""
        keys = map(encode, exponents.tolist())
        return self.from_terms(dict(zip(keys, map(self.domain, values), strict=True)))

    def to_arrays(self, component: Component, degree: int) -> tuple[Indices, Vector]:
        """Undo `from_arrays` for a nonzero component, with each coefficient rounded once."""
        numpy, terms = extras.require("numpy", "to_arrays()"), self.terms(component)
        keys = {decode(key, degree, self.count): key for key in terms}
        rows = sorted(keys, reverse=True)
        values = numpy.array([CC.rounded(self.domain, terms[keys[row]]) for row in rows])
        return numpy.array(rows, "int64"), values if values.imag.any() else values.real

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
        result, left_over = divide_terms(
            self.domain, self.count, self.terms(a), a_degree, self.terms(b), b_degree
        )
        return self.from_terms(result), self.from_terms(left_over)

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

    def recurrence(
        self, weights: Mapping[int, Run]
    ) -> Callable[[Run, Component], Component | None]:
        """Return the step of the recurrence: the sum of P_k(n - k)*f[n - k] over k is a source.

        `weights[k]` has the coefficients of P_k from the constant on, as components of degree k.
        The step takes f below n and the source. It returns f[n], or None if it cannot divide.
        """
        return partial(self._recur, weights)

    def _recur(self, weights: Mapping[int, Run], known: Run, source: Component) -> Component | None:
        n = len(known)

        def weight(k: int) -> Component:
            powers = [self.constant((n - k) ** j) for j in range(len(weights[k]))]
            return self.combine(powers, weights[k])

        inverse = reciprocal(self.domain, self.coefficient(self.settled(weight(0))))
        if inverse is None:
            return None
        steps = [k for k in weights if 0 < k <= n and known[n - k]]
        total = self.dot(list(map(weight, steps)), [known[n - k] for k in steps])
        if source:
            total = self.combine([self.one, self.minus_one], [total, source])
        return self.combine([self.constant(self.domain.convert(-1) * inverse)], [total])

    def dense_solver(self, inverse: Sequence[Component]) -> DenseSolver | None:
        """Return a solver for the map whose inverse has this degree 1, if there is one."""
        return None

    def dense_composer(self) -> DenseComposer | None:
        """Return a composer for a series and arguments of this kernel, if there is one."""
        return None

    def convolution_seconds(self, degree: int, fill: float, bits: int) -> float:
        """Return about the time for one degree of a product, to compare with the `dense_solver`.

        The factors have that share of all monomials, and the result coefficients of so many bits.
        """
        raise NotImplementedError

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

    def stepwise_composition(
        self, f: Run, g: list[Component], k: int
    ) -> Callable[[int], Component] | None:
        """Return the function from n >= 2*k to degree n of f(g), if there is a fast one.

        Only the terms of f from degree k >= 2 on take part. It is called once the growing lists
        hold f up to n and g up to n - k + 1.
        """
        return None

    def stepwise_reversion(self, f: Run) -> Callable[[int], Component] | None:
        """The same for the inverse of f, from n = 1 on."""
        return None

    def lagrange_inversion(self) -> Callable[[Run, Run, int], list[Component]]:
        """Return the function from n components of x/f and f', and a start, to those up to n
        of the inverse of f. It keeps its work for the next call."""
        raise NotImplementedError
