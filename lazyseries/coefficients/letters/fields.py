"""What parameters and constants share: a field of quotients in letters, and its elements."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Sequence
from math import prod
from typing import TYPE_CHECKING, Any, cast

from ...core import extras
from ...core.domains.base_ring import BaseRing, Homomorphism, Signs
from ...core.domains.conditions import Condition, Conditions, joined, restored, stored
from ...core.domains.domain import Element, Symbolic
from ...core.domains.element_formulas import evaluate_formula, raised, read_element
from ...core.domains.elements import BinaryOperator, FieldElement
from ...core.domains.exact_numbers import Rational, exact, floats_among
from ...core.domains.splitting import ComplexValue, SplitCoefficient, no_floats
from ...core.domains.sympy_names import (
    have_same_symbols,
    require_consistent,
    shared_symbols,
    symbol_of,
    with_symbols,
)
from ...core.errors import DivisionByZeroError, InputError, brief, known_as
from ...core.formulas.tree import Tree
from ...core.loading import later
from .embedding import Embedding
from .frames import Letter, LetterTerms, Poly, frame_of, squarefree_factors
from .kernel import QuotientKernel
from .notation import Notation
from .ratios import Ratio
from .rounding import split_letters
from .values import substitute

if TYPE_CHECKING:
    from ..floats import parameter_values
else:
    parameter_values = later("coefficients.floats.parameter_values")

#: The bits of a constant that are found before it is rounded to a float.
_FLOAT_BITS = 128


class LetterField(BaseRing):
    """The quotients of polynomials in parameters, and maybe more letters, over a base field."""

    element_kind = "letters"
    is_field = is_reduced = True

    def __init__(self, base: BaseRing, names: Sequence[str]) -> None:
        self.base, self.names = base, tuple(names)
        self.takes_constants, self.is_complex = base.takes_constants, base.is_complex
        self.embedding = Embedding(base)
        self.letters = {name: Letter(str(name)) for name in names}
        letters = [*self.embedding.roots, *self.letters.values()]
        self.frame = frame_of(self.characteristic(), letters)

    @property
    def gens(self) -> tuple[LetterElement, ...]:
        """The parameters."""
        variables = map(self.frame.variable, self.letters.values())
        return tuple(LetterElement(self, Ratio(self.frame, p)) for p in variables)

    @property
    def symbols(self) -> Mapping[str, Element]:
        inherited = {name: self.convert(value) for name, value in self.base.symbols.items()}
        return inherited | dict(zip(self.names, self.gens, strict=True))

    def with_symbols(self, names: Iterable[str]) -> LetterField:
        own = with_symbols(self.names, names)
        return self if have_same_symbols(own, self.names) else type(self)(self.base, own)

    def characteristic(self) -> int:
        return self.base.characteristic() or 0

    def own_kernel(self, count: int) -> QuotientKernel:
        return QuotientKernel(self, count)

    def __call__(self, value: object) -> Element:
        if not isinstance(value, str):
            return super().__call__(value)
        assumed: list[Condition] = []
        return self.under(evaluate_formula(self, value, {}, assumed=assumed), joined(assumed))

    def element(self, ratio: Ratio) -> LetterElement:
        """Return a quotient as an element."""
        return LetterElement(self, ratio)

    def convert(self, value: object) -> LetterElement:
        if type(value) is LetterElement:
            if value.field is self:
                return value
            if self.contains(value.field):
                return LetterElement(self, value.ratio, value.conditions)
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
        has_constants = self.has_constants or not other.has_constants
        has_names = set(other.names) <= set(self.names)
        return has_constants and has_names and self.base.contains(other.base)

    def read_values(self, values: Mapping[str, object]) -> dict[str, LetterElement]:
        """Return the values that a user gives to parameters."""
        if unknown := [name for name in values if name not in self.names]:
            raise InputError(
                f"cannot give {brief(unknown[0])} a value: it is no parameter of {self}. "
                f"Name some of these: {brief(', '.join(self.names), 200) or 'there are none'}."
            )
        return {name: read_element(self, value) for name, value in values.items()}

    def specialization(self, values: Mapping[str, object]) -> tuple[BaseRing, Homomorphism]:
        """A float among the values chooses RR or CC."""
        if not self.names or floats_among(values.values()) is None:
            return self.exact_specialization(values)
        carry = parameter_values.FloatValues(self, values)
        return carry.target, carry

    def exact_specialization(self, values: Mapping[str, object]) -> tuple[BaseRing, Homomorphism]:
        """Return the `specialization` for values of which none is a float."""
        raise NotImplementedError

    def sign(self, a: LetterElement) -> int | None:
        is_ordered = self.base.sign(self.base.convert(1)) is not None
        has_roots = any(letter.relation for letter in a.ratio.letters())
        return sign_of_lowest_terms(a.ratio) if is_ordered and a.ratio and not has_roots else None

    def real_sign(self, a: LetterElement) -> int | None:
        is_plain = not any(letter.relation or letter.is_constant for letter in a.ratio.letters())
        if is_plain and a.ratio and self.takes_constants:
            return sign_of_lowest_terms(a.ratio)
        return super().real_sign(a)

    def signs(self, a: LetterElement) -> Signs:
        number = self.in_base(a)
        return (None, None) if number is None else self.base.signs(number)

    def is_real(self, a: LetterElement) -> bool:
        if not a.ratio.parameters():
            return self.signs(a)[1] == 0
        return self.sign(a) is not None

    def parameters_in(self, a: LetterElement) -> frozenset[str]:
        return frozenset(a.ratio.parameters())

    def without_letters(self) -> BaseRing:
        return self.base

    def partial_derivatives(self, a: LetterElement, name: str) -> list[tuple[Tree, Element]]:
        letters = [letter for letter in a.ratio.letters() if name in letter.parameters]
        return [(letter.tree, self.element(a.ratio.derivative(letter))) for letter in letters]

    def nonzero(self, a: LetterElement) -> list[Condition]:
        ratio = a.ratio
        factors = squarefree_factors(ratio.top) if ratio.parameters() else []
        values = [self.element(Ratio(ratio.frame, p) * 1) for p, _ in factors]
        signed = [-value if self.sign(value) == -1 else value for value in values]
        return [Condition(value, "!= 0") for value in signed if self.has_parameters(value)]

    def root(self, a: LetterElement, n: int) -> Element | None:
        assumed = list(a.conditions)
        root = self.root_assuming(a, n, assumed)
        return None if root is None else self.under(root, joined(assumed))

    def conditions_of_root(self, p: LetterElement, z: LetterElement, n: int) -> list[Condition]:
        """Return what makes the n-th root of p^n * z equal to p times that of z."""
        if not self.has_parameters(p):
            return []
        if n % 2 == 0 or not self.is_real(z):
            return [Condition(p, ">= 0")]
        return [Condition(value, "is real") for value in (p, z) if self.has_parameters(value)]

    def under(self, a: LetterElement, conditions: Conditions) -> LetterElement:
        if not conditions:
            return a
        return LetterElement(a.field, a.ratio, joined(a.conditions, conditions))

    def conditions_in(self, value: object) -> Conditions:
        return value.conditions if isinstance(value, LetterElement) else ()

    def conditions_among(self, values: Iterable[object]) -> Conditions:
        return tuple(
            Condition(self.element(c.ratio), relation)
            for c, relation in joined(*map(self.conditions_in, values))
            if self.parameters_in(c) <= set(self.names)
        )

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

    def from_sympy(self, expression: Symbolic) -> Element | None:
        element = self.base.from_sympy(expression)
        return super().from_sympy(expression) if element is None else self.convert(element)

    def height(self, a: LetterElement) -> int:
        ratio = a.ratio
        sizes = [int(c).bit_length() for p in (ratio.top, ratio.bottom) if p for c in p.coeffs()]
        # Many terms make a power as costly as long ones do.
        return sum(sizes) + int(ratio.divisor.bit_length()) - 2 if sizes else 0

    def has_letters(self, a: LetterElement) -> bool:
        return self.in_base(a) is None

    def letter_degree(self, a: LetterElement) -> int:
        return sum(int(p.total_degree()) for p in (a.ratio.top, a.ratio.bottom) if p)

    def split(self, a: LetterElement, bits: int) -> SplitCoefficient:
        if not self.takes_constants:
            raise no_floats(self)
        return split_letters(a.ratio.narrowed(), self.exact_value)

    def exact_value(self, ratio: Ratio) -> ComplexValue:
        """Return a quotient that is a number of the base."""
        return self.base.split(self.embedding.element(ratio), 0).top[()]

    def _printed(self, a: LetterElement, latex: bool) -> str:
        return Notation([*self.letters.values(), *self.embedding.roots], latex).text(a.ratio)

    def text(self, a: LetterElement) -> str:
        number = self.in_base(a)
        return self._printed(a, False) if number is None else self.base.text(number)

    def latex(self, a: LetterElement) -> str:
        return self._printed(a, True)

    def to_sympy(self, a: LetterElement) -> Symbolic:
        return self.in_symbols(a, {name: symbol_of(name) for name in self.names})

    def in_plain_symbols(self, a: LetterElement) -> Symbolic:
        """Return `to_sympy` without the user's assumptions, on which no proof may rest."""
        return self.in_symbols(a, {name: symbol_of(str(name)) for name in self.names})

    def in_symbols(self, a: LetterElement, symbols: Mapping[str, Symbolic]) -> Symbolic:
        """Return an element as a SymPy expression, with these symbols for the parameters."""
        sympy, ratio = extras.require("sympy", "to_sympy()"), a.ratio.narrowed()
        roots = self.embedding.roots
        values = [
            self.base.to_sympy(roots[letter]) if letter in roots else symbols[letter.name]
            for letter in ratio.frame.letters
        ]

        def expression(p: Poly) -> Symbolic:
            terms = (sympy.Mul(int(c), *map(pow, values, map(int, m))) for m, c in p.terms())
            return sympy.Add(*terms)

        below = sympy.Mul(*(expression(f) ** e for f, e in squarefree_factors(ratio.bottom)))
        return expression(ratio.top) / int(ratio.divisor) / below

    def description(self, a: LetterElement) -> tuple[object, ...]:
        """Return what the letters stand for, the terms of top and bottom, and any conditions."""
        ratio = a.ratio.narrowed()
        letters = [letter.stored for letter in ratio.frame.letters]
        sides = ratio.top, ratio.denominator().top
        top, bottom = ({tuple(map(int, m)): int(c) for m, c in p.terms()} for p in sides)
        return (letters, top, bottom, stored(a.conditions))[: 4 if a.conditions else 3]

    def letter_value(self, stored: object) -> LetterElement:
        """Return what a stored letter stands for. Format 2 has each constant as text."""
        names = {"I": self.root(self.convert(-1), 2)} if self.is_complex else {}
        names = {name: value for name, value in names.items() if name not in self.names}
        return self.convert(evaluate_formula(self, str(stored), names, calls_first=True))

    def described(
        self,
        meanings: Sequence[object],
        top: LetterTerms,
        bottom: LetterTerms,
        conditions: Sequence[Any] = (),
    ) -> LetterElement:
        """Undo `description`."""
        letters = [
            self.letters.get(cast(str, meaning)) or Letter(f"({place})")
            for place, meaning in enumerate(meanings)
        ]
        frame = frame_of(self.frame.modulus, letters)
        order = [letters.index(letter) for letter in frame.letters]
        above, below = (
            Ratio(frame, frame.context.from_dict({tuple(m[k] for k in order): c for m, c in terms}))
            for terms in (top.items(), bottom.items())
        )
        values = {
            letter: self.letter_value(meaning).ratio
            for letter, meaning in zip(letters, meanings, strict=True)
            if meaning not in self.letters
        }
        ratio = substitute(above / below, values).narrowed() if values else above / below
        return self.under(self.element(ratio), restored(conditions))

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


@known_as("symbolic coefficient")
class LetterElement(FieldElement):
    """A coefficient with letters, which has the arithmetic of a field."""

    __slots__ = ("conditions", "field", "ratio")
    field: LetterField

    def __init__(self, field: LetterField, ratio: Ratio, conditions: Conditions = ()) -> None:
        self.field, self.ratio, self.conditions = field, ratio, conditions

    def _combine(
        self, other: object, operation: BinaryOperator, swap: bool = False
    ) -> LetterElement:
        field = self.field
        if type(other) is LetterElement and not field.contains(other.field):
            field = cast(LetterField, field.common_with(other.field) or other.field)
        if type(other) is LetterElement and other.field is not self.field:
            field = field.with_symbols(shared_symbols([*self.field.names, *other.field.names]))
        a, b = field.read(self), field.read(other)
        if a is None or b is None:
            return NotImplemented  # type: ignore[no-any-return]
        a, b = (b, a) if swap else (a, b)
        if operation is operator.truediv:
            result = field.divide(a, b)
        else:
            result = LetterElement(field, operation(a.ratio, b.ratio))
        return field.under(result, self.conditions + field.conditions_in(other))

    def __neg__(self) -> LetterElement:
        return LetterElement(self.field, -self.ratio, self.conditions)

    def __pow__(self, exponent: object) -> Element:
        if (number := exact(exponent)) is None:
            return NotImplemented
        assumed = list(self.conditions)
        return self.field.under(raised(self.field, self, number, assumed), joined(assumed))

    def __bool__(self) -> bool:
        return not self.field.vanishes(self)

    def __hash__(self) -> int:
        number = self.field.in_base(self)
        if number is not None:
            return hash(number)
        return hash(self.ratio.identity())

    def __repr__(self) -> str:
        return self.field.text(self)

    def __float__(self) -> float:
        value = complex(self)
        if value.imag:
            raise TypeError(f"{brief(self)} is not real. Use complex().")
        return value.real

    def __complex__(self) -> complex:
        if self.field.has_parameters(self):
            raise TypeError(f"{brief(self)} has parameters. Give them values with subs.")
        real, imag = self.field.split(self, _FLOAT_BITS).top.get((), ComplexValue(0, 0))
        return complex(float(real), float(imag))

    def _repr_latex_(self) -> str:
        return f"${self.field.latex(self)}$"

    def to_sympy(self) -> Symbolic:
        """Return the element as a SymPy expression."""
        require_consistent(self.conditions, self.field)
        return self.field.to_sympy(self)

    _sympy_ = to_sympy

    def subs(self, /, **values: object) -> Element:
        """Return the element with values for parameters, as in `c.subs(a=2, b="1/a")`."""
        target, carry = self.field.specialization(values)
        left = target.conditions_after(self.conditions, carry, values)
        return target.under(carry(self), left)
