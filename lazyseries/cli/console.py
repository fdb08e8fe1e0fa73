"""Standard output, a line at a time, and the progress that a terminal is shown meanwhile."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

#: Seconds between two updates of the progress.
_INTERVAL = 0.5


class _Status:
    """The line on standard error that tells what is being done, and since when."""

    def __init__(self) -> None:
        self.activity, self.since, self._shown = "working", time.monotonic(), ""
        #: Whoever writes holds it, so that the line never gets in between.
        self.lock = threading.Lock()

    def show_until(self, done: threading.Event) -> None:
        while not done.wait(_INTERVAL):
            with self.lock:
                if (seconds := time.monotonic() - self.since) >= _INTERVAL:
                    self._shown = f"{self.activity}: {seconds:.0f} s".ljust(len(self._shown))
                    print(f"\r{self._shown}", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._shown:
            print(f"\r{' ' * len(self._shown)}\r", end="", file=sys.stderr, flush=True)
        self._shown = ""


_status = _Status()


def emit(text: str, end: str = "\n") -> None:
    """Write a line at once."""
    with _status.lock:
        if sys.stdout.isatty():  # the output itself shows the progress
            _status.erase()
            _status.since = time.monotonic()
        sys.stdout.write(text + end)
        sys.stdout.flush()


def note(text: str) -> None:
    """Tell the user of a choice that was made for them."""
    with _status.lock:
        _status.erase()
        print(f"lazyseries: note: {text}", file=sys.stderr, flush=True)


def announce(activity: str) -> None:
    """Name what is done next."""
    _status.activity = activity


@contextmanager
def progress(activity: str) -> Iterator[None]:
    """On a terminal, show the latest activity whenever nothing else has appeared for a while."""
    _status.activity, _status.since = activity, time.monotonic()
    if not sys.stderr.isatty():
        yield
        return
    done = threading.Event()
    thread = threading.Thread(target=_status.show_until, args=[done], daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        _status.erase()
