"""Ctrl-C while an extra, or a part of the package, is imported for the first time."""

import signal
from math import comb
from textwrap import dedent

import pytest

from tests.support import SEED, needs, rounds, run_python

#: A job that imports something in passing, and the module.
JOBS = {
    "flint": ('SeriesRing("x", GF(7))("x - x^2").revert().coefficient(502)', "flint"),
    "numpy": ('SeriesRing("x, y", "RR")("1/(1 - x - y)").coefficient(2, 2)', "numpy"),
    "sympy": ('expand("exp(1 + x)").coefficient(2)', "sympy"),
    "matplotlib": ('type(expand("sin(x)").plot(4, 1)).__name__', "matplotlib"),
    "shortcuts": ('SeriesRing("x")("1/sqrt(1 - 4*x)").coefficient(40)', "lazyseries"),
    "storage": ('pickle.loads(pickle.dumps(invert("x - x^2"))).coefficient(5)', "lazyseries"),
}
ANSWERS = {
    "flint": str(comb(1002, 501) // 502 % 7),
    "numpy": "6.0",
    "sympy": "exp(1)/2",
    "matplotlib": "Figure",
    "shortcuts": str(comb(80, 40)),
    "storage": "14",
}
#: It sends the signal as the n-th submodule is looked for, and tells how the first attempt ends.
SCENE = """
    import pickle, signal
    from lazyseries import GF, SeriesRing, expand, invert
    from lazyseries.core.extras import optional

    class Finger:
        left = {n}

        def find_spec(self, name, *_):
            if name.startswith("{module}."):
                self.left -= 1
                if self.left == 0:
                    signal.raise_signal(signal.{signal})

    signal.signal(signal.{signal}, signal.default_int_handler)
    sys.meta_path.insert(0, Finger())
    try:
        {job}
    except KeyboardInterrupt:
        print("interrupted")
    print({job}, signal.getsignal(signal.{signal}) is signal.default_int_handler)
    print("{module}" == "lazyseries" or optional("{module}") is not None)
"""


def case(name):
    extras = {"sympy": ["sympy", "flint"], "shortcuts": [], "storage": []}.get(name, [name])
    return pytest.param(name, marks=needs(*extras))


@pytest.mark.parametrize("turn", range(rounds(1)))
@pytest.mark.parametrize("name", list(map(case, JOBS)))
def test_an_interrupted_import_does_no_harm(name, turn):
    job, module = JOBS[name]
    n = 1 + (5 + SEED + 7 * turn) % (8 if module == "lazyseries" else 30)
    number = "SIGALRM" if turn % 3 == 2 and hasattr(signal, "SIGALRM") else "SIGINT"
    code = dedent(SCENE).format(job=job, module=module, n=n, signal=number)
    assert run_python(code).split() == ["interrupted", ANSWERS[name], "True", "True"]


def test_another_thread_may_be_the_first_to_use_a_part():
    code = """
        from concurrent.futures import ThreadPoolExecutor
        import lazyseries as ls
        def catalan(n):
            return int(ls.invert("x - x^2").coefficient(n))
        with ThreadPoolExecutor(4) as pool:
            print(*pool.map(catalan, range(10, 14)))
    """
    assert run_python(code) == "4862 16796 58786 208012"
