"""The methods by which NumPy's functions take series.

For an object that it does not know, and for each entry of an array of such, numpy.sin calls the
method sin. So the methods here have NumPy's names for the functions of the table.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from ..core.extras import numpy
from ..core.loading import later

if TYPE_CHECKING:
    from . import named_functions
else:
    named_functions = later("series.named_functions")

Same = TypeVar("Same")


def _unary(name: str) -> Callable[[Same], Same]:
    def method(self: Any) -> Any:
        return named_functions.as_in_numpy(name, self)

    method.__doc__ = f"Return {name}(self). NumPy's function of this name calls it."
    return method


def _binary(name: str) -> Callable[[Same, object], Same]:
    def method(self: Any, other: object) -> Any:
        return named_functions.as_in_numpy(name, self, other)

    method.__doc__ = f"Return {name}(self, other). NumPy's function of this name calls it."
    return method


class NumpyFunctions:
    """Each function of the table that NumPy has too.

    >>> from lazyseries import expand
    >>> expand("x").arctan().truncate(4), expand("3 + x").hypot(4).truncate(2)
    (x - 1/3*x^3, 5 + 3/5*x)
    """

    __slots__ = ()

    sqrt, cbrt, hypot = _unary("sqrt"), _unary("cbrt"), _binary("hypot")
    exp, expm1 = _unary("exp"), _unary("expm1")
    log, log1p, log2, log10 = _unary("log"), _unary("log1p"), _unary("log2"), _unary("log10")
    sin, cos, tan = _unary("sin"), _unary("cos"), _unary("tan")
    sinh, cosh, tanh = _unary("sinh"), _unary("cosh"), _unary("tanh")
    arcsin, arccos, arctan = _unary("asin"), _unary("acos"), _unary("atan")
    arcsinh, arccosh, arctanh = _unary("asinh"), _unary("acosh"), _unary("atanh")
    arctan2 = _binary("atan2")

    def __array_ufunc__(self: Any, function: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """Do what NumPy does with any object, but let a number come first, as in hypot(3, f)."""
        if function.__name__ in ("hypot", "arctan2") and method == "__call__":
            as_series = numpy.frompyfunc(lambda a: a if hasattr(a, "hypot") else self.ring(a), 1, 1)
            inputs = as_series(_held(inputs[0])), inputs[1]
            # These read their arguments at once, and gmpy2 raises the processor's flags in passing.
            with numpy.errstate(over="ignore", under="ignore"):
                return function(*map(_held, inputs), **options)
        return getattr(function, method)(*map(_held, inputs), **options)


def _held(value: Any) -> Any:
    """Return a series inside an array without axes, where NumPy no longer asks it what to do."""
    return numpy.array(value, dtype=object) if isinstance(value, NumpyFunctions) else value
