"""Adamus's algorithm: P_0 = Id, P_(k+1) = P_k(F) - P_k, and G = the sum of (-1)^k P_k."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb

from ...polynomials.kernels.kernel import Component, Kernel
from ..arithmetic.sums import Sum, subtract
from ..composition.substitution import Composition, compose
from ..core.stream import Node, Stream, Task, valuation
from ..sources.literals import variables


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
        self._iterates: dict[int, Sequence[Stream]] = {0: self._terms[0], 1: F}

    def term(self, k: int) -> Sequence[Stream]:
        """Return the coordinates of P_k. Nothing is computed."""
        P = self._terms
        for j in range(len(P), k + 1):
            P.setdefault(j, list(map(subtract, self._after_F(j - 1), P[j - 1])))
        return P[k]

    def iterate(self, k: int) -> Sequence[Stream]:
        """Return the coordinates of Id, F, F(F), ... Nothing is computed."""
        iterates = self._iterates
        for j in range(len(iterates), k + 1):
            iterates.setdefault(j, [compose(F_i, iterates[j - 1]) for F_i in self.F])
        return iterates[k]

    def _after_F(self, k: int) -> list[Stream]:
        """Return P_k(F), and tell it a short way to its components.

        Substitution is linear, and P_k is the k-th difference of the iterates Id, F, F(F), ...
        So P_k(F) is that of F, F(F), ... Left to itself it would reach the same sum through
        k^2/2 streams.
        """
        weights = list(enumerate(difference_weights(self.kernel, k), 1))
        result: list[Stream] = [Composition(P_i, *self.F) for P_i in self._terms[k]]
        for i, stream in enumerate(result):
            stream.assign(Sum(self.kernel, [(w, self.iterate(j)[i]) for j, w in weights]))
        return result

    def partial_sum(self, m: int) -> list[Stream]:
        """Return the coordinates of A_m. Nothing is computed."""
        signs = alternating_signs(self.kernel, m)
        return [
            Sum(self.kernel, [(sign, self.term(k)[i]) for k, sign in enumerate(signs)])
            for i in range(len(self.F))
        ]

    def orders(self, s: int) -> Task[list[int]]:
        """Return the order t_i of each H_i, where F = Id + H, or s + 1 if it is past s.

        It is looked for no further, since H_i may be zero without anyone knowing.
        """
        orders = []
        for F_i in self.F:
            orders.append((yield from valuation([F_i], 2, s + 1)) or max(s + 1, 2))
        return orders

    def bound(self, s: int) -> Task[tuple[int, ...]]:
        """Return the mu_i of Corollary 3.2 for degree s."""
        orders = yield from self.orders(s)
        return tuple(_mu(s, t_i, min(orders)) for t_i in orders)


def _mu(s: int, t_i: int, t: int) -> int:
    """Return the formula of Corollary 3.2, but at least 1: P_0 is always needed."""
    return max((s - t_i) // (t - 1) + 2, 1)


class PascalSum(Stream):
    """G_i, for F = Id + H. Degree s is that of A_mu, the sum of (-1)^k P_k^i over k < mu_i.

    Each P_k is a difference of iterates. Collected by iterate, A_mu is the sum of
    (-1)^j * binomial(mu, j + 1) * F^j over j < mu, so the P_k need no components of their own.
    """

    def __init__(self, sequence: PascalSequence, i: int) -> None:
        super().__init__(sequence.kernel, [sequence], low=1)
        self.sequence = sequence
        self.i = i

    def jump(self, goal: int) -> Task[None]:
        """Take one iterate after another, which keeps each in the processor's cache."""
        for j in range((yield from self.sequence.bound(goal))[self.i]):
            yield self.sequence.iterate(j)[self.i], goal

    def rule(self, degree: int) -> Task[Component]:
        mu = (yield from self.sequence.bound(degree))[self.i]
        weights, parts = [], []
        for j in range(mu):
            weights.append(self.kernel.constant((-1) ** j * comb(mu, j + 1)))
            parts.append((yield self.sequence.iterate(j)[self.i], degree))
        return self.kernel.combine(weights, parts)
