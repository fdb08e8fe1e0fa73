"""The public surface, which later releases must keep, and the direction of imports."""

import ast
import inspect
import subprocess
import sys
from importlib.util import resolve_name

import pytest

import lazyseries
from tests.support import DATA, ROOT

LAYERS = [
    *["version", "errors", "limits", "syntax", "domains", "polynomials", "streams", "series"],
    *["maps", "ring", "storage", "cli", "__init__", "__main__"],
]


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


def test_imports_point_one_way():
    checked = 0
    for path in (ROOT / "lazyseries").rglob("*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        tree = ast.parse(path.read_text(encoding="utf-8"))
        tree.body = [s for s in tree.body if "if TYPE_CHECKING" not in ast.unparse(s)]
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.level:
                module = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
                for alias in node.names:
                    layer = f"{module}.{alias.name}".split(".")[1]
                    assert LAYERS.index(layer) <= LAYERS.index(parts[1]), f"{path} imports {layer}"
                    checked += 1
    assert checked > 100


def test_importing_brings_neither_sympy_nor_numpy():
    code = "import sys, lazyseries as ls; repr(ls.SeriesRing('x')('sin(x)').revert()); "
    code += "print({'sympy', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.py")), ids=lambda p: p.name)
def test_an_example_runs_on_its_own(path):
    assert subprocess.check_output([sys.executable, "-m", f"examples.{path.stem}"], cwd=ROOT)
