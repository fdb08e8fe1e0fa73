"""Exact, lazy, multivariate formal power series, and the inverses of formal maps.

>>> x, y = SeriesRing("x, y").gens
>>> G = SeriesMap([sin(x + y) - y, cos(x * y) - 1 + y]).inverse()
>>> G[1].component(17).coefficient(14, 3)
mpq(1888,17325)
"""

from .domains.domain import Domain
from .domains.modular import GF, Zmod
from .domains.rationals import QQ, ZZ
from .errors import (
    CircularDefinitionError,
    LimitError,
    NotInvertibleError,
    ParseError,
    SeriesError,
    UndecidableError,
)
from .maps.series_map import SeriesMap
from .polynomials.polynomial import Polynomial
from .problems.calls import expand, invert, solve_implicit
from .ring import PuiseuxRing, SeriesRing
from .series.functions import (
    acos,
    asin,
    asinh,
    atan,
    atanh,
    cos,
    cosh,
    cot,
    coth,
    csc,
    csch,
    erf,
    exp,
    hypergeometric,
    log,
    polylog,
    sec,
    sech,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
)
from .series.series import Series
from .storage.pickles import register as _register_pickles
from .version import __version__ as __version__

_register_pickles()

__all__ = [
    "GF",
    "QQ",
    "ZZ",
    "CircularDefinitionError",
    "Domain",
    "LimitError",
    "NotInvertibleError",
    "ParseError",
    "Polynomial",
    "PuiseuxRing",
    "Series",
    "SeriesError",
    "SeriesMap",
    "SeriesRing",
    "UndecidableError",
    "Zmod",
    "acos",
    "asin",
    "asinh",
    "atan",
    "atanh",
    "cos",
    "cosh",
    "cot",
    "coth",
    "csc",
    "csch",
    "erf",
    "exp",
    "expand",
    "hypergeometric",
    "invert",
    "log",
    "polylog",
    "sec",
    "sech",
    "sin",
    "sinh",
    "solve_implicit",
    "sqrt",
    "tan",
    "tanh",
]
