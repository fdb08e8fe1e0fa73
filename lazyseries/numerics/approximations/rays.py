"""The branch that is followed from the point, along rays to the boundary of the box.

A small residual alone could be another branch. So the unknowns move in steps so short that Newton's
method hardly has to correct them. A ray ends where the Jacobian determinant, a divisor or a
radicand would pass through 0. Those are the *guards*. It goes on past a removable point, where a
divisor is 0 and the values are continuous all the same.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ...core.errors import ToleranceError
from ...core.extras import numpy
from ..circuits import ZERO, Wire, varying
from ..float_functions import Numbers
from .targets import Target

#: The bits for following where floats will not do, and for the test of a removable point.
PRECISE, _VERY_PRECISE = 256, 512
#: The first step, as a part of a ray, and the least. Later ones are between `SHORTEST` of the way
#: that is done and `_LONGEST` of the ray. There are at most so many.
FIRST_STEP, _LEAST, SHORTEST, _LONGEST, _MOST_STEPS = 1e-8, 1e-100, 1e-9, 1 / 24, 600
#: Newton's method may move a predicted point by this part of the step.
_BEND = 0.1
#: A step past a removable point is this part of the way that is done.
_HOP = 1e-7


class Paths(NamedTuple):
    """Rays by their ends. After each step: what part of each was done, and its unknowns."""

    ends: Numbers
    parts: Numbers
    unknowns: Numbers

    def stuck(self) -> Numbers:
        """Return the offsets of the rays that have not reached their ends."""
        return (self.parts[-1] * self.ends)[:, self.parts[-1] < 1]


class BranchEndsError(Exception):
    """The branch cannot be followed past some offsets."""

    def __init__(self, offsets: Numbers, cause: str = "") -> None:
        super().__init__()
        self.offsets, self.cause = offsets, cause


class Follower:
    """Follows the model of a target along rays: in floats, or with so many `bits`."""

    def __init__(self, target: Target, bits: int | None) -> None:
        self.target, self.region, self.bits = target, target.region, bits
        model = target.model
        strict = varying([target.determinant, *model.unmarked(model.branch_points)])
        self.divisors = [w for w in varying(model.unmarked(model.divisors)) if w not in strict]
        self.guards = [*strict, *self.divisors]
        #: The offsets of the removable points that were passed.
        self.removable: list[Numbers] = []
        #: The part of each ray that is skipped, since the formula is 0/0 at the point.
        self.stop = 0.0
        self._starts: Sequence[Wire] = ()
        at_the_point = dict.fromkeys(model.unknowns, ZERO)
        at_the_point |= zip(target.inputs, target.centres, strict=True)
        wires = target.circuit.replayed([*self.guards, *target.results], at_the_point)
        values = target.values(self.region.centre)(wires)[:, 0]
        #: For each guard, whether it is clear of 0 at the point.
        self.is_clear = abs(values[: len(self.guards)]) > 0
        if target.subject.space.side or not (self.is_clear.all() and numpy.isfinite(values).all()):
            self.bits = PRECISE
            self._find_stop()

    def values(self, points: Numbers, unknowns: Numbers, wires: Sequence[Wire]) -> Numbers:
        """Return a row for each wire."""
        return self.target.values(points, unknowns, self.bits)(wires)

    def corrected(self, points: Numbers, unknowns: Numbers, times: int) -> tuple[Numbers, Numbers]:
        """Return the unknowns after Newton's steps, and the size of the last."""
        step = 0 * unknowns
        for _ in range(times if len(unknowns) else 0):
            step = self.values(points, unknowns, self.target.newton)
            unknowns = unknowns - step
            if (abs(step) <= 1e-14 * abs(unknowns)).all():
                break
        return unknowns, abs(step).max(axis=0, initial=0)

    def _signs(self, points: Numbers, unknowns: Numbers) -> Numbers:
        return numpy.sign(self.values(points, unknowns, self.guards))

    def _find_stop(self) -> None:
        """Find where the rays can start: near the point, where the series give the unknowns."""
        target = self.target
        self._starts = target.near_the_point(target.model.streams)
        ends = self.tilted(self.region.directions(0))
        for k in range(20, 80, 6):
            self.stop = 2.0**-k
            points = self.region.points(self.stop * ends)
            guesses = target.values(points)(self._starts)
            moves = abs(self.corrected(points, guesses, 3)[0] - guesses)
            if (moves <= 1e-3 * abs(guesses).max(axis=0, initial=0)).all():
                return
        raise ToleranceError(
            "cannot approximate the series: its formula is 0/0 at the point, and its branch "
            "cannot be followed from there. Expand it at another point."
        )

    def tilted(self, ends: Numbers) -> Numbers:
        """Return nearly the same rays, none of which lies in a line where the formula is 0/0."""
        if not self.stop or len(ends) == 1:
            return ends
        return ends + 1e-9 * (self.region.inward() - ends)

    def _at_the_stop(self, ends: Numbers) -> Numbers:
        if not self.stop:
            return numpy.zeros((len(self.target.newton), ends.shape[1]))
        points = self.region.points(self.stop * ends)
        return self.corrected(points, self.target.values(points)(self._starts), 3)[0]

    def paths(self, ends: Numbers, marks: Numbers = 1, shortest: float = SHORTEST) -> Paths:
        """Follow rays until they end. No step skips its mark.

        In several variables they go no further than the first that is stuck.
        """
        region, is_line = self.region, len(ends) == 1
        done, unknowns = numpy.full(ends.shape[1], self.stop), self._at_the_stop(ends)
        signs = self._signs(region.points(done * ends), unknowns)
        first = min(max(self.stop / 8, FIRST_STEP, 1e3 * region.grain), _LONGEST)
        step, slope = numpy.full_like(done, first), 0 * unknowns
        has_slope, has_ended = numpy.zeros((2, len(done)), bool)
        parts, path = [done], [unknowns]
        while True:
            is_going = (done < 1) & ~has_ended
            if not is_line:
                is_going &= done <= done[has_ended].min(initial=1)
            if not is_going.any():
                return Paths(ends, numpy.array(parts), numpy.array(path))
            if len(path) > _MOST_STEPS * (8 if is_line else 1):
                cause = "for which it has taken all the steps that it may"
                raise BranchEndsError((done * ends)[:, done < 1], cause)
            least = shortest * done
            if is_line:  # a singularity may lie just past the end
                least = numpy.minimum(least, 1e-4 * (1 - done) + 2.0**-53)
            is_stuck = is_going & (step <= least + _LEAST)
            is_hop = self._may_hop(ends, done, unknowns, signs, is_stuck)
            has_ended |= is_stuck & ~is_hop
            step = numpy.where(is_hop, _HOP * done, step)
            goal = numpy.minimum(done + step * is_going, numpy.where(done < marks, marks, 1))
            points, length = region.points(goal * ends), goal - done
            guess = unknowns + slope * length
            found, last, new_signs = guess.copy(), 0 * done, signs.copy()
            there = points[:, is_going]
            found[:, is_going], last[is_going] = self.corrected(there, guess[:, is_going], 3)
            new_signs[:, is_going] = self._signs(there, found[:, is_going])
            moved, bend = (abs(found - start).max(axis=0, initial=0) for start in (unknowns, guess))
            noise = 1e-9 * abs(found).max(axis=0, initial=0) + 1e-13
            noise += 4 * region.grain * abs(slope).max(axis=0, initial=0)
            is_short = ~has_slope | (length < 200 * least)
            is_smooth = (bend <= _BEND * moved + noise + 1e-4 * length) | is_short
            is_good = is_going & is_smooth & (last <= 1e-3 * bend + noise)
            is_kept = (new_signs == signs) | self._may_end(points, new_signs, goal == 1)
            is_good = is_hop | (is_good & is_kept.all(axis=0) & ~has_ended)
            found = numpy.where(is_hop & ~numpy.isfinite(found), guess, found)
            signs, has_slope = numpy.where(is_hop, new_signs, signs), has_slope | is_good
            slope = numpy.where(is_good, (found - unknowns) / length, slope)
            unknowns, done = numpy.where(is_good, found, unknowns), numpy.where(is_good, goal, done)
            step = numpy.where(is_good, numpy.minimum(3 * step, _LONGEST), step / 4)
            parts.append(done)
            path.append(unknowns)

    def _may_end(self, points: Numbers, signs: Numbers, is_at_an_end: Numbers) -> Numbers:
        """Tell which guards are 0 at the very end of a ray, with no harm, as in sqrt(1 - x)."""
        is_zero = (signs == 0) & is_at_an_end
        if self.target.newton or not is_zero.any():
            return numpy.zeros_like(is_zero)
        return is_zero & numpy.isfinite(self.values(points, (), self.target.results)).all(axis=0)

    def _may_hop(
        self, ends: Numbers, done: Numbers, unknowns: Numbers, signs: Numbers, is_stuck: Numbers
    ) -> Numbers:
        """Tell which rays are stuck at a removable point."""
        may_hop, strict = numpy.zeros_like(is_stuck), slice(len(self.guards) - len(self.divisors))
        for k in numpy.flatnonzero(is_stuck) if self.divisors and self.bits else ():
            at, there = done[k] * ends[:, [k]], unknowns[:, [k]]
            past = self.region.centre + (1 + _HOP) * at
            beyond = self._signs(past, self.corrected(past, there, 3)[0])[:, 0]
            is_divisor = (beyond[strict] == signs[strict, k]).all()
            may_hop[k] = is_divisor and self.is_removable(at, there)
            if not may_hop[k] and len(ends) > 1:
                break  # one end of the branch settles it
        return may_hop

    def is_removable(self, at: Numbers, unknowns: Numbers) -> bool:
        """Tell whether the results are continuous at the zero of a divisor near an offset.

        In several variables one such point answers for all. Only polynomials are plans then, and
        none of them would match a pole.
        """
        if not self.bits or not at.any():
            return False
        if self.removable and len(at) > 1:
            return True
        centre = self.region.centre

        def along(parts: Numbers, wires: Sequence[Wire]) -> Numbers:
            points, found = centre + at * parts, unknowns + 0 * parts
            for _ in range(2 if len(unknowns) else 0):
                found = found - self.target.values(points, found, _VERY_PRECISE)(self.target.newton)
            return self.target.values(points, found, _VERY_PRECISE)(wires)

        # The zero is narrowed down to the spacing of floats.
        spacing = 2.0**-52 * (1 + abs(centre).max() / abs(at).max())
        zero, width = 1.0, max(10 * _HOP, 1e4 * spacing)
        sizes, far = abs(along(numpy.array([1 - width]), self.divisors)), width
        while width > spacing:
            parts = zero + width * numpy.linspace(-1, 1, 9)
            dips = numpy.nan_to_num(abs(along(parts, self.divisors)) / sizes).min(axis=0)
            zero, width = parts[dips.argmin()], width / 4
        near = spacing * numpy.array([-64, -8, 8, 64])
        inner = along(zero + near, self.target.results)
        outer = along(zero + numpy.array([-far, far, 0.5 * far]), self.target.results)
        # A smooth function changes in proportion to the distance, and a pole the other way.
        share, rounding = min(1e5 * spacing / far, 0.1), 1e-15 * abs(outer).max(axis=1)
        allowed = share * numpy.ptp(outer, axis=1) + rounding
        if not (dips.min() < 0.01 and (numpy.ptp(inner, axis=1) <= allowed).all()):
            return False
        if all(abs(known - zero * at).max() > far * abs(at).max() for known in self.removable):
            self.removable.append(zero * at)
        return True

    def along(self, paths: Paths, parts: Numbers) -> tuple[Numbers, Numbers]:
        """Return the offsets at some parts of each ray, and the unknowns there in floats."""
        ends, region = paths.ends, self.region
        if paths.parts[-1].min() < 1:
            raise BranchEndsError(paths.stuck())
        offsets = (ends[:, :, None] * parts).reshape(len(ends), -1)
        points = region.points(offsets)
        guesses = numpy.zeros((paths.unknowns.shape[1], *parts.shape))
        for j, ray in product(range(len(guesses)), range(len(parts))):
            guesses[j, ray] = numpy.interp(
                parts[ray], paths.parts[:, ray], paths.unknowns[:, j, ray]
            )
        guesses = guesses.reshape(len(guesses), parts.size)
        unknowns, _ = self.corrected(points, guesses, 4)
        is_near = parts.ravel() < self.stop
        if self.stop:
            unknowns = numpy.where(is_near, self.target.values(points)(self._starts), unknowns)
        starts = region.points(self.stop * ends)
        signs = self._signs(starts, paths.unknowns[0]).repeat(parts.shape[1], axis=1)
        if self.removable:
            unknowns = numpy.where(numpy.isfinite(unknowns), unknowns, guesses)
        count = len(self.guards) - len(self.divisors) * bool(self.removable)
        found = self._signs(points, unknowns)
        is_at_an_end = (points == region.points(ends).repeat(parts.shape[1], axis=1)).all(axis=0)
        is_kept = ((found == signs) | self._may_end(points, found, is_at_an_end))[:count]
        for at in self.removable:
            is_near |= region.reaches(offsets - at) < _HOP
        is_lost = ~(is_kept.all(axis=0) & numpy.isfinite(unknowns).all(axis=0)) & ~is_near
        if is_lost.any():
            raise BranchEndsError(offsets[:, is_lost])
        return offsets, unknowns
