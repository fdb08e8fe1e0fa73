"""Solving F(Z) = Y for series Z: inverses and implicit functions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ...shortcuts.dense.inversion import Planner
from ...shortcuts.one_variable.reversion import (
    Reversion,
    inverse_recurrence,
    polynomial_batch,
    recurrence_pays_from,
)
from ...shortcuts.recurrences.recurrence import Recurrence, Recurrent
from ..domains import matrices
from ..domains.base_ring import Homomorphism
from ..domains.domain import Element
from ..domains.matrices import Matrix
from ..errors import MissingDefinitionError, NotInvertibleError, brief
from ..polynomials.kernels.kernel import Component, Kernel
from ..polynomials.keys import variable_key
from ..streams.recipes import is_all_formula
from ..streams.rules.composition import compose
from ..streams.rules.literals import variables
from ..streams.rules.sums import Combination, subtract, transform
from ..streams.rules.unknowns import Unknown, without_unknowns
from ..streams.scheduler import run, vet
from ..streams.stream import Node, Parameter, Stream, Task, constant_term
from .pascal import PascalSequence, PascalSum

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

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return tuple(self.unknowns)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> System:
        n = len(parameters)
        return cls(operands[:n], operands[n : 2 * n], parameters, operands[2 * n :])

    def check(self) -> Task[None]:
        yield from self.inverse_of_linear_part()
        domain = self.kernel.domain
        # The inverse of a map shows its determinant below the line. A solution need not.
        if self.given and domain.names:
            L = yield from linear_part(self.F, self.unknowns)
            determinant = matrices.determinant(L, matrices.arithmetic_of(domain))
            self.conditions = tuple(domain.nonzero(determinant))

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
                    f"term {c}. Give a point that does, with the values of the unknowns in at."
                    if self.given
                    else f"cannot {action}: F(0) must be 0, but coordinate {i} has constant term "
                    f"{c}. local_inverse() inverts it around that value, and so does invert()."
                )
        L = yield from linear_part(self.F, self.unknowns)
        self._inverse = matrices.inverse(L, domain)
        if self._inverse is None:
            determinant = matrices.determinant(L, matrices.arithmetic_of(domain))
            raise NotInvertibleError(
                f"cannot {action}: the linear part{' in the unknowns' if self.given else ''} is "
                f"singular. Its determinant is {brief(domain.text(determinant))}, which has no "
                f"inverse in {domain}. {self._way_out(determinant)}."
            )
        return self._inverse

    def _way_out(self, determinant: Element) -> str:
        domain = self.F[0].kernel.domain
        if not domain.is_field and not domain.vanishes(determinant):
            return "Work over a ring in which it has one, as with over=QQ"
        way_out = "Move the origin to a point where the Jacobian matrix is invertible"
        if len(self.F) == 1 and not self.given:
            way_out += ", or use local_inverse() on the series"
        return way_out

    def solution(self) -> Task[Sequence[Stream]]:
        """Return the unknown coordinates of Z."""
        if self._solution is None:
            self._solution = yield from self._solve((yield from self.inverse_of_linear_part()))
        return self._solution

    def reverted(self) -> Stream | None:
        """Return the series in one variable whose inverse this is, if it may take shortcuts."""
        return None

    def _unknown_streams(self) -> Sequence[Unknown]:
        return [Unknown(self.kernel, 1) for _ in self.unknowns]

    def _solve(self, inverse: Matrix[Element]) -> Task[Sequence[Stream]]:
        """Define Z = L^-1 (Y - H(Z)). Degree s of H(Z) needs only the degrees of Z below s."""
        Z = self._unknown_streams()
        solved, given = dict(zip(self.unknowns, Z, strict=True)), iter(self.given)
        arguments = [solved.get(j) or next(given) for j in range(self.F[0].kernel.count)]
        H = yield from without_unknowns([compose(F_i, arguments) for F_i in self.F], Z)
        values = transform(inverse, list(map(subtract, self.Y, H)))
        for unknown, value in zip(Z, values, strict=True):
            if unknown.definition is None:  # else it has come from a pickle, with its work
                unknown.assign(value)
        return Z


class Inverse(System):
    """F(G) = Id, by the method "auto" or "pascal"."""

    def __init__(self, method: str, *F: Stream) -> None:
        super().__init__(F, variables(F[0].kernel), range(len(F)), ())
        self.method = method
        #: The streams of G by index. A pickle brings back only those that it needs.
        self.coordinates: dict[int, InverseCoordinate] = {}
        self._planner: Planner | None = None

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return self.method, len(self.F)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> System:
        method, n = parameters
        return cls(method, *operands[:n])

    def reverted(self) -> Stream | None:
        return self.F[0] if self.method == "auto" and self.kernel.has_batches else None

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

    def _unknown_streams(self) -> Sequence[Unknown]:
        if self.kernel.dense_solver(()) is None:
            return super()._unknown_streams()
        return [self.coordinates.get(i) or InverseCoordinate(self, i) for i in self.unknowns]

    def planner(self) -> Task[Planner | None]:
        """Return what chooses the path of each degree, if the kernel has a dense solver."""
        if self._planner is None:
            kernel, inverse = self.kernel, (yield from self.inverse_of_linear_part())
            rows = [{variable_key(j, kernel.count): c for j, c in row.items()} for row in inverse]
            if solver := kernel.dense_solver(list(map(kernel.from_terms, rows))):
                self._planner = Planner(self.F, list(map(list, inverse)), solver)
        return self._planner


class InverseCoordinate(Unknown):
    """A coordinate of G. Each degree comes from its definition, or from the dense solver."""

    settings = ("index",)

    def __init__(self, system: Inverse, index: int) -> None:
        Stream.__init__(self, system.kernel, [system], low=1)
        self.system, self.index = system, index
        system.coordinates[index] = self

    def jump(self, goal: int) -> Task[None]:
        if planner := (yield from self.system.planner()):
            planner.aim_at(goal)
            while len(self.memo) <= goal:
                yield from planner.require_memory(self.system.coordinates, self.index, goal)
                degree = len(self.memo)
                self.memo[degree : degree + 1] = [(yield from self.rule(degree))]

    def rule(self, degree: int) -> Task[Component]:
        if degree > 1 and (planner := (yield from self.system.planner())):
            part = yield from planner.component(self.system.coordinates, self.index, degree)
            if part is not None:
                return part
        return (yield from super().rule(degree))


class Solution(Recurrent, Combination):
    """One unknown of a system."""

    settings = ("index",)

    def __init__(self, system: System, index: int) -> None:
        super().__init__(system.kernel, [system], low=1)
        self.system = system
        self.index = index
        self._reverted = system.reverted()
        self.may_recur = self._reverted is not None

    def is_worth_search(self, degree: int) -> bool:
        return degree >= recurrence_pays_from(self.system.F[0])

    def find_recurrence(self) -> Task[Recurrence | None]:
        return inverse_recurrence(self.system.F[0])

    def define(self) -> Task[Stream]:
        return (yield from self.system.solution())[self.index]

    def plain_jump(self, goal: int) -> Task[None]:
        f = self._reverted if self.is_far_from(goal) else None
        if f is not None and (batch := (yield from polynomial_batch(f, goal))):
            self.memo[: goal + 1] = batch
        else:
            yield from super().plain_jump(goal)


def solutions(system: System) -> list[Stream]:
    """Return the unknowns of a system as streams. Nothing is computed."""
    return [Solution(system, index) for index in range(len(system.F))]


def invert(F: Sequence[Stream], method: str) -> list[Stream]:
    """Return the inverse of a square map. Refuse at once, if degrees 0 and 1 can be read."""
    system = Inverse(method, *F)
    with suppress(MissingDefinitionError):
        run(vet(system))
    return solutions(system)
