"""Which streams make a batch, and which batch answers for a stream.

The first stream of a long recipe that is asked for a degree becomes the root of a batch, with all
that it rests on. Each of those gets the batch as its `note`, and costs nothing more unless it is
asked too. Only the root extends the batch. Any other stream that is asked for a further degree
begins its own, so an early step never pays for the later ones.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple, cast

from ...core import resources
from ...core.errors import CircularDefinitionError, NotFiniteError, NotInvertibleError
from ...core.polynomials.kernels.kernel import Component
from ...core.streams.rules.composition import LONG, length
from ...core.streams.scheduler import run
from ...core.streams.stream import UNBOUNDED, Node, Stream, Task, done
from ...core.walks import postorder
from ..shortcut import Shortcut
from .batch import Batch, is_known
from .network import Network, is_open, network_of

#: Fewer new rows than this are left to their rules, even in a long recipe.
_FEWEST_ROWS = 24


class ByRules(NamedTuple):
    """The note of a stream that has been looked at, and is left to its rule up to a degree."""

    degree: int


def _is_inner(degree: int, node: Node) -> bool:
    """Tell whether a stream lacks a degree, and it is not yet chosen how it is to get it."""
    note = node.note
    if type(note) is Batch and (note.has_ended or degree <= note.degree):
        return False
    if type(note) is ByRules and degree <= note.degree:
        return False
    return is_open(node) and len(node.memo) <= degree


def _may_read_a_source(stream: Stream) -> bool:
    """Tell whether a constant term may run a user's code, which the rules may not reach yet."""

    def is_unread(node: Node) -> bool:
        return not (isinstance(node, Stream) and is_known(node, 0))

    nodes = postorder(list[Node]([stream]), lambda node: node.operands if is_unread(node) else ())
    return any(is_unread(node) and not is_open(node) for node in nodes)


def _without_sources(task: Task[Network]) -> Task[Network | None]:
    """Run a task that reads constant terms, but give up if one may run a user's code."""
    answer: Component = None
    while True:
        try:
            stream, degree = task.send(answer)
        except StopIteration as finished:
            return cast(Network, finished.value)
        if not is_known(stream, degree) and (degree or _may_read_a_source(stream)):
            return None
        answer = yield stream, degree


class Sweep(Shortcut):
    """For a sum, a product or a function over floats, if its recipe is long."""

    def __init__(self, stream: Stream) -> None:
        is_long = self.is_eager or stream.note is not None or length([stream], LONG) > LONG
        self.is_spent = not (is_long and is_open(stream))

    def leap(self, stream: Stream, start: int, goal: int) -> Task[Sequence[Component]]:
        """Go on by steps. If the summands went first, each would begin a batch of its own."""
        return done([])

    def step(self, stream: Stream, degree: int) -> Task[Component | None]:
        if degree == 0:
            return None
        is_inner = partial(_is_inner, degree)
        if is_inner(stream) and not _extends(stream, degree):
            resources.without_collector(partial(self._begin, stream, degree, is_inner))
        batch = stream.note
        if type(batch) is not Batch:
            return None
        try:
            while batch.degree < degree and not batch.has_ended:
                yield from batch.extend()
        except CircularDefinitionError as error:  # a leaf rests on this very stream
            if error.is_from_leap:
                raise
            batch.has_ended = True
        return batch.component(stream, degree) if degree <= batch.degree else None

    def _begin(self, root: Stream, degree: int, is_inner: Callable[[Node], bool]) -> None:
        """Leave a note on the stream, and on those that it rests on and that lack the degree."""
        network, note = None, ByRules(UNBOUNDED)
        # A loop of its own lets an error be caught: x^9 * f has a degree 1 even if f overflows.
        with suppress(CircularDefinitionError, NotFiniteError, NotInvertibleError):
            network = run(_without_sources(network_of(root, is_inner)))
            if network is None or (network.count < _FEWEST_ROWS and not self.is_eager):
                note = ByRules(2 * degree)  # by then the source may be read, or more may be new
            elif (batch := Batch(root, network, degree)).may_read(degree):
                _hand_over(network.inner, batch)
                return
        for node in network.inner if network else _inner_nodes(root, is_inner):
            node.note = note


def _inner_nodes(root: Node, is_inner: Callable[[Node], bool]) -> list[Node]:
    return list(filter(is_inner, postorder([root], lambda n: n.operands if is_inner(n) else ())))


def _extends(stream: Stream, degree: int) -> bool:
    batch = stream.note
    return type(batch) is Batch and batch.root is stream and batch.may_read(degree)


def _hand_over(streams: Sequence[Stream], batch: Batch) -> None:
    """Put streams into a batch. An older one that loses most of its own is not extended again."""
    for note, count in Counter([stream.note for stream in streams]).items():
        if type(note) is Batch and 2 * count > note.size:
            note.root = None
    for stream in streams:
        stream.note = batch
