"""Components as their values modulo one prime, in any number of variables.

The first variable is 1. The others take the exponents of the monomials of the top degree as their
values, so 1, y, y^2 give the points y = 0, 1, 2. The first few points then serve for each lower
degree, by Newton's divided differences, since those and their way back are triangular.
"""

from ...coefficients.floats import vectors
from ...core.extras import Array, numpy
from ..moduli import MOST_TERMS, Moduli, newton_matrices


def times(moduli: Moduli, a: Array, b: Array) -> Array:
    """Return the reduced product of two matrices, of which no sum outgrows a float."""
    total = moduli.reduce(a[:, :MOST_TERMS] @ b[:MOST_TERMS])
    for start in range(MOST_TERMS, len(b), MOST_TERMS):
        total += a[:, start : start + MOST_TERMS] @ b[start : start + MOST_TERMS]
        moduli.reduce(total)
    return total


class Points:
    """For degrees up to one that is below the prime. A row holds coefficients, or values."""

    def __init__(self, moduli: Moduli, count: int, degree: int) -> None:
        self.moduli = moduli
        self._tails = vectors.exponents(count, degree)[:, 1:]
        matrices = newton_matrices(moduli, numpy.arange(degree + 1.0)[None])
        self._powers, self._differences, self._falling = (self._along_all(m[0]) for m in matrices)

    def _along_all(self, matrix: Array) -> Array:
        first, *others = self._tails.T
        result = matrix[first[:, None], first]
        for axis in others:
            result = self.moduli.reduce(result * matrix[axis[:, None], axis])
        return result

    def evaluate(self, coefficients: Array) -> Array:
        """Return the values at all points."""
        return times(self.moduli, coefficients, self._powers[: coefficients.shape[1]])

    def interpolate(self, values: Array) -> Array:
        """Return the coefficients, given as many values as the degree has monomials."""
        size = values.shape[1]
        newton = times(self.moduli, values, self._differences[:size, :size])
        return times(self.moduli, newton, self._falling[:size, :size])
