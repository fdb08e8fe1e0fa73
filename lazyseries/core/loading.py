"""Importing a module when it is first used, so that Ctrl-C cannot leave it half made.

An interrupted import is not undone: the submodules that were finished stay, and a second attempt
then fails for the rest of the process. So a signal that comes during an import waits until its end.
"""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from importlib import import_module
from types import FunctionType, MethodType
from typing import Any


def _is_pythons(handler: object) -> bool:
    """Behind any other handler there is one in C, as in SageMath, that we could not put back."""
    return handler is signal.default_int_handler or isinstance(handler, FunctionType | MethodType)


@contextmanager
def signals_held() -> Iterator[None]:
    """Let Ctrl-C and a limit on time wait until the end of a block."""
    held: list[int] = []

    def hold(number: int, frame: object) -> None:
        held.append(number)

    def put_back(number: int, handler: Any) -> None:
        if signal.getsignal(number) is hold:  # unless the module has set a handler of its own
            signal.signal(number, handler)

    def deliver() -> None:
        for number in held:
            signal.raise_signal(number)

    with ExitStack() as afterward:
        afterward.callback(deliver)
        if threading.current_thread() is threading.main_thread():  # no other is interrupted
            for number in _STOPPING:
                if _is_pythons(handler := signal.getsignal(number)):
                    afterward.callback(put_back, number, handler)
                    signal.signal(number, hold)
        yield


#: Ctrl-C, and the signals by which programs set a limit on time.
_STOPPING = [getattr(signal, name) for name in ("SIGINT", "SIGALRM") if hasattr(signal, name)]


def load(name: str) -> Any:
    """Return a module. A signal that comes while it is imported is handled afterward."""
    if name in sys.modules:
        return import_module(name)  # which waits, if another thread is halfway through it
    with signals_held():
        return import_module(name)


class Deferred:
    """A module that `find` imports when one of its names is first used."""

    def __init__(self, find: Callable[[], object]) -> None:
        self._find = find

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):  # doctest and inspect ask for such names
            raise AttributeError(attribute)
        value = vars(self)[attribute] = getattr(self._find(), attribute)
        return value


def later(name: str) -> Any:
    """Return a module of the package, such as "numerics.code", to be imported at its first use."""
    return Deferred(partial(load, f"{__name__.removesuffix('core.loading')}{name}"))


@cache
def member(path: str) -> Any:
    """Return a class or a function of the package, such as "core.streams.stream.Stream"."""
    module, _, name = path.rpartition(".")
    return getattr(later(module), name)
