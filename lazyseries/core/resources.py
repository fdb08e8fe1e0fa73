"""Memory and time, which are checked before work that could exhaust them.

GMP and FLINT end the process when an allocation fails. So those who are about to make large
numbers announce it here, and a trial allocation raises `MemoryError` in their place.
"""

import gc
import mmap
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from typing import TypeVar

from .limits import Budget

T = TypeVar("T")

#: A trial follows each so many announced bytes, and wants so many to spare for all that is not
#: announced: packings, caches and Python's own objects.
_TRIAL_STEP, _SPARE = 2**21, 2**25
#: Making a value takes up to so many times its own size.
SCRATCH = 8
#: Cycles are collected once components of so many bytes have been made. In a large process that
#: takes long, and each second of it past the first so many puts the next off by so many more bytes.
_COLLECTION_STEP, _QUICK_COLLECTION, _BYTES_PER_SECOND = 2**23, 0.05, 10**9
#: One step cannot be cut short. With a deadline, none is begun that is larger in bytes, or in
#: products of terms.
_QUICK_SIZE, _QUICK_WORK = 2**24, 10**7

#: One product of terms in Python takes as long as making so many bytes, or so many in FLINT.
_BYTES_PER_WORK, _FLINT_GAIN = 32, 4
#: Each further component of a run takes as long as so many products in FLINT, even if it is zero.
_RULE_WORK = 160

_untried = 0
_until_collection = _COLLECTION_STEP


class OutOfTime(Exception):
    """The deadline of `hurry` has passed, or would pass during the next step."""


class _Clock(threading.local):
    deadline: float | None = None
    budget: Budget | None = None


clock = _Clock()


@contextmanager
def hurry(seconds: float | None) -> Iterator[None]:
    """Give this thread at most so much time. None lifts the deadline."""
    outer = clock.deadline
    try:
        if seconds is None:
            clock.deadline = None
        else:
            clock.deadline = min(outer or inf, time.thread_time() + seconds)
        yield
    finally:
        clock.deadline = outer


def seconds_left() -> float:
    """Return the time until the deadline of `hurry`."""
    return (clock.deadline or inf) - time.thread_time()


@contextmanager
def metered(budget: Budget) -> Iterator[None]:
    """Charge all that this thread claims to a budget, which bounds both its time and its memory."""
    outer = clock.budget
    try:
        clock.budget = budget
        yield
    finally:
        clock.budget = outer


def is_limited() -> bool:
    """Tell whether this thread works under a deadline or a budget."""
    return bool(clock.deadline or clock.budget)


def seconds() -> float:
    """Return the time by which deadlines go."""
    return time.thread_time()


def claim(size: int, work: int = 0) -> None:
    """Raise unless there are `size` bytes, and the time for `work` products of terms."""
    global _untried
    deadline = clock.deadline
    if deadline and (size > _QUICK_SIZE or work > _QUICK_WORK or time.thread_time() > deadline):
        raise OutOfTime
    if clock.budget:
        clock.budget.spend(size // _BYTES_PER_WORK + work // _FLINT_GAIN)
    _untried += size
    if _untried >= _TRIAL_STEP:
        if not _is_free(size + _SPARE):
            gc.collect()
            if not _is_free(size + _SPARE):
                raise MemoryError(
                    f"the next step needs about {(size + _SPARE) // 10**6:,} MB more than there "
                    "is. All that was computed is kept."
                )
        _untried = 0


def require_memory(size: int, purpose: str) -> None:
    """Raise unless there are `size` bytes for a whole computation, whose steps claim their own."""
    if size >= _TRIAL_STEP and not _is_free(size + _SPARE):
        raise MemoryError(
            f"{purpose} needs at least {size // 10**6:,} MB, which is more than there is. "
            "Ask for a lower degree. All that was computed is kept."
        )


def _is_free(size: int) -> bool:
    try:
        mmap.mmap(-1, size).close()
    except (OSError, OverflowError):
        try:
            bytes(size)  # the allocator may hold freed memory that the system counts as used
        except (MemoryError, OverflowError):
            return False
    return True


def keep(size: int, count: int = 1) -> None:
    """Note `count` new components of that size, and claim what the next ones will take."""
    global _until_collection
    _until_collection -= size * count
    claim(size * (SCRATCH + count), _RULE_WORK * (count - 1))


def tidy() -> None:
    """Free the series that nobody holds, if that may be worth the time.

    A recursive recipe is a cycle. Python's collector counts objects and not bytes, so it would
    leave a few thousand huge numbers alone for a long time.
    """
    if _until_collection <= 0:
        collect()


def collect() -> None:
    """Free the series that nobody holds, unless the collector is off or there is a deadline."""
    global _until_collection
    if gc.isenabled() and not clock.deadline:
        start = time.thread_time()
        gc.collect()
        delay = max(time.thread_time() - start - _QUICK_COLLECTION, 0) * _BYTES_PER_SECOND
        _until_collection = _COLLECTION_STEP + int(delay)


def without_collector(job: Callable[[], T]) -> T:
    """Run a job that makes a few objects for each step of a long recipe, and keeps them.

    Python's collector would go through the whole recipe several times meanwhile, and find nothing.
    """
    if not gc.isenabled():
        return job()
    try:
        gc.disable()
        return job()
    finally:
        gc.enable()
