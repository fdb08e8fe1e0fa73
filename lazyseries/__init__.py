"""Exact, lazy, multivariate formal power series, and the inverses of formal maps.

>>> x, y = SeriesRing("x, y").gens
>>> G = SeriesMap([sin(x + y) - y, cos(x * y) - 1 + y]).inverse()
>>> G[1].component(17).coefficient(14, 3)
mpq(1888,17325)
"""

from .domains.domain import Domain
from .domains.floats import CC, RR
from .domains.numbers.modular import GF, Zmod
from .domains.numbers.rationals import QQ, ZZ
from .errors import (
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
from .maps.series_map import SeriesMap
from .numerics.approximations.approximation import Approximation
from .polynomials.polynomial import Polynomial
from .problems.calls import branches, expand, invert, solve_implicit
from .series.functions import (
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
