"""Adamus's algorithm: P_0 = Id, P_(k+1) = P_k(F) - P_k, and G = the sum of (-1)^k P_k.

This file has the streams and the bound. `pascal_ways.py` lets the P_k share their work.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import comb

from ...shortcuts.pascal.choice import Iterates, Ways
from ..limits import Budget
from ..polynomials.graded import Graded
from ..polynomials.kernels.kernel import ZERO, Component, Kernel
from ..streams.recipes import is_finished
from ..streams.rules.composition import Composition
from ..streams.rules.literals import variables
from ..streams.rules.sums import Sum, subtract
from ..streams.stream import FAR, Image, Node, Stream, Task, degree_bound, done, valuation


def delta(f: Stream, F: Sequence[Stream]) -> Stream:
    """Return f(F) - f."""
    return subtract(Composition(f, *F), f)


def alternating_signs(kernel: Kernel, count: int) -> list[Component]:
    """Return 1, -1, 1, ... as weights."""
    return [kernel.minus_one if k % 2 else kernel.one for k in range(count)]


def difference_weights(kernel: Kernel, k: int) -> list[Component]:
    """Return the weights of a_0, ..., a_k in the k-th difference of a sequence."""
    return [kernel.constant((-1) ** (k - j) * comb(k, j)) for j in range(k + 1)]


class PascalSequence(Node):
    """The maps P_k of a square map F, each built once."""

    def __init__(self, *F: Stream) -> None:
        super().__init__(F[0].kernel, F)
        self.F = F
        self._terms: dict[int, Sequence[Stream]] = {0: variables(self.kernel)}
        self.iterates = Iterates(F)
        self.ways = Ways(self.iterates, self.term)
        self._is_tangent: bool | None = None
        #: For each H_i, a degree below which it is known to be zero.
        self._orders = [2] * len(F)

    def term(self, k: int) -> Sequence[Stream]:
        """Return the coordinates of P_k. Nothing is computed."""
        if k not in self._terms:
            P_k = [PascalTerm(self, k, i) for i in range(len(self.F))]
            # Equations for an unknown in F can be solved only through plain compositions.
            self._terms.setdefault(k, P_k if is_finished(self.F) else [p.difference() for p in P_k])
        return self._terms[k]

    def partial_sum(self, m: int) -> list[Stream]:
        """Return the coordinates of A_m. Nothing is computed."""
        signs = alternating_signs(self.kernel, m)
        # The last comes first, so that the way is chosen for all of them.
        return [
            Sum(self.kernel, [(signs[k], self.term(k)[i]) for k in reversed(range(m))])
            for i in range(len(self.F))
        ]

    def is_tangent(self) -> Task[bool]:
        """Tell whether F = Id + H plainly, with H of order at least 2."""
        if self._is_tangent is None:
            H = list(map(subtract, self.F, self.term(0)))
            self._is_tangent = (yield from valuation(H, 0, 2)) is None
        return self._is_tangent

    def orders(self, s: int) -> Task[list[int]]:
        """Return the order t_i of each H_i, where F = Id + H, or s + 1 if it is past s.

        It is looked for no further, since H_i may be zero without anyone knowing.
        """
        orders = []
        for i, F_i in enumerate(self.F):
            t_i = yield from valuation([F_i], self._orders[i], s + 1)
            orders.append(max(s + 1, 2) if t_i is None else t_i)
            self._orders[i] = max(self._orders[i], orders[i])
        return orders

    def bound(self, s: int) -> Task[tuple[int, ...]]:
        """Return the mu_i of Corollary 3.2 for degree s."""
        orders = yield from self.orders(s)
        return tuple(_mu(s, t_i, min(orders)) for t_i in orders)


def _mu(s: int, t_i: int, t: int) -> int:
    """Return the formula of Corollary 3.2, but at least 1: P_0 is always needed."""
    return max((s - t_i) // (t - 1) + 2, 1)


class PascalTerm(Stream):
    """Coordinate i of P_k, for k >= 1."""

    settings = ("k", "i")

    def __init__(self, sequence: PascalSequence, k: int, i: int) -> None:
        F = sequence.F
        low, growth = min(1, *[F_j.low for F_j in F]), max(1, *[F_j.high for F_j in F])
        high = max(F[i].high, 1) * growth ** min(k - 1, FAR.bit_length())
        read = F if k > 1 else [F[i]]
        super().__init__(sequence.kernel, [sequence], low, degree_bound(high, *read))
        self.sequence, self.k, self.i = sequence, k, i
        self._ks = range(k, k + 1)

    def check(self) -> Task[None]:
        F = self.sequence.F
        if self.k > 1:
            for F_j in F:
                yield from Composition(F_j, *F).check()

    def difference(self) -> Stream:
        """Return an equal stream, the k-th difference of the iterates."""
        return Sum(self.kernel, self.sequence.iterates.summands(self._ks, self.i))

    def _is_past_bound(self, degree: int) -> Task[bool]:
        return self.k >= (yield from self.sequence.bound(degree))[self.i]

    def jump(self, goal: int) -> Task[None]:
        if self.k == 1 or not (yield from self.sequence.is_tangent()):
            yield self.difference(), goal
        elif not (yield from self._is_past_bound(goal)):
            yield from self.sequence.ways.prepare(self.k, self.i, goal)

    def rule(self, degree: int) -> Task[Component]:
        sequence, ks = self.sequence, self._ks
        if degree == 0 and (yield from valuation(sequence.F, 0, 1)) is None:
            return ZERO
        if degree == 0 or self.k == 1 or not (yield from sequence.is_tangent()):
            return (yield from sequence.iterates.component(ks, self.i, degree))
        if (yield from self._is_past_bound(degree)):
            return ZERO
        return (yield from sequence.ways.component(ks, self.i, degree, is_term=True))

    def substituted(self, image: Image) -> Task[Stream]:
        return done(image(self.difference()))

    def ingredients(self) -> Task[Sequence[Stream]]:
        return done([self.difference()])

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        return ingredients[0]


class PascalSum(Stream):
    """G_i, for F = Id + H. Degree s is that of A_mu, the sum of (-1)^k P_k^i over k < mu_i."""

    settings = ("i",)

    def __init__(self, sequence: PascalSequence, i: int) -> None:
        super().__init__(sequence.kernel, [sequence], low=1)
        self.sequence = sequence
        self.i = i

    def jump(self, goal: int) -> Task[None]:
        mu = (yield from self.sequence.bound(goal))[self.i]
        yield from self.sequence.ways.prepare(mu - 1, self.i, goal)

    def rule(self, degree: int) -> Task[Component]:
        mu = (yield from self.sequence.bound(degree))[self.i]
        if mu == 1:
            return (yield self.sequence.term(0)[self.i], degree)
        return (yield from self.sequence.ways.component(range(mu), self.i, degree, is_term=False))
