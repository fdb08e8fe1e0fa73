"""The field in which pi, sqrt(3), exp(1) and sin(M) are further letters.

Sums and products are right whatever relations hold among the letters. But an element that looks
nonzero may be 0, as sin(1)^2 + cos(1)^2 - 1 is. So nothing is divided by, or called a leading
term, before error bounds have set it apart from 0. SymPy knows the special values.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from math import gcd, prod
from typing import Any

from gmpy2 import mpq

from ... import extras
from ...errors import (
    DivisionByZeroError,
    InputError,
    NotInvertibleError,
    NotRealError,
    UndecidableError,
    brief,
)
from ...syntax.printing import name_latex
from ..base_ring import BaseRing, Homomorphism
from ..builtin import BuiltinDomain
from ..domain import Element
from ..expressions import doubtful_zero, expression_text, simplifies_to_zero
from ..formulas import evaluate_formula, raised
from ..numbers import exact, height
from .balls import Ball, Constant, balls
from .fields import LetterElement, LetterField, sign_of_lowest_terms, vanishing_denominator
from .frames import Letter
from .radicals import prime_powers, radical, whole_power
from .ratios import Ratio
from .values import evaluate

#: A power whose exponent has more bits is a letter of its own, as exp(10^-20) is.
_LONGEST_EXPONENT = 20


def takes_constants(base: BuiltinDomain) -> bool:
    """Tell whether a field is QQ or QQ(i), whose elements have known complex values."""
    extension = base.as_extension()
    if extension is None:
        return base.is_field and not base.size
    return not base.size and extension[0].as_extension() is None and extension[2] == [1, 0, 1]


class Constants(LetterField):
    """The values of formulas in numbers and parameters. They are real, unless the base has i."""

    has_constants, has_plain_zero = True, False

    def __init__(self, base: BuiltinDomain, names: Sequence[str]) -> None:
        if not takes_constants(base):
            raise InputError(f"constants such as pi can join only QQ or QQ(i), and not {base}")
        for name in "flint", "sympy":
            extras.require(name, "a constant such as pi or sqrt(2), which takes FLINT and SymPy,")
        super().__init__(base, names)

    def constants(self) -> Constants:
        """Return this field."""
        return self

    with_constants = constants

    def _is_plain(self, ratio: Ratio) -> bool:
        return not any(isinstance(letter, Constant) for letter in ratio.letters())

    def _balls(self, a: LetterElement, trial: int = 0) -> Iterator[Ball]:
        """Yield balls around the value, with parameters at small positive values at first."""
        point = {name: mpq(1 + 24 * trial, 17 + 2 * k) for k, name in enumerate(self.names)}
        return balls(a.ratio, self.letter_to_sympy, point)

    def vanishes(self, a: LetterElement) -> bool:
        top = self.element(a.ratio.numerator())
        if self._is_plain(top.ratio):
            return not top.ratio
        for trial in range(3 if self.names else 1):
            if any(not ball.contains(0) for ball in self._balls(top, trial)):
                return False
        if simplifies_to_zero(self.to_sympy(top)):
            return True
        raise doubtful_zero(self.text(top))

    def sign(self, a: LetterElement) -> int | None:
        return None if self.embedding.roots else self._sign_of_real_part(a.ratio)

    def _sign_of_real_part(self, ratio: Ratio) -> int | None:
        if self._is_plain(ratio):
            return sign_of_lowest_terms(ratio)
        parts = (ball.real for ball in self._balls(self.element(ratio)))
        return next((1 if part > 0 else -1 for part in parts if not part.contains(0)), None)

    def divide(self, a: LetterElement, b: LetterElement) -> LetterElement:
        """Taking a root out of the denominator multiplies by its conjugates, and one may be 0."""
        if self.vanishes(b):
            raise DivisionByZeroError(f"cannot divide by {brief(self.text(b))}, which is 0")
        with suppress(NotInvertibleError):
            inverse = b.ratio.reciprocal()
            has_roots = any(letter.relation for letter in b.ratio.letters())
            if not (has_roots and self.vanishes(self.element(inverse.denominator()))):
                return self.element(a.ratio * inverse)
        raise UndecidableError(
            f"cannot divide by {brief(self.text(b), 120)}: one of its roots can be written in "
            "terms of the other constants. Simplify that root."
        )

    def root(self, a: LetterElement, n: int) -> Element | None:
        """Return the real root, the positive one of two, as a product of roots of factors."""
        if self.vanishes(a):
            return self.convert(0)
        number, factors = self._factors(a.ratio)
        if number < 0 and n % 2 == 0:
            free = [k for k, (f, e) in enumerate(factors) if e % 2 and self._has_parameters(f)]
            if free:
                factors[free[0]], number = (-factors[free[0]][0], factors[free[0]][1]), -number
            elif self.embedding.roots:
                factors, number = [*factors, (Ratio.number(self.frame, -1), 1)], -number
            else:
                return None
        primes = [(Ratio.number(self.frame, p), e) for p, e in prime_powers(abs(number)).items()]
        roots = (self._radical(base, mpq(e, n)) for base, e in primes + factors)
        return self.element(prod(roots, start=Ratio.number(self.frame, 1 if number > 0 else -1)))

    def _has_parameters(self, ratio: Ratio) -> bool:
        return bool(self.to_sympy(self.element(ratio)).free_symbols)

    def _factors(self, ratio: Ratio) -> tuple[Any, list[tuple[Ratio, int]]]:
        """Return a rational, and positive polynomials with their exponents."""
        frame, number, factors = ratio.frame, mpq(1, int(ratio.divisor)), []
        if any(letter in self.embedding.roots for letter in ratio.letters()):
            # Principal roots of complex factors do not multiply to the principal root.
            sides = [(ratio.numerator(), 1), (ratio.denominator() / int(ratio.divisor), -1)]
            return number, sides[: 1 + (ratio.bottom is not None)]
        for side, direction in (ratio.top, 1), (ratio.bottom, -1):
            content, found = side.factor_squarefree() if side else (1, [])
            number *= mpq(int(content)) ** direction
            for p, e in found:
                is_negative = self._sign_of_real_part(Ratio(frame, p)) == -1
                number *= (-1) ** (int(e) * is_negative)
                factors.append((Ratio(frame, -p if is_negative else p), direction * int(e)))
        return number, factors

    def _radical(self, base: Ratio, exponent: Any) -> Ratio:
        if exponent.denominator == 1:
            return whole_power(base, int(exponent))
        sympy, expression = extras.require("sympy", "a constant"), self.to_sympy(self.element(base))
        inner, power = expression.as_base_exp()
        if expression == -1 and exponent == mpq(1, 2):
            return self._read(sympy.I).ratio
        if expression.is_Pow and power.is_Rational:  # a root of a root
            return raised(self, self._read(inner), exact(power) * exponent).ratio  # type: ignore[no-any-return]
        if exponent.denominator == 2 and expression.is_Add and expression.is_number:
            simpler = sympy.expand(sympy.sqrtdenest(sympy.sqrt(expression)))
            if simpler.is_Add:
                return whole_power(self._read(simpler).ratio, int(exponent.numerator))
        return radical(base, expression, exponent)

    def function_value(self, name: str, *arguments: LetterElement) -> LetterElement:
        sympy = extras.require("sympy", "a constant")
        if name == "pi":
            return self._read(sympy.pi)
        *orders, a = arguments
        # Where a function has a pole or a branch point, SymPy must see that it is there.
        edges = [self.convert(c) for c in (0, 1, -1) if self.vanishes(a - c)]
        given = [self.to_sympy(b) for b in (*orders, *(edges or [a]))]
        call = f"{name}({', '.join(brief(expression_text(b, spells_e=True)) for b in given)})"
        value = getattr(sympy, name)(*given)
        below = {"tan": "cos", "sec": "cos", "cot": "sin", "csc": "sin"}.get(name)
        if value.has(sympy.zoo, sympy.oo, -sympy.oo, sympy.nan) or (
            below and self.vanishes(self.function_value(below, a))
        ):
            raise NotInvertibleError(f"{call} is infinite")
        if not self.embedding.roots and not value.free_symbols and not self._is_real(name, a):
            raise NotRealError(f"{call} is not real: the point is outside the domain of {name}")
        return self._read(value)

    def _is_real(self, name: str, a: LetterElement) -> bool:
        margin = {"log": a, "polylog": 1 - a}.get(name, 1 - a * a)
        is_bounded = name in ("log", "polylog", "asin", "acos", "atanh")
        return not is_bounded or self.vanishes(margin) or self.sign(margin) == 1

    def _read(self, expression: Any) -> LetterElement:
        """Return a SymPy expression as an element, in letters that have few relations."""
        sympy = extras.require("sympy", "a constant")
        if (element := self.from_sympy(expression)) is not None:
            return element  # type: ignore[no-any-return]
        if expression.is_Rational:
            return self.convert(expression)
        if expression is sympy.I:
            raise NotRealError("the value is not real. For complex numbers, work over QQ(i)")
        if expression.is_Add or expression.is_Mul:
            return (sum if expression.is_Add else prod)(map(self._read, expression.args))  # type: ignore[return-value]
        base, exponent = expression.as_base_exp()
        if expression.is_Pow and exponent.is_Rational:
            return raised(self, self._read(base), exact(exponent))  # type: ignore[no-any-return]
        if exponent != 1:
            terms = [term.as_coeff_Mul() for term in sympy.Add.make_args(sympy.expand(exponent))]
            return prod(self._power(base**rest, exact(c)) for c, rest in terms)  # type: ignore[return-value]
        if isinstance(expression, sympy.log) and (number := exact(expression.args[0])):
            primes = prime_powers(number)
            count = gcd(*primes.values()) * (1 if number > 1 else -1)
            least = sympy.Mul(*(sympy.Integer(p) ** (e // count) for p, e in primes.items()))
            return self._power(sympy.log(least), mpq(1)) * count  # type: ignore[no-any-return]
        return self._power(expression, mpq(1))

    def _power(self, expression: Any, exponent: Any) -> LetterElement:
        if height(exponent) > _LONGEST_EXPONENT:
            whole = expression ** self.base.to_sympy(self.base(exponent))
            return self.element(Ratio.letter(0, Constant(whole)))
        if expression.is_Rational or expression.is_Add or expression.is_Symbol:
            return raised(self, self._read(expression), exponent)  # type: ignore[no-any-return]
        return self.element(radical(Ratio.letter(0, Constant(expression)), expression, exponent))

    def letter_to_sympy(self, letter: Letter) -> Any:
        is_constant = isinstance(letter, Constant)
        return letter.expression if is_constant else super().letter_to_sympy(letter)  # type: ignore[attr-defined]

    def _printed(self, a: LetterElement, latex: bool) -> str:
        if self._is_plain(a.ratio):
            return super()._printed(a, latex)
        expression = self.to_sympy(a)
        if not latex:
            return expression_text(expression, spells_e=True)
        names = {symbol: name_latex(symbol.name) for symbol in expression.free_symbols}
        text = extras.require("sympy", "a constant").latex(expression, symbol_names=names)
        return str(text).replace("- ", "-", text[0] == "-")

    def specialization(self, values: Mapping[str, Any]) -> tuple[BaseRing, Homomorphism]:
        carry = Reevaluation(self, values)
        return carry.target, carry

    def __repr__(self) -> str:
        parameters = f'.parameters("{", ".join(self.names)}")' if self.names else ""
        return f"{self.base}{parameters}.constants()"


class Reevaluation:
    """The map that gives parameters values, inside the constants too."""

    def __init__(self, source: Constants, values: Mapping[str, Any]) -> None:
        self.source, self.values = source, source.read_values(values)
        symbols = {str(s) for a in self.values.values() for s in source.to_sympy(a).free_symbols}
        left = [name for name in source.names if name in symbols or name not in values]
        self.target = Constants(source.base, left)
        self._images: dict[Letter, Element] = {}

    def __call__(self, a: Element) -> Element:
        source, ratio = self.source, self.source.convert(a).ratio
        try:
            for letter in set(ratio.letters()) - self._images.keys():
                self._images[letter] = evaluate_formula(source, letter.formula, self.values)
            return self.target.element(evaluate(ratio, source, self._images).ratio.narrowed())
        except DivisionByZeroError:
            raise vanishing_denominator(self.values, a) from None
