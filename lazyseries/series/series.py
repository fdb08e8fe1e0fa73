"""The public `Series`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from contextlib import suppress
from functools import reduce
from itertools import count
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from ..core import limits, resources
from ..core.domains.conditions import Conditions, joined
from ..core.domains.domain import Element
from ..core.domains.exact_numbers import Rational, exact, is_float, natural, read_order
from ..core.domains.sympy_names import read_symbols, shared_symbols
from ..core.errors import InputError, LimitError, NotInvertibleError, brief
from ..core.formulas.variable_names import Names
from ..core.loading import later
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.polynomials.kernels.kernel import ZERO, Component
from ..core.polynomials.keys import encode
from ..core.polynomials.polynomial import Polynomial, polynomial, refuse_xor
from ..core.polynomials.space import ABOVE, Degree, InSpace, Space, space_of
from ..core.streams import reading
from ..core.streams.recipes import conditions_of, has_all_conditions, is_finished
from ..core.streams.rules.assumptions import Specialized
from ..core.streams.rules.calculus import Derivative, Integral, Mapped
from ..core.streams.rules.composition import Composition
from ..core.streams.stream import Stream
from . import display, inverses
from .algebras import checked
from .coefficient_rings import as_domain
from .conversion import carried, coordinates_of, relative
from .forms import Form, common_exponents, whole_valuation
from .numpy_functions import NumpyFunctions
from .operands import (
    ARITHMETIC,
    WithForm,
    as_form,
    meeting_space,
    operate,
    require_form,
    require_stream,
    space_among,
    stream_beside,
)
from .results import Results

if TYPE_CHECKING:
    from ..coefficients.floats.vectors import Indices, Vector
    from ..core.streams.rules import hadamard as termwise
    from ..numerics import truncated
    from . import arrays, iterates, lists, parameters, rings
    from . import pade as approximants
    from .puiseux import inversion, iteration, sides
else:
    termwise = later("core.streams.rules.hadamard")
    truncated = later("numerics.truncated")
    arrays = later("series.arrays")
    iterates = later("series.iterates")
    iteration = later("series.puiseux.iteration")
    lists = later("series.lists")
    parameters = later("series.parameters")
    approximants = later("series.pade")
    inversion = later("series.puiseux.inversion")
    sides = later("series.puiseux.sides")
    rings = later("series.rings")

#: A series, a polynomial or a coefficient, whose type is the user's choice.
Operand: TypeAlias = object


class Series(WithForm, Results, NumpyFunctions):
    """A formal series, whose components are computed when they are first asked for.

    >>> from lazyseries import PuiseuxRing, SeriesRing, sqrt
    >>> x, y = SeriesRing("x, y").gens
    >>> f = 1 / (1 - x - y)
    >>> f.component(2)
    x^2 + 2*x*y + y^2
    >>> f.coefficient(5, 5)
    mpq(252,1)

    The ring says what is allowed. In a `PuiseuxRing`, degrees may be negative or fractions:

    >>> (t,) = PuiseuxRing("t").gens
    >>> (sqrt(t + t**2) / t).truncate(2)
    t^(-1/2) + 1/2*t^(1/2) - 1/8*t^(3/2)
    """

    __slots__ = ("__weakref__", "_conditions")

    _conditions: Conditions | None

    def __init__(self, *arguments: object) -> None:
        raise TypeError('make a Series through its ring, as in SeriesRing("x")("1/(1 - x)")')

    @property
    def ring(self) -> rings.SeriesRing | rings.PuiseuxRing:
        """The ring that the series belongs to.

        >>> from lazyseries import expand
        >>> expand("exp(x)").ring, expand("1/x").ring
        (SeriesRing("x"), PuiseuxRing("x"))
        """
        return rings.ring_of(self._space)

    @property
    def computed(self) -> int:
        """How many components are memoized. Reading this computes nothing."""
        return len(self._form.stream.memo)

    def _assumed(self) -> Conditions:
        if self._conditions is not None:
            return self._conditions
        stream = checked(self._form.stream)
        found = self._space.domain.shortest(joined(self._space.conditions, conditions_of([stream])))
        self._conditions = found if has_all_conditions(stream) else None
        return found

    def _part(self, degree: Rational) -> Component:
        if self._space.side is None:
            return reading.component(self._form.stream, degree)
        place = self._form.degree_of(degree)
        if place is None:
            checked(self._form.stream)
            return ZERO
        return reading.component(self._form.stream, place)

    def _polynomial(self, parts: Graded) -> Polynomial:
        is_plain = self._space.side is None
        parts = parts if is_plain else self._form.by_exponent(parts)
        return polynomial(self._space, parts, self._assumed())

    def _order(self, order: Degree) -> Rational:
        return read_order(order) if self._space.side is None else self._space.degree(order)

    def component(self, degree: Degree) -> Polynomial:
        """Return the terms of one total degree.

        >>> from lazyseries import expand
        >>> expand("exp(x + y)").component(2)
        1/2*x^2 + x*y + 1/2*y^2
        """
        number = self._space.degree(degree)
        part = self._part(number)
        return polynomial(self._space, {number: part} if part else {}, self._assumed())

    def components(self, start: Degree | None = None) -> Iterator[Polynomial]:
        """Return the endless generator of the components, from the first or from degree `start`.

        >>> from lazyseries import expand
        >>> components = expand("1/(1 - 2*x)").components(3)
        >>> next(components), next(components)
        (8*x^3, 16*x^4)
        """
        first = 0 if start is None else self._form.degrees_below(self._space.degree(start))
        return (self.component(self._form.exponent(place)) for place in count(first))

    def coefficient(self, *exponents: Degree, exponent: Degree | None = None) -> Element:
        """Return the coefficient of the monomial with these exponents, one for each variable.

        In one variable, the exponent may be given by name.

        >>> from lazyseries import expand
        >>> expand("(x + y)^5").coefficient(2, 3)
        mpq(10,1)
        """
        monomial = self._space.exponents(exponents if exponent is None else (*exponents, exponent))
        c = self._space.kernel.coefficient(self._part(sum(monomial)), encode(monomial))
        return self._space.domain.under(c, self._assumed())

    def coefficients(self, order: int, exponential: bool = False) -> list[Element]:
        """Return the coefficients in one variable, from degree 0 to below `order`.

        With `exponential`, that of degree n is multiplied by n!.

        >>> from lazyseries import expand
        >>> [int(c) for c in expand("exp(exp(x) - 1)").coefficients(6, exponential=True)]
        [1, 1, 2, 5, 15, 52]
        """
        lists.require_list(self._space, self._form, read_order(order))
        found = [self.coefficient(n) for n in range(order)]
        return lists.times_factorials(self._space.domain, found) if exponential else found

    def truncate(self, order: Degree) -> Polynomial:
        """Return the terms of degree below `order`.

        >>> from lazyseries import expand
        >>> expand("1/(1 - x)").truncate(3)
        1 + x + x^2
        """
        count = self._form.degrees_below(self._order(order))
        return self._polynomial(reading.parts_below(self._form.stream, count))

    def _truncated(self, order: Degree) -> truncated.Truncated:
        terms = [self.truncate(order).to_dict()]
        return truncated.Truncated(
            self._space.domain, truncated.axes_of(self._space), terms, False, self._assumed()
        )

    def to_arrays(self, order: Degree) -> tuple[Indices, Vector]:
        """Return the exponents and the coefficients of the nonzero terms below `order`.

        They are new NumPy arrays of shapes (m, n) and (m,), by rising degree, as `from_arrays`
        takes them. Exact coefficients are rounded once.

        >>> from lazyseries import expand
        >>> [array.tolist() for array in expand("x + y^2/4").to_arrays(3)]
        [[[1, 0], [0, 2]], [1.0, 0.25]]
        """
        stream = require_stream(self._space, self)
        exponents, coefficients = arrays.arrays_of(self._space, [stream], read_order(order))
        return exponents, coefficients[:, 0]

    def _subject(self) -> truncated.Subject:
        space, form = self._space, self._form
        if space.is_infinite or form.has_pole():
            raise InputError(
                f"cannot approximate the series: no error is bounded around {space.place()}, where "
                "it or its variable is infinite. Expand it at another point."
            )
        stream, e, q = form.from_zero() if form.e < 0 else form
        return truncated.Subject(space, [checked(stream)], False, e, q)

    def pade(self, m: int, n: int) -> tuple[Polynomial, Polynomial]:
        """Return the numerator and the denominator of the Padé approximant, in lowest terms.

        Their degrees are at most m and n, and the constant term of the denominator is 1. The
        quotient has the first m + n + 1 terms of the series, wherever such a quotient can.

        >>> from lazyseries import expand
        >>> expand("exp(x)").pade(1, 1)
        (1 + 1/2*x, 1 - 1/2*x)
        """
        return approximants.approximant(self._space, self._form, m, n, self._assumed)

    def to_polynomial(self) -> Polynomial:
        """Return the whole series, if the way it was built shows that it ends.

        >>> from lazyseries import expand
        >>> expand("(1 + x)^2").to_polynomial()
        1 + 2*x + x^2
        """
        way_out = "Use truncate(order) for its first terms."
        reading.require_polynomials([self._form.stream], "convert to a polynomial", way_out)
        return self._polynomial(*reading.expanded([self._form.stream]))

    def valuation(self, order: Degree | None = None) -> Rational | None:
        """Return the degree of the first nonzero component, or None if none is below `order`.

        Without an order, None means that the series is 0. The search then covers a known
        polynomial whole, and 256 degrees of any other series, within a limit on work. If that
        settles nothing, `UndecidableError` is raised.

        >>> from lazyseries import expand
        >>> expand("x - sin(x)").valuation()
        3
        """
        form = self._form
        degree = whole_valuation([form]) if order is None else form.valuation(self._order(order))
        return degree if degree is None or self._space.side else int(degree)

    def agrees_with(self, other: Operand, order: Degree) -> bool:
        """Tell whether all terms of degree below `order` are the same as those of `other`.

        >>> from lazyseries import expand
        >>> expand("sin(x)^2 + cos(x)^2").agrees_with(1, 20)
        True
        """
        space = meeting_space(self, other)
        difference = require_form(space, self).minus(require_form(space, other))
        return difference.valuation(series(space, difference)._order(order)) is None

    def define(self, definition: Operand) -> None:
        """Give a series from `SeriesRing.undefined` its value, which may refer to it.

        >>> from lazyseries import SeriesRing
        >>> f = SeriesRing("x").undefined()
        >>> f.define(1 + f.integral())
        >>> f.truncate(3)
        1 + x + 1/2*x^2
        """
        stream = self._form.stream
        if not stream.is_declared or stream.definition is not None:
            raise InputError(
                "this series is already defined. Only a series from undefined() takes a "
                "definition, and only once."
            )
        stream.assign(require_stream(self._space, definition))

    def derivative(self, variable: object = None, times: int = 1) -> Series:
        """Return the partial derivative, so many `times`.

        `variable` is a name or one of the ring's `gens`. If there is only one, leave it out. It may
        also be a parameter.

        >>> from lazyseries import expand
        >>> expand("x^3*y").derivative("x", times=2)
        6*x*y
        """
        space, form, times = self._space, self._form, natural(times, "a number of derivatives")
        limits.require(times, limits.NESTING, "the number of derivatives")
        if not isinstance(variable, InSpace | None) and str(variable) in space.domain.names:
            return reduce(Series._by_parameter, [str(variable)] * times, self)
        index = variable_index(space, variable)
        if space.side is None:
            return series(space, Derivative(form.stream, index, times) if times else form)
        for _ in range(times):
            form = form.derivative().times(sides.slope_of(space))
        return series(space, form)

    def _by_parameter(self, name: str) -> Series:
        """Around a point a that depends on the parameter, the powers of x - a change too."""
        stream = parameters.ParameterDerivative(self._form.stream, name)
        result = series(self._space, self._form._replace(stream=stream))
        for x, a in zip(self._space.variables, self._space.point, strict=True):
            if slope := stream.of_element(a):
                result -= self.derivative(x) * slope
        return result

    def integral(self, variable: str | Series | None = None) -> Series:
        """Return the antiderivative that has no term free of the `variable`.

        The integral of 1/x is refused, since a logarithm is no series.

        >>> from lazyseries import expand
        >>> expand("2*x + y").integral("x")
        x^2 + x*y
        """
        space, index = self._space, variable_index(self._space, variable)
        if space.side is None:
            return series(space, Integral(self._form.stream, index))
        form = self._form.over(sides.slope_of(space)).integral()
        checked(form.stream)
        return series(space, form)

    def map_coefficients(self, fn: Callable[[Element], Element], over: object = None) -> Series:
        """Return the series with fn(c) for each nonzero coefficient c, over `over` if given.

        >>> from lazyseries import expand
        >>> expand("x - 3*x^2").map_coefficients(abs)
        x + 3*x^2
        """
        require_callable(fn, "map_coefficients")
        space = self._space
        if over is not None:
            point = None if space.is_at_origin else [c and fn(c) for c in space.point]
            space = Space(space.variables, as_domain(over), point, space.side)
        mapped = Mapped(space.kernel, self._form.stream, fn)
        return series(space, self._form._replace(stream=mapped))

    def hadamard(self, g: Operand) -> Series:
        """Return the product term by term, with a series or with a function of the exponents.

        The function is called only for the terms that this series has.

        >>> from lazyseries import expand
        >>> expand("1/(1 - 2*x)").hadamard(expand("x + 3*x^2"))
        2*x + 12*x^2
        >>> expand("x + y + x*y^2").hadamard(lambda i, j: 10 * j)
        10*y + 20*x*y^2
        """
        if callable(g) and not isinstance(g, InSpace):
            stream, e, q = self._form
            return series(self._space, Form(termwise.Weighted(stream, g, e, q), e, q))
        if not isinstance(g, Series | Polynomial):
            raise TypeError(
                f"hadamard needs a series or a function of the exponents, not {type(g).__name__}"
            )
        space = meeting_space(self, g)
        forms = require_form(space, self), require_form(space, g)
        e, q = common_exponents(forms)
        return series(space, Form(termwise.Hadamard(*(f.written_with(e, q) for f in forms)), e, q))

    def subs(self, /, **values: object) -> Series:
        """Return the series with values for parameters: numbers, or formulas as text.

        It raises if one of the `conditions` fails for them.

        >>> from lazyseries import expand
        >>> expand("(1 + x)^a", parameters="a").subs(a=3).truncate(3)
        1 + 3*x + 3*x^2
        """
        space, carry = self._space.specialized(values)
        texts = {name: brief(value) for name, value in values.items()}
        stream = Specialized(space.kernel, self._form.stream, carry, texts)
        if values and is_finished([stream]):
            checked(stream)
        form = self._form._replace(stream=stream)
        return series(space, form.assuming(space.domain.conditions_among(values.values())))

    def _require_one_variable(
        self, action: str, call: str, error: type[Exception] = NotInvertibleError
    ) -> None:
        if len(self._space.variables) != 1:
            raise error(
                f"cannot {action} of {self._space}: that needs one variable. "
                f"For several, use SeriesMap([f1, ..., fn]).{call}."
            )

    def revert(self) -> Series:
        """Return the series g with self(g) = x.

        >>> from lazyseries import SeriesRing
        >>> (x,) = SeriesRing("x").gens
        >>> (x - x**2).revert().truncate(6)
        x + x^2 + 2*x^3 + 5*x^4 + 14*x^5
        """
        self._require_one_variable("revert a series", "inverse()")
        space = self._space
        if space.side is None:
            return series(space, *inverses.inverse(space, [self._form.stream], "auto"))
        target, g = inversion.local_inverse(space, self._form, None, "auto", space.sign)
        if target != space.widened(target.domain):
            raise NotInvertibleError(
                f"cannot revert the series within {space}: its inverse lies in {target}. "
                "local_inverse() gives it."
            )
        return series(target, g)

    def local_inverse(self, names: Names | None = None, method: str = "auto") -> Series:
        """Return the inverse near the point, as a series around the value there.

        `names` names its variable. `method` is "pascal" for the paper's sum, or "auto" for the
        fastest way to the same series. Where the derivative is 0, the inverse has roots.

        >>> from lazyseries import SeriesRing
        >>> SeriesRing("x", at=2)("x^2").local_inverse("y").truncate(3)
        2 + 1/4*(y - 4) - 1/64*(y - 4)^2
        """
        self._require_one_variable("invert one series", "local_inverse()")
        space, stream = self._space, self._form.stream
        if space.side or space.kernel.vanishes(reading.component(stream, 1)):
            return simplest(*inversion.local_inverse(space, self._form, names, method))
        target, (g,) = inverses.local_inverse(space, [stream], names, method)
        return series(target, g)

    def iterate(self, t: object) -> Series:
        """Return the series composed with itself t times, in one variable.

        A whole t may be negative. A fraction, a coefficient or a name needs f = x + higher terms.
        See `SeriesMap.iterate`.

        >>> from lazyseries import expand
        >>> f = expand("x/(1 - x)")
        >>> f.iterate(5).truncate(4), f.iterate("1/2").truncate(4)
        (x + 5*x^2 + 25*x^3, x + 1/2*x^2 + 1/4*x^3)
        """
        self._require_one_variable("iterate one series", "iterate(t)", InputError)
        if self._space.side:
            return iteration.iterate(self, t)
        space, (g,) = iterates.iterate(self._space, [self._form.stream], t)
        return series(space, g)

    def __call__(self, *arguments: Operand) -> Series:
        """Substitute one series for each variable, or the coordinates of a map.

        The arguments must tend to the point of the ring, unless this series ends.

        >>> from lazyseries import SeriesRing
        >>> x, y = SeriesRing("x, y").gens
        >>> SeriesRing("t")("1/(1 - t)")(x * y).truncate(5)
        1 + x*y + x^2*y^2
        """
        spaces = [space_of(value) for value in (self, *arguments) if isinstance(value, InSpace)]
        if not any(space.side for space in spaces):
            space, (stream,) = substituted(self._space, [self._form.stream], arguments)
            return series(space, stream)
        if len(arguments) != 1 or len(self._space.variables) != 1:
            raise InputError("poles and roots take part only in compositions in one variable")
        inner = _holding(space_among(arguments) or self._space, self._space)
        inner = inner.on(inner.side or ABOVE)
        outer = self._space.widened(inner.domain)
        f, g = require_form(outer, self), require_form(inner, *arguments)
        return series(inner, inversion.compose(outer, f, g))

    if not TYPE_CHECKING:  # to a type checker, a misspelt method is to be an error

        def __getattr__(self, name: str) -> NoReturn:
            if name in ("vector_field", "flow"):
                raise AttributeError(f"{name}() is for maps. Use SeriesMap([f]).{name}()[0].")
            if name != "inverse":
                message = f"'Series' object has no attribute {name!r}"
                raise AttributeError(message, name=name, obj=self)
            raise AttributeError(
                "a series has no inverse(), which could mean two things: revert() or "
                "local_inverse() inverts it as a function, and 1/f as a factor."
            )

        def __getitem__(self, index: object) -> NoReturn:
            raise TypeError(
                "a series takes no index. Use f.coefficient(3) for a coefficient, f.component(3) "
                "for the terms of a degree, or f.truncate(3) for those below it."
            )

    __iter__ = None

    def _operate(self, name: str, other: Operand, swap: bool = False) -> Series:
        space = self._space
        if name in ARITHMETIC and (g := stream_beside(space, other)) is not None:
            f = self._form.stream
            return series(space, ARITHMETIC[name](g, f) if swap else ARITHMETIC[name](f, g))
        space = meeting_space(self, other)
        is_poly = getattr(other, "is_Poly", False) is True  # which would raise SympifyError
        own, operand = as_form(space, self), (require_form if is_poly else as_form)(space, other)
        if own is None or operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        a, b = (operand, own) if swap else (own, operand)
        return series(space, a.minus(b) if name == "-" else operate(space, name, a, b))

    def __add__(self, other: Operand) -> Series:
        return self._operate("+", other)

    def __sub__(self, other: Operand) -> Series:
        return self._operate("-", other)

    def __rsub__(self, other: Operand) -> Series:
        return self._operate("-", other, swap=True)

    def __mul__(self, other: Operand) -> Series:
        return self._operate("*", other)

    def __truediv__(self, other: Operand) -> Series:
        return self._operate("/", other)

    def __rtruediv__(self, other: Operand) -> Series:
        return self._operate("/", other, swap=True)

    def __pow__(self, exponent: Operand) -> Series:
        number = None if is_float(exponent) else exact(exponent)
        if number is None:
            return self._operate("^", exponent)
        return series(self._space, operate(self._space, "^", self._form, number))

    def __rpow__(self, base: Operand) -> Series:
        return self._operate("^", base, swap=True)

    def __neg__(self) -> Series:
        return series(self._space, self._form.scaled(-1))

    def __pos__(self) -> Series:
        return self

    __radd__ = __add__
    __rmul__ = __mul__
    __xor__ = __rxor__ = refuse_xor

    def __eq__(self, other: object) -> bool:
        space = meeting_space(self, other)
        try:
            operand = as_form(space, other)
        except NotInvertibleError:  # a fraction that is not in the ring
            return False
        if operand is None:
            return NotImplemented
        own = require_form(space, self)
        if operand == own:
            return True
        way_out = "Use f.agrees_with(g, order), which compares the terms below an order."
        streams = own.stream, operand.stream
        reading.require_polynomials(streams, "decide equality or truth", way_out)
        p, q = reading.expanded(streams)
        return graded.are_equal(space.kernel, own.by_exponent(p), operand.by_exponent(q))

    def __bool__(self) -> bool:
        return self != 0

    def __repr__(self) -> str:
        return display.text(self._space, self._form)

    def _repr_latex_(self) -> str | None:
        latex = display.latex(self._space, self._form)
        return latex and f"${latex}$"


def series(space: Space, value: Stream | Form) -> Series:
    """Return a stream or a form as a `Series` of `space`."""
    result = object.__new__(Series)
    result._space, result._form = space, value if isinstance(value, Form) else Form(value)
    result._conditions = None if space.domain.names else ()
    return result


def simplest(space: Space, form: Form) -> Series:
    """Return a form in a ring of power series if it is known to be one."""
    form = form.tightened()
    with suppress(LimitError), resources.metered(limits.Budget(limits.SEARCH_WORK)):
        if not space.is_infinite and space.sign > 0 and form.is_whole and not form.has_pole():
            return series(space.on(None), form.power_series())
    return series(space.on(space.side or ABOVE), form)


def assumed_by(f: Series) -> Conditions:
    """Return the conditions of a series."""
    return f._assumed()


def _holding(space: Space, source: Space) -> Space:
    """Return `space` over coefficients that hold those of `source` too."""
    domain = space.domain.common_with(source.domain)
    if domain is None:
        source.require_same(space)
    symbols = shared_symbols(space.domain.names + source.domain.names)
    return space.widened(domain or space.domain).with_symbols(symbols)


def substituted(
    source: Space, outer: Sequence[Stream], arguments: Sequence[Any]
) -> tuple[Space, list[Stream]]:
    """Return the space of the arguments, and streams of `source` with them put in."""
    if len(arguments) == 1 and isinstance(arguments[0], Sequence):
        arguments = arguments if isinstance(arguments[0], str | bytes) else arguments[0]
    if len(arguments) != len(source.variables):
        raise InputError(
            f"cannot compose: a series of {source} takes one argument for each of its "
            f"{len(source.variables)} variables, but got {len(arguments)}"
        )
    space = _holding(space_among(arguments) or source, source)
    streams = [require_stream(space, argument) for argument in arguments]
    steps = relative(streams, source.point, all(f.is_polynomial for f in outer))
    return space, [Composition(carried(f, space.domain), *steps) for f in outer]


def variable_index(space: Space, variable: object) -> int:
    """Return the position of a variable that is given by its name or as one of `gens`."""
    if not isinstance(variable, Series):
        return space.index(variable)
    form = require_form(space, variable)
    if space.side is None and form.stream.variable is not None:
        return form.stream.variable
    gens = [sides.variable_of(space)] if space.side else list(map(Form, coordinates_of(space)))
    for index, x in enumerate(gens if form.stream.is_polynomial else ()):
        if series(space, x) == variable:
            return index
    return space.index(None if len(gens) > 1 else variable)


def variable_indices(space: Space, variables: Any) -> list[int]:
    """Return the positions of "x, y", of one of `gens`, or of a list of names or `gens`."""
    if isinstance(variables, Series):
        variables = [variables]
    elif isinstance(variables, str | Set) or not isinstance(variables, Iterable):
        variables = read_symbols(variables)
    return [variable_index(space, variable) for variable in variables]


def require_callable(function: object, operation: str) -> None:
    """Raise unless `function` can be called."""
    if not callable(function) or isinstance(function, Series):
        raise TypeError(f"{operation} needs a function, not {type(function).__name__}")
