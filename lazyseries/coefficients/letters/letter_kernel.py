"""Components whose coefficients hold parameters or constants."""

from __future__ import annotations

from .fields import LetterElement, LetterField
from .kernel import QuotientKernel
from .ratios import Ratio


class LetterKernel(QuotientKernel):
    """A coefficient is a quotient already."""

    domain: LetterField

    def ratio(self, a: LetterElement) -> Ratio:
        return a.ratio

    def element(self, ratio: Ratio) -> LetterElement:
        return self.domain.element(ratio)
