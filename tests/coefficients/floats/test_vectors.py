"""The order of the monomials in a vector."""

from itertools import combinations_with_replacement, product

from lazyseries.coefficients.floats import vectors
from lazyseries.core.polynomials.monomials import monomial_count
from tests.support import needs


@needs("numpy")
def test_the_order_is_that_of_sorted_indices():
    for count, degree in product(range(1, 7), range(7)):
        monomials = combinations_with_replacement(range(count), degree)
        expected = [[monomial.count(i) for i in range(count)] for monomial in monomials]
        rows = vectors.exponents(count, degree)
        assert rows.tolist() == expected
        assert monomial_count(count, degree) == len(expected)
        assert vectors.places(rows).tolist() == list(range(len(expected)))
