"""Rational functions in named parameters."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from random import Random

from ...core import extras, limits
from ...core.domains.base_ring import BaseRing, Homomorphism, power
from ...core.domains.conditions import Condition
from ...core.domains.domain import Domain, Element
from ...core.domains.sympy_names import read_symbols
from ...core.errors import DivisionByZeroError, InputError, MissingConstantError
from ...core.outside import Storable
from .constants import Constants
from .fields import LetterElement, LetterField, lowest_coefficient, vanishing_denominator
from .guards import claim_factors
from .ratios import Ratio
from .values import evaluate, ratio_power, substitute


class Parameters(LetterField):
    """The rational functions in `names` over `base`. Call it on a formula to get an element."""

    has_fair_images = True

    def __init__(self, base: BaseRing, names: str | Iterable[object]) -> None:
        names = read_symbols(names, "parameter")
        if not names:
            raise InputError(f'no parameter is named. Name some, as in {base}.parameters("a, b").')
        limits.require(len(names), limits.VARIABLES, "the number of parameters")
        if taken := [name for name in names if name in base.symbols]:
            raise InputError(
                f"{taken[0]} already names an element of {base}. Rename the parameter."
            )
        extras.require("flint", "a ring with parameters")
        super().__init__(base, names)

    def parameters(self, names: str | Iterable[object]) -> Parameters:
        """Return this field with more parameters."""
        return Parameters(self.base, [*self.names, *read_symbols(names, "parameter")])

    def element(self, ratio: Ratio) -> LetterElement:
        return LetterElement(self, ratio.within(self.frame))

    def constants(self) -> Constants:
        """Return this field with pi, sqrt(2), and the functions of its elements."""
        return Constants(self.base, self.names)

    def root_assuming(self, a: Element, n: int, assumed: list[Condition] | None) -> Element | None:
        """Return the root whose lowest term has the base's root: 1 - e for (1 - e)^2."""
        if not a:
            return a
        candidate = self.element(perfect_part(a.ratio, n))
        rest = self.divide(a, power(self, candidate, n))
        if (number := self.in_base(rest)) is not None:
            root = self.base.root(number, n)
            if root is not None and self.takes_constants and self.has_parameters(candidate):
                if assumed is None or not self.is_real(candidate):
                    return None
                assumed += self.conditions_of_root(candidate, rest, n)
            return None if root is None else candidate * root
        if any(letter.relation for letter in a.ratio.letters()) and not self.takes_constants:
            return Domain.root(self, a, n)  # it cannot tell
        return None

    def minimal_polynomials(self) -> list[tuple[BaseRing, list[Element]]]:
        return self.base.minimal_polynomials()

    def finite_image(
        self, random: Random, may_extend: bool
    ) -> tuple[BaseRing, Homomorphism] | None:
        image = self.base.finite_image(random, may_extend)
        assert image is not None
        ring, carry = image
        values = {letter: carry(value) for letter, value in self.embedding.roots.items()}
        values |= {letter: ring.random_element(random) for letter in self.letters.values()}
        return ring, lambda a: evaluate(a.ratio, ring, values)

    def exact_specialization(self, values: Mapping[str, object]) -> tuple[BaseRing, Homomorphism]:
        try:
            carry = Specialization(self, values)
        except MissingConstantError:
            if not self.takes_constants:
                raise
            return self.constants().specialization(values)
        return carry.target, carry

    def __repr__(self) -> str:
        return f'{self.base}.parameters("{", ".join(self.names)}")'


def perfect_part(ratio: Ratio, n: int) -> Ratio:
    """Return the largest r whose n-th power divides the top or bottom, with lowest term 1."""
    result = Ratio.number(ratio.frame, 1)
    for side, is_top in (ratio.top, True), (ratio.bottom, False):
        if side is None:
            continue
        claim_factors(side)
        for factor, exponent in side.factor_squarefree()[1]:
            if exponent >= n:
                part = Ratio(ratio.frame, factor) / lowest_coefficient(factor)
                part = ratio_power(part, int(exponent) // n)
                result = result * part if is_top else result / part
    return result


class Specialization(Storable):
    """The map that gives parameters values. A value may hold parameters, which then remain."""

    def __init__(self, source: Parameters, values: Mapping[str, object]) -> None:
        self.source, self.values = source, source.read_values(values)
        self._ratios = {source.letters[name]: value.ratio for name, value in self.values.items()}
        used = {letter for ratio in self._ratios.values() for letter in ratio.letters()}
        left = [name for name, a in source.letters.items() if name not in values or a in used]
        self.target: BaseRing = Parameters(source.base, left) if left else source.base

    def __call__(self, a: LetterElement) -> Element:
        try:
            ratio = substitute(a.ratio, self._ratios)
        except DivisionByZeroError:
            raise vanishing_denominator(self.values, a) from None
        if isinstance(self.target, Parameters):
            return self.target.element(ratio)
        return self.source.embedding.element(ratio)
