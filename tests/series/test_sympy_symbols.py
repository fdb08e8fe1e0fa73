"""`to_sympy` gives back the user's own symbols."""

import copy
import pickle

import pytest

from lazyseries import (
    QQ,
    PuiseuxRing,
    SeriesMap,
    SeriesRing,
    branches,
    exp,
    expand,
    invert,
    solve_implicit,
)
from tests.support import needs, run_python

sympy = pytest.importorskip("sympy")
PLAIN = sympy.Symbol("x")
KINDS = {"positive": lambda name: sympy.Symbol(name, positive=True), "dummy": sympy.Dummy}


@pytest.fixture(params=KINDS)
def symbols(request):
    return list(map(KINDS[request.param], "xya"))


def test_variables(symbols):
    x, y, _ = symbols
    f = expand(sympy.exp(x))
    assert f.to_sympy(3).subs(x, 1) == sympy.Rational(5, 2)
    assert sympy.sympify(f.truncate(2) ** 2) == 1 + 2 * x + x**2
    assert (f * f - 1).derivative(x).to_sympy(2) == 2 + 4 * x
    assert expand(1 / x, at=1).to_sympy(2) == 2 - x
    assert expand(sympy.sqrt(x)).to_sympy(1) == sympy.sqrt(x)
    assert invert(x - x**2).to_sympy(3) == x + x**2
    assert invert(x - x**2, names=y).to_sympy(3) == y + y**2
    assert list(invert([x + y**2, y]).to_sympy(3)) == [x - y**2, y]
    assert solve_implicit(y - x - y**2, y)[str(y)].to_sympy(3) == x + x**2
    assert {g.to_sympy(2) for g in branches(y**2 - x**2, y)} == {x, -x}
    assert expand(str(x), variables=[x]).to_sympy(2) == x


def test_rings(symbols):
    x, y, _ = symbols
    R, named = SeriesRing([x, y]), SeriesRing([str(x), str(y)])
    assert (R, hash(R), repr(R)) == (named, hash(named), repr(named))
    assert exp(R.gens[0]).to_sympy(2) == 1 + x
    assert PuiseuxRing(x).gens[0].to_sympy(2) == x
    for f in named(x) + named(y), named.gens[0] + R.gens[1], R(sum(named.gens)):
        assert f.to_sympy(2) == x + y
    assert (named.gens[0].truncate(2) * R.gens[1].truncate(2)).to_sympy() == x * y
    assert list(SeriesMap([named.gens[0], R.gens[1]]).inverse().to_sympy(2)) == [x, y]
    assert named.gens[0].to_sympy(2) == sympy.Symbol(str(x))


@needs("flint")
def test_parameters(symbols):
    x, y, a = symbols
    for given in a, [a], str(a):
        f = expand(sympy.sin(a + x), parameters=given)
        assert f.to_sympy(2) == sympy.sin(a) + x * sympy.cos(a)
        assert (2 * f.coefficient(1)).to_sympy() == 2 * sympy.cos(a)
    assert invert(a * x, parameters=a).to_sympy(2) == x / a
    assert expand(a * x * y, parameters=[a, y]).subs(**{str(y): 2}).to_sympy(2) == 2 * a * x
    (c,), (plain,) = QQ.parameters([a]).gens, QQ.parameters(str(a)).gens
    assert c.field == plain.field
    assert (plain + c).to_sympy() == 2 * a
    assert (expand(x) * c).to_sympy(2) == a * x
    assert expand(a * x, parameters=a)(expand(y)).to_sympy(2) == a * y
    assert plain.to_sympy() == sympy.Symbol(str(a))
    g = sympy.Function("g")
    found = solve_implicit([g(x).diff(x) - a * g(x), g(0) - 1], g(x), parameters=str(a))
    assert found["g"].to_sympy(2) == 1 + a * x


def test_other_series_keep_their_own_symbols():
    x = KINDS["positive"]("x")
    f = expand(x)
    assert expand("x").to_sympy(2) == expand(PLAIN).to_sympy(2) == PLAIN
    assert (f + expand(PLAIN)).to_sympy(2) == (expand(PLAIN) + f).to_sympy(2) == 2 * PLAIN
    assert f.to_sympy(2) == x
    R = SeriesRing("x")
    assert R(PLAIN).ring is R


@needs("flint")
def test_a_pickle_keeps_the_names_alone():
    x, a, k = map(KINDS["positive"], "xak")
    f = expand(
        sympy.Sum(a * x**k * (1 + x) ** sympy.Rational(1, 3), (k, 1, sympy.oo)), x, parameters=a
    )
    data = pickle.dumps(f)
    assert pickle.loads(data).to_sympy(2) == sympy.Symbol("a") * PLAIN
    assert f.ring(pickle.loads(data)).to_sympy(2) == a * x
    assert copy.deepcopy(f.truncate(2)).to_sympy() == a * x
    code = f"import pickle; print(3 * pickle.loads({data!r}).coefficient(2))"
    assert run_python(code, without=["sympy"]) == "4*a"


@needs("flint")
def test_the_time_of_an_iterate(symbols):
    x, t, _ = symbols
    assert expand(x + x**2).iterate(t).to_sympy(3) == x + t * x**2
    assert list(expand([x**2]).flow(t).to_sympy(3)) == [x + t * x**2]


@pytest.mark.parametrize("options", [{}, {"modulus": 5}])
def test_a_poly_is_no_operand(options):
    with pytest.raises(TypeError, match="not Poly"):
        SeriesRing("x").gens[0] * sympy.Poly(PLAIN + 4 * PLAIN**2, PLAIN, **options)
