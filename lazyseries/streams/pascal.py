"""Adamus's algorithm: P_0 = Id, P_(k+1) = P_k(F) - P_k, and G = the sum of (-1)^k P_k."""

from __future__ import annotations

from collections.abc import Sequence

from ..polynomials.kernel import Component, Kernel
from .linear import Sum, subtract, variables
from .stream import Node, Stream, Task, valuation
from .substitution import Composition


def delta(f: Stream, F: Sequence[Stream]) -> Stream:
    """Return f(F) - f."""
    return subtract(Composition(f, *F), f)


def alternating_signs(kernel: Kernel, count: int) -> list[Component]:
    """Return 1, -1, 1, ... as weights."""
    return [kernel.minus_one if k % 2 else kernel.one for k in range(count)]


class PascalSequence(Node):
    """The maps P_k of a square map F, each built once."""

    def __init__(self, *F: Stream) -> None:
        super().__init__(F[0].kernel, F)
        self.F = F
        self._terms: dict[int, Sequence[Stream]] = {0: variables(self.kernel)}

    def term(self, k: int) -> Sequence[Stream]:
        """Return the coordinates of P_k. Nothing is computed."""
        P = self._terms
        for j in range(len(P), k + 1):
            P.setdefault(j, [delta(coordinate, self.F) for coordinate in P[j - 1]])
        return P[k]

    def partial_sum(self, m: int) -> list[Stream]:
        """Return the coordinates of A_m. Nothing is computed."""
        signs = alternating_signs(self.kernel, m)
        return [
            Sum(self.kernel, [(sign, self.term(k)[i]) for k, sign in enumerate(signs)])
            for i in range(len(self.F))
        ]

    def bound(self, s: int) -> Task[tuple[int, ...]]:
        """Return the mu_i of Corollary 3.2 for degree s, where F = Id + H.

        The order t_i of H_i is looked for only up to s, since H_i may be zero without
        anyone knowing. If it is past s, then P_0 is all that counts.
        """
        orders = []
        for F_i in self.F:
            orders.append((yield from valuation([F_i], 2, s + 1)))
        t = min(filter(None, orders), default=2)
        return tuple(1 if t_i is None else (s - t_i) // (t - 1) + 2 for t_i in orders)


class PascalSum(Stream):
    """G_i, for F = Id + H. Degree s is the sum of (-1)^k P_k^i over k < mu_i."""

    def __init__(self, sequence: PascalSequence, i: int) -> None:
        super().__init__(sequence.kernel, [sequence], low=1)
        self.sequence = sequence
        self.i = i

    def rule(self, degree: int) -> Task[Component]:
        mu = (yield from self.sequence.bound(degree))[self.i]
        parts = []
        for k in range(mu):
            parts.append((yield self.sequence.term(k)[self.i], degree))
        return self.kernel.combine(alternating_signs(self.kernel, mu), parts)
