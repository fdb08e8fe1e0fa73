"""`local_inverse` with `solve_for`."""

import pickle
from random import Random

import pytest

from lazyseries import GF, QQ, NotInvertibleError, SeriesError, SeriesMap, SeriesRing, expand
from tests.oracle import Oracle
from tests.support import METHODS, SEED, needs, rounds, terms


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", range(rounds(8)))
def test_the_map_gives_back_the_values(case, method):
    draw, p = Random(f"{SEED} partial {case}"), 5 * (case % 2)
    n, order = draw.randint(2, 4), 5
    oracle, places = Oracle(n, order, p), draw.sample(range(n), draw.randint(1, n))
    X, plain = oracle.identity, []
    for j, place in enumerate(places):  # triangular in the unknowns, and so invertible
        others = [X[k] for k in range(n) if k not in places[: j + 1]]
        squares = [oracle.multiply(*draw.choices(X, k=2)) for _ in range(3)]
        rest = [(draw.randint(-2, 2), m) for m in others + squares]
        plain.append(oracle.combine((2, X[place]), *rest))
    point, values = [draw.randrange(3) for _ in X], [draw.randrange(3) for _ in places]
    R = SeriesRing([f"x{k}" for k in range(n)], GF(p) if p else QQ, point)
    F = SeriesMap(map(R, plain)) + values
    G = F.local_inverse([f"u{j}" for j in range(len(F))], method, [R.gens[k] for k in places])

    names, at, arguments = list(R.variables), list(point), list(X)
    for j, place in enumerate(places):
        names[place], at[place] = f"u{j}", values[j]
        arguments[place] = terms(G[j] - point[place], order)
    assert G.ring == SeriesRing(names, R.over, at) and len(G) == len(F)
    assert oracle.after(plain, arguments) == [X[place] for place in places]


def test_a_coordinate_has_the_name_of_its_place():
    G = expand(["x + k", "y - k"], "k, x, y").local_inverse(solve_for="x, y")
    k, x, y = G.ring.gens
    copies = G, pickle.loads(pickle.dumps(G)), -(-1 * G), G - (0, 0), G(k, x, y), G.subs()
    for copy in (*copies, G.map_coefficients(int), SeriesMap(G)):
        assert copy["x"].agrees_with(x - k, 4) and copy["y"].agrees_with(y + k, 4)
        with pytest.raises(SeriesError, match="Its names are x, y"):
            copy["k"]


@needs("flint", "numpy")
def test_parameters_and_floats():
    G = expand(["a*x + k*x"], parameters="a").local_inverse("u", solve_for="x")
    assert G[0].agrees_with(G.ring("u/(a + k)"), 6)
    F = expand(["exp(k)*x"], at=(0.5, 2.0), over="RR")
    G = F.local_inverse("u", solve_for=F.ring.gens[1])
    assert G.to_function(16)(0.6, 3.0)[0] == pytest.approx(3.0 * 2.718281828459045**-0.6)


def test_what_is_refused():
    F = expand(["x + y^2"])
    with pytest.raises(NotInvertibleError, match=r"solving for y, at x = 0, y = 0: .* singular"):
        F.local_inverse(solve_for="y")
    with pytest.raises(NotInvertibleError, match="solve_for"):
        F.local_inverse()
    for arguments, message in [
        ({"solve_for": "x, y"}, "names 2 variable"),
        ({"solve_for": "z"}, "z is not a variable"),
        ({"solve_for": "x", "names": "y"}, "y is named twice"),
        ({"solve_for": "x", "names": "u, v"}, "1 variable.* to name"),
    ]:
        with pytest.raises(SeriesError, match=message):
            F.local_inverse(**arguments)
    with pytest.raises(SeriesError, match="x is named twice"):
        expand(["x", "y"]).local_inverse("u, v", solve_for=["x", "x"])
