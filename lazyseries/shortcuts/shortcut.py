"""What a shortcut is, and what several of them ask of a stream."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..core.polynomials.kernels.kernel import ZERO, Component
from ..core.streams.rules.missing import NotFiniteTerms, UnknownTerms
from ..core.streams.scheduler import Shortcuts
from ..core.streams.stream import UNBOUNDED, Node, Stream

#: The bytes that the tables of one shortcut may take. Past that it declines, or keeps less.
ROOM = 3 * 10**8


class Shortcut(Shortcuts):
    """One faster way to the components of one stream. It writes `leap`, `step` or both.

    It gives what the rule would, and reads nothing that the rule would not read on its way to the
    goal. It may be dropped at any line, like a rule. It does not hold its stream, which would
    then outlive its last user.
    """

    #: Whether to take a shortcut wherever it is right, even if it is slower. Tests set this.
    is_eager = False
    #: Whether it is of no further use to this stream, which then stops asking it.
    is_spent = False

    def __init__(self, stream: Any) -> None:
        pass


def computed(stream: Stream, start: int, end: int) -> list[Component]:
    """Return a range of components, of which all up to the stream's `high` have been asked for."""
    found = stream.memo[start:end]
    return found + [ZERO] * (end - start - len(found))


def is_worth_batch(start: int, goal: int) -> bool:
    """Tell whether a batch that starts afresh pays: the goal doubles what is known."""
    return goal >= 2 * start or Shortcut.is_eager


def reachable(roots: Sequence[Node]) -> Iterator[Node]:
    """Yield each node of some recipes once, from the top down."""
    seen, pending = set(roots), list(dict.fromkeys(roots))
    while pending:
        node = pending.pop()
        yield node
        for operand in node.operands:
            if operand not in seen:
                seen.add(operand)
                pending.append(operand)


def first_missing(streams: Iterable[Stream]) -> int:
    """Return the least degree at which some source of these streams is given to end."""
    leaves = [node for node in reachable(list(streams)) if not node.operands]
    ends = [node.low for node in leaves if isinstance(node, UnknownTerms | NotFiniteTerms)]
    return min(ends, default=UNBOUNDED)
