import inspect
import multiprocessing
import pickle
import pkgutil
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from math import factorial
from operator import methodcaller

import pytest
from gmpy2 import mpq

import lazyseries
from lazyseries import GF, QQ, SeriesError, SeriesRing, exp
from lazyseries.core.streams.rules.products import Product
from lazyseries.core.streams.stream import Node
from lazyseries.storage import graphs, nodes, pickles
from tests.oracle import Oracle
from tests.storage.specimens import (
    additions_of_format_2,
    additions_of_format_3,
    additions_of_format_4,
    specimens,
)
from tests.support import (
    DATA,
    METHODS,
    PAPER_MAP,
    coefficients,
    make_map,
    needs,
    run_python,
    sized,
    terms,
    thorough,
)

R = SeriesRing("x")
ORDER = 9
BUILDS = [specimens, additions_of_format_2, additions_of_format_3, additions_of_format_4]


def assert_whole(found, build=specimens):
    """Check stored objects against the same objects, built now."""
    expected = build()
    assert found.keys() == expected.keys()
    for name, value in expected.items():
        if hasattr(value, "truncate"):
            assert found[name].truncate(ORDER) == value.truncate(ORDER), name
        elif name == "approximation":
            assert abs(found[name](0.4) - value(0.4)) <= 2e-6 and found[name].error <= 1e-6
            assert ("relative" in repr(found[name])) == (build is additions_of_format_4)
            exec(found[name].to_code("python"), scope := {})
            assert scope["f"](0.4) == found[name](0.4)
        else:
            assert found[name] == value, name


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
@pytest.mark.parametrize("build", BUILDS)
def test_everything_round_trips(build, protocol):
    assert_whole(pickle.loads(pickle.dumps(build(), protocol)), build)


@pytest.mark.parametrize("work_version", [graphs.WORK_VERSION, None])
@needs("sympy")
def test_the_stored_fixture_of_format_1_opens(work_version, monkeypatch):
    monkeypatch.setattr(graphs, "WORK_VERSION", work_version)
    found = pickle.loads((DATA / "format_1.pickle").read_bytes())
    assert found["auto"][0].computed == found["function of the degree"].computed == 5
    assert_whole(found)


@pytest.mark.parametrize("work_version", [graphs.WORK_VERSION, None])
@needs("flint", "sympy")
def test_the_stored_fixture_of_format_2_opens(work_version, monkeypatch):
    monkeypatch.setattr(graphs, "WORK_VERSION", work_version)
    found = pickle.loads((DATA / "format_2.pickle").read_bytes())
    assert found["equation"].computed == found["parameters"].computed == 4
    assert_whole(found, additions_of_format_2)


@pytest.mark.parametrize("work_version", [graphs.WORK_VERSION, None])
@needs("flint", "sympy", "numpy")
def test_the_stored_fixture_of_format_3_opens(work_version, monkeypatch):
    monkeypatch.setattr(graphs, "WORK_VERSION", work_version)
    found = pickle.loads((DATA / "format_3.pickle").read_bytes())
    assert found["posed equations"].computed == found["besselj"].computed == 4
    with pytest.raises(SeriesError, match="condition"):
        found["conditions"].subs(a=-1)
    assert found["found conditions"].conditions == ("a != 0",)
    assert_whole(found, additions_of_format_3)


@pytest.mark.parametrize("work_version", [graphs.WORK_VERSION, None])
@needs("flint", "numpy")
def test_the_stored_fixture_of_format_4_opens(work_version, monkeypatch):
    monkeypatch.setattr(graphs, "WORK_VERSION", work_version)
    found = pickle.loads((DATA / "format_4.pickle").read_bytes())
    assert found["linear rule"].computed == found["auto"][1].computed == 4
    assert found["partial inverse"]["u"].computed == 4
    assert_whole(found, additions_of_format_4)


@needs("flint", "sympy")
def test_the_specimens_hold_every_kind_of_node_and_object():
    for module in pkgutil.walk_packages(lazyseries.__path__, "lazyseries."):
        import_module(module.name)

    def is_named(kind):
        return nodes.path_of(kind) in nodes.KINDS.values()

    def concrete(kind):
        ours = [sub for sub in kind.__subclasses__() if sub.__module__.startswith("lazyseries")]
        below = [k for sub in ours for k in concrete(sub)]
        return below if below and not is_named(kind) else [kind, *below]

    unnamed = {kind.__name__ for kind in concrete(Node) if not is_named(kind)}
    assert unnamed == {  # only a rule's cache holds these
        *["_Block", "_Tail", "ByLogarithms", "ByTails", "_LogarithmicDerivative"],
        *[
            "_UnknownShadow",
            "_ProductShadow",
            "_QuotientShadow",
            "_ExactQuotientShadow",
            "SubstitutionShadow",
        ],
    }
    stored = pickle.dumps([*(build() for build in BUILDS), R("1/x")])
    assert [name for name in [*nodes.KINDS, *pickles._OBJECTS] if name.encode() not in stored] == []


@pytest.mark.parametrize("name", ["format_1.pickle", "format_2.pickle"])
@needs("flint", "sympy")
def test_a_pickle_names_one_function_of_the_package(name):
    modules = set()

    class Spy(pickle.Unpickler):
        def find_class(self, module, name):
            modules.add((module, name))
            return super().find_class(module, name)

    with (DATA / name).open("rb") as file:
        Spy(file).load()
    ours = {pair for pair in modules if pair[0].startswith("lazyseries")}
    assert ours == {(inspect.getmodule(pickles.restore).__name__, "restore")}


def test_a_long_run_goes_on_where_it_stopped(monkeypatch):
    G = make_map("x, y", PAPER_MAP).inverse()
    G.truncate(21)
    again, degrees, rule = pickle.loads(pickle.dumps(G)), [], Product.rule
    monkeypatch.setattr(Product, "rule", lambda self, d: degrees.append(d) or rule(self, d))
    assert again[0].component(21) == G[0].component(21)
    assert min(degrees) >= 17


def assert_inverts_the_papers_map(G, order):
    oracle = Oracle(2, order, int(G.ring.over.characteristic()))
    a, b = terms(G, order)
    sine = oracle.taylor(
        lambda k: mpq((0, 1, 0, -1)[k % 4], factorial(k)), oracle.combine((1, a), (1, b))
    )
    cosine = oracle.taylor(lambda k: mpq((1, 0, -1, 0)[k % 4], factorial(k)), oracle.multiply(a, b))
    assert oracle.combine((1, sine), (-1, b)) == oracle.identity[0]
    assert oracle.combine((1, cosine), (-1, oracle.one), (1, b)) == oracle.identity[1]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("read", [0, 1])
def test_a_coordinate_that_was_not_read_before_the_pickle(read, method):
    G = make_map("x, y", PAPER_MAP).inverse(method)
    G[read].component(17)
    assert_inverts_the_papers_map(pickle.loads(pickle.dumps(G)), 20)


@pytest.mark.parametrize("over", ["QQ", "GF(101)"])
def test_the_same_as_format_3_stored_it(over):
    G = pickle.loads((DATA / "unread_coordinate_3.pickle").read_bytes())[over]
    assert [g.computed for g in G] == [0, 18]
    assert_inverts_the_papers_map(G, 20)


@pytest.mark.parametrize("method", METHODS)
@thorough
def test_a_sweep_in_a_process_pool(method):
    inverses = [
        make_map("x", [f"x - {c}*x^2"], over).inverse(method)
        for c in (1, 2)
        for over in (QQ, GF(5))
    ]
    inverses[0].truncate(4)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        found = [p.coefficient(6) for (p,) in pool.map(methodcaller("truncate", 7), inverses)]
    assert found == [42, 42 % 5, 42 * 32, 42 * 32 % 5]


def test_an_undefined_series_can_be_defined_after_loading():
    f = pickle.loads(pickle.dumps(R.undefined()))
    f.define(1 + f.integral())
    assert terms(f, 9) == terms(exp(R("x")), 9)


@pytest.mark.parametrize(
    ("f", "message"),
    [
        (R.from_coefficients(lambda n: n), "a lambda or a local function"),
        (R.sum(lambda k: 0), "a lambda or a local function"),
        (R.from_coefficients(factorial(n) for n in range(9)), "live generator"),
    ],
)
def test_what_cannot_be_pickled_says_why(f, message):
    expected = coefficients(f, 3)
    with pytest.raises(SeriesError, match=message) as caught:
        pickle.dumps(1 + f)
    assert isinstance(caught.value, pickle.PicklingError)
    assert coefficients(f, 3) == expected


def test_the_stored_tables_of_format_1_open():
    for table, text in pickle.loads((DATA / "tables_1.pickle").read_bytes()):
        assert repr(table) == repr(pickle.loads(pickle.dumps(table))) == text


@needs("flint")
@pytest.mark.parametrize("over", sized(["GF(9)"], ["QQ", "GF(7)", "GF(9)"]))
@thorough
def test_a_pickle_over_numbers_goes_on_with_flint_or_without(over, tmp_path):
    start = f"""
        import pickle, pathlib
        from lazyseries import *
        path, R = pathlib.Path({str(tmp_path / "G")!r}), SeriesRing("x, y, z, w", {over})
        F = SeriesMap(map(R, ["x + y*z/2", "y + w^2", "z - x*y", "w + x^2"]))
    """
    save = "    G = F.inverse(); G.truncate(4); path.write_bytes(pickle.dumps(G))"
    load = "    G = pickle.loads(path.read_bytes())\n"
    load += "        print(G[0].computed, F(G).agrees_with(R.identity, 7))"
    for first, second in ([], ["flint"]), (["flint"], []):
        run_python(start + save, without=first)
        assert run_python(start + load, without=second) == "4 True"


def test_a_later_format_is_refused():
    with pytest.raises(SeriesError, match="Upgrade"):
        pickles.restore(pickles.FORMAT_VERSION + 1, "QQ")
