"""What parameters and constants share: a field of quotients in letters, and its elements."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import prod
from typing import Any

from gmpy2 import mpq

from ... import extras
from ...errors import DivisionByZeroError
from ...syntax.printing import monomial_latex, monomial_text
from ..base_ring import BaseRing
from ..builtin import BuiltinDomain
from ..domain import Element
from ..formulas import raised, read_element
from ..numbers import Rational, exact
from .embedding import Embedding
from .frames import Frame, Letter, Poly, frame_of
from .notation import Notation
from .ratios import Ratio
from .values import substitute


class LetterField(BaseRing):
    """The quotients of polynomials in parameters, and maybe more letters, over a base field."""

    is_field = is_reduced = True

    def __init__(self, base: BuiltinDomain, names: Sequence[str]) -> None:
        self.base, self.names = base, tuple(names)
        self.embedding = Embedding(base)
        self.letters = {name: Letter(name) for name in names}
        self.frame: Frame = frame_of(
            base.characteristic(), [*self.embedding.roots, *self.letters.values()]
        )

    @property
    def gens(self) -> tuple[LetterElement, ...]:
        """The parameters."""
        variables = map(self.frame.variable, self.letters.values())
        return tuple(LetterElement(self, Ratio(self.frame, p)) for p in variables)

    @property
    def symbols(self) -> Mapping[str, Element]:
        inherited = {name: self.convert(value) for name, value in self.base.symbols.items()}
        return inherited | dict(zip(self.names, self.gens, strict=True))

    def characteristic(self) -> int:
        return self.base.characteristic()

    def __call__(self, value: Any) -> Element:
        return read_element(self, value) if isinstance(value, str) else super().__call__(value)

    def element(self, ratio: Ratio) -> LetterElement:
        """Return a quotient as an element."""
        return LetterElement(self, ratio)

    def convert(self, value: Any) -> LetterElement:
        if type(value) is LetterElement:
            if value.field is self:
                return value
            if self.contains(value.field):
                return self.element(value.ratio)
        elif type(value) is int:
            return LetterElement(self, Ratio.number(self.frame, value))
        try:
            return LetterElement(self, self.embedding.ratio(self.base(value), self.frame))
        except TypeError:
            exact(value)  # a float has its own advice
            raise TypeError(f"this {type(value).__name__} is not an element of {self}") from None

    def from_rational(self, number: Rational) -> LetterElement:
        return self.convert(number)

    def divide(self, a: LetterElement, b: LetterElement) -> LetterElement:
        if not b:
            raise DivisionByZeroError(f"cannot divide by 0 in {self}")
        return LetterElement(self, a.ratio / b.ratio)

    def in_base(self, a: LetterElement) -> Element | None:
        """Return an element as one of the base, or None if it has other letters."""
        return self.embedding.element(a.ratio)

    def rational(self, a: LetterElement) -> Rational | None:
        number = self.in_base(a)
        return None if number is None else self.base.rational(number)

    def from_sympy(self, expression: Any) -> Element | None:
        element = self.base.from_sympy(expression)
        return super().from_sympy(expression) if element is None else self.convert(element)

    def height(self, a: LetterElement) -> int:
        ratio = a.ratio
        sizes = [int(c).bit_length() for p in (ratio.top, ratio.bottom) if p for c in p.coeffs()]
        # Many terms make a power as costly as long ones do.
        return sum(sizes) + int(ratio.divisor.bit_length()) - 2 if sizes else 0

    def _order(self, ratio: Ratio) -> Sequence[Letter]:
        """Return the letters in the order of printing."""
        return [*self.letters.values(), *self.embedding.roots]

    def _monomial(self, latex: bool, powers: Sequence[tuple[Letter, int]]) -> tuple[Rational, str]:
        powers = sorted(powers, key=lambda power: not power[0].relation)
        names, exponents = [letter.name for letter, _ in powers], [e for _, e in powers]
        factor = mpq(prod(letter.scale**e for letter, e in powers))
        return factor, (monomial_latex if latex else monomial_text)(names, exponents)

    def text(self, a: LetterElement) -> str:
        if (number := self.in_base(a)) is not None:
            return self.base.text(number)
        return Notation(self._order(a.ratio), partial(self._monomial, False), False).text(a.ratio)

    def latex(self, a: LetterElement) -> str:
        return Notation(self._order(a.ratio), partial(self._monomial, True), True).text(a.ratio)

    def letter_to_sympy(self, letter: Letter) -> Any:
        """Return what a letter stands for."""
        if letter in self.embedding.roots:
            return self.base.to_sympy(self.embedding.roots[letter])
        return extras.require("sympy", "to_sympy()").Symbol(letter.name)

    def to_sympy(self, a: LetterElement) -> Any:
        sympy, ratio = extras.require("sympy", "to_sympy()"), a.ratio.narrowed()
        values = list(map(self.letter_to_sympy, ratio.frame.letters))

        def expression(p: Poly) -> Any:
            terms = (sympy.Mul(int(c), *map(pow, values, map(int, m))) for m, c in p.terms())
            return sympy.Add(*terms)

        factors = [] if ratio.bottom is None else ratio.bottom.factor_squarefree()[1]
        below = sympy.Mul(*(expression(f) ** int(e) for f, e in factors))
        return expression(ratio.top) / int(ratio.divisor) / below

    def description(self, a: LetterElement) -> tuple[Any, ...]:
        """Return formulas for the letters, and the terms of the top and bottom in them."""
        ratio = a.ratio.narrowed()
        formulas = [f"{b.scale}*{b.name}".removeprefix("1*") for b in ratio.frame.letters]
        sides = ratio.top, ratio.denominator().top
        return formulas, *({tuple(map(int, m)): int(c) for m, c in p.terms()} for p in sides)

    def described(self, formulas: Sequence[str], *sides: dict[Any, int]) -> LetterElement:
        """Undo `description`."""
        letters = [self.letters.get(text) or Letter(f"({text})") for text in formulas]
        frame = frame_of(self.frame.modulus, letters)
        order = [letters.index(letter) for letter in frame.letters]
        top, bottom = (
            Ratio(frame, frame.context.from_dict({tuple(m[k] for k in order): c for m, c in terms}))
            for terms in map(dict.items, sides)
        )
        values = {
            letter: self(text).ratio
            for letter, text in zip(letters, formulas, strict=True)
            if text not in self.letters
        }
        return self.element(substitute(top / bottom, values) if values else top / bottom)

    def _identity(self) -> object:
        return self.base, self.names


class LetterElement:
    """A coefficient with letters, which has the arithmetic of a field."""

    __slots__ = ("field", "ratio")

    def __init__(self, field: LetterField, ratio: Ratio) -> None:
        self.field, self.ratio = field, ratio

    def _combine(self, other: Any, operation: Callable[..., Any], swap: bool = False) -> Any:
        field = self.field
        if type(other) is LetterElement and not field.contains(other.field):
            field = other.field
        a, b = field.read(self), field.read(other)
        if a is None or b is None:
            return NotImplemented
        a, b = (b, a) if swap else (a, b)
        if operation is operator.truediv:
            return field.divide(a, b)
        return LetterElement(field, operation(a.ratio, b.ratio))

    def __add__(self, other: Any) -> Any:
        return self._combine(other, operator.add)

    def __sub__(self, other: Any) -> Any:
        return self._combine(other, operator.sub)

    def __rsub__(self, other: Any) -> Any:
        return self._combine(other, operator.sub, swap=True)

    def __mul__(self, other: Any) -> Any:
        return self._combine(other, operator.mul)

    def __truediv__(self, other: Any) -> Any:
        return self._combine(other, operator.truediv)

    def __rtruediv__(self, other: Any) -> Any:
        return self._combine(other, operator.truediv, swap=True)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> LetterElement:
        return LetterElement(self.field, -self.ratio)

    def __pos__(self) -> LetterElement:
        return self

    def __pow__(self, exponent: Any) -> Any:
        number = exact(exponent)
        return NotImplemented if number is None else raised(self.field, self, number)

    def __bool__(self) -> bool:
        return bool(self.ratio)

    def __eq__(self, other: object) -> bool:
        try:
            difference = self._combine(other, operator.sub)
        except (TypeError, ArithmeticError):
            return NotImplemented
        return NotImplemented if difference is NotImplemented else not difference

    def __hash__(self) -> int:
        number = self.field.in_base(self)
        if number is not None:
            return hash(number)
        ratio = self.ratio.narrowed()
        return hash((ratio.frame.letters, str(ratio.top), str(ratio.bottom), int(ratio.divisor)))

    def __repr__(self) -> str:
        return self.field.text(self)

    def _repr_latex_(self) -> str:
        return f"${self.field.latex(self)}$"

    def _sympy_(self) -> Any:
        return self.field.to_sympy(self)

    def to_sympy(self) -> Any:
        """Return the element as a SymPy expression."""
        return self.field.to_sympy(self)

    def subs(self, /, **values: Any) -> Element:
        """Return the element with values for parameters."""
        return self.field.specialization(values)[1](self)
