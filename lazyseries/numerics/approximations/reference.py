"""The true values on the box: those of the branch that is followed from the point.

A small residual alone could be another branch. So the unknowns are followed along rays to the
boundary, corners included, in steps so short that Newton's method hardly has to correct them. A
ray ends where the Jacobian determinant, a divisor or a radicand would pass through 0. Those
are the guards. Trouble between the rays shows as a dip of a guard, so more rays go to each dip.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress, product
from typing import NamedTuple

from ...core.errors import ToleranceError
from ...core.extras import numpy
from ..float_functions import Numbers
from .circuits import Wire
from .targets import Target

#: The points of the grid, and their least number if the formula is long or its functions slow.
_POINTS, _FEWEST = 6000, 100
#: What all the steps on the grid may cost, in additions.
_WORK = 6 * 10**6
#: A step along a ray is between these parts of it, and there are at most so many.
_SHORTEST, _LONGEST, _MOST_STEPS = 1e-9, 1 / 24, 600
#: Newton's method may move a predicted point by this part of the step.
_BEND = 0.1
#: The degrees of the series that stand in for the formula where that is 0/0.
_DEGREES = 14
#: The dips of a guard that are searched; the rounds for each, and their points for each variable.
_SEEDS, _MOST_ROUNDS, _TRIES = 4, 100, 32
#: A guard has settled if it changes by less than this factor.
_SETTLED = 1.2
#: The further points on which a plan is tried, for each of the grid, and the most rays to them.
_SPOT_CHECKS, _MOST_DOUBTS = 6, 1500
_SINGULAR = "where it has a fold, a pole or a branch point"


class Samples(NamedTuple):
    """Points with a row for each variable, and there the true results and unknowns."""

    points: Numbers
    results: Numbers
    unknowns: Numbers

    def joined(self, other: Samples) -> Samples:
        """Return these samples and some others."""
        return Samples(*map(numpy.hstack, zip(self, other, strict=True)))


def directions(problem: Target, count: int) -> Numbers:
    """Return offsets to the boundary, about enough for a grid of so many points."""
    n = len(problem.extents)
    random = numpy.random.default_rng(0)
    if n == 1:
        units = numpy.array([[problem.side] if problem.side else [-1, 1]], float)
    elif n == 2:
        along = numpy.linspace(-1, 1, 2 * int((count / 20) ** 0.65) + 1)
        edges = [(along, 0 * along + side) for side in (-1, 1)]
        units = numpy.concatenate([*edges, *(edge[::-1] for edge in edges)], axis=1)
    else:
        marks = (-1, 0, 1) if 3**n < count / 16 else (-1, 1)
        corners = numpy.transpose([m for m in product(marks, repeat=min(n, 8)) if any(m)])
        drawn = random.choice([-1, 1], (n - len(corners), corners.shape[1]))
        corners = numpy.concatenate([corners, drawn])
        faces = random.uniform(-1.5, 1.5, (n, count // 16)).clip(-1, 1)
        units = numpy.concatenate([corners, faces / abs(faces).max(axis=0)], axis=1)
    return units * numpy.array(problem.extents)[:, None]


def fractions(problem: Target, rays: int, count: int) -> Numbers:
    """Return for each ray how far along it the points lie: at both ends, and densely far out."""
    each = max(count // rays, 6)
    shifts = numpy.random.default_rng(1).uniform(size=(rays, 1))
    spread = numpy.sin((numpy.arange(each) + shifts) / each * numpy.pi / 2)
    tiny = 10.0 ** (-12 * (numpy.arange(max(each // 16, 1)) + shifts) / max(each // 16, 1))
    return numpy.concatenate([0 * shifts, tiny, spread, 0 * shifts + 1], axis=1)


def grid(problem: Target) -> Numbers:
    """Return points that fill the box."""
    ends = directions(problem, _POINTS)
    parts = fractions(problem, ends.shape[1], _POINTS)
    return problem.points((ends[:, :, None] * parts).reshape(len(ends), -1))


class Follower:
    """Follows the model of a problem along rays."""

    def __init__(self, problem: Target, tolerance: float) -> None:
        assert problem.model is not None
        self.problem, self.model = problem, problem.model
        self.tolerance = tolerance
        self.guards = [problem.newton[0], *self.model.guards]
        cost = problem.circuit.cost([*problem.newton, *problem.results, *self.guards])
        count = 0 if problem.circuit.is_slow() else _WORK // (cost + 1)
        self.count = min(max(count, _FEWEST * len(problem.extents)), _POINTS)
        self.ends = directions(problem, self.count)
        self.halves = numpy.array(problem.extents)[:, None]
        #: Up to this part of a ray, truncations stand in for the results and the unknowns.
        self.stop = 0.0
        self.series: Sequence[Wire] = ()
        self.starts: Sequence[Wire] = ()
        #: The guards that are not 0 at the point, and the offsets at which one touches 0.
        self.watched: Sequence[Wire] = ()
        self.touches: list[Numbers] = []

    def _corrected(self, points: Numbers, unknowns: Numbers, times: int) -> tuple[Numbers, Numbers]:
        """Return the unknowns after Newton's steps, and the size of the last."""
        step = 0 * unknowns
        for _ in range(times if len(unknowns) else 0):
            step = self.problem.values(points, unknowns)(self.problem.newton[1:])
            unknowns = unknowns - step
            if (abs(step) <= 1e-14 * abs(unknowns)).all():
                break
        return unknowns, abs(step).max(axis=0, initial=0)

    def _signs(self, points: Numbers, unknowns: Numbers) -> Numbers:
        values = self.problem.values(points, unknowns)
        is_finite = numpy.isfinite(values(self.problem.results)).all(axis=0)
        return numpy.where(is_finite, numpy.sign(values(self.guards)), numpy.nan)

    def _first_stop(self) -> None:
        """Find how far the series must stand in for a formula that is 0/0 at the point."""
        problem = self.problem
        origin = numpy.zeros((len(self.model.unknowns), 1))
        centre = problem.points(0 * self.ends[:, :1])
        is_clear = abs(problem.values(centre, origin)(self.guards)[:, 0]) > 0
        self.watched = list(compress(self.guards, is_clear | (len(centre) == 1)))
        if (abs(self._signs(centre, origin)) == 1).all() and not problem.subject.space.side:
            return
        if len(self.ends) > 1:  # no ray may lie in a line on which the formula is 0/0
            aside = numpy.random.default_rng(2).uniform(2e-4, 8e-4, self.ends.shape)
            self.ends = self.ends + numpy.copysign(aside * self.halves, self.ends)
        degrees = _DEGREES if len(self.ends) <= 3 else _DEGREES // 2
        self.starts = problem.truncations(self.model.streams, degrees)
        self.series = problem.scaled(problem.truncations(problem.subject.streams, degrees))
        for k in range(3, 40):
            self.stop = 2.0**-k
            points = problem.points(self.stop * self.ends).astype(numpy.longdouble)
            formula = problem.values(points, self._at_the_stop(self.ends))(problem.results)
            gap = abs(formula - problem.values(points)(self.series)).max()
            if gap <= max(self.tolerance / 32, 1e-17):
                return
        raise ToleranceError(
            "cannot approximate the series: near the point its formula loses too many digits to "
            "measure an error against. Take a larger tolerance."
        )

    def _at_the_stop(self, ends: Numbers) -> Numbers:
        if not self.stop:
            return numpy.zeros((len(self.model.unknowns), ends.shape[1]))
        points = self.problem.points(self.stop * ends).astype(numpy.longdouble)
        return self._corrected(points, self.problem.values(points)(self.starts), 3)[0]

    def _paths(
        self, ends: Numbers, marks: Numbers = 1, shortest: float = _SHORTEST
    ) -> tuple[Numbers, Numbers]:
        """Return where each ray was after each step, and its unknowns. No step skips its mark."""
        problem = self.problem
        done, unknowns = numpy.full(ends.shape[1], self.stop), self._at_the_stop(ends).astype(float)
        signs = self._signs(problem.points(done * ends), unknowns)
        step, slope = numpy.full_like(done, 100 * shortest), None
        places, path = [done], [unknowns]
        for _ in range(_MOST_STEPS * (8 if len(done) <= 2 else 1)):
            reaches, has_ended = self._reaches(done * ends), (done < 1) & (step <= shortest)
            is_going = (done < 1) & ~has_ended & (reaches <= reaches[has_ended].min(initial=2))
            if not is_going.any():
                break
            goal = numpy.minimum(done + step * is_going, numpy.where(done < marks, marks, 1))
            points, length = problem.points(goal * ends), goal - done
            guess = unknowns if slope is None else unknowns + slope * length
            found, last = self._corrected(points, guess, 3)
            moved, bend = (abs(found - start).max(axis=0, initial=0) for start in (unknowns, guess))
            noise = 1e-9 * abs(found).max(axis=0, initial=0) + 1e-13
            is_smooth = (bend <= _BEND * moved + noise + 1e-4 * length) | (length < 200 * shortest)
            is_good = is_going & is_smooth & (last <= 1e-3 * bend + noise)
            is_good &= (self._signs(points, found) == signs).all(axis=0)
            slope = numpy.where(is_good, (found - unknowns) / length, 0 if slope is None else slope)
            unknowns, done = numpy.where(is_good, found, unknowns), numpy.where(is_good, goal, done)
            step = numpy.where(is_good, numpy.minimum(3 * step, _LONGEST), step / 4)
            places.append(done)
            path.append(unknowns)
        else:
            raise self._ending(done * ends, "for which it has taken all the steps that it may")
        return numpy.array(places), numpy.array(path)

    def _reaches(self, offsets: Numbers) -> Numbers:
        """Return the parts of the way to the boundary."""
        return abs(offsets / self.halves).max(axis=0)

    def _ending(self, offsets: Numbers, cause: str = _SINGULAR) -> ToleranceError:
        """Return the error for the nearest of some places where the branch ends."""
        problem, reaches = self.problem, self._reaches(offsets)
        point = problem.points(offsets)[:, reaches.argmin()]
        place = ", ".join(f"{x} = {a:.6g}" for x, a in zip(problem.inputs, point, strict=True))
        safe = reaches.min() * (0.999 if len(point) == 1 else 0.99)  # rays leave gaps
        extent = ", ".join(f"{safe * half:.4g}" for half in problem.extents)
        return ToleranceError(
            f"cannot approximate the series on this box: its branch can be followed only as far "
            f"as {place}, {cause}. Take a smaller extent, such as {extent}."
        )

    def _nearest_end(self, offsets: Numbers) -> Numbers:
        """Return the nearest of some ends of the branch, or a nearer one between the rays."""
        random = numpy.random.default_rng(3)
        for spread in (0.1, 0.03, 0.005) if len(offsets) > 1 else ():
            end = offsets[:, [self._reaches(offsets).argmin()]]
            reach = self._reaches(end)
            around = end + spread * reach * self.halves * random.normal(size=(len(end), _TRIES))
            around = around.clip(-reach * self.halves, reach * self.halves)
            around *= reach / self._reaches(around)
            done = self._paths(around, shortest=1e-5)[0][-1]
            offsets = numpy.hstack([end, (done * around)[:, done < 1]])
        return offsets

    def _along(self, ends: Numbers, parts: Numbers, paths: tuple[Numbers, Numbers]) -> Samples:
        """Return the true values at some parts of rays, with the digits of the longest floats."""
        problem, (places, path) = self.problem, paths
        if places[-1].min() < 1:
            raise self._ending(self._nearest_end(places[-1] * ends))
        offsets = (ends[:, :, None] * parts).reshape(len(ends), -1)
        points, guesses = problem.points(offsets), numpy.zeros((path.shape[1], *parts.shape))
        for j, ray in product(range(len(guesses)), range(len(parts))):
            guesses[j, ray] = numpy.interp(parts[ray], places[:, ray], path[:, j, ray])
        unknowns, _ = self._corrected(points, guesses.reshape(len(guesses), parts.size), 3)
        wide = points.astype(numpy.longdouble)
        unknowns, _ = self._corrected(wide, unknowns.astype(numpy.longdouble), 2)
        there = problem.values(wide, unknowns)
        found = numpy.concatenate([there(problem.results), unknowns])
        signs = self._signs(problem.points(ends), path[-1]).repeat(parts.shape[1], axis=1)
        is_good = (numpy.sign(there(self.guards)) == signs).all(axis=0)
        if self.stop:
            is_near = parts.ravel() < self.stop
            found = numpy.where(is_near, problem.values(wide)([*self.series, *self.starts]), found)
            is_good |= is_near
        if not (is_good := is_good & numpy.isfinite(found).all(axis=0)).all():
            raise self._ending(offsets[:, ~is_good])
        return Samples(points, found[: len(problem.results)], found[len(problem.results) :])

    def _seeds(self, offsets: Numbers, sizes: Numbers) -> Iterator[int]:
        """Yield the samples at which a guard is least, in places that lie apart."""
        left = numpy.where(self._reaches(offsets) >= self.stop, sizes, numpy.inf)
        for _ in range(_SEEDS):
            if not left[k := left.argmin()] < sizes.max() / _SETTLED:
                return
            yield k
            left[self._reaches(offsets - offsets[:, [k]]) < 0.25] = numpy.inf

    def _descent(self, guard: Wire, at: Numbers, unknowns: Numbers) -> Iterator[Numbers]:
        """Yield offsets ever nearer to where a guard is least, until it hardly changes there.

        These are only hints for new rays. But a guard that never settles touches 0.
        """
        problem, random = self.problem, numpy.random.default_rng(4)
        low, high = -self.halves * (problem.side <= 0), self.halves * (problem.side >= 0)
        tries = 8 if problem.circuit.is_slow() else _TRIES * len(at)
        radius = 0.1 if len(at) > 1 else 10 / self.count
        for _ in range(_MOST_ROUNDS):
            moves = random.normal(size=(len(at), tries)) * (numpy.arange(tries) > 0)
            around = (at + radius * self.halves * moves).clip(low, high)
            points = problem.points(around).astype(numpy.longdouble)
            found, last = self._corrected(points, unknowns + 0 * around[0], 4)
            (values,) = problem.values(points, found)([guard])
            is_solved = last <= 1e-6 * abs(found).max(axis=0, initial=0)
            is_solved &= numpy.isfinite(last) & (values * numpy.sign(values[0]) >= 0)
            is_near = self._reaches(around) < self.stop
            sizes = numpy.where(is_solved & ~is_near, abs(values), numpy.nan)
            if numpy.isnan(sizes[0]) or sizes[~is_near].max() < _SETTLED * numpy.nanmin(sizes):
                return
            k = numpy.nanargmin(sizes)
            yield around[:, [k, *range(1, 4), *numpy.flatnonzero(~is_solved)[:3]]]
            at, unknowns = around[:, [k]], found[:, [k]]
            radius *= 1.0 if abs(moves[:, k]).max() > 1 and sizes[k] < 0.9 * sizes[0] else 0.5
            if radius < _SHORTEST:
                if not numpy.nanmax(sizes) < _SETTLED * sizes[k] or values.min() < 0 < values.max():
                    self.touches.append(at)
                return

    def samples(self) -> Samples:
        """Return the true values on a grid, which is denser where a guard comes near 0."""
        problem = self.problem
        self._first_stop()
        parts = fractions(problem, self.ends.shape[1], self.count)
        samples = self._along(self.ends, parts, paths := self._paths(self.ends))
        offsets = (self.ends[:, :, None] * parts).reshape(len(self.ends), -1)
        sizes = abs(problem.values(samples.points, samples.unknowns)(self.watched))
        hints = [
            hint
            for guard, row in zip(self.watched, sizes, strict=True)
            for k in self._seeds(offsets, row)
            for hint in self._descent(guard, offsets[:, [k]], samples.unknowns[:, [k]])
        ]
        if hints:
            more = numpy.hstack(hints)
            if len(more) == 1:  # the rays are the old ones
                shares = (more / self.ends.T).clip(0)
                samples = samples.joined(self._along(self.ends, shares, paths))
            else:
                samples = samples.joined(self._at(more))
        if self.touches:
            raise self._ending(numpy.hstack(self.touches))
        return samples

    def _at(self, offsets: Numbers) -> Samples:
        """Return the true values at offsets, each by a ray of its own."""
        offsets = offsets[:, self._reaches(offsets) > self.stop]
        reaches = self._reaches(offsets)
        ends = offsets / reaches
        return self._along(ends, reaches[:, None], self._paths(ends, reaches))

    def doubts(self, samples: Samples, results: Sequence[Wire]) -> Samples | None:
        """Return true values at new points where some results seem to miss the tolerance.

        Newton's steps from a poor start may go astray in a thin region that the grid misses. So
        many more points are tried, beside the samples, and most where the determinant is small.
        """
        problem, count = self.problem, _SPOT_CHECKS * self.count
        random = numpy.random.default_rng(samples.points.shape)
        (sizes,) = abs(problem.values(samples.points, samples.unknowns)(self.guards[:1]))
        chosen = sizes.argsort()[(random.uniform(size=count) ** 2 * len(sizes)).astype(int)]
        offsets = samples.points[:, chosen] - problem.points(0 * self.halves)
        moves = random.normal(size=offsets.shape) * 10 ** random.uniform(-3, -0.5, offsets.shape)
        offsets = (offsets + moves * self.halves).clip(-self.halves, self.halves)
        points = problem.points(offsets)
        unknowns, _ = self._corrected(points, samples.unknowns[:, chosen].astype(float), 5)
        values = problem.values(points, unknowns)
        found, gaps = values(results), abs(values(results) - values(problem.results)).max(axis=0)
        # Those steps may have strayed too, so it takes a ray to tell.
        gaps = numpy.where(numpy.isfinite(found).all(axis=0), numpy.nan_to_num(gaps), numpy.inf)
        (doubtful,) = numpy.nonzero(gaps > self.tolerance / 2)
        return self._at(offsets[:, doubtful[:_MOST_DOUBTS]]) if len(doubtful) else None
