"""What a result with parameters rests on, and what becomes of that."""

import json
import math
import pickle
import threading
from fractions import Fraction

import pytest

from lazyseries import (
    GF,
    QQ,
    PuiseuxRing,
    SeriesError,
    SeriesMap,
    SeriesRing,
    branches,
    expand,
    hypergeometric,
    invert,
    solve_implicit,
    sqrt,
)
from lazyseries.cli.main import main
from tests.support import flint, needs

pytestmark = needs("flint", "sympy")


@pytest.mark.parametrize(
    ("formula", "at", "conditions"),
    [
        ("1/(1 - a*x) + sin(a + x)", 0, ()),
        ("sqrt(a^2 + x)", 0, ("a > 0",)),
        ("sqrt(a^2)*x", 0, ("a >= 0",)),
        ("sqrt((1 - a)^2 + x)", 0, ("-a + 1 > 0",)),
        ("(a^3 + x)^(1/3)", 0, ("a != 0", "a is real")),
        ("sqrt(a*x + x^2)", 0, ("a != 0",)),
        ("a/(a + x)", 0, ("a != 0",)),
        ("atan(a*x)", "inf", ("a > 0",)),
        ("atan(-a*x)", "inf", ("a > 0",)),
        ("x*tan(a + x)", 0, ("cos(a) != 0",)),
        ("sqrt(1 - sin(a)^2 + x)", 0, ("cos(a) > 0",)),
        ("log(a + I*x)", 0, ("a != 0", "a is not negative")),
    ],
)
def test_the_conditions_of_a_formula(formula, at, conditions):
    f = expand(formula, parameters="a", at=at)
    assert set(f.conditions) == set(conditions) == set(pickle.loads(pickle.dumps(f)).conditions)


def root():
    return expand("sqrt(a^2 + x)", parameters="a")


def in_a_ring():
    R = SeriesRing("x", QQ.parameters("a"))
    return R, R.gens[0], R.over.gens[0]


WAYS = {
    "series": root,
    "sum": lambda: 1 + root() - 1,
    "map": lambda: SeriesMap([root()])[0],
    "composition": lambda: root()(expand("sin(x)")),
    "code": lambda: sqrt(in_a_ring()[2] ** 2 + in_a_ring()[1]),
    "infinite sum": lambda: in_a_ring()[0].sum(lambda k: root() * (k == 0)),
    "truncation": lambda: root().truncate(2),
    "arithmetic of truncations": lambda: (root().truncate(2) * 2 + 1 - 1) / 2,
    "series of a truncation": lambda: root().ring(root().truncate(2)),
    "series of a coefficient": lambda: root().ring(1) * (root().coefficient(0) + 0),
    "element": lambda: root().ring(root().ring.over("sqrt(a^2)")),
    "pickle": lambda: pickle.loads(pickle.dumps(root().truncate(2))),
    "other parameter": lambda: expand("sqrt(b^2 + x)", parameters="a, b").subs(b="a"),
    "two variables": lambda: expand("sqrt(a^2 + x*y)", parameters="a")(*[in_a_ring()[1]] * 2),
}


@pytest.mark.parametrize("way", WAYS)
def test_a_condition_goes_wherever_the_result_goes(way):
    assert WAYS[way]().subs(a=2).coefficient(0) == 2
    with pytest.raises(SeriesError, match=r"a = -2: the condition a >=? 0 fails"):
        WAYS[way]().subs(a=-2).coefficient(0)


def test_a_leading_term_that_vanishes():
    for f in (
        expand("x/(a + x)", parameters="a"),
        expand("x/(a + x)", parameters="a", over=GF(5)),
        expand("asin(1 - a - x^2)", parameters="a"),
        solve_implicit("a*y = a*x + y^2", "y", parameters="a")["y"],
        invert("a*x^3 + x^4", parameters="a"),
    ):
        with pytest.raises(SeriesError, match="a != 0"):
            f.subs(a=0)


def test_numbers_and_code():
    f = root()
    assert f.to_function(9)(0.01, a=2) == pytest.approx(math.sqrt(4.01))
    for a in -2, 0, 2j:
        with pytest.raises(SeriesError, match="a > 0"):
            f.to_function(9)(0.01, a=a)
    assert "# valid where a > 0" in f.to_code(3, "python")
    assert "/* valid where a > 0 */" in SeriesMap([f]).to_code(3, "c")
    scope = {}
    exec(expand("exp(I*w + x)", parameters="w").to_code(1, "python"), scope)
    assert scope["f"](0, 4) == pytest.approx(complex(math.cos(4), math.sin(4)))


@needs("matplotlib")
def test_arrays_and_pictures():
    with pytest.raises(SeriesError, match="a > 0"):
        root().to_function(3)(0.1, a=[1, -1])
    with pytest.raises(SeriesError, match="a > 0"):
        root().plot(3, 1, a=-1)


def test_the_command_line(capsys):
    command = ["expand", "sqrt(a^2 + x)", "--parameters", "a", "--order", "2", "--format"]
    for form in "text", "formula", "latex":
        assert main([*command, form]) == 0
        assert "conditions: a > 0\n" in capsys.readouterr().out
    assert main([*command, "json"]) == 0
    assert json.loads(capsys.readouterr().out)["conditions"] == ["a > 0"]


@pytest.mark.parametrize(
    ("formula", "a", "value"),
    [
        ("1/(1 + sqrt(a))", 1 + 1e-12, 0.5),
        ("a/(1 + sqrt(1 + a))", 1e-20, 5e-21),
        ("(1 - a)^12", 0.999, (1 - 0.999) ** 12),
        ("1/cos(a)^2", 1.5707963, math.cos(1.5707963) ** -2),
        ("(sin(a) - sin(a)^3)/cos(a)", 1.5707963, math.sin(1.5707963) * math.cos(1.5707963)),
        ("exp(-a^2)", 30, 0),
        ("sqrt(a/(a - 1))", -1, math.sqrt(0.5)),
    ],
)
def test_a_coefficient_keeps_the_digits_of_its_formula(formula, a, value):
    found = expand(f"{formula} + x", parameters="a").to_function(1)(0, a=a)
    assert found == pytest.approx(value, rel=1e-11, abs=0)


def test_a_coefficient_is_short():
    K = QQ.parameters("a").constants()
    assert str(K("(sin(a) - sin(a)^3)/cos(a)")) == "sin(a)*cos(a)"
    assert str(K("(1 + sqrt(a))^3/(1 + sqrt(a))^2")) == "1 + sqrt(a)"
    assert str(expand("log(exp(10^(-6000)) + x)").coefficient(0) * 10**6000) == "1"


def test_the_two_infinities():
    above, below = (PuiseuxRing("x", at=at)("sqrt(x^2 + 1)") for at in ("inf", "-inf"))
    with pytest.raises(SeriesError, match="different rings"):
        above + below
    with pytest.raises(SeriesError, match="another side"):
        above(PuiseuxRing("t")("-1/t"))
    assert below(PuiseuxRing("t")("-1/t")).coefficient(-1) == 1
    assert invert("-x - atan(x)", at="inf").ring.at == ("-inf",)


def test_the_precision_of_flint_is_left_as_it_was():
    before = flint.ctx.prec

    def work(k):
        for j in range(10):
            expand(f"1/(x + exp({k}/{j + 7}) - 1)").to_function(2)

    threads = [threading.Thread(target=work, args=(k,)) for k in range(1, 4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert flint.ctx.prec == before


def test_a_gaussian_factor_that_is_left_below_the_line():
    assert complex(expand("log(x*tanh(1/2))", at="1 + I").coefficient(1)) == 0.5 - 0.5j
    assert float(expand("asinh(x - 2)", at="sqrt(2)").coefficient(0)) == pytest.approx(
        math.asinh(math.sqrt(2) - 2)
    )


def test_the_root_of_a_quotient_with_a_root_below_the_line():
    found = complex(invert("x^2/(pi - I)").coefficient(Fraction(1, 2)))
    assert found == pytest.approx((math.pi - 1j) ** 0.5)


def test_a_condition_that_rounding_would_hide():
    with pytest.raises(SeriesError, match="!= 0 fails"):
        expand("tan(a*x)", at="pi/4", parameters="a").to_function(2)(0.8, a=2)


def test_a_parameter_that_could_take_an_argument_across_a_cut():
    assert "log(a) is real" in expand("(a^x)^x", at=-1, parameters="a").conditions
    assert expand("(-1 + a*x)^(1/3)", parameters="a").conditions == ("a is real",)


@pytest.mark.parametrize(
    "rebuild",
    [
        lambda f: f.ring(f.truncate(2).to_dict()),
        lambda f: PuiseuxRing("x", over=f.ring.over)(f.truncate(2).to_dict()),
        lambda f: f.ring.from_coefficients([f.coefficient(0), f.coefficient(1)]),
        lambda f: f.ring.from_components([f.component(0), f.component(1).to_dict()]),
        lambda f: f.ring.from_components([f.ring(f.component(k)) for k in (0, 1)]),
    ],
)
def test_dicts_and_lists_pass_conditions_on(rebuild):
    g = rebuild(expand("sqrt(a^2 + x)", parameters="a"))
    assert g.conditions == ("a > 0",)
    assert str(g.subs(a=2).to_polynomial()) == "2 + 1/4*x"
    with pytest.raises(SeriesError, match="a > 0"):
        g.subs(a=-2).truncate(2)


@pytest.mark.parametrize(("b", "terms"), [(2, "64 - 16*x"), (-1, "-1/8 - 1/64*x"), (0, "1")])
def test_a_whole_exponent_admits_a_negative_base(b, terms):
    f = expand("(a + x)^b", parameters="a, b")
    assert str(f.subs(a=-8, b=b).truncate(2)) == terms
    with pytest.raises(SeriesError, match="not real"):
        f.subs(a=-8, b="1/2").truncate(2)


def test_initial_values_and_lists_of_a_function_pass_conditions_on():
    f = expand("sqrt(a^2 + x)", parameters="a")
    R, c = f.ring, f.coefficient(0)
    u = R.undefined()
    R.define_implicitly([(u, [c])], [u.derivative() - u])
    for g, terms in (u, "2 + 2*x"), (hypergeometric([c], [1], R("x")), "1 + 2*x"):
        assert str(g.subs(a=2).truncate(2)) == terms
        with pytest.raises(SeriesError, match=r"a >=? 0"):
            g.subs(a=-2).truncate(2)


def modulus():
    """Return |a|, as the coefficient a that holds for a > 0."""
    return expand("sqrt(a^2 + x)", parameters="a, b").coefficient(0)


def modulus_from_degree_one(n):
    return modulus() if n else 1


def times_modulus(c):
    return c * modulus()


@pytest.mark.parametrize(
    ("build", "terms"),
    [
        (lambda R, c: R("b + x").subs(b=c), "2 + x"),
        (lambda R, c: SeriesMap([R("b + x")]).subs(b=c)[0], "2 + x"),
        (lambda R, c: R(R("b + x").truncate(2).subs(b=c)), "2 + x"),
        (lambda R, c: R(R.over("b").subs(b=c)), "2"),
        (lambda R, c: R.from_coefficients(modulus_from_degree_one), "1 + 2*x"),
        (lambda R, c: R.from_coefficients(iter([1, c])), "1 + 2*x"),
        (lambda R, c: R.from_components(iter([{}, {1: c}])), "2*x"),
        (lambda R, c: R.from_components(iter([{}, c * R("x")])), "2*x"),
        (lambda R, c: R.from_coefficients([1, "sqrt(a^2)"]), "1 + 2*x"),
        (lambda R, c: R.from_coefficients(iter([1, "sqrt(a^2)"])), "1 + 2*x"),
        (lambda R, c: R({1: "sqrt(a^2)"}), "2*x"),
        (lambda R, c: R("x").map_coefficients(times_modulus), "2*x"),
        (lambda R, c: SeriesRing("x", over=R.over.constants())(R.over.constants()(c)), "2"),
        (lambda R, c: SeriesRing("x", over=R.over, at=c)("x^2"), "4 + 4*(x - 2)"),
        (lambda R, c: SeriesRing("x", over=R.over, at=c).from_coefficients([0, 1]), "(x - 2)"),
        (lambda R, c: PuiseuxRing("x", over=R.over, at=c, below=True)("x"), "2 - (2 - x)"),
        (lambda R, c: expand("x^2", at=c, parameters="a, b"), "4 + 4*(x - 2)"),
        (lambda R, c: invert("x^2", at=c, parameters="a, b"), "2 + 1/4*(x - 4)"),
        (
            lambda R, c: solve_implicit("y^2 = a^2 + x", "y", at={"y": c}, parameters="a, b")["y"],
            "2 + 1/4*x",
        ),
        (
            lambda R, c: solve_implicit("y' = y", "y", at={"y": c}, parameters="a, b")["y"],
            "2 + 2*x",
        ),
    ],
)
def test_values_points_and_the_code_of_a_user_pass_conditions_on(build, terms):
    R = SeriesRing("x", over=QQ.parameters("a, b"))
    assert str(build(R, modulus()).subs(a=2).truncate(2)) == terms
    with pytest.raises(SeriesError, match=r"a >=? 0"):
        build(R, modulus()).subs(a=-2).truncate(2)


def with_parameter(solve, equation, **at):
    return solve(equation, "y", parameters="a, b", at=at or None)


def plane_map(R, c):
    x, y = SeriesRing("x, y", over=R.over).gens
    return SeriesMap([x + c * y, y])


@pytest.mark.parametrize(
    ("build", "terms"),
    [
        (lambda R, c, zero: R("x") + zero, "x"),
        (lambda R, c, zero: R("x") * zero, "0"),
        (lambda R, c, zero: R("1 + x") ** zero, "1"),
        (lambda R, c, zero: R("x") - R("sqrt(a^2) - a"), "x"),
        (lambda R, c, zero: PuiseuxRing("x", over=R.over)("1/x") + zero, "x^(-1)"),
        (lambda R, c, zero: plane_map(R, c).polynomial_inverse()[0], "x - 2*y"),
        (lambda R, c, zero: R(R.from_coefficients(lambda n: c).pade(1, 1)[0]), "2"),
        (lambda R, c, zero: R(R("1 + x").truncate(2)(c)), "3"),
        (lambda R, c, zero: R(R(zero).truncate(2)(1)), "0"),
        (lambda R, c, zero: R(zero).truncate(2)(R("x")), "0"),
        (lambda R, c, zero: invert("x + x^2", at=zero, parameters="a, b"), "x"),
        (lambda R, c, zero: with_parameter(solve_implicit, "y^2 - y = x", y=zero)["y"], "-x"),
        (lambda R, c, zero: with_parameter(branches, "y^2 = a^2 + x", y=c)[0], "2 + 1/4*x"),
        (
            lambda R, c, zero: with_parameter(branches, "y^2 = a^2 + x", y="sqrt(a^2)")[0],
            "2 + 1/4*x",
        ),
        (lambda R, c, zero: with_parameter(branches, "y^2 - sqrt(a^2)*y = x", y=0)[0], "-1/2*x"),
        (lambda R, c, zero: with_parameter(branches, "sin(y)*sqrt(a^2) = x", y=0)[0], "1/2*x"),
        (lambda R, c, zero: pickle.loads(pickle.dumps(SeriesRing("x", R.over, zero)))("x"), "x"),
        (lambda R, c, zero: R((c + R("x")).local_inverse().ring.at[0]), "2"),
        (lambda R, c, zero: R((c + R("x^2")).local_inverse().ring.at[0]), "2"),
        (
            lambda R, c, zero: SeriesRing("x", R.over, c)(SeriesRing("x", R.over, "a")("x")),
            "2 + (x - 2)",
        ),
    ],
)
def test_zeros_solvers_and_values_of_polynomials_keep_conditions(build, terms):
    R, c = SeriesRing("x", over=QQ.parameters("a, b")), modulus()
    zero = c - R.over("a")
    assert str(build(R, c, zero).subs(a=2).truncate(2)) == terms
    with pytest.raises(SeriesError, match=r"a >=? 0"):
        build(R, c, zero).subs(a=-2).truncate(2)


def test_a_condition_shows_when_its_item_has_been_read():
    f = SeriesRing("x", over=QQ.parameters("a, b")).from_coefficients(modulus_from_degree_one)
    assert (f.coefficient(0), f.conditions) == (1, ())
    with pytest.raises(SeriesError, match="a > 0"):
        f.to_function(2)(0.5, a=-2.0, b=0.0)
    assert pickle.loads(pickle.dumps(f)).conditions == f.conditions == ("a > 0",)


def test_a_map_of_coefficients_is_shown_their_conditions():
    f = expand("sqrt(a^2 + x)", parameters="a")
    assert str(f.map_coefficients(lambda c: c.subs(a=2), over=QQ).truncate(2)) == "2 + 1/4*x"
    with pytest.raises(SeriesError, match="a > 0"):
        f.map_coefficients(lambda c: c.subs(a=-2), over=QQ).truncate(2)


def shifted_root(k):
    return SeriesRing("x", over=QQ.parameters("a"))(f"x^{k}*sqrt((a + {k})^2 + x)")


def one_plus_shifted_root(k):
    return 1 + shifted_root(k)


@pytest.mark.parametrize(
    ("build", "value"),
    [
        (lambda: expand("besselj(0, a + x)", parameters="a"), 0),
        (lambda: expand("hyp2f1(1, 1/3, 2, a + x)", parameters="a"), 2),
        (lambda: expand("besselj(0, a + b + x)", parameters="a, b").subs(b=1), -1),
        (lambda: solve_implicit(["y' = ellipk(a + y)", "y(0) = 0"], "y", parameters="a")["y"], 0),
        (lambda: shifted_root(0).ring.sum(shifted_root, 1), -5),
        (lambda: shifted_root(0).ring.product(one_plus_shifted_root, 1), -5),
    ],
)
def test_a_pickle_keeps_the_conditions_of_its_finished_terms(build, value):
    f = build()
    f.truncate(3)
    copy = pickle.loads(pickle.dumps(f))
    assert copy.conditions == f.conditions != ()
    with pytest.raises(SeriesError, match="the condition"):
        copy.subs(a=value).truncate(3)


@pytest.mark.parametrize("a", [-1.0, -3.0, -5.0, -2.5])
def test_a_power_that_lands_on_a_cut_takes_its_upper_side_in_floats(a):
    f = expand("(a^a)^x", at=1, parameters="a").to_function(25)
    right = complex(a**a) ** 1.125  # a whole power of a float is exactly real
    assert f(1.125, a=a) == pytest.approx(right, rel=1e-12)
    numpy = pytest.importorskip("numpy")
    assert f(1.125, a=numpy.array([a, 2 + 0j]))[0] == pytest.approx(right, rel=1e-12)
