"""One of everything that pickles. The fixtures in tests/data name this module's functions.

A fixture is pickle.dumps(specimens(), 4) from the release that introduced its format, and
is never written again.
"""

from math import comb

from lazyseries import GF, QQ, ZZ, SeriesRing, Zmod, solve_implicit
from tests.support import PAPER_MAP, make_map, sympy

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
