"""Values that share no rounding with a plan.

Each is computed twice in `mpfr`: with deliberate noise, and with more bits and none. Newton's steps
on the unknowns come before both. Where the two differ, the bits are doubled.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...core.errors import ToleranceError
from ...core.extras import numpy
from ..circuits import Wire
from ..float_functions import Numbers
from .targets import Target
from .values import as_mpfr, precise_values, working_precision

#: The precisions that are tried, and the further bits of the second run.
_BITS, _FURTHER_BITS = (128, 256, 512, 1024), 64
#: The two runs must agree to this part of the tolerance. For a relative one, a value that is 0 to
#: all those bits counts as found.
_AGREEMENT, _NOTHING = 2.0**-24, 2.0**-950
#: Where a formula is 0/0, it is taken this part of the way back to the point.
_ASIDE = 2.0**-100


class Samples(NamedTuple):
    """Points, and there the unknowns and the results. Each variable or coordinate has a row."""

    points: Numbers
    unknowns: Numbers
    results: Numbers
    #: What the results lost when they were rounded to floats.
    residues: Numbers

    def joined(self, other: Samples) -> Samples:
        """Return these samples and some others."""
        return Samples(*map(numpy.hstack, zip(self, other, strict=True)))

    def chosen(self, columns: Numbers) -> Samples:
        """Return some of the samples."""
        return Samples(*(rows[:, columns] for rows in self))

    def gaps(self, found: Numbers) -> Numbers:
        """Return how far some floats are from the results."""
        return abs(found - self.results - self.residues)


def true_values(
    target: Target, wires: Sequence[Wire], points: Numbers, guesses: Numbers
) -> Samples:
    """Return some wires at points, where the unknowns are near the guesses."""
    n, count = points.shape
    starts = numpy.vstack([points, guesses])
    offsets = points - target.region.centre
    back = target.region.reaches(offsets) * target.region.inward() - 2 * offsets
    aside = _ASIDE * numpy.vstack([back, abs(guesses) + _ASIDE])
    found = Samples(points, 0.0 * guesses, *numpy.zeros((2, len(wires), count)))
    left, is_aside = numpy.arange(count), numpy.zeros(count, bool)
    for steps, bits in enumerate(_BITS, 1):
        with working_precision(bits):
            inputs = as_mpfr(starts[:, left]) + (aside * is_aside)[:, left]
            rough = _after_newton(target, wires, inputs, steps, is_noisy=True)
        with working_precision(bits + _FURTHER_BITS):
            values = _after_newton(target, wires, inputs, 1, is_noisy=False)
            floats, gaps = values.astype(float), (values - rough).astype(float)
            found.residues[:, left] = (values - floats).astype(float)
        found.unknowns[:, left], found.results[:, left] = inputs[n:].astype(float), floats
        size, is_relative = target.tolerance
        allowed = numpy.maximum(abs(floats) * size, _NOTHING) if is_relative else size
        is_aside[left] |= ~numpy.isfinite(floats + gaps).all(axis=0)
        left = left[~(numpy.isfinite(floats) & (abs(gaps) <= _AGREEMENT * allowed)).all(axis=0)]
        if not len(left):
            return found
    raise ToleranceError(
        f"cannot approximate the series on this box: at {target.place(points[:, left[0]])} its "
        f"value is too large for a float, or is not found even with {_BITS[-1]} bits. Take a "
        "smaller box."
    )


def _after_newton(
    target: Target, wires: Sequence[Wire], inputs: Numbers, steps: int, is_noisy: bool
) -> Numbers:
    """Correct the unknowns, which are the last rows of the inputs, and return some wires there."""
    named, unknowns = (
        dict(zip(target.all_inputs, inputs, strict=False)),
        inputs[target.region.size :],
    )
    for _ in range(steps if len(unknowns) else 0):
        unknowns -= precise_values(target.circuit, named, target.newton, is_noisy)
    return precise_values(target.circuit, named, wires, is_noisy)
