"""A program as a Python function of floats, complex numbers or NumPy arrays."""

import cmath
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from numbers import Complex, Real
from typing import Any
from unicodedata import normalize

from gmpy2 import mpq

from ..core import extras
from ..core.domains.conditions import OFF_THE_POLES
from ..core.errors import (
    CallError,
    DivisionByZeroError,
    LimitError,
    NotRealError,
    SeriesError,
    UndecidableError,
    brief,
)
from ..core.extras import numpy
from . import float_functions
from .float_functions import Numbers
from .programs import ARITHMETIC, Program, in_floats

#: A value that must not be 0, and is below this in floats, is worked out exactly.
_NEAR_ZERO = 1e-12
#: So are all coefficients, if a sum in one of them is below this part of its terms.
_CANCELLED = 1e-6


def as_floats(value: Any, name: str) -> Numbers:
    """Return what a user gave as a float, a complex number, or an array of either."""
    try:
        return _number(value, name)
    except OverflowError:
        raise LimitError(f"{name} is too large for a float. Scale the problem.") from None


def _number(value: Any, name: str) -> Any:
    if isinstance(value, Complex):
        return float(value) if isinstance(value, Real) else complex(value)
    if isinstance(value, list | tuple) or hasattr(value, "__array__"):
        extras.require("numpy", "a list of values")
        array = numpy.asarray(value)
        return array.astype(complex if array.dtype.kind == "c" else float)
    if hasattr(value, "__float__"):
        return float(value)
    raise CallError(f"{name} must be a number or an array, not {type(value).__name__}")


def _finite_step(name: str, *values: Numbers) -> Numbers:
    result = in_floats(name, *values)
    if isinstance(result, float | complex) and not cmath.isfinite(result):
        raise OverflowError
    return result


def _wide_step(name: str, *values: Numbers) -> Numbers:
    if name in ARITHMETIC:
        return ARITHMETIC[name](*values)
    return float_functions.wide_function(name, *values)


def _at_numbers(program: Program, inputs: Sequence[Numbers]) -> list[Numbers]:
    """Return the results, also where the parts of exp(a)^7/(1 + exp(a))^8 overflow."""
    try:
        return program.run(inputs, _finite_step)
    except OverflowError:
        wide = program.run(list(map(float_functions.widened, inputs)), _wide_step)
        return list(map(float_functions.narrowed, wide))


def _at_arrays(program: Program, inputs: Sequence[Numbers]) -> list[Numbers]:
    """The same for arrays, which after an overflow are taken one entry at a time."""
    with suppress(OverflowError, FloatingPointError), numpy.errstate(over="raise"):
        return program.run(inputs, _finite_step)
    entries, rows = numpy.broadcast(*inputs, 0), []
    for *entry, _ in entries:
        try:
            rows.append(_at_numbers(program, [x.item() for x in entry]))
        except ZeroDivisionError:  # one pole does not cost the rest of an array
            rows.append([math.nan] * len(program.results))
    return list(numpy.transpose(rows).reshape(len(program.results), *entries.shape))


def run(program: Program, inputs: Sequence[Numbers]) -> list[Numbers]:
    """Return the results for the variables and then the parameters, under the conditions."""
    if program.checks:
        _require_conditions(program, program.checks, inputs[len(program.variables) :])
    names = [*program.variables, *program.parameters]
    try:
        if not program.parameters:  # the coefficients are numbers, and have been scaled
            return program.run(inputs, in_floats)
        has_arrays = any(hasattr(x, "shape") for x in inputs)
        return (_at_arrays if has_arrays else _at_numbers)(program, inputs)
    except ZeroDivisionError:
        given = _assignments(names, inputs)
        raise DivisionByZeroError(f"at {given}, a denominator is 0. Take other values.") from None
    except OverflowError:
        given = _assignments(names, inputs)
        raise LimitError(f"at {given}, a value is too large for a float. Scale it.") from None


def _assignments(names: Sequence[str], values: Sequence[Numbers]) -> str:
    return ", ".join(f"{name} = {brief(value)}" for name, value in zip(names, values, strict=True))


def _sign(x: float) -> int | None:
    return None if math.isnan(x) else (x > 0) - (x < 0)


def _require_conditions(program: Program, checks: Program, values: Sequence[Numbers]) -> None:
    for condition, found in zip(program.conditions, run(checks, values), strict=True):
        for z in found.ravel().tolist() if hasattr(found, "ravel") else [found]:
            is_between_poles = condition.relation == OFF_THE_POLES and z.real % 1 > 0
            if not (is_between_poles or condition.admits(_sign(z.real), _sign(z.imag))):
                raise condition.failure(_assignments(program.parameters, values))
        # In floats, cos(a*pi/4) is not 0 at a = 2.
        are_floats = all(isinstance(value, float) for value in values)
        if are_floats and condition.relation == "!= 0" and abs(found) < _NEAR_ZERO:
            with suppress(UndecidableError, NotRealError):
                exact = dict(zip(program.parameters, map(mpq, values), strict=True))
                if not condition.value.subs(**{x: exact[x] for x in condition.value.field.names}):
                    raise condition.failure(_assignments(program.parameters, values))


def _cancels(program: Program, values: Sequence[float]) -> bool:
    """Tell whether a sum in the parameters alone loses many digits at these values."""
    losses = []

    def step(name: str, *operands: Numbers) -> Numbers:
        result = in_floats(name, *operands)
        if name in ("+", "-"):
            losses.append(abs(result) < _CANCELLED * abs(operands[0]))
        return result

    with suppress(ArithmeticError):  # a NaN keeps all steps in the variables out
        program.run([*[math.nan] * len(program.variables), *values], step)
    return any(losses)


def function_of(
    program: Program, specialized: Callable[..., Program] | None = None
) -> Callable[..., Any]:
    """Return the function of the variables, whose keywords are the parameters.

    `specialized` takes those too, and gives a program whose coefficients were found exactly.
    """
    variables, parameters = program.variables, program.parameters
    usage = f"f({', '.join([*variables, *(f'{name}=...' for name in parameters)])})"

    @lru_cache
    def sharpened(*values: float) -> Program | None:
        if specialized and _cancels(program, values):
            with suppress(SeriesError):  # then the floats give the value, or the error
                return specialized(**dict(zip(parameters, map(repr, values), strict=True)))
        return None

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
        inputs = list(map(as_floats, given, [*variables, *parameters]))
        point_given, numbers = inputs[: len(variables)], inputs[len(variables) :]
        are_floats = numbers and all(type(value) is float for value in numbers)
        sharp = sharpened(*numbers) if are_floats else None
        results = run(sharp, point_given) if sharp else run(program, inputs)
        if arrays := [x for x in inputs if hasattr(x, "shape")]:
            zeros = numpy.zeros(numpy.broadcast_shapes(*(x.shape for x in arrays)))
            results = [result + zeros for result in results]
        return tuple(results) if program.is_map else results[0]

    function.__doc__ = f"The truncated series, as {usage}."
    return function
