"""Whether a component over floats is all that rounding has left of a zero.

No result is ever changed for being small. But some results exist only if a value is 0: an equation
must hold at its point, and a pole must cancel. In floats, 0.1 + 0.2 - 0.3 is 5.6e-17. What sets
that apart from a true 5.6e-17 is the size of the terms that it was summed from, here 0.3. So the
test looks back into the recipe, and does not depend on units.
"""

from contextlib import suppress
from math import prod

from ..domains.base_ring import SLACK
from ..errors import CircularDefinitionError
from .stream import Stream, Task, valuation

#: What is so much smaller than its terms has no digit that can be trusted.
NO_DIGITS = 2.0**-49
#: So many steps of the recipe are looked at. Over more, the estimate grows far past true errors.
_DEPTH = 24


def scale(stream: Stream, degree: int) -> Task[float]:
    """Return the size of the largest term that a component was summed from, to first order."""
    return _scale(stream, degree, _DEPTH, {})


def _scale(
    stream: Stream, degree: int, depth: int, known: dict[tuple[Stream, int], float]
) -> Task[float]:
    if (stream, degree) in known:
        return known[stream, degree]
    norm, result = stream.kernel.norm, 0.0
    with suppress(CircularDefinitionError):  # a part that is not ready has taken no part
        result = norm((yield stream, degree))
        known[stream, degree] = result
        is_open = depth and stream.low <= degree <= stream.high
        for weight, factors in (yield from stream.terms_behind(degree)) if is_open else ():
            sizes = []
            for factor in factors:
                sizes.append(norm((yield factor)))
            for k, factor in enumerate(factors):
                others = weight * prod(sizes[:k] + sizes[k + 1 :])
                result = max(result, others * (yield from _scale(*factor, depth - 1, known)))
    known[stream, degree] = result
    return result


def is_negligible(stream: Stream, degree: int, tolerance: float = SLACK) -> Task[bool]:
    """Tell whether a component is zero: with a proof, or over floats up to rounding."""
    kernel, part = stream.kernel, (yield stream, degree)
    if kernel.domain.is_exact or not part:
        return kernel.vanishes(part)
    return kernel.norm(part) <= tolerance * (yield from scale(stream, degree))


def first_true_term(stream: Stream, start: int, end: int) -> Task[int | None]:
    """Return the least degree in range(start, end) that is neither zero nor mere rounding."""
    while (degree := (yield from valuation([stream], start, end, proved=True))) is not None:
        if stream.kernel.domain.is_exact or not (yield from is_negligible(stream, degree)):
            return degree
        start = degree + 1
    return None
