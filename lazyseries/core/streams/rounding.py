"""Whether a component over floats is all that rounding has left of a zero.

No result is ever changed for being small. But some results exist only if a value is 0: an equation
must hold at its point, and a pole must cancel. In floats, 0.1 + 0.2 - 0.3 is 5.6e-17. What sets
that apart from a true 5.6e-17 is the size of the terms that it was summed from, here 0.3. So the
test looks back into the recipe, and does not depend on units.

It plays the rounding through. Each component gets the rounding error of its largest term, and
passes it on to first order. Errors are complex numbers, so that two from different steps rarely
cancel. One that comes by two ways does, as it should: in 3*a - 3*a*a near a = 1/2, that of a is
lost.
"""

from cmath import phase, rect
from math import sqrt
from typing import NamedTuple, TypeAlias, cast

from ..domains.base_ring import SLACK
from ..errors import CircularDefinitionError
from ..polynomials.kernels.kernel import Component, Kernel
from .stream import Stream, Task, valuation

#: What is so much smaller than its terms has no digit that can be trusted.
NO_DIGITS = 2.0**-49
#: The relative error of one step.
_ULP = 2.0**-53
#: Past degree 0, only the nearest so many streams are opened. A long recipe would have to compute
#: that degree once more, for each of its steps.
_MOST_STREAMS = 100
#: A sum that is smaller than its terms by less than this factor is no cancellation. Such sums raise
#: a relative error to this and no further, or each value on a chaotic orbit would count as 0.
_MILD = 1e3
#: An angle is a whole number of radians below this.
_ANGLES = 1009

Place: TypeAlias = tuple[Stream, int]


class Behind(NamedTuple):
    """What a component is made from."""

    #: Other components, each with the slope of this one by it, and with the size of its term.
    terms: list[tuple[Place, complex, float]]
    size: float = 0


def as_weight(kernel: Kernel, part: Component, degree: int) -> complex:
    """Return a component as one number: itself if it is one, and else its size."""
    is_number = degree == 0 or kernel.count == 1
    return cast(complex, kernel.coefficient(part) if is_number else kernel.norm(part))


def _behind(stream: Stream, degree: int) -> Task[Behind]:
    kernel, found = stream.kernel, Behind([])
    if not (stream.low <= degree <= stream.high or stream.parts is not None):  # literals may cancel
        return found
    try:
        for weight, factors in (yield from stream.terms_behind(degree)):
            f, i = place = factors[0]
            part = f.memo[i] if 0 <= i < len(f.memo) else (yield place)  # a request costs more
            size = abs(weight) * kernel.norm(part)
            if len(factors) == 2:
                g, j = factors[1]
                other = g.memo[j] if j < len(g.memo) else (yield g, j)
                size *= kernel.norm(other)
                found.terms.append((factors[1], weight * as_weight(kernel, part, i), size))
                weight *= as_weight(kernel, other, j)
            found.terms.append((place, weight, size))
        value = stream.memo[degree] if degree < len(stream.memo) else (yield stream, degree)
        return Behind(found.terms, kernel.norm(value))
    except CircularDefinitionError:  # a part that is not ready has taken no part
        return found


def _nearest(root: Stream, degree: int) -> Task[dict[Place, Behind]]:
    """Return what is behind the components of positive degree, as far as they are opened."""
    opened, streams, queue = dict[Place, Behind](), set[Stream](), [(root, degree)]
    for place in queue:
        if place[1] > 0 and place not in opened and len(streams) < _MOST_STREAMS:
            streams.add(place[0])
            opened[place] = yield from _behind(*place)
            queue += [other for other, _, _ in opened[place].terms]
    return opened


def allowance(root: Stream, degree: int, tolerance: float = SLACK) -> Task[float]:
    """Return how far off a component would be if each step were off by that share of its terms."""
    opened = yield from _nearest(root, degree)
    errors = dict[Place, complex]()
    pending: list[tuple[Place, Behind | None]] = [((root, degree), None)]
    while pending:
        place, behind = pending.pop()
        stream, d = place
        if behind is not None:
            errors[place] = _error(behind, errors)
            if d == 0:  # all the divisors of a long recipe look back at the same constant terms
                stream.constant_error = errors[place]
        elif d == 0 and stream.constant_error is not None:
            errors[place] = stream.constant_error
        elif place not in errors:
            errors[place] = 0
            if behind := opened.get(place) if d else (yield from _behind(stream, 0)):
                pending.append((place, behind))
                pending += [(other, None) for other, _, _ in behind.terms if other not in errors]
    return abs(errors[root, degree]) * (tolerance / _ULP)


def _error(behind: Behind, errors: dict[Place, complex]) -> complex:
    """Return the errors that are passed on plus one of its own, whose angle is as if by chance."""
    passed, worst, largest, total = 0j, 0.0, 0.0, 0.0
    for place, slope, size in behind.terms:
        share = slope * errors[place]
        passed, total = passed + share, total / 3 + size
        worst = abs(share) if abs(share) > worst else worst
        largest = size if size > largest else largest
    rounded = largest
    if len(behind.terms) > 2:  # each partial sum is rounded, and those errors add up as by chance
        rounded = max(largest, behind.size) * sqrt(len(behind.terms) / 3)
    own = rect(_ULP * rounded, hash(total) % _ANGLES)
    if largest and worst > _MILD * abs(own):
        in_proportion = worst * (behind.size / largest)  # as large a part of it as of its terms
        if worst * (NO_DIGITS / _ULP) >= largest:  # it has only noise for terms, whatever cancels
            passed = rect(in_proportion, phase(passed))
        elif _MILD * behind.size > largest:
            passed = rect(min(abs(passed), max(_MILD * abs(own), in_proportion)), phase(passed))
    is_hidden = abs(passed + own) < abs(own)
    return passed - own if is_hidden else passed + own


def is_negligible(stream: Stream, degree: int, tolerance: float = SLACK) -> Task[bool]:
    """Tell whether a component is zero: with a proof, or over floats up to rounding."""
    kernel, part = stream.kernel, (yield stream, degree)
    if kernel.domain.is_exact or not part:
        return kernel.vanishes(part)
    return kernel.norm(part) <= (yield from allowance(stream, degree, tolerance))


def first_true_term(stream: Stream, start: int, end: int) -> Task[int | None]:
    """Return the least degree in range(start, end) that is neither zero nor mere rounding."""
    while (degree := (yield from valuation([stream], start, end, proved=True))) is not None:
        if stream.kernel.domain.is_exact or not (yield from is_negligible(stream, degree)):
            return degree
        start = degree + 1
    return None
