"""Standard output, a line at a time, and the progress that a terminal is shown meanwhile."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

#: Seconds between two updates of the progress.
_INTERVAL = 0.5


def emit(text: str, end: str = "\n") -> None:
    """Write a line at once."""
    sys.stdout.write(text + end)
    sys.stdout.flush()


def note(text: str) -> None:
    """Tell the user of a choice that was made for them."""
    print(f"lazyseries: note: {text}", file=sys.stderr, flush=True)


@contextmanager
def progress(activity: str) -> Iterator[None]:
    """Show the activity and its seconds on standard error, once it takes long."""
    if not sys.stderr.isatty():
        yield
        return
    start, done = time.monotonic(), threading.Event()

    def show() -> None:
        line = ""
        while not done.wait(_INTERVAL):
            line = f"{activity}: {time.monotonic() - start:.0f} s"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
