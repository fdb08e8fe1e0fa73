"""Faster ways to the components of the P_k. Substitution is linear, which gives two:

    iterates    P_k is the k-th difference of Id, F, F(F), ... That takes k compositions, each as
                cheap as the recipe of F, and holds for any F.
    powers      P_(k+1) is the sum of P_k[a] * (F^a - x^a). The F^a serve every k, but there is one
                for each monomial. It needs F = Id + H.

Over numbers, `line.py` and `batch.py` do the second for all k at once. Whichever way is taken, it
is the streams of the P_k that get the components, so any sum of the P_k gains.
"""

from collections.abc import Sequence
from math import comb

from ...core.errors import NotInvertibleError
from ...core.inversion.pascal import PascalSum, PascalTerm
from ...core.polynomials.kernels.kernel import ZERO, Component
from ...core.streams.stream import Stream, Task
from ..shortcut import Shortcut
from .choice import work_of


class _Way(Shortcut):
    """A way to P_k for k >= 2, where F = Id + H. It writes `_run`."""

    def __init__(self, stream: PascalTerm) -> None:
        self.work, self.is_spent = work_of(stream.sequence), stream.k < 2

    def _run(self, P_k: PascalTerm, degrees: range) -> Task[Sequence[Component] | None]:
        raise NotImplementedError

    def leap(self, stream: PascalTerm, start: int, goal: int) -> Task[Sequence[Component] | None]:
        if goal == 0 or not (self.work.may_read_all(1) and (yield from self.work.is_tangent())):
            return None
        components = yield from self._run(stream, range(max(start, 1), goal + 1))
        return [ZERO, *components] if components and start == 0 else components

    def step(self, stream: PascalTerm, degree: int) -> Task[Component | None]:
        components = yield from self.leap(stream, degree, degree)
        return components[0] if components else None


class PastTheBound(_Way):
    """By Lemma 3.1, P_k has no terms while k is at least the bound."""

    def _run(self, P_k: PascalTerm, degrees: range) -> Task[Sequence[Component] | None]:
        s = degrees[-1]
        has_bound = yield from self.work.has_bound(s)
        if has_bound and P_k.k >= (yield from P_k.sequence.bound(s))[P_k.i]:
            return [ZERO] * len(degrees)
        self.is_spent = len(degrees) == 1
        return None


class ByBatch(_Way):
    """In several variables, by matrix products modulo primes."""

    def _run(self, P_k: PascalTerm, degrees: range) -> Task[Sequence[Component] | None]:
        batch = yield from self.work.batch_to(P_k.k, P_k.i, degrees[-1])
        return [batch.component(P_k.k, P_k.i, degree) for degree in degrees] if batch else None


class ByLine(_Way):
    """In one variable, by rows of integers."""

    def _run(self, P_k: PascalTerm, degrees: range) -> Task[Sequence[Component] | None]:
        if not (yield from self.work.suits_powers(P_k.k, degrees[-1])):
            return None
        line = yield from self.work.line_to(degrees[-1])
        return [P_k.kernel.constant(line.coefficient(P_k.k, degree)) for degree in degrees]


class ByPowers(_Way):
    """Over any ring, with the F^a as streams."""

    def __init__(self, stream: PascalTerm) -> None:
        super().__init__(stream)
        #: By degree, the terms of P_(k-1) with F put in.
        self._summands: dict[int, list[tuple[Component, Stream]]] = {}

    def _run(self, P_k: PascalTerm, degrees: range) -> Task[Sequence[Component] | None]:
        if not (yield from self.work.suits_powers(P_k.k, degrees[-1])):
            return None
        before, degree, weights, parts = P_k.sequence.term(P_k.k - 1, P_k.i), degrees[0], [], []
        for r in range(P_k.k, degree):  # the degree itself of P_(k-1) cancels
            if r not in self._summands:
                self._summands[r] = self.work.after_F((yield before, r), r)
            for c, power in self._summands[r]:
                weights.append(c)
                memo = power.memo
                parts.append(memo[degree] if degree < len(memo) else (yield power, degree))
        return [P_k.kernel.combine(weights, parts)]


class ByIterates(_Way):
    """For any F."""

    _weights: Sequence[Component] = ()

    def leap(self, stream: PascalTerm, start: int, goal: int) -> Task[None]:
        for j in range(stream.k + 1):  # one after another keeps each in the processor's cache
            yield self.work.iterate(j)[stream.i], goal

    def step(self, stream: PascalTerm, degree: int) -> Task[Component]:
        k, kernel, parts = stream.k, stream.kernel, []
        for j in range(k + 1):
            parts.append((yield self.work.iterate(j)[stream.i], degree))
        if not self._weights:
            self._weights = [kernel.constant((-1) ** (k - j) * comb(k, j)) for j in range(k + 1)]
        return kernel.combine(self._weights, parts)


class LastTermFirst(Shortcut):
    """For any sum of the P_k. The way that is chosen for the last of them then serves them all."""

    def leap(self, stream: PascalSum, start: int, goal: int) -> Task[list[Component] | None]:
        mu = (yield from stream.sequence.bound(goal))[stream.i]
        try:
            summands = stream.summands(mu)
        except NotInvertibleError:  # the sum ends before the goal, and the rule will say where
            return None
        for _, P_k in reversed(summands):
            yield P_k, goal
        return [(yield from stream.rule(start))]

    def step(self, stream: PascalSum, degree: int) -> Task[Component]:
        mu = (yield from stream.sequence.bound(degree))[stream.i]
        _, last = stream.summands(mu)[-1]
        yield last, degree
        return (yield from stream.rule(degree))
