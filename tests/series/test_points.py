"""Rings around a point."""

import pickle
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from lazyseries import (
    GF,
    QQ,
    NotInvertibleError,
    SeriesError,
    SeriesMap,
    SeriesRing,
    expand,
    invert,
    log,
)
from tests.support import METHODS, needs, numbers, polynomials, sympy


def moved(R, terms):
    """Return a polynomial in the variables themselves, whatever the point."""
    return R(SeriesRing(R.variables, R.over)(terms))


@given(st.integers(1, 3), st.sampled_from([0, 7]), st.sampled_from(METHODS), st.data())
def test_the_local_inverse_is_an_inverse(n, p, method, data):
    point = [data.draw(numbers(p)) for _ in range(n)]
    R = SeriesRing("xyz"[:n].replace("", " "), GF(p) if p else QQ, at=point)
    F = SeriesMap(x + moved(R, data.draw(polynomials(n, p, high=3))) for x in R.gens)
    assume(F.jacobian_determinant().valuation(1) == 0)
    G = F.local_inverse("uvw"[:n].replace("", " "), method)
    assert G.ring.at == tuple(f.to_polynomial()(*point) for f in F)
    assert F(G).agrees_with(G.ring.identity, 5) and G(F).agrees_with(R.identity, 5)


@needs("flint")
@given(numbers(), numbers(), numbers())
def test_parameters_in_the_point_and_in_the_map(a, b, k):
    assume(a * k - 2 * b * b != 0)
    formulas = ["k*x + y^2 + c", "x*y"]
    G = invert(formulas, parameters="k, c", at=[a, "c"]).subs(k=k, c=b)
    F = expand(formulas, parameters="k, c", at=[a, "c"]).subs(k=k, c=b)
    assert F(G).agrees_with(G.ring.identity, 4) and G(F).agrees_with(F.ring.identity, 4)


def test_all_operations_respect_the_point():
    R = SeriesRing("x, y", at=(1, -2))
    x, y = R.gens
    f = log(x) * y
    assert R.at == (1, -2) and f.coefficient(2, 1) == Fraction(-1, 2)
    assert repr(x * y) == "-2 - 2*(x - 1) + (y + 2) + (x - 1)*(y + 2)"
    assert repr(f).endswith("O(x - 1, y + 2)^7")
    assert f.derivative(x).agrees_with(y / x, 6) and (y / x).integral("x").agrees_with(f, 6)
    assert (x * y).to_polynomial()(3, 5) == 15 and (x * y).to_polynomial()(y, x) == x * y
    assert (x * y)(y, y) == y**2
    again = pickle.loads(pickle.dumps(f))
    assert again.ring == R and again.agrees_with(f, 8)


@needs("sympy")
def test_sympy_gets_the_variable_itself():
    x = sympy.Symbol("x")
    assert expand("x^3", at=2).to_sympy(4).expand() == x**3


def test_points_never_mix():
    f, g = expand("1/x", at=1), expand("1/x", at=2)
    for refused in lambda: f + g, lambda: SeriesMap([f, g]), lambda: f.agrees_with(g, 2):
        with pytest.raises(SeriesError, match="different points"):
            refused()
    with pytest.raises(SeriesError, match="points differ"):
        g.ring(f)
    with pytest.raises(SeriesError, match="around 1, but the value of its argument is 1/2"):
        f(g).coefficient(0)
    with pytest.raises(NotInvertibleError, match="local_inverse"):
        g.revert()
    assert f(2 * g).agrees_with(g.ring("x/2"), 6) and f.truncate(1) != g.ring(1).truncate(1)


def test_the_papers_sequence_at_a_fixed_point():
    F = expand(["x + (y - 2)^2", "y + (x - 1)^3"], at=(1, 2))
    P, G = [F.pascal_term(k) for k in range(3)], F.inverse("pascal")
    assert P[0] == F.ring.identity and P[1] == F - P[0] and P[2] == F.delta(P[1])
    assert F.partial_sum(3) == P[0] - P[1] + P[2] and F.partial_sum(5).agrees_with(G, 5)
    assert F(G).agrees_with(P[0], 7)
    assert str(F.stabilization_table(1, 2).rows[0].final) == "1 + (x - 1)"
    shear = expand(["x + y^2", "y"], at=(1, 2))
    assert shear.polynomial_inverse() == expand(["x - y^2", "y"], at=(1, 2))
    assert shear.pascal_index(5) == 2
