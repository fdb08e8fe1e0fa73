"""The public `Series`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import count
from typing import Any, NoReturn

from .. import limits
from ..domains.domain import Element
from ..domains.letters.fields import common_field
from ..domains.numbers import exact, natural, read_order
from ..errors import InputError, NotInvertibleError
from ..numerics.results import Results
from ..numerics.truncated import Truncated, axes_of
from ..polynomials import graded
from ..polynomials.kernels.keys import encode
from ..polynomials.polynomial import Polynomial, parts_of, polynomial, refuse_xor
from ..polynomials.space import InSpace, Space, common_space, space_of, space_with
from ..streams.arithmetic.calculus import Derivative, Integral, Mapped
from ..streams.arithmetic.sums import subtract, weighted
from ..streams.composition.substitution import Composition
from ..streams.core.stream import Stream
from ..streams.equations.definitions import Undefined
from ..streams.sources.literals import Literal
from . import display, local, reading
from .conversion import carried, relative
from .formulas import coordinates_of
from .operations import OPERATORS, power_by_number


class Series(InSpace, Results):
    """A formal power series, whose components are computed when they are first asked for.

    >>> from lazyseries import SeriesRing
    >>> x, y = SeriesRing("x, y").gens
    >>> f = 1 / (1 - x - y)
    >>> f.component(2)
    x^2 + 2*x*y + y^2
    >>> f.coefficient(5, 5)
    mpq(252,1)
    """

    __slots__ = ("__weakref__", "_stream")

    _stream: Stream

    def __init__(self, *arguments: object) -> None:
        raise TypeError('make a Series through its ring, as in SeriesRing("x")("1/(1 - x)")')

    @property
    def ring(self) -> Any:
        """The `SeriesRing` that the series belongs to."""
        return self._space.ring

    @property
    def computed(self) -> int:
        """How many components are memoized. Reading this computes nothing."""
        return len(self._stream.memo)

    def component(self, degree: int) -> Polynomial:
        """Return the terms of one total degree."""
        degree = natural(degree, "a degree")
        part = reading.component(self._stream, degree)
        return polynomial(self._space, {degree: part} if part else {})

    def components(self, start: int = 0) -> Iterator[Polynomial]:
        """Return the endless generator of the components from degree `start` on."""
        return (self.component(degree) for degree in count(natural(start, "a degree")))

    def coefficient(self, *exponents: int) -> Element:
        """Return the coefficient of the monomial with these exponents."""
        exponents = self._space.exponents(exponents)
        part = reading.component(self._stream, sum(exponents))
        return self._space.kernel.coefficient(part, encode(exponents))

    def truncate(self, order: int) -> Polynomial:
        """Return the terms of degree below `order`."""
        return polynomial(self._space, reading.parts_below(self._stream, read_order(order)))

    def _truncated(self, order: int) -> Truncated:
        return Truncated(self._space.domain, axes_of(self._space), [self.truncate(order).to_dict()])

    def to_polynomial(self) -> Polynomial:
        """Return the whole series, if the way it was built shows that it is a polynomial."""
        way_out = "Use truncate(order) for its first terms."
        reading.require_polynomials([self._stream], "convert to a polynomial", way_out)
        return polynomial(self._space, *reading.expanded([self._stream]))

    def valuation(self, order: int) -> int | None:
        """Return the degree of the first nonzero component, or None if none is below `order`."""
        return reading.first_degree([self._stream], read_order(order))

    def agrees_with(self, other: Any, order: int) -> bool:
        """Tell whether all terms of degree below `order` are the same."""
        if self._space.bridge.is_puiseux(other):
            return bool(self._space.bridge.agree(self, other, order))
        ring = space_with(self._space, other)
        difference = subtract(require_stream(ring, self), require_stream(ring, other))
        return reading.first_degree([difference], read_order(order)) is None

    def define(self, definition: Any) -> None:
        """Give a series from `SeriesRing.undefined` its value, which may refer to it."""
        stream = self._stream
        if type(stream) is not Undefined or stream.definition is not None:
            raise InputError(
                "this series is already defined. Only a series from undefined() takes a "
                "definition, and only once."
            )
        stream.assign(require_stream(self._space, definition))

    def derivative(self, variable: str | Series | None = None, times: int = 1) -> Series:
        """Return the partial derivative. In one variable, the name may be left out."""
        stream, index = self._stream, variable_index(self._space, variable)
        times = natural(times, "a number of derivatives")
        limits.require(times, limits.NESTING, "the number of derivatives")
        for _ in range(times):
            stream = Derivative(stream, index)
        return series(self._space, stream)

    def integral(self, variable: str | Series | None = None) -> Series:
        """Return the antiderivative that is zero where the variable is at the point."""
        return series(self._space, Integral(self._stream, variable_index(self._space, variable)))

    def map_coefficients(self, fn: Callable[[Any], Any], over: Any = None) -> Series:
        """Return the series with fn(c) for each nonzero coefficient c, over `over` if given."""
        require_callable(fn, "map_coefficients")
        ring = self._space
        if over is not None:
            point = () if ring.is_at_origin else [c and fn(c) for c in ring.point]
            ring = ring.like(ring.variables, over, point)
        return series(ring, Mapped(ring.kernel, self._stream, fn))

    def subs(self, /, **values: Any) -> Series:
        """Return the series with values for parameters."""
        ring, carry = self._space.specialized(values)
        return series(ring, Mapped(ring.kernel, self._stream, carry))

    def revert(self) -> Series:
        """Return the series g with self(g) = x.

        >>> from lazyseries import SeriesRing
        >>> (x,) = SeriesRing("x").gens
        >>> (x - x**2).revert().truncate(6)
        x + x^2 + 2*x^3 + 5*x^4 + 14*x^5
        """
        if len(self._space.variables) != 1:
            raise NotInvertibleError(
                f"cannot revert a series of {self._space}: that needs one variable. "
                "For several, use SeriesMap([f1, ..., fn]).inverse()."
            )
        return series(self._space, *local.inverse(self._space, [self._stream], "auto"))

    def local_inverse(self, names: Any = None, method: str = "auto") -> Any:
        """Return the inverse near the point, around the value there.

        Where the derivative is 0, that is a Puiseux series.

        >>> from lazyseries import SeriesRing
        >>> SeriesRing("x", at=2)("x^2").local_inverse("y").truncate(3)
        2 + 1/4*(y - 4) - 1/64*(y - 4)^2
        """
        ring = self._space
        if len(ring.variables) != 1:
            raise NotInvertibleError(
                f"cannot invert one series of {ring}: that needs one variable. "
                "For several, use SeriesMap([f1, ..., fn]).local_inverse()."
            )
        if ring.kernel.vanishes(reading.component(self._stream, 1)):
            return ring.bridge.local_inverse(self, names, method)
        target, (g,) = local.local_inverse(ring, [self._stream], names, method)
        return series(target, g)

    def __call__(self, *arguments: Any) -> Series:
        """Substitute one series for each variable, or the coordinates of a map.

        >>> from lazyseries import SeriesRing
        >>> x, y = SeriesRing("x, y").gens
        >>> SeriesRing("t")("1/(1 - t)")(x * y).truncate(5)
        1 + x*y + x^2*y^2
        """
        if any(map(self._space.bridge.is_puiseux, arguments)):
            return self._space.bridge.compose(self, *arguments)  # type: ignore[no-any-return]
        ring, (stream,) = substituted(self._space, [self._stream], arguments)
        return series(ring, stream)

    def __getattr__(self, name: str) -> NoReturn:
        advice = "revert() or local_inverse() inverts it as a function, and 1/f as a factor."
        if name != "inverse":
            raise AttributeError(f"'Series' object has no attribute {name!r}", name=name, obj=self)
        raise AttributeError(f"a series has no inverse(), which could mean two things: {advice}")

    def __getitem__(self, index: object) -> NoReturn:
        raise TypeError(
            "a series takes no index. Use f.coefficient(3) for a coefficient, f.component(3) for "
            "the terms of a degree, or f.truncate(3) for those below it."
        )

    __iter__ = None

    def _operate(self, operator: str, other: Any, swap: bool = False) -> Series:
        ring = space_with(self._space, other)
        own, operand = carried(self._stream, ring.domain), as_stream(ring, other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        a, b = (operand, own) if swap else (own, operand)
        return series(ring, OPERATORS[operator](a, b))

    def __add__(self, other: Any) -> Series:
        return self._operate("+", other)

    def __sub__(self, other: Any) -> Series:
        return self._operate("-", other)

    def __rsub__(self, other: Any) -> Series:
        return self._operate("-", other, swap=True)

    def __mul__(self, other: Any) -> Series:
        return self._operate("*", other)

    def __truediv__(self, other: Any) -> Series:
        return self._operate("/", other)

    def __rtruediv__(self, other: Any) -> Series:
        return self._operate("/", other, swap=True)

    def __pow__(self, exponent: Any) -> Series:
        number = exact(exponent)
        if number is None:
            return self._operate("^", exponent)
        return series(self._space, power_by_number(self._stream, number))

    def __rpow__(self, base: Any) -> Series:
        return self._operate("^", base, swap=True)

    def __neg__(self) -> Series:
        return series(self._space, weighted((-1, self._stream)))

    def __pos__(self) -> Series:
        return self

    __radd__ = __add__
    __rmul__ = __mul__
    __xor__ = __rxor__ = refuse_xor

    def __eq__(self, other: object) -> bool:
        ring = space_with(self._space, other)
        try:
            operand = as_stream(ring, other)
        except NotInvertibleError:  # a fraction that is not in the ring
            return False
        if operand is None:
            return NotImplemented
        if operand is self._stream:
            return True
        both = carried(self._stream, ring.domain), operand
        way_out = "Use f.agrees_with(g, order), which compares the terms below an order."
        reading.require_polynomials(both, "decide equality or truth", way_out)
        return graded.are_equal(ring.kernel, *reading.expanded(both))

    def __bool__(self) -> bool:
        return self != 0

    def __copy__(self) -> Series:
        return self

    def __deepcopy__(self, memo: object) -> Series:
        return self

    def __repr__(self) -> str:
        return display.text(self._space, self._stream)

    def _repr_latex_(self) -> str | None:
        latex = display.latex(self._space, self._stream)
        return latex and f"${latex}$"


def series(ring: Space, stream: Stream) -> Series:
    """Return a stream as a `Series` of `ring`."""
    result = object.__new__(Series)
    result._space, result._stream = ring, stream
    return result


def stream_of(f: Series) -> Stream:
    """Undo `series`."""
    return f._stream


def as_stream(ring: Space, value: Any) -> Stream | None:
    """Return a series, a polynomial or a coefficient of `ring`; None for any other type."""
    if isinstance(value, Series | Polynomial):
        own = space_of(value)
        if own is not ring and common_space(ring, own) is not ring:
            ring.require_same(own)
        stream = (
            value._stream if isinstance(value, Series) else Literal(own.kernel, parts_of(value))
        )
        return carried(stream, ring.domain)
    parts = ring.read_constant(value)
    return None if parts is None else Literal(ring.kernel, parts)


def require_stream(ring: Space, value: Any) -> Stream:
    """Return `as_stream`, where there is no other operand to try."""
    stream = as_stream(ring, value)
    if stream is None:
        raise TypeError(
            f"expected a series, a polynomial or a coefficient of {ring}, not "
            f"{type(value).__name__}. The ring converts formulas and dicts: R(value)."
        )
    return stream


def ring_among(values: Sequence[Any]) -> Space | None:
    """Return the ring that the series and polynomials among some values meet in."""
    rings = [space_of(value) for value in values if isinstance(value, Series | Polynomial)]
    return reduce(common_space, rings) if rings else None


def substituted(
    source: Space, outer: Sequence[Stream], arguments: Sequence[Any]
) -> tuple[Space, list[Stream]]:
    """Return the ring of the arguments, and streams of `source` with them put in."""
    if len(arguments) == 1 and isinstance(arguments[0], Sequence):
        arguments = arguments if isinstance(arguments[0], str | bytes) else arguments[0]
    if len(arguments) != len(source.variables):
        raise InputError(
            f"cannot compose: a series of {source} takes one argument for each of its "
            f"{len(source.variables)} variables, but got {len(arguments)}"
        )
    ring = ring_among(arguments) or source
    domain = common_field(ring.domain, source.domain)
    if domain is None:
        source.require_same(ring)
    ring = ring.widened(domain or ring.domain)
    streams = [require_stream(ring, argument) for argument in arguments]
    steps = relative(streams, source.point, all(f.is_polynomial for f in outer))
    return ring, [Composition(carried(f, ring.domain), *steps) for f in outer]


def variable_index(ring: Space, variable: Any) -> int:
    """Return the position of a variable that is given by its name or as one of `gens`."""
    stream = as_stream(ring, variable) if isinstance(variable, Series) else None
    if type(stream) is Literal and stream.variable is not None:
        return stream.variable
    for index, x in enumerate(coordinates_of(ring) if type(stream) is Literal else ()):
        if graded.are_equal(ring.kernel, *reading.expanded([x, stream])):  # type: ignore[list-item]
            return index
    return ring.index(variable if stream is None else stream)


def require_callable(function: object, operation: str) -> None:
    """Raise unless `function` can be called."""
    if not callable(function) or isinstance(function, Series):
        raise TypeError(f"{operation} needs a function, not {type(function).__name__}")
