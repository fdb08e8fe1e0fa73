"""A SymPy expression means what it means in SymPy, or is refused."""

from random import Random

import pytest

from lazyseries import (
    CC,
    GF,
    QQ,
    PuiseuxRing,
    SeriesError,
    SeriesRing,
    Zmod,
    branches,
    expand,
    invert,
    solve_implicit,
)
from tests.support import SEED, needs, rounds

sympy = pytest.importorskip("sympy")
x, y, a, j, k, t = sympy.symbols("x y a j k t")
f, u = sympy.Function("f"), sympy.Function("u")
Sum, Product, Integral, oo = sympy.Sum, sympy.Product, sympy.Integral, sympy.oo
THIRD = sympy.Rational(1, 3)
COMPLEX = "QQ(i).constants()"


def taylor(expression, order):
    return sympy.series(expression, x, 0, order).removeO().expand()


def is_near(found, expected, tolerance=1e-9):
    found, expected = (sympy.N(value, 40) for value in (found, expected))
    return abs(found - expected) < tolerance * (1 + abs(expected))


def test_a_poly_brings_its_modulus():
    g = invert(sympy.Poly(x + 3 * x**2, x, modulus=5))
    assert g.ring.over == GF(5)
    assert g.coefficients(4) == [0, 1, -3 % 5, 2 * 9 % 5]
    assert expand(sympy.Poly(x, x, modulus=6)).ring.over == Zmod(6)
    assert solve_implicit(sympy.Poly(2 * y - x, x, y, modulus=5), y)["y"].coefficient(1) == 3
    assert SeriesRing("x", Zmod(5))(sympy.Poly(7 * x, x, modulus=25)).coefficient(1) == 2


def test_a_modulus_is_never_dropped():
    p = sympy.Poly(3 * x, x, modulus=5)
    for call in (
        lambda: expand(p, over=QQ),
        lambda: expand(p, over=GF(7)),
        lambda: SeriesRing("x")(p),
        lambda: PuiseuxRing("x")(p),
        lambda: SeriesRing("x", at=sympy.Poly(3, x, modulus=5)),
        lambda: expand([p, sympy.Poly(y, y, modulus=7)]),
    ):
        with pytest.raises(SeriesError, match="modul"):
            call()


def karr(kind, term, first, last):
    """SymPy's own value, for limits that are numbers."""
    return kind(term, (j, first, last)).doit()


@pytest.mark.parametrize("kind", [Sum, Product])
def test_reversed_limits(kind):
    random = Random(SEED)
    assert expand(Sum(x**k, (k, 3, 0))).to_sympy(5) == -x - x**2
    assert expand("sum(x^k, k, 3, 0)") == 0
    for _ in range(rounds(4)):
        first, last = (random.randint(-1, 1) * k + random.randint(-2, 3) for _ in "ab")
        term = 1 + random.randint(1, 3) * j * x
        terms = [x**n * karr(kind, term, first.subs(k, n), last.subs(k, n)) for n in range(4)]
        for end in 3, oo:
            found = expand(Sum(x**k * kind(term, (j, first, last)), (k, 0, end)))
            assert found.to_sympy(4) == taylor(sum(terms), 4), (first, last)


def test_limits_that_depend_on_an_index_still_show_the_growth():
    assert expand(Sum(Product(x, (j, 1, k)), (k, 0, oo))).coefficients(5) == [1] * 5
    assert expand(Sum(x ** (j + k), (j, 0, k), (k, 0, oo))).coefficients(5) == [1, 1, 2, 2, 3]
    found = expand(Product((1 + x**k) ** THIRD, (k, 1, oo)))
    assert found.to_sympy(3) == taylor(((1 + x) * (1 + x**2)) ** THIRD, 3)
    with pytest.raises(SeriesError, match="backward"):
        expand(Sum(x**k, (k, oo, 0)))


def test_binomials_of_negative_indices():
    k = sympy.Symbol("k", integer=True)
    for n in range(-3, 2):
        expected = sum(sympy.binomial(n, m) * x ** (m + 4) for m in range(-4, 3))
        assert expand(Sum(sympy.binomial(n, k) * x ** (k + 4), (k, -4, 2))).to_sympy(9) == expected


@needs("flint")
@pytest.mark.parametrize(
    "expression",
    [
        (-8) ** THIRD + x,
        (x - 8) ** THIRD,
        (x + y - 1) ** -THIRD,
        Sum((x - 2) ** (k / 3), (k, 1, 2)),
    ],
    ids=str,
)
def test_an_odd_root_is_principal_or_refused(expression):
    point = {x: sympy.Rational(1, 1000), y: 0}
    names = sorted(expression.free_symbols, key=str)
    for call in expand, lambda e: SeriesRing(names)(e).truncate(1):
        with pytest.raises(SeriesError, match="not real"):
            call(expression)
    for over in COMPLEX, CC:
        found = SeriesRing(names, over)(expression).to_sympy(4)
        assert is_near(found.subs(point), expression.doit().subs(point))


@needs("flint")
def test_odd_roots_elsewhere():
    assert expand("(x - 8)^(1/3)").coefficient(0) == -2
    assert expand(-((8 - x) ** THIRD)).coefficient(0) == -2
    assert expand((-x) ** THIRD).to_sympy(1) == (-x) ** THIRD
    g = expand((a + x) ** THIRD, parameters=a)
    assert g.subs(a=8).coefficient(0) == 2
    for call in (
        lambda: g.subs(a=-8),
        lambda: g.subs(a=(-8) ** THIRD),
        lambda: expand(x, at=(-8) ** THIRD),
        lambda: expand(x**THIRD, at=-8),
        lambda: expand((x - 8) ** THIRD, over=QQ.extension("r^2 + 3")),
        lambda: expand(x**THIRD, at=-oo),
        lambda: branches(y**2 - (x - 8) ** THIRD, y),
        lambda: branches(y - (x - 8) ** THIRD, y, over=CC),
        lambda: branches(y - (-x) ** THIRD, y),
        lambda: branches(y - (x - 8) ** THIRD, y, at={y: 1}),
        lambda: branches(y - Sum((x - k) ** THIRD, (k, 1, 2)), y),
        lambda: branches(y - (x + a) ** THIRD, y, parameters=a)[0].subs(a=-8),
        lambda: solve_implicit(y**THIRD + 2 - x, y, at={y: -8}),
        lambda: solve_implicit([f(x).diff(x) - f(x) ** THIRD, f(0) + 8], f(x)),
        lambda: solve_implicit([f(x).diff(x) - f(x) ** THIRD, f(0) + 8], f(x), over="QQ(i)"),
    ):
        with pytest.raises(SeriesError, match="negative"):
            call()
    assert [g.to_sympy(1) ** 6 for g in branches(y**2 - x**THIRD, y)] == [x, x]
    g = solve_implicit([f(x).diff(x) - 1, f(a**THIRD)], f(x), parameters=a)["f"]
    assert g.to_sympy(2) == x - a**THIRD
    for start, root in (8, f(x) ** THIRD), (-8, (-1) ** THIRD * (-f(x)) ** THIRD):
        g = solve_implicit([f(x).diff(x) - root, f(0) - start], f(x), over="QQ(i)")["f"]
        assert is_near(g.to_sympy(2).coeff(x), start**THIRD)


@pytest.mark.parametrize(
    ("p", "q"), [(sympy.Dummy("x"), sympy.Dummy("x")), (x, sympy.Symbol("x", positive=True))]
)
def test_two_symbols_of_one_name_are_refused(p, q):
    for call in (
        lambda: expand(p - q),
        lambda: invert([p + y, q]),
        lambda: expand(p, variables=[q]),
        lambda: expand(p * y, parameters=[q]),
        lambda: expand(p, at={q: 1}),
        lambda: solve_implicit(p - y, q),
        lambda: branches(y**2 - p - q, y),
        lambda: SeriesRing([p, q]),
        lambda: SeriesRing([p], at={q: 1}),
        lambda: SeriesRing([p])(q),
        lambda: SeriesRing(str(p))(p - q),
        lambda: expand(p).derivative(q),
    ):
        with pytest.raises(SeriesError, match="two different symbols"):
            call()


def test_a_bound_symbol_is_none_of_its_namesakes():
    p, (d, e) = sympy.Symbol("x", positive=True), map(sympy.Dummy, "kk")
    for expression in (
        Sum(p * x, (x, 1, 2)),
        x + Sum(x * y**x, (x, 1, 2)),
        Sum(e * x**d, (d, 0, 2), (e, 1, 2)),
        Sum(x**k * Sum(k, (k, 0, k)), (k, 0, 3)),
        Integral(p * x, (x, 0, p)),
        Integral(t, (t, 0, t), (t, 0, x)),
    ):
        assert expand(expression).to_sympy(5) == expression.doit().expand()


def test_an_unknown_function_is_no_symbol():
    with pytest.raises(SeriesError, match="shares its name"):
        solve_implicit(f(x) - x - sympy.Symbol("f") ** 2, f(x))


def test_symbols_that_do_not_commute():
    p, q = sympy.symbols("p q", commutative=False)
    for call in (
        lambda: expand(p * q - q * p),
        lambda: invert([p, q]),
        lambda: SeriesRing("p, q")(p * q),
        lambda: SeriesRing("p, q")(p) * SeriesRing("p, q")(q),
    ):
        with pytest.raises(SeriesError, match="do not commute"):
            call()
    assert expand(sympy.exp(p)).to_sympy(3) == 1 + p + p**2 / 2


@needs("flint")
def test_symbols_with_the_names_of_constants():
    symbols = sympy.symbols("I i pi E x_1 x1 oo gamma")
    factors = sympy.I, 2, sympy.pi, sympy.E, 3, 4, 5, 6
    expression = sum(c * s for c, s in zip(factors, symbols, strict=True))
    assert expand(expression).to_sympy(2) == expression
    with pytest.raises(SeriesError, match="SymPy's I"):
        SeriesRing("I")(sympy.I)
    with pytest.raises(SeriesError, match="imaginary unit"):
        expand(symbols[1] * x, over="QQ(i)")
    with pytest.raises(SeriesError, match="cannot read"):
        expand(type("gamma", (sympy.Function,), {})(1 + x))


def test_an_order_term_belongs_to_its_point():
    at_infinity, at_one = x**3 + x + sympy.Order(x**2, (x, oo)), sympy.log(x).series(x, 1, 3)
    assert expand(at_infinity, at=oo).to_sympy(-2) == x**3
    assert expand(at_one, at=1).to_sympy(3).expand() == at_one.removeO().expand()
    for call in (
        lambda: expand(at_infinity),
        lambda: expand(at_infinity, at=-oo),
        lambda: SeriesRing("x")(at_one),
        lambda: expand(x + sympy.Order(x**2), at=oo),
    ):
        with pytest.raises(SeriesError, match="removeO"):
            call()


def test_an_indefinite_integral_is_sympys_series_at_the_origin_only():
    integral = Integral(sympy.exp(x), x)
    assert expand(integral).to_sympy(3) == taylor(integral, 3)
    with pytest.raises(SeriesError, match="constant term"):
        expand(Integral(x, x), at=1)
    assert expand(Integral(x, (x, 1, x)), at=1).to_sympy(3).expand() == (x**2 - 1) / 2


def test_the_value_of_a_derivative_takes_no_chain_rule():
    slope = sympy.Subs(sympy.Derivative(f(2 * x), x), x, 0)
    with pytest.raises(SeriesError, match="doit"):
        solve_implicit([f(x).diff(x, 2), f(0), slope - 1], f(x))
    assert solve_implicit([f(x).diff(x, 2), f(0), slope.doit() - 1], f(x))["f"].to_sympy(3) == x / 2
    swapped = u(t, x).diff(x).subs(x, 0)
    with pytest.raises(SeriesError, match="Write t there"):
        solve_implicit([u(x, t).diff(t, 2), u(x, 0), swapped - 1], u(x, t))


@needs("flint")
def test_negative_symbols():
    n, b = sympy.symbols("n b", negative=True)
    assert expand(sympy.sqrt(n**2 + n**3)).to_sympy(3) == -n - n**2 / 2
    assert expand(sympy.exp(n)).ring == SeriesRing("n")
    assert expand(sympy.sqrt(1 + b * x), parameters=b).to_sympy(2) == 1 + b * x / 2
    with pytest.raises(SeriesError, match="rule out"):
        expand(sympy.sqrt(b**2 + x), parameters=b).to_sympy(2)


def random_expression(random, depth):
    """Return an expression that often meets a cut, a pole or a negative radicand."""
    if not depth:
        number = sympy.Rational(random.choice([-8, -2, -1, 0, 0, 1, 4]), random.choice([1, 1, 2]))
        return number + random.choice([1, -1, 2, sympy.I]) * x
    inner, choice = random_expression(random, depth - 1), random.random()
    if choice < 0.4:
        return inner ** sympy.Rational(random.choice([1, 2, -1, 4]), random.choice([2, 3, 3, 5, 6]))
    if choice < 0.5:
        return inner * random_expression(random, 0) + random_expression(random, depth - 1)
    names = (
        "exp log sin tan cot sec csch asin acos atan acot asec acsc asinh acosh atanh acoth asech "
        "acsch erf erfc gamma loggamma factorial LambertW elliptic_k elliptic_e zeta"
    )
    return getattr(sympy, random.choice(names.split()))(inner)


@needs("flint")
def test_random_expressions_have_sympys_values():
    random, step, answered = Random(SEED), sympy.Float("1e-12", 60), 0
    for _ in range(rounds(25)):
        expression = random_expression(random, random.randint(1, 2))
        try:
            g = expand(expression, over=random.choice([QQ, "QQ(i)"]))
            found = g.to_sympy(2)
        except SeriesError:
            continue
        point = {x: -step if getattr(g.ring, "below", False) else step}
        assert is_near(found.subs(point), expression.subs(point), 1e-14), expression
        answered += 1
    assert answered


def test_a_derivative_by_a_namesake_is_refused():
    p, D = sympy.Symbol("x", positive=True), sympy.Derivative
    calls = [
        lambda: expand(D(x**2, p)),
        lambda: expand(D(x * D(x**2, p), x)),
        lambda: expand(D(x**2, p) + Integral(p, (p, 0, x))),
        lambda: expand(D(sympy.Dummy("x") ** 2, sympy.Dummy("x"))),
        lambda: expand([y + D(y**2, p), x]),
        lambda: SeriesRing("x")(D(x**2, p)),
        lambda: solve_implicit([D(f(x), p) - f(x), sympy.Eq(f(0), 1)], f(x)),
    ]
    for call in calls:
        with pytest.raises(SeriesError, match="two different symbols"):
            call()
    assert expand(Integral(D(p**2, p), (p, 0, x))).to_sympy(4) == x**2


def test_the_inverse_in_a_negative_symbol_is_negative():
    m = sympy.Symbol("m", negative=True)
    root = sympy.sqrt(y)
    assert invert(m**2 + m**3, names=y).to_sympy(2) == -root - y / 2 - 5 * root**3 / 8
    assert expand(m**2).local_inverse("y").to_sympy(3) == -root
    assert invert(m * sympy.sqrt(m**2), names=y).to_sympy(3) == -sympy.sqrt(-y)
    assert invert(m**3, names=y).to_sympy(3) == -((-y) ** THIRD)
    assert invert(1 / m**2, names=y).to_sympy(3) == -1 / root
    assert invert(m + m**2, names=y).ring == SeriesRing("y")
