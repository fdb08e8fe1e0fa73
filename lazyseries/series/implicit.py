"""What a user hands to `define_implicitly`, checked before any unknown is touched."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import InputError
from ..polynomials.space import InSpace, Space, space_of
from ..streams.equations.definitions import Undefined
from ..streams.equations.implicit.solver import Coordinate, Equations
from ..streams.sources.literals import Literal
from .items import read_coefficient, read_component
from .series import Series, require_stream, stream_of


def _listed(values: Any, what: str) -> list[Any]:
    if isinstance(values, Series):
        return [values]
    if not isinstance(values, Iterable) or isinstance(values, str | Mapping):
        raise TypeError(f"the {what} are given as a list, not as {type(values).__name__}")
    return list(values)


def _unknown(ring: Space, given: Any) -> tuple[Undefined, Literal, int]:
    """Return the stream, its first components, and the degree after them."""
    f, initial = given if isinstance(given, tuple | list) and len(given) == 2 else (given, ())
    if not isinstance(f, Series):
        raise TypeError("an unknown is a series from undefined(), or a pair such as (f, [1, 2])")
    ring.require_same(space_of(f))
    stream = stream_of(f)
    if type(stream) is not Undefined or stream.definition is not None:
        raise InputError("an unknown is already defined. Take a new one from undefined().")
    items, parts = _listed(initial, "initial values"), {}
    for degree, item in enumerate(items, stream.low):
        is_number = (
            ring.kernel.count == 1 and not isinstance(item, InSpace) and type(item) is not dict
        )
        if part := (read_coefficient if is_number else read_component)(ring, item, degree):
            parts[degree] = part
    return stream, Literal(ring.kernel, parts), stream.low + len(items)


def define_implicitly(ring: Space, unknowns: Any, equations: Any) -> None:
    """Make the unknowns the series for which each equation is 0."""
    found = [_unknown(ring, given) for given in _listed(unknowns, "unknowns")]
    streams = [require_stream(ring, equation) for equation in _listed(equations, "equations")]
    if not (found and streams):
        raise InputError("define_implicitly needs at least one unknown and one equation")
    if len({stream for stream, _, _ in found}) < len(found):
        raise InputError("an unknown is listed twice. List each once.")
    system = Equations(*streams)
    for index, (stream, initial, end) in enumerate(found):
        stream.assign(Coordinate(system, initial, index, stream.low, end))
