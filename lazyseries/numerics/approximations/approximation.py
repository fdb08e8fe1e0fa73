"""The public `Approximation`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from ...core import extras
from ...core.errors import InputError, brief
from ...core.extras import numpy
from ...core.outside import Storable
from ..callables import function_of, run
from ..code import source_text
from ..float_functions import Numbers
from ..programs import Program
from ..truncated import Subject
from .models import NotRealValueError
from .pictures import Measurement, error_figure
from .plans import PlanSearch
from .targets import Target

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: So many points of an array are taken at a time, since each step holds an array.
_CHUNK = 4096


class Approximation(Storable):
    """A function of floats or arrays that stands for a series on a box, as `approximate` gives it.

    >>> from lazyseries import invert
    >>> W = invert("x*exp(x)").approximate(0.3, 1e-10)
    >>> round(W(0.25), 9), W.error < 1e-10
    (0.203888355, True)
    """

    __slots__ = ("_measurement", "_order", "_program", "_steps")

    _program: Program
    _measurement: Measurement
    _order: int
    _steps: int

    def __init__(self, *arguments: object) -> None:
        raise TypeError("make an Approximation from a series or a map, as in f.approximate(0.5)")

    @property
    def error(self) -> float:
        """The largest error that was measured, in any coordinate.

        For a series that is known only by its coefficients it is an estimate, as `repr` says.
        """
        return max(self._measurement.errors)

    @property
    def order(self) -> int:
        """The order of the terms that it starts from, or 0 if it is the formula of the series."""
        return self._order

    @property
    def steps(self) -> int:
        """The number of Newton's steps after that start."""
        return self._steps

    def __call__(self, *point: Any) -> Any:
        """Return the value at floats or arrays, one for each variable. A map gives a tuple."""
        function = function_of(self._program)
        if all(isinstance(x, Real) for x in point) or len(point) != len(self._program.variables):
            return function(*point)
        arrays = numpy.broadcast_arrays(*point)
        if arrays[0].size <= _CHUNK:
            return function(*point)
        rows = [array.ravel() for array in arrays]
        starts = range(0, arrays[0].size, _CHUNK)
        parts = [function(*(row[k : k + _CHUNK] for row in rows)) for k in starts]
        whole = numpy.concatenate(parts, axis=-1)
        shape = arrays[0].shape
        if self._program.is_map:
            return tuple(row.reshape(shape) for row in whole)
        return whole.reshape(shape)

    def _claim(self) -> str:
        box, _, _, _, is_estimate = self._measurement
        pairs = zip(self._program.variables, box, strict=True)
        ranges = ", ".join(f"{low:.12g} <= {name} <= {high:.12g}" for name, (low, high) in pairs)
        return f"{'estimated' if is_estimate else 'measured'} error {self.error:.1e} for {ranges}"

    def to_code(self, language: str, name: str = "f") -> str:
        """Return source text in the `language` "python" or "c", with the box and the error.

        It has a fixed number of steps, and no loop.
        """
        return source_text(self._program._replace(notes=(self._claim(),)), language, name)

    def plot(self) -> Figure:
        """Return a Matplotlib `Figure` of the error on the box."""
        return error_figure(self._program.variables, self._measurement)

    def __repr__(self) -> str:
        steps = f"{self.steps} step{'s' * (self.steps != 1)}"
        return f"<Approximation of order {self.order} with {steps}: {self._claim()}>"


def approximation(
    program: Program, measurement: Measurement, order: int, steps: int
) -> Approximation:
    """Return the public object."""
    result = object.__new__(Approximation)
    result._program, result._measurement = program, measurement
    result._order, result._steps = order, steps
    return result


def data_of(a: Approximation) -> tuple[Program, Measurement, int, int]:
    """Undo `approximation`."""
    return a._program, a._measurement, a._order, a._steps


def _positive(value: Any, what: str) -> float:
    if isinstance(value, str | bytes) or not hasattr(value, "__float__"):
        raise TypeError(f"{what} is a number, not {type(value).__name__}")
    if not 0 < float(value) < math.inf:
        raise InputError(f"{what} must be a positive number, not {brief(value)}")
    return float(value)


def _extents(extent: Any, variables: Sequence[str]) -> list[float]:
    if isinstance(extent, dict) and set(extent) == set(variables):
        extent = [extent[name] for name in variables]
    is_list = isinstance(extent, list | tuple) or getattr(extent, "ndim", 0) == 1
    given = list(extent) if is_list else [extent] * len(variables)
    if len(given) != len(variables):
        raise InputError(
            f"the extent is one half-width, or one for each of {', '.join(variables)}, but there "
            f"are {len(given)}"
        )
    return [_positive(half, "an extent") for half in given]


def approximated(subject: Subject, extent: object, tolerance: object) -> Approximation:
    """Return the approximation of series that have no parameters."""
    extras.require("numpy", "approximate()")
    space = subject.space
    extents, allowed = _extents(extent, space.variables), _positive(tolerance, "the tolerance")
    space.domain.require_floats()
    try:
        with numpy.errstate(all="ignore"):
            problem = Target(subject, extents)
            search = PlanSearch(problem, allowed)
            plan, (points, true, _) = search.plan(), search.samples
    except NotRealValueError:
        raise InputError(
            "cannot approximate a series whose point or coefficients are not real. For a "
            "truncation in complex numbers, use to_function."
        ) from None
    program = problem.circuit.program(problem.inputs, plan.results, subject.is_map)
    found: Numbers = numpy.array([row + 0 * points[0] for row in run(program, list(points))])
    errors = numpy.maximum(abs(found - true).max(axis=0), abs(true).max(axis=0) * 2.0**-53)
    box = [
        (float(a) - (problem.side <= 0) * half, float(a) + (problem.side >= 0) * half)
        for a, half in zip(problem.centres, extents, strict=True)
    ]
    listed = points.tolist(), errors.astype(float).tolist()
    measurement = Measurement(box, *listed, allowed, problem.model is None)
    order = float(subject.e) + plan.degrees / subject.q if plan.degrees else 0
    return approximation(program, measurement, math.ceil(order), plan.steps)
