"""A common denominator for each degree of all that is made of F = Id + H by substitution.

Call d - 1 the excess of a term of F of degree d. A coefficient of degree r + e in a product of r
coordinates is a sum of products of coefficients of F whose excesses add up to e. So is one of
degree 1 + e in any P_k. For x + x^2/2 + x^3/3, the excess 2 is 1 + 1 or 2, so it has lcm(4, 3).
"""

from collections.abc import Sequence

from gmpy2 import lcm, mpz

from ...core.domains.exact_numbers import Integer


def next_denominator(own: Sequence[Integer], common: Sequence[Integer]) -> Integer:
    """Return the entry that follows in `common`, given the denominators of F. Both go by excess.

    >>> int(next_denominator([1, 2, 3], [1, 2]))
    12
    """
    e = len(common)
    return lcm(mpz(1), mpz(1), *[own[j] * common[e - j] for j in range(1, e + 1)])
