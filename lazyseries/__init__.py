"""Exact, lazy, multivariate formal power series, and the inverses of formal maps.

>>> from lazyseries import SeriesMap, SeriesRing, cos, sin
>>> x, y = SeriesRing("x, y").gens
>>> G = SeriesMap([sin(x + y) - y, cos(x * y) - 1 + y]).inverse()
>>> G[1].component(17).coefficient(14, 3)
mpq(1888,17325)
"""

import sys
from typing import TYPE_CHECKING, Any

from .core import loading, outside
from .former_modules import FormerModules

__version__ = "1.0.0"

# The core imports no other part, so it is told here where they are.
outside.shortcuts = loading.later("shortcuts.choice")
outside.parameters = loading.later("coefficients.letters.parameters")
outside.constants = loading.later("coefficients.letters.constants")
outside.rings = loading.later("series.rings")
outside.pickles = loading.later("storage.pickles")
sys.meta_path.append(FormerModules())

#: Where each name is, but for the exceptions and the functions such as sin.
_HOMES = {
    "coefficients.floats.rings": ["CC", "RR"],
    "core.domains.domain": ["Domain"],
    "core.domains.rationals": ["QQ", "ZZ"],
    "core.domains.residues": ["GF", "Zmod"],
    "core.polynomials.polynomial": ["Polynomial"],
    "maps.series_map": ["SeriesMap"],
    "numerics.approximations.approximation": ["Approximation"],
    "problems.public_calls": ["branches", "expand", "invert", "solve_implicit"],
    "series.rings": ["PuiseuxRing", "SeriesRing"],
    "series.series": ["Series"],
}
#: These take as long to import as a dense map of floats takes to invert. They come with RR and CC,
#: so that the first inversion is as quick as the next.
_WITH_FLOATS = [
    "maps.series_map",
    "series.arrays",
    "shortcuts.choice",
    "shortcuts.dense.floats",
    "shortcuts.dense.inversion",
    "shortcuts.goals",
    "shortcuts.sweeps.choice",
]

if TYPE_CHECKING:
    from .coefficients.floats.rings import CC, RR
    from .core.domains.domain import Domain
    from .core.domains.rationals import QQ, ZZ
    from .core.domains.residues import GF, Zmod
    from .core.errors import *  # noqa: F403
    from .core.polynomials.polynomial import Polynomial
    from .maps.series_map import SeriesMap
    from .numerics.approximations.approximation import Approximation
    from .problems.public_calls import branches, expand, invert, solve_implicit
    from .series.named_functions import *  # noqa: F403
    from .series.rings import PuiseuxRing, SeriesRing
    from .series.series import Series
else:

    def __getattr__(name: str) -> Any:
        """Import the module of a public name when that name is first used."""
        if name == "errors":
            return loading.load(f"{__name__}.errors")
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        otherwise = "series.named_functions" if name.islower() else "errors"
        home = next((module for module, names in _HOMES.items() if name in names), otherwise)
        if name in ("CC", "RR"):
            for module in _WITH_FLOATS:
                loading.load(f"{__name__}.{module}")
        value = globals()[name] = getattr(loading.load(f"{__name__}.{home}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]


__all__ = [
    "CC", "GF", "QQ", "RR", "ZZ", "Approximation", "CircularDefinitionError", "Domain",
    "LimitError", "NotInvertibleError", "ParseError", "Polynomial", "PuiseuxRing", "ReadingWarning",
    "Series", "SeriesError", "SeriesMap", "SeriesRing", "ToleranceError", "UndecidableError",
    "UnknownTermsError", "UnsolvedError", "Zmod", "acos", "acosh", "asin", "asinh", "atan", "atan2",
    "atanh", "besseli", "besselj", "branches", "cos", "cosh", "cot", "coth", "csc", "csch",
    "digamma", "ellipe", "ellipk", "erf", "erfc", "exp", "expand", "gamma", "hypergeometric",
    "invert", "lambertw", "log", "loggamma", "polylog", "sec", "sech", "sin", "sinh",
    "solve_implicit", "sqrt", "tan", "tanh", "zeta",
]  # fmt: skip
