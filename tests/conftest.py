"""Property tests are seeded and quick. HYPOTHESIS_PROFILE=long searches further."""

import os

from hypothesis import HealthCheck, settings

from tests.support import needs

common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=40, **common)
settings.register_profile("long", max_examples=1500, **common)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

#: The doctests that use extras, by the end of their name.
DOCTEST_EXTRAS = {
    **dict.fromkeys(["README.md", "tutorial.md", "coefficients.md"], ("flint", "sympy")),
    **dict.fromkeys(["points-and-poles.md", "examples.kepler"], ("flint", "sympy")),
    "examples.stirling": ["flint", "sympy"],
    "numbers.md": ["flint", "matplotlib"],
    "from-sagemath-or-sympy.md": ["sympy"],
}


def pytest_collection_modifyitems(items):
    for item in items:
        for name, modules in DOCTEST_EXTRAS.items():
            if item.name.endswith(name):
                item.add_marker(needs(*modules))
