"""What a user hands to `define_implicitly`, checked before any unknown is touched."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeAlias, cast

from ..core.domains.conditions import Condition
from ..core.errors import InputError, SeriesError
from ..core.polynomials.space import InSpace, Space, space_of
from ..core.streams.rounding import is_negligible
from ..core.streams.rules.assumptions import assuming
from ..core.streams.rules.literals import Literal, constant
from ..core.streams.rules.missing import UnknownTerms
from ..core.streams.rules.products import Product
from ..core.streams.rules.sums import add
from ..core.streams.scheduler import ask, pull
from ..core.streams.stream import Node, Stream
from ..core.walks import postorder
from ..equations.definitions import Undefined
from ..equations.solver import Coordinate, Equations
from .items import read_coefficient, read_component
from .operands import require_stream, stream_of
from .series import Series

#: A stream, its first components, and the degree after them.
_Unknown: TypeAlias = tuple[Undefined, Literal, int]


def _listed(values: Any, what: str) -> list[Any]:
    if isinstance(values, Series):
        return [values]
    if not isinstance(values, Iterable) or isinstance(values, str | Mapping):
        raise TypeError(f"the {what} are given as a list, not as {type(values).__name__}")
    return list(values)


def _unknown(space: Space, given: Any, assumed: list[Condition]) -> _Unknown:
    """Read an unknown. What its first components rest on joins `assumed`."""
    f, initial = given if isinstance(given, tuple | list) and len(given) == 2 else (given, ())
    if not isinstance(f, Series):
        raise TypeError("an unknown is a series from undefined(), or a pair such as (f, [1, 2])")
    space.require_same(space_of(f))
    stream = stream_of(f)
    if type(stream) is not Undefined or stream.definition is not None:
        raise InputError("an unknown is already defined. Take a new one from undefined().")
    items, parts = _listed(initial, "initial values"), {}
    for degree, item in enumerate(items, stream.low):
        has_terms = isinstance(item, InSpace) or type(item) is dict
        is_number = space.kernel.count == 1 and not has_terms
        part, conditions = (read_coefficient if is_number else read_component)(space, item, degree)
        assumed += conditions
        if part:
            parts[degree] = part
    return stream, Literal(space.kernel, parts), stream.low + len(items)


def define_implicitly(
    space: Space,
    unknowns: Any,
    equations: Any,
    kind: Callable[..., Equations] = Equations,
    conditions: Iterable[Condition] = (),
) -> None:
    """Make the unknowns the series for which each equation is 0."""
    assumed = list(conditions)
    found = [_unknown(space, given, assumed) for given in _listed(unknowns, "unknowns")]
    streams = [require_stream(space, equation) for equation in _listed(equations, "equations")]
    if not (found and streams):
        raise InputError("define_implicitly needs at least one unknown and one equation")
    if len({stream for stream, _, _ in found}) < len(found):
        raise InputError("an unknown is listed twice. List each once.")
    if not space.domain.is_exact:
        streams = [_past_initial_values(stream, found) for stream in streams]
    system = kind(assuming(streams[0], assumed), *streams[1:])
    for index, (stream, initial, end) in enumerate(found):
        stream.assign(Coordinate(system, initial, index, stream.low, end))


def _past_initial_values(equation: Stream, found: Sequence[_Unknown]) -> Stream:
    """Drop the first degrees of an equation over floats, where the initial values satisfy it.

    They do so only up to rounding, which the solver would take for a contradiction.
    """
    kernel = equation.kernel
    images: dict[Node, Node] = {
        stream: add(initial, UnknownTerms(kernel, end, str(end))) for stream, initial, end in found
    }
    for node in postorder(list[Node]([equation]), lambda node: node.operands):
        if any(operand in images for operand in node.operands):
            images[node] = node.rebuilt([images.get(operand, operand) for operand in node.operands])
    trial, start = cast(Stream, images.get(equation, equation)), 0
    with suppress(SeriesError):  # at the latest where the initial values end
        for degree in range(max(end for _, _, end in found)):
            if not ask(is_negligible(trial, degree), trial):
                break
            if pull(trial, degree):
                start = degree + 1
    return Product(equation, constant(kernel, 1), (start, 0)) if start else equation
