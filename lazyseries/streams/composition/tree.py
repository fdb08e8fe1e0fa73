"""Putting streams into a series that is known only by its coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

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
        self._known: dict[Exponents, Stream] = {(0,) * len(arguments): constant(self.kernel, 1)}

    def get(self, exponents: Exponents) -> Stream:
        """Return a monomial: the square of another, or another times one argument."""
        path = []
        while exponents not in self._known:
            odd = max((i for i, e in enumerate(exponents) if e % 2), default=None)
            path.append((exponents, odd))
            if odd is None:
                exponents = tuple(e // 2 for e in exponents)
            else:
                exponents = (*exponents[:odd], exponents[odd] - 1, *exponents[odd + 1 :])
        result = self._known[exponents]
        for exponents, odd in reversed(path):
            factors = result, result if odd is None else self.arguments[odd]
            is_argument = sum(exponents) == 1
            result = factors[1] if is_argument else shared("*", factors, partial(product, *factors))
            self._known[exponents] = result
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
