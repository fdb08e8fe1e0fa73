"""One coefficient is read without converting its whole component."""

import random

import pytest

from lazyseries import QQ, RR, SeriesRing
from lazyseries.core.polynomials.monomials import of_degree
from lazyseries.core.polynomials.space import space_of
from tests.support import SEED, needs

RINGS = {
    "parameters": ("x, y, z", lambda: QQ.parameters("a, b"), ["a", "b/(1 + a)", "2/3", "a*b"]),
    "extension": ("x, y, z", lambda: QQ.extension("i^2 + 1"), ["i", "1/2 - i", "3"]),
    "floats": ("x, y, z", lambda: RR, ["0.5", "-2", "3"]),
    "sparse floats": ("x, y, z, u, v, w", lambda: RR, ["0.5", "-2", "3"]),
}


@needs("flint", "numpy")
@pytest.mark.parametrize("name", RINGS)
def test_each_coefficient_is_that_of_the_whole_component(name, monkeypatch):
    names, over, weights = RINGS[name]
    draw, R, letters = random.Random(SEED), SeriesRing(names, over()), names.split(", ")
    for used in letters, letters[1:], letters[:-1]:
        text = "(" + " + ".join(f"({draw.choice(weights)})*{v}" for v in used) + ")^6"
        expected, f = R(text).component(6).to_dict(), R(text)
        f.coefficient(6, *[0] * (len(letters) - 1))
        with monkeypatch.context() as patch:
            patch.setattr(space_of(f).kernel, "terms", None)
            for monomial in of_degree(6, len(letters)):
                assert f.coefficient(*monomial) == expected.get(tuple(monomial), 0)
