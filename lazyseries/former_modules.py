"""Stored pickles name some functions and classes by modules that have moved. These stand in."""

from functools import partial
from importlib.machinery import ModuleSpec
from types import ModuleType

from .core.loading import load

_MOVED = {
    "lazyseries.domains.domain": "lazyseries.core.domains.domain",
    "lazyseries.domains.numbers.modular": "lazyseries.core.domains.residues",
    "lazyseries.functions.foreign": "lazyseries.core.formulas.functions.libraries",
    "lazyseries.polynomials.folded": "lazyseries.core.polynomials.kernels.packed.folded",
    "lazyseries.polynomials.kronecker": "lazyseries.core.polynomials.kernels.kronecker",
    "lazyseries.polynomials.packings": "lazyseries.core.polynomials.kernels.packed.packings",
    "lazyseries.polynomials.polynomial": "lazyseries.core.polynomials.polynomial",
    "lazyseries.problems.calls": "lazyseries.problems.public_calls",
    "lazyseries.series.functions": "lazyseries.series.named_functions",
}


class FormerModules:
    """The last finder in `sys.meta_path`, so Python asks it only for what does not exist."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        is_former = "." in name and any(f"{old}.".startswith(f"{name}.") for old in _MOVED)
        return ModuleSpec(name, self, is_package=True) if is_former else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if home := _MOVED.get(module.__name__):
            vars(module)["__getattr__"] = partial(getattr, load(home))
