"""The table, the switch, and which shortcuts each workload of the benchmark takes."""

import os
import subprocess
import sys
from importlib import import_module

import pytest

from lazyseries.core.streams.stream import Stream
from lazyseries.shortcuts.choice import NAMES, using
from lazyseries.shortcuts.table import TABLE
from tests.benchmarks import comparison, doubles, ours
from tests.support import PAPER_MAP, ROOT, THOROUGH, load_all, named, needs


def test_the_table_names_each_class_of_stream_once():
    load_all()
    kinds, pending = set(), [Stream]
    while pending:
        kinds.add(kind := pending.pop())
        pending += [sub for sub in kind.__subclasses__() if sub.__module__.startswith("lazyseries")]
    names = [kind.__name__ for kind in kinds]
    assert [key for key in TABLE if names.count(key) != 1] == ["kernel_for", "multiply"]
    for name in NAMES:
        module, _, member = name.rpartition(".")
        assert hasattr(import_module(f"lazyseries.shortcuts.{module}"), member)


def with_switch(value, *arguments):
    environment = os.environ | {"LAZYSERIES_SHORTCUTS": value}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("method", ["auto", "pascal"])
def test_the_main_job_prints_the_same_with_the_shortcuts_off(method):
    job = "-m", "lazyseries", "invert", *PAPER_MAP, "--order", "14", "--method", method
    on, off = (with_switch(value, *job).stdout for value in ("on", "off"))
    assert on == off and "degree 6: G[y] = 1/6*x^4*y^2 + 1/2*x^3*y^3" in on


def test_off_loads_no_shortcut_and_no_extra():
    code = "import sys, lazyseries as ls; ls.invert(['x - y^2', 'y - z^2', 'z - w^2', 'w'])[0]"
    code += ".truncate(20); ls.invert('x - x^2').truncate(600); print(*sys.modules)"
    loaded = set(with_switch("OFF", "-c", code).stdout.split())
    seam = {f"lazyseries.shortcuts.{name}" for name in ("choice", "shortcut", "table")}
    assert {name for name in loaded if name.startswith("lazyseries.shortcuts.")} == seam
    assert not loaded & {"flint", "numpy"}


def test_any_other_value_of_the_switch_is_refused():
    ended = with_switch("0", "-m", "lazyseries", "invert", "x + x^2", "--order", "3")
    assert ended.returncode == 1
    assert ended.stderr == """lazyseries: error: LAZYSERIES_SHORTCUTS is "on" or "off", not '0'\n"""


#: By label and degree, what a workload takes beside the shortcuts that only pass a goal on.
TAKEN = {
    ("paper-2d", 60): "",
    ("paper-2d-pascal", 45): "ByBatch",
    ("pascal-sin", 199): "ByLine",
    ("arcsin", 999): "Relaxed",
    ("lambert", 500): "Relaxed",
    ("quadratic-3", 30): "",
    ("quadratic-6", 10): "LinearPart flint_kernel",
    ("opaque-1d", 1000): "FlintReversion",
    ("opaque-1d-stepwise", 200): "Lagrange Relaxed",
    ("opaque-2d", 30): "DenseInverse",
    ("modular", 2000): "Newton",
    ("polya", 400): "Relaxed",
    ("walks", 24): "",
    ("half-iterate", 150): "PatersonStockmeyer Relaxed",
    ("paper-2d", 150): "ByValues",
    ("quadratic-3", 60): "ByValues",
    ("quadratic-6", 13): "LinearPart flint_kernel",
    ("quadratic-10", 6): "DenseInverse LinearPart flint_kernel",
    ("modular", 20000): "Newton",
    ("composition", 300): "FlintComposition",
    ("discriminant", 500): "ByFactors FlintReversion OfPowers Relaxed polynomial_product",
    ("generic", 25): "",
    ("generic-a1", 20): "",
    ("kepler", 81): "",
    ("lens", 21): "",
    ("langevin", 499): "FlintReversion Relaxed",
    ("stirling", 300): "FlintReversion Relaxed",
    ("at-a-point", 300): "Relaxed",
    ("dense-3", 14): "DenseInverse",
    ("dense-6", 7): "DenseInverse LinearPart flint_kernel",
    ("dense-6-modular", 7): "DenseInverse LinearPart flint_kernel",
    ("trinomial", 10000): "OfPowers polynomial_product",
    ("root", 5000): "OfPowers",
    ("bessel", 10000): "OfEquation",
    ("catalan", 10000): "OfInverse Relaxed",
    ("modular-opaque", 10000): "ModularReversion",
    ("modular-opaque-stepwise", 10000): "PatersonStockmeyer Stepwise TruncatedProduct",
    ("modular-composition", 10000): "ModularComposition",
    ("orbit", 4): "DenseInverse LinearPart Sweep",
    ("orbit", 8): "DenseInverse LinearPart Sweep",
    ("magnets", 4): "DenseInverse LinearPart Sweep",
    ("magnets", 8): "DenseInverse LinearPart Sweep",
    ("elimination", 10): "TruncatedProduct",
    ("squaring", 41): "FlintComposition",
}
TABLES = comparison.BASIC, comparison.HARD, comparison.DENSE, comparison.LONG, comparison.PROGRAMS
WORKLOADS = {(label, job[1]): job for table in TABLES for label, job, _, _ in table}
#: These take a second or so each.
SLOW = {
    ("paper-2d", 150),
    ("quadratic-3", 60),
    ("opaque-1d", 1000),
    ("modular-opaque-stepwise", 10_000),
    ("orbit", 8),
    ("magnets", 8),
}


def taken_by(job):
    with using() as taken:
        job()
    passing = named("SummandsFirst", "OperandFirst", "LastTermFirst", "PastTheBound")
    return " ".join(sorted(name.rpartition(".")[2] for name in taken - passing))


@needs("flint", "numpy")
@pytest.mark.parametrize("key", WORKLOADS, ids=str)
def test_which_shortcuts_a_workload_takes(key, monkeypatch):
    if key in SLOW and not THOROUGH:
        pytest.skip("slow: it runs with THOROUGH=1, as in .ci/run")
    monkeypatch.setattr("lazyseries.shortcuts.values.convolution._lost", 0)  # as in a new process
    name, *arguments = WORKLOADS[key]
    assert taken_by(lambda: getattr(ours, name)(*arguments)) == TAKEN[key]


@needs("numpy")
@pytest.mark.parametrize(("n", "degree", "_"), doubles.CASES)
def test_maps_of_doubles_take_horners_tree(n, degree, _):
    problem = *doubles.problem_of(n, degree), degree
    assert taken_by(lambda: doubles.ours(*problem)) == "DenseInverse" + " LinearPart" * (n >= 4)
    assert taken_by(lambda: doubles.composition(*problem)) == "DenseComposition"
