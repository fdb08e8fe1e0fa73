"""Polynomials that take over near the points where a formula in one variable is 0/0.

At the point of the series that is a truncation. At a removable point elsewhere, it is the
polynomial through true values at Chebyshev's nodes.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ...core.extras import numpy
from ..circuits import Wire
from ..float_functions import Numbers
from .reference import Reference
from .targets import Target

#: The degree of a polynomial through true values, and the floats that its interval must hold.
_DEGREE, _FEWEST_FLOATS = 12, 10**4
#: The rest of a plan must be good from this part of the radius of a patch on, and takes over at
#: that part.
OVERLAP, _SEAM = 0.7, 0.9


class Patch(NamedTuple):
    """Wires for the results, which are good up to a distance from a centre."""

    results: Sequence[Wire]
    centre: float
    radius: float

    def distances(self, points: Numbers) -> Numbers:
        return abs(points[0] - self.centre)


def interpolated(
    reference: Reference, centre: float, radius: float, is_good: Callable[[Sequence[Wire]], Numbers]
) -> Patch | None:
    """Return a patch of at most that radius. `is_good` tells on which samples some wires are."""
    target, region = reference.target, reference.region
    circuit, ((low, high),) = target.circuit, region.box
    nodes = numpy.polynomial.chebyshev.chebpts1(_DEGREE + 1)
    narrowest = _FEWEST_FLOATS * math.ulp(abs(centre) + abs(region.centre.item()))
    while radius > narrowest:
        ends = max(centre - radius, low), min(centre + radius, high)
        middle, half = (ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / 2
        true = reference.at(middle + half * nodes[None] - region.centre)
        t = circuit.product(circuit.step("-", *target.inputs, mpq(middle)), mpq(1 / half))
        results = []
        for row in true.results:
            fitted = numpy.polynomial.chebyshev.chebfit(
                (true.points[0] - middle) / half, row, _DEGREE
            )
            coefficients = numpy.polynomial.chebyshev.cheb2poly(fitted).tolist()
            results.append(
                circuit.polynomial({(d,): mpq(c) for d, c in enumerate(coefficients)}, [t])
            )
        patch = Patch(results, centre, radius)
        if is_good(results)[patch.distances(reference.samples.points) <= radius].all():
            return patch
        radius /= 2
    return None


def patched(target: Target, rest: Sequence[Wire], patch: Patch) -> list[Wire]:
    """Return the patch near its centre, and else the rest, without a branch.

    Each of the two is given a point where it is finite, when the other one counts.
    """
    circuit, (x,), ((low, high),) = target.circuit, target.inputs, target.region.box
    centre, reach = mpq(patch.centre), mpq(_SEAM * patch.radius)
    is_near = circuit.step("within", circuit.step("-", x, centre), reach)
    seam = centre + reach if high - patch.centre >= patch.centre - low else centre - reach
    near = circuit.replayed(patch.results, {x: circuit.either(is_near, x, seam)})
    far = circuit.replayed(rest, {x: circuit.either(is_near, seam, x)})
    return [circuit.either(is_near, *pair) for pair in zip(near, far, strict=True)]
