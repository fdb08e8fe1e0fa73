"""Composition in one variable, where the outer series is known only by its coefficients."""

from __future__ import annotations

from ...polynomials.kernels.kernel import Component
from ..arithmetic.products import Product
from ..core.stream import Stream, Task
from .tree import Monomials


class Horner(Stream):
    """f[s] + f[s+1]*g + f[s+2]*g^2 + ..., for f in one variable and g that starts at degree v.

    The first m terms are summed, and the rest is g^m times the next such stream, which has
    m + 1. So degree n takes about 3*sqrt(n) products, where the tree of monomials takes n.
    This is the scheme of Paterson and Stockmeyer, with blocks that grow since n is unknown.
    """

    def __init__(self, f: Stream, powers: Monomials, v: int, s: int, m: int) -> None:
        super().__init__(powers.kernel, (f, *powers.arguments))
        self.f, self.powers, self.v, self.s, self.m = f, powers, v, s, m
        self._block: dict[int, tuple[Component, Stream]] = {}
        self._rest: Stream | None = None

    @staticmethod
    def shifted(f: Stream, powers: Monomials, v: int, s: int, m: int) -> Stream:
        """Return g^m * (f[s] + f[s+1]*g + ...)."""
        return Product(powers.get((m,)), Horner(f, powers, v, s, m + 1), (m * v, 0))

    def rest(self, degree: int) -> Stream | None:
        """Return all after the first m terms, if that can reach a degree."""
        if degree < self.m * self.v or self.s + self.m > self.f.high:
            return None
        self._rest = self._rest or Horner.shifted(
            self.f, self.powers, self.v, self.s + self.m, self.m
        )
        return self._rest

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
        if (rest := self.rest(degree)) is not None:
            weights.append(kernel.one)
            parts.append((yield rest, degree))
        return kernel.combine(weights, parts)
