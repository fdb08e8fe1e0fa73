"""SymPy's domains as coefficient rings. SymPy is imported only once one is in use."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from random import Random
from typing import Any

from ..errors import DivisionByZeroError, NotInvertibleError, brief
from .base_ring import BaseRing, Homomorphism, power
from .domain import Element, not_divisible
from .modular import random_prime_field
from .numbers import exact, height
from .rationals import QQ

_NAMED = ("QQ", "ZZ", "QQ_I", "ZZ_I", "EX")


def is_sympy(value: object) -> bool:
    """Tell whether `value` is a SymPy expression, without importing SymPy."""
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def _ground(domain: Any) -> Any:
    """Return the numbers that a SymPy domain of polynomials or fractions is built on."""
    while domain.is_Composite:
        domain = domain.domain
    return domain


class SympyDomain(BaseRing):
    """An exact domain of `sympy.polys`. The elements are that domain's own."""

    def __init__(self, wrapped: Any) -> None:
        if not _ground(wrapped).is_Exact:
            raise TypeError(f"coefficients are exact, but {wrapped} holds floats. Use QQ.")
        self.wrapped = wrapped
        self.is_reduced = bool(wrapped.is_Field or wrapped.is_PID or wrapped.is_PolynomialRing)

    @property
    def given(self) -> Any:
        return self.wrapped

    def characteristic(self) -> int:
        ground = _ground(self.wrapped)
        return int(ground.mod) if ground.is_FiniteField else 0

    def finite_image(
        self, random: Random, may_extend: bool
    ) -> tuple[BaseRing, Homomorphism] | None:
        """Put numbers in for the symbols."""
        if self.characteristic():
            return None
        field, symbols = random_prime_field(random), map(self.to_sympy, self.symbols.values())
        values = {s: random.randrange(field.size) for s in symbols if s.is_Symbol}

        def carry(a: Element) -> Element:
            number = exact(self.to_sympy(a).subs(values))
            if number is None:
                raise NotInvertibleError
            return field(number)

        return field, carry

    def from_sympy(self, expression: Any) -> Element | None:
        return self.read(expression)

    def convert(self, value: Any) -> Element:
        import sympy
        from sympy.polys.polyerrors import BasePolynomialError

        if self.wrapped.of_type(value):
            return value
        if type(value) is int:
            return self.wrapped.convert(value)
        if is_sympy(value) and value.has(sympy.Float):
            raise TypeError(f"coefficients are exact, but {brief(value)} contains a float")
        try:
            if is_sympy(value):
                return self.wrapped.from_sympy(value)
            if hasattr(value, "parent"):
                return self.wrapped.convert(value)
        except (BasePolynomialError, ValueError, NotImplementedError):
            pass
        raise TypeError(f"this {type(value).__name__} is not an element of {self}")

    def divide(self, a: Element, b: Element) -> Element:
        from sympy.polys.polyerrors import BasePolynomialError

        if not b:
            raise DivisionByZeroError(f"cannot divide by 0 in {self}")
        try:
            result = self.wrapped.exquo(a, b)
        except BasePolynomialError:
            raise not_divisible(self, self.text(a), self.text(b)) from None
        return self.convert(result)

    def root(self, a: Element, n: int) -> Element | None:
        import sympy

        expression = sympy.root(sympy.factor(self.to_sympy(a)), n)
        try:
            candidate = self.convert(sympy.powdenest(expression, force=True))
        except TypeError:
            return super().root(a, n)
        return candidate if power(self, candidate, n) == a else super().root(a, n)

    @property
    def symbols(self) -> Mapping[str, Element]:
        import sympy

        found = {}
        domain = self.wrapped
        while domain.is_Composite:
            found.update({str(s): self.convert(s) for s in domain.symbols if s.is_Symbol})
            domain = domain.domain
        if domain.is_GaussianField or domain.is_GaussianRing:
            found["I"] = self.convert(sympy.I)
        return found

    def height(self, a: Element) -> int:
        import sympy

        numbers = self.to_sympy(a).atoms(sympy.Rational)
        return max((height(QQ(number)) - 1 for number in numbers), default=0)

    def text(self, a: Element) -> str:
        return str(self.to_sympy(a)).replace("**", "^")

    def to_sympy(self, a: Element) -> Any:
        return self.wrapped.to_sympy(a)

    def stored(self, value: Any) -> Any:
        return self.to_sympy(value) if self.wrapped.of_type(value) else value

    def description(self) -> tuple[Any, ...]:
        """Return the ground and the layers of symbols. Not every SymPy can pickle the layers."""
        layers, domain = [], self.wrapped
        while domain.is_Composite:
            layers.append((bool(domain.is_FractionField), domain.symbols, str(domain.order)))
            domain = domain.domain
        if domain.is_FiniteField:
            is_symmetric = bool(domain.to_sympy(domain(-1)) < 0)
            return ("GF", int(domain.mod), is_symmetric), layers[::-1]
        if domain.is_AlgebraicField:
            return ("algebraic", *domain.orig_ext), layers[::-1]
        return ("named", str(domain)) if str(domain) in _NAMED else ("other", domain), layers[::-1]

    @staticmethod
    def described(ground: tuple[Any, ...], layers: list[Any]) -> SympyDomain:
        """Undo `description`."""
        import sympy

        builders: dict[str, Any] = {
            "GF": sympy.GF,
            "algebraic": sympy.QQ.algebraic_field,
            "named": lambda name: getattr(sympy, name),
            "other": lambda domain: domain,
        }
        domain = builders[ground[0]](*ground[1:])
        for is_field, symbols, order in layers:
            domain = (domain.frac_field if is_field else domain.poly_ring)(*symbols, order=order)
        return SympyDomain(domain)

    def __repr__(self) -> str:
        return str(self.wrapped)
