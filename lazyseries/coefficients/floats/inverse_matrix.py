"""The inverse of a matrix of floats, unless it is singular to working precision.

Units must not matter: diag(1e-12, 1e9) is as good as the identity. The least condition number that
any scaling of rows and columns can give is the spectral radius of |A^-1| |A| (F. L. Bauer).
"""

import sys
from collections.abc import Mapping, Sequence

from ...core.domains.base_ring import BaseRing
from ...core.domains.domain import Element
from ...core.errors import NotInvertibleError
from ...core.extras import Array, numpy

#: Each sweep halves the exponents that are left, and those of a float have 11 bits.
_SWEEPS = 12
#: Each entry is taken to be off by so much, relatively.
_ROUNDING = 2 * sys.float_info.epsilon


def _singular() -> NotInvertibleError:
    return NotInvertibleError(
        "the linear part is singular to working precision, however its rows and columns are "
        "scaled. Take a point where the Jacobian matrix is invertible. If it is only nearly "
        "singular, work over QQ."
    )


def inverse(matrix: Sequence[Mapping[int, Element]], domain: BaseRing) -> list[dict[int, Element]]:
    """Return the inverse. Raise if rounding the entries could have made the matrix singular."""
    n = len(matrix)
    A = numpy.zeros((n, n), complex if domain.is_complex else float)
    for i, row in enumerate(matrix):
        A[i, list(row)] = list(row.values())
    rows, columns = _balance(A)
    with numpy.errstate(all="ignore"):
        A = _times_powers_of_two(A, rows + columns)
        try:
            B = numpy.linalg.inv(A)
            growth = abs(B) @ abs(A) * (n * _ROUNDING)
            is_plainly_regular = growth.sum(axis=1).max() < 1  # a norm bounds the radius
            if not (is_plainly_regular or abs(numpy.linalg.eigvals(growth)).max() < 1):
                raise _singular()
        except numpy.linalg.LinAlgError:
            raise _singular() from None
        B = _times_powers_of_two(B, (rows + columns).T)
    return [{j: domain.convert(c) for j, c in enumerate(row) if c} for row in B.tolist()]


def _balance(A: Array) -> tuple[Array, Array]:
    """Return the powers of two that bring the largest entry of each row and column near 1."""
    if not (A.any(axis=0).all() and A.any(axis=1).all()):
        raise _singular()
    sizes = numpy.where(A != 0, numpy.frexp(abs(A))[1], -numpy.inf)
    rows, columns = numpy.zeros((len(A), 1)), numpy.zeros(len(A))
    for _ in range(_SWEEPS):
        scaled = sizes + rows + columns
        down, across = scaled.max(axis=1, keepdims=True) // 2, scaled.max(axis=0) // 2
        if not (down.any() or across.any()):
            break
        rows, columns = rows - down, columns - across
    return rows, columns


def _times_powers_of_two(A: Array, exponents: Array) -> Array:
    """Return the product, which rounds nothing, even where a power alone would overflow."""
    real, imag = (numpy.ldexp(part, exponents.astype("int32")) for part in (A.real, A.imag))
    result: Array = real + 1j * imag if A.dtype.kind == "c" else real
    return result
