"""What several test files use: the published cases, strategies, and small probes."""

import json
import os
import pkgutil
import subprocess
import sys
from importlib import import_module
from itertools import count
from pathlib import Path
from textwrap import dedent

import pytest
from gmpy2 import mpq
from hypothesis import strategies as st

import lazyseries
from lazyseries import GF, QQ, SeriesMap, SeriesRing
from lazyseries.core.extras import optional
from lazyseries.core.walks import postorder
from lazyseries.series.operands import stream_of
from lazyseries.shortcuts.choice import NAMES, using

DATA = Path(__file__).parent / "data"
ROOT = DATA.parent.parent
METHODS = ["auto", "pascal"]
PAPER_MAP = ["sin(x+y) - y", "cos(x*y) - 1 + y"]


#: Each is None where it is not installed.
flint, numpy, sympy = map(optional, ["flint", "numpy", "sympy"])


#: THOROUGH=10 runs ten times the random cases, the large sizes, and the tests marked `thorough`.
THOROUGH = int(os.environ.get("THOROUGH") or 0)
#: Another SEED gives the fuzzers other texts, and lets Hypothesis draw freely.
SEED = int(os.environ.get("SEED") or 0)
thorough = pytest.mark.skipif(not THOROUGH, reason="slow: it runs with THOROUGH=1, as in .ci/run")


def rounds(quick):
    """Return how many random cases to try, where a plain run tries `quick`."""
    return quick * max(THOROUGH, 1)


def sized(quick, large):
    """Return the size of a case in a plain run, or in a thorough one."""
    return large if THOROUGH else quick


def needs(*modules):
    missing = [name for name in modules if optional(name) is None]
    return pytest.mark.skipif(bool(missing), reason=f"needs {', '.join(missing)}")


def named(*names):
    """Return the full names of some shortcuts, for `using`."""
    found = {full for full in NAMES if full.rpartition(".")[2] in names}
    assert len(found) == len(names)
    return found


def eagerly(*names):
    """Take these shortcuts wherever they are right, and no others but those that pass a goal on."""
    return using(named(*names, "SummandsFirst", "OperandFirst"), eager=True)


def plainly():
    """Take no shortcut."""
    return using(())


def streams_behind(*series):
    """Return the streams of recipes, and all that their rules have defined them by."""
    roots = list(map(stream_of, series))
    return postorder(roots, lambda node: filter(None, [*node.operands, node.definition]))


def interrupted(action, line, error=KeyboardInterrupt):
    """Run the action, raise at that line of the package, and return the number of lines run."""
    lines, package = count(), os.path.dirname(lazyseries.__file__)

    def trace(frame, event, _):
        if not frame.f_code.co_filename.startswith(package):
            return None
        if event == "line" and next(lines) == line:
            raise error
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        action()
    except error:
        pass
    finally:
        sys.settrace(previous)
    return next(lines)


def run_python(code, without=(), **options):
    """Return the output of code in a new process, in which some modules cannot be imported."""
    prelude = f"import sys; sys.modules.update(dict.fromkeys({list(without)}))\n"
    command = [sys.executable, "-c", prelude + dedent(code)]
    return subprocess.check_output(command, cwd=ROOT, text=True, **options).strip()


def cases(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))["cases"]


def each_case(name, slow=()):
    """Run a test on each case of a file; on those named in `slow` only in a thorough run."""
    marked = [
        pytest.param(case, id=case["name"], marks=thorough if case["name"] in slow else ())
        for case in cases(name)
    ]
    return pytest.mark.parametrize("case", marked)


def make_map(variables, formulas, over=QQ):
    return SeriesMap(map(SeriesRing(variables, over), formulas))


def ring(n, p=0):
    return SeriesRing([f"x{i}" for i in range(n)], GF(p) if p else QQ)


def read_terms(pairs):
    return {tuple(exponents): mpq(c) for exponents, c in pairs}


def terms(f, order):
    """Return the terms of a series, or the list of those of each coordinate of a map."""
    return [terms(g, order) for g in f] if isinstance(f, SeriesMap) else f.truncate(order).to_dict()


def coefficients(f, count):
    return [f.coefficient(k) for k in range(count)]


class Counted:
    """A source that records what it is asked."""

    def __init__(self, function):
        self.function, self.calls = function, []

    def __call__(self, *arguments):
        self.calls.append(arguments)
        return self.function(*arguments)

    @property
    def highest(self):
        return max(map(sum, self.calls), default=-1)

    @property
    def has_repeats(self):
        return len(set(self.calls)) < len(self.calls)


def numbers(p=0):
    return st.integers(0, p - 1) if p else st.builds(mpq, st.integers(-9, 9), st.integers(1, 4))


def polynomials(n, p=0, low=0, high=4, size=5):
    """Return the strategy of {exponents: coefficient} with degrees from low to high."""
    indices = st.lists(st.integers(0, n - 1), min_size=low, max_size=high)
    exponents = indices.map(lambda chosen: tuple(map(chosen.count, range(n))))
    return st.dictionaries(exponents, numbers(p), min_size=1, max_size=size)


def load_all():
    """Import every module of the package, as a search through its classes needs."""
    for module in pkgutil.walk_packages(lazyseries.__path__, "lazyseries."):
        import_module(module.name)
