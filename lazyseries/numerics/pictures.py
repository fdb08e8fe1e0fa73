"""Pictures that show how far a truncation can be trusted."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ..core import extras
from ..core.errors import InputError, SeriesError
from ..core.extras import numpy
from ..core.polynomials.space import Degree
from .boxes import Box, box_around, read_extent
from .callables import function_of
from .figures import new_figure
from .float_functions import Numbers
from .truncated import Axis, Truncated
from .truncations import program_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


#: Points on a curve, truncations side by side, and lines of a grid in each direction.
_SAMPLES, _CURVES, _LINES = 401, 4, 13
#: At infinity, the picture starts at this part of the extent.
_NEAREST = 1 / 20
#: In two variables, at least so many further degrees must stay below this part of the first terms.
_FURTHER, _TRUSTED = 4, 0.01
#: A grid shrinks to the part of the box that is trusted, at most so often.
_HALVINGS = 20


class _Drawing:
    """A truncation on its box, with values for the parameters."""

    def __init__(self, truncated: Truncated, extent: object, values: Mapping[str, Any]) -> None:
        self.truncated, self._values = truncated, values
        self.variables = [axis.name for axis in truncated.axes]
        origin = (0,) * len(self.variables)
        constants = truncated._replace(coordinates=[{origin: a.centre} for a in truncated.axes])
        self.centres = self.at(constants, *numpy.ones((len(origin), 1)))[:, 0].tolist()
        if truncated.axes[0].is_infinite:
            box: Box = [_ends_at_infinity(truncated.axes[0], extent)]
        elif numpy.isnan(self.centres).any():
            raise InputError("cannot plot a series whose point is not real. Use to_function.")
        else:
            box = box_around(extent, self.variables, self.centres)
        self.spans = [numpy.linspace(low, high, _SAMPLES) for low, high in box]

    def at(self, part: Truncated, *point: Numbers) -> Numbers:
        """Return a row for each coordinate, with NaN where it is not real."""
        rows = function_of(program_of(part._replace(is_map=True)))(*point, **self._values)
        return numpy.array([numpy.where(z.imag, numpy.nan, z.real) for z in rows])


def figure(
    terms_below: Callable[[Degree], Truncated],
    order: Degree,
    extent: object,
    values: Mapping[str, Any],
) -> Figure:
    """Return the picture of a series in one variable, or of a series or a map in two."""
    extras.require("matplotlib", "plot()")
    truncated = terms_below(order)
    shape = len(truncated.axes), len(truncated.coordinates)
    if shape not in ((1, 1), (2, 1), (2, 2)):
        raise InputError(
            f"there is no picture of {shape[1]} coordinate(s) in {shape[0]} variable(s). Plot a "
            "series in one or two variables, or a map of the plane."
        )
    result = new_figure()
    with numpy.errstate(all="ignore"):
        drawing = _Drawing(truncated, extent, values)
        if shape == (1, 1):
            _curves(result.subplots(), drawing)
        else:
            draw = _levels if shape == (2, 1) else _grid
            draw(result, drawing, _Trust(drawing, terms_below, order))
    return result


def _ends_at_infinity(axis: Axis, extent: object) -> tuple[float, float]:
    (item,) = read_extent(extent, [axis.name])
    if isinstance(item, float):
        return axis.sign * item * _NEAREST, axis.sign * item
    return item


def _part(truncated: Truncated, low: Degree, high: Degree) -> Truncated:
    """Return the terms from one degree up to another, both included."""
    kept = [{m: c for m, c in f.items() if low <= sum(m) <= high} for f in truncated.coordinates]
    return truncated._replace(coordinates=kept)


def _degrees(truncated: Truncated) -> list[Degree]:
    """Return the degrees at which there are terms."""
    return sorted({sum(m) for terms in truncated.coordinates for m in terms}) or [0]


def _limits(reference: Numbers, shown: Numbers) -> tuple[float, float]:
    """Return the range of the tame curve, with room for the others, which may run away."""
    tame, wild = (v[numpy.isfinite(v)] for v in map(numpy.ravel, (reference, shown)))
    if not (tame.size and wild.size):
        return -1, 1
    low, high = numpy.percentile(tame, [2, 98])
    room = (high - low) or abs(high) or 1
    low = max(min(wild.min(), low), low - room / 2)
    high = min(max(wild.max(), high), high + room / 2)
    return low - room / 20, high + room / 20


def _curves(axes: Axes, drawing: _Drawing) -> None:
    truncated, (span,) = drawing.truncated, drawing.spans
    found = _degrees(truncated)
    degrees = sorted({found[-(-k * len(found) // _CURVES) - 1] for k in range(1, _CURVES + 1)})
    curves = [drawing.at(_part(truncated, found[0], degree), span)[0] for degree in degrees]
    for degree, curve in zip(degrees, curves, strict=True):
        axes.plot(span, curve, label=f"up to degree {degree}", lw=1.2 + (degree == degrees[-1]))
    # Where the series diverges, its last two truncations part, and their values mean nothing.
    gap = abs(curves[-1] - curves[max(len(curves) - 2, 0)])
    sound = curves[-1][gap <= numpy.nanmedian(gap)] if numpy.isfinite(gap).any() else gap
    axes.set_ylim(*_limits(numpy.append(sound, 2 * sound - numpy.mean(sound)), curves))
    axes.set(xlabel=drawing.variables[0], ylabel="value of the truncation")
    axes.grid(alpha=0.3)
    axes.legend()


class _Trust:
    """Where in the plane the terms after a truncation are too small to show.

    Where those are unknown, its own last terms stand in. Either way it is only an estimate.
    """

    def __init__(
        self, drawing: _Drawing, terms_below: Callable[[Degree], Truncated], order: Degree
    ) -> None:
        self._drawing, degrees = drawing, _degrees(drawing.truncated)
        longest_gap = max((b - a for a, b in pairwise(degrees)), default=0)
        try:
            longer, which = terms_below(order + max(_FURTHER, longest_gap)), "next"
            rest = [degree for degree in _degrees(longer) if degree >= order]
        except SeriesError:
            longer, which, rest = drawing.truncated, "last", degrees[1:][-1:]
        self._rest = [_part(longer, degree, degree) for degree in rest]
        self.rule = f"the {which} terms are below {_TRUSTED:.0%} of the first"
        self._first = [_part(longer, d, d) for d in _degrees(longer) if d > 0][:1]
        # The first terms have zeros, so they count as they are at their largest on an ellipse.
        self._centre = a, b = drawing.centres
        self._extents = abs(drawing.spans[0] - a).max(), abs(drawing.spans[1] - b).max()
        circle = numpy.exp(1j * numpy.linspace(0, 2 * numpy.pi, _SAMPLES))
        x, y = a + self._extents[0] * circle.real, b + self._extents[1] * circle.imag
        sizes = self._size(self._first, x, y)
        self._scale = numpy.nanmax(sizes, initial=0)

    def _size(self, parts: list[Truncated], x: Numbers, y: Numbers) -> Numbers:
        return sum((abs(self._drawing.at(part, x, y)).max(axis=0) for part in parts), 0 * x)

    def holds(self, x: Numbers, y: Numbers) -> Numbers:
        """Tell for each point whether the truncation can be trusted there."""
        (a, b), (width, height) = self._centre, self._extents
        distance = numpy.hypot((x - a) / width, (y - b) / height)
        degree = _degrees(self._first[0])[0] if self._first else 0
        return self._size(self._rest, x, y) <= _TRUSTED * self._scale * distance**degree

    def spans(self) -> list[Numbers]:
        """Return the box, halved for as long as hardly anything outside its half is trusted."""
        spans = self._drawing.spans
        for _ in range(_HALVINGS):
            halves = [(span + a) / 2 for span, a in zip(spans, self._centre, strict=True)]
            if self.holds(*_lines(halves, 2)).mean() > 0.1:
                break
            spans = halves
        return spans


def _lines(spans: list[Numbers], count: int) -> Numbers:
    """Return x and y along so many lines in each direction, with a column for each line."""
    (xs, ys), (few_x, few_y) = spans, (numpy.linspace(s[0], s[-1], count) for s in spans)
    pairs = numpy.broadcast_arrays(few_x, ys[:, None]), numpy.broadcast_arrays(xs[:, None], few_y)
    return numpy.concatenate(pairs, axis=2)


def _shade(axes: Axes, drawing: _Drawing, is_trusted: Numbers) -> None:
    """Hatch the part of the box in which the truncation cannot be trusted."""
    axes.contourf(*drawing.spans, 1.0 * is_trusted, [-1, 0.5], colors="0.9", hatches=["//"])
    axes.set(xlabel=drawing.variables[0], ylabel=drawing.variables[1], aspect="equal")


def _levels(result: Figure, drawing: _Drawing, trust: _Trust) -> None:
    axes, grid = result.subplots(), numpy.meshgrid(*drawing.spans)
    is_trusted = trust.holds(*grid)
    values = numpy.ma.masked_where(~is_trusted, drawing.at(drawing.truncated, *grid)[0])
    levels = axes.contourf(*grid, values, levels=_LINES)
    result.colorbar(levels, ax=axes, label="value of the truncation")
    _shade(axes, drawing, is_trusted)
    axes.set_title(f"Shown where {trust.rule}", fontsize="medium")


def _grid(result: Figure, drawing: _Drawing, trust: _Trust) -> None:
    result.set(size_inches=(8.4, 4.8), layout_engine="none")
    axes, (x, y) = result.add_axes((0.1, 0.11, 0.52, 0.8)), _lines(trust.spans(), _LINES)
    is_drawn = trust.holds(x, y)
    axes.plot(*numpy.where(is_drawn, drawing.at(drawing.truncated, x, y), numpy.nan), "C0", lw=0.9)
    names, arguments = list(drawing.truncated.names), ", ".join(drawing.variables)
    if names and names != drawing.variables:
        labels = [f"{name}({arguments})" for name in names]
    else:
        labels = [f"{name} of the image" for name in drawing.variables]
    axes.set(xlabel=labels[0], ylabel=labels[1], aspect="equal", adjustable="datalim")
    result.suptitle(f"The image of a grid, where {trust.rule}", fontsize="medium")
    box = axes.inset_axes((1.19, 0.2, 0.5, 0.6))
    box.plot(*numpy.where(is_drawn, [x, y], numpy.nan), "C0", lw=0.5)
    _shade(box, drawing, trust.holds(*numpy.meshgrid(*drawing.spans)))
    box.set_title(
        "The grid in its box, which is\nhatched where it is not trusted", fontsize="small"
    )
