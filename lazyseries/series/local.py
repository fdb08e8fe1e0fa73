"""The inverse of a map near its point a: the paper's inverse of F(a + t) - F(a), plus a."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..errors import InputError, NotInvertibleError, brief
from ..polynomials.space import Space
from ..streams.core.scheduler import pull
from ..streams.core.stream import Stream
from ..streams.equations.inversion import METHODS, invert
from ..syntax.names import read_names
from .conversion import absolute, relative


def require_method(method: object) -> None:
    """Raise unless this is a method of inversion."""
    if method not in METHODS:
        raise InputError(f'the method is "auto" or "pascal", not {brief(repr(method))}')


def inverse_names(variables: Sequence[str], names: Any) -> Sequence[str]:
    """Return the variables of the inverse."""
    names = variables if names is None else read_names(names)
    if len(names) != len(variables):
        raise InputError(
            f"the inverse has {len(variables)} variable(s), but {len(names)} name(s) are given"
        )
    return names  # type: ignore[no-any-return]


def value_of(F: Sequence[Stream]) -> list[Any]:
    """Return the value of a map at the point."""
    return [f.kernel.coefficient(pull(f, 0)) for f in F]


def local_inverse(
    ring: Space, F: Sequence[Stream], names: Any, method: str
) -> tuple[Space, list[Stream]]:
    """Return the ring around the value of a square map, and the inverse there."""
    require_method(method)
    value = value_of(F)
    target = ring.like(inverse_names(ring.variables, names), ring.over, value)
    try:
        return target, absolute(invert(relative(F, value, is_free=True), method), ring.point)
    except NotInvertibleError as error:
        raise type(error)(f"at {ring.place()}: {error}") from None


def inverse(ring: Space, F: Sequence[Stream], method: str) -> list[Stream]:
    """Return the inverse of a square map that keeps the point of its ring fixed."""
    require_method(method)
    if not ring.is_at_origin:
        value = value_of(F)
        if not all(ring.domain.vanishes(b - a) for a, b in zip(ring.point, value, strict=True)):
            raise NotInvertibleError(
                f"cannot invert the map within its ring: it must keep the point {ring.place()} "
                f"fixed, but its value is {brief(', '.join(map(ring.domain.text, value)))}. "
                "local_inverse() inverts it around that value."
            )
    return absolute(invert(relative(F, ring.point, is_free=True), method), ring.point)
