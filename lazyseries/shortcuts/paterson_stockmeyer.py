"""Composition in one variable, where the outer series is known only by its coefficients."""

from __future__ import annotations

from ..core.streams.rules.monomial_tree import Monomials, Plan, Substitution
from ..core.streams.rules.products import Product
from ..core.streams.stream import Stream, Task, done


class Horner(Substitution):
    """f[s] + f[s+1]*g + f[s+2]*g^2 + ..., for f in one variable and g that starts at degree v.

    The first m terms are summed, and the rest is g^m times the next such stream, which has
    m + 1. So degree n takes about 3*sqrt(n) products, where the tree of monomials takes n.
    This is the scheme of Paterson and Stockmeyer, with blocks that grow since n is unknown.
    """

    def __init__(self, f: Stream, powers: Monomials, v: int, s: int, m: int) -> None:
        super().__init__(f, powers)
        self.v, self.s, self.m = v, s, m
        self._rest: Stream | None = None

    @staticmethod
    def shifted(f: Stream, powers: Monomials, v: int, s: int, m: int) -> Stream:
        """Return g^m * (f[s] + f[s+1]*g + ...)."""
        return Product(powers.get((m,)), Horner(f, powers, v, s, m + 1), (m * v, 0))

    def plan(self, degree: int) -> Task[Plan]:
        v, s, m = self.v, self.s, self.m
        block = range(s, s + min(m, degree // v + 1))
        if degree < m * v or s + m > self.f.high:
            return done(Plan(block, shift=s))
        if self._rest is None:
            self._rest = Horner.shifted(self.f, self.monomials, v, s + m, m)
        return done(Plan(block, self._rest, shift=s))
