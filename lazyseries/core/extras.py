"""The optional packages. None is imported before it is needed."""

import re
import sys
from collections.abc import Collection
from functools import cache, partial
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from typing import Any, NamedTuple, Protocol, TypeAlias

from .errors import MissingExtraError
from .loading import Deferred, load


class Extra(NamedTuple):
    """The extra that installs a package, and how to tell that package from one of the same name."""

    name: str
    oldest: tuple[int, int]
    landmark: str


EXTRAS = {
    "flint": Extra("flint", (0, 9), "fmpz_mpoly_ctx"),
    "numpy": Extra("numpy", (1, 24), "ndarray"),
    "sympy": Extra("sympy", (1, 12), "Basic"),
    "matplotlib": Extra("plot", (3, 7), "rcParams"),
}


def _spec(name: str) -> ModuleSpec | None:
    try:
        return find_spec(name)
    except (ImportError, ValueError):
        return None


@cache
def optional(name: str) -> Any:
    """Return a package, or None if it is missing, too old, broken, or hidden by a namesake."""
    spec = _spec(name)
    if spec is None or spec.submodule_search_locations is None:
        return None  # a single file is a user's script, which must not be run
    try:
        module = load(name)
    except MemoryError:
        raise
    except Exception:  # as when Matplotlib meets a user's numpy.py
        return None
    version = tuple(map(int, re.findall("[0-9]+", str(getattr(module, "__version__", "")))[:2]))
    extra = EXTRAS[name]
    return module if version >= extra.oldest and hasattr(module, extra.landmark) else None


def require(name: str, feature: str) -> Any:
    """Return a package, or raise the error that says how to get it for `feature`."""
    module = optional(name)
    if module is not None:
        return module
    extra, (major, minor), _ = EXTRAS[name]
    message = (
        f"{feature} needs the extra lazyseries[{extra}], which brings {name} "
        f'{major}.{minor} or later. In a clone, type: pip install ".[{extra}]"'
    )
    if (spec := _spec(name)) and spec.origin:
        message += (
            f". Python now finds {spec.origin} under that name, which will not do. "
            "If that file is your own, rename it."
        )
    raise MissingExtraError(message)


def is_instance(value: object, module: str, name: str) -> bool:
    """Tell whether a value is of a class of another library, without importing that.

    Another thread may be halfway through the import. A class that is not there has no instances.
    """
    kind = getattr(sys.modules.get(module), name, None)
    return isinstance(kind, type) and isinstance(value, kind)


def is_sympy(value: object) -> bool:
    """Tell whether `value` is a SymPy expression, without importing SymPy."""
    return is_instance(value, "sympy.core.basic", "Basic")


# For code that is reached only where the extra has been found, or with something of it in hand.
numpy: Any = Deferred(partial(require, "numpy", "an array"))
sympy: Any = Deferred(partial(load, "sympy"))


#: A NumPy array. NumPy is optional, so its own type cannot be named.
Array: TypeAlias = Any


class Expression(Protocol):
    """A SymPy expression, as far as a type checker must know it."""

    @property
    def free_symbols(self) -> Collection[object]: ...

    def has(self, pattern: object, /) -> object: ...
