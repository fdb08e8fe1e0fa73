"""The search for the cheapest steps that meet a tolerance.

A plan starts from a truncation, or in one variable from a Padé approximant. If the series solves
equations, Newton's steps on them may follow. Where no start is near enough, the plan first solves
them at a part of the way from the point, and goes on from there, or it takes short steps first.
A formula in one variable that is 0/0 at the point is patched there with a truncation.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ...core import resources
from ...core.errors import LimitError, ToleranceError, UnknownTermsError
from ...core.extras import numpy
from ...core.resources import OutOfTime
from ...core.streams.stream import Stream
from ..float_functions import Numbers
from .circuits import Values, Wire
from .models import Model
from .reference import Follower, Samples, grid
from .targets import Target

#: The numbers of degrees that a start may have, and the most monomials in one.
_DEGREES = (2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 24, 28, 34, 40, 48, 58, 70, 90, 128, 180, 256)
_MOST_MONOMIALS = 2500
#: A start for Newton's method, and a Padé approximant, gain nothing from more degrees.
_NEWTON_DEGREES, _PADE_DEGREES = 12, 58
#: The degrees of a patch.
_PATCH = 20
#: So many plans may fail between the samples.
_MOST_SEARCHES = 6
#: The corrections at the end, and the numbers of stops on the way, that are tried.
_MOST_CORRECTIONS, _STOPS = 14, (1, 2, 3, 5, 8, 12, 20, 32)
#: Short steps shrink by this factor. An error within so many roundings is nothing but rounding.
_SHRINK, _NOISE = 0.75, 1e3
#: The seconds that further coefficients may take.
_PATIENCE = 2.5
#: The error on the grid must be this far below the tolerance, which holds between its points too.
MARGIN = 2


class Plan(NamedTuple):
    """Wires for the results, from so many degrees and corrections."""

    results: Sequence[Wire]
    degrees: int
    steps: int
    cost: int


class PlanSearch:
    """Tries plans, and keeps the cheapest that is good enough."""

    def __init__(self, problem: Target, tolerance: float) -> None:
        self.problem, self.circuit = problem, problem.circuit
        self.tolerance = tolerance
        self.best: Plan | None = None
        self.least_error = math.inf
        self._patience, self._is_cut_short = _PATIENCE, False
        self._follower = follower = Follower(problem, tolerance) if problem.model else None
        self.samples = follower.samples() if follower else self._estimates()
        self._needs_patch = bool(follower and follower.stop and len(problem.inputs) == 1)
        #: What rounding the true values to floats does to them.
        self.rounding = float(abs(self.samples.results).max()) * 2.0**-53

    def _starts(
        self,
        build: Callable[[Sequence[Stream], int], list[Wire]],
        streams: Sequence[Stream],
        most: int,
    ) -> Iterator[tuple[int, list[Wire]]]:
        """Yield ever longer starts, for as long as their coefficients can be had."""
        n, last = len(self.problem.inputs), None
        for degrees in (d for d in _DEGREES if d <= most):
            if math.comb(degrees - 1 + n, n) > _MOST_MONOMIALS and degrees > 3:
                return
            began = resources.seconds()
            try:
                with resources.hurry(self._patience if degrees > 3 else math.inf):
                    wires = build(streams, degrees)
            except (OutOfTime, UnknownTermsError, LimitError):
                self._is_cut_short = True
                return
            finally:
                spent = resources.seconds() - began
                self._patience = max(self._patience - spent, 0.05)
            if wires != last:
                yield degrees, wires
            if spent > self._patience and degrees > _NEWTON_DEGREES:
                return  # the next would take longer still
            last = wires

    def _estimates(self) -> Samples:
        """Without a formula, a truncation that further terms hardly change has to stand in."""
        problem, points = self.problem, grid(self.problem)
        wide, found = points.astype(numpy.longdouble), list[tuple[int, Numbers]]()
        self._most_degrees, least = 0, math.inf
        starts = self._starts(problem.truncations, problem.subject.streams, _DEGREES[-1])
        for degrees, wires in starts:
            values = problem.values(wide)(problem.scaled(wires))
            earlier = [(d, other) for d, other in found if 3 * d <= 2 * degrees and degrees >= 8]
            found.append((degrees, values))
            if earlier:
                change = float(abs(values - earlier[-1][1]).max())
                least = min(least, change)
                if change <= self.tolerance / MARGIN:
                    self._most_degrees = earlier[-1][0]
                    return Samples(points, values, ())
        reached = "do not settle" if least > 0.1 else f"settle only to about {least:.1e}"
        if self._is_cut_short and math.isinf(least):
            raise ToleranceError(
                "cannot approximate the series: it is known only by its coefficients, and too few "
                "of them can be had to estimate an error. For those alone, use to_function."
            )
        raise ToleranceError(
            "cannot approximate the series on this box: it is known only by its coefficients, and "
            f"its truncations {reached}. Take a smaller extent, or a larger tolerance."
        )

    def _error(self, values: Values, results: Sequence[Wire]) -> float:
        error = float(abs(values(results) - self.samples.results).max())
        return math.inf if math.isnan(error) else max(error, self.rounding)

    def _is_too_dear(self, wires: Sequence[Wire]) -> bool:
        return self.best is not None and self.circuit.cost(wires) >= self.best.cost

    def _offer(self, values: Values, results: Sequence[Wire], degrees: int, steps: int) -> bool:
        """Tell whether a plan is good enough, and keep it if it is the cheapest."""
        error = self._error(values, results)
        self.least_error = min(self.least_error, error)
        is_good = error <= self.tolerance / MARGIN
        if is_good and not self._is_too_dear(results):
            self.best = Plan(results, degrees, steps, self.circuit.cost(results))
        return is_good

    def _without_corrections(self, build: Callable[..., list[Wire]], most: int) -> None:
        problem, errors = self.problem, list[float]()
        for degrees, wires in self._starts(build, problem.subject.streams, most):
            results, values = problem.scaled(wires), problem.values(self.samples.points)
            if self._is_too_dear(results) or self._offer(values, results, degrees, 0):
                return
            errors.append(self._error(values, results))
            if degrees > 2 * _NEWTON_DEGREES and errors[-1] > 1e3 * min(errors):
                return  # it diverges

    def _by_stops(self, start: Sequence[Wire], stops: Sequence[float]) -> Sequence[Wire]:
        """Return the unknowns after a correction at each of some parts of the way."""
        problem, circuit = self.problem, self.circuit
        for k, part in enumerate(map(mpq, stops)):
            pairs = zip(problem.inputs.values(), problem.centres, strict=True)
            near = {x: circuit.sum([circuit.product(x, part), a * (1 - part)]) for x, a in pairs}
            start = self._corrected(start if k else circuit.replayed(start, near), near)
        return start

    def _by_short_steps(self, count: int) -> Sequence[Wire]:
        """Return the unknowns after steps from 0 whose bound shrinks, as that of bisection does."""
        unknowns: Sequence[Wire] = [mpq(0)] * len(self.samples.unknowns)
        reach = float(abs(self.samples.unknowns).max()) or 1.0
        for k in range(count):
            unknowns = self._corrected(unknowns, {}, reach * _SHRINK**k / 3)
        return unknowns

    def _with_corrections(self, unknowns: Sequence[Wire], degrees: int, steps: int = 0) -> None:
        problem, circuit, model = self.problem, self.circuit, self.problem.model
        assert model is not None
        if self._is_too_dear(unknowns):
            return
        values = problem.values(self.samples.points)
        distance = abs(values(unknowns) - self.samples.unknowns).max(axis=0)
        noise = 1e-11 * (1 + float(abs(self.samples.unknowns).max()))
        for _ in range(_MOST_CORRECTIONS):
            unknowns, steps = self._corrected(unknowns, {}), steps + 1
            solved = dict(zip(model.unknowns, unknowns, strict=True))
            results = circuit.replayed(problem.results, solved)
            last, distance = distance, abs(values(unknowns) - self.samples.unknowns).max(axis=0)
            # A step that strays may come back on the grid, and not between its points.
            has_strayed = not (distance <= 0.95 * last + noise).all()
            if (
                has_strayed
                or self._is_too_dear(results)
                or self._offer(values, results, degrees, steps)
            ):
                return
            if last.max() < noise / 100:
                return  # only rounding is left

    def _corrected(
        self, unknowns: Sequence[Wire], point: dict[int, Wire], bound: float | None = None
    ) -> list[Wire]:
        """Return the unknowns after Newton's step, which may be shortened to a `bound`."""
        circuit, model = self.circuit, self.problem.model
        assert model is not None
        values = {**point, **dict(zip(model.unknowns, unknowns, strict=True))}
        steps = circuit.replayed(self.problem.newton[1:], values)
        if bound is not None:
            square = circuit.sum([circuit.product(step, step) for step in steps])
            excess = circuit.sum([circuit.product(square, mpq(bound**-2)), mpq(1)])
            scale = circuit.power(excess, mpq(-1, 2))
            steps = [circuit.product(step, scale) for step in steps]
        return [circuit.step("-", *pair) for pair in zip(unknowns, steps, strict=True)]

    def plan(self) -> Plan:
        """Return the cheapest plan that was found, or raise the error that says how near it got."""
        problem, model = self.problem, self.problem.model
        if model is None:
            self._without_corrections(problem.truncations, self._most_degrees)
        else:
            self._with_formula(model)
            if self.best is None and self._needs_patch:
                self._with_patch(model)
            if model.unknowns and len(problem.inputs) > 1:
                self._confirm(model)
        if self.best is None:
            raise self._failure()
        return self.best

    def _confirm(self, model: Model) -> None:
        """Try the best plan between the samples. Where it fails, add samples and search again."""
        assert self._follower is not None
        for tries_left in reversed(range(_MOST_SEARCHES)):
            if self.best is None or not self.best.steps:
                return
            if (further := self._follower.doubts(self.samples, self.best.results)) is None:
                return
            self.samples = self.samples.joined(further)
            error = self._error(self.problem.values(self.samples.points), self.best.results)
            if error <= self.tolerance / MARGIN:
                return
            self.best, self.least_error = None, math.inf
            if tries_left:
                self._with_formula(model)

    def _with_patch(self, model: Model) -> None:
        """Take a truncation as far as it is good, and plan for the rest of the box alone."""
        problem, circuit, samples = self.problem, self.circuit, self.samples
        *_, (degrees, wires) = self._starts(problem.truncations, problem.subject.streams, _PATCH)
        near, values = problem.scaled(wires), problem.values(samples.points)
        (x,), (centre,) = problem.inputs.values(), problem.centres
        (distances,) = abs(values([offset := circuit.step("-", x, centre)]))
        is_good = abs(values(near) - samples.results).max(axis=0) <= self.tolerance / MARGIN / 2
        radius = distances[~is_good].min(initial=problem.extents[0])
        if not radius:
            return
        self.samples = Samples(*(rows[:, distances >= 0.7 * radius] for rows in samples))
        least, self._patience = self.least_error, _PATIENCE / 4
        self._with_formula(model)
        far, self.best, self.samples = self.best, None, samples
        if far is not None:
            # Each part is given a point where it is finite, when the other one counts.
            self.least_error, reach = least, mpq(0.9 * float(radius))
            is_near = circuit.step("within", offset, reach)
            edge = centre + (problem.side or 1) * reach
            near = circuit.replayed(near, {x: circuit.either(is_near, x, edge)})
            rest = circuit.replayed(far.results, {x: circuit.either(is_near, edge, x)})
            results = [circuit.either(is_near, *pair) for pair in zip(near, rest, strict=True)]
            self._offer(values, results, degrees, far.steps)

    def _with_formula(self, model: Model) -> None:
        problem, is_slow = self.problem, self.circuit.is_slow()
        builds = {problem.truncations: _DEGREES[-1]}
        if len(problem.inputs) == 1:
            builds[problem.quotients] = _PADE_DEGREES
        # Low orders with corrections come first, since they spare the costly coefficients.
        for is_corrected in (False, True) if is_slow else (True, False):
            for build, most in builds.items():
                if not is_corrected:
                    self._without_corrections(build, most)
                elif model.unknowns:
                    starts = list(self._starts(build, model.streams, _NEWTON_DEGREES))
                    for degrees, start in reversed(starts) if is_slow else starts:
                        if not (is_slow and self.best):
                            self._with_corrections(start, degrees)
        if not model.unknowns and self.best is None:  # the formula itself is all that is left
            self._offer(problem.values(self.samples.points), problem.results, 0, 0)
        for count in _STOPS if model.unknowns else ():
            if self.best is not None or self.least_error < _NOISE * self.rounding:
                return
            start = problem.truncations(model.streams, 3)
            even = [k / (count + 1) for k in range(1, count + 1)]
            growing = [[ratio ** (k - count) for k in range(count)] for ratio in (2.0, 1.4)]
            for stops in even, *growing, [s * (2 - s) for s in even]:
                self._with_corrections(self._by_stops(start, stops), 3, count)
            self._with_corrections(self._by_short_steps(count), 1, count)

    def _failure(self) -> ToleranceError:
        least = self.least_error
        is_rounding = least < _NOISE * self.rounding
        cause = "that is the rounding of floats" if is_rounding else "no plan does better"
        way_out = f"Take a tolerance of {1.1 * MARGIN * least:.1e} or more, or a smaller extent"
        if least > 0.01 * abs(self.samples.results).max():
            return ToleranceError(
                "cannot approximate the series on this box: no plan comes within 1% of its "
                "values. Take a smaller extent."
            )
        return ToleranceError(
            f"cannot approximate the series to {self.tolerance:g}: the error gets down to "
            f"{least:.1e}, and {cause}. It must be within half the tolerance. {way_out}."
        )
