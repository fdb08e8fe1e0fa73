"""Solving F(Z) = Y for series Z: inverses and implicit functions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ...domains import matrices
from ...domains.domain import Element
from ...domains.matrices import Matrix
from ...errors import MissingDefinitionError, NotInvertibleError, brief
from ...polynomials.kernels.kernel import Component
from ...polynomials.kernels.keys import variable_key
from ..arithmetic.sums import Combination, subtract, transform
from ..arithmetic.unknowns import Unknown, without_unknowns
from ..composition.substitution import compose
from ..core.graph import is_all_formula
from ..core.scheduler import run, vet
from ..core.stream import Node, Stream, Task, constant_term, done
from ..sources.literals import variables
from .pascal import PascalSequence, PascalSum
from .reversion import Reversion, polynomial_batch

METHODS = ("auto", "pascal")


def linear_part(F: Sequence[Stream], columns: Sequence[int]) -> Task[Matrix[Element]]:
    """Return the coefficients of the variables at `columns` in each coordinate."""
    kernel, rows = F[0].kernel, []
    places = {variable_key(j, kernel.count): place for place, j in enumerate(columns)}
    for coordinate in F:
        terms = kernel.terms((yield coordinate, 1))
        rows.append({places[key]: c for key, c in terms.items() if key in places})
    return rows


def is_identity(F: Sequence[Stream], matrix: Matrix[Element]) -> bool:
    """Tell whether a matrix over the coefficients of F is the identity."""
    one = F[0].kernel.domain.convert(1)
    return all(row == {i: one} for i, row in enumerate(matrix))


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
        self._solution: Sequence[Stream] | None = None

    def check(self) -> Task[None]:
        yield from self.inverse_of_linear_part()

    def inverse_of_linear_part(self) -> Task[Matrix[Element]]:
        """Return L^-1, where F = L + H. Raise if the system has no solution for want of it."""
        if self._inverse is not None:
            return self._inverse
        domain = self.kernel.domain
        action = "solve the equations" if self.given else "invert the map"
        for i, coordinate in enumerate(self.F):
            if not coordinate.kernel.vanishes((yield coordinate, 0)):
                c = brief(domain.text((yield from constant_term(coordinate))))
                raise NotInvertibleError(
                    f"cannot {action}: the point must satisfy them, but equation {i} has constant "
                    f'term {c}. Give a point that does, as in at={{"y": 1}}.'
                    if self.given
                    else f"cannot {action}: F(0) must be 0, but coordinate {i} has constant term "
                    f"{c}. local_inverse() inverts it around that value, and so does invert()."
                )
        L = yield from linear_part(self.F, self.unknowns)
        self._inverse = matrices.inverse(L, domain)
        if self._inverse is None:
            is_single = len(self.F) == 1 and not self.given
            determinant = domain.text(matrices.determinant(L, matrices.arithmetic_of(domain)))
            raise NotInvertibleError(
                f"cannot {action}: the linear part{' in the unknowns' if self.given else ''} is "
                f"singular. Its determinant is {brief(determinant)}, which has no inverse in "
                f"{domain}. Move the origin to a point where the Jacobian matrix is invertible"
                f"{', or use local_inverse() on the series' * is_single}."
            )
        return self._inverse

    def solution(self) -> Task[Sequence[Stream]]:
        """Return the unknown coordinates of Z."""
        if self._solution is None:
            self._solution = yield from self._solve((yield from self.inverse_of_linear_part()))
        return self._solution

    def batch(self, goal: int) -> Task[list[Component] | None]:
        """Return the components of the one unknown up to a degree, if a batch is fastest."""
        return done(None)

    def _solve(self, inverse: Matrix[Element]) -> Task[Sequence[Stream]]:
        """Define Z = L^-1 (Y - H(Z)). Degree s of H(Z) needs only the degrees of Z below s."""
        Z = [Unknown(self.kernel, 1) for _ in self.unknowns]
        solved, given = dict(zip(self.unknowns, Z, strict=True)), iter(self.given)
        arguments = [solved.get(j) or next(given) for j in range(self.F[0].kernel.count)]
        H = yield from without_unknowns([compose(F_i, arguments) for F_i in self.F], Z)
        for unknown, value in zip(
            Z, transform(inverse, list(map(subtract, self.Y, H))), strict=True
        ):
            unknown.assign(value)
        return Z


class Inverse(System):
    """F(G) = Id, by the method "auto" or "pascal"."""

    def __init__(self, method: str, *F: Stream) -> None:
        super().__init__(F, variables(F[0].kernel), range(len(F)), ())
        self.method = method

    def batch(self, goal: int) -> Task[list[Component] | None]:
        is_fit = self.method == "auto" and self.kernel.has_batches and is_all_formula(self.F[0])
        return polynomial_batch(self.F[0], goal) if is_fit else done(None)

    def _solve(self, inverse: Matrix[Element]) -> Task[Sequence[Stream]]:
        F = self.F
        if self.method == "pascal":
            # The paper needs the linear part Id. F after L^-1 has it, and L^-1 goes back on.
            if not is_identity(F, inverse):
                change = transform(inverse, self.Y)
                F = [compose(F_i, change) for F_i in F]
            sequence = PascalSequence(*F)
            return transform(inverse, [PascalSum(sequence, i) for i in range(len(F))])
        if self.kernel.has_batches and not is_all_formula(F[0]):
            return [Reversion(F[0])]
        return (yield from super()._solve(inverse))


class Solution(Combination):
    """One unknown of a system."""

    def __init__(self, system: System, index: int) -> None:
        super().__init__(system.kernel, [system], low=1)
        self.system = system
        self.index = index

    def define(self) -> Task[Stream]:
        return (yield from self.system.solution())[self.index]

    def jump(self, goal: int) -> Task[None]:
        batch = (yield from self.system.batch(goal)) if self.is_far_from(goal) else None
        if batch:
            self.memo[: goal + 1] = batch
        else:
            yield from super().jump(goal)


def solutions(system: System) -> list[Stream]:
    """Return the unknowns of a system as streams. Nothing is computed."""
    return [Solution(system, index) for index in range(len(system.F))]


def invert(F: Sequence[Stream], method: str) -> list[Stream]:
    """Return the inverse of a square map. Refuse at once, if degrees 0 and 1 can be read."""
    system = Inverse(method, *F)
    with suppress(MissingDefinitionError):
        run(vet(system))
    return solutions(system)
