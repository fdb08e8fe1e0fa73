"""A proven bound on the next degree of an inverse over QQ, and a denominator for it.

It is the tree of `tree.py` on one number for each level and degree. The sum of the absolute values
of a product's coefficients is at most the product of those sums. The finished degrees of G enter
with their true sizes, so that slack does not pile up from degree to degree.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import lcm, mpz

from ...core.domains.exact_numbers import Integer
from ...core.polynomials.kernels.rows import IntegerRow


class Bound(NamedTuple):
    """Times `denominator`, each coordinate has integers whose absolute sum is at most `norm`."""

    norm: Integer
    denominator: Integer

    @staticmethod
    def of(rows: Sequence[IntegerRow]) -> Bound:
        """Return the bound of the coordinates of a map, in one degree."""
        common = lcm(mpz(1), *(row.denominator for row in rows))
        norms = (sum(map(abs, row.numerators)) * (common // row.denominator) for row in rows)
        return Bound(max(norms), common)

    def times(self, other: Bound) -> Bound:
        return Bound(self.norm * other.norm, self.denominator * other.denominator)


NOTHING = Bound(mpz(0), mpz(1))


def _total(bounds: Sequence[Bound]) -> Bound:
    nonzero = [bound for bound in bounds if bound.norm]
    common = lcm(mpz(1), mpz(1), *(denominator for _, denominator in nonzero))
    return Bound(sum(norm * (common // denominator) for norm, denominator in nonzero), common)


def extended(levels: Sequence[Sequence[Bound]], G: Sequence[Bound], Q: Bound) -> list[list[Bound]]:
    """Return the levels from 1 on with one more degree, given G below it and Q at it."""
    result = [[Q]]
    for level in reversed(levels):
        result.append([*level, next_of(G, result[-1])])
    return result[::-1]


def next_of(G: Sequence[Bound], children: Sequence[Bound]) -> Bound:
    """Return the next degree of a level. G is given from degree 1 on, as far as it is known."""
    return _total([g.times(v) for g, v in zip(G, reversed(children), strict=False) if v.norm])
