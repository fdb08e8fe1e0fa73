"""The one loop that runs every rule, on a stack of its own.

A rule never calls another. It yields a request (stream, degree), and is sent the answer. For
degree 1 of a + b, where the memo of b holds degree 0 only:

    the sum yields (a, 1)     it is in the memo of a, and is sent at once
    the sum yields (b, 1)     the sum waits on the stack, and the rule of b runs for degree 1
    b returns                 its component enters its memo, and is sent to the sum

A request to a stream that is itself waiting would be a cycle, and raises in the rule that made it.

A component enters a memo only when its rule has returned, and all that the loop knows of
work in progress is local to it. So after an exception there is nothing to undo.

Before a rule runs, the stream's shortcuts may give the same component sooner. This is the only
place where a stream's shortcuts are asked, and the only one where a memo grows.
"""

import os
import threading
from collections.abc import Sequence
from functools import partial
from itertools import filterfalse
from operator import attrgetter
from typing import Any

from .. import limits, outside, resources
from ..errors import CircularDefinitionError, NotFiniteError
from ..polynomials.kernels.kernel import ZERO, Component
from ..walks import postorder
from .stream import FAR, UNBOUNDED, Node, Stream, T, Task, done

#: Past the first few, only one in so many components is weighed, to stand for the others. A prime
#: does not fall in step with the gaps of even and odd series.
_WEIGHED = 7
#: The collector is paused while so many nodes are vetted.
_MANY_NODES = 2000

_is_vetted = attrgetter("is_vetted")

# Re-entrant, because a user's source may pull from other series.
_lock = threading.RLock()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)  # its holder does not exist in the child


class Shortcuts:
    """The faster ways to the components of one stream. These are none."""

    #: The least number of missing degrees for which `leap` is asked, and the first for `step`.
    least_leap = first_step = UNBOUNDED

    def leap(self, stream: Any, start: int, goal: int) -> Task[Sequence[Component] | None]:
        """Return components from degree `start` toward `goal`, or None to decline that goal.

        Unless it declines, it is asked again for the rest, even if it has returned none for now.
        """
        return done(None)

    def step(self, stream: Any, degree: int) -> Task[Component | None]:
        """Return the next component, or None to leave it to the rule."""
        return done(None)


_NO_SHORTCUTS = Shortcuts()


def run(task: Task[T]) -> T:
    """Serve the requests of a task, and return its result."""
    # On one line, so that not even a debugger's exception can come before the release.
    with _lock: return _serve(task)  # noqa: E701  # fmt: skip


def _serve(task: Task[T]) -> T:
    #: The tasks that wait, each with the stream that it waits for.
    stack: list[tuple[Task[Component], Stream]] = []
    active: set[Stream] = set()
    leaping: set[Stream] = set()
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
            cycle.is_from_leap = stream in leaping
        else:
            active.add(stream)
            stack.append((task, stream))
            task, answer = _fill(stream, degree, leaping), None


def _fill(stream: Stream, goal: int, leaping: set[Stream]) -> Task[Component]:
    """Extend the memo up to `goal`, and return that component."""
    memo = stream.memo
    if goal > limits.STREAM_DEGREE or len(memo) < stream.low:
        _pad(stream, stream.low, goal)
    if stream.shortcuts is None and goal:  # no way to a constant term is faster than the rule
        stream.shortcuts = outside.shortcuts.of_stream(stream) or _NO_SHORTCUTS
    shortcuts = stream.shortcuts or _NO_SHORTCUTS
    may_leap = True
    while (degree := len(memo)) <= goal:
        if may_leap and goal - degree >= shortcuts.least_leap:
            leaping.add(stream)
            components = yield from shortcuts.leap(stream, degree, goal)
            leaping.remove(stream)
            may_leap = components is not None
            if components:
                memo += components[len(memo) - degree :]
                _weigh(stream, max(components[-2:], key=bool), len(components))
                continue
        component = None
        if degree >= shortcuts.first_step:
            component = yield from shortcuts.step(stream, degree)
        if component is None:
            component = yield from stream.rule(degree)
        if len(memo) == degree:  # unless a user's source has pulled it meanwhile
            memo.append(component)
        if degree < stream.low + _WEIGHED:
            _weigh(stream, component, 1)
        elif degree % _WEIGHED == 0:
            _weigh(stream, component, _WEIGHED)
    return memo[goal]


def _weigh(stream: Stream, sample: Component, count: int) -> None:
    """Account for so many new components like this one. That raises if time or memory is up."""
    resources.keep(stream.footprint(sample) if sample else 8, count)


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
    yield from _check(_unvetted(roots))


def _unvetted(roots: Sequence[Node]) -> list[Node]:
    resources.tidy()  # a new recipe often takes the place of an old one
    new = filterfalse(_is_vetted, roots)
    return postorder(new, lambda node: filterfalse(_is_vetted, node.to_vet()))


def _check(nodes: Sequence[Node]) -> Task[None]:
    for node in nodes:
        if not node.is_vetted:  # a check may run a user's code, which vets what it reads
            try:
                yield from node.check()
            except CircularDefinitionError:  # it comes again if the component is needed
                continue
            # In a cycle it rests on nodes whose checks are yet to come, and so it waits for them.
            node.is_vetted = all(map(_is_vetted, node.to_vet()))
    for node in nodes:
        node.is_vetted = True


def ask(task: Task[T], *nodes: Node) -> T:
    """Run a task for a user: the nodes that it reads are vetted first."""
    if not all(node.is_vetted for node in nodes):
        new = _unvetted(nodes)
        checks = partial(run, _check(new))
        resources.without_collector(checks) if len(new) > _MANY_NODES else checks()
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
    is_all_zeros = degree < stream.low or len(stream.memo) > stream.high  # what the memo lacks
    if is_all_zeros and degree <= limits.STREAM_DEGREE:
        _pad(stream, degree + 1, degree)
    return component
