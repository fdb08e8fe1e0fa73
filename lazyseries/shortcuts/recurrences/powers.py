"""The recurrence of a product of rational powers of short polynomials.

For f = u^r * v^s, the logarithmic derivative gives u*v*E(f) = (r*E(u)*v + s*u*E(v))*f. With one
factor that is J. C. P. Miller's recurrence. How f was written does not matter: 1/sqrt(u)^3 and
u^(-3/2) have the same factors.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import comb, lcm
from typing import NamedTuple

from gmpy2 import mpq

from ...core.domains.exact_numbers import Rational
from ...core.errors import LimitError
from ...core.limits import Budget
from ...core.polynomials import graded
from ...core.polynomials.graded import Graded
from ...core.polynomials.kernels.kernel import Kernel
from ...core.streams.rules.composition import Composition
from ...core.streams.rules.marks import Marked
from ...core.streams.rules.products import Power, Product
from ...core.streams.rules.quotients import Quotient
from ...core.streams.rules.roots import Root
from ...core.streams.rules.sums import Sum
from ...core.streams.stream import Stream, Task
from ...core.walks import postorder
from ..costs import RecipeCost
from ..table import one_variable
from .recurrence import (
    SHORT_NODES,
    SHORT_TERMS,
    SHORT_WORK,
    Operator,
    Recurrence,
    Recurring,
    euler,
    short_polynomial,
)

#: A product is opened to at most so many streams.
_MOST_STREAMS = 100
#: So many first coefficients cost less than the search for a recurrence.
_FEW_COEFFICIENTS = 24
#: That holds for a recipe of so many nodes. Each further one costs the search as much as so many
#: coefficients cost the plain rule. In a long chain, each link would search all those below it.
_FEW_NODES, _NODE_COST = 12, 16


class OfPowers(Recurring):
    """For a product, a power, a root or a quotient."""

    #: Below this degree, the search is known not to be worth its cost.
    _waits_until = 0

    def __init__(self, stream: Stream) -> None:
        super().__init__(stream)
        if isinstance(stream, Product):
            shortest = min(factor.high - factor.low for factor in stream.operands)
            self.is_spent = shortest <= SHORT_TERMS or any(stream.starts)

    def is_worth_search(self, stream: Stream, degree: int) -> bool:
        if degree < self._waits_until:
            return False
        kernel, length = stream.kernel, degree - stream.low
        dimension = kernel.count + (1 if kernel.domain.names else 0)
        coefficients = comb(length + dimension, dimension)
        most = _FEW_NODES + coefficients // _NODE_COST
        if most >= SHORT_NODES or self.is_eager:
            return True
        if coefficients <= _FEW_COEFFICIENTS:
            return False
        if RecipeCost([stream], most + 1).size <= most:
            return True
        self._waits_until = degree + length // 2
        return False

    def find(self, stream: Stream) -> Task[Recurrence | None]:
        if not isinstance(stream, Quotient):
            return (yield from _recurrence_of_powers(stream))
        # Long division is a recurrence too. Modulo p it is the better one, since it never stalls.
        kernel, (a, b) = stream.kernel, stream.operands
        yield from stream.linear_terms()
        divisor = (yield from short_polynomial(b)) if one_variable(kernel) else None
        division = Recurrence(kernel, [divisor], a) if divisor else None
        if division and kernel.domain.characteristic():
            return division
        found = [r for r in (division, (yield from _recurrence_of_powers(stream))) if r]
        return min(found, key=lambda recurrence: recurrence.length, default=None)


def _as_powers(f: Stream) -> Sequence[tuple[Stream, Rational]]:
    """Return streams and exponents, if f is a constant times the product of those powers."""
    match f:
        case Product(starts=(0, 0), operands=(a, b)):
            return (a, 1), (b, 1)
        case Quotient(operands=(a, b)):
            return (a, 1), (b, -1)
        case Power():
            return [(f.base, f.n)]
        case Root():
            return [(f.base, mpq(1, f.n))]
        case Sum(summands=[(_, g)]) | Marked(base=g) | Composition(definition=Stream() as g):
            return [(g, 1)]
    return ()


class _Factors(NamedTuple):
    """A stream as a constant times a product of powers of short polynomials."""

    #: The streams from the polynomials up, each with its `_as_powers`.
    powers: dict[Stream, Sequence[tuple[Stream, Rational]]]
    #: Each polynomial, with its exponent in the whole.
    leaves: dict[Stream, tuple[Graded, Rational]]


def _factors(f: Stream) -> Task[_Factors | None]:
    powers = dict[Stream, Sequence[tuple[Stream, Rational]]]()

    def factors(stream: Stream) -> list[Stream]:
        powers[stream] = _as_powers(stream) if len(powers) < _MOST_STREAMS else ()
        return [factor for factor, _ in powers[stream]]

    streams = postorder([f], factors)
    leaves = [stream for stream in streams if not powers[stream]]
    if not all(leaf.is_polynomial for leaf in leaves) or _has_cycle(streams, powers):
        return None
    polynomials: dict[Stream, Graded] = {}
    for leaf in leaves:
        if not (p := (yield from short_polynomial(leaf))) or not _has_simple_start(f, p):
            return None
        polynomials[leaf] = p
    exponents = dict.fromkeys(streams, mpq(0)) | {f: mpq(1)}
    for stream in reversed(streams):
        for factor, exponent in powers[stream]:
            exponents[factor] += exponents[stream] * exponent
    in_whole = {leaf: (p, exponents[leaf]) for leaf, p in polynomials.items()}
    return _Factors({stream: powers[stream] for stream in streams}, in_whole)


def _recurrence_of_powers(f: Stream) -> Task[Recurrence | None]:
    """Return the recurrence of f, if it is a product of powers of short polynomials."""
    kernel, found = f.kernel, (yield from _factors(f))
    if found is None or (operator := _operator(kernel, list(found.leaves.values()))) is None:
        return None
    # The whole may exist where a part does not, as sqrt(1 + x)^2 over ZZ. Over a field, a root
    # or a quotient exists as soon as its degree 0 does.
    parts = [stream for stream in found.powers if stream is not f and not stream.is_arithmetic]
    for part in parts:
        yield part, 0
    if kernel.domain.is_field:
        return Recurrence(kernel, operator)
    starts = {leaf: min(p) for leaf, (p, _) in found.leaves.items()}
    for stream, powers in found.powers.items():
        starts.setdefault(stream, int(sum(starts[g] * e for g, e in powers)))
    return Recurrence(kernel, operator, guards=[(part, starts[part] - starts[f]) for part in parts])


def radicand(f: Stream, highest: int) -> Task[tuple[Graded, int] | None]:
    """Return a polynomial of at most that degree, and m, if it is a constant times f^m."""
    kernel, found = f.kernel, (yield from _factors(f))
    if found is None or any(exponent < 0 for _, exponent in found.leaves.values()):
        return None
    factors = [(p, exponent) for p, exponent in found.leaves.values() if max(p)]
    m = lcm(*(int(exponent.denominator) for _, exponent in factors))
    if m * sum(max(p) * exponent for p, exponent in factors) > highest:
        return None
    result, budget = {0: kernel.one}, Budget(SHORT_WORK)
    try:
        for p, exponent in factors:
            power = graded.power(kernel, p, int(m * exponent), budget)
            result = graded.multiply(kernel, result, power, budget)
    except LimitError:
        return None
    return result, m


def _has_cycle(
    streams: Sequence[Stream], powers: Mapping[Stream, Sequence[tuple[Stream, Rational]]]
) -> bool:
    places = {stream: place for place, stream in enumerate(streams)}
    return any(places[factor] >= places[s] for s in streams for factor, _ in powers[s])


def _has_simple_start(f: Stream, p: Graded) -> bool:
    """Tell whether f can be divided by the first component of its factor p at each step."""
    kernel, first = f.kernel, min(p)
    if first and kernel.count > 1:
        return False
    # The coefficients of a polynomial would get denominators, which need not cancel visibly.
    return not (f.is_polynomial and kernel.domain.has_letters(kernel.coefficient(p[first])))


def _operator(kernel: Kernel, factors: Sequence[tuple[Graded, Rational]]) -> Operator | None:
    """Return -N and D with D*E(f) = N*f, unless they are long."""
    scale = lcm(*(int(exponent.denominator) for _, exponent in factors))
    budget, numerator = Budget(SHORT_WORK), dict[int, object]()
    denominator = {0: kernel.one}
    try:
        for p, exponent in factors:
            old = graded.multiply(kernel, numerator, p, budget)
            new = graded.multiply(kernel, denominator, euler(kernel, p), budget)
            weight = kernel.constant(-int(exponent * scale))
            numerator = graded.combine(kernel, [(kernel.one, old), (weight, new)])
            denominator = graded.multiply(kernel, denominator, p, budget)
    except LimitError:
        return None
    denominator = graded.combine(kernel, [(kernel.constant(scale), denominator)])
    is_short = 0 < graded.length(kernel, denominator) <= SHORT_TERMS
    return [numerator, denominator] if is_short else None
