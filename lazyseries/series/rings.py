"""The public rings, where every series starts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.domains.elements import field_of
from ..core.domains.exact_numbers import natural
from ..core.domains.points import coordinates, side_of_infinity
from ..core.domains.rationals import QQ
from ..core.domains.sympy_names import have_same_symbols, read_symbols, symbols_in, with_symbols
from ..core.errors import InputError
from ..core.extras import is_sympy
from ..core.formulas.variable_names import Names
from ..core.loading import later
from ..core.polynomials.polynomial import Polynomial, polynomial
from ..core.polynomials.space import ABOVE, BELOW, InSpace, Side, Space, space_of
from ..core.streams.rules.sources import CoefficientSource, FunctionSource
from ..core.streams.stream import Stream
from .coefficient_rings import as_domain
from .conversion import carried, convert, coordinates_of
from .operands import as_form, form_of, require_form, require_stream
from .series import Series, require_callable, series

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ..core.streams.rules import infinite
    from ..equations import definitions
    from ..maps import series_map
    from . import arrays, formulas, implicit, items, parameters, rules
    from .puiseux import sides
else:
    arrays = later("series.arrays")
    formulas = later("series.formulas")
    implicit = later("series.implicit")
    items = later("series.items")
    parameters = later("series.parameters")
    rules = later("series.rules")
    sides = later("series.puiseux.sides")
    series_map = later("maps.series_map")
    definitions = later("equations.definitions")
    infinite = later("core.streams.rules.infinite")

#: The rings that users hold, by the id of their space, so that `f.ring` is the very ring.
_living: WeakValueDictionary[int, SeriesRing | PuiseuxRing] = WeakValueDictionary()


class Ring(InSpace):
    """What the two public rings have in common."""

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables."""
        return self._space.variables

    @property
    def over(self) -> Any:
        """The ring of coefficients, as it was given."""
        return self._space.domain.given

    @property
    def at(self) -> tuple[Element, ...]:
        """The point, with a coefficient for each variable; or ("inf",), or ("-inf",)."""
        return tuple(self._space.point_texts()) if self._space.is_infinite else self._space.point

    def _space_for(self, value: object) -> Space:
        """Return the space of this ring, with the SymPy symbols of a value where it has none."""
        if isinstance(value, InSpace):
            return self._space.adopting(space_of(value).names)
        if field := field_of(value):
            return self._space.adopting(field.names)
        return self._space.adopting(symbols_in(value)) if is_sympy(value) else self._space

    def _from_terms(self, value: object) -> Series:
        """Return a coefficient or {exponents: coefficient} as a series."""
        space, field = self._space_for(value), field_of(value)
        if field and set(field.names) & set(space.variables):
            return series(space, parameters.element_as_form(value, field, space))
        # Before dicts, because the elements of SymPy's polynomial rings are dicts too.
        if type(value) is not dict and (form := as_form(space, value)) is not None:
            return series(space, form)
        if field:
            raise TypeError(
                f"cannot make a series of {self} from an element of {field}. Use a ring over that "
                "field, or one that has its parameters as variables."
            )
        if isinstance(value, Mapping) and not hasattr(value, "parent"):
            parts = space.read_terms(value)
            terms = polynomial(space, parts, items.conditions_of_item(space, value))
            return series(space, form_of(terms))
        raise TypeError(
            f"cannot make a series of {self} from a {type(value).__name__}. Give a coefficient, "
            "a formula or a dict of terms; for a list or a function, use from_coefficients."
        )

    def __eq__(self, other: object) -> bool:
        return self._space == other._space if isinstance(other, Ring) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._space)

    def __repr__(self) -> str:
        return repr(self._space)


class SeriesRing(Ring):
    """The formal power series in the given variables, with coefficients in `over`.

    `variables` is "x, y" or a list of names. `at` is the point: a number or a formula for each
    variable, or a dict by name.

    >>> R = SeriesRing("x, y")
    >>> x, y = R.gens
    >>> R("(x + y)^2") == x**2 + 2 * x * y + y**2
    True

    Around a point, degrees count the powers of x - a:

    >>> SeriesRing("x", at=1)("1/x").truncate(3)
    1 - (x - 1) + (x - 1)^2
    """

    def __init__(self, variables: Names, over: object = QQ, at: object = None) -> None:
        self._space = Space(variables, as_domain(over), at)
        _living[id(self._space)] = self

    @property
    def gens(self) -> tuple[Series, ...]:
        """The variables, as series."""
        return tuple(series(self._space, variable) for variable in coordinates_of(self._space))

    @property
    def identity(self) -> series_map.SeriesMap:
        """The map whose coordinates are the variables."""
        return series_map.SeriesMap(self.gens)

    def __call__(self, value: object) -> Series:
        """Return a number, a formula, {exponents: coefficient} or a SymPy expression as a series.

        A polynomial or a series of another ring is converted by the names of its variables.
        A parameter, of such a series or of a coefficient, may be a variable here.

        >>> R = SeriesRing("x, y")
        >>> R({(1, 2): 3}), R("3xy^2")
        (3*x*y^2, 3*x*y^2)
        """
        space = self._space_for(value)
        if isinstance(value, str) or is_sympy(value):
            return series(space, formulas.as_in_code(formulas.tree_of(value, space), space))
        if not isinstance(value, Series | Polynomial):
            return self._from_terms(value)
        own = space_of(value)
        if isinstance(value, Series) and own == space and own.conditions == space.conditions:
            is_same = have_same_symbols(own.names, with_symbols(own.names, space.names))
            return value if is_same else series(space, form_of(value))
        if own.domain.element_kind == "letters" and set(own.domain.names) & set(space.variables):
            if own.side is not None:
                value = ring_of(own.on(None))(value)
            stream, own = require_stream(own.on(None), value), own.on(None)
            return series(space, parameters.with_parameters_as_variables(stream, own, space))
        if own.side is not None:
            return series(space, require_form(space.on(ABOVE), value).power_series())
        return series(space, convert(require_stream(own, value), own, space))

    def from_components(self, source: Iterable[Any] | Callable[[int], Any]) -> Series:
        """Return the series whose components come from an iterable, or a function of the degree.

        Each is a `Polynomial` or a dict. After the end of an iterable they are zero.

        >>> SeriesRing("x, y").from_components(lambda d: {(d, 0): 1, (0, d): 1}).truncate(3)
        1 + x + y + x^2 + y^2
        """
        read = partial(items.read_component, self._space)
        if not callable(source):
            return series(self._space, items.iterable_source(self._space, source, read))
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
        read = partial(items.read_coefficient, self._space)
        return series(self._space, items.iterable_source(self._space, source, read))

    def from_rule(
        self, rule: Callable[..., Any], *operands: object, valuation: int = 0, linear: bool = False
    ) -> Series:
        """Return the series whose components come from a generator, rule(degree, *operands).

        The rule yields (series, degree) for each component that it needs, and is sent that
        `Polynomial`. It returns its own component, in a form that `from_components` takes. It is
        not asked for the degrees below `valuation`, which are zero.

        `linear` promises that the result is a linear function of the answers, and that the
        requests do not depend on them. `define_implicitly` can then solve through the rule.

        >>> from math import factorial
        >>> def borel(d, f):
        ...     return (yield f, d) / factorial(d)
        >>> R = SeriesRing("x")
        >>> R.from_rule(borel, R("1/(1 - x)")).truncate(4)
        1 + x + 1/2*x^2 + 1/6*x^3
        """
        require_callable(rule, "from_rule")
        low = natural(valuation, "a valuation")
        return series(self._space, rules.Rule(rule, self._space, operands, low, bool(linear)))

    def from_arrays(
        self, exponents: ArrayLike, coefficients: ArrayLike, order: int | None = None
    ) -> Series | series_map.SeriesMap:
        """Return the series or the map with a term for each row of two arrays, which are copied.

        `exponents` has shape (m, n), for n variables. `coefficients` of shape (m,) give a series,
        and of shape (m, k) a map. With `order`, the degrees from there on are unknown; without
        it, those that are not given are zero.

        >>> from lazyseries import RR
        >>> SeriesRing("x, y", over=RR).from_arrays([[1, 0], [0, 2]], [2, 0.5], order=3)
        2*x + 0.5*y^2 + O(x, y)^3
        """
        space, order = self._space, None if order is None else natural(order, "an order")
        found = arrays.streams_from_arrays(space, exponents, coefficients, order)
        if isinstance(found, Stream):
            return series(space, found)
        return map_of(space, found)

    def undefined(self, valuation: int = 0) -> Series:
        """Return a series to be used now and defined later. It has no terms below `valuation`.

        >>> R = SeriesRing("x")
        >>> C = R.undefined()
        >>> C.define(1 + R("x") * C**2)
        >>> C.truncate(5)
        1 + x + 2*x^2 + 5*x^3 + 14*x^4
        """
        low = natural(valuation, "a valuation")
        return series(self._space, definitions.Undefined(self._space.kernel, low))

    def define_implicitly(self, unknowns: Any, equations: Any) -> None:
        """Make series from `undefined` the solution of equations, each a series that must be 0.

        An unknown is f, or (f, initial) with its first components from its valuation on.

        >>> R = SeriesRing("x")
        >>> f = R.undefined()
        >>> R.define_implicitly([(f, [0, 1])], [f.derivative(times=2) + f])
        >>> f.truncate(6)
        x - 1/6*x^3 + 1/120*x^5
        """
        implicit.define_implicitly(self._space, unknowns, equations)

    def sum(self, term: Callable[[int], Any], start: int = 0) -> Series:
        """Return the sum of term(k) over k >= start. Term k must have no degree below k.

        >>> R = SeriesRing("x")
        >>> R.sum(lambda k: R("x") ** (k * k)).truncate(10)
        1 + x + x^4 + x^9
        """
        require_callable(term, "an infinite sum")
        read, start = partial(require_stream, self._space), natural(start, "the first index")
        return series(self._space, infinite.InfiniteSum(self._space.kernel, term, read, start))

    def product(self, term: Callable[[int], Any], start: int = 1) -> Series:
        """Return the product of term(k) over k >= start. Term k must be 1 below degree k.

        >>> R = SeriesRing("x")
        >>> R.product(lambda k: 1 - R("x") ** k).truncate(13)
        1 - x - x^2 + x^5 + x^7 - x^12
        """
        require_callable(term, "an infinite product")
        read, start = partial(require_stream, self._space), natural(start, "the first index")
        return series(self._space, infinite.InfiniteProduct(self._space.kernel, term, read, start))


class PuiseuxRing(Ring):
    """The series in one variable with poles and roots, at a point or at "inf".

    They are in x - a, with `below` in a - x, and at infinity in 1/x.

    >>> PuiseuxRing("x", at="inf")("sqrt(x^2 + x)").truncate(2)
    x + 1/2 - 1/8*x^(-1)
    """

    def __init__(
        self, variable: Names, over: object = QQ, at: object = None, below: bool = False
    ) -> None:
        self._space = space_beside(variable, as_domain(over), at, below)
        _living[id(self._space)] = self

    @property
    def below(self) -> bool:
        """Whether the series are in a - x, or at minus infinity."""
        return self._space.sign < 0

    @property
    def gens(self) -> tuple[Series, ...]:
        """The variable, as a series in a tuple."""
        return (series(self._space, sides.variable_of(self._space)),)

    def __call__(self, value: object) -> Series:
        """Return a number, a formula, {exponent: coefficient}, a series or a SymPy expression.

        >>> PuiseuxRing("x")({-1: 2, 1: 3})
        2*x^(-1) + 3*x
        """
        if isinstance(value, str) or is_sympy(value):
            space = self._space_for(value)
            return series(space, *formulas.forms_of([formulas.tree_of(value, space)], space))
        if isinstance(value, Series | Polynomial) and self._space.rounds(space_of(value)):
            value = _rounded(value, self._space)
        return self._from_terms(value)


def _rounded(f: Series | Polynomial, target: Space) -> Series:
    """Return a series over the floats of `target`, and at its point if the two agree."""
    form, own = form_of(f), space_of(f).widened(target.domain)
    if own.variables == target.variables and all(map(own.domain.agree, own.point, target.point)):
        own = target.on(own.side)
    return series(own, form._replace(stream=carried(form.stream, target.domain)))


def space_beside(variable: Names, domain: BaseRing, at: object, below: bool = False) -> Space:
    """Return the space that the arguments of `PuiseuxRing` describe."""
    names = read_symbols(variable)
    sign = side_of_infinity(coordinates(names, at)[0]) if len(names) == 1 else 0
    if sign:
        return Space(names, domain, side=Side(-1 if below else sign, is_infinite=True))
    return Space(names, domain, at, BELOW if below else ABOVE)


def map_of(space: Space, streams: Iterable[Stream]) -> series_map.SeriesMap:
    """Return streams as the coordinates of a map."""
    return series_map.SeriesMap(series(space, stream) for stream in streams)


def ring_of(space: Space) -> SeriesRing | PuiseuxRing:
    """Return the public ring of a space."""
    ring = _living.get(id(space))
    if ring is None:
        ring = object.__new__(PuiseuxRing) if space.side else object.__new__(SeriesRing)
        ring._space, _living[id(space)] = space, ring
    return ring
