"""The search for the cheapest steps that meet a tolerance.

A plan starts from a truncation, or in one variable from a Padé approximant. If the series solves
equations, Newton's steps on them may follow. Where no start is near enough, the plan first solves
them at a part of the way from the point, and goes on from there, or it takes short steps first.
A formula in one variable is patched where it is 0/0.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from ...core.errors import ToleranceError
from ...core.streams.stream import Stream
from ..circuits import Wire
from ..float_functions import Numbers
from .patches import OVERLAP, Patch, interpolated, patched
from .reference import Reference
from .terms import TermReader, TooFewTermsError

#: From so many degrees of some streams to a start for each.
_Build: TypeAlias = Callable[[TermReader, Sequence[Stream], int], list[Wire]]
_Values: TypeAlias = Callable[[Sequence[Wire]], Numbers]

#: The numbers of degrees that a start may have.
_DEGREES = (2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 24, 28, 34, 40, 48, 58, 70, 90, 128, 180, 256)
#: A start for Newton's method, and a Padé approximant, gain nothing from more degrees.
_NEWTON_DEGREES, _PADE_DEGREES = 12, 58
#: The degrees of the patch at the point, and the most patches elsewhere.
_PATCH, _MOST_PATCHES = 20, 16
#: So many plans may fail between the samples.
_MOST_SEARCHES = 6
#: The corrections at the end, and the numbers of stops on the way, that are tried.
_MOST_CORRECTIONS, _STOPS = 14, (1, 2, 3, 5, 8, 12, 20, 32)
#: Short steps shrink by this factor. An error within so many roundings is nothing but rounding.
_SHRINK, _NOISE = 0.75, 1e3
#: The error on the grid must be this far below the tolerance, which holds between its points too.
_MARGIN = 2


class Plan(NamedTuple):
    """Wires for the results, from so many degrees and corrections."""

    results: Sequence[Wire]
    degrees: int
    steps: int
    cost: int


class PlanSearch:
    """Tries plans, and keeps the cheapest that is good enough."""

    def __init__(self, reference: Reference) -> None:
        self.reference, self.samples = reference, reference.samples
        self.target = target = reference.target
        self.circuit, self.model = target.circuit, target.model
        self.allowed = target.tolerance.size / _MARGIN
        self.best: Plan | None = None
        self.least_error = math.inf
        reader = TermReader()
        self._built = cache(lambda build, streams, degrees: build(reader, streams, degrees))
        #: The size of the values, in the units of the error.
        self.size = 1.0 if target.tolerance.is_relative else float(abs(self.samples.results).max())
        #: What rounding the true values to floats does to them.
        self.rounding = self.size * 2.0**-53

    def _starts(
        self, build: _Build, streams: Sequence[Stream], most: int
    ) -> Iterator[tuple[int, list[Wire]]]:
        """Yield ever longer starts, for as long as their coefficients can be had."""
        last = None
        for degrees in (d for d in _DEGREES if d <= most):
            try:
                wires = self._built(build, tuple(streams), degrees)
            except TooFewTermsError:
                return
            if wires and wires != last:
                yield degrees, wires
            last = wires

    def errors(self, found: Numbers) -> Numbers:
        """Return the error of some floats at each sample."""
        errors = self.target.tolerance.errors(self.samples.gaps(found), self.samples.results)
        return errors + self.reference.slack.error

    def _values(self) -> _Values:
        return self.target.values(self.samples.points)

    def _error(self, values: _Values, results: Sequence[Wire]) -> float:
        return max(float(self.errors(values(results)).max()), self.rounding)

    def _is_too_dear(self, wires: Sequence[Wire]) -> bool:
        return self.best is not None and self.circuit.cost(wires) >= self.best.cost

    def _offer(self, values: _Values, results: Sequence[Wire], degrees: int, steps: int) -> bool:
        """Tell whether a plan is good enough, and keep it if it is the cheapest."""
        error = self._error(values, results)
        self.least_error = min(self.least_error, error)
        is_good = error <= self.allowed
        if is_good and not self._is_too_dear(results):
            self.best = Plan(results, degrees, steps, self.circuit.cost(results))
        return is_good

    def _without_corrections(self, build: _Build, most: int) -> None:
        target, errors = self.target, list[float]()
        for degrees, wires in self._starts(build, target.subject.streams, most):
            results, values = target.scaled(wires), self._values()
            if self._is_too_dear(results) or self._offer(values, results, degrees, 0):
                return
            errors.append(self._error(values, results))
            if degrees > 2 * _NEWTON_DEGREES and errors[-1] > 1e3 * min(errors):
                return  # it diverges

    def _by_stops(self, start: Sequence[Wire], stops: Sequence[float]) -> Sequence[Wire]:
        """Return the unknowns after a correction at each of some parts of the way."""
        target, circuit = self.target, self.circuit
        for k, part in enumerate(map(mpq, stops)):
            pairs = zip(target.inputs, target.centres, strict=True)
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
        target, circuit, model = self.target, self.circuit, self.model
        if self._is_too_dear(unknowns):
            return
        values = self._values()
        distance = abs(values(unknowns) - self.samples.unknowns).max(axis=0)
        noise = 1e-11 * (1 + float(abs(self.samples.unknowns).max()))
        for _ in range(_MOST_CORRECTIONS):
            unknowns, steps = self._corrected(unknowns, {}), steps + 1
            solved = dict(zip(model.unknowns, unknowns, strict=True))
            results = circuit.replayed(target.results, solved)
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
        circuit, model = self.circuit, self.model
        values = {**point, **dict(zip(model.unknowns, unknowns, strict=True))}
        steps = circuit.replayed(self.target.newton, values)
        if bound is not None:
            square = circuit.sum([circuit.product(step, step) for step in steps])
            excess = circuit.sum([circuit.product(square, mpq(bound**-2)), mpq(1)])
            scale = circuit.power(excess, mpq(-1, 2))
            steps = [circuit.product(step, scale) for step in steps]
        return [circuit.step("-", *pair) for pair in zip(unknowns, steps, strict=True)]

    def plan(self) -> Plan:
        """Return the cheapest plan that was found, or raise the error that says how near it got."""
        reference, is_line = self.reference, self.target.region.size == 1
        removable = reference.follower.removable
        # The formula has no value at a removable point, which need not be among the samples.
        self._search(may_use_formula=not removable)
        if self.best is None and is_line and (reference.is_singular or removable):
            self._with_patches()
        if self.model.unknowns and not is_line:
            self._confirm()
        if self.best is None:
            raise self._failure()
        return self.best

    def _confirm(self) -> None:
        """Try the best plan between the samples. Where it fails, add samples and search again."""
        for tries_left in reversed(range(_MOST_SEARCHES)):
            if self.best is None or not self.best.steps:
                return
            if (further := self.reference.doubts(self.samples, self.best.results)) is None:
                return
            self.samples = self.samples.joined(further)
            if self._error(self._values(), self.best.results) <= self.allowed:
                return
            self.best, self.least_error = None, math.inf
            if tries_left:
                self._search()

    def _patches(self) -> Iterator[Patch | None]:
        """Yield a patch for each place where the formula is 0/0, or None if none is good."""
        target, region, reference = self.target, self.target.region, self.reference
        others = [region.points(at).item() for at in reference.follower.removable]
        centres = [region.centre.item()] * reference.is_singular + others

        def room(centre: float) -> float:
            gaps = [abs(centre - other) for other in centres if other != centre]
            return float(min([2 * region.halves.item(), *gaps])) / 2

        def is_good(wires: Sequence[Wire]) -> Numbers:
            return self.errors(self._values()(wires)) <= self.allowed / 2

        if reference.is_singular:
            *_, (_, wires) = self._starts(target.truncations, target.subject.streams, _PATCH)
            patch = Patch(target.scaled(wires), centres[0], room(centres[0]))
            bad = patch.distances(self.samples.points)[~is_good(patch.results)]
            radius = float(bad.min(initial=patch.radius))
            yield patch._replace(radius=radius) if radius else None
        for centre in others:
            is_few = len(others) <= _MOST_PATCHES
            yield interpolated(reference, centre, room(centre), is_good) if is_few else None

    def _with_patches(self) -> None:
        """Take each patch as far as it is good, and plan for the rest of the box alone."""
        samples, least, patches = self.samples, self.least_error, list[Patch]()
        is_far = True
        for patch in self._patches():
            if patch is None:
                return
            patches.append(patch)
            is_far &= patch.distances(samples.points) >= OVERLAP * patch.radius
        self.samples = samples.chosen(is_far)
        self._search()
        far, self.best, self.samples = self.best, None, samples
        if far is not None:
            self.least_error, results = least, far.results
            for patch in patches:
                results = patched(self.target, results, patch)
            degrees = _PATCH if self.reference.is_singular else far.degrees
            self._offer(self._values(), results, degrees, far.steps)

    def _search(self, may_use_formula: bool = True) -> None:
        target, model, is_slow = self.target, self.model, self.circuit.is_slow()
        builds: dict[_Build, int] = {target.truncations: _DEGREES[-1]}
        if target.region.size == 1:
            builds[target.quotients] = _PADE_DEGREES
        may_correct = may_use_formula and bool(model.unknowns)
        # Low orders with corrections come first, since they spare the costly coefficients.
        for is_corrected in (False, True) if is_slow else (True, False):
            for build, most in builds.items():
                if not is_corrected:
                    self._without_corrections(build, most)
                elif may_correct:
                    starts = list(self._starts(build, model.streams, _NEWTON_DEGREES))
                    for degrees, start in reversed(starts) if is_slow else starts:
                        if not (is_slow and self.best):
                            self._with_corrections(start, degrees)
        if may_use_formula and not model.unknowns and self.best is None:
            degrees = model.stand_ins.degrees if model.owners else 0
            self._offer(self._values(), target.results, degrees, 0)
        for count in _STOPS if may_correct else ():
            if self.best is not None or self.least_error < _NOISE * self.rounding:
                return
            start = self._built(target.truncations, tuple(model.streams), 3)
            even = [k / (count + 1) for k in range(1, count + 1)]
            growing = [[ratio ** (k - count) for k in range(count)] for ratio in (2.0, 1.4)]
            shrinking = [s * (2 - s) for s in even], [1 - 0.5**k for k in range(1, count + 1)]
            for stops in even, *growing, *shrinking:
                self._with_corrections(self._by_stops(start, stops), 3, count)
            self._with_corrections(self._by_short_steps(count), 1, count)

    def _failure(self) -> ToleranceError:
        least = self.least_error
        is_rounding = least < _NOISE * self.rounding
        cause = "that is the rounding of floats" if is_rounding else "no plan does better"
        way_out = f"Take a tolerance of {1.1 * _MARGIN * least:.1e} or more, or a smaller extent"
        if least > 0.01 * self.size:
            limit = ""
            has_zero_divisor = self.reference.follower.stop or self.reference.follower.removable
            if self.target.region.size > 1 and has_zero_divisor:
                limit = " In several variables, only a truncation serves for a formula with 0/0."
            return ToleranceError(
                "cannot approximate the series on this box: no plan comes within 1% of its "
                f"values.{limit} Take a smaller extent."
            )
        return ToleranceError(
            f"cannot approximate the series to {self.target.tolerance.size:g}: the error gets down "
            f"to {least:.1e}, and {cause}. It must be within half the tolerance. {way_out}."
        )
