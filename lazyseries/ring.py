"""The public rings, where every series starts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from .domains.expressions import is_sympy
from .domains.numbers import natural
from .domains.rationals import QQ
from .errors import InputError
from .maps.series_map import SeriesMap
from .polynomials.polynomial import Polynomial
from .polynomials.space import InSpace, Space, space_of
from .puiseux.bridge import Bridge, read_value
from .puiseux.charts import Chart, read_chart
from .puiseux.recipes import with_poles
from .puiseux.series import PuiseuxSeries, chart_and_form
from .puiseux.truncations import Truncation
from .series.conversion import convert
from .series.expressions import read_formula
from .series.formulas import coordinates_of
from .series.implicit import define_implicitly
from .series.items import iterable_source, read_coefficient, read_component
from .series.series import Series, as_stream, require_callable, require_stream, series
from .streams.arithmetic.infinite import InfiniteProduct, InfiniteSum
from .streams.equations.definitions import Undefined
from .streams.sources.items import CoefficientSource, FunctionSource
from .streams.sources.literals import Literal


class SeriesRing(InSpace):
    """The formal power series in the given variables, with coefficients in `over`.

    >>> R = SeriesRing("x, y")
    >>> x, y = R.gens
    >>> R("(x + y)^2") == x**2 + 2 * x * y + y**2
    True

    Around a point, degrees count the powers of x - a:

    >>> SeriesRing("x", at=1)("1/x").truncate(3)
    1 - (x - 1) + (x - 1)^2
    """

    def __init__(self, variables: str | Iterable[str], over: Any = QQ, at: Any = None) -> None:
        self._space = Space(self, variables, over, at)
        self._space.bridge = _BRIDGE

    @property
    def at(self) -> tuple[Any, ...]:
        """The point, with a coefficient for each variable."""
        return self._space.point

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables."""
        return self._space.variables

    @property
    def over(self) -> Any:
        """The ring of coefficients."""
        return self._space.over

    @property
    def gens(self) -> tuple[Series, ...]:
        """The variables, as series."""
        return tuple(series(self._space, variable) for variable in coordinates_of(self._space))

    @property
    def identity(self) -> SeriesMap:
        """The map whose coordinates are the variables."""
        return SeriesMap(self.gens)

    def __call__(self, value: Any) -> Series:
        """Return a number, a formula, {exponents: coefficient} or a SymPy expression as a series.

        A polynomial or a series of another ring is converted by the names of its variables.
        """
        if isinstance(value, Series) and space_of(value) == self._space:
            return value
        if isinstance(value, Series | Polynomial):
            return series(
                self._space,
                convert(require_stream(space_of(value), value), space_of(value), self._space),
            )
        if isinstance(value, str) or is_sympy(value):
            recipe = read_formula(value, self._space, coordinates_of(self._space))
            return series(self._space, with_poles(recipe))
        if isinstance(value, PuiseuxSeries | Truncation):
            _, form = chart_and_form(read_value(Chart(self._space), value))
            return series(self._space, form.power_series())
        # Before dicts, because the elements of SymPy's polynomial rings are dicts too.
        if type(value) is not dict and (stream := as_stream(self._space, value)) is not None:
            return series(self._space, stream)
        if isinstance(value, Mapping) and not hasattr(value, "parent"):
            return series(self._space, Literal(self._space.kernel, self._space.read_terms(value)))
        raise TypeError(
            f"cannot make a series of {self} from a {type(value).__name__}. Give a coefficient, "
            "a formula or a dict of terms; for a list or a function, use from_coefficients."
        )

    def from_components(self, source: Iterable[Any] | Callable[[int], Any]) -> Series:
        """Return the series whose components come from an iterable, or a function of the degree.

        Each is a `Polynomial` or a dict. After the end of an iterable they are zero.

        >>> SeriesRing("x, y").from_components(lambda d: {(d, 0): 1, (0, d): 1}).truncate(3)
        1 + x + y + x^2 + y^2
        """
        read = partial(read_component, self._space)
        if not callable(source):
            return series(self._space, iterable_source(self._space, source, read))
        require_callable(source, "from_components")
        return series(self._space, FunctionSource(self._space.kernel, source, read))

    def from_coefficients(self, source: Iterable[Any] | Callable[..., Any]) -> Series:
        """Return the series whose coefficients are a function of the exponents.

        In one variable they may also come from an iterable.

        >>> SeriesRing("x").from_coefficients(lambda n: n**2).truncate(4)
        x + 4*x^2 + 9*x^3
        """
        if callable(source):
            require_callable(source, "from_coefficients")
            return series(self._space, CoefficientSource(self._space.kernel, source))
        if len(self.variables) > 1:
            raise InputError(
                "in several variables the coefficients have no one order. Give a function of "
                "the exponents, or use from_components."
            )
        return series(
            self._space,
            iterable_source(self._space, source, partial(read_coefficient, self._space)),
        )

    def undefined(self, valuation: int = 0) -> Series:
        """Return a series to be used now and defined later. It has no terms below `valuation`.

        >>> R = SeriesRing("x")
        >>> C = R.undefined()
        >>> C.define(1 + R("x") * C**2)
        >>> C.truncate(5)
        1 + x + 2*x^2 + 5*x^3 + 14*x^4
        """
        return series(self._space, Undefined(self._space.kernel, natural(valuation, "a valuation")))

    def define_implicitly(self, unknowns: Any, equations: Any) -> None:
        """Make series from `undefined` the solution of equations, each a series that must be 0.

        An unknown is f, or (f, initial) with its first components from its valuation on.

        >>> R = SeriesRing("x")
        >>> f = R.undefined()
        >>> R.define_implicitly([(f, [0, 1])], [f.derivative(times=2) + f])
        >>> f.truncate(6)
        x - 1/6*x^3 + 1/120*x^5
        """
        define_implicitly(self._space, unknowns, equations)

    def sum(self, term: Callable[[int], Any], start: int = 0) -> Series:
        """Return the sum of term(k) over k >= start. Term k must have no degree below k."""
        require_callable(term, "an infinite sum")
        read, start = partial(require_stream, self._space), natural(start, "the first index")
        return series(self._space, InfiniteSum(self._space.kernel, term, read, start))

    def product(self, term: Callable[[int], Any], start: int = 1) -> Series:
        """Return the product of term(k) over k >= start. Term k must be 1 below degree k.

        >>> R = SeriesRing("x")
        >>> R.product(lambda k: 1 - R("x") ** k).truncate(13)
        1 - x - x^2 + x^5 + x^7 - x^12
        """
        require_callable(term, "an infinite product")
        read, start = partial(require_stream, self._space), natural(start, "the first index")
        return series(self._space, InfiniteProduct(self._space.kernel, term, read, start))

    def __eq__(self, other: object) -> bool:
        return self._space == other._space if isinstance(other, SeriesRing) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._space)

    def __repr__(self) -> str:
        return repr(self._space)


class PuiseuxRing:
    """The series in one variable with poles and roots, at a point or at "inf".

    They are in x - a, with `below` in a - x, and at infinity in 1/x.

    >>> PuiseuxRing("x", at="inf")("sqrt(x^2 + x)").truncate(2)
    x + 1/2 - 1/8*x^(-1)
    """

    def __init__(self, variable: str, over: Any = QQ, at: Any = None, below: bool = False) -> None:
        self._chart = read_chart(SeriesRing, variable, over, at, below)

    @property
    def variables(self) -> tuple[str, ...]:
        """The name of the variable, in a tuple."""
        return self._chart.space.variables

    @property
    def over(self) -> Any:
        """The ring of coefficients."""
        return self._chart.space.over

    @property
    def at(self) -> tuple[Any, ...]:
        """The point, in a tuple: a coefficient, "inf" or "-inf"."""
        return (self._chart.at() if self._chart.is_infinite else self._chart.a,)

    @property
    def below(self) -> bool:
        """Whether the series are in a - x, or at minus infinity."""
        return self._chart.sign < 0

    @property
    def gens(self) -> tuple[PuiseuxSeries]:
        """The variable, as a series in a tuple."""
        return (self(self._chart.variable),)

    def __call__(self, value: Any) -> PuiseuxSeries:
        """Return a number, a formula, {exponent: coefficient}, a series or a SymPy expression."""
        return read_value(self._chart, value)

    def __eq__(self, other: object) -> bool:
        return self._chart == other._chart if isinstance(other, PuiseuxRing) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._chart)

    def __repr__(self) -> str:
        return repr(self._chart)


def ring_of(chart: Chart) -> PuiseuxRing:
    """Return the public ring of a chart."""
    ring = object.__new__(PuiseuxRing)
    ring._chart = chart
    return ring


def chart_of(ring: PuiseuxRing) -> Chart:
    """Undo `ring_of`."""
    return ring._chart


_BRIDGE = Bridge(ring_of)
