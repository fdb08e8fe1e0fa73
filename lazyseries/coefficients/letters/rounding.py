"""A quotient in letters as numbers that are ready to be rounded, beside its parameters."""

from __future__ import annotations

from collections.abc import Callable
from math import prod

from gmpy2 import mpq

from ...core.domains.splitting import ComplexValue, SplitCoefficient
from .frames import Fmpz, LetterTerms, Poly, squarefree_factors
from .ratios import Ratio
from .shapes import repeated_factors


def split_letters(ratio: Ratio, value: Callable[[Ratio], ComplexValue]) -> SplitCoefficient:
    """Return a quotient, in which all letters that hold no parameter have become numbers."""
    frame = ratio.frame
    places = [k for k, letter in enumerate(frame.letters) if letter.parameters]

    def varying(factors: list[tuple[Poly, int]]) -> list[tuple[Poly, int]]:
        return [(p, e) for p, e in factors if any(p.degrees()[k] for k in places)]

    def grouped(p: Poly, divisor: Fmpz, bottom: Poly) -> dict[tuple[int, ...], ComplexValue]:
        """Return the number that stands before each monomial in the atoms."""
        if len(places) == len(frame.letters) and bottom in (None, 1):
            d = int(divisor)
            return {tuple(map(int, m)): ComplexValue(mpq(int(c), d)) for m, c in p.terms()}
        groups: dict[tuple[int, ...], LetterTerms] = {}
        for m, c in p.terms():
            rest = tuple(0 if k in places else e for k, e in enumerate(m))
            groups.setdefault(tuple(int(m[k]) for k in places), {})[rest] = c
        tops = {m: frame.context.from_dict(terms) for m, terms in groups.items()}
        return {m: value(Ratio(frame, top, divisor, bottom)) for m, top in tops.items()}

    above = varying(repeated_factors(ratio.top)[1]) if places else []
    below = varying(squarefree_factors(ratio.bottom))
    top = ratio.top / prod(p**e for p, e in above)
    steady = ratio.bottom and ratio.bottom / prod(p**e for p, e in below)
    if steady == -1:
        top, steady = -top, -steady
    factors = [*below, *((p, -e) for p, e in above)]
    return SplitCoefficient(
        [frame.letters[k].tree for k in places],
        grouped(top, ratio.divisor, steady),
        [(grouped(p, frame.unit, None), e) for p, e in factors],
    )
