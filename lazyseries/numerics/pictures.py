"""Pictures that show how far a truncation can be trusted."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from .. import extras
from ..errors import InputError
from .functions import function_of
from .programs import program_of
from .truncated import Axis, Truncated

#: Points on a curve, truncations side by side, and lines of a grid in each direction.
_SAMPLES, _CURVES, _LINES = 401, 4, 13
#: At infinity, the picture starts at this part of the extent.
_NEAREST = 1 / 20


def figure(truncated: Truncated, extent: Any, values: Mapping[str, Any]) -> Any:
    """Return the picture of a series in one variable, or of a series or a map in two."""
    extras.require("matplotlib", "plot()")
    numpy = extras.require("numpy", "plot()")
    from matplotlib.figure import Figure

    shape = len(truncated.axes), len(truncated.coordinates)
    if shape not in _KINDS:
        raise InputError(
            f"there is no picture of {shape[1]} coordinate(s) in {shape[0]} variable(s). Plot a "
            "series in one or two variables, or a map of the plane."
        )
    if not 0 < float(extent) < numpy.inf:
        raise InputError(f"the extent must be a positive number, not {extent}")

    def function(part: Truncated) -> Callable[..., Any]:
        f = function_of(program_of(part._replace(is_map=True)))
        return lambda *point: [numpy.where(z.imag, numpy.nan, z.real) for z in f(*point, **values)]

    origin = (0,) * shape[0]
    at_centres = truncated._replace(coordinates=[{origin: a.centre} for a in truncated.axes])
    result = Figure(figsize=(6.4, 4.8), layout="constrained")
    with numpy.errstate(all="ignore"):
        centres = [float(c[0]) for c in function(at_centres)(*numpy.ones((shape[0], 1)))]
        spans = [
            _span(numpy, *pair, float(extent)) for pair in zip(truncated.axes, centres, strict=True)
        ]
        _KINDS[shape](result.subplots(), numpy, truncated, spans, function)
    return result


def _span(numpy: Any, axis: Axis, centre: float, extent: float) -> Any:
    if axis.is_infinite:
        return axis.sign * numpy.linspace(extent * _NEAREST, extent, _SAMPLES)
    return numpy.linspace(centre - extent, centre + extent, _SAMPLES)


def _below(truncated: Truncated, order: Any) -> Truncated:
    """Return the terms up to a degree."""
    kept = [{m: c for m, c in terms.items() if sum(m) <= order} for terms in truncated.coordinates]
    return truncated._replace(coordinates=kept)


def _degrees(truncated: Truncated, count: int) -> list[Any]:
    """Return some degrees at which there are terms, evenly spread up to the last."""
    found = sorted({sum(m) for terms in truncated.coordinates for m in terms}) or [0]
    return sorted({found[-(-k * len(found) // count) - 1] for k in range(1, count + 1)})


def _limits(numpy: Any, reference: Any, shown: Any) -> tuple[float, float]:
    """Return the range of the tame curve, with room for the others, which may run away."""
    tame, wild = (v[numpy.isfinite(v)] for v in map(numpy.ravel, (reference, shown)))
    if not (tame.size and wild.size):
        return -1, 1
    low, high = numpy.percentile(tame, [2, 98])
    room = (high - low) or abs(high) or 1
    low, high = (
        max(min(wild.min(), low), low - room / 2),
        min(max(wild.max(), high), high + room / 2),
    )
    return low - room / 20, high + room / 20


def _curves(axes: Any, numpy: Any, truncated: Truncated, spans: Any, function: Any) -> None:
    degrees = _degrees(truncated, _CURVES)
    curves = [function(_below(truncated, degree))(*spans)[0] for degree in degrees]
    for degree, curve in zip(degrees, curves, strict=True):
        axes.plot(*spans, curve, label=f"up to degree {degree}", lw=1.2 + (degree == degrees[-1]))
    # Where the series diverges, its last two truncations part, and their values mean nothing.
    gap = abs(curves[-1] - curves[max(len(curves) - 2, 0)])
    sound = curves[-1][gap <= numpy.nanmedian(gap)] if numpy.isfinite(gap).any() else gap
    axes.set_ylim(*_limits(numpy, numpy.append(sound, 2 * sound - numpy.mean(sound)), curves))
    axes.set(xlabel=truncated.axes[0].name, ylabel="value of the truncation")
    axes.grid(alpha=0.3)
    axes.legend()


def _levels(axes: Any, numpy: Any, truncated: Truncated, spans: Any, function: Any) -> None:
    grid = numpy.meshgrid(*spans)
    levels = axes.contourf(*grid, *function(truncated)(*grid), levels=_LINES)
    axes.figure.colorbar(levels, ax=axes, label="value of the truncation")
    axes.set(xlabel=truncated.axes[0].name, ylabel=truncated.axes[1].name)


def _grid(axes: Any, numpy: Any, truncated: Truncated, spans: Any, function: Any) -> None:
    xs, ys = spans
    few_x, few_y = (numpy.linspace(s[0], s[-1], _LINES) for s in spans)
    pairs = numpy.broadcast_arrays(few_x, ys[:, None]), numpy.broadcast_arrays(xs[:, None], few_y)
    x, y = numpy.concatenate(pairs, axis=2)
    *lower, last = _degrees(truncated, 2)
    images = []
    for degree, colour in [*((degree, "0.75") for degree in lower), (last, "C0")]:
        images.append(function(_below(truncated, degree))(x, y))
        axes.plot(*images[-1], color=colour, lw=0.9)[0].set_label(f"up to degree {degree}")
    for k, set_limits in enumerate((axes.set_xlim, axes.set_ylim)):
        set_limits(*_limits(numpy, images[0][k], [image[k] for image in images]))
    names = [axis.name for axis in truncated.axes]
    axes.set(xlabel="coordinate 0", ylabel="coordinate 1", aspect="equal")
    axes.set_title(f"The image of a grid in {names[0]} and {names[1]}")
    axes.figure.legend(loc="outside lower center", ncols=2)


_KINDS = {(1, 1): _curves, (2, 1): _levels, (2, 2): _grid}
