"""Property tests are seeded and quick. `THOROUGH` in support.py makes them search further."""

import gc
from importlib.util import find_spec

import pytest
from hypothesis import HealthCheck, settings

from tests.support import ROOT, SEED, needs, rounds

settings.register_profile(
    "lazyseries",
    max_examples=rounds(12),
    derandomize=not SEED,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("lazyseries")

WITH_CONSTANTS = ["acos", "acosh", "atan2", "digamma", "ellipe", "ellipk", "erf", "erfc"]
WITH_CONSTANTS += ["gamma", "loggamma", "zeta"]
#: The doctests that use extras, by the end of their name.
DOCTEST_EXTRAS = {
    **dict.fromkeys(["README.md", "tutorial.md"], ("flint", "sympy", "numpy")),
    "coefficients.md": ["flint", "sympy"],
    "iterates.md": ["flint"],
    "iteration.float_field": ["numpy"],
    "building.md": ["flint", "numpy"],
    "examples.lens": ["numpy"],
    **dict.fromkeys(["points-and-poles.md", "equations.md", "examples.kepler"], ("flint", "sympy")),
    **dict.fromkeys(["examples.stirling", "Extensible.constants"], ("flint", "sympy")),
    **{f"functions.{name}": ("flint", "sympy") for name in WITH_CONSTANTS},
    "calls.branches": ["flint", "sympy"],
    **dict.fromkeys(["Extensible.parameters", "Results.conditions", ".subs"], ("flint",)),
    **dict.fromkeys(["floats.md", "examples.symplectic", ".from_arrays", ".to_arrays"], ("numpy",)),
    **dict.fromkeys(["Results.approximate", "approximation.Approximation"], ("numpy",)),
    "numbers.md": ["flint", "matplotlib"],
    "from-sagemath-or-sympy.md": ["sympy"],
}

#: Doctests are found by importing each module, and these cannot be imported without an extra.
IMPORTED_EXTRAS = {
    "examples/symplectic.py": "numpy",
    "tests/differential/checks.py": "mpmath",
    "tests/differential/oracle.py": "mpmath",
}


@pytest.fixture(autouse=True)
def no_callback_of_the_collector():
    """Hypothesis leaves one behind, and an interrupt that a test raises would be lost in it."""
    gc.callbacks.clear()


def pytest_configure(config):
    missing = [ROOT / path for path, module in IMPORTED_EXTRAS.items() if not find_spec(module)]
    config.option.ignore = [*(config.option.ignore or ()), *map(str, missing)]


def pytest_collection_modifyitems(items):
    for item in items:
        for name, modules in DOCTEST_EXTRAS.items():
            if item.name.endswith(name):
                item.add_marker(needs(*modules))
