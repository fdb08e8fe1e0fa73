"""The tree over QQ, ZZ and Zmod(n): one tree for each of some small primes.

Residues are floats between -p/2 and p/2, and no sum of their products leaves the 53 bits that a
float holds exactly. A small n is the one modulus itself. For a larger one the map is taken over ZZ,
where G = A*y - A*H(G) has a solution too, and that is reduced in the end.
"""

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

import gmpy2

from ...core import resources
from ...core.domains.exact_numbers import Integer
from ...core.extras import Array, numpy
from ...core.polynomials.kernels.kernel import Component, Kernel
from ...core.polynomials.kernels.rows import IntegerRow
from ...core.polynomials.monomials import monomial_count
from ..moduli import Moduli, enough_primes, limbs_of
from ..shortcut import ROOM
from . import bounds, tree_costs
from .bounds import NOTHING, Bound
from .rows import from_row, to_row
from .tree import InverseTree

#: Larger primes would be fewer, but would allow fewer terms in a sum.
PRIME_BITS = 20
#: Past so many primes, the tables of the Chinese remainder theorem get too large.
MOST_PRIMES = 4000
#: In seconds: the import of NumPy, one degree of any size, and the way of one term in and out.
IMPORT, DEGREE, TERM = 0.02, 5e-4, 1.5e-6


class MapDegree(NamedTuple):
    """One degree of a map, as the limbs of its numerators over the denominator of its bound."""

    limbs: Array
    bound: Bound


class Progress(NamedTuple):
    """All that is finished, by degree from 1 on. In degree 1, the inverse A stands for the map."""

    F: Sequence[MapDegree | None] = ()
    G: Sequence[Sequence[Component]] = ()
    sizes: Sequence[Bound] = ()
    levels: Sequence[Sequence[Bound]] = ((NOTHING,),)


class ExactSolver:
    """Inverts a map one degree at a time, at a cost that does not depend on its zeros.

    It adds primes as the bound grows, and the tree of a new prime starts at degree 1. A `depth` is
    the last degree in which the map has had terms so far.
    """

    def __init__(self, kernel: Kernel, inverse: Sequence[Component]) -> None:
        self.kernel, self.inverse, self.count = kernel, inverse, kernel.count
        self.modulus = int(kernel.domain.characteristic() or 0)
        self.is_direct = 0 < self.modulus < 2**PRIME_BITS
        self._progress = Progress()
        self._trees: dict[int, InverseTree] = {}

    @property
    def degree(self) -> int:
        return max(len(self._progress.G), 1)

    def component(self, index: int, degree: int) -> Component:
        return self._progress.G[degree - 1][index]

    def _expected_primes(self, degree: int, bits: int) -> int:
        if self.is_direct:
            return 1
        if self.modulus:  # over ZZ, each degree multiplies by a coefficient of F and two of A
            has_plain_inverse = max(map(self.kernel.bits, self.inverse)) == 1
            bits = degree * self.modulus.bit_length() * (1 if has_plain_inverse else 3)
        return (bits + 2 * degree) // PRIME_BITS + 1

    def _is_exact_in_floats(self, degree: int) -> bool:
        """A coefficient is a sum of one product for each child and each divisor of its monomial."""
        share, rest = divmod(degree, self.count)
        divisors: int = (share + 2) ** rest * (share + 1) ** (self.count - rest)
        residue = (self.modulus if self.is_direct else 2**PRIME_BITS) // 2 + 4
        return self.count * divisors * residue**2 < 2**52

    def seconds(self, degree: int, depth: int, bits: int) -> float:
        """Return about the time for one degree with coefficients of so many bits, or infinity."""
        count, primes = self.count, self._expected_primes(degree, bits)
        if primes > MOST_PRIMES or not self._is_exact_in_floats(degree):
            return float("inf")
        step, terms = tree_costs.step(count, degree, depth), count * monomial_count(count, degree)
        kept = min(primes, self._room(degree, depth))
        from_the_start = step * (1 + degree / (2 * count))
        trees = kept * step + (primes - kept + kept / degree) * from_the_start
        per_prime = 20 * tree_costs.SCATTER + primes * tree_costs.MULTIPLICATION
        lifting = terms * (TERM + primes * per_prime)
        return trees + lifting + DEGREE + (0 if "numpy" in sys.modules else IMPORT)

    def _room(self, degree: int, depth: int) -> int:
        """Return how many trees are kept. Any further ones are built anew for each degree."""
        return max(ROOM // (4 * tree_costs.entries(self.count, degree, depth)), 1)

    def bytes(self, degree: int, depth: int) -> int:
        """Return about the least memory with which it reaches a degree."""
        entries = tree_costs.entries(self.count, degree, depth)
        return 8 * entries + tree_costs.table_bytes(self.count, degree)

    def extend(self, F: Sequence[Component]) -> bool:
        """Finish the next degree, given that degree of the map, and tell whether it could."""
        if not self._progress.G:
            A = self._given(self.inverse, 1)
            assert A is not None
            self._progress = Progress([A], [self.inverse], [A.bound])
        old, degree = self._progress, self.degree + 1
        if not self._is_exact_in_floats(degree):
            return False
        new = self._given(F, degree)
        given = [*old.F, new]
        primes: Sequence[int]
        if self.is_direct:
            levels, bound, primes = old.levels, NOTHING, (self.modulus,)
        else:
            Q = old.sizes[0].times(new.bound) if new else NOTHING
            levels = bounds.extended(old.levels, old.sizes, Q)
            bound = bounds.next_of(old.sizes, levels[0])
            denominator = gmpy2.lcm(1, 1, *(part.bound.denominator for part in given if part))
            primes = enough_primes(_primes(), bound.norm.bit_length(), denominator)
            if not primes:
                return False
        residues = self._residues(primes, given)
        if self.is_direct:
            numbers = residues.astype("int64").ravel().tolist()
        else:
            moduli = Moduli(primes)
            residues *= [[int(bound.denominator % p)] for p in primes]
            numbers = moduli.lift(moduli.reduce(residues))
        width = monomial_count(self.count, degree)
        starts = range(0, len(numbers), width)
        rows = [IntegerRow(numbers[k : k + width], bound.denominator).reduced(0) for k in starts]
        G = [from_row(self.kernel, row, degree) for row in rows]
        true_size = NOTHING if self.is_direct else Bound.of(rows)
        self._progress = Progress(given, [*old.G, G], [*old.sizes, true_size], levels)
        return True

    def _given(self, parts: Sequence[Component], degree: int) -> MapDegree | None:
        if not any(parts):
            return None
        rows = [to_row(self.kernel, part, degree) for part in parts]
        bound = Bound.of(rows)
        numbers: list[Integer] = []
        for numerators, denominator in rows:
            scale = bound.denominator // denominator
            numbers += numerators if scale == 1 else [scale * n for n in numerators]
        return MapDegree(limbs_of(numbers), bound)

    def _residues(self, primes: Sequence[int], given: Sequence[MapDegree | None]) -> Array:
        """Return the last degree of G, with a row for each prime."""
        degree = len(given)
        depth = max(d for d, part in enumerate(given, 1) if part)
        kept = primes[: self._room(degree, depth)]
        self._trees = {p: self._trees[p] for p in kept if p in self._trees}
        width = self.count * monomial_count(self.count, degree)
        growth = 4 * len(kept) * tree_costs.entries(self.count, degree, depth) // 2
        resources.claim(self.bytes(degree, depth) + growth + 64 * len(primes) * width)
        result = numpy.empty((len(primes), width))
        for p, row in zip(primes, result, strict=True):
            moduli = Moduli([p])
            tree = self._trees.get(p)
            if tree is None:
                tree = InverseTree(self._reduced(moduli, given[0]), partial(_settle, moduli))
            if p in kept:
                self._trees[p] = tree
            for part in given[tree.degree :]:
                tree.extend(self._reduced(moduli, part))
            row[:] = tree.component(degree).ravel()
        return result

    def _reduced(self, moduli: Moduli, part: MapDegree | None) -> Array | None:
        if part is None:
            return None
        residues = moduli.residues(part.limbs)
        if part.bound.denominator != 1:
            scale = int(gmpy2.invert(part.bound.denominator, moduli.product))
            residues = moduli.reduce(residues * scale)
        return residues.reshape(self.count, -1)


def _settle(moduli: Moduli, sums: Array) -> Array:
    """Return the residues, which fit in half the bytes."""
    return moduli.reduce(sums).astype("float32")


def _primes() -> Iterator[int]:
    """Yield the largest primes of so many bits, falling."""
    return islice(filter(gmpy2.is_prime, range(2**PRIME_BITS - 1, 0, -2)), MOST_PRIMES)
