"""The public surface, which later releases must keep, and the direction of imports."""

import ast
import graphlib
import inspect
import shutil
import subprocess
import sys
from importlib.util import resolve_name

import pytest

import lazyseries
from lazyseries.core.extras import EXTRAS
from tests.support import DATA, METHODS, PAPER_MAP, ROOT, needs, run_python, thorough

#: Each imports only from those before it.
LAYERS = [
    *["core.formulas", "core.domains", "core.polynomials", "core.streams"],
    *["core.inversion", "core.iteration"],
    *["equations", "proofs", "numerics", "coefficients", "shortcuts", "series", "maps"],
    *["storage", "notations", "problems", "cli"],
]
#: The public interface has a circle: `f.ring` is a ring, and `R.identity` is a map of series.
CIRCLE = ("lazyseries.series.rings", "lazyseries.maps.series_map")
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in (ROOT / "lazyseries").rglob("*.py")
    if path.name != "__init__.py" or path.parent.name == "lazyseries"
}


def describe(name, value):
    if isinstance(value, property) or not (inspect.isfunction(value) or inspect.isclass(value)):
        return name
    if inspect.isclass(value) and issubclass(value, Exception):
        return f"{name}({', '.join(base.__name__ for base in value.__bases__)})"
    signature = inspect.signature(value)
    parameters = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    return f"{name}{inspect.Signature(parameters)}"


def surface():
    for name in sorted(lazyseries.__all__):
        value = getattr(lazyseries, name)
        is_class = inspect.isclass(value) and not issubclass(value, Exception)
        yield name if is_class else describe(name, value)
        members = inspect.getmembers(value) if is_class else []
        for member, attribute in members:
            is_ours = str(getattr(attribute, "__module__", "lazyseries")).startswith("lazyseries")
            if is_ours and (
                member[0] != "_"
                or (member in ("__init__", "__call__") and inspect.isfunction(attribute))
            ):
                yield describe(f"{name}.{member}", attribute)


def test_the_public_names_and_signatures():
    assert list(surface()) == (DATA / "public_names.txt").read_text().splitlines()


def layer(module):
    """The files directly in the core are below all layers, and those of the package above."""
    places = (k for k, name in enumerate(LAYERS) if module.startswith(f"lazyseries.{name}."))
    return next(places, -1 if module.startswith("lazyseries.core.") else len(LAYERS))


def imports(module, at_once=False):
    """Yield all that a module imports of the package: at once, or also later or for types."""
    for node in MODULES[module].body if at_once else ast.walk(MODULES[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (base if base in MODULES else f"{base}.{a.name}" for a in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("later"):
            yield from (f"lazyseries.{a.value}" for a in node.args if isinstance(a, ast.Constant))


def test_imports_point_down_the_layers_and_form_no_circle():
    graph = {a: set(imports(a)) - {"lazyseries.__version__"} for a in MODULES}
    assert sum(map(len, graph.values())) > 300
    assert set().union(*graph.values()) <= set(MODULES)
    assert [(a, b) for a in graph for b in graph[a] if layer(b) > layer(a)] == [CIRCLE]
    graphlib.TopologicalSorter({a: set(imports(a, at_once=True)) for a in MODULES}).prepare()


def test_no_function_imports_by_itself():
    """What loads late goes through `core/loading.py`, where Ctrl-C can do no harm."""
    functions = [n for m in MODULES.values() for n in ast.walk(m) if type(n) is ast.FunctionDef]
    inside = [node for function in functions for node in ast.walk(function)]
    assert [ast.unparse(n) for n in inside if isinstance(n, ast.Import | ast.ImportFrom)] == []


@pytest.mark.parametrize("method", METHODS)
def test_a_copy_of_the_core_inverts_by_itself(method, tmp_path):
    shutil.copytree(ROOT / "lazyseries" / "core", tmp_path / "core")
    code = f"""
        sys.path.insert(0, {str(tmp_path)!r})
        from core.domains.rationals import QQ
        from core.inversion.inverse import invert
        from core.polynomials.kernels.selection import kernel_for
        from core.streams.rules.elementary import Elementary
        from core.streams.rules.literals import variables
        from core.streams.scheduler import pull
        (G,) = invert([Elementary("sin", *variables(kernel_for(QQ, 1)))], "{method}")
        print(pull(G, 7))
    """
    assert run_python(code, without=["lazyseries"]) == "5/112"


IN_PYTHON = """
    x, y = ls.SeriesRing("x, y").gens
    G = ls.SeriesMap([ls.sin(x + y) - y, ls.cos(x * y) - 1 + y]).inverse({method!r})
    G[1].component(17), repr(G)
"""
AS_TEXT = f"    ls.invert({PAPER_MAP}, method={{method!r}})[1].component(17)"
AS_COMMAND = f"""
    from lazyseries.cli.main import main
    main(["invert", *{PAPER_MAP}, "--order", "10", "--method", {{method!r}}])
"""
CLASSES = {"core", "former_modules", "maps", "series", "shortcuts"}
READING = {"problems", "coefficients.by_name"}


def loaded_by(code):
    """Return the modules of the package that some code loads, and the extras."""
    listing = "\n    print(*sys.modules)"
    names = run_python("    import lazyseries as ls\n" + code + listing).splitlines()[-1].split()
    ours = {name.removeprefix("lazyseries.") for name in names if name.startswith("lazyseries.")}
    return ours | set(names) & set(EXTRAS)


@pytest.mark.parametrize(
    ("code", "method", "allowed"),
    [
        ("", "", {"core", "core.loading", "core.outside", "former_modules"}),
        (IN_PYTHON, "auto", CLASSES),
        (AS_TEXT, "auto", CLASSES | READING),
        (AS_COMMAND, "auto", CLASSES | READING | {"cli"}),
        (AS_COMMAND, "pascal", CLASSES | READING | {"cli"}),
    ],
    ids=["import", "python", "text", "command", "pascal"],
)
def test_the_papers_example_loads_only_these_packages(code, method, allowed):
    found = loaded_by(code.format(method=method)) - {"coefficients"}
    packages = {name if name in allowed or not code else name.partition(".")[0] for name in found}
    assert packages == allowed
    assert not any(name.startswith("shortcuts.values") for name in found)


def test_the_top_level():
    tracked = subprocess.run(["git", "ls-files"], cwd=ROOT, capture_output=True, text=True).stdout
    if not tracked:
        pytest.skip("needs a clone")
    names = {path.partition("/")[0] for path in tracked.split() if not path.startswith(".")}
    assert names == {"pyproject.toml", "README.md", "lazyseries", "tests", "examples", "docs"}


def private_attributes(module):
    """Return the private names that a module defines, and those that it reads of others."""
    defined, read = set(), set()
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.FunctionDef):
            defined.add(node.name)
        elif isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Store):
            defined.add(getattr(node, "id", None) or node.attr)
        elif isinstance(node, ast.Attribute) and ast.unparse(node.value) not in ("self", "super()"):
            read.add(node.attr)
    return defined, {name for name in read if name[0] == "_" and name[-1] != "_"}


def test_no_layer_reads_the_private_attributes_of_another():
    for k in range(-1, len(LAYERS)):
        found = {module: private_attributes(module) for module in MODULES if layer(module) == k}
        own = {"_replace", "_asdict"}.union(*(defined for defined, _ in found.values()))
        assert {module: read - own for module, (_, read) in found.items() if read - own} == {}


EXAMPLES = sorted((ROOT / "examples").glob("*.py"))


def test_each_example_is_listed():
    listing = (ROOT / "examples" / "README.md").read_text("utf-8")
    assert EXAMPLES and [path.name for path in EXAMPLES if f"({path.name})" not in listing] == []


def example(path):
    marks = [needs("flint", "sympy")] if "the extras" in path.read_text("utf-8") else []
    if path.stem in ("lens", "symplectic"):
        marks.append(needs("numpy"))
    if path.stem != "paper":  # a plain run has their doctests
        marks.append(thorough)
    return pytest.param(path, id=path.name, marks=marks)


@pytest.mark.parametrize("path", list(map(example, EXAMPLES)))
def test_an_example_runs_on_its_own(path):
    assert subprocess.check_output([sys.executable, "-m", f"examples.{path.stem}"], cwd=ROOT)
