"""What parameters and constants share: a field of quotients in letters, and its elements."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from math import prod
from typing import Any

from ... import extras
from ...errors import DivisionByZeroError, InputError, brief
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

    def contains(self, other: BaseRing) -> bool:
        if not isinstance(other, LetterField):
            return self.base.contains(other)
        has_all = set(other.names) <= set(self.names) and self.has_constants >= other.has_constants
        return has_all and self.base.contains(other.base)

    def read_values(self, values: Mapping[str, Any]) -> dict[str, LetterElement]:
        """Return the values that a user gives to parameters."""
        if unknown := [name for name in values if name not in self.names]:
            raise InputError(
                f"cannot give {brief(unknown[0])} a value: it is no parameter of {self}. "
                f"Name some of these: {brief(', '.join(self.names), 200) or 'there are none'}."
            )
        return {name: read_element(self, value) for name, value in values.items()}

    def sign(self, a: LetterElement) -> int | None:
        is_ordered = self.base.sign(self.base.convert(1)) is not None
        return sign_of_lowest_terms(a.ratio) if is_ordered else None

    def from_rational(self, number: Rational) -> LetterElement:
        return self.convert(number)

    def divide(self, a: LetterElement, b: LetterElement) -> LetterElement:
        if self.vanishes(b):
            raise DivisionByZeroError(f"cannot divide by 0 in {self}")
        return LetterElement(self, a.ratio / b.ratio)

    def vanishes(self, a: LetterElement) -> bool:
        return not a.ratio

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

    def _printed(self, a: LetterElement, latex: bool) -> str:
        return Notation([*self.letters.values(), *self.embedding.roots], latex).text(a.ratio)

    def text(self, a: LetterElement) -> str:
        number = self.in_base(a)
        return self._printed(a, False) if number is None else self.base.text(number)

    def latex(self, a: LetterElement) -> str:
        return self._printed(a, True)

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
        formulas = [letter.formula for letter in ratio.frame.letters]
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


def lowest_coefficient(p: Poly) -> int:
    """Return the coefficient of a term of least degree, always the same one."""
    return min((sum(m), m, int(c)) for m, c in p.terms())[2]


def sign_of_lowest_terms(ratio: Ratio) -> int:
    """Return the sign that a quotient is taken to have: that for small positive parameters."""
    return 1 if prod(lowest_coefficient(p) for p in (ratio.top, ratio.bottom) if p) > 0 else -1


def vanishing_denominator(values: Mapping[str, Element], a: Element) -> DivisionByZeroError:
    """Return the error for values of parameters at which a coefficient has none."""
    point = ", ".join(f"{name} = {brief(value)}" for name, value in values.items())
    return DivisionByZeroError(
        f"cannot put in {point}: the denominator of the coefficient {brief(a)} is 0 there. "
        "Take other values, or put these into the problem before it is solved."
    )


def common_field(a: BaseRing, b: BaseRing) -> BaseRing | None:
    """Return a ring that operands of both pass into unasked: one with their letters."""
    if a == b:
        return a
    if a.has_constants != b.has_constants:
        a, b = a.with_constants() or a, b.with_constants() or b
    fields = (K for K in (a, b) if isinstance(K, LetterField) and K.contains(a) and K.contains(b))
    return next(fields, None)


class LetterElement:
    """A coefficient with letters, which has the arithmetic of a field."""

    __slots__ = ("field", "ratio")

    def __init__(self, field: LetterField, ratio: Ratio) -> None:
        self.field, self.ratio = field, ratio

    def _combine(self, other: Any, operation: Callable[..., Any], swap: bool = False) -> Any:
        field = self.field
        if type(other) is LetterElement and not field.contains(other.field):
            field = common_field(field, other.field) or other.field  # type: ignore[assignment]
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
        return not self.field.vanishes(self)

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

    def __float__(self) -> float:
        return float(self.to_sympy())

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
