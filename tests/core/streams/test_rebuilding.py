"""A node makes itself again from its operands and its parameters."""

from math import comb, factorial

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, SeriesRing, exp
from lazyseries.core.polynomials import graded
from lazyseries.core.polynomials.space import space_of
from lazyseries.core.streams.reading import parts_below
from lazyseries.core.streams.rules.products import Product
from lazyseries.core.streams.stream import Stream
from lazyseries.core.walks import postorder
from lazyseries.series.operands import stream_of
from lazyseries.series.series import series
from tests.support import coefficients

R = SeriesRing("x")
(x,) = R.gens


def terms_of(stream, order):
    return graded.terms(stream.kernel, parts_below(stream, order))


@pytest.mark.parametrize(
    "operation",
    [
        lambda u: u**5,
        lambda u: (1 + u) ** mpq(1, 3),
        lambda u: 3 * u - u * u,
        lambda u: u / (1 - u),
        lambda u: exp(u).derivative("x").integral("x"),
        lambda u: u.revert(),
    ],
)
def test_a_recipe_is_rebuilt_on_another_leaf(operation):
    old, new = R.from_coefficients([0, 1, 1]), R.from_coefficients([0, 1, -2])
    root = stream_of(operation(old))
    images = {stream_of(old): stream_of(new)}
    for node in postorder([root], lambda node: node.operands):
        if node not in images:
            images[node] = node.rebuilt([images[operand] for operand in node.operands])
    assert terms_of(images[root], 8) == terms_of(stream_of(operation(new)), 8)
    assert terms_of(images[root], 8) != terms_of(root, 8)


def test_a_recipe_is_rebuilt_over_other_coefficients():
    root = stream_of((1 + x / 2) ** 9 - 3 * x)
    kernel = space_of(SeriesRing("x", GF(101))).kernel
    images = {}
    for node in postorder([root], lambda node: node.operands):
        assert node.is_arithmetic
        operands = [images[operand] for operand in node.operands]
        images[node] = node.rebuilt(operands, kernel, kernel.domain)
    expected = {(k,): (comb(9, k) * pow(2, -k, 101) - 3 * (k == 1)) % 101 for k in range(10)}
    assert terms_of(images[root], 12) == expected


def test_a_product_keeps_its_starts():
    f = stream_of(1 / (1 - x))
    tails = Product(f, f, (1, 1)).rebuilt([stream_of(1 + x)] * 2)
    assert terms_of(tails, 5) == {(2,): 1}


def test_a_leaf_stays_what_it_is():
    source = stream_of(R.from_coefficients(iter([1, 2, 3])))
    assert source.rebuilt([]) is source


def test_substitution_passes_through_a_new_kind_of_formula():
    class Multiple(Stream):
        settings = ("n",)
        is_formula = True

        def __init__(self, base, n):
            super().__init__(base.kernel, [base])
            self.base, self.n = base, n

        def rule(self, degree):
            return self.kernel.combine([self.kernel.constant(self.n)], [(yield self.base, degree)])

    f = series(space_of(R), Multiple(stream_of(exp(x)), 7))
    assert coefficients(f(2 * x), 9) == [QQ(7 * 2**k) / factorial(k) for k in range(9)]
    assert f.computed == 0
