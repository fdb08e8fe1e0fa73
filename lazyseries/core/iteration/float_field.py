"""The vector field over floats, where the P_k are far larger than their sum and would cancel.

It solves flow(V) = F, one degree after another. Let N be the linear part of V, and W its degree s.
Degree s of the flow is a rest that lower degrees of V give, plus a linear function of W:

    F[s] = rest + L * (exp(A) - 1)/A (W),    where A(W) = (the derivative of W along N*x) - N*W.

A is nilpotent, so W is a finite sum of b_j * A^j (L^-1 (F[s] - rest)), with the coefficients b_j of
z/(exp(z) - 1). If L is the identity, that is F[s] - rest. For F = x + x^2, V[2] is x^2, whose flow
has x^3 in degree 3. So V[3] is -x^3:

>>> from lazyseries import expand
>>> expand(["x + x^2"], over="RR").vector_field().truncate(4)
(x^2 - x^3,)
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import factorial

from gmpy2 import mpq

from ..domains.domain import Element
from ..domains.exact_numbers import Rational
from ..domains.matrices import Matrix
from ..inversion.linear_part import inverse_of_linear_part, linear_part
from ..polynomials.kernels.kernel import ZERO, Component, Kernel
from ..streams.stream import Node, Parameter, Stream, Task, TermsBehind
from .flows import LieSequence, along
from .sums import VectorField
from .unipotent import UnipotentSequence


@cache
def _bernoulli_weight(j: int) -> Rational:
    """Return b_j. The product of their series and (exp(z) - 1)/z is 1."""
    return -sum(_bernoulli_weight(i) / factorial(j - i + 1) for i in range(j)) if j else mpq(1)


class FlowEquation(Node):
    """flow(V) = F. Each degree is solved for all coordinates at once."""

    def __init__(self, sequence: UnipotentSequence) -> None:
        super().__init__(sequence.kernel, [sequence])
        self.sequence = sequence
        self.V = [SolvedField(self, i) for i in range(len(sequence.F))]
        self._flow = LieSequence(1, *self.V)
        #: By k and i, the part of k*T_k whose degree s needs only lower degrees of V.
        self._products: dict[tuple[int, int], Stream] = {}
        self._inverse: Matrix[Element] = ()
        self._solved: dict[int, Sequence[Component]] = {}

    def solution(self, s: int) -> Task[Sequence[Component]]:
        """Return degree s of V, for s >= 2."""
        if s in self._solved:
            return self._solved[s]
        kernel, F, columns = self.kernel, self.sequence.F, range(len(self.V))
        defect = []
        for i, mu in enumerate((yield from self.sequence.bound(s))):
            rest = yield from self._rest(i, s, mu)
            defect.append(kernel.combine([kernel.one, kernel.minus_one], [(yield F[i], s), rest]))
        self._inverse = self._inverse or (yield from inverse_of_linear_part(F, columns))
        powers = [self._times(self._inverse, defect)]
        N, m = (yield from linear_part(self.V, columns)), (yield from self.sequence.index())
        for _ in range((s + 1) * (m - 1)):
            powers.append((yield from self._bracket(N, powers[-1], s)))
        weights = [kernel.constant(_bernoulli_weight(j)) for j in range(len(powers))]
        self._solved[s] = [kernel.combine(weights, parts) for parts in zip(*powers, strict=True)]
        return self._solved[s]

    def _rest(self, i: int, s: int, mu: int) -> Task[Component]:
        """Return what coordinate i of the flow would have in degree s, if V had nothing there."""
        kernel, T = self.kernel, [ZERO]
        for k in range(2, mu):
            if (k, i) not in self._products:
                self._products[k, i] = along(self.V, self._flow.term(k - 1, i), starts=(2, 1))
            parts = [(yield self._products[k, i], s), (yield from self._along_N(T[-1], s))]
            T.append(kernel.combine([kernel.constant(1 / k)] * 2, parts))
        return kernel.combine([kernel.one] * len(T), T)

    def _along_N(self, part: Component, s: int) -> Task[Component]:
        speeds, slopes = [], []
        for j, V_j in enumerate(self.V):
            if part and (speed := (yield V_j, 1)):
                speeds.append(speed)
                slopes.append(self.kernel.derivative(part, s, j))
        return self.kernel.dot(speeds, slopes)

    def _bracket(self, N: Matrix[Element], W: Sequence[Component], s: int) -> Task[list[Component]]:
        """Return A(W)."""
        kernel, result = self.kernel, []
        for W_i, image in zip(W, self._times(N, W), strict=True):
            derivative = yield from self._along_N(W_i, s)
            result.append(kernel.combine([kernel.one, kernel.minus_one], [derivative, image]))
        return result

    def _times(self, matrix: Matrix[Element], W: Sequence[Component]) -> list[Component]:
        constant, combine = self.kernel.constant, self.kernel.combine
        return [combine(list(map(constant, row.values())), [W[j] for j in row]) for row in matrix]


class SolvedField(Stream):
    """Coordinate i of V."""

    settings = ("i",)

    def __init__(self, equation: FlowEquation, i: int) -> None:
        super().__init__(equation.kernel, [equation], low=1)
        self.equation, self.i = equation, i
        #: It gives degree 1. That is log(L), whose terms are too few to do harm.
        self._sum = VectorField(equation.sequence, i)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[FlowEquation], *i: Parameter) -> Stream:
        return operands[0].V[i[0]]

    def rule(self, s: int) -> Task[Component]:
        if s == 1:
            return (yield self._sum, 1)
        return (yield from self.equation.solution(s))[self.i]

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        """The linear part has the rounding errors of L, however small it is beside them."""
        if degree > 1:
            return ()
        summands = self._sum.summands((yield from self.equation.sequence.index()))
        return [(self.kernel.coefficient(weight), [(P_k, 1)]) for weight, P_k in summands]
