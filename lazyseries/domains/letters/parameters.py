"""Rational functions in named parameters."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from random import Random
from typing import Any

from ... import extras, limits
from ...errors import DivisionByZeroError, InputError, UndecidableError, brief
from ...syntax.names import read_names
from ..base_ring import BaseRing, Homomorphism, power
from ..builtin import BuiltinDomain
from ..domain import Element
from ..formulas import read_element
from .fields import LetterElement, LetterField
from .ratios import Ratio
from .values import evaluate, substitute


class Parameters(LetterField):
    """The field base(names)."""

    def __init__(self, base: BuiltinDomain, names: str | Iterable[Any]) -> None:
        names = read_names(names, "parameter")
        if not names:
            raise InputError(f'no parameter is named. Name some, as in {base}.parameters("a, b").')
        limits.require(len(names), limits.VARIABLES, "the number of parameters")
        if taken := [name for name in names if name in base.symbols]:
            raise InputError(
                f"{taken[0]} already names an element of {base}. Rename the parameter."
            )
        extras.require("flint", "a ring with parameters")
        super().__init__(base, names)

    def parameters(self, names: str | Iterable[Any]) -> Parameters:
        """Return this field with more parameters."""
        return Parameters(self.base, [*self.names, *read_names(names, "parameter")])

    def element(self, ratio: Ratio) -> LetterElement:
        return LetterElement(self, ratio.within(self.frame))

    def contains(self, other: BaseRing) -> bool:
        if isinstance(other, Parameters):
            return set(other.names) <= set(self.names) and self.base.contains(other.base)
        return self.base.contains(other)

    def root(self, a: LetterElement, n: int) -> Element | None:
        """Return the root whose lowest term has the base's root: 1 - e for (1 - e)^2."""
        if not a:
            return a
        candidate = self.element(perfect_part(a.ratio, n))
        rest = self.in_base(self.divide(a, power(self, candidate, n)))
        if rest is not None:
            root = self.base.root(rest, n)
            return None if root is None else candidate * root
        if any(letter.relation for letter in a.ratio.letters()):
            raise UndecidableError(
                f"cannot tell whether {brief(a)} has a root of index {n} in {self}. "
                "Divide the series by its constant term, and multiply by that root yourself."
            )
        return None

    def finite_image(
        self, random: Random, may_extend: bool
    ) -> tuple[BaseRing, Homomorphism] | None:
        image = self.base.finite_image(random, may_extend)
        assert image is not None
        ring, carry = image
        values = {letter: carry(value) for letter, value in self.embedding.roots.items()}
        values |= {letter: ring.random_element(random) for letter in self.letters.values()}
        return ring, lambda a: evaluate(a.ratio, ring, values)

    def specialization(self, values: Mapping[str, Any]) -> tuple[BaseRing, Homomorphism]:
        carry = Specialization(self, values)
        return carry.target, carry

    def __repr__(self) -> str:
        return f'{self.base}.parameters("{", ".join(self.names)}")'


def perfect_part(ratio: Ratio, n: int) -> Ratio:
    """Return the largest r whose n-th power divides the top or bottom, with lowest term 1."""
    result = Ratio.number(ratio.frame, 1)
    for side, is_top in (ratio.top, True), (ratio.bottom, False):
        for factor, exponent in side.factor_squarefree()[1] if side else ():
            _, _, lowest = min((sum(m), m, int(c)) for m, c in factor.terms())
            for _ in range(int(exponent) // n):
                part = Ratio(ratio.frame, factor) / lowest
                result = result * part if is_top else result / part
    return result


class Specialization:
    """The map that gives parameters values. A value may hold parameters, which then remain."""

    def __init__(self, source: Parameters, values: Mapping[str, Any]) -> None:
        if unknown := [name for name in values if name not in source.names]:
            raise InputError(
                f"cannot give {brief(unknown[0])} a value: it is no parameter of {source}. "
                f"Name some of these: {brief(', '.join(source.names), 200)}."
            )
        self.source = source
        self.values = {name: read_element(source, value) for name, value in values.items()}
        self._ratios = {source.letters[name]: value.ratio for name, value in self.values.items()}
        used = {letter for ratio in self._ratios.values() for letter in ratio.letters()}
        left = [name for name, a in source.letters.items() if name not in values or a in used]
        self.target: BaseRing = Parameters(source.base, left) if left else source.base

    def __call__(self, a: LetterElement) -> Element:
        try:
            ratio = substitute(a.ratio, self._ratios)
        except DivisionByZeroError:
            point = ", ".join(f"{name} = {brief(value)}" for name, value in self.values.items())
            raise DivisionByZeroError(
                f"cannot put in {point}: the denominator of the coefficient {brief(a)} is 0 there. "
                "Take other values, or put these into the problem before it is solved."
            ) from None
        if isinstance(self.target, Parameters):
            return self.target.element(ratio)
        return self.source.embedding.element(ratio)
