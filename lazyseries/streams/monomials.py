"""Putting streams into a series that is known only by its coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..polynomials.graded import Graded
from ..polynomials.kernel import Component, Kernel
from ..polynomials.monomials import Exponents, decode
from .graph import shared
from .linear import Sum, constant
from .products import Product, product
from .stream import Stream, Task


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


class Horner(Stream):
    """f[s] + f[s+1]*g + f[s+2]*g^2 + ..., for f in one variable and g that starts at degree v.

    The first m terms are summed, and the rest is g^m times the next such stream, which has
    m + 1. So degree n takes about 3*sqrt(n) products, where the tree of monomials takes n.
    This is the scheme of Paterson and Stockmeyer, with blocks that grow since n is unknown.
    """

    def __init__(self, f: Stream, powers: Monomials, v: int, s: int, m: int) -> None:
        super().__init__(powers.kernel)
        self.f, self.powers, self.v, self.s, self.m = f, powers, v, s, m
        self._block: dict[int, tuple[Component, Stream]] = {}
        self._rest: Stream | None = None

    @staticmethod
    def shifted(f: Stream, powers: Monomials, v: int, s: int, m: int) -> Stream:
        """Return g^m * (f[s] + f[s+1]*g + ...)."""
        return Product(powers.get((m,)), Horner(f, powers, v, s, m + 1), (m * v, 0))

    def rule(self, degree: int) -> Task[Component]:
        f, kernel, v, s, m = self.f, self.kernel, self.v, self.s, self.m
        weights, parts = [], []
        for k in range(min(m, degree // v + 1)):
            if k not in self._block:
                c = f.kernel.coefficient((yield f, s + k))
                self._block[k] = kernel.constant(c), self.powers.get((k,))
            weight, power = self._block[k]
            if weight:
                weights.append(weight)
                parts.append(
                    power.memo[degree] if degree < len(power.memo) else (yield power, degree)
                )
        if degree >= m * v and s + m <= f.high:
            self._rest = self._rest or Horner.shifted(f, self.powers, v, s + m, m)
            weights.append(kernel.one)
            parts.append((yield self._rest, degree))
        return kernel.combine(weights, parts)
