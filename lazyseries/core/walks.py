"""Walking a graph without recursion, since formulas and recipes may be very deep."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

N = TypeVar("N", bound=Hashable)
_LEAVE = object()


def postorder(roots: Iterable[N], children: Callable[[N], Iterable[N]]) -> list[N]:
    """Return all nodes below the roots, each after its children unless they form a cycle."""
    order: list[N] = []
    seen: set[N] = set()
    #: The nodes that are yet to be entered. Below the children of a node lie it and a mark.
    pending: list[Any] = list(roots)[::-1]
    while pending:
        node = pending.pop()
        if node is _LEAVE:
            order.append(pending.pop())
        elif node not in seen:
            seen.add(node)
            pending.append(node)
            pending.append(_LEAVE)
            pending += reversed(tuple(children(node)))
    return order
