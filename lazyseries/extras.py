"""The optional packages. None is imported before it is needed."""

from __future__ import annotations

import re
from functools import cache
from importlib import import_module
from typing import Any

from .errors import MissingExtraError

#: By module: the extra that installs it, and the oldest version that will do.
_EXTRAS = {
    "flint": ("flint", (0, 9)),
    "numpy": ("numpy", (1, 24)),
    "sympy": ("sympy", (1, 0)),
    "matplotlib": ("plot", (3, 7)),
}


@cache
def optional(name: str) -> Any:
    """Return a module, or None if it is missing or too old."""
    try:
        module = import_module(name)
    except ImportError:
        return None
    version = tuple(map(int, re.findall("[0-9]+", module.__version__)[:2]))
    return module if version >= _EXTRAS[name][1] else None


def require(name: str, feature: str) -> Any:
    """Return a module, or raise the error that says how to get it for `feature`."""
    module = optional(name)
    if module is None:
        extra, oldest = _EXTRAS[name]
        raise MissingExtraError(
            f"{feature} needs the extra lazyseries[{extra}], which brings {name} "
            f'{oldest[0]}.{oldest[1]} or later. In a clone, type: pip install ".[{extra}]"'
        )
    return module
