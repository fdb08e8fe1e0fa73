"""Rings from elsewhere, each behind a `BaseRing`."""

from __future__ import annotations

from collections.abc import Mapping
from random import Random

from ...coefficients.by_name import read_domain
from ...coefficients.symbolic.sympy_domains import SympyDomain
from .. import extras
from ..errors import NotInvertibleError, brief_repr
from .base_ring import BaseRing, Homomorphism
from .domain import Domain, Element
from .exact_numbers import exact
from .residues import random_prime_field


class UserRing(BaseRing):
    """A user's `Domain`. The wrapper keeps our names apart from those of the user's class."""

    def __init__(self, wrapped: Domain) -> None:
        self.wrapped = wrapped
        self.is_reduced = wrapped.is_reduced

    @property
    def given(self) -> Domain:
        return self.wrapped

    pickled = given

    @property
    def symbols(self) -> Mapping[str, Element]:
        return self.wrapped.symbols

    def __call__(self, value: object) -> Element:
        return self.wrapped(value)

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


def as_domain(over: object) -> BaseRing:
    """Return the ring for an `over=` argument."""
    if isinstance(over, str):
        return read_domain(over)
    if isinstance(over, type) and issubclass(over, Domain):
        over = over()
    if isinstance(over, Domain):
        return over if isinstance(over, BaseRing) else UserRing(over)
    if extras.is_instance(over, "sympy.polys.domains.domain", "Domain"):
        return SympyDomain(over)
    raise TypeError(
        "over= takes QQ, ZZ, RR, CC, GF(q), Zmod(n), an extension, parameters, a SymPy domain or "
        f"a subclass of lazyseries.Domain, not {brief_repr(over)}"
    )
