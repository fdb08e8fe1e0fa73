"""Reading a stream for a user. Past the longest stream, a polynomial is expanded instead."""

from collections.abc import Sequence

from .. import limits
from ..errors import UndecidableError
from ..limits import Budget
from ..polynomials import graded
from ..polynomials.graded import Graded
from ..polynomials.kernels.kernel import ZERO, Component
from .expansion import expand
from .scheduler import ask, pull
from .stream import Stream, valuation


def expanded(streams: Sequence[Stream], budget: Budget | None = None) -> list[Graded]:
    """Return streams that are known to be polynomials, multiplied out."""
    return ask(expand(streams, budget or Budget()), *streams)


def require_polynomials(streams: Sequence[Stream], action: str, way_out: str) -> None:
    """Raise unless the recipes show that the streams end."""
    if not all(stream.is_polynomial for stream in streams):
        raise UndecidableError(
            f"cannot {action}: a series is not known to be a polynomial, and no number of its "
            f"terms would settle that. {way_out}"
        )


def component(stream: Stream, degree: int) -> Component:
    """Return one component."""
    if limits.STREAM_DEGREE < degree <= stream.high and stream.is_polynomial:
        return expanded([stream])[0].get(degree, ZERO)
    return pull(stream, degree)


def parts_below(stream: Stream, order: int) -> Graded:
    """Return the components of degree below `order`."""
    last = min(order - 1, stream.high)
    if last > limits.STREAM_DEGREE and stream.is_polynomial and last >= stream.low:
        return {d: part for d, part in expanded([stream])[0].items() if d < order}
    if order:
        pull(stream, order - 1)  # the target first, since a rule may get there in one batch
    return {d: part for d in range(stream.low, last + 1) if (part := pull(stream, d))}


def first_degree(streams: Sequence[Stream], order: int) -> int | None:
    """Return the least degree below `order` at which some stream is not zero."""
    reach = min(order, limits.STREAM_DEGREE + 1)
    degree = ask(valuation(streams, 0, reach, proved=True), *streams)
    if degree is None and order > reach:
        found = (graded.settled(s.kernel, parts_below(s, order)) for s in streams)
        return min((d for parts in found for d in parts), default=None)
    return degree
