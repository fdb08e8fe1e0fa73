"""The ways out of an exact series, which series, Puiseux series and maps share.

Each imports what it needs, so that `import lazyseries` does not pay for them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .. import extras
from .truncated import Truncated


class Results:
    """What can be made of the terms below an order."""

    __slots__ = ()

    def truncate(self, order: Any) -> Any:
        raise NotImplementedError

    def _truncated(self, order: Any) -> Truncated:
        raise NotImplementedError

    def to_function(self, order: Any) -> Callable[..., Any]:
        """Return the truncation as a function of floats, complex numbers or NumPy arrays.

        Parameters are keywords. A map returns a tuple.

        >>> from lazyseries import expand
        >>> expand("1/x", at=2).to_function(2)(2.5)
        0.375
        """
        from .functions import function_of
        from .programs import program_of

        return function_of(program_of(self._truncated(order)))

    def to_code(self, order: Any, language: str, name: str = "f") -> str:
        """Return the source text of that function in "python" or "c".

        >>> from lazyseries import expand
        >>> print(expand("exp(x)").to_code(3, "python"))
        def f(x):
            t0 = 0.5
            t0 = t0 * x + 1.0
            t0 = t0 * x + 1.0
            return t0
        """
        from .code import writer
        from .programs import program_of

        if not isinstance(name, str):
            raise TypeError(f"the name of the function is a string, not {type(name).__name__}")
        return writer(language)(program_of(self._truncated(order)), name)

    def plot(self, order: Any, extent: Any, **parameters: Any) -> Any:
        """Return a Matplotlib `Figure` of several truncations, out to `extent` from the point."""
        from .pictures import figure

        return figure(self._truncated(order), extent, parameters)

    def to_sympy(self, order: Any) -> Any:
        """Return the truncation as a SymPy expression, or for a map as a matrix."""
        extras.require("sympy", "to_sympy()")
        return self.truncate(order).to_sympy()
