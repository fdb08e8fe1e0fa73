"""Walking a recipe without recursion, and sharing its equal parts without holding them."""

import weakref
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from .. import limits
from ..domains.conditions import Conditions, joined
from ..walks import postorder
from .stream import N, Node, Stream, Task


def is_all_formula(root: Node) -> bool:
    """Tell whether substitution passes through a whole recipe, so that no user's code is in it."""
    return all(node.is_formula for node in postorder([root], lambda node: node.operands))


def conditions_of(roots: Sequence[Node]) -> Conditions:
    """Return all that vetted recipes have assumed of their parameters so far."""
    domain = roots[0].kernel.domain
    if not domain.names:
        return ()
    nodes = postorder(roots, lambda node: () if node.settles_conditions else node.inputs())
    found = joined(*(node.conditions for node in nodes))
    return tuple(c for c in found if domain.read(c.value) is not None)


def has_all_conditions(root: Node) -> bool:
    """Tell whether no further degree of a recipe can bring a new condition."""
    return not any(node.may_assume_more for node in postorder([root], lambda node: node.inputs()))


def is_finished(roots: Sequence[Node]) -> bool:
    """Tell whether recipes have no inputs yet to come."""
    nodes = postorder(roots, lambda node: () if node.is_seen_finished else node.inputs())
    if any(node.is_unfinished for node in nodes):
        return False
    for node in nodes:  # a program may ask this at each of its steps
        node.is_seen_finished = True
    return True


def highest_valuation(roots: Sequence[Node]) -> int:
    """Return the highest degree at which a term or a factor is seen to start, up to a limit."""
    nodes = postorder(roots, lambda node: node.operands)
    streams = [node for node in nodes if isinstance(node, Stream) and not node.is_zero]
    highest = max((max(stream.parts or [stream.low]) for stream in streams), default=0)
    return min(highest, limits.FIRST_TERM_SEARCH)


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
        self._table: dict[Hashable, weakref.ref[Any]] = {}
        self._sweep_at = 0

    def get(self, label: Hashable, operands: Sequence[Stream], build: Callable[[], N]) -> N:
        """Return the living stream for these operands, or build one."""
        key = (label, *map(id, operands))
        reference = self._table.get(key)
        stream: N | None = reference() if reference else None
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
