"""The public surface, which later releases must keep, and the direction of imports."""

import ast
import graphlib
import inspect
import subprocess
import sys
from importlib.util import resolve_name

import pytest

import lazyseries
from tests.support import DATA, ROOT, needs, thorough

#: Each imports only from those before it.
LAYERS = [
    *["version", "walks", "errors", "limits", "extras", "resources", "powers"],
    *["syntax", "functions", "domains", "polynomials.kernels", "polynomials"],
    *[f"streams.{name}" for name in ("core", "sources", "arithmetic", "elementary")],
    *["streams.composition", "streams.equations", "numerics", "series", "maps"],
    *["storage", "problems", "cli", "__init__", "__main__"],
]
#: The public interface has a circle: `f.ring` is a ring, and `R.identity` is a map of series.
PROMISED = {
    ("lazyseries.series.series", "lazyseries.series.rings"),
    ("lazyseries.series.rings", "lazyseries.maps.series_map"),
}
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
    return next(
        k for k, name in enumerate(LAYERS) if f"{module}.".startswith(f"lazyseries.{name}.")
    )


def imports(module):
    """Yield all that a module imports of the package, in functions and for types too."""
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (base if base in MODULES else f"{base}.{a.name}" for a in node.names)


@pytest.mark.xfail(reason="the core still imports the parts that moved out of it")
def test_imports_point_one_way_and_form_no_circle():
    graph = {a: {b for b in imports(a) if (a, b) not in PROMISED} for a in MODULES}
    assert sum(map(len, graph.values())) > 300
    assert [(a, b) for a in graph for b in graph[a] if layer(b) > layer(a)] == []
    graphlib.TopologicalSorter(graph).prepare()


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


@pytest.mark.xfail(reason="the core still imports the parts that moved out of it")
def test_no_layer_reads_the_private_attributes_of_another():
    for k in range(len(LAYERS)):
        found = {module: private_attributes(module) for module in MODULES if layer(module) == k}
        own = {"_replace", "_asdict"}.union(*(defined for defined, _ in found.values()))
        assert {module: read - own for module, (_, read) in found.items() if read - own} == {}


def test_importing_brings_no_extra():
    code = "import sys, lazyseries as ls; repr(ls.SeriesRing('x')('sin(x)').revert()); "
    code += "print({'sympy', 'numpy', 'flint', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"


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
