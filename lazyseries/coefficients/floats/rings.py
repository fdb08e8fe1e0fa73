"""RR and CC, whose elements are Python's floats and complex numbers. None is ever NaN or inf."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from ...core.domains.base_ring import SLACK, BaseRing, Signs
from ...core.domains.domain import Element, Symbolic
from ...core.domains.element_formulas import law_value
from ...core.domains.elements import FieldElement
from ...core.domains.exact_numbers import Rational, exact, is_float
from ...core.domains.splitting import ComplexValue, SplitCoefficient
from ...core.errors import (
    DivisionByZeroError,
    InputError,
    NotFiniteError,
    NotRealError,
    brief,
    brief_repr,
)
from ...core.extras import is_sympy, sympy
from ...core.formulas.functions.records import Function
from ...core.formulas.functions.table import FUNCTIONS
from ...core.formulas.printing import decimal_latex, sum_text
from ...core.loading import later
from ...numerics import float_functions
from . import inverse_matrix
from .array_kernel import ArrayKernel
from .kernel import FloatKernel, ScalarFloatKernel, overflow

if TYPE_CHECKING:
    from . import expansions
else:
    expansions = later("coefficients.floats.expansions")

#: The bits of an exact constant that are found before it is rounded to the 53 of a float.
_BITS = 128
#: As an exponent, a float stands for a fraction that rounds to it, up to this denominator.
_DENOMINATOR = 1000
#: A step off a cut that is too small to change the value of a function.
_NUDGE = 1e-150


class Floats(BaseRing):
    """RR and CC: Python's `float` and `complex` as coefficients. They need the extra numpy.

    Each operation rounds, and only an exact 0.0 counts as zero. Proofs are refused.

    >>> RR(Fraction(1, 4)), CC(2)
    (0.25, (2+0j))
    """

    element_kind = "floats"
    is_exact = False
    is_field = has_constants = takes_constants = True

    def __init__(self, is_complex: bool) -> None:
        self.is_complex = is_complex

    @property
    def symbols(self) -> Mapping[str, Element]:
        return {"i": 1j} if self.is_complex else {}

    def characteristic(self) -> int:
        return 0

    def own_kernel(self, count: int) -> FloatKernel:
        return (ScalarFloatKernel if count == 1 else ArrayKernel)(self, count)

    def rounded_inverse(self, matrix: Sequence[Mapping[int, Element]]) -> list[dict[int, Element]]:
        return inverse_matrix.inverse(matrix, self)

    def rounded_expansion(
        self, record: Function, orders: Sequence[Any], c: complex, scale: float
    ) -> expansions.RoundedExpansion:
        return expansions.RoundedExpansion(self, record, orders, c, scale)

    def __call__(self, value: object) -> Element:
        if is_float(value) and not cmath.isfinite(value):  # type: ignore[arg-type]
            raise NotFiniteError(f"a coefficient must be finite as a float, but is {brief(value)}")
        return self.convert(value)

    def read(self, value: object) -> Element | None:
        return self(value) if is_float(value) else super().read(value)

    def convert(self, value: object) -> Element:
        if type(value) is float and not self.is_complex and math.isfinite(value):
            return value + 0.0
        try:
            z = value if isinstance(value, float | complex) else self._rounded(value)
        except OverflowError:
            raise overflow() from None
        if not cmath.isfinite(z):
            raise overflow()
        if z.imag and not self.is_complex:
            raise NotRealError(f"{CC.text(z)} is not real, so it is no coefficient in RR. Use CC.")
        # The sums drop a -0.0, which would choose the other side of a cut.
        return complex(z) + 0j if self.is_complex else float(z.real) + 0.0

    def _rounded(self, value: object) -> complex:
        """Return any other number as a float or a complex one, rounded once."""
        if type(value) is int:
            return float(value)
        if is_float(value):
            return complex(value)  # type: ignore[call-overload,no-any-return]
        if (number := exact(value)) is not None:
            return int(number.numerator) / int(number.denominator)
        if isinstance(value, FieldElement):
            return self.rounded(value.field, value)
        if is_sympy(value) and getattr(value, "is_number", False):
            return complex(value)  # type: ignore[call-overload,no-any-return]
        raise TypeError(f"{brief_repr(value)} is no number, so it is no coefficient in {self}")

    def rounded(self, source: BaseRing, a: Element) -> complex:
        """Return an element of another ring, rounded once."""
        source.require_floats()
        if source.has_parameters(a):
            raise InputError(
                f"cannot round {brief(source.text(a))}, which has parameters. Give them values "
                "first, with subs."
            )
        real, imag = map(RR.convert, source.split(a, _BITS).top.get((), ComplexValue(mpq(0))))
        return complex(real, imag)

    def from_rational(self, number: Rational) -> Element:
        return self.convert(number)

    def divide(self, a: Element, b: Element) -> Element:
        if not b:
            raise DivisionByZeroError("cannot divide by 0")
        return self.convert(a / b)

    def vanishes(self, a: Element) -> bool:
        return not a

    def agree(self, a: Element, b: Element) -> bool:
        return cmath.isclose(a, b, rel_tol=SLACK)

    def root(self, a: Element, n: int) -> Element | None:
        if self.is_complex and (a.imag or a.real < 0):
            return self.convert(cmath.sqrt(a + 0j) if n == 2 else float_functions.root(a + 0j, n))
        if a.real < 0 and n % 2 == 0:
            return None
        if n == 2:
            return self.convert(math.sqrt(a.real))
        root = float_functions.root(a.real, n)
        with suppress(OverflowError, ZeroDivisionError):  # Newton's step undoes the rounding of 1/n
            root += (a.real / root ** (n - 1) - root) / n
        return self.convert(root)

    def function_value(self, name: str, *arguments: Element) -> Element:
        if not arguments:
            return self.convert(float_functions.constant(name))
        *settings, z = (a if a.imag else a.real for a in arguments)
        record = FUNCTIONS[name]
        call = f"{name}({', '.join(map(self.text, arguments))})"
        try:
            value = _in_standard_library(record, z)
            if value is None and record.derivative and record.definition:  # cmath has no log1p
                value = CC.rounded_expansion(record, (), z, 1).coefficient(0)
            if value is None:
                value = float_functions.function(name, z, *settings)
        except (OverflowError, NotFiniteError):
            raise overflow() from None
        except ValueError:
            raise DivisionByZeroError(f"{call} is infinite. Take another point.") from None
        if value.imag and not self.is_complex:
            raise NotRealError(f"{call} is not real. Take another point, or work over CC.")
        return self.convert(value)

    def parameters(self, names: str | Iterable[object]) -> BaseRing:
        raise InputError(
            f"{self} takes no parameters. Keep the problem exact, with decimals as text such as "
            '"0.5", and put in floats afterwards, as in f.subs(a=0.25).'
        )

    def constants(self) -> BaseRing:
        return self

    def contains(self, other: BaseRing) -> bool:
        return other.characteristic() == 0 and not other.names

    def sign(self, a: Element) -> int | None:
        real, imag = self.signs(a)
        return None if imag else real

    def signs(self, a: Element) -> Signs:
        return (a.real > 0) - (a.real < 0), (a.imag > 0) - (a.imag < 0)

    def rational(self, a: Element) -> Rational | None:
        """Return the short fraction that a float stands for, as 0.1 does for 1/10."""
        fraction = Fraction(a.real).limit_denominator(_DENOMINATOR)
        return exact(fraction) if float(fraction) == a else None

    def split(self, a: Element, bits: int) -> SplitCoefficient:
        return SplitCoefficient((), {(): ComplexValue(mpq(a.real), mpq(a.imag))})

    def text(self, a: Element) -> str:
        parts = (a.real, ""), (a.imag, "i")
        return sum_text((repr(float(x)).removesuffix(".0"), unit) for x, unit in parts if x)

    def latex(self, a: Element) -> str:
        return decimal_latex(self.text(a))

    def to_sympy(self, a: Element) -> Symbolic:
        return sympy.sympify(a) if a else sympy.S.Zero

    def from_sympy(self, expression: Symbolic) -> Element | None:
        is_unit = self.is_complex and type(expression).__name__ == "ImaginaryUnit"
        return self(expression) if is_unit or expression.is_Float else None

    def __repr__(self) -> str:
        return "CC" if self.is_complex else "RR"


def _in_standard_library(record: Function, z: complex) -> complex | None:
    """Return the value of a function by `math` or `cmath`, or None if they do not have it."""
    spelling = record.name_in("math") or ""
    if isinstance(z, float) and hasattr(math, spelling):
        with suppress(ValueError):  # outside its real domain
            return float(getattr(math, spelling)(z))
    if not hasattr(cmath, spelling):
        return None
    if record.cut and not (z.real and z.imag):
        # On a cut, cmath takes the side from the sign of a zero.
        nudged = complex(z.real or _NUDGE, z.imag or _NUDGE)
        zero = math.copysign(0, law_value(CC, record.cut, nudged).imag)
        z = complex(z.real or zero, z.imag or zero)
    return complex(getattr(cmath, spelling)(z))


RR, CC = Floats(is_complex=False), Floats(is_complex=True)
