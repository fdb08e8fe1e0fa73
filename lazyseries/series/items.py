"""Streams from what users supply: the items are checked here, when their degree is needed."""

from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from typing import Any

from ..core import extras
from ..core.domains.conditions import Conditions, joined
from ..core.errors import InputError, SeriesError, brief
from ..core.polynomials.kernels.kernel import ZERO, Component
from ..core.polynomials.polynomial import Polynomial, conditions_in, parts_of, polynomial
from ..core.polynomials.space import Space, space_of
from ..core.streams.recipes import conditions_of
from ..core.streams.rules.assumptions import assuming
from ..core.streams.rules.sources import ItemReader, IteratorSource, ListSource
from ..core.streams.stream import Stream
from .operands import stream_of
from .series import Series

_ONE_FOR_EACH_DEGREE = (
    "Give one item for each degree from 0 on, with {} for a zero. For bare numbers, use "
    "from_coefficients."
)


def read_component(
    space: Space, item: Any, degree: int, advice: str = _ONE_FOR_EACH_DEGREE
) -> tuple[Component, Conditions]:
    """Return an item that must be a homogeneous polynomial of that degree, and its conditions."""
    if isinstance(item, Series):
        item = item.to_polynomial()
    if isinstance(item, Polynomial):
        space.require_same(space_of(item))
        parts = parts_of(item)
    elif isinstance(item, Mapping):
        parts = space.read_terms(item)
    elif (constant := space.read_constant(item)) is not None:
        parts = constant
    else:
        raise TypeError(
            f"the component of degree {degree} must be a Polynomial or a dict "
            f"{{exponents: coefficient}}, not {type(item).__name__}"
        )
    if others := parts.keys() - {degree}:
        raise InputError(
            f"the component of degree {degree} must be homogeneous of that degree, but "
            f"{brief(polynomial(space, parts))} has a term of degree {min(others)}. {advice}"
        )
    return parts.get(degree, ZERO), conditions_of_item(space, item)


def read_coefficient(space: Space, item: Any, degree: int) -> tuple[Component, Conditions]:
    """Return the same for the coefficient of that degree, in one variable."""
    c = space.domain(item)
    return space.kernel.from_terms({0: c}), space.domain.conditions_in(c)


def conditions_of_item(space: Space, item: Any) -> Conditions:
    """Return what a coefficient, a dict of them or a polynomial rests on."""
    if not space.domain.names:
        return ()
    if isinstance(item, Series):
        return conditions_of([stream_of(item)])
    if isinstance(item, Polynomial):
        return conditions_in(item)
    coefficients = item.values() if isinstance(item, Mapping) else [item]
    return joined(*(conditions_of_coefficient(space, c) for c in coefficients))


def conditions_of_coefficient(space: Space, c: object) -> Conditions:
    """Return what an element remembers, or what is assumed in reading a text such as sqrt(a^2)."""
    with suppress(SeriesError):  # a fault is for the reader of the item to report
        return space.domain.conditions_in(space.domain(c) if isinstance(c, str) else c)
    return ()


def iterable_source(space: Space, source: Any, read: ItemReader) -> Stream:
    """Return the stream of a list or an array, which is copied, or of another iterable."""
    if not isinstance(source, Iterable) or isinstance(source, str | bytes | Mapping | Set):
        raise TypeError(
            f"a source is a function, a generator or a list, not {type(source).__name__}. "
            "For a formula or a dict of terms, use R(value)."
        )
    if extras.is_instance(source, "numpy", "ndarray"):
        source = source.tolist()  # type: ignore[attr-defined]
    if isinstance(source, list | tuple):
        items = [dict(item) if isinstance(item, Mapping) else item for item in source]
        conditions = joined(*(conditions_of_item(space, item) for item in items))
        return assuming(ListSource(space.kernel, items, read), conditions)
    return IteratorSource(space.kernel, iter(source), read)
