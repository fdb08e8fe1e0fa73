"""Components as their values modulo one prime, in any number of variables.

The first variable is 1. The others take the exponents of the monomials of the top degree as their
values, so 1, y, y^2 give the points y = 0, 1, 2. The first few points then serve for each lower
degree, by Newton's divided differences, since those and their way back are triangular.
"""

from __future__ import annotations

from ...coefficients.floats import vectors
from ..moduli import MOST_TERMS, Array, Moduli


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
        numpy, (p,), size = moduli.numpy, moduli.primes, degree + 1
        self.moduli = moduli
        self._tails = vectors.exponents(count, degree)[:, 1:]
        nodes = numpy.arange(size, dtype=float)
        powers, falling = numpy.zeros((2, size, size))
        powers[0] = falling[0, 0] = 1
        inverse_factorials = [1]
        for k in range(1, size):
            powers[k] = moduli.reduce(powers[k - 1] * nodes)
            falling[k, 1:] = falling[k - 1, :-1]
            falling[k] = moduli.reduce(falling[k] - (k - 1) * falling[k - 1])
            inverse_factorials.append(inverse_factorials[-1] * pow(k, -1, p) % p)
        # The value at i enters the k-th divided difference with (-1)^(k - i) / (i! (k - i)!).
        inverses = moduli.reduce(numpy.array(inverse_factorials, dtype=float))
        gaps = numpy.arange(size) - numpy.arange(size)[:, None]
        differences = numpy.triu(inverses[:, None] * inverses[gaps] * (1 - gaps % 2 * 2))
        self._powers = self._along_all(powers)
        self._differences = self._along_all(moduli.reduce(differences))
        self._falling = self._along_all(falling)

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
