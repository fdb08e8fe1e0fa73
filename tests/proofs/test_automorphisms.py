import random
from fractions import Fraction
from itertools import permutations
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lazyseries import (
    GF,
    QQ,
    ZZ,
    Domain,
    NotInvertibleError,
    SeriesMap,
    SeriesRing,
    UndecidableError,
    Zmod,
    exp,
)
from lazyseries.coefficients.by_name import read_domain
from lazyseries.core import limits
from lazyseries.core.limits import Budget
from tests.oracle import Oracle
from tests.support import (
    cases,
    coefficients,
    each_case,
    flint,
    make_map,
    needs,
    numbers,
    polynomials,
    ring,
    sympy,
    terms,
    thorough,
)

GAUSSIAN = QQ.extension("i^2 + 1")
NAGATA = ["x - 2y(xz + y^2) - z(xz + y^2)^2", "y + z(xz + y^2)", "z"]
COUNTEREXAMPLE = [
    "(1+xy)^3 z + y^2 (1+xy)(4+3xy)",
    "y + 3x(1+xy)^2 z + 3xy^2 (4+3xy)",
    "2x - 3x^2 y - x^3 z",
]


@each_case("automorphisms", slow=["Adamus-Bogdan 19"])
def test_published_maps(case):
    F = make_map(case["variables"], case["map"], QQ if case["over"] == "QQ" else GAUSSIAN)
    G = [g.to_polynomial() for g in F.polynomial_inverse()]
    assert F.is_keller()
    assert [g.degree() for g in G] == case["inverse_degrees"]
    assert [len(g.to_dict()) for g in G] == case["inverse_terms"]
    assert F.pascal_index(200) == case["pascal_index"]


def test_formula_2_gives_the_inverse_of_a_pascal_finite_map():
    F = make_map("x, y, z", NAGATA)
    inverse = make_map("x, y, z", ["x + 2y(xz + y^2) - z(xz + y^2)^2", "y - z(xz + y^2)", "z"])
    assert F.partial_sum(F.pascal_index(10)) == inverse == F.polynomial_inverse()
    assert F.pascal_index(2) is None


def test_long_runs_of_zero_components():
    G = make_map("x, y, z", ["x + y^20", "y + z^3", "z"]).polynomial_inverse()
    assert make_map("x, y, z", ["x - (y - z^3)^20", "y - z^3", "z"]) == G


def test_the_counterexample_to_the_jacobian_conjecture():
    F = make_map("x, y, z", COUNTEREXAMPLE)
    points = [
        (0, 0, -Fraction(1, 4)),
        *[(s, -s * Fraction(3, 2), Fraction(13, 2)) for s in (1, -1)],
    ]
    assert {tuple(f.to_polynomial()(*a) for f in F) for a in points} == {(Fraction(-1, 4), 0, 0)}
    assert F.jacobian_determinant() == -2
    assert F.is_keller()
    assert not F.is_automorphism()
    with pytest.raises(NotInvertibleError, match=r"nonzero component of degree 5\d, .* = 49"):
        F.polynomial_inverse()
    (t,) = SeriesRing("t").gens
    line = SeriesMap([F[2] / 2, F[1], F[0]]).inverse()[0](t, 0, t)
    assert coefficients(line, 11)[1::3] == [1, -4, 21, -120]


@pytest.mark.parametrize(
    ("formulas", "over", "is_keller", "witness"),
    [
        (["x - x^3", "y"], GF(3), True, "nonzero component of degree 9, above the bound 3"),
        (["x + x^2", "y"], GF(4), True, "nonzero component of degree 4"),
        (["x + x^2", "y"], QQ, False, r"determinant 1 \+ 2\*x is not constant"),
        (["x + y^2*(x^2 + x)", "y"], GF(2), False, "is not constant"),
        (["x^3", "y"], QQ, False, "determinant is 0 at the origin"),
        (["2x", "y + x^2"], ZZ, False, "no inverse in ZZ"),
        (["x + 2x^2", "y"], Zmod(6), False, "is not constant"),
        (["1", "2"], QQ, False, "determinant is 0"),
    ],
)
def test_a_no_states_its_witness(formulas, over, is_keller, witness):
    F = make_map("x, y", formulas, over)
    assert F.is_keller() is is_keller
    assert not F.is_automorphism()
    with pytest.raises(NotInvertibleError, match=witness):
        F.polynomial_inverse()


@pytest.mark.parametrize(
    ("over", "c"),
    [
        (QQ, "1/2"),
        (ZZ, "5"),
        (Zmod(6), "2"),
        (GF(9), "a"),
        (GAUSSIAN, "i"),
        (QQ.extension("r^9 - 2"), "r"),
        (GAUSSIAN.extension("s^2 - i"), "s"),
        *([(sympy.QQ.frac_field(sympy.Symbol("k")), "1/k"), (sympy.QQ_I, "I")] if sympy else []),
        *([(K.parameters("k"), "1/k") for K in (QQ, GF(2), GAUSSIAN)] if flint else []),
    ],
    ids=str,
)
def test_a_constant_term_and_a_linear_part_over_any_reduced_ring(over, c):
    F = make_map("x, y", [f"y + 1 + ({c})*x^2", "3 - x"], over)
    assert F.polynomial_inverse() == make_map("x, y", ["3 - y", f"x - 1 - ({c})*(3 - y)^2"], over)
    assert make_map("x, y", [f"x + ({c})*y^2", "y"], over).pascal_index(9) == 2


def test_no_bound_applies_modulo_4():
    F = make_map("x", ["x + 2x^2"], Zmod(4))
    for ask in F.is_automorphism, F.polynomial_inverse:
        with pytest.raises(UndecidableError, match="nilpotent"):
            ask()
    assert F.polynomial_inverse(degree=2) == F


def test_a_work_limit_is_no_answer(monkeypatch):
    monkeypatch.setattr(limits, "PROOF_DEGREE", 30)
    with pytest.raises(UndecidableError, match="limit of 30"):
        make_map("x, y, z", ["x + y^20", "y + z^3", "z"]).is_automorphism()


def test_a_probe_that_sees_nothing_proves_nothing(monkeypatch):
    from lazyseries.proofs.probes import Probe

    monkeypatch.setattr(Probe, "point", lambda self: [self.domain(0)] * len(self.terms))
    F = make_map("x, y", ["x + x^2", "y"])
    assert F.pascal_index(4) is None
    assert not F.is_keller()
    with pytest.raises(UndecidableError):
        F.is_automorphism()


@pytest.mark.parametrize("name", ["is_keller", "is_automorphism", "polynomial_inverse"])
def test_a_series_is_not_taken_for_a_polynomial(name):
    with pytest.raises(UndecidableError, match="not known to be a polynomial"):
        getattr(make_map("x", ["sin(x)"]), name)()


@pytest.mark.parametrize(
    ("formula", "over", "index"),
    [
        ("x", QQ, 1),
        ("x + 1", QQ, 2),
        ("2x", QQ, None),
        ("x + x^2", GF(2), None),
        ("3x", Zmod(8), 3),
    ],
)
def test_pascal_index_is_about_polynomials_and_not_their_values(formula, over, index):
    assert make_map("x", [formula], over).pascal_index(40) == index


@pytest.mark.parametrize("p", [0, 2, 7, 65537])
@given(data=st.data(), n=st.integers(2, 3), is_expanded=st.booleans())
def test_products_of_triangular_and_linear_maps(p, data, n, is_expanded):
    R, oracle = ring(n, p), Oracle(n, 10**6, p)
    F, plain, inverse = R.identity, oracle.identity, oracle.identity
    for high in (1, 2, 1, 2, 1):
        i = data.draw(st.integers(0, n - 1))
        h = {m: c for m, c in data.draw(polynomials(n, p, high=high)).items() if not m[i]}
        c = data.draw(numbers(p).filter(bool))
        step, back = list(oracle.identity), list(oracle.identity)
        step[i] = oracle.combine((c, step[i]), (1, h))
        back[i] = oracle.combine((Fraction(1) / c, back[i]), (-Fraction(1) / c, h))
        F = SeriesMap(map(R, step))(F)
        plain, inverse = oracle.after(step, plain), oracle.after(inverse, back)
    F = SeriesMap(map(R, plain)) if is_expanded else F
    assert F.is_keller()
    assert [g.to_polynomial().to_dict() for g in F.polynomial_inverse()] == inverse


@pytest.mark.parametrize("p", [0, 3])
@given(data=st.data(), n=st.integers(1, 4))
def test_the_determinant_against_the_sum_over_permutations(p, data, n):
    R = ring(n, p)
    F = SeriesMap([R(data.draw(polynomials(n, p, high=2))) for _ in range(n)])
    J = F.jacobian()
    expected = sum(
        (-1) ** sum(s[j] > s[i] for i in range(n) for j in range(i))
        * prod(J[i][s[i]] for i in range(n))
        for s in permutations(range(n))
    )
    assert F.jacobian_determinant() == expected
    assert F.jacobian_determinant().agrees_with(expected, 6)


def test_the_determinant_of_series():
    x, y = SeriesRing("x, y").gens
    F = SeriesMap([x * exp(-y), y * exp(-x)])
    assert F.jacobian()[0][1].agrees_with(-x * exp(-y), 8)
    assert F.jacobian_determinant().agrees_with((1 - x * y) * exp(-x - y), 8)


def test_24_variables():
    R, draw = ring(24), random.Random(1).choice
    X = R.gens
    F = SeriesMap(
        x + sum(draw(X[12:]) * draw(X[12:]) * draw(X[i + 1 :]) for _ in range(3 * (i < 12)))
        for i, x in enumerate(X)
    )
    oracle = Oracle(24, 8)
    assert F.is_keller()
    assert oracle.after(terms(F, 8), terms(F.polynomial_inverse(), 8)) == oracle.identity


def test_a_domain_of_the_users_own_needs_no_probe():
    class Fractions(Domain):
        is_reduced = True

        def convert(self, value):
            return Fraction(0) + value

        def divide(self, a, b):
            return a / b

    F = make_map("x, y, z", NAGATA, Fractions)
    assert F.pascal_index(5) == 3
    assert F.polynomial_inverse()[1] == F.ring("y - z(xz + y^2)")
    assert not make_map("x, y, z", COUNTEREXAMPLE, Fractions).is_automorphism()


@pytest.mark.parametrize(("over", "place"), [(QQ, "modulo"), (GF(101), "over an extension")])
def test_a_determinant_too_large_to_show_is_refuted_at_a_point(over, place):
    F = make_map("x, y, z", [f"{v} + {v}(x + 2y + {k}z)^30" for k, v in enumerate("xyz", 1)], over)
    with pytest.raises(NotInvertibleError, match=f"1 at the origin, and .* another point {place}"):
        F.polynomial_inverse()


def test_a_composition_past_the_budget_is_no_answer(monkeypatch):
    monkeypatch.setattr(limits.Budget.__init__, "__defaults__", (100,))
    with pytest.raises(UndecidableError, match="exact composition is past the limit of 100"):
        make_map("x, y, z", NAGATA).pascal_index(5)


def hard_map(case):
    over = read_domain(case["over"])
    over = over.parameters(case["parameters"]) if "parameters" in case else over
    return make_map(case["variables"], case["map"], over)


@needs("flint")
@each_case(
    "hard_maps", slow=["de Bondt 5", "de Bondt 5, multiplied out", "de Bondt 6", "twelve variables"]
)
@thorough
def test_the_published_hard_maps(case):
    F = hard_map(case)
    assert F.is_keller(proof=False) and F.is_automorphism(proof=False)
    assert F.is_keller() and F.is_automorphism()
    G = [g.to_polynomial() for g in F.polynomial_inverse()]
    assert [g.degree() for g in G] == case["inverse_degrees"]
    point, values = [k - 2 for k in range(len(F))], dict.fromkeys(F.ring.over.names, 2)
    image = [f.to_polynomial().subs(**values)(*point) for f in F]
    assert [g.subs(**values)(*image) for g in G] == point
    changed = SeriesMap([F[0] + F.ring("X1*X4^2"), *F[1:]])
    assert not any(
        f(proof) for f in (changed.is_keller, changed.is_automorphism) for proof in (False, True)
    )


@thorough
@needs("flint")
def test_a_map_with_parameters_is_decided_when_multiplied_out():
    F = hard_map(cases("hard_maps")[-1])
    flat = SeriesMap(F.ring(str(f.to_polynomial())) for f in F)
    assert flat.polynomial_inverse() == F.polynomial_inverse()


@pytest.mark.parametrize("over", [QQ, GF(2), GF(9), GF(2**61 - 1)], ids=str)
def test_random_points_take_no_keller_map_for_an_automorphism(over):
    p = min(over.characteristic() or 2, 3)
    F = make_map("x, y", [f"x - x^{p}", "y"], over)
    assert F.is_keller(proof=False) == (p == over.characteristic())
    assert not F.is_automorphism(proof=False)
    assert make_map("x, y", ["x + (y + x^3)^2 + 1", "y + x^3"], over).is_automorphism(proof=False)


def test_past_the_limit_on_work_random_points_are_offered(monkeypatch):
    monkeypatch.setattr(Budget.__init__, "__defaults__", (3 * 10**6,))
    names = "xyzuvw"  # a triangular map, whose inverse is dense and of degree 243
    formulas = [f"{x} + ({'+'.join([*names[k + 1 :], '0'])})^3" for k, x in enumerate(names)]
    F = make_map(list(names), formulas)
    with pytest.raises(UndecidableError, match="proof=False"):
        F.is_automorphism()
    assert F.is_automorphism(proof=False)
