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
from .maps.implicit import solve_implicit
from .maps.series_map import SeriesMap
from .polynomials.polynomial import Polynomial
from .ring import SeriesRing
from .series.functions import (
    asin,
    asinh,
    atan,
    atanh,
    cos,
    cosh,
    exp,
    log,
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
    "Series",
    "SeriesError",
    "SeriesMap",
    "SeriesRing",
    "UndecidableError",
    "Zmod",
    "asin",
    "asinh",
    "atan",
    "atanh",
    "cos",
    "cosh",
    "exp",
    "log",
    "sin",
    "sinh",
    "solve_implicit",
    "sqrt",
    "tan",
    "tanh",
]
