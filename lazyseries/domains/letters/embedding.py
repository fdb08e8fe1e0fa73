"""The numbers of a field as quotients, in which the root of each extension is a letter."""

from __future__ import annotations

from math import lcm

from ..builtin import BuiltinDomain
from ..domain import Element
from .frames import Frame, Letter, frame_of
from .ratios import Ratio
from .values import evaluate


class Embedding:
    """The way there and back, for QQ, GF(p) or an extension."""

    def __init__(self, field: BuiltinDomain) -> None:
        self.field = field
        #: The letters, and the elements that they stand for.
        self.roots: dict[Letter, Element] = {}
        self._below: tuple[Embedding, Ratio] | None = None
        if (extension := field.as_extension()) is not None:
            self._adjoin(*extension)

    def _adjoin(self, base: BuiltinDomain, name: str, modulus: list[Element]) -> None:
        below, p = Embedding(base), base.characteristic()
        coefficients = [below.ratio(c, frame_of(p, below.roots)) for c in modulus]
        scale, degree = lcm(*(int(c.divisor) for c in coefficients)), len(modulus) - 1
        scaled = [c * scale ** (degree - k) for k, c in enumerate(coefficients)]
        root = Letter(name, [(c.frame, c.top) for c in scaled], scale)
        self.roots = {letter: self.field.convert(value) for letter, value in below.roots.items()}
        self.roots[root] = self.field.symbols[name] * scale
        self._below = below, Ratio.letter(p, root) / scale

    def ratio(self, a: Element, frame: Frame) -> Ratio:
        """Return an element as a quotient, in a frame that has the roots."""
        if self._below is None:
            return Ratio.number(frame, a)
        (below, root), result = self._below, Ratio.number(frame, 0)
        for c in reversed(a.coefficients):
            result = result * root + below.ratio(c, frame)
        return result

    def element(self, ratio: Ratio) -> Element | None:
        """Return a quotient as an element, or None if it has other letters."""
        if any(letter not in self.roots for letter in ratio.letters()):
            return None
        return evaluate(ratio, self.field, self.roots)
