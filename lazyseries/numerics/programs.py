"""A list of steps on registers, and its one interpreter.

For 1 + 3*x^2, with x in register 0, the steps are r1 = r0*r0, r1 = r1*3 and r1 = r1 + 1. A
function, its Python and its C all follow the same steps, so they agree.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Container, Sequence
from typing import Any, NamedTuple, TypeAlias

from ..core.domains.conditions import Conditions
from . import float_functions
from .float_functions import Numbers

#: An int names a register, and any other number is a constant.
Source: TypeAlias = Any
#: (operation, *sources), where the operation is an operator, "root", "within" or a function.
Instruction: TypeAlias = tuple[Any, ...]
#: What an operation means for one kind of number: from its name and values to the result.
Operations: TypeAlias = Callable[..., Numbers]

ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
#: The relative error of a float after a step or two, and the most that may count as such an error.
_ROUNDING, _NEAR_ZERO = 2.0**-51, 1e-12


class Program(NamedTuple):
    """The first registers hold the variables and then the parameters."""

    variables: Sequence[str]
    parameters: Sequence[str]
    #: Each has the register that it writes.
    steps: Sequence[tuple[int, Instruction]]
    results: Sequence[Source]
    is_map: bool = False
    #: What the parameters must satisfy, and the program in them alone that finds those values.
    conditions: Conditions = ()
    checks: Program | None = None
    #: What a comment in its code is to say.
    notes: Sequence[str] = ()
    #: The functions that may overflow on the way to a right result, as exp does in 1/(1 + exp(x)).
    overflowing: Container[str] = ()

    def run(self, inputs: Sequence[Numbers], operations: Operations) -> list[Numbers]:
        """Return the results, for values of the first registers."""
        registers = dict(enumerate(inputs))
        for register, (name, *sources) in self.steps:
            values = [registers[s] if type(s) is int else s for s in sources]
            registers[register] = operations(name, *values)
        return [registers[s] if type(s) is int else s for s in self.results]


def in_floats(name: str, *values: Numbers) -> Numbers:
    """Return an operation on floats, complex numbers or arrays of them."""
    if name in ARITHMETIC:
        return ARITHMETIC[name](*values)
    if name == "within":
        return 1.0 * (abs(values[0].real) < values[1])
    if name == "exp":
        return _exponential(*values)
    if name == "root":
        return float_functions.root(*values)
    return float_functions.function(name, *values)


def _exponential(z: Numbers) -> Numbers:
    """Return exp(z), on the real axis if z is a multiple of i*pi from it up to rounding.

    Otherwise (-1)^(-1), which is exp(-i*pi), would land below the cut of a logarithm or a root.
    """
    result = float_functions.function("exp", z)
    if not float_functions.is_complex(z):
        return result
    height, size = abs(result.imag), abs(result.real)
    is_rounding = (height < _ROUNDING * abs(z.imag) * size) & (height < _NEAR_ZERO * size)
    return result - 1j * (result.imag * is_rounding)
