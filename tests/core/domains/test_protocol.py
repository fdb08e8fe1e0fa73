"""The layers above ask a ring through `BaseRing`, whose defaults serve a ring that says little."""

import ast
from fractions import Fraction

import pytest

from lazyseries import GF, QQ, ZZ, SeriesError, SeriesRing, expand, invert
from lazyseries.core.domains.base_ring import BaseRing
from tests.support import METHODS, ROOT, coefficients, load_all, make_map, needs, sympy


class Fractions(BaseRing):
    def convert(self, value):
        return Fraction(0) + value

    def divide(self, a, b):
        return a / b


@pytest.mark.parametrize("method", METHODS)
def test_two_methods_make_a_ring(method):
    (g,) = make_map("x", ["2x - x^2"], Fractions()).inverse(method)  # 1 - sqrt(1 - x)
    assert coefficients(g, 4) == [0, Fraction(1, 2), Fraction(1, 8), Fraction(1, 16)]
    assert g.to_function(3)(0.5) == 1 / 4 + 1 / 32
    assert make_map("x, y", ["x + y^2", "y"], Fractions()).is_keller(proof=False)
    with pytest.raises(SeriesError, match="takes no parameters"):
        invert("a*x", parameters="a", over=Fractions())


def ring_classes(kind=BaseRing):
    return {kind.__qualname__}.union(*map(ring_classes, kind.__subclasses__()))


def test_no_higher_layer_tests_the_class_of_a_ring():
    load_all()
    tests = [
        ast.unparse(node)
        for path in (ROOT / "lazyseries").rglob("*.py")
        if not {"domains", "coefficients", "coefficient_rings.py"} & {*path.relative_to(ROOT).parts}
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) in ("isinstance", "hasattr", "getattr")
        and (
            ast.unparse(node.args[0]).endswith("domain")
            or ring_classes() & {n.id for n in ast.walk(node.args[1]) if isinstance(n, ast.Name)}
        )
    ]
    assert {"Rationals", "Parameters"} <= ring_classes() and tests == []


@pytest.mark.parametrize(
    ("over", "is_offered"),
    [
        (QQ, True),
        (QQ.extension("i^2 + 1"), True),
        (QQ.extension("r^2 - 2"), False),
        (QQ.extension("r^2 - 2").extension("i^2 + 1"), False),
        (GF(3).extension("i^2 + 1"), False),
        (ZZ, False),
    ],
    ids=str,
)
def test_constants_are_offered_only_where_they_fit(over, is_offered):
    with pytest.raises(SeriesError, match=r"exp\(1\) is no coefficient") as caught:
        SeriesRing("x", over)("exp(1 + x)").coefficient(0)
    assert (".constants()" in str(caught.value)) == is_offered


@needs("sympy")
def test_the_symbols_of_a_sympy_domain_are_its_parameters():
    k = sympy.Symbol("k")
    f = expand("1/(1 - k*x)", parameters="k", over=sympy.QQ.frac_field(k))
    assert f.to_function(3)(0.5, k=3) == 1 + 1.5 + 1.5**2


def test_every_finite_field_has_a_generator():
    assert GF(7).gen == 1 and GF(9).gen ** 2 == -1
