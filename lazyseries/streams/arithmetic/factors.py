"""The product of many factors 1 + e_k, where e_k starts at degree k or later.

Most such factors are one shape in a power of x: (1 - x^k)^24 is (1 - t)^24 at t = x^k. The shape
is then computed once, and in characteristic 0 so is its logarithmic derivative, which turns the
product into a sum. All other factors go into a table that visits only their nonzero terms.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import compress
from math import gcd
from typing import Any, NamedTuple

from ...domains.base_ring import quotient as element_quotient
from ...domains.domain import Element
from ...polynomials.kernels.kernel import ZERO, Component, Kernel
from ..core.graph import postorder
from ..core.scheduler import vet
from ..core.stream import Stream, Task
from ..sources.literals import Literal
from .calculus import Euler
from .products import Power, Product
from .quotients import Quotient
from .roots import Root
from .sums import Sum


class Factor(NamedTuple):
    """Factor number k is stream(x^stride)."""

    k: int
    stream: Stream
    stride: int


def _rebuilt(node: Any, operands: Sequence[Stream]) -> Stream:
    if isinstance(node, Sum):
        return Sum(node.kernel, zip((w for w, _ in node.summands), operands, strict=True))
    if isinstance(node, Power | Root):
        return type(node)(operands[0], node.n)
    return type(node)(node.name, *operands) if hasattr(node, "law") else type(node)(*operands)  # type: ignore[no-any-return]


class Shapes:
    """Formulas in one variable, with their common power of x taken out. Equal ones are shared."""

    def __init__(self) -> None:
        #: By structure and printed numbers, since elements need not hash: the numbers, the shape.
        self._known: dict[Hashable, tuple[list[Element], Stream]] = {}

    def factor(self, term: Stream, k: int) -> Task[Factor]:
        """Return a vetted factor."""
        nodes: list[Any] = postorder([term], lambda node: node.operands)
        stride = 1
        if k and term.kernel.count == 1 and all(map(_is_plain, nodes)):
            stride = gcd(*(d for node in nodes if type(node) is Literal for d in node.parts)) or 1
        if stride > 1:
            shapes: dict[Stream, Stream] = {}
            for node in nodes:
                shapes[node] = self._shape(node, [shapes[n] for n in node.operands], stride)
            term = shapes[term]
        yield from vet(term)
        return Factor(k, term, stride)

    def _shape(self, node: Any, operands: Sequence[Stream], stride: int) -> Stream:
        kernel, parts = node.kernel, {d // stride: c for d, c in getattr(node, "parts", {}).items()}
        weights = [weight for weight, _ in getattr(node, "summands", ())]
        numbers = list(map(kernel.coefficient, [*parts.values(), *weights]))
        settings = getattr(node, "n", None), getattr(node, "name", None), *parts
        key = type(node), settings, *operands, *map(kernel.domain.text, numbers)
        if key not in self._known or self._known[key][0] != numbers:
            shape = Literal(kernel, parts) if type(node) is Literal else _rebuilt(node, operands)
            self._known[key] = numbers, shape
        return self._known[key][1]


def _is_plain(node: Any) -> bool:
    return type(node) in (Literal, Sum, Product, Power, Quotient, Root) or hasattr(node, "law")


def has_logarithms(kernel: Kernel) -> bool:
    """Tell whether each degree has an inverse among the coefficients."""
    return kernel.domain.is_field and kernel.domain.characteristic() == 0


def _takes_logarithm(factor: Factor) -> bool:
    return factor.stride > 1 and has_logarithms(factor.stream.kernel)


def product_in_one_batch(
    kernel: Kernel, factors: Sequence[Factor], goal: int
) -> Task[list[Component]]:
    """Return the product up to a degree. The factors past half of it only add their terms."""
    result = [kernel.one, *[ZERO] * goal]
    for k, stream, stride in reversed(factors):
        yield stream, min(goal // stride, stream.high)
        run = [ZERO] * (goal + 1)
        run[::stride] = stream.run(0, goal // stride + 1)
        if 2 * k <= goal:
            result = kernel.truncated_product([result, run], goal + 1)
        else:
            for d in compress(range(k, goal + 1), run[k:]):
                result[d] = kernel.combine([kernel.one] * 2, [result[d], run[d]])
    return result


class ByLogarithms(Stream):
    """The P with E(P) = P * the sum of E(f)/f over the factors f, for the Euler operator E."""

    def __init__(self, kernel: Kernel, factors: list[Factor]) -> None:
        super().__init__(kernel)
        self._scaled = Product(self, _LogarithmicDerivative(kernel, factors))

    def rule(self, degree: int) -> Task[Component]:
        kernel, domain = self.kernel, self.kernel.domain
        if not degree or not (part := (yield self._scaled, degree)):
            return ZERO if degree else kernel.one
        weight = element_quotient(domain, domain.convert(1), domain.convert(degree))
        return kernel.combine([kernel.constant(weight)], [part])


class _LogarithmicDerivative(Stream):
    def __init__(self, kernel: Kernel, factors: list[Factor]) -> None:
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

    def __init__(self, kernel: Kernel, factors: list[Factor]) -> None:
        super().__init__(kernel)
        self.factors = factors
        #: By k: the nonzero components of e_k, and those of Q_(k+1), each by degree.
        self._rows: dict[int, tuple[Factor, dict[int, Component], dict[int, Component]]] = {}
        self._seen = 0

    def rule(self, degree: int) -> Task[Component]:
        kernel = self.kernel
        if not degree:
            return kernel.one
        for factor in self.factors[self._seen :]:
            if factor.k and not _takes_logarithm(factor):
                self._rows.setdefault(factor.k, (factor, {}, {}))
        self._seen, value = len(self.factors), ZERO
        for (k, stream, stride), own, after in reversed(self._rows.values()):
            if k > degree:
                continue
            if value:
                after[degree] = value
            weights = [c for m, c in own.items() if m < degree - k]
            parts = [after.get(degree - m, ZERO) for m in own if m < degree - k]
            if (
                not degree % stride
                and degree <= stream.high * stride
                and (new := (yield stream, degree // stride))
            ):
                own[degree] = new
                weights.append(new)
                parts.append(kernel.one)
            if weights:
                value = kernel.dot([*weights, value], [*parts, kernel.one])
        return value
