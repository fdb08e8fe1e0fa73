"""The seam between the core and the shortcuts: which of them a stream has, and asking them."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from ..core import resources
from ..core.errors import CircularDefinitionError, InputError, brief_repr
from ..core.loading import member
from ..core.polynomials.kernels.kernel import Component, Kernel
from ..core.streams.scheduler import Shortcuts
from ..core.streams.stream import Stream, Task
from .shortcut import Shortcut
from .table import NEVER, TABLE, Entry

#: The least number of missing degrees for a leap. A shorter one costs more than it saves.
_LEAST_LEAP = 4
NAMES = frozenset(entry.name for entries in TABLE.values() for entry in entries)


def _switched_on() -> Collection[str]:
    value = os.environ.get("LAZYSERIES_SHORTCUTS") or "on"
    if value.lower() not in ("on", "off"):
        raise InputError(f'LAZYSERIES_SHORTCUTS is "on" or "off", not {brief_repr(value)}')
    return NAMES if value.lower() == "on" else ()


_allowed = _switched_on()
_taken: set[str] = set()


@contextmanager
def using(names: Collection[str] = NAMES, eager: bool = False) -> Iterator[set[str]]:
    """Allow only these shortcuts, and give the set that collects the names of those taken.

    `eager` lowers all thresholds. This is for tests and benchmarks. A ring or a series that was
    made under one choice must not meet one that was made under another.
    """
    global _allowed, _taken
    if unknown := set(names) - NAMES:
        raise InputError(f"there is no shortcut {min(unknown)}")
    before = _allowed, _taken, Shortcut.is_eager
    _allowed, _taken, Shortcut.is_eager = names, set(), eager
    _entries.cache_clear()
    try:
        yield _taken
    finally:
        _allowed, _taken, Shortcut.is_eager = before
        _entries.cache_clear()


def _suitable(key: str, kernel: Kernel) -> list[Entry]:
    return [e for e in TABLE.get(key, ()) if e.name in _allowed and e.suits(kernel)]


@lru_cache(maxsize=2**9)
def _entries(kind: type, kernel: Kernel) -> tuple[tuple[Entry, ...], int]:
    """Return the entries for a class of stream, and the first degree at which one of them steps."""
    key = next((base.__name__ for base in kind.__mro__ if base.__name__ in TABLE), "")
    entries = tuple(
        entry.lowered() if Shortcut.is_eager else entry.in_variables(kernel.count)
        for entry in _suitable(key, kernel)
    )
    return entries, _first_step(entries)


def _first_step(entries: Sequence[Entry]) -> int:
    return min((entry.step for entry in entries), default=NEVER)


def of_stream(stream: Stream) -> Chosen | None:
    """Return the shortcuts of a stream, if it has any."""
    kind: type = type(stream)
    entries, first_step = _entries(kind, stream.kernel)
    return Chosen(entries, first_step) if entries else None


def instead_of(function: str, kernel: Kernel, *arguments: object) -> object:
    """Return the result of a function of the core, or None if no shortcut is faster."""
    for entry in _suitable(function, kernel):
        if (result := member(f"shortcuts.{entry.name}")(kernel, *arguments)) is not None:
            _taken.add(entry.name)
            return result
    return None


class Chosen(Shortcuts):
    """The shortcuts of one stream. Each is made when a degree first meets its threshold."""

    def __init__(self, entries: tuple[Entry, ...], first_step: int) -> None:
        self._entries, self.first_step = entries, first_step
        self.least_leap = 2 if Shortcut.is_eager else _LEAST_LEAP
        self._made: dict[str, Shortcut] = {}

    def _shortcut(self, entry: Entry, stream: Stream) -> Shortcut | None:
        shortcut = self._made.get(entry.name)
        if shortcut is None:
            shortcut = self._made[entry.name] = member(f"shortcuts.{entry.name}")(stream)
        if not shortcut.is_spent:
            return shortcut
        self._entries = tuple(other for other in self._entries if other is not entry)
        self.first_step = _first_step(self._entries)
        return None

    def leap(self, stream: Stream, start: int, goal: int) -> Task[Sequence[Component] | None]:
        if resources.is_limited():
            # The scheduler looks at the clock between leaps, so each only doubles the work so far.
            goal = min(goal, 2 * start - stream.low + self.least_leap)
        try:  # `with` would run code when a dropped task is closed, and Ctrl-C is lost there
            for entry in self._entries:
                if goal >= entry.leap and (shortcut := self._shortcut(entry, stream)):
                    components = yield from shortcut.leap(stream, start, goal)
                    if components:
                        _taken.add(entry.name)
                    if components is not None:
                        return components
        except CircularDefinitionError:  # the stream rests on its own lower degrees
            pass
        return None

    def step(self, stream: Stream, degree: int) -> Task[Component | None]:
        for entry in self._entries:
            if degree >= entry.step and (shortcut := self._shortcut(entry, stream)):
                component = yield from shortcut.step(stream, degree)
                if component is not None:
                    _taken.add(entry.name)
                    return component
        return None
