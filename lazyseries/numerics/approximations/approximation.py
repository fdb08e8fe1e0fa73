"""The public `Approximation`."""

from __future__ import annotations

import math
from numbers import Real
from typing import TYPE_CHECKING, Any

from ...core import extras
from ...core.errors import InputError, brief
from ...core.extras import numpy
from ...core.formulas.functions.table import FUNCTIONS
from ...core.outside import Storable
from ..boxes import positive
from ..callables import function_of
from ..code import source_text
from ..float_functions import Numbers
from ..programs import Program, in_floats
from ..truncated import Subject
from . import refusals
from .attempts import reference_for
from .pictures import Measurement, error_figure
from .plans import PlanSearch
from .targets import Tolerance
from .terms import NotRealValueError, TooFewTermsError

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
        """The largest error that was measured in any coordinate, relative if the tolerance is.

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
        pairs = zip(self._program.variables, self._measurement.box, strict=True)
        ranges = ", ".join(f"{low:.12g} <= {name} <= {high:.12g}" for name, (low, high) in pairs)
        return f"{self._measurement.label} {self.error:.1e} for {ranges}"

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


def _overflowing(program: Program, points: Numbers) -> list[str]:
    """Return the functions that are infinite at some of the points."""
    found = set()

    def watched(name: str, *values: Numbers) -> Numbers:
        result = in_floats(name, *values)
        if name in FUNCTIONS and numpy.isinf(result).any():
            found.add(name)
        return result

    program.run(points, watched)
    return sorted(found)


def approximated(
    subject: Subject, extent: object, tolerance: object, relative: object
) -> Approximation:
    """Return the approximation of series that have no parameters."""
    extras.require("numpy", "approximate()")
    if relative not in (True, False):
        raise TypeError(f"relative is True or False, not {brief(relative)}")
    allowed = Tolerance(positive(tolerance, "the tolerance"), bool(relative))
    subject.space.domain.require_floats()
    with numpy.errstate(all="ignore"):
        try:
            reference = reference_for(subject, extent, allowed)
            search = PlanSearch(reference)
            plan = search.plan()
        except NotRealValueError:
            raise InputError(
                "cannot approximate a series whose point or coefficients are not real. For a "
                "truncation in complex numbers, use to_function."
            ) from None
        except TooFewTermsError:
            raise refusals.too_few_terms() from None
        target, (points, _, true, _) = reference.target, search.samples
        errors = search.errors(target.values(points)(plan.results))
        errors = numpy.maximum(errors, allowed.errors(abs(true) * 2.0**-53, true))
        program = target.circuit.program(target.inputs, plan.results)
        program = program._replace(
            variables=subject.space.variables,
            is_map=subject.is_map,
            overflowing=_overflowing(program, points),
        )
    listed = points.tolist(), errors.tolist()
    kind = reference.slack.is_estimate, allowed.is_relative
    measurement = Measurement(target.region.box, *listed, allowed.size, *kind)
    order = float(subject.e) + plan.degrees / subject.q if plan.degrees else 0
    return approximation(program, measurement, math.ceil(order), plan.steps)
