"""Passing a far goal on to the operands, one after another. Each may have a leap of its own."""

from collections.abc import Sequence
from functools import partial

from ..core.polynomials.kernels.kernel import Component
from ..core.streams.rules.calculus import Termwise
from ..core.streams.rules.reindexing import Reindexed
from ..core.streams.rules.sums import Combination
from ..core.streams.stream import Task
from .shortcut import Shortcut, computed
from .table import one_variable


class SummandsFirst(Shortcut):
    """For a weighted sum."""

    def leap(self, stream: Combination, start: int, goal: int) -> Task[Sequence[Component] | None]:
        if start == 0:  # which summands a function has may rest on its own value
            return []
        weights, summands = yield from stream.linear_terms()
        for summand in summands:
            yield summand, min(goal, summand.high)
        runs = [computed(summand, start, goal + 1) for summand in summands]
        if len(runs) == 1 and weights[0] is stream.kernel.one:
            return runs[0]
        if runs and one_variable(stream.kernel):  # components are small, and rules cost more
            return list(map(partial(stream.kernel.combine, weights), zip(*runs, strict=True)))
        return None


class OperandFirst(Shortcut):
    """For a stream that makes each component of one in its base."""

    def leap(self, stream: Termwise | Reindexed, start: int, goal: int) -> Task[list[Component]]:
        stretch = stream.stretch if isinstance(stream, Reindexed) else 1
        yield stream.base, min((goal - stream.shift) // stretch, stream.base.high)
        return [(yield from stream.rule(start))]
