"""The inverse of a map as streams, by either method. Each waits until it is first read."""

from collections.abc import Sequence
from contextlib import suppress

from ..domains.base_ring import Homomorphism
from ..errors import MissingDefinitionError
from ..polynomials.kernels.kernel import Kernel
from ..streams.rules.composition import compose
from ..streams.rules.literals import variables
from ..streams.rules.sums import transform
from ..streams.scheduler import run, vet
from ..streams.stream import Parameter, Stream, Task
from .fixed_point import OfSystem, System
from .pascal import PascalSum, sequence_of

METHODS = ("auto", "pascal")


def invert(F: Sequence[Stream], method: str) -> list[Stream]:
    """Return the inverse of a square map. Refuse at once, if degrees 0 and 1 can be read."""
    system = Inverse(method, *F)
    with suppress(MissingDefinitionError):
        run(vet(system))
    return solutions(system)


def solutions(system: System) -> list[Stream]:
    """Return the unknowns of a system as streams. Nothing is computed."""
    return [Solution(system, index) for index in range(len(system.F))]


class Solution(OfSystem):
    """One coordinate, as its user holds it."""

    def define(self) -> Task[Stream]:
        return self.system.solution(self.index)


class Inverse(System):
    """F(G) = Id, by the fixed point, or with the method "pascal" by the paper's sum."""

    _sums: Sequence[Stream] = ()

    def __init__(self, method: str, *F: Stream) -> None:
        super().__init__(F, variables(F[0].kernel), range(len(F)), ())
        self.method = method

    def solution(self, index: int) -> Task[Stream]:
        if self.method != "pascal":
            return self.unknown(index)
        if not self._sums:
            F, inverse = self.F, (yield from self.inverse_of_linear_part())
            # The paper needs the linear part Id. F after L^-1 has it, and L^-1 goes back on.
            one = self.kernel.domain.convert(1)
            if any(row != {i: one} for i, row in enumerate(inverse)):
                change = transform(inverse, self.Y)
                F = [compose(F_i, change) for F_i in F]
            sequence = sequence_of(F)
            self._sums = transform(inverse, [PascalSum(sequence, i) for i in range(len(F))])
        return self._sums[index]

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return self.method, len(self.F)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> System:
        method, n = parameters
        return cls(method, *operands[:n])
