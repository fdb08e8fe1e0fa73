"""A recipe that is known to be a polynomial, multiplied out in full."""

from collections import Counter
from collections.abc import Sequence

from ..limits import Budget
from ..polynomials.graded import Graded
from .recipes import explore
from .stream import Stream, Task


def expand(streams: Sequence[Stream], budget: Budget) -> Task[list[Graded]]:
    """Return the polynomials. The cost goes by their terms, whatever their degrees."""
    graph = yield from explore(streams, _ingredients)
    uses = Counter([*streams, *(child for children in graph.values() for child in children)])
    values: dict[Stream, Graded] = {}
    for stream, children in graph.items():
        ingredients = [values[child] for child in children]
        values[stream] = {} if stream.is_zero else stream.expand(ingredients, budget)
        for child in children:
            uses[child] -= 1
            if not uses[child]:
                del values[child]
    return [values[stream] for stream in streams]


def _ingredients(stream: Stream) -> Task[Sequence[Stream]]:
    return () if stream.is_zero else (yield from stream.ingredients())
