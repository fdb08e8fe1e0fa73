"""The picture of the error of an approximation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...core import extras
from ...core.extras import numpy
from ...core.loading import load
from ..figures import new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Errors are drawn down to so many powers of ten below the largest.
_DECADES = 6


class Measurement(NamedTuple):
    """The errors at points, which have a row for each variable. The box has its ends."""

    box: Sequence[tuple[float, float]]
    points: Sequence[Sequence[float]]
    errors: Sequence[float]
    tolerance: float
    is_estimate: bool
    is_relative: bool = False

    @property
    def label(self) -> str:
        """What its errors are called."""
        kind = "relative error" if self.is_relative else "error"
        return f"estimated {kind}" if self.is_estimate else f"measured {kind}"


def error_figure(variables: Sequence[str], measurement: Measurement) -> Figure:
    """Return the error along a line, over a plane, or against the distance from the middle."""
    extras.require("matplotlib", "plot()")
    extras.require("numpy", "plot()")
    box, tolerance = numpy.array(measurement.box), measurement.tolerance
    points, places = numpy.unique(measurement.points, axis=1, return_index=True)
    largest = max(*measurement.errors, tolerance * 1e-20)
    errors = numpy.maximum(numpy.array(measurement.errors)[places], largest / 10**_DECADES)
    label, figure = measurement.label, new_figure()
    axes = figure.subplots()
    axes.set_title(
        f"The largest {label} is {max(measurement.errors):.1e}, of {tolerance:g} allowed"
    )
    if len(variables) == 2:
        norm = load("matplotlib.colors").LogNorm(errors.min() / 1.01, largest)
        cells = axes.tripcolor(*points, errors, norm=norm, shading="gouraud")
        figure.colorbar(cells, ax=axes, label=label)
        axes.set(xlabel=variables[0], ylabel=variables[1], xlim=box[0], ylim=box[1])
        return figure
    if len(variables) == 1:
        along, name = points[0], variables[0]
    else:
        along = (abs(points.T - box.mean(axis=1)) / (box[:, 1] - box.mean(axis=1))).max(axis=1)
        name = "part of the way from the middle to the boundary"
    axes.semilogy(along, errors, ".", markersize=2, label=label)
    axes.axhline(tolerance, color="C3", label="tolerance")
    axes.set(xlabel=name, ylabel="error")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=2, markerscale=4)
    return figure
