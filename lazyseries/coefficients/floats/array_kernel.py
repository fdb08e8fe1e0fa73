"""Components in several variables over RR and CC, on NumPy where they have many terms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...core.domains.domain import Element
from ...core.extras import numpy
from ...core.polynomials.kernels.division import divide_terms
from ...core.polynomials.kernels.kernel import ZERO, Component
from ...core.polynomials.keys import decode, encode
from ...core.polynomials.monomials import monomial_count
from . import products
from .kernel import FloatKernel, sum_of_products
from .terms import FloatTerms
from .vectors import Indices, Vector

#: NumPy's calls cost as much as so many products of terms in Python: for each pair of factors,
#: and once for a sum by codes.
_PAIR, _CODES = 12, 250
#: Components count as dense if they have one in so many of the monomials.
_DENSE = 8


class ArrayKernel(FloatKernel):
    """A component is a `FloatTerms`, or else a plain number, which stands for the term of key 0.

    Most weights and constant terms are plain, since a long recipe has so many of them. How an
    operation goes depends on its operands only.
    """

    def _whole(self, component: Component) -> Component:
        """Return a nonzero component as a `FloatTerms`."""
        if type(component) is FloatTerms:
            return component
        return FloatTerms(self.count, 1, by_key={0: component})

    def constant(self, value: Element) -> Component:
        return self.domain.convert(value)

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        if len(terms) == 1 and 0 in terms:
            return terms[0]
        return FloatTerms.of_dict(self.count, dict(terms))

    def terms(self, component: Component) -> dict[int, Element]:
        return self._whole(component).by_key if component else {}

    def coefficient(self, component: Component, key: int = 0) -> Element:
        if type(component) is FloatTerms:
            return self.domain.convert(component.coefficient(key))
        return self.domain.convert(0 if key else component)

    def norm(self, component: Component) -> float:
        if type(component) is not FloatTerms:
            return float(abs(component))
        if component.length <= _PAIR:
            return super().norm(component)
        return float(abs(component.arrays[1]).max())

    def from_vector(self, vector: Vector, degree: int) -> Component:
        return FloatTerms.of_vector(self.count, numpy.array(vector, self.dtype), degree)

    def to_vector(self, component: Component, degree: int) -> Vector:
        size, component = monomial_count(self.count, degree), component and self._whole(component)
        if component and component.span == size:
            vector: Vector = component.vector
            return vector
        vector = numpy.zeros(size, self.dtype)
        if component:
            vector[: component.span] = component.vector
        return vector

    def from_arrays(self, exponents: Indices, values: Vector) -> Component:
        degree = int(exponents[0].sum())
        if len(values) == monomial_count(self.count, degree):
            return self.from_vector(values, degree)
        rows = exponents.copy()
        rows[:, 0] -= degree
        return FloatTerms.of_arrays(rows, values.astype(self.dtype))

    def to_arrays(self, component: Component, degree: int) -> tuple[Indices, Vector]:
        rows, values = self._whole(component).arrays
        exponents = rows.copy()
        exponents[:, 0] += degree
        return exponents, values

    def length(self, component: Component) -> int:
        return component.length if type(component) is FloatTerms else 1

    def footprint(self, component: Component) -> int:
        return 8 * (self.count + 2) * self.length(component)

    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        if FloatTerms not in map(type, (*xs, *ys)):
            return sum_of_products(xs, ys)
        whole = self._whole
        pairs = [(whole(x), whole(y)) for x, y in zip(xs, ys, strict=True) if x and y]
        work = sum([x.length * y.length for x, y in pairs])
        if work <= _PAIR * len(pairs):
            return products.by_dicts(self.count, pairs) if pairs else ZERO
        with numpy.errstate(all="ignore"):
            if self.count == 2 and sum([x.span * y.span for x, y in pairs]) <= _DENSE**2 * work:
                return products.by_convolution(pairs, self.dtype)
            if work <= _CODES + _PAIR * len(pairs):
                return products.by_dicts(self.count, pairs)
            return products.by_codes(self.count, pairs, work, self.dtype)

    def combine(self, weights: Sequence[Component], parts: Sequence[Component]) -> Component:
        if FloatTerms not in map(type, parts):
            return self.dot(weights, parts)
        whole = self._whole
        pairs = [(w, whole(part)) for w, part in zip(weights, parts, strict=True) if w and part]
        if len(pairs) == 1 and pairs[0][0] is self.one:
            return pairs[0][1]
        work = sum([part.length for _, part in pairs])
        if work <= _PAIR * len(pairs) or sum([part.span for _, part in pairs]) > _DENSE * work:
            return self.dot(weights, parts)
        reach = max([part.reach for _, part in pairs])
        total = numpy.zeros(monomial_count(self.count, reach), self.dtype)
        with numpy.errstate(all="ignore"):
            for weight, part in pairs:
                total[: part.span] += self.coefficient(weight) * part.vector
        return FloatTerms.of_vector(self.count, total, reach)

    def derivative(self, component: Component, degree: int, index: int) -> Component:
        if not component or self.length(component) <= _PAIR:
            return super().derivative(component, degree, index)
        exponents, values = self.to_arrays(component, degree)
        with numpy.errstate(all="ignore"):
            values = values * exponents[:, index]
        exponents[:, index] -= 1
        exponents[:, 0] -= degree - 1
        return FloatTerms.of_arrays(exponents, values)

    def divide(
        self, a: Component, a_degree: int, b: Component, b_degree: int
    ) -> tuple[Component, Component]:
        """Turn the variables so that the divisor leads with a large term, or errors would grow."""
        count, b = self.count, self._whole(b)

        def turned(terms: Mapping[int, Element], degree: int, steps: int) -> dict[int, Element]:
            pairs = ((decode(key, degree, count), c) for key, c in terms.items())
            return {encode(m[steps:] + m[:steps]): c for m, c in pairs}

        def lead(steps: int) -> float:
            return float(abs(max(turned(b.by_key, b_degree, steps).items())[1]))

        steps = max(range(count), key=lead) if b.length > 1 else 0
        top, bottom = turned(self.terms(a), a_degree, steps), turned(b.by_key, b_degree, steps)
        result, left_over = divide_terms(self.domain, count, top, a_degree, bottom, b_degree)
        whole = self.from_terms(turned(result, a_degree - b_degree, -steps))
        return whole, self.from_terms(turned(left_over, a_degree, -steps))
