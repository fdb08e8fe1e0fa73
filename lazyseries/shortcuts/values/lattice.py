"""From coefficients to values, and back, at points whose first few serve for lower degrees.

The way back is Newton's: divided differences at the nodes s, and then the products
(x - s[0])...(x - s[k-1]) multiplied out. Both matrices are triangular, so a polynomial in two
variables of total degree d needs only the nodes (s[i], s[j]) with i + j <= d.

In one variable a degree is high, and reading large matrices would take most of the time. So f(x)
is cut into the sum of x^j * f_j(x^8). The f_j share small matrices, with the nodes s = t^8, and a
Fourier transform of length 8 leads to the values of f at t times the 8th roots of unity.

A lattice serves the degrees below `size`, modulo `count` primes. A degree needs so many `points`,
and has the monomials `keys`. The arrays of `evaluate` go by prime, polynomial, and key or point.
"""

from functools import lru_cache
from itertools import count as count_from

import gmpy2

from ...core.extras import Array, numpy
from ...core.polynomials.keys import RADIX
from ..moduli import ORDER, Moduli, moduli_of, newton_matrices, primes


@lru_cache(maxsize=8)
def _simplex(size: int) -> tuple[Array, Array]:
    total, second = numpy.tril_indices(size)
    return total - second, second


def _non_residues(moduli: Moduli) -> list[int]:
    """Return a w for each prime 8q + 1 such that w^q has order 8, and w^8 has order q."""
    return [
        next(w for w in count_from(2) if gmpy2.legendre(w, p) < 0 and pow(w, ORDER, p) != 1)
        for p in moduli.primes
    ]


class LineLattice:
    """For components in two variables, of which the first is taken as 1."""

    #: So many polynomials are evaluated in one go. More would leave the processor's cache.
    at_once = 8

    def __init__(self, count: int, size: int) -> None:
        self.count, self.size = count, size
        moduli = moduli_of(primes(count))
        bases = _non_residues(moduli)
        t = moduli.powers(bases, -(-size // ORDER))
        twiddles = moduli.powers(t, ORDER + 1).transpose(0, 2, 1)
        self.powers, self.differences, self.falling = newton_matrices(moduli, twiddles[:, ORDER])
        roots = [pow(w, p // ORDER, p) for w, p in zip(bases, moduli.primes, strict=True)]
        self.twiddles = twiddles[:, :ORDER].swapaxes(1, 2).copy()
        self.fourier = moduli.powers(moduli.powers(roots, ORDER), ORDER)
        untwiddles = moduli.inverses(moduli.reduce(self.twiddles * ORDER))
        self.untwiddles = untwiddles.swapaxes(1, 2).copy()
        self.unfourier = moduli.inverses(self.fourier)

    @staticmethod
    def points(degree: int) -> int:
        return (degree // ORDER + 1) * ORDER

    @staticmethod
    def keys(degree: int) -> range:
        return range(degree + 1)

    def evaluate(self, moduli: Moduli, coefficients: Array, degree: int, size: int) -> Array:
        count, reduce, nodes = len(coefficients), moduli.reduce, -(-size // ORDER)
        shape = count, coefficients.shape[1], -1
        pieces = coefficients.reshape(*shape, ORDER)
        powers = self.powers[:count, None, : pieces.shape[2], :nodes]
        values = reduce(powers.swapaxes(2, 3) @ pieces)
        values = reduce(values * self.twiddles[:count, None, :nodes]).reshape(count, -1, ORDER)
        return reduce(values @ self.fourier[:count]).reshape(shape)

    def interpolate(self, moduli: Moduli, values: Array, degree: int) -> Array:
        count, reduce, nodes = len(values), moduli.reduce, degree // ORDER + 1
        x = reduce(self.unfourier[:count] @ values.reshape(count, nodes, ORDER).transpose(0, 2, 1))
        x = reduce(x * self.untwiddles[:count, :, :nodes])
        for matrix in self.differences, self.falling:
            x = reduce(x @ matrix[:count, :nodes, :nodes])
        return x.transpose(0, 2, 1).reshape(count, -1)[:, : degree + 1]


class PlaneLattice:
    """For components in three variables."""

    at_once = 1

    def __init__(self, count: int, size: int) -> None:
        self.count, self.size = count, size
        moduli = moduli_of(primes(count))
        self.powers, self.differences, self.falling = newton_matrices(
            moduli, numpy.ones((count, 1)) * range(size)
        )

    @staticmethod
    def points(degree: int) -> int:
        return (degree + 1) * (degree + 2) // 2

    @staticmethod
    def keys(degree: int) -> list[int]:
        first, second = _simplex(degree + 1)
        return list((first.astype("i8") * RADIX + second).tolist())

    def _square(self, flat: Array, size: int) -> Array:
        square = numpy.zeros((len(flat), size, size))
        first, second = _simplex(size)
        square[:, first, second] = flat
        return square

    def _along_both(self, moduli: Moduli, x: Array, matrix: Array) -> Array:
        return moduli.reduce(matrix.transpose(0, 2, 1) @ moduli.reduce(x @ matrix))

    def evaluate(self, moduli: Moduli, coefficients: Array, degree: int, size: int) -> Array:
        powers = self.powers[: len(coefficients), : degree + 1, :size]
        first, second = _simplex(size)
        square = self._square(coefficients[:, 0], degree + 1)
        return self._along_both(moduli, square, powers)[:, None, first, second]

    def interpolate(self, moduli: Moduli, values: Array, degree: int) -> Array:
        size = degree + 1
        first, second = _simplex(size)
        corner = slice(len(values)), slice(size), slice(size)
        square = self._square(values, size)
        newton = self._along_both(moduli, square, self.differences[corner])
        newton *= numpy.tri(size)[::-1]  # the others rest on values that are not there
        return self._along_both(moduli, newton, self.falling[corner])[:, first, second]


Lattice = LineLattice | PlaneLattice
