"""Points that fill a box, on rays from the point of the series. Each variable has a row."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from gmpy2 import mpq

from ...core.domains.exact_numbers import Rational
from ...core.extras import numpy
from ..boxes import Box
from ..float_functions import Numbers

#: The nearest samples are so many powers of ten nearer to the point than the boundary is. A
#: relative error needs more, since it does not shrink with the value.
DECADES, RELATIVE_DECADES = 12, 30


class Region:
    """A box, as it is seen from the point. An offset is a place minus the point."""

    def __init__(self, box: Box, centres: Sequence[Rational], side: int) -> None:
        self.box, self.size = box, len(box)
        self.centre = numpy.array([[float(a)] for a in centres])
        self._ends = numpy.transpose(box)[:, :, None]
        #: The offsets of the ends.
        self.lows, self.highs = self._ends - self.centre
        self.halves = (self.highs - self.lows) / 2
        #: The spacing of the floats at the point, as a part of the box.
        self.grain = float((numpy.spacing(abs(self.centre)) / self.halves).max())
        if side * (mpq(self.centre.item(0)) - centres[0]) < 0:  # it was rounded past the side
            self._ends[int(side < 0)] = numpy.nextafter(self.centre, side * numpy.inf)

    def points(self, offsets: Numbers) -> Numbers:
        """Return the floats of the box at some offsets."""
        low, high = self._ends
        points = numpy.where(offsets <= self.lows, low, self.centre + offsets)
        return numpy.where(offsets >= self.highs, high, points).clip(low, high)

    def inward(self) -> Numbers:
        """Return an offset into the box, on no line where a formula is likely to be 0/0."""
        shares = 1 / numpy.sqrt(numpy.arange(self.size) + numpy.pi)[:, None]
        return shares * numpy.where(self.highs > 0, self.highs, self.lows)

    def clipped(self, offsets: Numbers) -> Numbers:
        """Return the nearest offsets inside the box."""
        return offsets.clip(self.lows, self.highs)

    def reaches(self, offsets: Numbers) -> Numbers:
        """Return what part of the way to the boundary each offset is."""
        parts = offsets / numpy.where(offsets > 0, self.highs, self.lows)
        return numpy.where(offsets == 0, 0, abs(parts)).max(axis=0)

    def directions(self, count: int) -> Numbers:
        """Return offsets to the boundary, corners included, for a grid of so many points."""
        n, random = self.size, numpy.random.default_rng(0)
        if n == 1:
            units = numpy.array([[-1.0, 1.0]])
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
        # Where the point is on a face, the rays that would leave by it run along it.
        ends = units * numpy.where(units > 0, self.highs, -self.lows)
        ends = ends[:, self.reaches(ends) > 0]
        return numpy.unique(ends / self.reaches(ends), axis=1)

    def fractions(self, rays: int, count: int, decades: float = DECADES) -> Numbers:
        """Return how far along each ray the points lie: densely far out, and at each scale."""
        each = max(count // rays, 6)
        small = max(each // (4 if self.size == 1 else 8), 1)
        shifts = numpy.random.default_rng(1).uniform(size=(rays, 1))
        spread = numpy.sin((numpy.arange(each - small) + shifts) / (each - small) * numpy.pi / 2)
        tiny = 10.0 ** (-decades * ((numpy.arange(small) + shifts) / small) ** 2)
        parts = [0 * shifts, tiny, spread, 0 * shifts + 1]
        if self.size == 1:  # a singularity may lie just past an end
            parts.append(1 - 10.0 ** (-16 * (numpy.arange(small // 2) + shifts) / (small // 2)))
        return numpy.concatenate(parts, axis=1)
