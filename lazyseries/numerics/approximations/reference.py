"""The true values on the box, against which every plan is measured."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from ...core.extras import numpy
from ...core.formulas.functions.table import FUNCTIONS
from ..circuits import ONE, Wire, varying
from ..float_functions import Numbers
from . import refusals
from .dips import dips_of
from .grids import DECADES, RELATIVE_DECADES
from .rays import FIRST_STEP, BranchEndsError, Follower
from .stand_ins import Slack, slack_of
from .truth import Samples, true_values

#: The points of the grid. For each variable, their least number if the formula is long, and their
#: number if its functions are slow or the grid is to be rough.
_POINTS, _LONG, _FEW = 6000, 400, 100
#: What all the steps on the grid may cost, in additions.
_WORK = 10**6
#: An error of the true values is harmless if it is this part of the tolerance.
SMALL_SLACK = 1 / 8
#: An argument of a function that grows past this may make a narrow peak. So many are watched.
_LARGE_ARGUMENT, _MOST_ARGUMENTS = 30, 8
#: Within this part of the box, a zero is that at the point, and a value may underflow.
_AT_THE_POINT, _UNDERFLOW = 1e-6, 1e-280
#: The samples on each side of a removable point.
_CROWD = 100
#: The further points on which a plan is tried, for each of the grid, and the most rays to them.
_SPOT_CHECKS, _MOST_DOUBTS = 6, 1500


class Reference:
    """The `samples` of a target, on the branch that a follower finds.

    A rough one has few samples, and only serves to reject stand-ins quickly.
    """

    def __init__(self, follower: Follower, is_rough: bool) -> None:
        target = follower.target
        self.follower, self.target, self.region = follower, target, target.region
        is_slow = is_rough or target.circuit.is_slow()
        self.count = _FEW * self.region.size if is_slow else self._count()
        self.paths = follower.paths(follower.tilted(self.region.directions(self.count)))
        is_relative = target.tolerance.is_relative
        self.vanishes = is_relative and target.vanishes()
        #: Whether the formula may be of no use near the point.
        self.is_singular = bool(follower.stop) or self.vanishes
        self._series_reach = self._reach_of_series() if self.is_singular else -1.0
        parts = self.region.fractions(self.paths.ends.shape[1], self.count, self._decades())
        places = follower.along(self.paths, parts)
        if hints := [*self._hints(*places), *map(self._crowd, follower.removable)]:
            more = self._places(numpy.hstack(hints))
            places = tuple(map(numpy.hstack, zip(places, more, strict=True)))
        self.samples = self._true(*places)
        self._require_no_kink()
        if is_relative:
            self._require_no_zero()
        is_far = self._reaches(self.samples) > self._series_reach
        self.slack: Slack = slack_of(target, self.samples.chosen(is_far))

    def _count(self) -> int:
        target, n = self.target, self.region.size
        wires = [*target.newton, *target.results, *self.follower.guards, *self._defects()]
        return min(max(_WORK // (target.circuit.cost(wires) + 1), _LONG * n), _POINTS)

    def _decades(self) -> float:
        """Return how near the samples come to the point. A wide box needs more decades."""
        first_step = self.paths.parts[self.paths.parts > self.follower.stop].min(initial=1)
        width = max(1, self.region.halves.max(), FIRST_STEP / first_step)
        least = RELATIVE_DECADES if self.target.tolerance.is_relative else DECADES
        return least + math.log10(width)

    def _defects(self) -> list[Wire]:
        model = self.target.model
        return model.unmarked([wire for defect in model.defects for wire in defect.wires])

    def _reaches(self, samples: Samples) -> Numbers:
        return self.region.reaches(samples.points - self.region.centre)

    @cached_property
    def _truncations(self) -> list[Wire]:
        return self.target.scaled(self.target.near_the_point(self.target.subject.streams))

    def _series(self, points: Numbers) -> Samples:
        """Return the values of the truncations, which are right very near the point."""
        return true_values(self.target, self._truncations, points, points[:0])

    def _reach_of_series(self) -> float:
        """Return up to what part of the box the series gives the values in place of the formula.

        That is the point alone, unless the constants of the formula are floats. Their rounding
        turns 0/0 into a small pole, or moves a zero.
        """
        if self.target.subject.space.domain.is_exact:
            return 0.0
        for k in range(20, 2, -1):
            parts = numpy.full((self.paths.ends.shape[1], 1), 2.0**-k)
            offsets, guesses = self.follower.along(self.paths, parts)
            points = self.region.points(offsets)
            formula = true_values(self.target, self.target.results, points, guesses)
            gaps = formula.gaps(self._series(points).results)
            error = self.target.tolerance.errors(gaps, formula.results).max()
            if error <= SMALL_SLACK * self.target.tolerance.size:
                return 2.0**-k
        return 0.0

    def _true(self, offsets: Numbers, guesses: Numbers) -> Samples:
        points = self.region.points(offsets)
        is_near = self.region.reaches(points - self.region.centre) <= self._series_reach
        far = true_values(
            self.target, self.target.results, points[:, ~is_near], guesses[:, ~is_near]
        )
        if not is_near.any():
            return far
        near = self._series(points[:, is_near])
        return far.joined(near._replace(unknowns=guesses[:, is_near]))

    def _places(self, offsets: Numbers) -> tuple[Numbers, Numbers]:
        """Return some offsets of the box, with their unknowns. Each may need a ray of its own."""
        follower, reaches = self.follower, self.region.reaches(offsets)
        if len(offsets) == 1:
            shares = (offsets / self.paths.ends.T).clip(0)
            found, unknowns = follower.along(self.paths, shares)
            return found[:, shares.ravel() > 0], unknowns[:, shares.ravel() > 0]
        offsets, reaches = offsets[:, reaches > follower.stop], reaches[reaches > follower.stop]
        ends = follower.tilted(offsets / reaches)
        return follower.along(follower.paths(ends, reaches), reaches[:, None])

    def at(self, offsets: Numbers) -> Samples:
        """Return the true values at further offsets."""
        try:
            return self._true(*self._places(offsets))
        except BranchEndsError as end:
            raise refusals.branch_ends(self.target, end.offsets, end.cause) from None

    def _hints(self, offsets: Numbers, unknowns: Numbers) -> Iterator[Numbers]:
        """Yield offsets near the dips of the guards, and near possible peaks. A zero may end it."""
        follower, target = self.follower, self.target
        is_line, zeros = len(offsets) == 1, []
        for guard, is_clear in zip(follower.guards, follower.is_clear, strict=True):
            is_divisor = guard in follower.divisors
            if not is_line and (not is_clear or (is_divisor and follower.removable)):
                continue
            for dip in dips_of(follower, guard, offsets, unknowns, follower.stop):
                if not dip.is_zero:
                    yield from dip.hints
                elif not (is_divisor and follower.is_removable(dip.at, dip.unknowns)):
                    zeros.append(dip.at)
        if zeros:
            raise BranchEndsError(numpy.hstack(zeros))
        for wire in self._around_peaks(offsets, unknowns):
            for dip in dips_of(follower, wire, offsets, unknowns, follower.stop):
                yield from dip.hints
        for wire in target.results if target.tolerance.is_relative else ():
            for dip in dips_of(follower, wire, offsets, unknowns, _AT_THE_POINT * self.vanishes):
                if dip.is_zero and follower.bits:
                    raise refusals.has_zero(target, self.region.points(dip.at)[:, 0])
                if dip.is_zero:
                    raise BranchEndsError(dip.at)
                yield from dip.hints

    def _around_peaks(self, offsets: Numbers, unknowns: Numbers) -> list[Wire]:
        """Return 1 + u^2 for the largest arguments u of functions. It dips where exp(u) peaks."""
        target, circuit = self.target, self.target.circuit
        wires = [*target.results, *target.newton, *self._defects()]
        steps = map(circuit.steps.__getitem__, circuit.needed(wires))
        arguments = varying(step[1] for step in steps if step[0] in FUNCTIONS)
        values = target.values(self.region.points(offsets), unknowns)(arguments)
        sizes = numpy.nan_to_num(abs(values)).max(axis=1)
        largest = [k for k in (-sizes).argsort()[:_MOST_ARGUMENTS] if sizes[k] > _LARGE_ARGUMENT]
        return [circuit.sum([circuit.power(arguments[k], 2), ONE]) for k in largest]

    def _crowd(self, at: Numbers) -> Numbers:
        """Return offsets at every scale around a removable point, where a formula loses digits."""
        steps = numpy.append(0, numpy.geomspace(1e-16, 1, _CROWD))
        return self.region.clipped(at * (1 + numpy.append(steps, -steps)))

    def _require_no_kink(self) -> None:
        target, far = self.target, self.samples.chosen(self._reaches(self.samples) > _AT_THE_POINT)
        variables = target.model.unmarked(target.model.one_sided)
        least = target.values(far.points, far.unknowns)(variables).min(axis=0, initial=0)
        if (least < 0).any():
            raise refusals.has_kink(target, far.points[:, numpy.nanargmin(least)])

    def _require_no_zero(self) -> None:
        """Refuse any zero but one at the point, and drop the samples that underflow there."""
        samples, reaches = self.samples, self._reaches(self.samples)
        is_tiny = (abs(samples.results) < _UNDERFLOW).any(axis=0)
        is_at_the_point = self.vanishes & (reaches < _AT_THE_POINT) & is_tiny
        self.samples = samples.chosen(~is_at_the_point | (reaches == 0))
        others = samples.chosen(~is_at_the_point & ((reaches > 0) | (not self.vanishes)))
        offsets = others.points - self.region.centre
        sides = [others]
        if self.vanishes and self.region.size == 1:  # the sign may change at the point
            sides = [others.chosen(offsets[0] < 0), others.chosen(offsets[0] > 0)]
        for side in sides:
            side = side.chosen(self._reaches(side).argsort())
            is_zero = abs(side.results) < _UNDERFLOW
            is_zero |= numpy.sign(side.results) != numpy.sign(side.results[:, :1])
            if is_zero.any():
                raise refusals.has_zero(self.target, side.points[:, is_zero.any(axis=0).argmax()])

    def doubts(self, samples: Samples, results: Sequence[Wire]) -> Samples | None:
        """Return true values at new points where some results seem to miss the tolerance.

        Newton's steps from a poor start may go astray in a thin region that the grid misses. So
        many more points are tried, beside the samples, and most where the determinant is small.
        """
        target, region, count = self.target, self.region, _SPOT_CHECKS * self.count
        random = numpy.random.default_rng(samples.points.shape)
        (sizes,) = abs(target.values(samples.points, samples.unknowns)([target.determinant]))
        chosen = sizes.argsort()[(random.uniform(size=count) ** 2 * len(sizes)).astype(int)]
        offsets = samples.points[:, chosen] - region.centre
        moves = random.normal(size=offsets.shape) * 10 ** random.uniform(-3, -0.5, offsets.shape)
        offsets = region.clipped(offsets + moves * region.halves)
        points, unknowns = region.points(offsets), samples.unknowns[:, chosen]
        for _ in range(5):
            unknowns = unknowns - target.values(points, unknowns)(target.newton)
        values = target.values(points, unknowns)
        found, likely = values(results), values(target.results)
        # Those steps may have strayed too, so it takes a ray to tell.
        gaps = numpy.where(numpy.isfinite(found), numpy.nan_to_num(abs(found - likely)), numpy.inf)
        errors = target.tolerance.errors(gaps, likely)
        (doubtful,) = numpy.nonzero(errors > target.tolerance.size / 2)
        return self.at(offsets[:, doubtful[:_MOST_DOUBTS]]) if len(doubtful) else None
