"""Several variables, up to a given degree, modulo one small prime after another.

P_(k+1) is the sum of P_k[a] * (F^a - x^a) over the monomials a. Once degree r of all P_k is known,
its share in all higher degrees of all P_(k+1) is one product of matrices:

    (k and coordinate) by (a of degree r)     times     (a) by (higher degree and point)

The second holds values of the F^a, from which those for r + 1 follow point by point. It is then
dropped, so the whole matrix of the powers of F is never in memory. The number of primes comes from
a proven bound, so the result is exact.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from math import inf, log2
from types import ModuleType

from gmpy2 import mpq, mpz

from ...coefficients.floats import vectors
from ...core import extras, resources
from ...core.domains.exact_numbers import Integer
from ...core.polynomials.kernels.kernel import Component, Kernel
from ...core.polynomials.kernels.rows import IntegerRow
from ..moduli import MOST_TERMS, PRIME_BITS, Array, Moduli, limbs_of, moduli_of, primes
from .denominators import next_denominator
from .points import Points, times

#: The bytes that a batch may take. That is degree 105 in two variables and 36 in three. The
#: iterates of a quadratic map in two take more, 400 MB, at degree 70.
ROOM = 25 * 10**7
#: The seconds for one prime: for the calls into NumPy of a degree, for an entry of an array that a
#: step writes, and for a product within a product of matrices.
_CALLS, _ENTRY, _PRODUCT = 1.2e-4, 3e-9, 6e-11
#: For the sign, for lifting, and for the rounding in the bound.
_SPARE_BITS = 3
#: The bits of a limb of `limbs_of`.
_LIMB = 16


def cost(count: int, degree: int, terms: int, prime_count: int) -> float:
    """Return about the seconds for so many P_k up to a degree, or infinity if there is no room."""
    points, entries, products, largest = vectors.size(count, degree), 0, 0, 0
    if degree >= MOST_TERMS:
        return inf
    for r in range(1, degree + 1):
        monomials, rest, rows = vectors.size(count, r), degree - r + 1, count * terms * r // degree
        entries += (2 * monomials + rows) * rest * points
        products += monomials * ((rest + rows) * rest * points + 2 * rows * monomials)
        largest = max(largest, monomials * rest * points)
    kept = prime_count * count * terms * vectors.size(count + 1, degree)
    arrays = 4 * largest + points * (5 * points + count * degree * (2 * terms + degree))
    if 4 * kept + 8 * arrays > ROOM:
        return inf
    entries += 4 * count * points**2
    return prime_count * (degree * _CALLS + entries * _ENTRY + products * _PRODUCT)


class PascalBatch:
    """P_0, P_1, ... of F = Id + H up to the last degree of F, where H starts at degree `order`."""

    def __init__(self, kernel: Kernel, F: Sequence[Sequence[Component]], order: int) -> None:
        self.kernel, self.degree, self.order = kernel, len(F[0]) - 1, order
        self.numpy = extras.require("numpy", "a batch of the P_k")
        #: By excess, the coefficients of one coordinate after another.
        self.rows = [self._row([f[d] for f in F], d) for d in range(1, self.degree + 1)]
        own, self.common = [row.denominator for row in self.rows], [mpz(1)]
        while len(self.common) < self.degree:
            self.common.append(next_denominator(own, self.common))
        self.primes = self._choose_primes()
        #: By prime and excess, the numerators by k, coordinate and monomial.
        self._residues: list[list[Array]] = []

    def _terms(self, degree: int) -> int:
        """Return how many P_k can have terms of a degree, by Lemma 3.1."""
        return (degree - 1) // (self.order - 1) + 1

    def _monomials(self, degree: int) -> list[tuple[int, ...]]:
        return list(map(tuple, vectors.exponents(self.kernel.count, degree).tolist()))

    def _row(self, parts: Sequence[Component], degree: int) -> IntegerRow:
        monomials, modulus = self._monomials(degree), self.kernel.domain.characteristic()
        terms = [self.kernel.by_exponents(part, degree) for part in parts]
        values = [coordinate.get(m, mpz()) for coordinate in terms for m in monomials]
        if modulus:
            values = [c - modulus if 2 * c > modulus else c for c in values]
        return IntegerRow.of(values)

    def _choose_primes(self) -> tuple[int, ...]:
        """Return the ring's own prime, or enough for the integers, or none if there are too few."""
        domain = self.kernel.domain
        p = domain.characteristic() or 0
        if domain.is_field and max(self.degree, 2) < p <= primes(1)[0]:
            return (int(p),)
        needed = int((self._bits() + _SPARE_BITS) / PRIME_BITS) + 1
        chosen = tuple(islice((p for p in primes(MOST_TERMS) if self.common[-1] % p), needed))
        return chosen if len(chosen) == needed else ()

    def _bits(self) -> float:
        """Bound the numerators of the sum of all |P_k|, by the same steps in one variable.

        The majorant has, in each degree, the largest sum of absolute values of any coordinate.
        All numbers here are logarithms.
        """
        numpy, count, n = self.numpy, self.kernel.count, self.degree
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
        numpy, count, n, (p,) = self.numpy, self.kernel.count, self.degree, moduli.primes
        points = Points(moduli, count, n)
        powers = self._values_of_F(moduli, points, limbs)
        steps = [_multiplication(numpy, powers[:, i]) for i in range(count)]
        sums = numpy.zeros((len(powers), count * self._terms(n), n))
        sums[:, :count, 0] = powers[:, :, 0]
        result, unreduced, first = [], 0, self.order - 1
        for e in range(n):
            resources.claim(powers.nbytes + sums.nbytes)
            rows, size = count * self._terms(e + 1), vectors.size(count, e + 1)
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
        coefficients = self.numpy.zeros((count, n, vectors.size(count, n)))
        for e, (row, array) in enumerate(zip(self.rows, limbs, strict=True)):
            numerators = times(moduli, array, units[: array.shape[1]]).reshape(count, -1)
            coefficients[:, e, : numerators.shape[1]] = numerators * pow(
                int(row.denominator), -1, p
            )
        values = points.evaluate(moduli.reduce(coefficients).reshape(count * n, -1))
        return values.T.reshape(-1, count, n).copy()

    def _next_powers(self, powers: Array, steps: Sequence[Array], r: int) -> Array:
        """Return the F^a of degree r + 1. F_i multiplies those of no earlier variable, a suffix."""
        count, rest, start = self.kernel.count, self.degree - r, 0
        result = self.numpy.empty((len(powers), vectors.size(count, r + 1), rest))
        for i, step in enumerate(steps):
            size = vectors.size(count - i, r)
            children = result[:, start : start + size]
            self.numpy.matmul(powers[:, -size:, :rest], step[:, :rest, :rest], out=children)
            start += size
        return result

    def alternating_sum(self, ks: range, i: int, degree: int) -> Component:
        """Return a component of coordinate i of P_k - P_(k+1) + ... over `ks`."""
        moduli, convert = moduli_of(self.primes), self.kernel.domain.convert
        signs = (-1.0) ** self.numpy.arange(len(ks))
        rows = [
            signs @ by_excess[degree - 1][ks.start : ks.stop, i] for by_excess in self._residues
        ]
        residues = moduli.reduce(self.numpy.array(rows))
        numerators: list[Integer] = (
            moduli.lift(residues) if len(rows) > 1 else list(map(int, residues[0]))
        )
        pairs = zip(self._monomials(degree), numerators, strict=True)
        return self.kernel.from_exponents(
            {m: convert(mpq(n, self.common[degree - 1])) for m, n in pairs if n}
        )


def _multiplication(numpy: ModuleType, values: Array) -> Array:
    """Return, for each point, the triangular matrix that multiplies by a series."""
    n = values.shape[1]
    padded = numpy.hstack([numpy.zeros((len(values), n - 1)), values])
    return numpy.lib.stride_tricks.sliding_window_view(padded, n, axis=1)[:, ::-1].copy()
