"""The one loop that runs every rule, on a stack of its own.

A rule never calls another. It yields a request (stream, degree), and is sent the answer. For
degree 1 of a + b, where the memo of b holds degree 0 only:

    the sum yields (a, 1)     it is in the memo of a, and is sent at once
    the sum yields (b, 1)     the sum waits on the stack, and the rule of b runs for degree 1
    b returns                 its component enters its memo, and is sent to the sum

A request to a stream that is itself waiting would be a cycle, and raises in the rule that made it.

A component enters a memo only when its rule has returned, and all that the loop knows of
work in progress is local to it. So after an exception there is nothing to undo.
"""

from __future__ import annotations

import os
import threading
from contextlib import suppress

from .. import limits, resources
from ..errors import CircularDefinitionError, NotFiniteError
from ..polynomials.kernels.kernel import ZERO, Component
from ..walks import postorder
from .stream import FAR, Node, Stream, T, Task

#: The least number of missing degrees for which a stream is offered a batch. Below it, setting
#: up a batch costs more than the rules that it saves.
JUMP = 8
#: Past the first few, only one in so many components is weighed, to stand for the others. A prime
#: does not fall in step with the gaps of even and odd series.
_WEIGHED = 7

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
    #: The tasks that wait, each with the stream that it waits for.
    stack: list[tuple[Task[Component], Stream]] = []
    active: set[Stream] = set()
    answer: Component = None
    cycle: CircularDefinitionError | None = None
    while True:
        try:
            if cycle is None:
                stream, degree = task.send(answer)
            else:
                # The rule may know a way round, as a product does whose other factor is zero.
                thrown, cycle = cycle, None
                stream, degree = task.throw(thrown)
        except StopIteration as finished:
            if not stack:
                return finished.value  # type: ignore[no-any-return]
            answer = finished.value
            task, stream = stack.pop()
            active.remove(stream)
            continue
        except CircularDefinitionError as error:
            if not stack:
                raise
            cycle = error.with_traceback(None)
            task, stream = stack.pop()
            active.remove(stream)
            continue
        if degree < len(stream.memo):
            answer = stream.memo[degree] if degree >= 0 else ZERO
        elif degree < stream.low or degree > stream.high:
            answer = ZERO
        elif stream in active:
            cycle = _circular(len(stream.memo), degree)
        else:
            active.add(stream)
            stack.append((task, stream))
            task, answer = _fill(stream, degree), None


def _fill(stream: Stream, goal: int) -> Task[Component]:
    """Extend the memo up to `goal`, and return that component."""
    memo = stream.memo
    if goal > limits.STREAM_DEGREE or len(memo) < stream.low:
        _pad(stream, stream.low, goal)
    if goal - len(memo) >= JUMP:
        with suppress(CircularDefinitionError):  # it rests on its own lower degrees
            start = len(memo)
            yield from stream.jump(goal)
            last = _last_nonzero(memo, start)
            if last:
                resources.keep(stream.footprint(last), len(memo) - start)
    while (degree := len(memo)) <= goal:
        component = yield from stream.rule(degree)
        if len(memo) == degree:  # unless a user's source has pulled it meanwhile
            memo.append(component)
        is_early = degree < stream.low + _WEIGHED
        if is_early or degree % _WEIGHED == 0:
            size = stream.footprint(component) if component else 8
            resources.keep(size, 1 if is_early else _WEIGHED)
    return memo[goal]


def _last_nonzero(memo: list[Component], start: int) -> Component:
    """Return a sample of the components from `start` on. Of two, one may be a gap of parity."""
    if len(memo) <= start:
        return ZERO
    return memo[-1] or memo[max(start, len(memo) - 2)]


def _circular(degree: int, asked: int) -> CircularDefinitionError:
    needed = "itself" if asked == degree else f"degree {asked} of the same series"
    return CircularDefinitionError(
        f"the definition is circular: the component of degree {degree} depends on {needed}. "
        "Each degree must follow from lower ones."
    )


def _pad(stream: Stream, length: int, asked: int) -> None:
    limits.require(asked, limits.STREAM_DEGREE, "the degree of a component")
    stream.memo.extend([ZERO] * (length - len(stream.memo)))


def vet(*roots: Node) -> Task[None]:
    """Check, once, that each part of a recipe is a power series.

    Rules skip what a bound makes zero. Without this, degree 0 of x * (1/x) would be 0.
    """
    resources.tidy()  # a new recipe often takes the place of an old one
    nodes = postorder(
        (root for root in roots if not root.is_vetted),
        lambda node: [other for other in node.to_vet() if not other.is_vetted],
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
    if degree >= FAR and stream.high >= FAR:
        limits.require(degree, limits.STREAM_DEGREE, "the degree of a component")
    try:
        task = _component(stream, degree)
        return run(task) if stream.is_vetted else ask(task, stream)
    except NotFiniteError as error:
        raise NotFiniteError(f"cannot compute degree {degree}: {error}") from None


def _component(stream: Stream, degree: int) -> Task[Component]:
    component = yield stream, degree
    is_free = degree < stream.low or len(stream.memo) > stream.high
    if is_free and degree <= limits.STREAM_DEGREE:
        _pad(stream, degree + 1, degree)
    return component
