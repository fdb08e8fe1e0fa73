"""The product of many factors 1 + e_k, where e_k starts at degree k or later.

Most such factors are one shape in a power of x: (1 - x^k)^24 is (1 - t)^24 at t = x^k. The shape
is then computed once, and in characteristic 0 so is its logarithmic derivative, which turns the
product into a sum. All other factors go into a table that visits only their nonzero terms.
"""

from collections.abc import Hashable, Sequence
from functools import reduce
from itertools import compress
from math import gcd
from typing import Any, NamedTuple, cast

from ..core.domains.base_ring import quotient as element_quotient
from ..core.domains.domain import Element
from ..core.polynomials.kernels.kernel import ZERO, Component, Kernel
from ..core.streams.rules.calculus import Euler
from ..core.streams.rules.infinite import require_factor
from ..core.streams.rules.literals import Literal
from ..core.streams.rules.products import Product, product
from ..core.streams.rules.quotients import Quotient
from ..core.streams.scheduler import vet
from ..core.streams.stream import Node, Stream, Task
from ..core.walks import postorder
from .one_variable.rows import truncated_product
from .shortcut import Shortcut, computed, is_worth_batch
from .table import one_variable


class StridedFactor(NamedTuple):
    """Factor number k is stream(x^stride)."""

    k: int
    stream: Stream
    stride: int


class Shapes:
    """Formulas in one variable, with their common power of x taken out. Equal ones are shared."""

    def __init__(self) -> None:
        #: By structure and printed numbers, since elements need not hash: the numbers, the shape.
        self._known: dict[Hashable, tuple[list[Element], Node]] = {}

    def factor(self, term: Stream, k: int) -> Task[StridedFactor]:
        """Return a vetted factor."""
        nodes = postorder(list[Node]([term]), lambda node: node.operands)
        stride = 1
        if k and term.kernel.count == 1 and all(node.is_pointwise for node in nodes):
            stride = gcd(*(degree for node in nodes for degree in node.parts or ())) or 1
        if stride > 1:
            shapes: dict[Node, Node] = {}
            for node in nodes:
                shapes[node] = self._shape(node, [shapes[n] for n in node.operands], stride)
            term = cast(Stream, shapes[term])
        yield from vet(term)
        return StridedFactor(k, term, stride)

    def _shape(self, node: Node, operands: Sequence[Node], stride: int) -> Node:
        if node.parts is not None:
            node = Literal(node.kernel, {d // stride: part for d, part in node.parts.items()})
        numbers: list[Element] = []

        def printed(c: Element) -> str:
            numbers.append(c)
            return node.kernel.domain.text(c)

        key = type(node), repr(node.parameters(printed)), *operands
        if key not in self._known or self._known[key][0] != numbers:
            self._known[key] = numbers, node.rebuilt(operands)
        return self._known[key][1]


def _has_logarithms(kernel: Kernel) -> bool:
    """Tell whether each degree has an inverse among the coefficients."""
    return kernel.domain.is_field and kernel.domain.characteristic() == 0


def _takes_logarithm(factor: StridedFactor) -> bool:
    return factor.stride > 1 and _has_logarithms(factor.stream.kernel)


def _product_in_one_batch(
    kernel: Kernel, factors: Sequence[StridedFactor], goal: int
) -> Task[list[Component]]:
    """Return the product up to a degree. The factors past half of it only add their terms."""
    result = [kernel.one, *[ZERO] * goal]
    for k, stream, stride in reversed(factors):
        yield stream, min(goal // stride, stream.high)
        run = [ZERO] * (goal + 1)
        run[::stride] = computed(stream, 0, goal // stride + 1)
        if 2 * k <= goal:
            result = truncated_product(kernel, result, run, goal + 1)
        else:
            for d in compress(range(k, goal + 1), run[k:]):
                result[d] = kernel.combine([kernel.one] * 2, [result[d], run[d]])
    return result


class ByLogarithms(Stream):
    """The P with E(P) = P * the sum of E(f)/f over the factors f, for the Euler operator E."""

    def __init__(self, kernel: Kernel, factors: list[StridedFactor]) -> None:
        super().__init__(kernel)
        self._scaled = Product(self, _LogarithmicDerivative(kernel, factors))

    def rule(self, degree: int) -> Task[Component]:
        kernel, domain = self.kernel, self.kernel.domain
        if degree == 0:
            return kernel.one
        part = yield self._scaled, degree
        if not part:
            return ZERO
        weight = element_quotient(domain, domain.convert(1), domain.convert(degree))
        return kernel.combine([kernel.constant(weight)], [part])


class _LogarithmicDerivative(Stream):
    def __init__(self, kernel: Kernel, factors: list[StridedFactor]) -> None:
        super().__init__(kernel, low=1)
        self.factors = factors
        self._of_shape: dict[Stream, Stream] = {}

    def rule(self, degree: int) -> Task[Component]:
        weights, parts = [], []
        for factor in [f for f in self.factors if not degree % f.stride]:
            if _takes_logarithm(factor):
                _, shape, stride = factor
                if shape not in self._of_shape:
                    self._of_shape[shape] = Quotient(Euler(shape), shape)
                weights.append(self.kernel.constant(stride))
                parts.append((yield self._of_shape[shape], degree // stride))
        return self.kernel.combine(weights, parts)


class ByTails(Stream):
    """The product of the other factors, as Q_k = (1 + e_k) * Q_(k+1) from the last one down.

    Q_(k+1) is 1 up to degree k, so at degree d only the terms of e_k below d - k meet it.
    """

    def __init__(self, kernel: Kernel, factors: list[StridedFactor]) -> None:
        super().__init__(kernel)
        self.factors = factors
        #: By k: the nonzero components of e_k, and those of Q_(k+1), each by degree.
        self._rows: dict[int, tuple[StridedFactor, dict[int, Component], dict[int, Component]]] = {}
        self._seen = 0

    def rule(self, degree: int) -> Task[Component]:
        kernel = self.kernel
        if not degree:
            return kernel.one
        for factor in self.factors[self._seen :]:
            if factor.k and not _takes_logarithm(factor):
                self._rows.setdefault(factor.k, (factor, {}, {}))
        self._seen = len(self.factors)
        value = ZERO
        for (k, stream, stride), own, after in reversed(self._rows.values()):
            if k > degree:
                continue
            if value:
                after[degree] = value
            weights = [c for m, c in own.items() if m < degree - k]
            parts = [after.get(degree - m, ZERO) for m in own if m < degree - k]
            may_have_term = degree % stride == 0 and degree <= stream.high * stride
            new = (yield stream, degree // stride) if may_have_term else ZERO
            if new:
                own[degree] = new
                weights.append(new)
                parts.append(kernel.one)
            if weights:
                value = kernel.dot([*weights, value], [*parts, kernel.one])
        return value


class ByFactors(Shortcut):
    """For `SeriesRing.product`."""

    _whole: Stream | None = None

    def __init__(self, stream: Stream) -> None:
        self._shapes, self._factors = Shapes(), list[StridedFactor]()

    def _read(self, stream: Any, degree: int) -> Task[Sequence[Stream]]:
        """Add the factors that a degree needs. Return those that may have a constant term."""
        for index in range(len(self._factors), degree + 1 - stream.start):
            k = stream.start + index
            factor = yield from self._shapes.factor((yield from stream.term(k, degree)), k)
            yield from require_factor(factor.stream, k, factor.stride)
            self._factors[index : index + 1] = [factor]
        return [] if stream.start else [self._factors[0].stream]

    def leap(self, stream: Stream, start: int, goal: int) -> Task[Sequence[Component] | None]:
        kernel = stream.kernel
        if not one_variable(kernel) or _has_logarithms(kernel) or not is_worth_batch(start, goal):
            return None
        yield from self._read(stream, goal)
        factors = [factor for factor in self._factors if factor.k <= goal]
        return (yield from _product_in_one_batch(kernel, factors, goal))[start:]

    def step(self, stream: Stream, degree: int) -> Task[Component]:
        early, kernel = (yield from self._read(stream, degree)), stream.kernel
        if self._whole is None:
            late = product(ByLogarithms(kernel, self._factors), ByTails(kernel, self._factors))
            self._whole = reduce(product, early, late)
        return (yield self._whole, degree)


class ByKnownFactors(ByFactors):
    """For a product in a formula, whose factors are proved to start late enough."""

    def _read(self, stream: Any, degree: int) -> Task[Sequence[Stream]]:
        terms: list[Stream] = yield from stream.terms_for(degree)
        for index in range(len(self._factors), len(terms) - stream.early):
            factor = yield from self._shapes.factor(terms[stream.early + index], index + 1)
            self._factors[index : index + 1] = [factor]
        return terms[: stream.early]
