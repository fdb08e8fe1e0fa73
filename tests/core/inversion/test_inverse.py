from math import comb, factorial

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from lazyseries import GF, QQ, ZZ, NotInvertibleError, SeriesMap, SeriesRing, Zmod, exp, sin
from tests.oracle import Oracle
from tests.support import (
    METHODS,
    PAPER_MAP,
    coefficients,
    each_case,
    make_map,
    numbers,
    polynomials,
    read_terms,
    ring,
    terms,
)

both_methods = pytest.mark.parametrize("method", METHODS)


@both_methods
@each_case("inverses")
def test_published_inverses(case, method):
    p = case["characteristic"]
    G = make_map(case["variables"], case["map"], GF(p) if p else QQ).inverse(method)
    assert terms(G, case["order"]) == list(map(read_terms, case["inverse"]))


@both_methods
@each_case("paper")
def test_every_series_in_the_paper(case, method):
    F = make_map(case["variables"], case["map"])
    if case["kind"] == "inverse":
        found = F.inverse(method)
    else:
        found = (F.pascal_term if case["kind"] == "P" else F.partial_sum)(case["index"])
    assert terms(found[case["coordinate"]], case["order"]) == read_terms(case["terms"])


@both_methods
def test_one_term_far_out(method):
    G = make_map("x, y", PAPER_MAP).inverse(method)
    assert G[1].component(17).coefficient(14, 3) == mpq(1888, 17325)


@both_methods
@pytest.mark.parametrize("p", [0, 2, 5])
@given(data=st.data(), n=st.integers(1, 4), is_opaque=st.booleans())
def test_both_compositions_are_the_identity(method, p, data, n, is_opaque):
    R, oracle = ring(n, p), Oracle(n, 10 - n, p)
    linear = list(oracle.identity)
    for i, j, c in data.draw(
        st.lists(st.tuples(*[st.integers(0, n - 1)] * 2, numbers(p)), max_size=4)
    ):
        if i != j:
            linear[i], linear[j] = linear[j], oracle.combine((1, linear[i]), (c, linear[j]))
        elif c:
            linear[i] = oracle.combine((c, linear[i]))
    F = [oracle.combine((1, row), (1, data.draw(polynomials(n, p, low=2)))) for row in linear]
    hidden = [R.from_coefficients(lambda *m, f=f: f.get(m, 0)) for f in F]
    G = terms(SeriesMap(hidden if is_opaque else map(R, F)).inverse(method), oracle.order)
    assert oracle.after(F, G) == oracle.identity == oracle.after(G, F)


@both_methods
@pytest.mark.parametrize("second", ["y", "y + sin(y)^2 + cos(y)^2 - 1"])
def test_a_coordinate_without_higher_terms(method, second):
    G = make_map("x, y", ["x + y^2", second]).inverse(method)
    assert terms(G, 14) == [{(1, 0): 1, (0, 2): -1}, {(0, 1): 1}]


@both_methods
def test_a_map_that_is_secretly_the_identity(method):
    G = make_map("x", ["x + sin(x)^2 + cos(x)^2 - 1"]).inverse(method)
    assert terms(G, 30) == [{(1,): 1}]


@both_methods
def test_a_linear_part_without_a_unit_in_it(method):
    F = make_map("x, y", ["2x + 3y + x*y", "3x + 2y + x^2"], Zmod(6))
    oracle = Oracle(2, 8, 6)
    assert oracle.after(terms(F, 8), terms(F.inverse(method), 8)) == oracle.identity


@pytest.mark.parametrize(
    "formula",
    [
        "x/(1 - x) + x^3*sqrt(4 + x)",
        "x^2/(exp(x) - 1)",
        "log(1 + x)*cosh(x) + atan(x^2)",
        "(8 + x)^(1/3) - 2",
        "(1 + x)^(1 + x) - 1",
        "tan(asin(x)) + (1 + x)^7 - 1",
    ],
)
@both_methods
def test_every_operation_can_be_inverted(formula, method):
    F, oracle = make_map("x", [formula]), Oracle(1, 10)
    assert oracle.after(terms(F, 10), terms(F.inverse(method), 10)) == oracle.identity


@both_methods
def test_derived_series_can_be_inverted_in_two_variables(method):
    R, oracle = SeriesRing("x, y"), Oracle(2, 7)
    x, y = R.gens
    T = R.undefined(valuation=1)
    T.define(x + y * T**2)
    first = T * sin(x + y) / (x + y) + exp(x * y).integral("y") * x
    second = R.sum(lambda k: y**k, start=1) * R.product(lambda k: 1 + x**k) + (x**3).derivative(x)
    F = SeriesMap([first, second])
    G = F.inverse(method)
    assert oracle.after(terms(F, 7), terms(G, 7)) == oracle.identity
    assert G.inverse(method).agrees_with(F, 7)
    assert F(G).agrees_with(R.identity, 7)
    assert G(F).agrees_with(R.identity, 7)


def test_closed_forms_past_the_cut_offs_of_the_fast_paths():
    R = SeriesRing("x")
    lambert = [mpq((-n) ** (n - 1), factorial(n)) for n in range(1, 200)]
    assert coefficients(R("x*exp(x)").revert(), 200)[1:] == lambert
    opaque = R.from_coefficients(lambda n: mpq(1, factorial(n - 1)) if n else 0)
    assert opaque.revert().coefficient(120) == lambert[119]
    assert coefficients(opaque.revert(), 121)[1:] == lambert[:120]


@pytest.mark.parametrize("over", [ZZ, GF(2), GF(3), Zmod(12), GF(2**127 - 1)], ids=str)
@pytest.mark.parametrize("is_opaque", [False, True])
def test_catalan_numbers_in_any_characteristic(over, is_opaque):
    R = SeriesRing("x", over)
    g = (R.from_coefficients(iter([0, 1, -1])) if is_opaque else R("x - x^2")).revert()
    g.component(100)
    assert coefficients(g, 300)[1:] == [over(comb(2 * n, n) // (n + 1)) for n in range(299)]


def test_a_series_of_gaps_reverts_on_first_use():
    f = SeriesRing("x").from_coefficients(lambda n: int(n.bit_count() == 1))
    assert coefficients(f.revert(), 7) == [0, 1, -1, 2, -6, 20, -70]


@pytest.mark.parametrize(
    ("formulas", "over", "message"),
    [
        (
            ["x", "y + 3"],
            QQ,
            r"F\(0\) must be 0, but coordinate 1 has constant term 3. local_inverse",
        ),
        (["x + y", "2x + 2y + x^2"], QQ, "singular. Its determinant is 0"),
        (["2x", "y"], ZZ, "determinant is 2, which has no inverse in ZZ"),
        (["x + y", "x - y"], GF(2), "singular"),
        (["x"], QQ, "must be square"),
        (["x", "y", "x + y"], QQ, "must be square"),
    ],
)
@both_methods
def test_a_map_without_an_inverse_is_refused_at_once(formulas, over, message, method):
    with pytest.raises(NotInvertibleError, match=message):
        make_map("x, y", formulas, over).inverse(method)


def test_wrong_calls_name_the_way_out():
    with pytest.raises(ValueError, match='"auto" or "pascal"'):
        make_map("x", ["x"]).inverse("newton")
    with pytest.raises(NotInvertibleError, match="SeriesMap"):
        SeriesRing("x, y")("x").revert()
