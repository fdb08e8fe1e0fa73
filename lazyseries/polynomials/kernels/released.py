"""The former homes of classes that stored pickles name."""

from __future__ import annotations

import sys

from .packed import folded, packings
from .scalar import kronecker


def register_released_modules() -> None:
    """Let a stabilization table of format 1 find the packed components that it holds."""
    for module in packings, folded, kronecker:
        sys.modules[f"lazyseries.polynomials.{module.__name__.rpartition('.')[2]}"] = module
