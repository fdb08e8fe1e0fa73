"""Streams that refer to themselves, and the split that makes such a definition sound."""

from __future__ import annotations

from collections.abc import Sequence

from ...polynomials.kernels.kernel import Component, Kernel
from ..recipes import explore
from ..stream import Node, Stream, Task
from .sums import Combination, Sum, times


class Unknown(Combination):
    """A stream that starts at degree `low`, and is assigned a definition that may refer to it."""

    settings = ("low",)

    def __init__(self, kernel: Kernel, low: int) -> None:
        super().__init__(kernel, (), low)

    @property
    def is_unfinished(self) -> bool:
        return self.definition is None

    def inputs(self) -> Sequence[Node]:
        return () if self.definition is None else (self.definition,)


def without_unknowns(roots: Sequence[Stream], unknowns: Sequence[Stream]) -> Task[list[Stream]]:
    """Return each root less its part that is linear in the unknowns, which start at degree 1.

    Every stream that is built on the unknowns by substitution is either a linear combination
    of others, or has no linear part at all, like x*y. So opening all combinations writes a
    root as a sum of the unknowns and of streams whose degree d needs only their degrees
    below d. The weights are found from the roots down, as in reverse-mode differentiation.
    """
    kernel, dropped = unknowns[0].kernel, set(unknowns)
    opened: dict[Stream, Sequence[Component]] = {}

    def summands(stream: Stream) -> Task[Sequence[Stream]]:
        terms = None if stream in dropped else (yield from stream.linear_terms())
        if terms is None:
            return ()
        opened[stream] = terms[0]
        return terms[1]

    graph = yield from explore(roots, summands)
    shares: dict[Stream, dict[int, list[Component]]] = {stream: {} for stream in graph}
    for index, root in enumerate(roots):
        shares[root][index] = [kernel.one]
    results: list[list[tuple[Component, Stream]]] = [[] for _ in roots]
    for stream in reversed(graph):
        for index, parts in shares.pop(stream).items():
            share = kernel.combine([kernel.one] * len(parts), parts)
            if stream in opened:
                for weight, child in zip(opened[stream], graph[stream], strict=True):
                    shares[child].setdefault(index, []).append(times(kernel, share, weight))
            elif stream not in dropped:
                results[index].append((share, stream))
    return [Sum(kernel, summands) for summands in results]
