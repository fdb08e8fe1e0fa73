"""A convolution as one pointwise sum of products.

In packed integers, degree d of a*b costs d large products. Here each component is kept as its
values at some points modulo some primes. For a1 = x + 2y and b1 = 3y with x = 1, the values at
y = 0, 1, 2 are (1, 3, 5) and (0, 3, 6). Their products (0, 9, 30) are those of 3y + 6y^2, which
is interpolated and lifted to the integers once for the degree.

The number of primes comes from a proven bound, so the result is exact.
"""

from collections.abc import Sequence
from math import gcd
from typing import cast

import gmpy2
from gmpy2 import mpz

from ...core import extras
from ...core.domains.exact_numbers import Integer
from ...core.extras import Array, numpy
from ...core.polynomials.kernels.kernel import Component
from ...core.polynomials.kernels.kronecker import product_cost
from ...core.polynomials.kernels.packed.packed import PackedKernel
from ...core.polynomials.kernels.packed.packings import IntegerTerms
from ...core.streams.rules.products import Product
from ...core.streams.stream import Task
from ..moduli import MOST_TERMS, PRIME_BITS, enough_primes, limbs_of, moduli_of, primes
from ..shortcut import Shortcut
from .lattice import LineLattice, PlaneLattice
from .tables import Table, table_of

#: Microseconds for one product of values; for a value on its way in and out; for a term on its
#: way; and for all the calls into NumPy of one degree. Then those for a term in packed integers.
_PRODUCT, _VALUE, _TERM, _CALLS, _PACKED_TERM = 0.001, 0.1, 1.0, 500, 0.05
#: With fewer products of values for each prime, not even the costs are compared.
_LEAST_WORK = 2000
#: The microseconds that packed products must have lost before NumPy is imported.
_IMPORT = 20_000

_lost = 0.0


class ByValues(Shortcut):
    """For a product, at each degree where the values are cheaper than packed integers."""

    def __init__(self, stream: Product) -> None:
        self.a, self.b = (factor.memo for factor in stream.operands)
        self.axes = stream.kernel.count - 1
        self.kind = LineLattice if self.axes == 1 else PlaneLattice
        self._held: tuple[Table | None, ...] = ()

    def step(self, stream: Product, degree: int) -> Task[Component | None]:
        self.is_spent = stream.definition is not None or degree >= MOST_TERMS - 1
        ks = range(0) if self.is_spent else (yield from stream.read_factors(degree))
        if self.is_eager or len(ks) * self.kind.points(degree) >= _LEAST_WORK:
            places = [k for k in ks if self.a[k] and self.b[degree - k]]
            is_cheaper = places and (self.is_eager or self._is_cheaper(degree, places))
            if (
                is_cheaper
                and extras.optional("numpy")
                and (found := self._by_values(degree, places))
            ):
                return cast(PackedKernel, stream.kernel).reduced(*found)
        self._held = ()
        return None

    def _is_cheaper(self, degree: int, places: Sequence[int]) -> bool:
        """Compare the costs, going by the pair in the middle."""
        global _lost
        k = places[len(places) // 2]
        x, y = self.a[k], self.b[degree - k]
        bits, points = x.bits() + y.bits(), self.kind.points(degree)
        lengths = len(x.terms), len(y.terms)
        in_blocks = product_cost(lengths[0] * bits * self.axes, lengths[1] * bits * self.axes)
        by_terms = lengths[0] * lengths[1] * product_cost(x.size, y.size)
        packed = min(in_blocks + _PACKED_TERM * sum(lengths), by_terms) * len(places)
        entries = points * (len(places) * _PRODUCT + self.axes * _VALUE)
        gain = packed - (bits / PRIME_BITS + 1) * entries - _TERM * points - _CALLS
        _lost += max(gain, 0)
        is_worth_it = bool(self._held) or gain > 0  # tables that are there are kept in use
        return is_worth_it and _lost >= _IMPORT

    def _by_values(self, degree: int, places: Sequence[int]) -> tuple[IntegerTerms, Integer] | None:
        """Return the integer terms and their denominator, or None if the tables have no room."""
        pairs = [(self.a[k], self.b[degree - k]) for k in places]
        denominators = [x.denominator * y.denominator for x, y in pairs]
        common = gmpy2.lcm(mpz(1), mpz(1), *denominators)
        # A coefficient is a sum of at most `overlaps` products of two terms and a common/d.
        # So it is below 2^bits.
        sizes = [
            (x.size or x.bits()) + (y.size or y.bits()) - d.bit_length() + 1
            for (x, y), d in zip(pairs, denominators, strict=True)
        ]
        overlaps = len(pairs) * self.kind.points(degree)
        bits = max(sizes) + common.bit_length() + overlaps.bit_length()
        usable = enough_primes(primes(MOST_TERMS), bits, common)
        if not usable:
            return None
        count = primes(MOST_TERMS).index(usable[-1]) + 1
        self._held = tuple(table_of(f, self.kind, count, degree + 1) for f in (self.a, self.b))
        a, b = self._held
        if a is None or b is None:
            return None
        a.fill(places)
        b.fill([degree - k for k in places])
        moduli = moduli_of(primes(count))
        total = moduli.reduce(self._sum(a, b, degree, places, count))
        residues = a.lattice.interpolate(moduli, total, degree)
        if common != 1:
            moduli, residues = moduli_of(usable), residues[[p in usable for p in moduli.primes]]
            residues = moduli.reduce(residues * moduli.residues(limbs_of([common])))
        return dict(zip(self.kind.keys(degree), moduli.lift(residues), strict=True)), common

    def _sum(self, a: Table, b: Table, degree: int, places: Sequence[int], count: int) -> Array:
        """Return the sum of the pointwise products. Between the places, one factor is zero."""
        points = self.kind.points(degree)
        first, last = places[0], places[-1]
        step = gcd(*(k - first for k in places)) or 1
        xs = a.values[first : last + 1 : step, :count, :points]
        ys = b.values[degree - last : degree - first + 1 : step, :count, :points][::-1]
        if a is not b or first + last != degree:
            return numpy.einsum("kpn,kpn->pn", xs, ys)
        half, odd = divmod(len(xs), 2)
        total = 2 * numpy.einsum("kpn,kpn->pn", xs[:half], ys[:half])
        return total + xs[half] * ys[half] if odd else total
