"""f(g) in one variable, for the terms of f from degree 2 on; and a high iterate of f."""

from collections.abc import Sequence
from functools import partial

from gmpy2 import mpz

from ...core.iteration.squaring import WholeIterate
from ...core.polynomials.kernels.kernel import ZERO, Component, Run
from ...core.powers import square_and_multiply
from ...core.streams.rules.composition import HigherTerms
from ...core.streams.rules.literals import is_monomial
from ...core.streams.stream import Task, valuation
from ..shortcut import Shortcut, computed, is_worth_batch
from . import kinoshita_li
from .flint_series import flint_batches
from .stepwise import StepwiseComposition

#: Up to so many steps through the recipe of a map cost less than the compositions of a batch.
_FEW_STEPS = 16


class _OfOneArgument(Shortcut):
    def __init__(self, stream: HigherTerms) -> None:
        # The powers of a monomial are too cheap to be worth saving.
        self.is_spent = len(stream.arguments) > 1 or is_monomial(stream.arguments[0])


def _read(stream: HigherTerms, start: int, goal: int) -> Task[tuple[Run, Run] | None]:
    """Return f and g for a batch, with zeros for all that does not matter up to the goal."""
    f, (g,) = stream.f, stream.arguments
    v = (yield from valuation([g], 1, goal // 2 + 1)) if is_worth_batch(start, goal) else None
    if v is None or (k := (yield from valuation([f], 2, goal // v + 1))) is None:
        return None
    last = goal - (k - 1) * v  # the rest of g is too high to matter in its k-th power
    yield f, min(goal // v, f.high)
    yield g, min(last, g.high)
    inner = [ZERO, *computed(g, 1, last + 1), *[ZERO] * (goal - last)]
    return [ZERO, ZERO, *computed(f, 2, goal // v + 1)], inner


class ModularComposition(_OfOneArgument):
    """The composition of Kinoshita and Li."""

    def leap(self, stream: HigherTerms, start: int, goal: int) -> Task[Sequence[Component] | None]:
        runs, modulus = (yield from _read(stream, start, goal)), stream.kernel.domain.size
        return kinoshita_li.composition(*runs, mpz(modulus))[start:] if runs else None


class ModularSquaring(Shortcut):
    """The same for each square. The rule would go into the recipe until that has become long."""

    def __init__(self, stream: WholeIterate) -> None:
        self.is_spent = stream.n <= (0 if self.is_eager else _FEW_STEPS)

    def leap(self, stream: WholeIterate, start: int, goal: int) -> Task[Sequence[Component] | None]:
        (f,), modulus = stream.F, mpz(stream.kernel.domain.size)
        if not (goal and is_worth_batch(len(stream.base.memo), goal)):
            return None
        if not (yield f, 1):  # then its iterates soon vanish, and read little of it
            return None
        yield f, min(goal, f.high)
        compose = partial(kinoshita_li.composition, modulus=modulus)
        return square_and_multiply(computed(f, 0, goal + 1), stream.n, compose)[start:]


class FlintComposition(_OfOneArgument):
    """FLINT's own composition."""

    def leap(self, stream: HigherTerms, start: int, goal: int) -> Task[Sequence[Component] | None]:
        runs = yield from _read(stream, start, goal)
        batches = flint_batches(stream.kernel.domain) if runs else None
        return batches.composition(*runs)[start:] if runs and batches else None


class Stepwise(_OfOneArgument):
    """One degree after another, if g starts at degree 1 and f has started early enough."""

    _composition: StepwiseComposition | None = None
    #: From degree 2 on, f has no term below this one.
    _first = 2

    def step(self, stream: HigherTerms, degree: int) -> Task[Component | None]:
        f, (g,) = stream.f, stream.arguments
        if self._composition is None:
            self.is_spent = not (yield g, 1)
            k = None if self.is_spent else (yield from valuation([f], self._first, degree // 2 + 1))
            self._first = k or max(degree // 2 + 1, 2)
            if k is None:
                return None
            self._composition = StepwiseComposition(f.memo, g.memo, k, mpz(f.kernel.domain.size))
        yield g, min(degree - self._first + 1, g.high)
        yield f, min(degree, f.high)
        return self._composition(degree)
