"""The one loop that runs every rule, on a stack of its own.

A component enters a memo only when its rule has returned, and all that the loop knows of
work in progress is local to it. So after an exception there is nothing to undo.
"""

from __future__ import annotations

import os
import threading
from contextlib import suppress
from typing import Any

from .. import limits
from ..errors import CircularDefinitionError
from ..polynomials.kernel import ZERO, Component
from .graph import postorder
from .stream import Node, Stream, T, Task

# Re-entrant, because a user's source may pull from other series.
_lock = threading.RLock()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)  # its holder does not exist in the child


def run(task: Task[T]) -> T:
    """Serve the requests of a task, and return its result."""
    # On one line, so that not even a debugger's exception can come before the release.
    with _lock: return _serve(task)  # noqa: E701  # fmt: skip


def _serve(task: Task[T]) -> T:
    stack: list[tuple[Any, int, int, Task[Any]]] = []
    active: set[Stream] = set()
    stream: Any = None
    degree = goal = 0
    value: Component = None
    cycle: CircularDefinitionError | None = None
    while True:
        try:
            if cycle is None:
                wanted, asked = task.send(value)
            else:
                # The rule may know a way round, as a product does whose other factor is zero.
                thrown, cycle = cycle, None
                wanted, asked = task.throw(thrown)
        except StopIteration as finished:
            if stream is None:
                return finished.value  # type: ignore[no-any-return]
            memo = stream.memo
            if len(memo) == degree:
                memo.append(finished.value)
            degree = len(memo)
            if degree <= goal:
                task, value = stream.rule(degree), None
            else:
                value = memo[goal]
                active.remove(stream)
                stream, degree, goal, task = stack.pop()
            continue
        except CircularDefinitionError as error:
            if stream is None:
                raise
            cycle = error.with_traceback(None)
            active.remove(stream)
            stream, degree, goal, task = stack.pop()
            continue
        memo = wanted.memo
        if asked < wanted.low or asked > wanted.high:
            value = ZERO
        elif asked < len(memo):
            value = memo[asked]
        elif wanted in active:
            cycle = _circular(len(memo), asked)
        else:
            if asked > limits.STREAM_DEGREE or len(memo) < wanted.low:
                _pad(wanted, wanted.low, asked)
            active.add(wanted)
            stack.append((stream, degree, goal, task))
            stream, degree, goal = wanted, len(memo), asked
            stream.goal = goal
            task, value = stream.rule(degree), None


def _circular(degree: int, asked: int) -> CircularDefinitionError:
    needed = "itself" if asked == degree else f"degree {asked} of the same series"
    return CircularDefinitionError(
        f"the definition is circular: the component of degree {degree} depends on {needed}. "
        "Each degree must follow from lower ones. If the series has no constant term, say so "
        "with undefined(valuation=1)."
    )


def _pad(stream: Stream, length: int, asked: int) -> None:
    limits.require(asked, limits.STREAM_DEGREE, "the degree of a component")
    stream.memo.extend([ZERO] * (length - len(stream.memo)))


def vet(*roots: Node) -> Task[None]:
    """Check, once, that each part of a recipe is a power series.

    Rules skip what a bound makes zero. Without this, degree 0 of x * (1/x) would be 0.
    """
    nodes = postorder(
        (root for root in roots if not root.is_vetted),
        lambda node: [other for other in node.dependencies() if not other.is_vetted],
    )
    for node in nodes:
        with suppress(CircularDefinitionError):  # it comes again if the component is needed
            yield from node.check()
    for node in nodes:
        node.is_vetted = True


def ask(task: Task[T], *nodes: Node) -> T:
    """Run a task for a user: the nodes that it reads are vetted first."""
    if not all(node.is_vetted for node in nodes):
        run(vet(*nodes))
    return run(task)


def pull(stream: Stream, degree: int) -> Component:
    """Return a component for a user."""
    if stream.is_vetted and degree < len(stream.memo):
        return stream.memo[degree]
    return ask(_component(stream, degree), stream)


def _component(stream: Stream, degree: int) -> Task[Component]:
    component = yield stream, degree
    is_free = degree < stream.low or len(stream.memo) > stream.high
    if is_free and degree <= limits.STREAM_DEGREE:
        _pad(stream, degree + 1, degree)
    return component
