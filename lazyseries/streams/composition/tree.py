"""Putting streams into a series that is known only by its coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import compress

from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import Component, Kernel
from ...polynomials.kernels.keys import Exponents, decode
from ..arithmetic.products import product
from ..arithmetic.sums import Sum
from ..core.graph import shared
from ..core.stream import Stream
from ..sources.literals import constant


class Monomials:
    """The tree of monomials in given streams. Equal trees share their products."""

    def __init__(self, arguments: Sequence[Stream]) -> None:
        self.arguments = arguments
        self.kernel = arguments[0].kernel
        #: By the pairs (index, exponent) with an exponent that is not 0.
        self._known: dict[tuple[tuple[int, int], ...], Stream] = {(): constant(self.kernel, 1)}

    def get(self, exponents: Exponents) -> Stream:
        """Return a monomial: the square of another, or another times one argument."""
        path, powers = [], tuple(compress(enumerate(exponents), exponents))
        while powers not in self._known:
            odd = max((i for i, e in powers if e % 2), default=None)
            path.append((powers, odd))
            lower = ((i, e // 2 if odd is None else e - (i == odd)) for i, e in powers)
            powers = tuple(pair for pair in lower if pair[1])
        result = self._known[powers]
        for powers, odd in reversed(path):
            factors = result, result if odd is None else self.arguments[odd]
            is_argument = powers == ((odd, 1),)
            result = factors[1] if is_argument else shared("*", factors, partial(product, *factors))
            self._known[powers] = result
        return result

    def summands(self, source: Kernel, polynomial: Graded) -> list[tuple[Component, Stream]]:
        """Return the terms of a polynomial of the kernel `source`, with the arguments put in."""
        return [
            (self.kernel.constant(c), self.get(decode(key, degree, source.count)))
            for degree, part in polynomial.items()
            for key, c in source.terms(part).items()
        ]

    def image(self, source: Kernel, polynomial: Graded) -> Sum:
        """Return the polynomial with the arguments put in."""
        return Sum(self.kernel, self.summands(source, polynomial))
