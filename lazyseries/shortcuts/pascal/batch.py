"""Several variables, up to a given degree, modulo one small prime after another.

P_(k+1) is the sum of P_k[a] * (F^a - x^a) over the monomials a. Once degree r of all P_k is known,
its share in all higher degrees of all P_(k+1) is one product of matrices:

    (k and coordinate) by (a of degree r)     times     (a) by (higher degree and point)

The second holds values of the F^a, from which those for r + 1 follow point by point. It is then
dropped, so the whole matrix of the powers of F is never in memory. The number of primes comes from
a proven bound, so the result is exact.
"""

from collections.abc import Sequence
from math import ceil, inf, log2

from gmpy2 import lcm, mpz

from ...core import resources
from ...core.extras import Array, numpy
from ...core.polynomials.kernels.kernel import ZERO, Component, Kernel
from ...core.polynomials.kernels.rows import IntegerRow
from ...core.polynomials.monomials import monomial_count
from ..dense.rows import from_row, to_row
from ..moduli import MOST_TERMS, Moduli, enough_primes, limbs_of, moduli_of, primes
from ..shortcut import ROOM
from .denominators import next_denominator
from .points import Points, times

#: The seconds for one prime: for the calls into NumPy of a degree, for an entry of an array that a
#: step writes, and for a product within a product of matrices.
_CALLS, _ENTRY, _PRODUCT = 1.2e-4, 3e-9, 6e-11
#: For the rounding in the bound.
_SPARE_BITS = 1
#: The bits of a limb of `limbs_of`.
_LIMB = 16


def cost(count: int, degree: int, terms: int, prime_count: int) -> float:
    """Return about the seconds for so many P_k up to a degree, or infinity if there is no room."""
    points, entries, products, largest = monomial_count(count, degree), 0, 0, 0
    if degree >= MOST_TERMS:
        return inf
    for r in range(1, degree + 1):
        monomials, rest = monomial_count(count, r), degree - r + 1
        rows = count * terms * r // degree
        entries += (2 * monomials + rows) * rest * points
        products += monomials * ((rest + rows) * rest * points + 2 * rows * monomials)
        largest = max(largest, monomials * rest * points)
    kept = prime_count * count * terms * monomial_count(count + 1, degree)
    arrays = 4 * largest + points * (5 * points + count * degree * (2 * terms + degree))
    if 4 * kept + 8 * arrays > ROOM:
        return inf
    entries += 4 * count * points**2
    return prime_count * (degree * _CALLS + entries * _ENTRY + products * _PRODUCT)


class PascalBatch:
    """P_0, P_1, ... of F = Id + H up to the last degree of F, where H starts at degree `order`."""

    def __init__(self, kernel: Kernel, F: Sequence[Sequence[Component]], order: int) -> None:
        self.kernel, self.degree, self.order = kernel, len(F[0]) - 1, order
        #: By excess, the coefficients of one coordinate after another.
        self.rows = [self._row([f[d] for f in F], d) for d in range(1, self.degree + 1)]
        own, self.common = [row.denominator for row in self.rows], [mpz(1)]
        while len(self.common) < self.degree:
            self.common.append(next_denominator(own, self.common))
        self.primes = self._choose_primes()
        #: By prime and excess, the numerators by k, coordinate and monomial.
        self._residues: list[list[Array]] = []
        self._lifted: dict[tuple[int, int], list[Component]] = {}

    def _terms(self, degree: int) -> int:
        """Return how many P_k can have terms of a degree, by Lemma 3.1."""
        return (degree - 1) // (self.order - 1) + 1

    def _row(self, parts: Sequence[Component], degree: int) -> IntegerRow:
        modulus, rows = self.kernel.domain.size, [to_row(self.kernel, p, degree) for p in parts]
        common = lcm(1, 1, *(row.denominator for row in rows))
        values = [n * (common // row.denominator) for row in rows for n in row.numerators]
        if modulus:
            values = [c - modulus if 2 * c > modulus else c for c in values]
        return IntegerRow(values, common)

    def _choose_primes(self) -> tuple[int, ...]:
        """Return the ring's own prime, or enough for the integers, or none if there are too few."""
        domain = self.kernel.domain
        p = domain.characteristic() or 0
        if domain.is_field and max(self.degree, 2) < p <= primes(1)[0]:
            return (int(p),)
        return enough_primes(primes(MOST_TERMS), ceil(self._bits()) + _SPARE_BITS, self.common[-1])

    def _bits(self) -> float:
        """Bound the numerators of the sum of all |P_k|, by the same steps in one variable.

        The majorant has, in each degree, the largest sum of absolute values of any coordinate.
        All numbers here are logarithms.
        """
        count, n = self.kernel.count, self.degree
        majorant = numpy.full(n, -inf)
        for e, (numerators, denominator) in enumerate(self.rows):
            size = len(numerators) // count
            norm = max(sum(map(abs, numerators[i * size : (i + 1) * size])) for i in range(count))
            if norm:
                majorant[e] = log2(int(norm)) - log2(int(denominator))
        gaps = numpy.arange(n) - numpy.arange(n)[:, None]
        steps = numpy.where(gaps < 0, -inf, majorant[gaps])
        power, total = majorant, numpy.full(n, -inf)
        total[0] = 0
        for e in range(n - 1):
            total[e + 1 :] = numpy.logaddexp2(total[e + 1 :], total[e] + power[1:])
            rest = n - e - 1
            power = numpy.logaddexp2.reduce(power[:rest, None] + steps[:rest, :rest])
        return float(max(total + [d.bit_length() for d in self.common]))

    def seconds(self) -> float:
        """Return about the time that `run` takes, or infinity if it cannot."""
        terms = self._terms(self.degree)
        return cost(self.kernel.count, self.degree, terms, len(self.primes)) if self.primes else inf

    def run(self) -> None:
        """Compute all residues."""
        limbs = [limbs_of(row.numerators).astype(float) for row in self.rows]
        self._residues = [self._modulo(Moduli([p]), limbs) for p in self.primes]

    def _modulo(self, moduli: Moduli, limbs: Sequence[Array]) -> list[Array]:
        """Return the numerators modulo one prime. Values go by point, row and excess."""
        count, n, (p,) = self.kernel.count, self.degree, moduli.primes
        points = Points(moduli, count, n)
        powers = self._values_of_F(moduli, points, limbs)
        steps = [_multiplication(powers[:, i]) for i in range(count)]
        sums = numpy.zeros((len(powers), count * self._terms(n), n))
        sums[:, :count, 0] = powers[:, :, 0]
        result, unreduced, first = [], 0, self.order - 1
        for e in range(n):
            resources.claim(powers.nbytes + sums.nbytes)
            rows, size = count * self._terms(e + 1), monomial_count(count, e + 1)
            P = points.interpolate(moduli.reduce(sums[:size, :rows, e].T.copy()))
            numerators = moduli.reduce(P * int(self.common[e] % p))
            result.append(numerators.astype("float32").reshape(-1, count, size))
            for start in range(0, size if e + first < n else 0, MOST_TERMS):
                block = slice(start, start + MOST_TERMS)
                length = min(size - start, MOST_TERMS)
                if unreduced + length > MOST_TERMS:
                    moduli.reduce(sums[:, :, e:])
                    unreduced = 0
                sums[:, count : count + rows, e + first :] += P[:, block] @ powers[:, block, first:]
                unreduced += length
            if e + first + 1 < n:
                powers = moduli.reduce(self._next_powers(powers, steps, e + 1))
        return result

    def _values_of_F(self, moduli: Moduli, points: Points, limbs: Sequence[Array]) -> Array:
        count, n, (p,) = self.kernel.count, self.degree, moduli.primes
        units = moduli.powers([2**_LIMB], max(array.shape[1] for array in limbs)).T
        coefficients = numpy.zeros((count, n, monomial_count(count, n)))
        for e, (row, array) in enumerate(zip(self.rows, limbs, strict=True)):
            numerators = times(moduli, array, units[: array.shape[1]]).reshape(count, -1)
            inverse = pow(int(row.denominator), -1, p)
            coefficients[:, e, : numerators.shape[1]] = numerators * inverse
        values = points.evaluate(moduli.reduce(coefficients).reshape(count * n, -1))
        return values.T.reshape(-1, count, n).copy()

    def _next_powers(self, powers: Array, steps: Sequence[Array], r: int) -> Array:
        """Return the F^a of degree r + 1. F_i multiplies those of no earlier variable, a suffix."""
        count, rest, start = self.kernel.count, self.degree - r, 0
        result = numpy.empty((len(powers), monomial_count(count, r + 1), rest))
        for i, step in enumerate(steps):
            size = monomial_count(count - i, r)
            children = result[:, start : start + size]
            numpy.matmul(powers[:, -size:, :rest], step[:, :rest, :rest], out=children)
            start += size
        return result

    def component(self, k: int, i: int, degree: int) -> Component:
        """Return a component of coordinate i of P_k. Those of all k are lifted together."""
        if (i, degree) not in self._lifted:
            rows = [by_excess[degree - 1][:, i].ravel() for by_excess in self._residues]
            residues = numpy.array(rows, float)
            size = monomial_count(self.kernel.count, degree)
            if len(rows) > 1 and residues.any():
                numbers = moduli_of(self.primes).lift(residues)
            else:
                numbers = residues[0].astype("int64").tolist()
            common, starts = self.common[degree - 1], range(0, len(numbers), size)
            P = [IntegerRow(numbers[start : start + size], common).reduced(0) for start in starts]
            self._lifted[i, degree] = [from_row(self.kernel, P_k, degree) for P_k in P]
        parts = self._lifted[i, degree]
        return parts[k] if k < len(parts) else ZERO


def _multiplication(values: Array) -> Array:
    """Return, for each point, the triangular matrix that multiplies by a series."""
    n = values.shape[1]
    padded = numpy.hstack([numpy.zeros((len(values), n - 1)), values])
    return numpy.lib.stride_tricks.sliding_window_view(padded, n, axis=1)[:, ::-1].copy()
