"""A quotient of polynomials in letters as text that parses back, and as LaTeX."""

from collections.abc import Sequence
from math import prod

from gmpy2 import mpq

from ...core.domains.exact_numbers import Rational
from ...core.formulas.printing import monomial_text, name_latex, sum_text
from .frames import Frame, Letter, Poly, squarefree_factors
from .ratios import Ratio


class Notation:
    """How to print: terms fall lexicographically, with the letters in the given order."""

    def __init__(self, order: Sequence[Letter], latex: bool) -> None:
        self.order, self.latex = order, latex

    def text(self, ratio: Ratio) -> str:
        """Return 1/2*a + 1/2 for a polynomial, and (a + 1)/(2*b^2) for any other quotient."""
        frame = ratio.frame
        if ratio.bottom is None:
            return self._sum(frame, ratio.top, mpq(1, int(ratio.divisor)))
        factors = squarefree_factors(ratio.bottom)
        below = sorted((len(f) > 1, self._power(frame, f, e)) for f, e in factors)
        pieces = [text for _, text in below]
        if ratio.divisor != 1:
            pieces.insert(0, str(ratio.divisor))
        top, is_sum = self._sum(frame, ratio.top, mpq(1)), len(ratio.top) > 1
        if self.latex:
            sign = "-" if top.startswith("-") and not is_sum else ""
            return rf"{sign}\frac{{{top.removeprefix(sign)}}}{{{' '.join(pieces)}}}"
        bottom, is_monomial = "*".join(pieces), len(factors[0][0]) == 1
        if len(pieces) > 1 or (is_monomial and "*" in bottom):
            bottom = f"({bottom})"
        return f"({top})/{bottom}" if is_sum else f"{top}/{bottom}"

    def _power(self, frame: Frame, p: Poly, exponent: int) -> str:
        if len(p) == 1:
            return self._sum(frame, p**exponent, mpq(1))
        return monomial_text([self._sum(frame, p, mpq(1))], [exponent], self.latex)

    def _sum(self, frame: Frame, p: Poly, scale: Rational) -> str:
        letters = [letter for letter in self.order if letter in frame.places]
        places = [frame.places[letter] for letter in letters]
        rows = [([int(exponents[k]) for k in places], int(c)) for exponents, c in p.terms()]
        terms = []
        for exponents, c in sorted(rows, reverse=True):
            powers = sorted(zip(letters, exponents, strict=True), key=lambda p: not p[0].relation)
            names = [name_latex(a.name) if self.latex else a.name for a, _ in powers]
            factor = prod(letter.scale**e for letter, e in powers)
            text = monomial_text(names, [e for _, e in powers], self.latex)
            terms.append((str(scale * factor * c), text))
        return sum_text(terms, self.latex)
