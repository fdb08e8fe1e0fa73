"""Exact, lazy, multivariate formal power series, and the inverses of formal maps.

>>> x, y = SeriesRing("x, y").gens
>>> G = SeriesMap([sin(x + y) - y, cos(x * y) - 1 + y]).inverse()
>>> G[1].component(17).coefficient(14, 3)
mpq(1888,17325)
"""

import sys

from .coefficients.floats.rings import CC, RR
from .core import outside
from .core.domains.domain import Domain
from .core.domains.rationals import QQ, ZZ
from .core.domains.residues import GF, Zmod
from .core.errors import (
    CircularDefinitionError,
    LimitError,
    NotInvertibleError,
    ParseError,
    ReadingWarning,
    SeriesError,
    ToleranceError,
    UndecidableError,
    UnknownTermsError,
    UnsolvedError,
)
from .core.loading import later
from .core.polynomials.polynomial import Polynomial
from .former_modules import FormerModules
from .maps.series_map import SeriesMap
from .numerics.approximations.approximation import Approximation
from .problems.public_calls import branches, expand, invert, solve_implicit
from .series.named_functions import (
    acos,
    acosh,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    besseli,
    besselj,
    cos,
    cosh,
    cot,
    coth,
    csc,
    csch,
    digamma,
    ellipe,
    ellipk,
    erf,
    erfc,
    exp,
    gamma,
    hypergeometric,
    lambertw,
    log,
    loggamma,
    polylog,
    sec,
    sech,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
    zeta,
)
from .series.rings import PuiseuxRing, SeriesRing
from .series.series import Series
from .storage.pickles import register as _register_pickles
from .version import __version__ as __version__

_register_pickles()
outside.shortcuts = later("shortcuts.choice")
sys.meta_path.append(FormerModules())

__all__ = [
    "CC",
    "GF",
    "QQ",
    "RR",
    "ZZ",
    "Approximation",
    "CircularDefinitionError",
    "Domain",
    "LimitError",
    "NotInvertibleError",
    "ParseError",
    "Polynomial",
    "PuiseuxRing",
    "ReadingWarning",
    "Series",
    "SeriesError",
    "SeriesMap",
    "SeriesRing",
    "ToleranceError",
    "UndecidableError",
    "UnknownTermsError",
    "UnsolvedError",
    "Zmod",
    "acos",
    "acosh",
    "asin",
    "asinh",
    "atan",
    "atan2",
    "atanh",
    "besseli",
    "besselj",
    "branches",
    "cos",
    "cosh",
    "cot",
    "coth",
    "csc",
    "csch",
    "digamma",
    "ellipe",
    "ellipk",
    "erf",
    "erfc",
    "exp",
    "expand",
    "gamma",
    "hypergeometric",
    "invert",
    "lambertw",
    "log",
    "loggamma",
    "polylog",
    "sec",
    "sech",
    "sin",
    "sinh",
    "solve_implicit",
    "sqrt",
    "tan",
    "tanh",
    "zeta",
]
