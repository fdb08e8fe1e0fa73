"""Coefficients of a compositional inverse in one variable, by Lagrange's formula.

With h = x/f, the inverse of f has [x^n] = [x^(n-1)] f' * h^(n+1). This form does not
divide by n, so it holds over ZZ too. As in F. Johansson's fast Lagrange
inversion, h^(n+1) is a giant step h^(jm) times a baby step h^i, so that n coefficients
cost about 2*sqrt(n) products and n dot products.
"""

from collections.abc import Sequence
from math import isqrt
from operator import mul

from gmpy2 import mpq, mpz

from ...core.polynomials.kernels.kernel import Component, Run
from ...core.polynomials.kernels.rows import IntegerRow
from . import rows

#: A row that lacks more coefficients is computed again in one product, which costs about as much
#: as so many dot products.
CATCH_UP = 12


class LagrangeInversion:
    """The baby and giant steps, cut off at the largest degree so far.

    A row is only ever replaced by a longer one, so an interrupt does no harm.
    """

    def __init__(self) -> None:
        self._table: tuple[int, dict[int, IntegerRow], dict[int, IntegerRow]] = (0, {}, {})

    def __call__(self, h: Run, slope: Run, start: int) -> list[Component]:
        """Return the coefficients from `start` to n, given n of h and of the slope f'."""
        n = len(h)
        if n >= (2 * self._table[0]) ** 2:  # the step is no longer near the best one
            self._table = isqrt(n) + 1, {}, {}
        step, babies, giants = self._table
        babies[1], giants[0] = self._given(babies.get(1), h), self._given(giants.get(0), slope)
        for i in range(2, step + 1):
            babies[i] = self._product(babies.get(i), babies[i // 2], babies[i - i // 2], n)
        for j in range(1, n // step + 1):
            giants[j] = self._product(giants.get(j), giants[j - 1], babies[step], n)
        degrees = range(start, n + 1)
        return [self._entry(giants[d // step], babies[d % step + 1], d - 1) for d in degrees]

    @staticmethod
    def _given(row: IntegerRow | None, values: Sequence[Component]) -> IntegerRow:
        if row is None or len(values) - len(row.numerators) > CATCH_UP:
            return IntegerRow.of(values)
        for value in values[len(row.numerators) :]:
            row = rows.extended(row, value)
        return row

    def _product(
        self, row: IntegerRow | None, a: IntegerRow, b: IntegerRow, length: int
    ) -> IntegerRow:
        if row is None or length - len(row.numerators) > CATCH_UP:
            return rows.product(a, b, length).reduced(mpz(0))
        for k in range(len(row.numerators), length):
            row = rows.extended(row, self._entry(a, b, k))
        return row

    def _entry(self, a: IntegerRow, b: IntegerRow, k: int) -> Component:
        """Return coefficient k of a*b."""
        numerator = sum(map(mul, a.numerators, b.numerators[k::-1]), mpz())
        return mpq(numerator, a.denominator * b.denominator)
