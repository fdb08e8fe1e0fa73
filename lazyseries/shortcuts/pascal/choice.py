"""The work that the P_k of one map share, and the estimates that choose among the ways to them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

from gmpy2 import mpz

from ...core import extras
from ...core.inversion.pascal import PascalSequence
from ...core.loading import later
from ...core.polynomials.kernels.kernel import Component
from ...core.polynomials.monomials import monomial_count
from ...core.streams.rules.composition import compose
from ...core.streams.rules.literals import variables
from ...core.streams.rules.monomial_tree import Monomials
from ...core.streams.rules.products import product
from ...core.streams.rules.sums import subtract
from ...core.streams.stream import UNBOUNDED, Stream, Task, valuation
from ..costs import RecipeCost, density, product_seconds
from ..shortcut import Shortcut, computed, first_missing

if TYPE_CHECKING:
    from . import batch, line
else:
    batch, line = later("shortcuts.pascal.batch"), later("shortcuts.pascal.line")

#: In one variable, the powers cost about as much as the iterates for one in so many of all P_k.
#: That is one in 2 for x - x^2, and one in 20 for sin(x).
LINE_SHARE = 8
#: The later H starts, the fewer P_k there are, but there is still one power for each degree. For a
#: polynomial, that counts once the gap is wider than its products and so many more.
SPARSE_PRODUCTS = 2
#: In several, a monomial costs as much as so many products in an iterate, its use by the P_k
#: included. With fewer products than monomials, the powers would also take more memory.
MONOMIAL_COST = 2
#: How dense the iterates are is judged by this one, at this degree.
SAMPLE_ITERATE, SAMPLE_DEGREE = 4, 10
#: Below so many seconds for the iterates, a batch is not worth planning, or NumPy's import.
LEAST_SECONDS = 0.03
#: For one more degree, a batch must promise to be so many times as fast, since it starts afresh
#: each time and the estimates are rough.
STEP_MARGIN = 3
#: A request for fewer new degrees than this counts as one for single degrees.
STEPS = 8


class SharedWork:
    """Iterates, powers, a line and a batch, each made when a P_k first takes that way."""

    def __init__(self, sequence: PascalSequence) -> None:
        self.F, self.kernel, self.cost = sequence.F, sequence.kernel, RecipeCost(sequence.F)
        self._iterates: dict[int, Sequence[Stream]] = {0: variables(self.kernel), 1: self.F}
        self._monomials = Monomials(self.F)
        self._powers: dict[int, Stream] = {1: self.F[0]}
        self.line: line.RationalLine | line.ResidueLine | None = None
        self.batch: batch.PascalBatch | None = None
        #: The seconds of the batches for single degrees, since the iterates last caught up.
        self._spent = 0.0
        #: The last k and degree for which a batch did not pay. Then it does not for lower ones.
        self._refused = 0, 0
        self._is_tangent: bool | None = None

    def iterate(self, k: int) -> Sequence[Stream]:
        """Return F after itself, k times."""
        maps = self._iterates
        for j in range(len(maps), k + 1):
            maps.setdefault(j, [compose(F_i, maps[j - 1]) for F_i in self.F])
        return maps[k]

    def after_F(self, part: Component, degree: int) -> list[tuple[Component, Stream]]:
        """Return the terms of a component with F put in, each as a weight and a stream."""
        if self.kernel.count > 1 or not part:
            return self._monomials.summands(self.kernel, {degree: part})
        powers = self._powers
        for j in range(len(powers) + 1, degree + 1):  # F has smaller coefficients than its powers
            powers.setdefault(j, product(powers[j - 1], self.F[0]))
        return [(part, powers[degree])]

    def is_tangent(self) -> Task[bool]:
        """Tell whether F = Id + H plainly, with H of order at least 2."""
        if self._is_tangent is None:
            H = list(map(subtract, self.F, self.iterate(0)))
            self._is_tangent = (yield from valuation(H, 0, 2)) is None
        return self._is_tangent

    def may_read_all(self, degree: int) -> bool:
        """Tell whether F surely has this degree. An iterate may need only some coordinates."""
        return self.kernel.count == 1 or degree < self._first_doubtful

    def has_bound(self, degree: int) -> Task[bool]:
        """Tell whether the search for each t_i surely ends before its coordinate of F does."""
        if self.may_read_all(degree):
            return True
        for F_i in self.F:
            if (yield from valuation([F_i], 2, self._first_doubtful)) is None:
                return False
        return True

    @cached_property
    def _first_doubtful(self) -> int:
        """The first degree at which some coordinate of F may cease to exist."""
        domain, nodes = self.kernel.domain, self.cost.nodes
        divides = any(node.operands and not node.is_arithmetic for node in nodes)
        if any(node.is_declared for node in nodes) or (divides and not domain.is_field):
            return 0
        p = domain.characteristic() if divides else 0
        return min(first_missing(self.F), p or UNBOUNDED)

    def suits_powers(self, k: int, degree: int) -> Task[bool]:
        """Tell whether the powers of F beat the iterates, for the P up to P_k and to a degree."""
        count = self.kernel.count
        if not self.may_read_all(degree):
            return False
        if Shortcut.is_eager or (self.line is not None and degree <= self.line.degree):
            return True
        if count > 1:
            products = yield from self.cost.products(degree)
            return k * products >= MONOMIAL_COST * monomial_count(count + 1, degree)
        gap = ((yield from valuation(self.F, 2, degree + 1)) or 1) - 1
        if gap > SPARSE_PRODUCTS and self.F[0].is_polynomial:
            gap = min(gap, SPARSE_PRODUCTS + (yield from self.cost.products(degree)))
        return degree <= k * gap * LINE_SHARE

    def line_to(self, degree: int) -> Task[line.RationalLine | line.ResidueLine]:
        """Return the line, with all degrees up to this one."""
        if self.line is None:
            modulus = self.kernel.domain.characteristic()
            self.line = line.ResidueLine(mpz(modulus)) if modulus else line.RationalLine()
        while (d := self.line.degree + 1) <= degree:
            c = self.kernel.coefficient((yield self.F[0], d))
            if self.line.degree < d:  # unless a user's source has pulled it meanwhile
                self.line.extend(c)
        return self.line

    def batch_to(self, k: int, i: int, degree: int) -> Task[batch.PascalBatch | None]:
        """Return a batch that has this degree. Run one, if that beats the iterates for P_k."""
        in_batch = self.batch.degree if self.batch else 0
        if degree <= in_batch:
            return self.batch
        reached = len(self.iterate(min(k, len(self._iterates)) - 1)[i].memo)
        is_refused = k <= self._refused[0] and degree <= self._refused[1]
        if is_refused or reached > degree or not self.may_read_all(degree):
            return None
        start = max(reached, in_batch)
        is_step = start > 0 and degree < start + STEPS
        seconds = yield from self._seconds_of_iterates(k, i, range(reached, degree + 1))
        found = yield from self._batch_within(
            seconds / STEP_MARGIN - self._spent if is_step else seconds, degree
        )
        if found is None:
            self._spent, self._refused = 0, (k, degree)
            return None
        found.run()
        self.batch, self._spent = found, self._spent + found.seconds() if is_step else 0
        return found

    def _batch_within(self, seconds: float, degree: int) -> Task[batch.PascalBatch | None]:
        order = yield from valuation(self.F, 2, degree + 1)
        if order is None or seconds < LEAST_SECONDS:
            return None
        for_one_prime = batch.cost(self.kernel.count, degree, (degree - 1) // (order - 1) + 1, 1)
        if seconds < for_one_prime or extras.optional("numpy") is None:
            return None
        for F_i in self.F:
            yield F_i, min(degree, F_i.high)
        F = [computed(F_i, 0, degree + 1) for F_i in self.F]
        found = batch.PascalBatch(self.kernel, F, order)
        return found if found.seconds() < seconds else None

    def _seconds_of_iterates(self, k: int, i: int, degrees: range) -> Task[float]:
        if Shortcut.is_eager:
            return inf
        kernel, sample = self.kernel, self.iterate(min(k, SAMPLE_ITERATE))[i]
        low_degrees = range(SAMPLE_DEGREE - 1, SAMPLE_DEGREE + 1)
        for d in low_degrees:
            yield sample, d
        fill, bits = density([sample], low_degrees)
        if not fill:
            return 0
        seconds = 0.0
        for d in degrees:
            grown = bits if kernel.domain.size else bits * d // SAMPLE_DEGREE
            seconds += (yield from self.cost.products(d)) * product_seconds(kernel, d, fill, grown)
        return k * seconds


def work_of(sequence: PascalSequence) -> SharedWork:
    """Return the one `SharedWork` of a sequence."""
    work: SharedWork = sequence.shortcuts or SharedWork(sequence)
    sequence.shortcuts = work
    return work
