"""The field in which pi, sqrt(3), exp(1) and sin(M) are further letters.

Sums and products are right whatever relations hold among the letters. But an element that looks
nonzero may be 0, as sin(2) - 2*sin(1)*cos(1) is. So nothing is divided by, or called a leading
term, before error bounds have set it apart from 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from gmpy2 import mpq

from ...core import extras, limits
from ...core.domains.base_ring import BaseRing, Homomorphism, Signs
from ...core.domains.conditions import Condition
from ...core.domains.domain import Element, Symbolic
from ...core.domains.element_formulas import (
    Elements,
    is_at_centre,
    law_value,
    raised,
    singularity_at,
)
from ...core.domains.splitting import ComplexValue, SplitCoefficient
from ...core.domains.sympy_names import read_symbols
from ...core.errors import (
    DivisionByZeroError,
    InputError,
    NotInvertibleError,
    NotRealError,
    UndecidableError,
    brief,
)
from ...core.formulas.functions.records import Kind
from ...core.formulas.functions.table import FUNCTIONS
from ...core.formulas.printing import tree_text
from ...core.formulas.tree import Tree
from ...core.outside import Storable
from ..symbolic.expressions import doubtful_zero, simplifies_to_zero
from . import algebraic, identities, radicals
from .balls import balls, sign_of
from .constant import ROOT, Constant, Stored, constants_in, restored_tree
from .expressions import expression_of, latex_of
from .fields import LetterElement, LetterField, vanishing_denominator
from .frames import Letter
from .ratios import Ratio
from .rounding import split_letters
from .shapes import cancelled, shaped, tree_of, with_powers
from .values import evaluate

#: A parameter of this size stands for one that tends to 0 from above.
_TINY = mpq(1, 2**200)
#: A larger whole power stays an exponential, which is short however many digits it has.
_LARGEST_POWER = 1000
#: Pickles of format 2 may name this constant. As a word in formulas it would be misread.
_CATALAN = "(polygamma(1, 1/4) - pi^2)/8"


class Constants(LetterField):
    """The values of formulas in numbers and parameters. They are real, unless the base has i."""

    has_constants, has_plain_zero = True, False

    def __init__(self, base: BaseRing, names: Sequence[str]) -> None:
        if not base.takes_constants:
            raise InputError(f"constants such as pi can join only QQ or QQ(i), and not {base}")
        for name in "flint", "sympy":
            extras.require(name, "a constant such as pi or sqrt(2), which takes FLINT and SymPy,")
        super().__init__(base, names)
        self._values: dict[object, LetterElement] = {}

    def constants(self) -> Constants:
        """Return this field."""
        return self

    def parameters(self, names: str | Iterable[object]) -> Constants:
        """Return this field with more parameters."""
        return Constants(self.base, self.base.parameters([*self.names, *read_symbols(names)]).names)

    def vanishes(self, a: LetterElement) -> bool:
        top = a.ratio.numerator()
        if not constants_in(top):
            return not top
        if all(letter.is_algebraic for letter in top.letters()):
            if not next(balls(self, top, {})).contains(0):
                return False
            if (verdict := algebraic.is_zero(self, top)) is not None:
                return verdict
        for point in identities.trial_points(self.names if top.parameters() else ()):
            if any(not ball.contains(0) for ball in balls(self, top, point)):
                return False
        top = identities.by_lambertw(top)
        if not top or simplifies_to_zero(self.in_plain_symbols(self.element(top))):
            return True
        raise doubtful_zero(self.text(self.element(top)))

    def signs(self, a: LetterElement) -> Signs:
        if not constants_in(a.ratio):
            return super().signs(a)
        found: Signs = None, None
        for ball in () if a.ratio.parameters() else balls(self, a.ratio, {}):
            found = sign_of(ball.real), sign_of(ball.imag)
            if None not in found:
                return found
        is_doubtful = not any(found) and not a.ratio.parameters()
        return (0, 0) if is_doubtful and self.vanishes(a) else found

    def sign(self, a: LetterElement) -> int | None:
        if not constants_in(a.ratio):
            return super().sign(a)
        point = {name: (_TINY * (7 + k) / 7, mpq(0)) for k, name in enumerate(self.names)}
        for ball in balls(self, a.ratio, point):
            if not ball.imag.contains(0):
                return None
            if ball.imag.is_zero() and (sign := sign_of(ball.real)):
                return sign
        return None

    def nonzero(self, a: LetterElement) -> list[Condition]:
        conditions = []
        for condition in super().nonzero(self.element(with_powers(a.ratio))):
            letter = condition.value.ratio.as_letter()
            if isinstance(letter, Constant) and letter.function == ROOT:
                conditions += self.nonzero(self.element(letter.arguments[0]))
            elif not (isinstance(letter, Constant) and letter.function == "exp"):
                conditions.append(condition)
        return conditions

    def realness(self, a: LetterElement) -> list[Condition]:
        conditions = []
        for letter in constants_in(a.ratio):
            is_root = letter.function == ROOT
            has_cut = letter.index % 2 == 0 if is_root else FUNCTIONS[letter.function].cut
            if letter.parameters and has_cut:
                conditions.append(Condition(self.element(Ratio.letter(0, letter)), "is real"))
            elif letter.parameters:
                conditions += [c for b in letter.arguments for c in self.realness(self.element(b))]
        return conditions

    def divide(self, a: LetterElement, b: LetterElement) -> LetterElement:
        if self.vanishes(b):
            raise DivisionByZeroError(f"cannot divide by {brief(self.text(b))}, which is 0")
        return self.element(cancelled(a.ratio / b.ratio))

    def root_assuming(self, a: Element, n: int, assumed: list[Condition] | None) -> Element | None:
        return self.convert(0) if self.vanishes(a) else radicals.root(self, a, n, assumed)

    def function_value(self, name: str, *arguments: LetterElement) -> LetterElement:
        if not arguments:
            return identities.letter_of(self, name)
        key = name, identities.proposals_being_read(), *(a.ratio.identity() for a in arguments)
        if key not in self._values:
            self._values[key] = self._function_value(name, arguments)
        return self._values[key]

    def _function_value(self, name: str, arguments: Sequence[LetterElement]) -> LetterElement:
        record, (*settings, a) = FUNCTIONS[name], arguments
        if name == "root_of":
            return algebraic.nearest_root(self, settings, a)
        call = f"{name}({', '.join(brief(self.text(b)) for b in arguments)})"
        if record.centre and is_at_centre(self, record, a):
            return self.convert(record.centre.value)
        if singularity := singularity_at(self, record, a):
            if not (singularity.is_finite or singularity.kind is Kind.ROOT):
                raise NotInvertibleError(f"{call} is infinite")
            if singularity.instead:
                return self.convert(law_value(self, singularity.instead, a))
        cut = None if singularity or self.is_complex or a.ratio.parameters() else record.cut
        if cut and self.sign(law_value(self, cut, a)) != 1:
            raise NotRealError(f"{call} is not real: the point is outside the domain of {name}")
        a = self.convert(0) if self.vanishes(a) else a
        return identities.function_value(self, record, [*settings, a])

    def letter_value(self, stored: Stored) -> LetterElement:
        if isinstance(stored, str):
            return super().letter_value(_CATALAN if stored == "Catalan" else stored)
        return _restored(self, stored)

    def split(self, a: LetterElement, bits: int) -> SplitCoefficient:
        return split_letters(shaped(a.ratio), lambda number: self._rounded(number, bits))

    def _rounded(self, ratio: Ratio, bits: int) -> ComplexValue:
        """Return the middle of a ball that is small enough. A part that may be 0 beside it is 0."""
        if not constants_in(ratio):
            return self.exact_value(ratio)
        for ball in balls(self, ratio, {}, bits):
            if ball.rel_accuracy_bits() >= bits:
                sides = ball.real, ball.imag
                parts = [(0, 0) if x.contains(0) else x.mid().man_exp() for x in sides]
                for _, exponent in parts:
                    limits.require_bits(abs(int(exponent)))
                return ComplexValue(*(int(mantissa) * mpq(2) ** int(e) for mantissa, e in parts))
        if self.vanishes(self.element(ratio)):
            return ComplexValue(mpq(0))
        raise UndecidableError(f"cannot find the first digits of {brief(self.element(ratio))}")

    def in_symbols(self, a: LetterElement, symbols: Mapping[str, Symbolic]) -> Symbolic:
        if not constants_in(a.ratio):
            return super().in_symbols(a, symbols)
        return expression_of(self, tree_of(a.ratio), symbols)

    def _printed(self, a: LetterElement, latex: bool) -> str:
        if not constants_in(a.ratio):
            return super()._printed(a, latex)
        if not latex:
            return tree_text(tree_of(a.ratio))
        return latex_of(self.in_plain_symbols(a))

    def exact_specialization(self, values: Mapping[str, object]) -> tuple[BaseRing, Homomorphism]:
        carry = Reevaluation(self, values)
        return carry.target, carry

    def __repr__(self) -> str:
        parameters = f'.parameters("{", ".join(self.names)}")' if self.names else ""
        return f"{self.base}{parameters}.constants()"


@lru_cache(maxsize=2**10)
def _restored(field: Constants, stored: Stored) -> LetterElement:
    return field.convert(Elements(field).evaluate([restored_tree(stored)], {})[0])


class Reevaluation(Storable):
    """The map that gives parameters values, inside the constants too."""

    def __init__(self, source: Constants, values: Mapping[str, object]) -> None:
        self.source, self.values = source, source.read_values(values)
        used = {name for a in self.values.values() for name in a.ratio.parameters()}
        left = [x for x in source.names if x in used or x not in values]
        self.target = Constants(source.base, left)
        self._images: dict[Letter, Element] = {}

    def _value(self, tree: Tree) -> Element:
        return Elements(self.source).evaluate([tree], self.values)[0]

    def _image(self, letter: Letter) -> Element:
        """exp(w*log(z)) is z^w for a whole w, and then has a real value for a negative z too."""
        if isinstance(letter, Constant) and letter.function == "exp":
            (argument,) = letter.arguments
            for log in constants_in(argument):
                if log.function == "log" and not constants_in(w := argument / Ratio.letter(0, log)):
                    n = self.source.rational(self._value(tree_of(w)))
                    if n is not None and n.denominator == 1 and abs(n) <= _LARGEST_POWER:
                        return raised(self.source, self._value(tree_of(log.arguments[0])), n)
        return self._value(letter.tree)

    def __call__(self, a: Element) -> Element:
        source, ratio = self.source, shaped(self.source.convert(a).ratio)
        try:
            for letter in set(ratio.letters()) - self._images.keys():
                self._images[letter] = self._image(letter)
            return self.target.element(evaluate(ratio, source, self._images).ratio.narrowed())
        except DivisionByZeroError:
            raise vanishing_denominator(self.values, a) from None
