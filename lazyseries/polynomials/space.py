"""Named variables over a domain: what polynomials and series need to know of their ring."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .. import limits
from ..domains.base_ring import Homomorphism, NoCoefficient
from ..domains.foreign import as_domain
from ..domains.numbers import natural
from ..domains.rationals import QQ
from ..errors import InputError, brief
from ..syntax.names import read_names
from . import graded
from .graded import Graded
from .kernels.keys import Exponents
from .kernels.selection import kernel_for


class Space:
    """The variables and the coefficients of a ring. Equal arguments give equal spaces.

    `ring` is the public ring that a user knows this space by.
    """

    def __init__(self, ring: Any, variables: str | Iterable[str], over: Any) -> None:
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
        self.kernel = kernel_for(self.domain, len(self.variables))

    def like(self, variables: Iterable[str], over: Any) -> Space:
        """Return the space of another ring of the same class."""
        return space_of(type(self.ring)(variables, over))

    def specialized(self, values: Mapping[str, Any]) -> tuple[Space, Homomorphism]:
        """Return the space in which parameters have these values, and the way into it."""
        if variables := [name for name in values if name in self.variables]:
            raise InputError(
                f"subs gives values to parameters, but {variables[0]} is a variable of {self}. "
                "To substitute for the variables, call the series: f(g1, ..., gn)."
            )
        domain, carry = self.domain.specialization(values)
        return self.like(self.variables, domain.given), carry

    def index(self, name: str) -> int:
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
        if other.domain == self.domain:
            way_out = "Convert by variable name with R(f), or substitute with f(g1, ..., gn)."
        else:
            way_out = "Change the coefficients of one with f.map_coefficients(fn, over=...)."
        raise InputError(f"the operands are in different rings, {self} and {other}. {way_out}")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Space):
            return NotImplemented
        return self.variables == other.variables and self.domain == other.domain

    def __hash__(self) -> int:
        return hash(self.variables)

    def __repr__(self) -> str:
        over = "" if self.domain == QQ else f", over={self.domain}"
        return f'{type(self.ring).__name__}("{brief(", ".join(self.variables), 200)}"{over})'


class InSpace(NoCoefficient):
    """A public object that keeps its space out of its users' sight."""

    __slots__ = ("_space",)

    _space: Space


def space_of(value: InSpace) -> Space:
    """Return the space of a ring, or of a polynomial, a series or a map in it."""
    return value._space
