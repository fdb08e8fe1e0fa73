"""Sums, and streams that turn out to be sums of others."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeAlias, cast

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

#: A weight, and the stream that it multiplies.
Summand: TypeAlias = tuple[Component, Stream]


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

    def __init__(self, kernel: Kernel, summands: Iterable[Summand]) -> None:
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
    def summands(self) -> list[Summand]:
        return list(zip(self.weights, self.operands, strict=True))

    def split_constant(self) -> tuple[Component, int] | None:
        match self.summands:
            case [(weight, first), (_, rest)] if first.scalar and rest.low:
                return times(self.kernel, weight, first.scalar), rest.low
        return None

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
    kernel = streams[0].kernel
    rows = ([(kernel.constant(c), streams[j]) for j, c in row.items()] for row in matrix)
    return [Sum(kernel, summands) for summands in rows]


def _flatten(kernel: Kernel, weights: Sequence[Component], streams: Sequence[Stream]) -> Linear:
    """Open the inner sums that nothing else uses, and add up the literals.

    A sum of n series, built one + at a time, then costs n and not n^2. Over floats only those
    brackets go that change no rounding, or 1e-20 + (exp(x) - 1) would lose its constant term.
    """
    is_exact = kernel.domain.is_exact
    pending: list[Summand] = []
    result: list[Summand] = []
    literal_count = 0
    _push(pending, weights, streams, is_exact)
    while pending:
        weight, stream = summand = pending.pop()
        if type(stream) is Sum and stream.uses <= 1 and not stream.memo:
            is_in_order = not result or len(stream.weights) == 1
            if is_exact or (is_in_order and kernel.coefficient(weight) in (1, -1)):
                inner_weights = [times(kernel, weight, inner) for inner in stream.weights]
                _push(pending, inner_weights, stream.operands, is_exact)
                continue
        result.append(summand)
        literal_count += stream.parts is not None
    if literal_count > 1:
        with suppress(NotFiniteError):  # it comes again at the degree that overflows
            result = [_total(kernel, group) for group in _grouped(result, is_exact)]
    return cast(Linear, tuple(zip(*result, strict=True)) or ((), ()))


def _push(
    pending: list[Summand], weights: Sequence[Component], streams: Sequence[Stream], is_exact: bool
) -> None:
    """Stack summands with the first on top. Over floats, a + (b + c) is taken as b + c + a."""
    is_swapped = not is_exact and len(streams) == 2 and _is_bracket(streams[1])
    summands = list(zip(weights, streams, strict=True))
    pending += summands if is_swapped and not _is_bracket(streams[0]) else reversed(summands)


def _is_bracket(stream: Stream) -> bool:
    return type(stream) is Sum and len(stream.weights) > 1


def _grouped(summands: Sequence[Summand], is_exact: bool) -> list[list[Summand]]:
    """Return the summands one by one, but the literals together.

    Over floats, a group of literals starts the sum, or else they are neighbours in other degrees.
    """
    groups: list[list[Summand]] = []
    literals: list[Summand] = []
    degrees: set[int] = set()
    for summand in summands:
        parts = summand[1].parts
        if parts is None:
            groups.append([summand])
            continue
        is_next = bool(literals) and groups[-1] is literals
        keeps_rounding = is_next and (len(groups) == 1 or degrees.isdisjoint(parts))
        if not (literals and (is_exact or keeps_rounding)):
            literals, degrees = [], set()
            groups.append(literals)
        literals.append(summand)
        degrees.update(parts)
    return groups


def _total(kernel: Kernel, group: Sequence[Summand]) -> Summand:
    if len(group) == 1:
        return group[0]
    total = Literal(kernel, graded.combine(kernel, [(w, p.parts) for w, p in group if p.parts]))
    total.summed_from = group
    return kernel.one, total


def times(kernel: Kernel, a: Component, b: Component) -> Component:
    """Return the product of two weights."""
    if a is kernel.one:
        return b
    return a if b is kernel.one else kernel.combine([a], [b])
