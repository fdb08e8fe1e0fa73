"""The public `SeriesMap`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import count
from typing import Any, overload

from .. import limits, resources
from ..domains.numbers import natural
from ..errors import CoordinateError, InputError, NotInvertibleError, brief
from ..polynomials.polynomial import Polynomial
from ..polynomials.space import InSpace, Space
from ..series import display, reading
from ..series.series import Series, read_arguments, require_stream, ring_among, series, stream_of
from ..streams.arithmetic.determinant import jacobian, jacobian_determinant
from ..streams.arithmetic.sums import add, subtract, weighted
from ..streams.composition.substitution import Composition
from ..streams.core.stream import Stream
from ..streams.equations.inversion import METHODS, invert
from ..streams.equations.pascal import PascalSequence, delta
from . import automorphisms, finiteness, stabilization
from .polynomial_map import PolynomialMap
from .table import StabilizationTable


class SeriesMap(InSpace, Sequence[Series]):
    """An immutable sequence of series of one ring. The paper's G_1 is G[0], or G["x"].

    >>> from lazyseries import SeriesRing
    >>> x, y = SeriesRing("x, y").gens
    >>> G = SeriesMap([x + y**2, y + x * y]).inverse()
    >>> G["y"].truncate(4)
    y - x*y + x^2*y + y^3
    """

    def __init__(self, series: Iterable[Any]) -> None:
        if not isinstance(series, Iterable) or isinstance(series, str | Mapping | Set):
            raise TypeError(f"SeriesMap takes a list of series, not {type(series).__name__}")
        values = list(series)
        if not values:
            raise InputError("a map needs at least one coordinate, as in SeriesMap([x + x**2])")
        ring = ring_among(values)
        if ring is None:
            raise TypeError(
                "no coordinate is a series or a polynomial. Convert each with R(value)."
            )
        self._space = ring
        self._coordinates = tuple(_coordinate(ring, value) for value in values)
        self._streams = tuple(stream_of(f) for f in self._coordinates)
        self._pascal: PascalSequence | None = None

    @property
    def ring(self) -> Any:
        """The ring that the coordinates belong to."""
        return self._coordinates[0].ring

    def inverse(self, method: str = "auto") -> SeriesMap:
        """Return the G with F(G) = G(F) = Id, where F(0) = 0 and the linear part is invertible.

        "pascal" sums the paper's (-1)^k P_k. "auto" takes the fastest way to the same series.
        """
        if method not in METHODS:
            raise InputError(f'the method is "auto" or "pascal", not {brief(repr(method))}')
        return self._like(invert(self._square("invert the map", NotInvertibleError), method))

    def delta(self, f: Any) -> Any:
        """Return f(F) - f, for a series or a map f."""
        F = self._square("take f(F) - f")
        if isinstance(f, SeriesMap):
            return SeriesMap(map(self.delta, f))
        return series(self._space, delta(require_stream(self._space, f), F))

    def pascal(self) -> Iterator[SeriesMap]:
        """Return the endless generator of P_0 = Id and P_(k+1) = P_k(F) - P_k."""
        sequence = self._sequence()
        return (self._like(sequence.term(k)) for k in count())

    def pascal_term(self, k: int) -> SeriesMap:
        """Return P_k.

        >>> from lazyseries import SeriesRing
        >>> SeriesMap([SeriesRing("x")("x + x^2")]).pascal_term(2)
        SeriesMap([2*x^3 + x^4])
        """
        return self._like(self._sequence().term(_steps(k)))

    def partial_sum(self, m: int) -> SeriesMap:
        """Return A_m, the sum of (-1)^k P_k over k < m."""
        return self._like(self._sequence().partial_sum(_steps(m)))

    def stabilization_bound(self, degree: int) -> tuple[int, ...]:
        """Return the mu_i of Corollary 3.2: A_m[i] is final up to `degree` once m >= mu_i."""
        return stabilization.bound(self._space, self._sequence(), natural(degree, "a degree"))

    def stabilization_table(self, steps: int, order: int) -> StabilizationTable:
        """Return A_1 to A_steps below `order`, with the terms that are final marked."""
        return stabilization.table(
            self._space, self._sequence(), _steps(steps), natural(order, "an order")
        )

    def remainder(self, m: int, degree: int) -> SeriesMap:
        """Return R_m = A_m - G, on the promise that G is a polynomial of at most that degree."""
        degree = natural(degree, "a degree")
        return self._like(stabilization.remainder(self._space, self._sequence(), _steps(m), degree))

    def satisfies_symmetry(self, degree: int, order: int) -> bool:
        """Tell whether R_m(F) = (-1)^(m+1) P_m below `order`, as in Corollary 4.1.

        False refutes the promise of an inverse of that degree. True does not prove it.
        """
        degree, order = natural(degree, "a degree"), natural(order, "an order")
        return stabilization.satisfies_symmetry(self._space, self._sequence(), degree, order)

    def jacobian(self) -> tuple[tuple[Series, ...], ...]:
        """Return the matrix whose entry [i][j] is the derivative of F[i] by variable j."""
        return tuple(tuple(self._like(row)) for row in jacobian(self._streams))

    def jacobian_determinant(self) -> Series:
        """Return the determinant of the Jacobian matrix."""
        return series(self._space, jacobian_determinant(self._square("take the determinant")))

    def is_keller(self) -> bool:
        """Tell whether the Jacobian determinant of a polynomial map is an invertible constant."""
        F = self._polynomial("decide whether this is a Keller map")
        return automorphisms.why_not_keller(F) is None

    def pascal_index(self, limit: int) -> int | None:
        """Return the least m <= limit for which P_m is exactly 0, or None if there is none."""
        limit = natural(limit, "the limit")
        return finiteness.pascal_index(self._polynomial("find the Pascal index"), limit)

    def is_automorphism(self) -> bool:
        """Tell, with a proof, whether a polynomial map has a polynomial inverse."""
        F = self._polynomial("decide whether this is an automorphism")
        return not isinstance(automorphisms.decide(F), str)

    def polynomial_inverse(self, degree: int | None = None) -> SeriesMap:
        """Return the inverse as known polynomials, or raise `NotInvertibleError` with a witness.

        `degree` promises that the inverse is a polynomial of at most that degree. The promise
        is checked if F is a polynomial, and taken on trust if it is not.

        >>> from lazyseries import SeriesRing
        >>> x, y = SeriesRing("x, y").gens
        >>> SeriesMap([x + y**2, y + 1]).polynomial_inverse()
        SeriesMap([-1 + x + 2*y - y^2, -1 + y])
        """
        F = self._square("invert the map", NotInvertibleError)
        if degree is None:
            verdict = automorphisms.decide(self._polynomial("find a polynomial inverse"))
        else:
            verdict = automorphisms.promised_inverse(self._space, F, natural(degree, "a degree"))
        if isinstance(verdict, str):
            raise NotInvertibleError(
                f"the map has no polynomial inverse{'' if degree is None else ' of that degree'}: "
                f"{verdict}. For the inverse as a series, where there is one, use inverse()."
            )
        return self._like(verdict)

    def subs(self, /, **values: Any) -> SeriesMap:
        """Return the map with values for parameters."""
        return SeriesMap(f.subs(**values) for f in self)

    def truncate(self, order: int) -> tuple[Polynomial, ...]:
        """Return the terms of degree below `order` of each coordinate."""
        return tuple(f.truncate(order) for f in self)

    def agrees_with(self, other: Iterable[Any], order: int) -> bool:
        """Tell whether all terms of degree below `order` are the same in each coordinate."""
        differences = list(map(subtract, self._streams, self._operand(other)))
        return reading.first_degree(differences, natural(order, "an order")) is None

    def __call__(self, *arguments: Any) -> SeriesMap:
        """Substitute the coordinates of a map, or one series for each variable."""
        ring, streams = read_arguments(self._space, arguments)
        return SeriesMap(series(ring, Composition(f, *streams)) for f in self._streams)

    def __add__(self, other: SeriesMap) -> SeriesMap:
        if not isinstance(other, SeriesMap):
            return NotImplemented
        return self._like(map(add, self._streams, self._operand(other)))

    def __sub__(self, other: SeriesMap) -> SeriesMap:
        if not isinstance(other, SeriesMap):
            return NotImplemented
        return self._like(map(subtract, self._streams, self._operand(other)))

    def __neg__(self) -> SeriesMap:
        return self._like(weighted((-1, f)) for f in self._streams)

    def __len__(self) -> int:
        return len(self._coordinates)

    def __iter__(self) -> Iterator[Series]:
        return iter(self._coordinates)

    @overload
    def __getitem__(self, index: int | str) -> Series: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Series, ...]: ...
    def __getitem__(self, index: int | str | slice) -> Series | tuple[Series, ...]:
        names = self._space.variables[: len(self)]
        if isinstance(index, str) and index not in names:
            known = brief(", ".join(names))
            raise CoordinateError(
                f"the map has no coordinate {brief(index)}. Its names are {known}."
            )
        try:
            return self._coordinates[names.index(index) if isinstance(index, str) else index]
        except IndexError:
            raise CoordinateError(
                f"the map has no coordinate {index}: its indices are 0-based, from 0 to "
                f'{len(self) - 1}. The paper\'s G_1 is G[0], or G["{names[0]}"].'
            ) from None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SeriesMap | tuple | list):
            return NotImplemented
        return self._coordinates == tuple(other)

    def __copy__(self) -> SeriesMap:
        return self

    def __deepcopy__(self, memo: object) -> SeriesMap:
        return self

    @resources.hurry(display.PATIENCE)
    def __repr__(self) -> str:
        rows = list(map(repr, self))
        if len(line := f"SeriesMap([{', '.join(rows)}])") <= 80:
            return line
        return "SeriesMap([\n" + "".join(f"    {row},\n" for row in rows) + "])"

    @resources.hurry(display.PATIENCE)
    def _repr_latex_(self) -> str | None:
        rows = [row for f in self._streams if (row := display.latex(self._space, f))]
        if len(rows) < len(self):
            return None
        return r"$\left(\begin{array}{l}" + r" \\[4pt] ".join(rows) + r"\end{array}\right)$"

    def _like(self, streams: Iterable[Stream]) -> SeriesMap:
        return SeriesMap(series(self._space, stream) for stream in streams)

    def _operand(self, other: Iterable[Any]) -> list[Stream]:
        streams = [require_stream(self._space, value) for value in other]
        if len(streams) != len(self):
            raise InputError(
                f"the maps have {len(self)} and {len(streams)} coordinates, but need as many"
            )
        return streams

    def _square(self, action: str, error: type[Exception] = InputError) -> Sequence[Stream]:
        if len(self) != len(self._space.variables):
            raise error(
                f"cannot {action}: the map must be square, but it has {len(self)} coordinate(s) "
                f"in {len(self._space.variables)} variable(s). Give one coordinate for each "
                "variable; for a parameter t, that coordinate is t."
            )
        return self._streams

    def _sequence(self) -> PascalSequence:
        if self._pascal is None:
            self._pascal = PascalSequence(*self._square("form the sequence P_k"))
        return self._pascal

    def _polynomial(self, action: str) -> PolynomialMap:
        way_out = "Truncate it, or promise a degree with polynomial_inverse(degree=...)."
        reading.require_polynomials(self._square(action), action, way_out)
        return PolynomialMap(self._space, self._streams)


def streams_of(F: SeriesMap) -> Sequence[Stream]:
    """Return the coordinates as streams."""
    return F._streams


def _coordinate(ring: Space, value: Any) -> Series:
    stream = require_stream(ring, value)
    return value if isinstance(value, Series) else series(ring, stream)


def _steps(value: int) -> int:
    steps = natural(value, "a number of steps")
    limits.require(steps, limits.PASCAL_TERMS, "the number of steps")
    return steps
