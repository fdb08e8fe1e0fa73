"""Optional packages that are half imported, hidden by a user's file, or too old."""

import re

import pytest

from lazyseries.core.extras import EXTRAS
from tests.support import ROOT, needs, run_python, thorough


def test_the_oldest_versions_are_those_that_pip_is_told():
    project = (ROOT / "pyproject.toml").read_text("utf-8")
    for name, (extra, (major, minor), _) in EXTRAS.items():
        assert re.search(rf'^{extra} = \["(python-)?{name}>={major}\.{minor}"\]$', project, re.M)


@pytest.mark.parametrize("kind", ["script", "package", "broken package"])
@thorough
def test_a_namesake_counts_as_missing(tmp_path, kind):
    for name in EXTRAS:
        if kind == "script":
            (tmp_path / f"{name}.py").write_text("print('run')")
        else:
            (tmp_path / name).mkdir()
            text = "__version__ = '9.0'" if kind == "package" else "1/0"
            (tmp_path / name / "__init__.py").write_text(text)
    code = f"""
    sys.path.insert(0, {str(tmp_path)!r})
    from math import comb
    from lazyseries import *
    assert SeriesRing("x")("x - x^2").revert().coefficient(601) == comb(1200, 600) // 601
    assert SeriesRing("x, y, z, w")("1/(1 - x - w)").coefficient(2, 0, 0, 2) == 6
    try:
        QQ.parameters("a")
    except ImportError as error:
        print(error)
    """
    message = run_python(code)
    assert message.startswith("a ring with parameters needs")
    assert str(tmp_path) in message
    assert "rename it" in message


def test_modules_that_are_half_imported():
    code = """
    from types import ModuleType
    from lazyseries import *
    for name in "sympy", "sympy.core.basic", "sympy.polys.domains.domain", "numpy", "flint":
        sys.modules[name] = ModuleType(name)
    print(expand("1/(1 - x)", at=2).coefficient(1), expand("x^2").to_function(3)(3.0))
    try:
        SeriesRing("x", over=1)
    except TypeError:
        print("refused")
    """
    assert run_python(code).split() == ["1", "9.0", "refused"]


@needs("flint", "sympy")
@thorough
def test_threads_expand_while_sympy_is_first_imported():
    code = """
    from concurrent.futures import ThreadPoolExecutor
    from time import sleep
    from lazyseries import expand
    with ThreadPoolExecutor(3) as pool:
        slow = [pool.submit(lambda: expand("exp(1 + x)").coefficient(1)) for _ in range(2)]
        while not slow[0].done():
            assert expand("1/(1 - 2*x)").coefficient(3) == 8
            sleep(0.005)
        print(all(abs(float(job.result()) - 2.718281828) < 1e-8 for job in slow))
    """
    assert run_python(code) == "True"
