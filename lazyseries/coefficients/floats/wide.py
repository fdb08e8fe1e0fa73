"""Floats with more bits and a far wider exponent, from gmpy2. They serve `expansions`."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ...core import extras
from ...core.domains.base_ring import BaseRing, Signs
from ...core.domains.element_formulas import law_value
from ...core.domains.exact_numbers import Rational
from ...core.errors import DivisionByZeroError, LimitError, NotFiniteError
from ...core.formulas.functions.records import Function
from ...core.formulas.functions.table import FUNCTIONS
from ...numerics.precision import (
    call_in_mpmath,
    from_binary,
    from_mpmath,
    mpmath_context,
    to_binary,
)
from ..letters.balls import Ball, Balls, flint_precision

#: An `mpfr`, or an `mpc` that is not real.
Wide: TypeAlias = Any

#: FLINT takes a step for each pole of polygamma to the right of the point, and ignores Ctrl-C.
_MOST_POLES = 10**6


class TooFewBitsError(Exception):
    """A library has no digit of some value at this precision."""


class WideFloats(BaseRing):
    """Complex numbers of so many bits. All arithmetic must be done inside that `precision`.

    The streams take them for exact, and so run their plain laws.
    """

    is_field = is_complex = True

    def __init__(self, bits: int, floats: BaseRing) -> None:
        self.bits, self.floats = bits, floats

    def characteristic(self) -> int:
        return 0

    def __call__(self, value: object) -> Wide:
        return self.convert(value)

    def convert(self, value: Any) -> Wide:
        z = mpc(value) if isinstance(value, complex | mpc) and value.imag else mpfr(value.real)
        if not gmpy2.is_finite(z):
            raise NotFiniteError(
                "a step toward a coefficient overflows, even with an exponent of eight digits. "
                "Take a point nearer to 0."
            )
        return z

    def divide(self, a: Wide, b: Wide) -> Wide:
        if b == 0:
            raise DivisionByZeroError("cannot divide by 0")
        return self.convert(a / b)

    def root(self, a: Wide, n: int) -> Wide:
        if a.imag or (a < 0 and n % 2 == 0):
            return self.convert(gmpy2.sqrt(mpc(a)) if n == 2 else mpc(a) ** (mpfr(1) / n))
        return gmpy2.rootn(a, n) if a > 0 else -gmpy2.rootn(-a, n)

    def signs(self, a: Wide) -> Signs:
        return gmpy2.sign(a.real), gmpy2.sign(a.imag)

    def rational(self, a: Wide) -> Rational | None:
        return None if a.imag else mpq(a)

    def text(self, a: Wide) -> str:
        return self.floats.text(complex(a))

    def function_value(self, name: str, *arguments: Wide) -> Wide:
        """Return a value that is off in its last bits, so that no two precisions share an error.

        Or else tanh(400) would be 1 at both, and they would agree on a slope of 0.
        """
        record = FUNCTIONS[name]
        if not arguments:
            return gmpy2.const_pi() if name == "pi" else gmpy2.const_euler()
        if record.taylor or record.is_number:
            value = self._by_flint(record, arguments)
        elif (value := self._by_gmpy2(record, arguments[-1])) is None:
            value = self._by_mpmath(record, arguments)
        noise = sum(name.encode())  # which differs for sin and cos, so that it stays in a quotient
        return self.convert(value * (1 + noise * gmpy2.exp2(-self.bits)))

    def _by_gmpy2(self, record: Function, z: Wide) -> Wide | None:
        function = getattr(gmpy2, record.name, None)
        if function is None:
            return None
        if not z.imag and not gmpy2.is_nan(value := function(z)):
            return value
        if record.cut and not (z.real and z.imag):
            # On a cut, the side is taken from the sign of a zero.
            nudge = gmpy2.exp2(-self.bits)
            nudged = mpc(z.real or nudge, z.imag or nudge)
            zero = gmpy2.copy_sign(mpfr(0), law_value(self, record.cut, nudged).imag)
            z = mpc(z.real or zero, z.imag or zero)
        try:
            return function(mpc(z))
        except TypeError:  # erf takes only real numbers
            return None

    def _by_mpmath(self, record: Function, arguments: Sequence[Wide]) -> Wide:
        context = mpmath_context(self.bits)

        def given(z: Wide) -> Any:
            real, imag = (context.mpf(to_binary(x)) for x in _parts(z))
            return context.mpc(real, imag) if imag else real

        value = call_in_mpmath(context, record, list(map(given, arguments)))
        return mpc(from_mpmath(value.real), from_mpmath(value.imag))

    def _by_flint(self, record: Function, arguments: Sequence[Wide]) -> Wide:
        flint = extras.require("flint", f"the series of {record.name} over floats")
        if record.name == "polygamma" and arguments[-1].real < -_MOST_POLES:
            raise LimitError(
                f"the series of gamma and its kin take too long below {-_MOST_POLES}. Use "
                "gamma(u)*gamma(1 - u) = pi/sin(pi*u)."
            )

        def given(z: Wide) -> Ball:
            return flint.acb(*(flint.arb(to_binary(x)) for x in _parts(z)))

        def taken(x: Any) -> Wide:
            """The edge of a ball shows its error, where its middle may be 0 at any precision."""
            return from_binary(*x.upper().man_exp())

        with flint_precision(self.bits):
            *settings, u = record.grouped(arguments)
            settings = [list(map(given, k)) if isinstance(k, list) else int(k) for k in settings]
            ball = Balls(self).function(record, settings, given(u))
            if not ball.is_finite():
                raise TooFewBitsError
            return mpc(taken(ball.real), taken(ball.imag))

    def __repr__(self) -> str:
        return f"floats of {self.bits} bits"


def _parts(z: Wide) -> tuple[Wide, Wide]:
    return z.real, z.imag
