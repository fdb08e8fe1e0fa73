"""Coefficients printed to a number of digits."""

from __future__ import annotations

import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from ..domains.base_ring import BaseRing
from ..domains.domain import Element
from ..domains.expressions import expression_text
from ..domains.numbers import Rational
from ..syntax.printing import formula_latex, monomial_text, sum_text
from .coefficients import Value, parameters_of, split

#: Bits beyond those of the digits, so that a constant is rounded as its exact value would be.
_GUARD = 64


class Decimals:
    """Prints in place of a ring, with each number rounded to so many significant digits.

    >>> from lazyseries import QQ
    >>> [Decimals(QQ, 3).text(QQ(n) / 3) for n in (-2, 6, 10**9)]
    ['-0.667', '2', '3.33e+8']
    """

    def __init__(self, domain: BaseRing, digits: int) -> None:
        parameters_of(domain)
        self.domain, self.bits = domain, 4 * digits + _GUARD
        self.context = Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX)

    def _real(self, x: Rational) -> str:
        return f"{self.context.divide(Decimal(int(x.numerator)), Decimal(int(x.denominator))):g}"

    def _number(self, value: Value) -> str:
        return sum_text(
            (self._real(x), unit) for x, unit in zip(value, ("", "i"), strict=True) if x
        )

    def text(self, a: Element) -> str:
        atoms, top, bottom = split(self.domain, a, self.bits)
        names = [atom if isinstance(atom, str) else expression_text(atom, True) for atom in atoms]
        bases = [f"({name})" if "^" in name and " " not in name else name for name in names]
        texts = [
            sum_text((self._number(c), monomial_text(bases, m)) for m, c in terms.items())
            for terms in (top, *(factor for factor, _ in bottom))
        ]
        below = "".join(
            f"/({text})" + f"^{e}" * (e > 1) for text, (_, e) in zip(texts[1:], bottom, strict=True)
        )
        return f"({texts[0]}){below}" if below and " " in texts[0] else texts[0] + below

    def latex(self, a: Element) -> str:
        pieces = re.split(r"(?<=[0-9])e\+?(-?[0-9]+)", self.text(a))
        return "".join(
            rf" \cdot 10^{{{piece}}}" if k % 2 else formula_latex(piece)
            for k, piece in enumerate(pieces)
        )
