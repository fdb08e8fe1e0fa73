"""One of everything that pickles. The fixtures in tests/data name this module's functions.

The fixture of format 1 is pickle.dumps(specimens(), 4), and that of a later format the same of its
additions. Each is from the release that introduced it, and is never written again.
"""

from math import comb

from lazyseries import GF, QQ, ZZ, PuiseuxRing, SeriesRing, Zmod, expand, invert, solve_implicit
from tests.series import rules
from tests.support import PAPER_MAP, flint, make_map, numpy, sympy

R = SeriesRing("x, y")
S = SeriesRing("x")


def diagonal(degree):
    return {(degree, 0): degree, (0, degree): 1}


def monomial(k):
    return R({(k, 0): 1})


def factor(k):
    return 1 + monomial(k)


def specimens():
    x, y = R.gens
    tree, tower = R.undefined(1), QQ.extension("i^2 + 1").extension("s^2 - i")
    tree.define(x + y * tree**2)
    F = make_map("x, y", PAPER_MAP)
    lazy = {
        "auto": F.inverse(),
        "pascal": F.inverse("pascal"),
        "determinant": F.jacobian_determinant(),
        "implicit": solve_implicit(R("y + y^5 - x"), "y")["y"],
        "formula": R("sqrt(1 + x)/(1 - y)^3 + sin(x + y)/(x + y)").integral("y"),
        "recursion": tree(x + y, y),
        "function of the degree": R.from_components(diagonal),
        "function of the exponents": R.from_coefficients(comb).map_coefficients(abs, GF(3)),
        "list": S.from_coefficients([0, 1, 2, 3]).revert(),
        "list of components": R.from_components([{}, x, (x * y).truncate(3)]),
        "ended generator": S.from_coefficients(iter([1, 2])),
        "sum and product": R.sum(monomial) + R.product(factor),
        "tower": SeriesRing("x", tower)("s*x + i*x^2").revert(),
        "finite field": SeriesRing("x, y", GF(9))("1/(a + x + y)"),
    }
    if sympy:
        K = sympy.QQ.frac_field(sympy.Symbol("k"))
        lazy["parameter"] = SeriesRing("x", K)("k*x + x^2").revert()
    for value in lazy.values():
        value.truncate(5)
    plain = {"rings": [R, SeriesRing("t", ZZ), SeriesRing("t", Zmod(6))], "element": tower.gen}
    return lazy | plain | {"polynomial": R("x/3 - y^100").to_polynomial(), "untouched": F}


def additions_of_format_2():
    (x,), f, g = S.gens, S.undefined(1), S.undefined(1)
    S.define_implicitly([(f, [1])], [f(f) - x - x**2])
    g.define(x + g**2 + g - g)
    near = SeriesRing("x", at=1)
    lazy = {
        "equation": f,
        "cancelling definition": g,
        "points": invert(["x + y", "x*y"], at=(2, 1), names="u, v"),
        "composition at a point": near("log(x)")(near("1/x")),
        "cancelling poles": S("coth(x) - 1/x + cos(sqrt(x))"),
        "branch point": invert("4*x^2 + x^3"),
        "below": PuiseuxRing("x", at=1, below=True)("x*sqrt(1 - x)").integral(),
        "infinity": expand("sqrt(x^2 + x)", at="inf"),
        "special": S("polylog(2, x) + hypergeometric([1/2, 1], [3], x + x^2)"),
    }
    plain = {"rings": [near, PuiseuxRing("t", GF(5), at="-inf")]}
    plain["truncation"] = lazy["branch point"].truncate(2)
    if flint and sympy:
        lazy["parameters"] = invert("a*x + b*x^2", parameters="a, b").subs(b=2)
        lazy["over an extension"] = invert(["x + k*y^2", "y + a*x^2"], parameters="k", over=GF(9))
        lazy["constants"] = expand("exp(x)*sin(a + x)/sqrt(2)", parameters="a", at=1).subs(a="pi")
        plain["letters"] = QQ.parameters("a").constants()("sqrt(3)/(a + log(2))")
    for value in lazy.values():
        value.truncate(4)
    return lazy | plain


def additions_of_format_3():
    (x,) = S.gens
    lazy = {
        "unknown terms": invert("x + 2*x^2 + O(x^12)"),
        "general power": (1 + x) ** x,
        "pole": expand("1/sin(x)"),
        "besselj": S("besselj(1, x + x^2)"),
        "formula sum": expand("sum(x^k/(1 - x^k), k, 1, inf)"),
        "formula product": solve_implicit("T = x*product(1 + T(x^k), k, 1, inf)", "T")["T"],
        "known product": expand("product(1 + x^k, k, 1, inf)"),
        "posed equations": solve_implicit("T = x*exp(sum(T(x^k)/k, k, 1, inf))", "T")["T"],
        "derived root": S("asin(x)"),
        "pascal term": expand(["sin(x)"]).pascal_term(2),
        "inverse coordinate": invert(["x + y^2 + x*y", "y + x^2"]),
    }
    if numpy:
        exponents = [[1, 0], [0, 1], [1, 1], [0, 40]]
        coefficients = [[1, 0], [0, 2], [0.5, 0.25], [float("nan"), 0]]
        lazy["arrays"] = SeriesRing("x, y", "RR").from_arrays(exponents, coefficients).inverse()[1]
        lazy["complex floats"] = expand("1/(x + i)", over="CC")
    if flint and numpy:
        lazy["float values"] = expand("1/(a + x)", parameters="a").subs(a=0.5)
    if flint and sympy:
        lazy["taylor"] = expand("gamma(a + x) + zeta(1 + x) + besseli(0, 1 + x)", parameters="a")
        lazy["conditions"] = expand("sqrt(a^2)*sqrt(b^2 + x)", parameters="a, b").subs(b="2*a")
        lazy["found conditions"] = expand("besselj(0, a + x)", parameters="a")
        lazy["constants"] = expand("cos(a + x)/(1 + sqrt(a/(1 + a))) + 2^(x + 1/6)", parameters="a")
    for value in lazy.values():
        value.truncate(4)
    plain = {"terms with a pole": lazy["pole"].truncate(4)}
    if numpy:
        plain["approximation"] = invert("x + x^3").approximate(0.5, 1e-6)
    return lazy | plain


def additions_of_format_4():
    (x,), f = S.gens, S.undefined()
    S.define_implicitly([f], [S.from_rule(rules.borel, f, linear=True) + f - 1 / (1 - x)])
    F = make_map("x, y", PAPER_MAP)
    lazy = {
        "linear rule": f,
        "rule of a map": R.from_rule(rules.composition, F[0], F, valuation=1),
        "rule with a setting": R.from_rule(rules.derivative, F[1], "y"),
        "hadamard": F[0].hadamard(R("1/(1 - x - y)")),
        "weighted": expand("1/sin(x)").hadamard(abs),
        "third derivative": F[0].derivative("x", times=3),
        "auto": F.inverse(),
        "pascal": F.inverse("pascal"),
        "angle": R("atan2(y, 1 + x)"),
        "one-sided": expand("sqrt(x^2 + x^3)"),
        "whole iterate": F.iterate(-100),
        "iterate": make_map("x, y", ["x + y", "y + x^2"], GF(5)).iterate("1/2"),
        "vector field": F.vector_field(),
        "flow": make_map("x, y", ["y", "x^2"]).flow("1/3"),
        "partial inverse": make_map("x, y", PAPER_MAP[1:]).local_inverse("u", solve_for="y"),
    }
    if numpy:
        lazy["float iterate"] = make_map("x", ["x/(1 - x)"], "RR").iterate(0.5)
        lazy["float function"] = expand("acot(100*x + 3) + atan2(2, x + 1)", over="RR")
    if flint:
        lazy["iterate for a name"] = F[0](x, 0).iterate("t")
        g = expand("1/(1 - a - a*x)", parameters="a")
        lazy["by a parameter"], lazy["as a variable"] = g.derivative("a"), SeriesRing("x, a")(g)
    for value in lazy.values():
        value.truncate(4)
    if numpy:
        lazy["approximation"] = invert("x + x^3").approximate([(0, 0.5)], 1e-6, relative=True)
    return lazy
