"""A coefficient as exact numbers that are ready to be rounded, beside what its parameters do."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import InputError
from ..extras import sympy
from ..formulas.tree import Tree
from .domain import Domain, Symbolic
from .exact_numbers import Rational, exact


class ComplexValue(NamedTuple):
    """A complex number: exact, or to more bits than any rounding here needs."""

    real: Rational
    imag: Rational = mpq(0)


class SplitCoefficient(NamedTuple):
    """top / the product of factor^exponent, in polynomials of the atoms.

    An atom is the formula of a parameter, or of a constant with parameters such as sin(M).

    The factors stay apart, since (1 - e)^30 multiplied out would lose all its digits.
    So do those of the top, which have negative exponents.
    """

    atoms: Sequence[Tree]
    top: dict[tuple[int, ...], ComplexValue]
    bottom: Sequence[tuple[dict[tuple[int, ...], ComplexValue], int]] = ()


def no_floats(domain: Domain) -> InputError:
    """Return the error for coefficients that are no complex numbers."""
    return InputError(
        f"the elements of {domain} have no values as floats. Work over QQ or QQ(i), where "
        "parameters and constants such as sqrt(2) are welcome."
    )


def number_value(expression: Symbolic, bits: int) -> ComplexValue:
    """Return the value of a SymPy expression without symbols."""
    if expression.is_Rational:
        return ComplexValue(exact(expression))
    parts = expression.evalf(bits // 3).as_real_imag()
    return ComplexValue(*(exact(sympy.Rational(part)) for part in parts))
