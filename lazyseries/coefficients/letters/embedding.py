"""The numbers of a field as quotients, in which the root of each extension is a letter."""

from math import lcm

from gmpy2 import mpq

from ...core.domains.base_ring import BaseRing
from ...core.domains.domain import Element
from .frames import Frame, Letter, frame_of
from .ratios import Ratio
from .values import evaluate


class Embedding:
    """The way there and back, for QQ, GF(p) or an extension."""

    def __init__(self, field: BaseRing) -> None:
        self.field = field
        #: The letters, and the elements that they stand for.
        self.roots: dict[Letter, Element] = {}
        self._below: tuple[Embedding, Ratio] | None = None
        if (extension := field.as_extension()) is not None:
            self._adjoin(*extension)
        #: With one root that is not scaled, an element and its polynomial have the same numbers.
        self._is_simple = [letter.scale for letter in self.roots] == [1]

    def _adjoin(self, base: BaseRing, name: str, modulus: list[Element]) -> None:
        below, p = Embedding(base), base.characteristic() or 0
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
        if self._is_simple and len(frame.letters) == 1 and not frame.slots and a:
            divisor = lcm(*(int(c.denominator) for c in a.coefficients))
            terms = {(k,): int(c * divisor) for k, c in enumerate(a.coefficients) if c}
            return Ratio(frame, frame.context.from_dict(terms), frame.integer(divisor))
        (below, root), result = self._below, Ratio.number(frame, 0)
        for c in reversed(a.coefficients):
            result = result * root + below.ratio(c, frame)
        return result

    def element(self, ratio: Ratio) -> Element | None:
        """Return a quotient as an element, or None if it has other letters."""
        if self._is_simple and ratio.frame.letters == tuple(self.roots) and ratio.bottom is None:
            terms, divisor = {m[-1]: int(c) for m, c in ratio.top.terms()}, int(ratio.divisor)
            numbers = (mpq(terms.get(k, 0), divisor) for k in range(max(terms, default=-1) + 1))
            return self.field.from_coefficients(numbers)
        if any(letter not in self.roots for letter in ratio.letters()):
            return None
        return evaluate(ratio, self.field, self.roots)
