"""The Taylor coefficients of a function at a float, each rounded once.

A law that is right for exact numbers may be useless for floats. The dilogarithm divides by its
argument at each degree, which at 0.001 costs three digits each time. So the same law runs twice on
wider floats, and the bits are doubled until the two results agree.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from gmpy2 import mpfr

from ...core.domains.base_ring import BaseRing
from ...core.domains.domain import Element
from ...core.errors import UndecidableError
from ...core.formulas.functions.records import Coefficients, Function, TaylorRecurrence
from ...core.formulas.functions.table import FUNCTIONS
from ...core.polynomials.kernels.selection import kernel_for
from ...core.streams.rules.literals import constant, variables
from ...core.streams.rules.special import plain_function
from ...core.streams.rules.sums import add
from ...core.streams.rules.taylor import Taylor
from ...core.streams.scheduler import pull, run, vet
from ...core.streams.stream import Stream
from ...numerics.precision import precision
from .wide import TooFewBitsError, Wide, WideFloats

#: The bits of the first run, and those past which a coefficient is refused.
_FIRST_BITS, _MOST_BITS = 128, 2**16
#: Two runs agree if they differ by less than this part of the value. A float has 2^-53.
_AGREEMENT = 2.0**-60


class _Run:
    """The series of a function at c + t, at one precision."""

    def __init__(self, ring: WideFloats, name: str, orders: Sequence[Any], c: complex) -> None:
        self.ring, self.name, self.orders, self.c = ring, name, orders, c
        self._stream: Stream | None = None

    def _build(self) -> Stream:
        line = kernel_for(self.ring, 1)
        if self.c and isinstance(FUNCTIONS[self.name].taylor, Coefficients | TaylorRecurrence):
            return Taylor(line, self.name, self.orders, self.c)  # which needs no composition
        (t,) = variables(line)
        u = add(constant(line, self.c), t) if self.c else t
        stream = plain_function(self.name, self.orders, u)
        run(vet(stream))
        return stream

    def coefficient(self, degree: int, scale: float) -> Wide:
        """Return the coefficient, times scale^degree."""
        with precision(self.ring.bits):
            if self._stream is None:
                self._stream = self._build()
            unscaled = self._stream.kernel.coefficient(pull(self._stream, degree))
            return unscaled * mpfr(scale) ** degree

    def doubled(self) -> "_Run":
        ring = WideFloats(2 * self.ring.bits, self.ring.floats)
        return _Run(ring, self.name, self.orders, self.c)


class RoundedExpansion:
    """The coefficients of a function at c + scale*t, as floats."""

    def __init__(
        self, domain: BaseRing, record: Function, orders: Sequence[Any], c: complex, scale: float
    ) -> None:
        self.domain, self.name, self.scale = domain, record.name, scale
        # Even the first run must hold 1 + c^2, or both might drop the same term.
        reach = sum(_reach(z) for z in (c, *orders) if isinstance(z, float | complex))
        bits = _FIRST_BITS
        while bits < _FIRST_BITS // 2 + 2 * reach:
            bits *= 2
        first = _Run(WideFloats(bits, domain), record.name, orders, c)
        self._runs = first, first.doubled()

    def coefficient(self, degree: int) -> Element:
        while True:
            rough, fine = self._runs
            with suppress(TooFewBitsError):
                values = [each.coefficient(degree, self.scale) for each in (rough, fine)]
                with precision(fine.ring.bits):
                    if (agreed := _agreed(*values)) is not None:
                        return self.domain.convert(agreed)
            if fine.ring.bits >= _MOST_BITS:
                raise UndecidableError(
                    f"cannot find the digits of degree {degree} of {self.name} at this point: "
                    f"its terms cancel in more than {_MOST_BITS // 2} bits. Stay below that "
                    "degree, or take exact coefficients."
                )
            self._runs = fine, fine.doubled()


def _reach(z: complex) -> int:
    """Return how many bits the parts of a number are away from 1."""
    return sum(abs(math.frexp(part)[1]) for part in (z.real, z.imag))


def _agreed(rough: Wide, fine: Wide) -> complex | None:
    """Return the float on which two runs agree, if they do. It may be infinite."""
    if complex(rough) == complex(fine) == 0:
        return 0j
    if abs(rough - fine) > _AGREEMENT * abs(fine):
        return None
    # A real or an imaginary part that the runs do not share is what rounding has left of a zero.
    pairs = (rough.real, fine.real), (rough.imag, fine.imag)
    return complex(*(float(b) if 2 * abs(a - b) < abs(b) else 0.0 for a, b in pairs))
