"""What this layer is handed: finitely many terms, and what their exponents count."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..core.domains.base_ring import BaseRing
from ..core.domains.conditions import Conditions
from ..core.domains.domain import Element
from ..core.domains.exact_numbers import Rational
from ..core.polynomials.space import Space
from ..core.streams.stream import Stream


class Axis(NamedTuple):
    """A variable x. Exponents count powers of sign*(x - centre), or at infinity of sign/x."""

    name: str
    centre: Element
    sign: int = 1
    is_infinite: bool = False


class Truncated(NamedTuple):
    """The terms of each coordinate. In one variable, exponents may be negative or fractions."""

    domain: BaseRing
    axes: Sequence[Axis]
    coordinates: Sequence[Mapping[tuple[Any, ...], Element]]
    is_map: bool = False
    conditions: Conditions = ()
    #: What the coordinates of a map are called, where that is not as its variables are.
    names: Sequence[str] = ()


class Subject(NamedTuple):
    """Whole series: each is u^e * stream(u^(1/q)), for the local coordinate u."""

    space: Space
    streams: Sequence[Stream]
    is_map: bool
    e: Rational = mpq(0)
    q: int = 1


def axes_of(space: Space) -> list[Axis]:
    """Return the axes of a ring."""
    pairs = zip(space.variables, space.point, strict=True)
    return [Axis(name, a, space.sign, space.is_infinite) for name, a in pairs]
