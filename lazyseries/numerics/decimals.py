"""Coefficients printed to a number of digits."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.domains.exact_numbers import Rational
from ..core.domains.splitting import ComplexValue
from ..core.formulas.printing import decimal_latex, monomial_text, sum_text, tree_text

#: Bits beyond those of the digits, so that a constant is rounded as its exact value would be.
_GUARD = 64


def _as_factor(text: str) -> str:
    return text if text.isidentifier() else f"({text})"


class Decimals:
    """Prints in place of a ring, with each number rounded to so many significant digits.

    >>> from lazyseries import QQ
    >>> [Decimals(QQ, 3).text(QQ(n) / 3) for n in (-2, 6, 10**9)]
    ['-0.667', '2', '3.33e+8']
    """

    def __init__(self, domain: BaseRing, digits: int) -> None:
        domain.require_floats()
        self.domain, self.bits = domain, 4 * digits + _GUARD
        self.context = Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX)

    def _real(self, x: Rational) -> str:
        return f"{self.context.divide(Decimal(int(x.numerator)), Decimal(int(x.denominator))):g}"

    def _number(self, value: ComplexValue) -> str:
        parts = zip(value, ("", "i"), strict=True)
        return sum_text((self._real(x), unit) for x, unit in parts if x)

    def text(self, a: Element) -> str:
        atoms, top, bottom = self.domain.split(a, self.bits)
        names = list(map(tree_text, atoms))
        bases = [f"({name})" if "^" in name and " " not in name else name for name in names]
        texts = [
            sum_text((self._number(c), monomial_text(bases, m)) for m, c in terms.items())
            for terms in (top, *(factor for factor, _ in bottom))
        ]
        factors = "".join(
            f"{'/' if e > 0 else '*'}{_as_factor(text)}{f'^{abs(e)}' if abs(e) > 1 else ''}"
            for text, (_, e) in zip(texts[1:], bottom, strict=True)
        )
        return f"({texts[0]}){factors}" if factors and " " in texts[0] else texts[0] + factors

    def latex(self, a: Element) -> str:
        return decimal_latex(self.text(a))
