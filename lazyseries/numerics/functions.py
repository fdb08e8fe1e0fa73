"""A program as a Python function of floats, complex numbers or NumPy arrays."""

from __future__ import annotations

import cmath
import math
import operator
from collections.abc import Callable
from numbers import Complex, Real
from typing import Any
from unicodedata import normalize

from .. import extras
from ..errors import CallError, brief
from .programs import Expression, Program

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def _number(value: Any, name: str) -> Any:
    if isinstance(value, Complex):
        return float(value) if isinstance(value, Real) else complex(value)
    if isinstance(value, list | tuple) or hasattr(value, "__array__"):
        numpy = extras.require("numpy", "a list of values")
        array = numpy.asarray(value)
        return array.astype(complex if array.dtype.kind == "c" else float)
    if hasattr(value, "__float__"):
        return float(value)
    raise CallError(f"{name} must be a number or an array, not {type(value).__name__}")


def _root(x: Any, n: float) -> Any:
    """An odd root of a real number is real."""
    is_complex = isinstance(x, complex) or getattr(getattr(x, "dtype", None), "kind", "") == "c"
    if is_complex or not n % 2:
        return x ** (1 / n)
    return abs(x) ** (1 / n) * (1 - 2 * (x < 0))


def _function(name: str, x: Any) -> Any:
    if isinstance(x, float | complex):
        return getattr(math if isinstance(x, float) else cmath, name)(x)
    numpy = extras.require("numpy", "an array")
    spelling = "arc" + name[1:] if name[0] == "a" else name
    return (numpy.vectorize(math.erf) if name == "erf" else getattr(numpy, spelling))(x)


def _value(expression: Expression, registers: dict[int, Any]) -> Any:
    if type(expression) is not tuple:
        return registers[expression] if type(expression) is int else expression
    name, *operands = expression
    values = [_value(operand, registers) for operand in operands]
    if name in _ARITHMETIC:
        return _ARITHMETIC[name](*values)
    return _root(*values) if name == "root" else _function(name, *values)


def function_of(program: Program) -> Callable[..., Any]:
    """Return the function of the variables, whose keywords are the parameters."""
    variables, parameters = program.variables, program.parameters
    usage = f"f({', '.join([*variables, *(f'{name}=...' for name in parameters)])})"

    def function(*point: Any, **values: Any) -> Any:
        if len(point) != len(variables):
            raise CallError(
                f"the function takes {len(variables)} argument(s), but got {len(point)}. "
                f"Call it as {brief(usage, 200)}."
            )
        # Python folds the letters of a keyword, as it does those of any name in its source.
        values = {normalize("NFKC", name): value for name, value in values.items()}
        keys = [normalize("NFKC", name) for name in parameters]
        for name in sorted(values.keys() ^ set(keys)):
            fault = "is no parameter" if name in values else "is a parameter, and needs a value"
            raise CallError(f"{brief(name)} {fault}. Call the function as {brief(usage, 200)}.")
        given = [*point, *(values[key] for key in keys)]
        inputs = list(map(_number, given, [*variables, *parameters]))
        registers = dict(enumerate(inputs))
        for register, expression in program.steps:
            registers[register] = _value(expression, registers)
        results = [_value(result, registers) for result in program.results]
        if arrays := [x for x in inputs if hasattr(x, "shape")]:
            numpy = extras.require("numpy", "an array")
            zeros = numpy.zeros(numpy.broadcast_shapes(*(x.shape for x in arrays)))
            results = [result + zeros for result in results]
        return tuple(results) if program.is_map else results[0]

    function.__doc__ = f"The truncated series, as {usage}."
    return function
