"""Streams from what users supply: the items are checked here, when their degree is needed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any

from ..errors import InputError, brief
from ..polynomials.kernels.kernel import ZERO, Component
from ..polynomials.polynomial import Polynomial, parts_of, polynomial
from ..polynomials.space import Space, space_of
from ..streams.core.stream import Stream
from ..streams.sources.items import IteratorSource, ListSource, Reader
from .series import Series


def read_component(ring: Space, item: Any, degree: int) -> Component:
    """Return an item that must be a homogeneous polynomial of that degree."""
    if isinstance(item, Series):
        item = item.to_polynomial()
    if isinstance(item, Polynomial):
        ring.require_same(space_of(item))
        parts = parts_of(item)
    elif isinstance(item, Mapping):
        parts = ring.read_terms(item)
    elif (constant := ring.read_constant(item)) is not None:
        parts = constant
    else:
        raise TypeError(
            f"the component of degree {degree} must be a Polynomial or a dict "
            f"{{exponents: coefficient}}, not {type(item).__name__}"
        )
    if others := parts.keys() - {degree}:
        raise InputError(
            f"the component of degree {degree} must be homogeneous of that degree, but "
            f"{brief(polynomial(ring, parts))} has a term of degree {min(others)}. Give one item "
            "for each degree from 0 on, with {} for a zero. For bare numbers, use "
            "from_coefficients."
        )
    return parts.get(degree, ZERO)


def read_coefficient(ring: Space, item: Any, degree: int) -> Component:
    """Return an item that is the coefficient of that degree, in one variable."""
    return ring.kernel.from_terms({0: ring.domain(item)})


def iterable_source(ring: Space, source: Any, read: Reader) -> Stream:
    """Return the stream of a list, which is copied, or of any other iterable, which is not."""
    if not isinstance(source, Iterable) or isinstance(source, str | bytes | Mapping | Set):
        raise TypeError(
            f"a source is a function, a generator or a list, not {type(source).__name__}. "
            "For a formula or a dict of terms, use R(value)."
        )
    if isinstance(source, list | tuple):
        items = [dict(item) if isinstance(item, Mapping) else item for item in source]
        return ListSource(ring.kernel, items, read)
    return IteratorSource(ring.kernel, iter(source), read)
