"""A user's own `Domain`, behind a `BaseRing`."""

from collections.abc import Mapping
from random import Random

from ..errors import InputError, NotInvertibleError, brief
from .base_ring import BaseRing, Homomorphism
from .domain import Domain, Element
from .exact_numbers import exact
from .residues import random_prime_field

#: Each element that is given must commute with so many first ones. Each costs it two products.
_WITNESSES = 4


class UserRing(BaseRing):
    """A user's `Domain`. The wrapper keeps our names apart from those of the user's class."""

    def __init__(self, given: Domain | type[Domain]) -> None:
        self._given, self.wrapped = given, given() if isinstance(given, type) else given
        self.is_reduced = self.wrapped.is_reduced
        #: The first elements that the user has given, and the latest.
        self._witnesses: list[Element] = []
        for element in self.symbols.values():
            self._admitted(element)

    @property
    def given(self) -> Domain | type[Domain]:
        return self._given

    @property
    def pickled(self) -> Domain:
        return self.wrapped

    def _identity(self) -> object:
        return self.wrapped

    @property
    def symbols(self) -> Mapping[str, Element]:
        return self.wrapped.symbols

    def __call__(self, value: object) -> Element:
        element = self.wrapped(value)
        return element if exact(value) is not None else self._admitted(element)

    def read(self, value: object) -> Element | None:
        element = super().read(value)
        return element if element is None or exact(value) is not None else self._admitted(element)

    def common_with(self, other: BaseRing) -> BaseRing | None:
        if other is not self and isinstance(other, UserRing) and other == self:
            for element in other._witnesses:
                self._admitted(element)
        return super().common_with(other)

    def _admitted(self, a: Element) -> Element:
        """Return an element, unless it shows that the ring is not commutative."""
        if any(a == b for b in self._witnesses):
            return a
        for b in self._witnesses:
            if self.convert(a * b) != self.convert(b * a):
                raise InputError(
                    f"the coefficients must commute, but in {self} a*b is not b*a for "
                    f"a = {brief(a)} and b = {brief(b)}. For matrices, use a matrix whose entries "
                    "are series."
                )
        self._witnesses = [*self._witnesses[:_WITNESSES], a]
        return a

    def convert(self, value: object) -> Element:
        return self.wrapped.convert(value)

    def divide(self, a: Element, b: Element) -> Element:
        return self.wrapped.divide(a, b)

    def root(self, a: Element, n: int) -> Element | None:
        return self.wrapped.root(a, n)

    def characteristic(self) -> int | None:
        stated: object = self.wrapped.characteristic  # a class may have it as a plain attribute
        value = stated() if callable(stated) else stated
        return value if isinstance(value, int) else None

    def text(self, a: Element) -> str:
        is_number = type(a) is int or type(a).__module__ == "fractions"
        return str(exact(a) if is_number else a)  # Python's str has a limit

    def finite_image(
        self, random: Random, may_extend: bool
    ) -> tuple[BaseRing, Homomorphism] | None:
        field = random_prime_field(random)

        def carry(a: Element) -> Element:
            image = self.wrapped.image_modulo(a, field.size)
            if image is None:
                raise NotInvertibleError
            return field(image)

        return field, carry

    def __repr__(self) -> str:
        return str(self.wrapped)
