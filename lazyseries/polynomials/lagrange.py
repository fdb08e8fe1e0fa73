"""Coefficients of a compositional inverse in one variable, by Lagrange's formula.

With h = x/f, the inverse of f has [x^n] = [x^(n-1)] f' * h^(n+1). This form does not
divide by n, so it holds in any characteristic. As in F. Johansson's fast Lagrange
inversion, h^(n+1) is a giant step h^(jm) times a baby step h^i, so that n coefficients
cost about 2*sqrt(n) products and n dot products.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt
from operator import mul

from gmpy2 import mpz

from . import rows
from .kernel import Component
from .rows import Row
from .scalar import ScalarKernel

# A row that lacks more coefficients than this is computed again in one product.
CATCH_UP = 12


class LagrangeTable:
    """The baby and giant steps, cut off at the largest degree so far.

    A row is only ever replaced by a longer one, so an interrupt does no harm.
    """

    def __init__(self, kernel: ScalarKernel, degree: int) -> None:
        self.kernel = kernel
        self.step = isqrt(degree) + 1
        self.babies: dict[int, Row] = {}
        self.giants: dict[int, Row] = {}

    def suits(self, degree: int) -> bool:
        """Tell whether the step is still near the best one."""
        return degree < 4 * self.step**2

    def coefficients(
        self, h: Sequence[Component], slope: Sequence[Component], start: int
    ) -> list[Component]:
        """Return the coefficients from `start` to n, given n of h and of the slope f'."""
        n, babies, giants = len(h), self.babies, self.giants
        babies[1], giants[0] = self._given(babies.get(1), h), self._given(giants.get(0), slope)
        for i in range(2, self.step + 1):
            babies[i] = self._product(babies.get(i), babies[i // 2], babies[i - i // 2], n)
        for j in range(1, n // self.step + 1):
            giants[j] = self._product(giants.get(j), giants[j - 1], babies[self.step], n)
        return [
            self._entry(giants[d // self.step], babies[d % self.step + 1], d - 1)
            for d in range(start, n + 1)
        ]

    @staticmethod
    def _given(row: Row | None, values: Sequence[Component]) -> Row:
        if row is None or len(values) - len(row.numerators) > CATCH_UP:
            return Row.of(values)
        for value in values[len(row.numerators) :]:
            row = row.then(value)
        return row

    def _product(self, row: Row | None, a: Row, b: Row, length: int) -> Row:
        if row is None or length - len(row.numerators) > CATCH_UP:
            return rows.product(a, b, length).reduced(self.kernel.modulus)
        for k in range(len(row.numerators), length):
            row = row.then(self._entry(a, b, k))
        return row

    def _entry(self, a: Row, b: Row, k: int) -> Component:
        """Return coefficient k of a*b."""
        numerator = sum(map(mul, a.numerators, b.numerators[k::-1]), mpz())
        return self.kernel.from_fraction(numerator, a.denominator * b.denominator)
