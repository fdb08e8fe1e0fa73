"""The search between the rays. Trouble there shows as a dip of some quantity toward 0."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...core.extras import numpy
from ..circuits import Wire
from ..float_functions import Numbers
from .rays import SHORTEST, Follower

#: The dips of one quantity that are searched: on a line, and in several variables.
_ON_A_LINE, _SEEDS = 32, 4
#: The rounds for each dip, and their points for each variable.
_MOST_ROUNDS, _TRIES = 100, 32
#: A quantity has settled if it changes by less than this factor.
_SETTLED = 1.2
#: In floats, a dip that has not settled on this scale may be a zero that rounding hides.
_FLOAT_SCALE = 1e-5


class Dip(NamedTuple):
    """Offsets on the way down, which are hints for new rays, and the last with its unknowns."""

    hints: list[Numbers]
    at: Numbers
    unknowns: Numbers
    is_zero: bool


def dips_of(
    follower: Follower, wire: Wire, offsets: Numbers, unknowns: Numbers, nearest: float
) -> Iterator[Dip]:
    """Yield the dips of a wire that the samples show, apart from those `nearest` to the point."""
    region = follower.region
    (sizes,) = abs(follower.values(region.points(offsets), unknowns, [wire]))
    is_far = region.reaches(offsets) > nearest
    seeds = _on_a_line if len(offsets) == 1 else _lying_apart
    for k, radius in seeds(follower, offsets, sizes, is_far):
        yield _descent(follower, wire, offsets[:, [k]], unknowns[:, [k]], radius, nearest)


def _on_a_line(
    follower: Follower, offsets: Numbers, sizes: Numbers, is_far: Numbers
) -> Iterator[tuple[int, float]]:
    """Yield the local minima that their neighbours do not resolve, with the way to those."""
    _, order = numpy.unique(follower.region.points(offsets), return_index=True)
    before, after = numpy.append(order[0], order[:-1]), numpy.append(order[1:], order[-1])
    is_least = sizes[order] <= numpy.minimum(sizes[before], sizes[after])
    is_steep = _SETTLED * sizes[order] < numpy.maximum(sizes[before], sizes[after])
    is_inside = (before != order) & (after != order)  # the rays have been to the very ends
    (found,) = numpy.nonzero(is_least & is_steep & is_inside & is_far[order])
    for j in sorted(found, key=lambda j: abs(offsets[0, order[j]]))[:_ON_A_LINE]:
        yield (
            order[j],
            (offsets[0, after[j]] - offsets[0, before[j]]) / follower.region.halves.item(),
        )


def _lying_apart(
    follower: Follower, offsets: Numbers, sizes: Numbers, is_far: Numbers
) -> Iterator[tuple[int, float]]:
    """Yield the samples at which the size is least, in places that lie apart."""
    left = numpy.where(is_far & ~numpy.isnan(sizes), sizes, numpy.inf)
    for _ in range(_SEEDS):
        if not left[k := left.argmin()] < numpy.nanmax(sizes) / _SETTLED:
            return
        yield k, 0.1
        left[abs((offsets - offsets[:, [k]]) / follower.region.halves).max(axis=0) < 0.25] = (
            numpy.inf
        )


def _descent(
    follower: Follower, wire: Wire, at: Numbers, unknowns: Numbers, radius: float, nearest: float
) -> Dip:
    """Move to where a wire is least, until it hardly changes. At a zero it never settles."""
    region, random, hints = follower.region, numpy.random.default_rng(4), []
    tries = 8 if follower.target.circuit.is_slow() else _TRIES * len(at)
    for _ in range(_MOST_ROUNDS):
        moves = random.normal(size=(len(at), tries)) * (numpy.arange(tries) > 0)
        around = region.clipped(at + radius * region.halves * moves)
        points = region.points(around)
        found, last = follower.corrected(points, unknowns + 0 * around[0], 4)
        (values,) = follower.values(points, found, [wire])
        is_solved = (last <= 1e-6 * abs(found).max(axis=0, initial=0)) & numpy.isfinite(last)
        is_solved &= values * numpy.sign(values[0]) >= 0
        is_near = region.reaches(around) < nearest
        sizes = numpy.where(is_solved & ~is_near, abs(values), numpy.nan)
        if numpy.isnan(sizes[0]) or sizes[~is_near].max() < _SETTLED * numpy.nanmin(sizes):
            break
        k = numpy.nanargmin(sizes)
        hints.append(around[:, [k, *range(1, 4), *numpy.flatnonzero(~is_solved)[:3]]])
        at, unknowns = around[:, [k]], found[:, [k]]
        radius *= 1.0 if abs(moves[:, k]).max() > 1 and sizes[k] < 0.9 * sizes[0] else 0.5
        if radius < (SHORTEST if follower.bits else _FLOAT_SCALE) * region.reaches(at).item():
            is_steep = not numpy.nanmax(sizes) < _SETTLED * sizes[k]
            return Dip(hints, at, unknowns, is_steep or values.min() < 0 < values.max())
    return Dip(hints, at, unknowns, False)
