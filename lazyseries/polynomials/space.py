"""Named variables over a domain: what polynomials and series need to know of their ring."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .. import limits
from ..domains.base_ring import BaseRing, Homomorphism, NoCoefficient
from ..domains.domain import Element
from ..domains.foreign import as_domain
from ..domains.letters.fields import LetterElement, common_field
from ..domains.numbers import natural
from ..domains.points import base_text, point_text, read_point
from ..domains.rationals import QQ
from ..errors import InputError, brief
from ..syntax.names import read_names
from . import graded
from .graded import Graded
from .kernels.keys import Exponents
from .kernels.selection import kernel_for


class Space:
    """The variables, the coefficients and the point of a ring. Equal arguments give equal spaces.

    `ring` is the public ring that a user knows this space by. Streams and kernels never see the
    point a: their variables are the x - a.
    """

    #: What leads from power series to Puiseux series, which a higher layer builds.
    bridge: Any = None

    def __init__(
        self, ring: Any, variables: str | Iterable[str], over: Any, at: Any = None
    ) -> None:
        self.ring, self.over = ring, over
        self.domain = as_domain(over)
        self.variables = read_names(variables)
        limits.require(len(self.variables), limits.VARIABLES, "the number of variables")
        if not self.variables:
            raise InputError('a ring needs at least one variable, as in SeriesRing("x, y")')
        if taken := [name for name in self.domain.symbols if name in self.variables]:
            raise InputError(
                f"{taken[0]} is a variable, but it already names an element of {over}. "
                "Rename one of the two."
            )
        self.domain, self.point = read_point(self.domain, self.variables, at)
        if self.domain.has_constants:
            self.over = self.domain
        self.is_at_origin = all(map(self.domain.vanishes, self.point))
        self.kernel = kernel_for(self.domain, len(self.variables))

    def like(self, variables: Iterable[str], over: Any, point: Sequence[Element] = ()) -> Space:
        """Return the space of another ring of the same class."""
        at = {"at": list(point)} if point else {}
        return space_of(type(self.ring)(variables, over, **at))

    def widened(self, domain: BaseRing) -> Space:
        """Return this space over coefficients that contain its own."""
        return (
            self if domain == self.domain else self.like(self.variables, domain.given, self.point)
        )

    def bases(self, latex: bool = False) -> list[str]:
        """Return what exponents count the powers of, as printed: x, or x - 1."""
        pairs = zip(self.variables, self.point, strict=True)
        return [base_text(self.domain, name, a, latex) for name, a in pairs]

    def place(self) -> str:
        """Return the point, for a message."""
        return point_text(self.variables, map(self.domain.text, self.point))

    def specialized(self, values: Mapping[str, Any]) -> tuple[Space, Homomorphism]:
        """Return the space in which parameters have these values, and the way into it."""
        if variables := [name for name in values if name in self.variables]:
            raise InputError(
                f"subs gives values to parameters, but {variables[0]} is a variable of {self}. "
                "To substitute for the variables, call the series: f(g1, ..., gn)."
            )
        domain, carry = self.domain.specialization(values)
        return self.like(self.variables, domain.given, list(map(carry, self.point))), carry

    def index(self, name: Any) -> int:
        """Return the position of a variable. In one variable, the name may be None."""
        if name is None and len(self.variables) == 1:
            return 0
        if getattr(name, "is_Symbol", False) is True or isinstance(name, InSpace):
            name = str(name)
        if not isinstance(name, str):
            raise TypeError(f'name one variable of {self}, as in "{self.variables[0]}"')
        if name not in self.variables:
            raise InputError(f"{brief(name)} is not a variable of {self}")
        return self.variables.index(name)

    def exponents(self, exponents: Sequence[Any]) -> Exponents:
        if len(exponents) != len(self.variables):
            raise InputError(
                f"a monomial of {self} has {len(self.variables)} exponents, one for each "
                f"variable, but got {len(exponents)}"
            )
        return tuple(natural(e, "an exponent") for e in exponents)

    def read_terms(self, terms: Mapping[Any, Any]) -> Graded:
        """Return a user's {exponents: coefficient}. In one variable a key may be an integer."""
        read: dict[Exponents, Any] = {}
        for key, c in terms.items():
            exponents = self.exponents(key if isinstance(key, tuple) else (key,))
            if exponents in read:
                raise InputError(f"the exponents {exponents} are given twice. Keep one of them.")
            read[exponents] = self.domain(c)
        return graded.from_terms(self.kernel, read)

    def read_constant(self, value: Any) -> Graded | None:
        """Return a number or a coefficient as a polynomial, and None for an unknown type."""
        element = self.domain.read(value)
        return None if element is None else graded.constant(self.kernel.constant(element))

    def require_same(self, other: Space) -> None:
        if other is self or other == self:
            return
        if (other.variables, other.domain) == (self.variables, self.domain):
            way_out = "They are around different points. Expand both around the same one."
        elif other.domain == self.domain:
            way_out = "Convert by variable name with R(f), or substitute with f(g1, ..., gn)."
        else:
            way_out = "Change the coefficients of one with f.map_coefficients(fn, over=...)."
        raise InputError(f"the operands are in different rings, {self} and {other}. {way_out}")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Space):
            return NotImplemented
        if self.variables != other.variables or self.domain != other.domain:
            return False
        return (self.is_at_origin and other.is_at_origin) or self.point == other.point

    def __hash__(self) -> int:
        return hash(self.variables)

    def __repr__(self) -> str:
        over = "" if self.domain == QQ else f", over={self.domain}"
        if not self.is_at_origin:
            over += f', at="{brief(", ".join(map(self.domain.text, self.point)), 200)}"'
        return f'{type(self.ring).__name__}("{brief(", ".join(self.variables), 200)}"{over})'


def common_space(a: Space, b: Space) -> Space:
    """Return the space in which operands of both meet, or raise the error that says why not."""
    if a is b:
        return a
    domain = common_field(a.domain, b.domain)
    wide_a, wide_b = (a.widened(domain), b.widened(domain)) if domain else (a, b)
    wide_a.require_same(wide_b)
    return wide_a


class InSpace(NoCoefficient):
    """A public object that keeps its space out of its users' sight."""

    __slots__ = ("_space",)

    _space: Space


def space_with(space: Space, operand: Any) -> Space:
    """Return the space in which an operand of any type meets those of `space`."""
    if isinstance(operand, InSpace) and type(operand._space) is type(space):
        return common_space(space, operand._space)
    if isinstance(operand, LetterElement):
        return space.widened(common_field(space.domain, operand.field) or space.domain)
    return space


def space_of(value: InSpace) -> Space:
    """Return the space of a ring, or of a polynomial, a series or a map in it."""
    return value._space
