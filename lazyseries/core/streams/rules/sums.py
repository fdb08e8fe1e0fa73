"""Sums, and streams that turn out to be sums of others."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import cast

from ...domains.base_ring import Homomorphism
from ...domains.domain import Element
from ...domains.matrices import Matrix
from ...errors import NotFiniteError
from ...limits import Budget
from ...polynomials import graded
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import Component, Kernel
from ..stream import (
    SATURATED,
    Image,
    Linear,
    LinearStep,
    Parameter,
    Stream,
    Task,
    TermsBehind,
    done,
)
from .literals import Literal


class Combination(Stream):
    """A stream that is a weighted sum of others. It works out which when it is first pulled."""

    _terms: Linear | None = None

    def define(self) -> Task[Stream]:
        """Return an equal stream, made of simpler ones. It may refer to this one."""
        raise NotImplementedError

    def linear_terms(self) -> Task[Linear]:
        if self._terms is None:
            if self.definition is None:
                self.assign((yield from self.define()))
            assert self.definition is not None
            self._terms = _flatten(self.kernel, [self.kernel.one], [self.definition])
        return self._terms

    def linear_step(self, degree: int) -> Task[LinearStep]:
        weights, streams = yield from self.linear_terms()
        return [(stream, degree) for stream in streams], partial(self.kernel.combine, weights)

    def rule(self, degree: int) -> Task[Component]:
        """f[d] is the sum of weight * summand[d]."""
        weights, streams = self._terms or (yield from self.linear_terms())
        if len(streams) == 1 and weights[0] is self.kernel.one:
            return (yield streams[0], degree)
        parts = []
        for stream in streams:
            memo = stream.memo  # most are there already, and a request costs more than a look
            parts.append(memo[degree] if degree < len(memo) else (yield stream, degree))
        return self.kernel.combine(weights, parts)

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        weights, streams = self._terms or (yield from self.linear_terms())
        pairs = zip(map(self.kernel.coefficient, weights), streams, strict=True)
        return [(weight, [(stream, degree)]) for weight, stream in pairs]

    def ingredients(self) -> Task[Sequence[Stream]]:
        return (yield from self.linear_terms())[1]

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        assert self._terms is not None
        return graded.combine(self.kernel, zip(self._terms[0], ingredients, strict=True))


class Sum(Combination):
    """The sum of weight * stream over given pairs."""

    is_formula = is_pointwise = is_arithmetic = True
    operands: tuple[Stream, ...]

    def __init__(self, kernel: Kernel, summands: Iterable[tuple[Component, Stream]]) -> None:
        weights, streams, low, high = [], [], SATURATED, -1
        for weight, stream in summands:
            if weight and stream.low <= stream.high:
                weights.append(weight)
                streams.append(stream)
                low = stream.low if stream.low < low else low
                high = stream.high if stream.high > high else high
        self.weights = tuple(weights)
        Stream.__init__(self, kernel, streams, low, high)

    @property
    def summands(self) -> list[tuple[Component, Stream]]:
        return list(zip(self.weights, self.operands, strict=True))

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return tuple(carry(self.kernel.coefficient(weight)) for weight in self.weights)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Sum:
        return cls(kernel, zip(map(kernel.constant, parameters), operands, strict=True))

    def linear_terms(self) -> Task[Linear]:
        if self._terms is None:
            self._terms = _flatten(self.kernel, self.weights, self.operands)
        return done(self._terms)

    def substituted(self, image: Image) -> Task[Stream]:
        weights, streams = yield from self.linear_terms()
        images = [image(stream) for stream in streams]
        kernel = images[0].kernel
        if kernel.count != self.kernel.count:
            weights = [kernel.constant(self.kernel.coefficient(weight)) for weight in weights]
        return Sum(kernel, zip(weights, images, strict=True))


def weighted(*summands: tuple[Element, Stream]) -> Sum:
    """Return the sum of weight * stream, where a weight is an integer or an element."""
    kernel = summands[0][1].kernel
    return Sum(kernel, [(kernel.constant(weight), stream) for weight, stream in summands])


def add(a: Stream, b: Stream) -> Sum:
    """Return a + b."""
    return Sum(a.kernel, [(a.kernel.one, a), (a.kernel.one, b)])


def subtract(a: Stream, b: Stream) -> Sum:
    """Return a - b."""
    return Sum(a.kernel, [(a.kernel.one, a), (a.kernel.minus_one, b)])


def transform(matrix: Matrix[Element], streams: Sequence[Stream]) -> list[Stream]:
    """Return the matrix times the column of streams."""
    return [weighted(*((c, streams[j]) for j, c in row.items())) for row in matrix]


def _flatten(kernel: Kernel, weights: Sequence[Component], streams: Sequence[Stream]) -> Linear:
    """Open the inner sums that nothing else uses, and add up the literals.

    A sum of n series, built one + at a time, then costs n and not n^2. Over floats the terms keep
    their order and their brackets, or 1e-20 + (exp(x) - 1) would lose its constant term.
    """
    is_exact = kernel.domain.is_exact

    def may_open(weight: Component, inner: Sum) -> bool:
        if inner.uses > 1 or inner.memo:
            return False
        needs_no_brackets = len(inner.weights) == 1 or not (literals or result)
        return is_exact or (needs_no_brackets and kernel.coefficient(weight) in (1, -1))

    pending = list(zip(reversed(weights), reversed(streams), strict=True))
    literals: list[tuple[Component, Stream]] = []
    result: list[tuple[Component, Stream]] = []
    while pending:
        weight, stream = pair = pending.pop()
        if stream.parts is not None and (is_exact or not result):
            literals.append(pair)
        elif type(stream) is Sum and may_open(weight, stream):
            for k in reversed(range(len(stream.weights))):
                pending.append((times(kernel, weight, stream.weights[k]), stream.operands[k]))
        else:
            result.append(pair)
    if len(literals) > 1:
        with suppress(NotFiniteError):  # it comes again at the degree that overflows
            parts = graded.combine(kernel, [(weight, p.parts) for weight, p in literals if p.parts])
            total = Literal(kernel, parts)
            total.summed_from = literals
            literals = [(kernel.one, total)]
    return cast(Linear, tuple(zip(*literals, *result, strict=True)) or ((), ()))


def times(kernel: Kernel, a: Component, b: Component) -> Component:
    """Return the product of two weights."""
    if a is kernel.one:
        return b
    return a if b is kernel.one else kernel.combine([a], [b])
