"""The t of `iterate` and `flow`: a number, a coefficient, or a name that becomes a parameter."""

from contextlib import suppress
from typing import NamedTuple

from gmpy2 import mpq

from ..core.domains.base_ring import BaseRing
from ..core.domains.conditions import Conditions
from ..core.domains.domain import Element
from ..core.domains.element_formulas import read_element
from ..core.domains.elements import field_with
from ..core.domains.exact_numbers import Rational, exact, is_float
from ..core.domains.points import adjoining, side_of_infinity
from ..core.domains.rationals import QQ
from ..core.domains.sympy_names import require_distinct, symbols_in
from ..core.errors import InputError, NotInvertibleError, ParseError, brief_repr
from ..core.formulas.binding import parse
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.variable_names import is_name
from ..core.polynomials.space import InSpace, Space


class Time(NamedTuple):
    """A time, and the space over coefficients that hold it."""

    space: Space
    #: A number stays an `mpq` in any ring: modulo 3, the 27th iterate is not the 0th.
    value: Rational | Element
    conditions: Conditions = ()

    @property
    def whole(self) -> int | None:
        """The value, if it is a whole number."""
        is_whole = isinstance(self.value, type(mpq())) and self.value.denominator == 1
        return int(self.value) if is_whole else None


def read_time(space: Space, t: object) -> Time:
    """Return what a user gives as t. A text is a name, or a formula of the coefficients."""
    if isinstance(t, InSpace):
        raise TypeError(
            't is a number, a coefficient or a name, and no series. Give a name, as in "t". It '
            "becomes a parameter, and R(result) makes that a variable of a ring R."
        )
    if side_of_infinity(t):
        raise InputError('t must be finite. For the result as a function of t, give a name: "t".')
    symbols = list(symbols_in(t))
    require_distinct([*space.domain.names, *symbols])
    if getattr(t, "is_Symbol", False) is True:
        t = str(t)
    if (number := _number(t)) is not None:
        return Time(space, number)
    domain = field_with(space.domain, t)
    if isinstance(t, str) and _is_new_name(domain, t.strip()):
        domain = _with_parameter(space, t.strip())
    try:
        domain, value = adjoining(domain, lambda K: (K, read_element(K, t)))
    except ParseError as error:
        first, _, rest = str(error).partition("\n")
        way_out = "Give one name, or a formula in numbers and the parameters of the ring"
        raise ParseError(f"in t = {brief_repr(t)}: {first}. {way_out}.\n{rest}".strip()) from None
    number = _as_number(domain, value)
    conditions = domain.conditions_in(value)
    wider = space.widened(domain).adopting(symbols)
    return Time(wider, value if number is None else number, conditions)


def _number(t: object) -> Rational | None:
    if isinstance(t, str):
        with suppress(ParseError, NotInvertibleError):  # it may be a coefficient
            return read_element(QQ, t)
    return None if is_float(t) else exact(t)


def _as_number(domain: BaseRing, c: Element) -> Rational | None:
    if domain.is_exact:
        return domain.rational(c) if domain.characteristic() == 0 else None
    return None if c.imag else mpq(c.real)


def _is_new_name(domain: BaseRing, text: str) -> bool:
    """Tell whether a text is a name that no constant has. With a parameter t, tt is no product."""
    try:
        return is_name(text) and bool(parse(text, list(domain.symbols), SIGNATURES).operands)
    except ParseError:
        return True


def _with_parameter(space: Space, name: str) -> BaseRing:
    if name in space.variables:
        raise InputError(f"{name} is a variable of {space}. Give the time another name.")
    return space.domain.parameters(name)
