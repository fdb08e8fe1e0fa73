"""SymPy's domains as coefficient rings. SymPy is imported only once one is in use."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from random import Random

from gmpy2 import is_prime, mpq

from ...core.domains.base_ring import BaseRing, Homomorphism, power
from ...core.domains.domain import Element, Symbolic, not_divisible
from ...core.domains.exact_numbers import exact, height
from ...core.domains.rationals import QQ
from ...core.domains.residues import random_prime_field
from ...core.domains.splitting import ComplexValue, SplitCoefficient, number_value
from ...core.domains.sympy_names import SymbolName
from ...core.domains.sympy_trees import as_written, tree_of_sympy
from ...core.errors import (
    DivisionByZeroError,
    InputError,
    NotInvertibleError,
    UndecidableError,
    brief,
)
from ...core.extras import is_sympy, sympy
from .expressions import expression_text, expression_vanishes

_NAMED = ("QQ", "ZZ", "QQ_I", "ZZ_I", "EX")
#: Whether it is a field of fractions, its symbols, and the order of its monomials.
_Layer = tuple[bool, tuple[Symbolic, ...], str]


def _layers(domain: Symbolic) -> list[Symbolic]:
    """Return a SymPy domain, the domain of its coefficients, and so on."""
    layers = [domain]
    while layers[-1].is_Composite or layers[-1].is_FiniteExtension:
        layers.append(layers[-1].domain)
    return layers


def _adds_no_zero_divisor(layer: Symbolic) -> bool:
    """SymPy's own is_Field says yes of GF(25), and of an extension by e^2."""
    if layer.is_FiniteField:
        return bool(is_prime(int(layer.mod)))
    if layer.is_FiniteExtension:
        with suppress(Exception):  # SymPy cannot factor over every domain
            return bool(layer.modulus.is_irreducible)
        return False
    return bool(layer.is_Composite or layer.is_AlgebraicField or str(layer) in (*_NAMED, "EXRAW"))


class SympyDomain(BaseRing):
    """An exact domain of `sympy.polys`. The elements are that domain's own."""

    def __init__(self, wrapped: Symbolic) -> None:
        layers = _layers(wrapped)
        self.wrapped, self._ground = wrapped, layers[-1]
        if not self._ground.is_Exact:
            raise TypeError(f"coefficients are exact, but {wrapped} holds floats. Use QQ.")
        self.is_reduced = all(map(_adds_no_zero_divisor, layers))
        generators = [s for layer in layers if layer.is_Composite for s in layer.symbols]
        self.names = tuple(SymbolName(s) for s in generators if s.is_Symbol)
        is_free = all(s.is_Symbol for s in generators) and not str(self._ground).startswith("EX")
        self.has_plain_zero = is_free or bool(self.characteristic())
        # Except over ZZ and QQ, SymPy leaves 2/2 as it is, and its == compares the two parts.
        self._scales = wrapped.is_FractionField and layers[1].is_Field and not layers[1].is_QQ

    @property
    def given(self) -> Symbolic:
        return self.wrapped

    def characteristic(self) -> int:
        return int(self._ground.mod) if self._ground.is_FiniteField else 0

    def finite_image(
        self, random: Random, may_extend: bool
    ) -> tuple[BaseRing, Homomorphism] | None:
        """Put numbers in for the symbols."""
        if self.characteristic() or any(a.is_FiniteExtension for a in _layers(self.wrapped)):
            return None
        field, symbols = random_prime_field(random), map(self.to_sympy, self.symbols.values())
        values = {s: random.randrange(field.size) for s in symbols if s.is_Symbol}

        def carry(a: Element) -> Element:
            number = exact(self.to_sympy(a).subs(values))
            if number is None:
                raise NotInvertibleError
            return field(number)

        return field, carry

    def from_sympy(self, expression: Symbolic) -> Element | None:
        return self.read(expression)

    def vanishes(self, a: Element) -> bool:
        return not a or (not self.has_plain_zero and expression_vanishes(self.to_sympy(a)))

    def convert(self, value: Element) -> Element:
        a = self._element(value)
        if self._scales and hasattr(a, "raw_new") and (lead := a.denom.LC) != 1:
            return a.raw_new(a.numer.quo_ground(lead), a.denom.quo_ground(lead))
        return a

    def _element(self, value: Element) -> Element:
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
        except (sympy.polys.polyerrors.BasePolynomialError, ValueError, NotImplementedError):
            pass
        raise TypeError(f"this {type(value).__name__} is not an element of {self}")

    def divide(self, a: Element, b: Element) -> Element:
        if self.vanishes(b):
            raise DivisionByZeroError(f"cannot divide by 0 in {self}")
        ring = self.wrapped
        try:
            if (
                ring.is_FiniteExtension
                and ring.domain.is_Field
                and _adds_no_zero_divisor(ring.domain)
            ):
                return a * b.inverse()  # its exquo divides the representatives
            if ring.is_FiniteField or (self.is_reduced and not ring.is_FiniteExtension):
                return self.convert(ring.exquo(a, b))
        except (sympy.polys.polyerrors.BasePolynomialError, ZeroDivisionError):
            raise not_divisible(self, self.text(a), self.text(b)) from None
        # Here SymPy's failure proves nothing, but a unit that it finds can be checked.
        failure = sympy.polys.polyerrors.BasePolynomialError
        with suppress(failure, ZeroDivisionError, NotImplementedError):
            if not (inverse := ring.exquo(ring.one, b)) * b - ring.one:
                return self.convert(a * inverse)
        raise UndecidableError(
            f"cannot tell whether {brief(self.text(b))} has an inverse in {self}. "
            "Use coefficients that form a field, or Zmod(n)."
        )

    def root(self, a: Element, n: int) -> Element | None:
        expression = sympy.root(sympy.factor(self.to_sympy(a)), n)
        try:
            candidate = self.convert(sympy.powdenest(expression, force=True))
        except TypeError:
            return super().root(a, n)
        return candidate if self.vanishes(power(self, candidate, n) - a) else super().root(a, n)

    @property
    def symbols(self) -> Mapping[str, Element]:
        found, domain = {}, self.wrapped
        while domain.is_Composite:
            found.update({str(s): self.convert(s) for s in domain.symbols if s.is_Symbol})
            domain = domain.domain
        if domain.is_GaussianField or domain.is_GaussianRing:
            found["I"] = self.convert(sympy.I)
        return found

    def height(self, a: Element) -> int:
        numbers = self.to_sympy(a).atoms(sympy.Rational)
        return max((height(QQ(number)) - 1 for number in numbers), default=0)

    def split(self, a: Element, bits: int) -> SplitCoefficient:
        expression = self.to_sympy(a)
        if not expression.free_symbols:
            return SplitCoefficient((), {(): number_value(expression, bits)})
        if not {str(symbol) for symbol in expression.free_symbols} <= set(self.names):
            raise InputError(f"the symbols in {brief(expression)} are no parameters of {self}")
        tree = as_written(tree_of_sympy(expression, self, self.names))
        return SplitCoefficient([tree], {(1,): ComplexValue(mpq(1))})

    def text(self, a: Element) -> str:
        return expression_text(self.to_sympy(a))

    def to_sympy(self, a: Element) -> Symbolic:
        return self.wrapped.to_sympy(a)

    def stored(self, value: Element) -> object:
        return self.to_sympy(value) if self.wrapped.of_type(value) else value

    def description(self) -> tuple[object, ...]:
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
    def described(ground: tuple[Symbolic, ...], layers: list[_Layer]) -> SympyDomain:
        """Undo `description`."""
        builders: dict[str, Callable[..., Symbolic]] = {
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
