"""A Matplotlib figure that needs no `pyplot`, and shows itself in a notebook all the same."""

from __future__ import annotations

from functools import partial
from io import BytesIO
from typing import TYPE_CHECKING

from ..core.loading import load

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _as_png(figure: Figure) -> bytes:
    file = BytesIO()
    figure.savefig(file, format="png")
    return file.getvalue()


def new_figure() -> Figure:
    """Return an empty figure."""
    figure = load("matplotlib.figure").Figure(figsize=(6.4, 4.8), layout="constrained")
    # IPython learns how to draw a figure only when pyplot is first used, but always asks for this.
    figure._repr_png_ = partial(_as_png, figure)
    return figure
