"""Walking a recipe without recursion, and sharing its equal parts without holding them."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

from .stream import Node, Stream, Task

N = TypeVar("N", bound=Hashable)


def postorder(roots: Iterable[N], children: Callable[[N], Iterable[N]]) -> list[N]:
    """Return all nodes below the roots, each after its children unless they form a cycle."""
    order: list[N] = []
    seen: set[N] = set()
    stack: list[tuple[Any, Any]] = [(None, iter(roots))]
    while stack:
        for child in stack[-1][1]:
            if child not in seen:
                seen.add(child)
                stack.append((child, iter(children(child))))
                break
        else:
            order.append(stack.pop()[0])
    return order[:-1]


def is_all_formula(root: Node) -> bool:
    """Tell whether substitution passes through a whole recipe, so that no user's code is in it."""
    return all(node.is_formula for node in postorder([root], lambda node: node.operands))


def explore(
    roots: Sequence[Stream], children: Callable[[Stream], Task[Sequence[Stream]]]
) -> Task[dict[Stream, Sequence[Stream]]]:
    """Return the children of each stream, in postorder, where finding them is a task."""
    found: dict[Stream, Sequence[Stream]] = {}
    pending = list(roots)
    while pending:
        stream = pending.pop()
        if stream not in found:
            found[stream] = yield from children(stream)
            pending.extend(found[stream])
    return {stream: found[stream] for stream in postorder(roots, found.__getitem__)}


class SharedStreams:
    """The streams that rules have built, by operation and operands, for as long as they live.

    Dead entries are swept now and then. The callbacks of a `WeakValueDictionary` would
    swallow a Ctrl-C, and would nest as deeply as a chain of streams that is being freed.
    """

    def __init__(self) -> None:
        self._table: dict[Hashable, weakref.ref[Stream]] = {}
        self._sweep_at = 0

    def get(
        self, label: Hashable, operands: Sequence[Stream], build: Callable[[], Stream]
    ) -> Stream:
        """Return the living stream for these operands, or build one."""
        key = (label, *map(id, operands))
        reference = self._table.get(key)
        stream = reference() if reference else None
        if stream is None:
            if len(self._table) >= self._sweep_at:
                entries = self._table.copy()  # another thread may be building
                self._table = {k: r for k, r in entries.items() if r() is not None}
                self._sweep_at = 2 * len(self._table) + 1000
            stream = build()
            # While the stream lives, so must the operands, or another could get the id of one.
            stream.held = (*stream.held, [other for other in operands if other is not stream])
            self._table[key] = weakref.ref(stream)
        return stream


shared = SharedStreams().get
