"""The wires of a circuit at many points: in floats, or with more bits in gmpy2's `mpfr`."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager

import gmpy2
from gmpy2 import mpfr

from ...core.errors import LimitError
from ...core.extras import numpy
from .. import float_functions
from ..circuits import Circuit, Wire, is_constant, rounded
from ..float_functions import Numbers
from ..precision import precision
from ..programs import ARITHMETIC, Operations, in_floats

#: Past 2 to this power a value is infinite, since the sine of a larger one could take hours.
_LARGEST_EXPONENT = 2**16
#: Deliberate noise is so many bits larger than rounding.
_NOISE_BITS = 8


def _as_float(constant: Wire) -> float | complex:
    try:
        return rounded(constant)
    except LimitError:
        return math.nan


def _in_real_floats(name: str, u: Numbers, *others: Numbers) -> Numbers:
    """Return an operation as a plan will do it, but NaN where that is not real."""
    if name == "/":  # Python raises for a divisor of 0, even one that has underflowed
        return numpy.where(others[0] == 0, numpy.nan, numpy.divide(u, *others))
    if name in ARITHMETIC:
        return in_floats(name, numpy.asarray(u), *others)
    found = in_floats(name, numpy.atleast_1d(u), *others)
    return numpy.where(found.imag, numpy.nan, found.real) if found.dtype == complex else found


class Values:
    """The wires of a circuit on arrays of floats. It keeps what was asked for."""

    def __init__(self, circuit: Circuit, inputs: Mapping[int, Numbers]) -> None:
        self.circuit, self.known = circuit, dict(inputs)

    def __call__(self, wires: Sequence[Wire]) -> Numbers:
        """Return an array with a row for each wire."""
        inputs = list(self.known.values())
        program = self.circuit.program(list(self.known), wires, _as_float)
        found = _table(program.run(inputs, _in_real_floats), len(inputs[0]), float)
        self.known |= {w: row for w, row in zip(wires, found, strict=True) if not is_constant(w)}
        return found


def _table(rows: Sequence[Numbers], length: int, kind: type) -> Numbers:
    table = numpy.empty((len(rows), length), kind)
    for k, row in enumerate(rows):
        table[k] = row
    return table


def working_precision(bits: int) -> AbstractContextManager[None]:
    """Return the `precision` for the values of a circuit."""
    return precision(bits, emax=_LARGEST_EXPONENT)


def as_mpfr(floats: Numbers) -> Numbers:
    """Return an array of `mpfr`. A product makes them faster than their constructor does."""
    return floats.astype(object) * mpfr(1)


def _precisely(name: str, u: Numbers, *others: Numbers) -> Numbers:
    if name in ARITHMETIC:
        return ARITHMETIC[name](u, *others)
    if name == "root":
        return numpy.frompyfunc(gmpy2.root, 2, 1)(u, int(others[0]))
    if hasattr(gmpy2, name) and not others:
        return numpy.frompyfunc(getattr(gmpy2, name), 1, 1)(u)
    return numpy.frompyfunc(lambda x: float_functions.precise_function(name, x, *others), 1, 1)(u)


def _with_noise() -> Operations:
    """Return operations that show what rounding could do, even where it happens to do nothing.

    1 - erf(30) is 0 with 128 bits and with 256, but not once erf(30) has been disturbed.
    """
    draw, unit = random.Random(0), mpfr(2) ** (_NOISE_BITS - gmpy2.get_context().precision)

    def operation(name: str, *values: Numbers) -> Numbers:
        result = _precisely(name, *values)
        return result if name in ("*", "/") else result * (1 + unit * draw.uniform(-1, 1))

    return operation


def precise_values(
    circuit: Circuit, inputs: Mapping[int, Numbers], wires: Sequence[Wire], is_noisy: bool = False
) -> Numbers:
    """Return a row of `mpfr` for each wire, from such rows, inside `working_precision`."""
    given = list(inputs.values())
    operations = _with_noise() if is_noisy else _precisely
    rows = circuit.program(list(inputs), wires, mpfr).run(given, operations)
    return _table(rows, len(given[0]), object)
