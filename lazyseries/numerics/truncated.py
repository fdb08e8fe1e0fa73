"""What this layer is handed: finitely many terms, and what their exponents count."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..domains.base_ring import BaseRing
from ..domains.domain import Element
from ..polynomials.space import Space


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


def axes_of(space: Space) -> list[Axis]:
    """Return the axes of a ring of power series."""
    return list(map(Axis, space.variables, space.point))
