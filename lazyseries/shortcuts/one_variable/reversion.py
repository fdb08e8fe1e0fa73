"""The inverse of a series in one variable, where a run of degrees can be taken in one batch."""

from collections.abc import Sequence

from gmpy2 import mpz

from ...core.inversion.fixed_point import FixedPoint
from ...core.inversion.inverse import Inverse
from ...core.polynomials.kernels.kernel import Component
from ...core.streams.recipes import is_all_formula
from ...core.streams.rules.calculus import Derivative
from ...core.streams.rules.composition import is_long
from ...core.streams.rules.literals import DENSE_FORMULA_TERMS, variables
from ...core.streams.rules.quotients import ExactQuotient
from ...core.streams.stream import Stream, Task
from ..recurrences.recurrence import short_polynomial
from ..shortcut import Shortcut, computed, is_worth_batch
from . import kinoshita_li
from .flint_series import flint_batches
from .lagrange import LagrangeInversion


class _Reversion(Shortcut):
    """For an f that goes by its coefficients. A short formula is better put into itself."""

    def __init__(self, stream: FixedPoint) -> None:
        self.f = stream.system.F[0]
        self.is_spent = not isinstance(stream.system, Inverse) or not self._suits_f()

    def _suits_f(self) -> bool:
        return is_long(self.f) or not is_all_formula(self.f)

    def _read_f(self, goal: int) -> Task[list[Component]]:
        yield self.f, min(goal, self.f.high)
        return computed(self.f, 0, goal + 1)


class Newton(_Reversion):
    """Newton's iteration in FLINT, for a polynomial with few terms."""

    def _suits_f(self) -> bool:
        return self.f.is_polynomial

    def leap(self, stream: Stream, start: int, goal: int) -> Task[Sequence[Component] | None]:
        parts = (yield from short_polynomial(self.f)) if is_worth_batch(start, goal) else None
        if not parts or len(parts) > DENSE_FORMULA_TERMS:
            return None
        batches = flint_batches(stream.kernel.domain)
        return batches.polynomial_reversion(parts, goal + 1)[start:] if batches else None


class ModularReversion(_Reversion):
    """Newton's iteration on the composition of Kinoshita and Li."""

    def leap(self, stream: Stream, start: int, goal: int) -> Task[Sequence[Component] | None]:
        if not is_worth_batch(start, goal):
            return None
        modulus = mpz(stream.kernel.domain.characteristic())
        return kinoshita_li.reversion((yield from self._read_f(goal)), modulus)[start:]


class FlintReversion(_Reversion):
    """FLINT's own reversion."""

    def leap(self, stream: Stream, start: int, goal: int) -> Task[Sequence[Component] | None]:
        batches = flint_batches(stream.kernel.domain) if is_worth_batch(start, goal) else None
        return batches.reversion((yield from self._read_f(goal)))[start:] if batches else None


class Lagrange(_Reversion):
    """Lagrange's formula, which keeps its work from one degree to the next."""

    def __init__(self, stream: FixedPoint) -> None:
        super().__init__(stream)
        self._h = ExactQuotient(variables(stream.kernel)[0], self.f)
        self._slope = Derivative(self.f, 0)
        self._inversion = LagrangeInversion()

    def leap(self, stream: Stream, start: int, goal: int) -> Task[Sequence[Component]]:
        yield self._h, goal - 1
        yield self._slope, min(goal - 1, self._slope.high)
        h, slope = computed(self._h, 0, goal), computed(self._slope, 0, goal)
        return list(map(stream.kernel.domain, self._inversion(h, slope, start)))

    def step(self, stream: Stream, degree: int) -> Task[Component]:
        return (yield from self.leap(stream, degree, degree))[0]
