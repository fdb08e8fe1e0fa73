"""Adamus's algorithm for the inverse G of F = Id + H, where H starts at degree 2 or later:

    P_0 = Id,    P_k = P_(k-1)(F) - P_(k-1),    G = P_0 - P_1 + P_2 - ...

Each P_k starts later than the one before. For F = x + x^2:

>>> from lazyseries import SeriesMap, SeriesRing
>>> (x,) = SeriesRing("x").gens
>>> F = SeriesMap([x + x**2])
>>> for k in range(5):
...     print(F.pascal_term(k)[0].truncate(5))
x
x^2
2*x^3 + x^4
6*x^4
0

So degree s of G is a finite sum, over the k below the bound mu of Corollary 3.2. Degree 4 takes
P_0 to P_3, and is 0 - 0 + x^4 - 6*x^4:

>>> F.stabilization_bound(4)
(4,)
>>> F.inverse(method="pascal")[0].component(4)
-5*x^4

Nothing is divided, so this holds in any characteristic. `inverse.py` brings any other linear part
to Id, and `core/iteration` takes the same sum with other weights. In the code, `yield P, s` asks
the scheduler for degree s of the stream P.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..polynomials.kernels.kernel import Component, Kernel
from ..streams.recipes import shared
from ..streams.rules.composition import compose
from ..streams.rules.literals import variables
from ..streams.rules.sums import Combination, Sum, Summand, subtract
from ..streams.stream import Image, Node, Parameter, Stream, Task, valuation


class PascalTerm(Combination):
    """Coordinate i of P_k, for k >= 1. It is the stream P_(k-1)(F) - P_(k-1)."""

    settings = ("k", "i")
    definition: Stream

    def __init__(self, sequence: PascalSequence, k: int, i: int) -> None:
        P = sequence.term(k - 1, i)
        difference = subtract(compose(P, sequence.F), P)
        super().__init__(sequence.kernel, [sequence], difference.low, difference.high)
        self.sequence, self.k, self.i = sequence, k, i
        self.assign(difference)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[PascalSequence], *k_i: Parameter) -> Stream:
        return operands[0].term(*k_i)

    def to_vet(self) -> Sequence[Node]:
        return self.sequence, self.definition

    def substituted(self, image: Image) -> Task[Stream | None]:
        return self.definition.substituted(image)


class PascalSum(Stream):
    """Coordinate i of G."""

    settings: tuple[str, ...] = ("i",)

    def __init__(self, sequence: PascalSequence, i: int) -> None:
        super().__init__(sequence.kernel, [sequence], low=1)
        self.sequence, self.i = sequence, i

    def rule(self, s: int) -> Task[Component]:
        """G[s] is the sum of (-1)^k * P_k[s] over k < mu."""
        mu = (yield from self.sequence.bound(s))[self.i]
        weights, parts = [], []
        for weight, P_k in self.summands(mu):
            weights.append(weight)
            parts.append((yield P_k, s))
        return self.kernel.combine(weights, parts)

    def summands(self, mu: int) -> Sequence[Summand]:
        """Return the P_k with k < mu, each with its weight. Nothing is computed."""
        return [(self.weight(k), self.sequence.term(k, self.i)) for k in range(mu)]

    def weight(self, k: int) -> Component:
        """Return (-1)^k."""
        return self.kernel.minus_one if k % 2 else self.kernel.one


class PascalSequence(Node):
    """The P_k of a square map F, each built once, and the bound on those that matter."""

    def __init__(self, *F: Stream) -> None:
        super().__init__(F[0].kernel, F)
        self.F = F
        self._terms: list[dict[int, Stream]] = [{0: x_i} for x_i in variables(self.kernel)]
        #: For each H_i, a degree below which it is known to be zero. From 2 on, H_i is F_i.
        self._orders = [2] * len(F)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Node:
        return sequence_of(operands)

    def term(self, k: int, i: int) -> Stream:
        """Return coordinate i of P_k. Nothing is computed."""
        P = self._terms[i]
        for j in range(len(P), k + 1):
            P.setdefault(j, self.next_term(j, i))
        return P[k]

    def next_term(self, k: int, i: int) -> Stream:
        """Return a new stream for a term, when those before it are built."""
        return PascalTerm(self, k, i)

    def partial_sum(self, m: int, i: int) -> Stream:
        """Return coordinate i of A_m = P_0 - P_1 + ..., up to P_(m-1). Nothing is computed."""
        return Sum(self.kernel, reversed(PascalSum(self, i).summands(m)))

    def bound(self, s: int) -> Task[tuple[int, ...]]:
        """Return the mu_i of Corollary 3.2: for k >= mu_i, P_k^i has no term up to degree s.

        Let H_i start at degree t_i, and let t be the least of those. By Lemma 3.1, P_k^i starts
        at degree (k - 1)(t - 1) + t_i or later. P_0 is always needed.
        """
        orders = yield from self.orders(s)
        t = min(orders)
        return tuple(max((s - t_i) // (t - 1) + 2, 1) for t_i in orders)

    def orders(self, s: int) -> Task[Sequence[int]]:
        """Return the t_i. H_i may be zero without anyone knowing, so the search ends at s."""
        for i, F_i in enumerate(self.F):
            t_i = yield from valuation([F_i], self._orders[i], s + 1)
            self._orders[i] = t_i or max(self._orders[i], s + 1)
        return self._orders


def sequence_of(F: Sequence[Stream]) -> PascalSequence:
    """Return the one living sequence of a map, so that the inverse sums the P_k that users see."""
    return shared("P_k", F, lambda: PascalSequence(*F))
