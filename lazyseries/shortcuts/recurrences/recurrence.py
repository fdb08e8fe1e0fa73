"""Streams whose next component follows from the last few, by a linear differential equation.

With E the Euler operator, which multiplies degree n by n, the equation is

    A_0*f + A_1*E(f) + A_2*E(E(f)) + ... = source

for short polynomials A_j. For f = sqrt(1 + x) it is -x*f + 2*(1 + x)*E(f) = 0, whose degree n says

    2*n*f[n] + (2*(n - 1) - 1)*f[n - 1] = 0.

That divides by 2*n, which a ring may not allow. So a recurrence is only ever a shortcut. Wherever
it cannot divide, the stream's plain rule gives that degree, or raises the error.
"""

from collections.abc import Sequence
from typing import Any

from ...core.errors import LimitError
from ...core.limits import Budget
from ...core.polynomials import graded
from ...core.polynomials.graded import Graded
from ...core.polynomials.kernels.kernel import ZERO, Component, Kernel, Run
from ...core.streams.expansion import expand
from ...core.streams.stream import Stream, Task
from ..costs import RecipeCost
from ..shortcut import Shortcut, is_worth_batch
from ..table import one_variable, residues
from .steps import ComponentStep, NumberStep

#: The polynomials A_0, A_1, ...
Operator = Sequence[Graded]

#: With more terms than this for each component, a product is about as cheap.
SHORT_TERMS = 64
#: A short polynomial has a recipe of at most so many nodes, and takes so many products of terms.
SHORT_NODES, SHORT_WORK = 400, SHORT_TERMS**2
#: So many first degrees of a stream cost less than the search for its recurrence.
PATIENCE = 12
#: Residues do not grow, so a power of a polynomial costs as much in a batch as so many terms do.
_BATCH_TERMS = 8
#: A leap gives at most so many components, and adds one in so many to the degree. Between leaps the
#: scheduler claims memory by the last component, so the next ones must not be much larger.
_RUN, _GROWTH = 32, 8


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
        self.reach = max(weights)
        self.step = (NumberStep if one_variable(kernel) else ComponentStep)(kernel, weights)
        self.source, self.guards = source, guards
        self.has_inputs = source is not None or bool(guards)

    def read(self, degree: int) -> Task[Component]:
        """Read all that the degrees up to this one need, and return its part of the source."""
        for guard, offset in self.guards:
            yield guard, min(degree + offset, guard.high)
        if self.source is None:
            return ZERO
        return (yield self.source, degree + self.shift)

    def run(self, memo: Run, start: int, goal: int) -> Task[list[Component]]:
        """Return the next components toward a degree, for as long as this can tell them."""
        yield from self.read(goal)
        end = min(goal + 1, start + _RUN, start + start // _GROWTH + 1)
        sources: Run = ()
        if self.source is not None:
            yield self.source, min(goal + self.shift, self.source.high)
            sources = self.source.memo
        known = list(memo[max(start - self.reach, 0) : start])
        old = len(known)
        for n in range(start, end):
            place = n + self.shift
            component = self.step(n, known, sources[place] if 0 <= place < len(sources) else ZERO)
            if component is None:
                break
            known.append(component)
        return known[old:]


class Recurring(Shortcut):
    """The search for a recurrence, and its use. The first degrees always come from the rule."""

    recurrence: Recurrence | None = None

    def __init__(self, stream: Stream) -> None:
        #: The first degree that a recurrence may give.
        self.first = stream.low + PATIENCE

    def find(self, stream: Any) -> Task[Recurrence | None]:
        """Return a recurrence that holds from degree `first` on. It may read no user's source."""
        raise NotImplementedError

    def is_worth_search(self, stream: Any, degree: int) -> bool:
        """Tell whether the plain rule costs more up to a degree than the search would."""
        return True

    def _search(self, stream: Stream, degree: int) -> Task[Recurrence | None]:
        if degree >= self.first and self.is_worth_search(stream, degree):
            self.recurrence = yield from self.find(stream)
            self.is_spent = self.recurrence is None
        return self.recurrence

    def leap(self, stream: Stream, start: int, goal: int) -> Task[Sequence[Component] | None]:
        recurrence = self.recurrence or (yield from self._search(stream, goal))
        if recurrence is None:
            return None
        has_cheap_batch = stream.is_polynomial and residues(stream.kernel)
        if has_cheap_batch and recurrence.length > _BATCH_TERMS and is_worth_batch(start, goal):
            return None
        return (yield from recurrence.run(stream.memo, start, goal)) if start >= self.first else []

    def step(self, stream: Stream, degree: int) -> Task[Component | None]:
        recurrence = self.recurrence or (yield from self._search(stream, degree))
        if recurrence is None or degree < self.first:
            return None
        source = (yield from recurrence.read(degree)) if recurrence.has_inputs else ZERO
        if len(stream.memo) > degree:  # a user's source has pulled it meanwhile
            return None
        component = recurrence.step(degree, stream.memo, source)
        if component is None and 0 < (stream.kernel.domain.characteristic() or 0) <= degree:
            self.is_spent = True  # the plain rule would have to keep up from now on
        return component


def short_polynomial(stream: Stream) -> Task[Graded | None]:
    """Return a stream multiplied out, if it has few terms and no user's code is in it."""
    if not stream.is_polynomial:
        return None
    nodes = RecipeCost([stream], SHORT_NODES + 1).nodes
    if len(nodes) > SHORT_NODES or not all(node.is_arithmetic for node in nodes):
        return None
    try:
        (parts,) = yield from expand([stream], Budget(SHORT_WORK))
    except LimitError:
        return None
    is_short = graded.length(stream.kernel, parts) <= SHORT_TERMS
    return graded.settled(stream.kernel, parts) if is_short else None


def euler(kernel: Kernel, p: Graded) -> Graded:
    """Return E(p)."""
    scaled = {d: kernel.combine([kernel.constant(d)], [part]) for d, part in p.items()}
    return {d: part for d, part in scaled.items() if part}
