"""The default way to the inverse G of F = L + H, where L is linear. Since F(G) = Id,

    G = L^-1 (Id - H(G)).

H starts at degree 2, so degree s of H(G) needs G only below s, and each degree is final as soon as
it is computed. For F = x + x^2 this is G = x - G^2. Its degree 4 is -(2*G[1]*G[3] + G[2]^2):

>>> from lazyseries import SeriesMap, SeriesRing
>>> (x,) = SeriesRing("x").gens
>>> SeriesMap([x + x**2]).inverse()[0].truncate(5)
x - x^2 + 2*x^3 - 5*x^4

That takes one composition, where the paper's sum takes one for each P_k. The code solves F(Z) = Y,
which serves implicit equations too. For an inverse, Y is Id, Z is G, and nothing is `given`.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..domains import matrices
from ..domains.base_ring import Homomorphism
from ..domains.domain import Element
from ..domains.matrices import Matrix
from ..polynomials.kernels.kernel import Kernel
from ..streams.rules.composition import compose
from ..streams.rules.sums import Combination, subtract, transform
from ..streams.rules.unknowns import without_unknowns
from ..streams.stream import Node, Parameter, Stream, Task, done
from .linear_part import inverse_of_linear_part, linear_part


class System(Node):
    """The equations F(Z) = Y. Z is unknown at the positions `unknowns`, and `given` at the rest.

    Y and the given streams have no constant term.
    """

    def __init__(
        self,
        F: Sequence[Stream],
        Y: Sequence[Stream],
        unknowns: Sequence[int],
        given: Sequence[Stream],
    ) -> None:
        super().__init__(Y[0].kernel, (*F, *Y, *given))
        self.F, self.Y, self.unknowns, self.given = F, Y, unknowns, given
        self._inverse: Matrix[Element] | None = None
        self._Z: dict[int, FixedPoint] = {}
        self._right_sides: Sequence[Stream] | None = None

    def right_sides(self) -> Task[Sequence[Stream]]:
        """Return L^-1 (Y - H(Z)). H(Z) is F(Z) without its part that is linear in Z."""
        if self._right_sides is None:
            inverse = yield from self.inverse_of_linear_part()
            Z = list(map(self.unknown, range(len(self.F))))
            solved, given = dict(zip(self.unknowns, Z, strict=True)), iter(self.given)
            arguments = [solved.get(j) or next(given) for j in range(self.F[0].kernel.count)]
            H = yield from without_unknowns([compose(F_i, arguments) for F_i in self.F], Z)
            self._right_sides = transform(inverse, list(map(subtract, self.Y, H)))
        return self._right_sides

    def unknown(self, index: int) -> FixedPoint:
        """Return a coordinate of Z. Nothing is computed."""
        return self._Z.get(index) or self._Z.setdefault(index, FixedPoint(self, index))

    def solution(self, index: int) -> Task[Stream]:
        """Return the stream that a coordinate of the solution takes its components from."""
        return done(self.unknown(index))

    def inverse_of_linear_part(self) -> Task[Matrix[Element]]:
        """Return L^-1. Raise if the system has no solution for want of it."""
        if self._inverse is None:
            self._inverse = yield from inverse_of_linear_part(self.F, self.unknowns)
        return self._inverse

    def check(self) -> Task[None]:
        yield from self.inverse_of_linear_part()
        domain = self.kernel.domain
        # An inverse has det L as a denominator. A solution need not, so it notes det L != 0.
        if self.given and domain.names:
            L = yield from linear_part(self.F, self.unknowns)
            determinant = matrices.determinant(L, matrices.arithmetic_of(domain))
            self.conditions = tuple(domain.nonzero(determinant))

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return tuple(self.unknowns)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> System:
        n = len(parameters)
        return cls(operands[:n], operands[n : 2 * n], parameters, operands[2 * n :])


class OfSystem(Combination):
    """A stream that stands for one unknown of a system."""

    settings = ("index",)

    def __init__(self, system: System, index: int) -> None:
        super().__init__(system.kernel, [system], low=1)
        self.system, self.index = system, index


class FixedPoint(OfSystem):
    """A coordinate of Z. It is its right side, which refers to its own lower degrees."""

    def define(self) -> Task[Stream]:
        return (yield from self.system.right_sides())[self.index]

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[System], *parameters: Parameter) -> Stream:
        return operands[0].unknown(*parameters)
