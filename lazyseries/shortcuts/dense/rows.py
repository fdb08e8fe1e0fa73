"""A component over numbers as all its coefficients, in the order of `vectors.exponents`."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations_with_replacement, repeat
from typing import Any, cast

from gmpy2 import mpz

from ...core.polynomials.kernels.kernel import Component
from ...core.polynomials.kernels.packed.packed import PackedKernel
from ...core.polynomials.kernels.rows import IntegerRow
from ...core.polynomials.keys import variable_key
from ...core.polynomials.monomials import monomial_count


@lru_cache(maxsize=64)
def _keys(count: int, degree: int) -> Sequence[int]:
    units = [variable_key(index, count) for index in range(count)]
    return list(map(sum, combinations_with_replacement(units, degree)))


def to_row(kernel: Any, component: Component, degree: int) -> IntegerRow:
    """Return the coefficients of a component of the packed kernel, or of FLINT's."""
    if not component:
        return IntegerRow([mpz(0)] * monomial_count(kernel.count, degree))
    if not isinstance(kernel, PackedKernel):
        return cast(IntegerRow, kernel.to_row(component, degree))
    numerators = map(component.terms.get, _keys(kernel.count, degree), repeat(mpz(0)))
    return IntegerRow(list(numerators), component.denominator)


def from_row(kernel: Any, row: IntegerRow, degree: int) -> Component:
    """Undo `to_row`. The row is in lowest terms, but residues may not be reduced."""
    if not isinstance(kernel, PackedKernel):
        return kernel.from_row(row, degree)
    terms = zip(_keys(kernel.count, degree), map(mpz, row.numerators), strict=True)
    return kernel.reduced(dict(terms), row.denominator)
