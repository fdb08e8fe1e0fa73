"""Named variables over a domain: what polynomials and series need to know of their ring."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from .. import limits
from ..domains.base_ring import BaseRing, Homomorphism, NoCoefficient
from ..domains.conditions import Conditions
from ..domains.domain import Element
from ..domains.elements import field_of, field_with
from ..domains.exact_numbers import Rational, exact, natural
from ..domains.points import base_text, point_text, read_point
from ..domains.rationals import QQ
from ..domains.sympy_names import (
    SymbolName,
    have_same_symbols,
    read_symbols,
    require_distinct,
    shared_symbols,
    symbols_in,
    with_symbols,
)
from ..errors import InputError, brief
from ..formulas.printing import name_latex, sum_text
from ..formulas.variable_names import Names
from . import graded
from .graded import Graded
from .kernels.selection import kernel_for
from .keys import Exponents

#: A degree, an order or an exponent as a user gives it. An `mpq` or a SymPy rational will do too.
Degree: TypeAlias = int | Fraction


class Side(NamedTuple):
    """The side of a point. Exponents count powers of sign*(x - a), or at infinity of sign/x."""

    sign: int = 1
    is_infinite: bool = False


ABOVE, BELOW = Side(), Side(-1)


class Space:
    """The variables, the coefficients and the point of a ring. Equal arguments give equal spaces.

    Streams and kernels never see the point a: their variables are the x - a. A space with a
    `side` has one variable, and allows poles and roots. At infinity its point is 0.
    """

    def __init__(
        self, variables: Names, domain: BaseRing, at: object = None, side: Side | None = None
    ) -> None:
        self.variables = read_symbols(variables)
        limits.require(len(self.variables), limits.VARIABLES, "the number of variables")
        if not self.variables:
            raise InputError('a ring needs at least one variable, as in SeriesRing("x, y")')
        if taken := [name for name in domain.symbols if name in self.variables]:
            raise InputError(
                f"{taken[0]} is a variable, but it already names an element of {domain}. "
                "Rename one of the two."
            )
        self.domain, self.point = read_point(domain, self.variables, at)
        self.is_at_origin = all(map(self.domain.vanishes, self.point))
        #: What the point rests on, if it was taken from a series.
        self.conditions: Conditions = self.domain.conditions_among(self.point)
        self.kernel = kernel_for(self.domain, len(self.variables))
        self._take(side)

    def _take(self, side: Side | None) -> None:
        if side is not None and len(self.variables) != 1:
            raise InputError(
                f"poles and roots need one variable, but there are {len(self.variables)}"
            )
        self.side = side
        self.sign, self.is_infinite = side or ABOVE

    def on(self, side: Side | None) -> Space:
        """Return this space with another side, or without one."""
        if side == self.side:
            return self
        space = copy(self)
        space._take(side)
        return space

    @property
    def names(self) -> tuple[str, ...]:
        """The variables and the parameters."""
        return self.variables + self.domain.names

    def with_symbols(self, names: Sequence[str]) -> Space:
        """Return an equal space with the SymPy symbols that these names have."""
        if not names:
            return self
        variables, domain = with_symbols(self.variables, names), self.domain.with_symbols(names)
        if domain is self.domain and have_same_symbols(variables, self.variables):
            return self
        space = copy(self)
        space.variables, space.domain = variables, domain
        space.point = tuple(map(domain.convert, self.point))
        space.kernel = kernel_for(domain, len(variables))
        require_distinct(space.names)
        return space

    def adopting(self, names: Iterable[str]) -> Space:
        """Return the same, where this space has no symbol and the other is no plain one."""
        given = [x for x in names if isinstance(x, SymbolName) and not x.is_plain]
        return self.with_symbols(with_symbols(given, self.names)) if given else self

    def widened(self, domain: BaseRing) -> Space:
        """Return this space over coefficients that contain its own."""
        if domain is self.domain or domain == self.domain:
            return self
        return Space(self.variables, domain, self.point, self.side)

    def bases(self, latex: bool = False) -> list[str]:
        """Return what exponents count the powers of, as printed: x, x - 1 or 1 - x.

        At infinity it is x or -x, whose exponents have the other sign.
        """
        pairs = list(zip(self.variables, self.point, strict=True))
        if self.sign == 1:
            return [base_text(self.domain, name, a, latex) for name, a in pairs]
        ((name, a),) = pairs
        name = name_latex(name) if latex else name
        if self.is_at_origin:
            return [f"-{name}"]
        typeset = self.domain.latex(a) if latex else None
        value = sum_text([(typeset or self.domain.text(a), "")], latex, bool(typeset))
        return [f"{value} - {name}"]

    def as_printed(self, terms: Mapping[Exponents, Element]) -> Mapping[Exponents, Element]:
        """Return terms by the exponents of the `bases`."""
        return {(-e,): c for (e,), c in terms.items()} if self.is_infinite else terms

    def point_texts(self) -> list[str]:
        """Return the coordinates of the point, as `at` takes them."""
        if self.is_infinite:
            return ["inf" if self.sign > 0 else "-inf"]
        return list(map(self.domain.text, self.point))

    def place(self) -> str:
        """Return the point, for a message."""
        return point_text(self.variables, self.point_texts())

    def specialized(self, values: Mapping[str, Any]) -> tuple[Space, Homomorphism]:
        """Return the space in which parameters have these values, and the way into it."""
        if variables := [name for name in values if name in self.variables]:
            raise InputError(
                f"subs gives values to parameters, but {variables[0]} is a variable of {self}. "
                "To substitute for the variables, call the series: f(g1, ..., gn)."
            )
        domain, carry = self.domain.specialization(values)
        left = domain.conditions_after(self.conditions, carry, values) if self.conditions else ()
        point = [domain.under(carry(a), left) for a in self.point]
        return Space(self.variables, domain, point, self.side).adopting(symbols_in(values)), carry

    def index(self, name: Any) -> int:
        """Return the position of a variable. In one variable, the name may be None."""
        if name is None and len(self.variables) == 1:
            return 0
        if type(name) is not str:
            require_distinct([*self.variables, *symbols_in(name)])
        if getattr(name, "is_Symbol", False) is True or isinstance(name, InSpace):
            name = str(name)
        if not isinstance(name, str):
            raise TypeError(f'name one variable of {self}, as in "{self.variables[0]}"')
        if name not in self.variables:
            raise InputError(f"{brief(name)} is not a variable of {self}")
        return self.variables.index(name)

    def degree(self, value: object, what: str = "a degree") -> Rational:
        """Return a user's degree or exponent: an `int` from 0 up, or with a side any `mpq`."""
        if self.side is None:
            return natural(value, what)
        if (number := exact(value)) is None:
            raise TypeError(f"{what} is an integer or a fraction, not {type(value).__name__}")
        return number

    def exponents(self, exponents: Sequence[object]) -> Exponents:
        """Return a user's exponents of a monomial."""
        if len(exponents) != len(self.variables):
            raise InputError(
                f"a monomial of {self} has {len(self.variables)} exponents, one for each "
                f"variable, but got {len(exponents)}"
            )
        return tuple([self.degree(e, "an exponent") for e in exponents])

    def read_terms(self, terms: Mapping[Any, Any]) -> Graded:
        """Return a user's {exponents: coefficient}. In one variable a key may be an integer."""
        if self._are_plain(terms):
            are_whole = set(map(type, terms.values())) == {int}
            values = map(self.domain.convert if are_whole else self.domain, terms.values())
            return graded.from_terms(self.kernel, dict(zip(terms, values, strict=True)))
        read: dict[Exponents, Any] = {}
        for key, c in terms.items():
            exponents = self.exponents(key if isinstance(key, tuple) else (key,))
            if exponents in read:
                raise InputError(f"the exponents {exponents} are given twice. Keep one of them.")
            read[exponents] = self.domain(c)
        return graded.from_terms(self.kernel, read)

    def _are_plain(self, keys: Collection[Any]) -> bool:
        """Tell, without a loop in Python, whether all keys are exponents as they stand."""
        if set(map(type, keys)) != {tuple} or set(map(len, keys)) != {len(self.variables)}:
            return False
        types = set(map(type, chain.from_iterable(keys)))
        return self.side is None and types == {int} and min(set().union(*keys)) >= 0

    def read_constant(self, value: Any) -> Graded | None:
        """Return a number or a coefficient as a polynomial, and None for an unknown type."""
        element = self.domain.read(value)
        return None if element is None else graded.constant(self.kernel.constant(element))

    def rounds(self, other: Space) -> bool:
        """Tell whether the coefficients are floats, to which those of another space convert."""
        return not self.domain.is_exact and self.domain.contains(other.domain)

    def require_same(self, other: Space) -> None:
        if other is self or other == self:
            return
        is_alike = (other.variables, other.domain) == (self.variables, self.domain)
        if is_alike and other.point_texts() == self.point_texts():
            way_out = "Convert one with the ring of the other: R(f)."
        elif is_alike:
            way_out = "They are around different points. Expand both around the same one."
        elif other.domain == self.domain:
            way_out = "Convert by variable name with R(f), or substitute with f(g1, ..., gn)."
        elif self.rounds(other) or other.rounds(self):
            way_out = "Convert one with the ring of floats that holds both: R(f)."
        else:
            way_out = "Change the coefficients of one with f.map_coefficients(fn, over=...)."
        raise InputError(f"the operands are in different rings, {self} and {other}. {way_out}")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Space):
            return NotImplemented
        if (self.variables, self.side, self.domain) != (other.variables, other.side, other.domain):
            return False
        return (self.is_at_origin and other.is_at_origin) or self.point == other.point

    def __hash__(self) -> int:
        return hash(self.variables)

    def __repr__(self) -> str:
        arguments = [f'"{brief(", ".join(self.variables), 200)}"']
        if self.domain != QQ:
            arguments.append(f"over={self.domain}")
        if self.is_infinite or not self.is_at_origin:
            arguments.append(f'at="{brief(", ".join(self.point_texts()), 200)}"')
        if self.side == BELOW:
            arguments.append("below=True")
        return f"{'PuiseuxRing' if self.side else 'SeriesRing'}({', '.join(arguments)})"


def common_space(a: Space, b: Space) -> Space:
    """Return the space in which operands of both meet, or raise the error that says why not.

    At a finite point it has the side of `a`, or else that of `b`.
    """
    if a is b:
        return a
    symbols = shared_symbols(a.names + b.names)
    if domain := a.domain.common_with(b.domain):
        a, b = a.widened(domain), b.widened(domain)
    if a.variables == b.variables and not (a.is_infinite or b.is_infinite):
        a, b = a.on(a.side or b.side), b.on(a.side or b.side)
    a.require_same(b)
    return a.with_symbols(symbols)


class InSpace(NoCoefficient):
    """A public object that keeps its space out of its users' sight."""

    __slots__ = ("_space",)

    _space: Space


def space_with(space: Space, operand: Any) -> Space:
    """Return the space in which an operand of any type meets those of `space`."""
    if isinstance(operand, InSpace):
        return common_space(space, operand._space)
    if (field := field_of(operand)) is None:
        return space
    wider = space.widened(field_with(space.domain, operand))
    return wider.with_symbols(shared_symbols(space.names + field.names))


def space_of(value: InSpace) -> Space:
    """Return the space of a ring, or of a polynomial, a series or a map in it."""
    return value._space
