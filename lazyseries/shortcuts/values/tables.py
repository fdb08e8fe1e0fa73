"""The values of the components of a stream, which all its products share."""

from __future__ import annotations

import weakref
from collections.abc import Sequence
from itertools import repeat

import gmpy2

from ...core import resources
from ...core.extras import Array, numpy
from ...core.polynomials.kernels.kernel import Component
from ..moduli import MOST_TERMS, limbs_of, moduli_of, primes
from ..shortcut import ROOM
from .lattice import Lattice

#: A table is made for so many times the degree and the primes that are needed at the time. More
#: would save making it again, and would make each new component dearer.
_GROWTH = 1.3

_tables: weakref.WeakValueDictionary[int, Table] = weakref.WeakValueDictionary()
_lattices: weakref.WeakValueDictionary[type, Lattice] = weakref.WeakValueDictionary()


class Table:
    """Values for degrees below `size`, modulo `count` primes, by degree, prime and point."""

    def __init__(
        self, components: list[Component], lattice: Lattice, count: int, size: int
    ) -> None:
        self.components, self.lattice, self.count, self.size = components, lattice, count, size
        self.moduli = moduli_of(primes(count))
        self.values = numpy.zeros((size, count, lattice.points(size - 1)))
        self.limbs: dict[int, Array] = {}
        self._filled: set[int] = set()

    def fill(self, degrees: Sequence[int]) -> None:
        """Evaluate the components of these degrees, where that is not yet done."""
        missing = sorted(set(degrees) - self._filled)
        for start in range(0, len(missing), self.lattice.at_once):
            group = missing[start : start + self.lattice.at_once]
            values = self.lattice.evaluate(self.moduli, self._residues(group), group[-1], self.size)
            self.values[group] = values.transpose(1, 0, 2)
            self._filled.update(group)

    def _residues(self, degrees: Sequence[int]) -> Array:
        """Return the coefficients, by prime, component and monomial."""
        moduli, lattice, inverses = self.moduli, self.lattice, []
        residues = numpy.zeros((self.count, len(degrees), lattice.points(degrees[-1])))
        for k, degree in enumerate(degrees):
            part = self.components[degree]
            if degree not in self.limbs:
                numbers = map(part.terms.get, lattice.keys(degree), repeat(0))
                self.limbs[degree] = limbs_of(list(numbers))
            residues[:, k, : len(self.limbs[degree])] = moduli.unreduced(self.limbs[degree])
            # Where a prime divides the denominator, any value will do: that prime is skipped.
            modulus = moduli.product // gmpy2.gcd(moduli.product, part.denominator)
            inverses.append(gmpy2.invert(part.denominator, modulus) if modulus > 1 else 1)
        if any(inverse != 1 for inverse in inverses):
            residues = moduli.reduce(residues) * moduli.residues(limbs_of(inverses))[:, :, None]
        return moduli.reduce(residues)


def table_of(
    components: list[Component], kind: type[Lattice], count: int, size: int
) -> Table | None:
    """Return a table that is at least so large, or None if there is no room for one."""
    old = _tables.get(id(components))
    if old is not None and old.count >= count and old.size >= size:
        return old
    count = len(primes(min(int(count * _GROWTH) + 1, MOST_TERMS)))
    size = min(int(size * _GROWTH) + 1, MOST_TERMS)
    wanted = 8 * count * size * kind.points(size - 1)
    if wanted + sum(table.values.nbytes for table in _tables.values() if table is not old) > ROOM:
        return None
    resources.keep(wanted // size, size)
    lattice = _lattices.get(kind)
    if lattice is None or lattice.count < count or lattice.size < size:
        lattice = _lattices[kind] = kind(count, size)
    table = _tables[id(components)] = Table(components, lattice, count, size)
    table.limbs = {} if old is None else old.limbs
    return table
