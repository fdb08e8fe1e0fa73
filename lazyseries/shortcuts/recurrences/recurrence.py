"""Streams whose next component follows from the last few, by a linear differential equation.

With E the Euler operator, which multiplies degree n by n, the equation is

    A_0*f + A_1*E(f) + A_2*E(E(f)) + ... = source

for short polynomials A_j. For f = sqrt(1 + x) it is -x*f + 2*(1 + x)*E(f) = 0, whose degree n says

    2*n*f[n] + (2*(n - 1) - 1)*f[n - 1] = 0.

That divides by 2*n, which a ring may not allow. So a recurrence is only ever a shortcut. Wherever
it cannot divide, the stream's plain rule gives that degree, or raises the error.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import comb

from ...core import resources
from ...core.errors import LimitError
from ...core.limits import Budget
from ...core.polynomials import graded
from ...core.polynomials.graded import Graded
from ...core.polynomials.kernels.kernel import ZERO, Component, Kernel
from ...core.streams.expansion import expand
from ...core.streams.rules.sums import Combination
from ...core.streams.stream import Node, Stream, Task

#: The polynomials A_0, A_1, ...
Operator = Sequence[Graded]

#: With more terms than this for each component, a product is about as cheap.
SHORT_TERMS = 64
#: A short polynomial has a recipe of at most so many nodes, and takes so many products of terms.
SHORT_NODES, SHORT_WORK = 400, SHORT_TERMS**2
#: So many first degrees of a stream, and so many first coefficients, cost less than the search
#: for its recurrence.
_PATIENCE, _FEW_COEFFICIENTS = 12, 24
#: That holds for a recipe of so many nodes. Each further one costs the search as much as so many
#: coefficients cost the plain rule. In a long chain, each link would search all those below it.
_FEW_NODES, _NODE_COST = 12, 16
#: A polynomial that must be multiplied out counts as one more node for so many of its degrees.
_NODE_DEGREES = 8
#: Residues do not grow, so a power of a polynomial costs as much in a batch as so many terms do.
_BATCH_TERMS = 8
#: A run of steps asks for its memory once in so many.
_CLAIMED = 16


class Recurrence:
    """operator(f) = source, where the operator starts at degree `shift`.

    Each of the `guards` is a stream and an offset. Degree n of f exists only if degree n + offset
    of that stream does.
    """

    def __init__(
        self,
        kernel: Kernel,
        operator: Operator,
        source: Stream | None = None,
        guards: Sequence[tuple[Stream, int]] = (),
    ) -> None:
        degrees = {degree for A in operator for degree in A}
        self.shift, self.length = min(degrees), len(degrees)
        weights = {d - self.shift: [A.get(d, ZERO) for A in operator] for d in degrees}
        self.step = kernel.recurrence(weights)
        self.source, self.guards = source, guards
        self.has_inputs = source is not None or bool(guards)

    def read(self, degree: int) -> Task[Component]:
        """Read all that the degrees up to this one need, and return its part of the source."""
        for guard, offset in self.guards:
            yield guard, min(degree + offset, guard.high)
        if self.source is None:
            return ZERO
        return (yield self.source, degree + self.shift)

    def extend(self, stream: Stream, goal: int) -> Task[None]:
        """Extend the memo toward a degree, for as long as this can tell the components."""
        yield from self.read(goal)
        memo, sources, unclaimed = stream.memo, [], 0
        if self.source is not None:
            yield self.source, min(goal + self.shift, self.source.high)
            sources = self.source.memo
        while (degree := len(memo)) <= goal:
            place = degree + self.shift
            component = self.step(memo, sources[place] if 0 <= place < len(sources) else ZERO)
            if component is None:
                return
            memo.append(component)
            if component and degree >= unclaimed:
                resources.claim(stream.footprint(component) * _CLAIMED)
                unclaimed = degree + _CLAIMED


class Recurrent(Stream):
    """A stream that may have a recurrence. Its first degrees come from `plain_rule` in any case."""

    #: Whether it has a recurrence or has not looked for one yet.
    may_recur = True
    _recurrence: Recurrence | None = None
    #: Below this degree, the search is known not to be worth its cost.
    _waits_until = 0

    def find_recurrence(self) -> Task[Recurrence | None]:
        """Return a recurrence that holds from `recurs_from` on. It may read no user's source."""
        raise NotImplementedError

    @property
    def recurs_from(self) -> int:
        """The first degree that a recurrence may give."""
        return self.low + _PATIENCE

    def is_worth_search(self, degree: int) -> bool:
        """Tell whether the plain rule costs more up to a degree than the search would."""
        if degree < self._waits_until or degree < self.recurs_from:
            return False
        kernel, length = self.kernel, degree - self.low
        dimension = kernel.count + (1 if kernel.domain.names else 0)
        coefficients = comb(length + dimension, dimension)
        if coefficients <= _FEW_COEFFICIENTS:
            return False
        most = _FEW_NODES + coefficients // _NODE_COST
        costs = accumulate(map(_search_cost, _recipe(self)))
        if most >= SHORT_NODES or all(cost <= most for cost in costs):
            return True
        self._waits_until = degree + length // 2
        return False

    def plain_rule(self, degree: int) -> Task[Component]:
        """The rule without a recurrence."""
        return super().rule(degree)

    def plain_jump(self, goal: int) -> Task[None]:
        """The batch without a recurrence."""
        return super().jump(goal)

    def _found(self) -> Task[Recurrence | None]:
        if self._recurrence is None and self.may_recur:
            if _allows_recurrences(self.kernel):
                self._recurrence = yield from self.find_recurrence()
            self.may_recur = self._recurrence is not None
        return self._recurrence

    def rule(self, degree: int) -> Task[Component]:
        if self.may_recur and (self._recurrence or self.is_worth_search(degree)):
            return self._rule_by_recurrence(degree)
        return self.plain_rule(degree)

    def _rule_by_recurrence(self, degree: int) -> Task[Component]:
        recurrence = self._recurrence or (yield from self._found())
        if recurrence and degree >= self.recurs_from:
            source = (yield from recurrence.read(degree)) if recurrence.has_inputs else ZERO
            if (component := recurrence.step(self.memo, source)) is not None:
                return component
            if 0 < (self.kernel.domain.characteristic() or 0) <= degree:
                self.may_recur = False  # the plain rule would have to keep up from now on
        return (yield from self.plain_rule(degree))

    def jump(self, goal: int) -> Task[None]:
        if self.may_recur and self.is_worth_search(goal):
            yield from self._found()
        while self._recurrence and self._beats_batch(self._recurrence, goal):
            if len(self.memo) >= self.recurs_from:
                yield from self._recurrence.extend(self, goal)
            if (degree := len(self.memo)) <= goal:
                self.memo[degree : degree + 1] = [(yield from self._rule_by_recurrence(degree))]
        if len(self.memo) <= goal:
            yield from self.plain_jump(goal)

    def _beats_batch(self, recurrence: Recurrence, goal: int) -> bool:
        """Tell whether to go on to the goal by the recurrence."""
        kernel = self.kernel
        has_cheap_batch = self.is_polynomial and kernel.has_batches and kernel.domain.size
        if has_cheap_batch and recurrence.length > _BATCH_TERMS and self.is_far_from(goal):
            return False
        return self.may_recur and len(self.memo) <= goal


def _allows_recurrences(kernel: Kernel) -> bool:
    """Floats would round in another way, and zero divisors would leave a choice."""
    domain = kernel.domain
    if domain.element_kind not in ("numbers", "algebraic", "letters"):
        return False
    return domain.is_field or (kernel.has_batches and domain.characteristic() == 0)


def _recipe(root: Node) -> Iterator[Node]:
    """Yield each node of a recipe once, from the top, so that a caller may stop early."""
    seen, pending = {root}, [root]
    while pending:
        node = pending.pop()
        yield node
        for operand in node.operands:
            if operand not in seen:
                seen.add(operand)
                pending.append(operand)


def _search_cost(node: Node) -> int:
    """Return what a node costs the search for a recurrence, where the simplest costs 1."""
    if not (isinstance(node, Stream) and node.is_polynomial and node.operands):
        return 1
    return 1 + min(max(node.high - node.low, 0), SHORT_TERMS) // _NODE_DEGREES


def short_polynomial(stream: Stream) -> Task[Graded | None]:
    """Return a stream multiplied out, if it has few terms and no user's code is in it."""
    if not stream.is_polynomial:
        return None
    if not isinstance(stream, Combination):
        return (yield from _expand_if_short(stream))
    if stream.may_be_short and (parts := (yield from _expand_if_short(stream))) is not None:
        return parts
    stream.may_be_short = False
    return None


def _expand_if_short(stream: Stream) -> Task[Graded | None]:
    for count, node in enumerate(_recipe(stream)):
        if count == SHORT_NODES or not node.is_arithmetic:
            return None
    try:
        (parts,) = yield from expand([stream], Budget(SHORT_WORK))
    except LimitError:
        return None
    if graded.length(stream.kernel, parts) > SHORT_TERMS:
        return None
    return graded.settled(stream.kernel, parts)


def euler(kernel: Kernel, p: Graded) -> Graded:
    """Return E(p)."""
    scaled = {d: kernel.combine([kernel.constant(d)], [part]) for d, part in p.items()}
    return {d: part for d, part in scaled.items() if part}
