"""The operators that the elements of our own fields share."""

import operator
from abc import abstractmethod
from collections.abc import Callable
from typing import TypeVar

from ..outside import Storable
from .base_ring import BaseRing
from .domain import Element

BinaryOperator = Callable[[Element, Element], Element]
E = TypeVar("E", bound="FieldElement")


def _method(operation: BinaryOperator, swap: bool = False) -> Callable[[E, object], E]:
    return lambda self, other: self._combine(other, operation, swap)


class FieldElement(Storable):
    """An element with `+`, `-`, `*`, `/` and `==`, which all come from `_combine`."""

    __slots__ = ()
    field: BaseRing

    @abstractmethod
    def _combine(self: E, other: object, operation: BinaryOperator, swap: bool = False) -> E:
        """Return operation(self, other), or the other way round; or `NotImplemented`."""

    __add__ = __radd__ = _method(operator.add)
    __mul__ = __rmul__ = _method(operator.mul)
    __sub__, __rsub__ = _method(operator.sub), _method(operator.sub, swap=True)
    __truediv__, __rtruediv__ = _method(operator.truediv), _method(operator.truediv, swap=True)

    def __pos__(self: E) -> E:
        return self

    def __eq__(self, other: object) -> bool:
        try:
            difference = self._combine(other, operator.sub)
        except (TypeError, ArithmeticError):
            return NotImplemented
        return NotImplemented if difference is NotImplemented else not difference


def field_of(value: object) -> BaseRing | None:
    """Return the ring of a value, if it is an element that knows its own."""
    return value.field if isinstance(value, FieldElement) else None


def field_with(domain: BaseRing, operand: object) -> BaseRing:
    """Return a ring with the letters of an operand too, if it has any and they fit."""
    if (field := field_of(operand)) and field.element_kind == "letters":
        return domain.common_with(field) or domain
    return domain
