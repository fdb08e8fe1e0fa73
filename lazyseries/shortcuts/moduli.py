"""Integers as residues modulo primes of 23 bits, in NumPy floats, and back again.

A residue is kept between -p/2 and p/2, so a product of two is below 2^44. Up to `MOST_TERMS` such
products then add up exactly in a float, whose 53 bits no step here exceeds.
"""

import operator
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import islice, repeat
from math import prod

import gmpy2
from gmpy2 import mpz

from ..core.domains.exact_numbers import Integer
from ..core.extras import Array, numpy
from ..core.polynomials.kernels import kronecker

MOST_TERMS = 500
#: Each prime has more bits than this.
PRIME_BITS = 22.9
#: Each prime is 1 plus this times a prime, so it has roots of unity of this order.
ORDER = 8
#: Integers are cut into limbs of 16 bits. Of their products with residues, 2^13 add up exactly.
_LIMB = 16
#: gmpy2's binary form of a positive integer is two bytes, and then its own from the lowest up.
_HEADER, _ONE = 2, mpz(1)


@cache
def primes(count: int) -> tuple[int, ...]:
    """Return the largest such primes of 23 bits, falling. There are about 400."""
    if count < MOST_TERMS:
        return primes(MOST_TERMS)[:count]
    candidates = range(2**23 - ORDER + 1, int(2**PRIME_BITS), -2 * ORDER)
    found = (p for p in candidates if gmpy2.is_prime(p // ORDER) and gmpy2.is_prime(p))
    return tuple(islice(found, count))


def enough_primes(candidates: Iterable[int], bits: int, denominator: Integer) -> tuple[int, ...]:
    """Return the first primes that `Moduli.lift` needs for numbers below 2^bits, or none at all.

    Those that divide a denominator are passed over.
    """
    chosen, product = [], _ONE
    for p in candidates:
        if denominator % p:
            chosen.append(p)
            product *= p
            if product.bit_length() > bits + 2:
                return tuple(chosen)
    return ()


class Moduli:
    """Some primes. The first axis of each array goes along them."""

    def __init__(self, chosen: Sequence[int]) -> None:
        self.primes, self.product = chosen, prod(chosen, start=mpz(1))
        self._p = numpy.array(chosen, dtype=float)
        self._powers = numpy.ones((len(chosen), 1))
        self._lifting: tuple[Array, Array] | None = None

    def _primes_along(self, x: Array) -> Array:
        """Return the primes, shaped to broadcast along the first axis of x."""
        return self._p.reshape(-1, *[1] * (x.ndim - 1))

    def reduce(self, x: Array) -> Array:
        """Return x, reduced in place."""
        p = self._primes_along(x)
        quotient = x * (1 / p)
        numpy.rint(quotient, out=quotient)
        quotient *= p
        x -= quotient
        return x

    def powers(self, base: Sequence[int] | Array, count: int) -> Array:
        """Return base^0, ..., base^(count - 1) along a new last axis."""
        base = self.reduce(numpy.array(base, dtype=float))[..., None]
        powers = numpy.ones_like(base)
        while powers.shape[-1] < count:
            step = self.reduce(powers[..., -1:] * base)
            powers = numpy.concatenate([powers, self.reduce(powers * step)], axis=-1)
        return powers[..., :count]

    def inverses(self, x: Array) -> Array:
        """Return 1/x as x^(p - 2)."""
        result = numpy.ones_like(x)
        exponents = self._primes_along(x) - 2
        for bit in range(23):
            result = numpy.where(exponents // 2**bit % 2, self.reduce(result * x), result)
            x = self.reduce(x * x)
        return result

    def residues(self, limbs: Array) -> Array:
        """Return the residues of integers, each a row of `limbs_of`."""
        return self.reduce(self.unreduced(limbs))

    def unreduced(self, limbs: Array) -> Array:
        """The same, before `reduce`."""
        count = limbs.shape[1]
        if self._powers.shape[1] < count:
            self._powers = self.powers([2**_LIMB] * len(self.primes), 2 * count)
        return self._powers[:, :count] @ limbs.astype(float).T

    def lift(self, residues: Array) -> list[Integer]:
        """Return the integers with these residues. Each must be below a quarter of the product.

        By the Chinese remainder theorem that is the sum of y*M/p, less the nearest multiple of M.
        The sum of y/p is within 1/4 of that multiple's factor, so floats cannot mistake it.
        """
        M = self.product
        if self._lifting is None:
            cofactors = [M // p for p in self.primes]
            inverses = list(map(int, map(gmpy2.invert, cofactors, self.primes)))
            column = numpy.array(inverses, dtype=float)[:, None]
            self._lifting = column, limbs_of([*cofactors, -M]).astype(float)
        factors, limbs = self._lifting
        y = self.reduce(residues * factors)
        sums = numpy.vstack([y, numpy.rint((1 / self._p) @ y)]).T @ limbs
        return _integers(sums.astype(numpy.int64))


@lru_cache(maxsize=16)
def moduli_of(chosen: tuple[int, ...]) -> Moduli:
    """Return the moduli, with the tables that they have made so far."""
    return Moduli(chosen)


def limbs_of(numbers: Sequence[Integer]) -> Array:
    """Return a row of limbs for each integer, the lowest first. Only the last may be negative."""
    size = kronecker.bits(numbers) // _LIMB + 1
    width, half = _LIMB * size, _ONE << (_LIMB * size - 1)
    packed = gmpy2.pack([*map(operator.add, numbers, repeat(half)), _ONE], width)
    limbs = numpy.frombuffer(gmpy2.to_binary(packed), "<u2", len(numbers) * size, _HEADER)
    limbs = limbs.reshape(-1, size).astype(numpy.float32)
    limbs[:, -1] -= 2 ** (_LIMB - 1)
    return limbs


def _integers(sums: Array) -> list[Integer]:
    """Undo `limbs_of`, for limbs of up to 62 bits. Every fourth makes the words of one integer."""
    count, size = sums.shape
    words = -(-size // 4) + 1
    padded = numpy.full((count, words, 4), 2**62, "<i8")
    padded.reshape(count, -1)[:, :size] += sums
    header, bias = gmpy2.to_binary(_ONE)[:_HEADER], kronecker.bias(62, 64, count * words)
    quarters = (gmpy2.from_binary(header + padded[:, :, k].tobytes()) - bias for k in range(4))
    total = sum(quarter << (_LIMB * k) for k, quarter in enumerate(quarters))
    return kronecker.unpack(total, 64 * words, count)


def newton_matrices(moduli: Moduli, nodes: Array) -> tuple[Array, Array, Array]:
    """Return the three matrices of interpolation at some nodes, each to be applied from the right.

    They lead from coefficients to values, on to divided differences, and back to coefficients.
    """
    reduce, (count, size) = moduli.reduce, nodes.shape
    differences, falling = numpy.zeros((2, count, size, size))
    gaps = reduce(nodes[:, :, None] - nodes[:, None, :]) + numpy.eye(size)
    inverses, column = moduli.inverses(gaps), numpy.ones((count, size))
    falling[:, 0, 0] = 1
    for k in range(size):
        column = reduce(column * inverses[:, :, k])
        differences[:, : k + 1, k] = column[:, : k + 1]
        if k:
            row = falling[:, k - 1] * -nodes[:, k - 1, None]
            row[:, 1:] += falling[:, k - 1, :-1]
            falling[:, k] = reduce(row)
    powers = numpy.ascontiguousarray(moduli.powers(nodes, size).transpose(0, 2, 1))
    return powers, differences, falling
