"""Linear differential equations in one variable whose coefficients are short polynomials.

Such an equation is an operator on the unknown f plus a stream that does not rest on f. With E
for x*d/dx, the left side of x*f'' + f' - exp(x) = 0 has the operator E^2/x. Its degree n - 1 then
says n^2*f[n] = 1/(n - 1)!, so no symbol is needed.
"""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from ...core.domains.base_ring import reciprocal
from ...core.polynomials import graded
from ...core.polynomials.graded import Graded
from ...core.polynomials.kernels.kernel import Component, Kernel
from ...core.streams.rules.calculus import Derivative
from ...core.streams.rules.literals import constant
from ...core.streams.rules.marks import Marked
from ...core.streams.rules.products import Product, product
from ...core.streams.rules.quotients import Quotient
from ...core.streams.rules.sums import Sum, weighted
from ...core.streams.rules.unknowns import Unknown
from ...core.streams.stream import Stream, Task
from ...core.walks import postorder
from ...equations.solver import Coordinate
from .recurrence import (
    PATIENCE,
    SHORT_TERMS,
    Operator,
    Recurrence,
    Recurring,
    euler,
    short_polynomial,
)


class OfEquation(Recurring):
    """For the one unknown of one equation in one variable."""

    def __init__(self, stream: Coordinate) -> None:
        super().__init__(stream)
        self.first += stream.end
        self.is_spent = len(stream.equations.operands) > 1 or stream.kernel.count > 1

    def find(self, stream: Coordinate) -> Task[Recurrence | None]:
        equation, rests_on_f = stream.equations.operands[0], stream.equations.rests_on_unknowns
        linear = yield from _linear_recurrence(equation, stream, rests_on_f)
        recurrence, span = linear or (None, 0)
        # By then the solver has held all the initial values against the equation.
        self.first = stream.low + PATIENCE + stream.end + span
        return recurrence


class _Side(NamedTuple):
    """operator(f) + rest. On the way to it, no degree has moved further than `span`."""

    operator: Operator
    rest: Stream
    span: int = 0


def _operands(stream: Stream) -> Sequence[Stream]:
    """Return the operands of the operations that may be linear."""
    if isinstance(stream, Unknown):
        return [stream.definition] if stream.definition else []
    if isinstance(stream, Sum):
        return [summand for _, summand in stream.summands]
    if isinstance(stream, Derivative | Marked):
        return [stream.base]
    return stream.operands if isinstance(stream, Product | Quotient) else []


def _combined(kernel: Kernel, terms: Sequence[tuple[Component, int, Operator]]) -> Operator:
    """Return the sum of weight * x^shift * operator."""
    columns = [
        [(weight, {d + shift: part for d, part in A.items()}) for A in operator]
        for weight, shift, operator in terms
    ]
    rows = zip_longest(*columns, fillvalue=(kernel.one, dict[int, Component]()))
    return [graded.combine(kernel, row) for row in rows]


def _side(stream: Stream, sides: Sequence[_Side]) -> Task[_Side | None]:
    """Return a stream as a side, given its operands as such."""
    kernel, span = stream.kernel, max(side.span for side in sides)
    if isinstance(stream, Sum):
        pairs = [(weight, side) for (weight, _), side in zip(stream.summands, sides, strict=True)]
        operator = _combined(kernel, [(weight, 0, side.operator) for weight, side in pairs])
        return _Side(operator, Sum(kernel, [(weight, side.rest) for weight, side in pairs]), span)
    if isinstance(stream, Derivative):
        operator, rest, _ = sides[0]
        for _ in range(stream.times):
            by_leibniz = [euler(kernel, A) for A in operator], [dict[int, Component](), *operator]
            operator = _combined(kernel, [(kernel.one, -1, part) for part in by_leibniz])
        return _Side(operator, Derivative(rest, 0, stream.times), span + stream.times)
    if len(sides) == 1:
        return sides[0]
    side, factor = sides
    if isinstance(stream, Product) and not side.operator and not any(stream.starts):
        side, factor = factor, side
    if factor.operator or not (p := (yield from short_polynomial(factor.rest))):
        return None
    if isinstance(stream, Product):
        operator = _combined(kernel, [(c, d, side.operator) for d, c in p.items()])
        is_whole = not any(stream.starts)
        return _Side(operator, product(factor.rest, side.rest), span + max(p)) if is_whole else None
    return _over_monomial(kernel, side, p)


def _over_monomial(kernel: Kernel, side: _Side, p: Graded) -> _Side | None:
    """Return a quotient such as f'/x. A rest would have a pole of its own, so there is none."""
    degree = max(p)
    inverse = reciprocal(kernel.domain, kernel.coefficient(p[degree]))
    if len(p) > 1 or inverse is None or not side.rest.is_zero:
        return None
    operator = _combined(kernel, [(kernel.constant(inverse), -degree, side.operator)])
    return _Side(operator, side.rest, side.span + degree)


def _linear_recurrence(
    equation: Stream, f: Stream, rests_on_f: Callable[[Stream], bool]
) -> Task[tuple[Recurrence, int] | None]:
    """Return the recurrence of a linear equation for f, and how far the equation moves degrees."""
    kernel = f.kernel
    sides = {f: _Side([{0: kernel.one}], constant(kernel, 0))}
    for stream in postorder([equation], lambda s: _operands(s) if rests_on_f(s) else ()):
        if not rests_on_f(stream):
            sides[stream] = _Side([], stream)
        elif stream is not f:
            operands = _operands(stream)
            if not operands or not all(operand in sides for operand in operands):
                return None
            side = yield from _side(stream, [sides[operand] for operand in operands])
            if side is None or any(len(A) > SHORT_TERMS for A in side.operator):
                return None
            sides[stream] = side
    operator, rest, span = sides[equation]
    operator = [graded.settled(kernel, A) for A in operator]
    if not any(operator):
        return None
    return Recurrence(kernel, operator, None if rest.is_zero else weighted((-1, rest))), span
