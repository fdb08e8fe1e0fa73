"""Doctests are found by importing each module, and these cannot be imported without an extra."""

from importlib.util import find_spec

NEEDED = {
    "examples/symplectic.py": "numpy",
    "lazyseries/numerics/pictures.py": "matplotlib",
    "tests/differential/checks.py": "mpmath",
    "tests/differential/oracle.py": "mpmath",
}
collect_ignore = [path for path, module in NEEDED.items() if not find_spec(module)]
