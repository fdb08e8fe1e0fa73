"""The public `SeriesMap`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from functools import reduce
from itertools import count
from typing import TYPE_CHECKING, cast, overload

from ..core import limits, resources
from ..core.domains.base_ring import require_exact
from ..core.domains.conditions import Conditions, joined
from ..core.domains.domain import Element
from ..core.domains.exact_numbers import natural, read_order
from ..core.errors import CoordinateError, InputError, NotInvertibleError, brief
from ..core.inversion.pascal import PascalSequence, sequence_of
from ..core.loading import later
from ..core.polynomials.keys import variable_key
from ..core.polynomials.polynomial import Polynomial
from ..core.polynomials.space import Degree, Space, space_with
from ..core.streams import reading
from ..core.streams.rules.assumptions import assuming
from ..core.streams.rules.composition import Composition
from ..core.streams.rules.sums import add, subtract, weighted
from ..core.streams.stream import Stream
from ..series import display, inverses
from ..series.algebras import checked
from ..series.conversion import absolute, relative
from ..series.forms import Form, whole_valuation
from ..series.operands import require_stream, space_among, stream_of
from ..series.results import Results
from ..series.rings import SeriesRing, map_of
from ..series.series import Series, assumed_by, series, substituted, variable_indices
from .tuples import Column, Rows, matrix_latex

if TYPE_CHECKING:
    from ..coefficients.floats.vectors import Indices, Vector
    from ..core.streams.rules import determinant
    from ..numerics import truncated
    from ..proofs import automorphisms, decisions, finiteness, polynomial_map
    from ..series import arrays, iterates
    from . import stabilization
    from .table import StabilizationTable
else:
    truncated = later("numerics.truncated")
    arrays = later("series.arrays")
    iterates = later("series.iterates")
    stabilization = later("maps.stabilization")
    automorphisms = later("proofs.automorphisms")
    finiteness = later("proofs.finiteness")
    decisions = later("proofs.decisions")
    polynomial_map = later("proofs.polynomial_map")
    determinant = later("core.streams.rules.determinant")


class SeriesMap(Results, Sequence[Series]):
    """An immutable sequence of series of one ring. The paper's G_1 is G[0], or G["x"].

    `series` lists the coordinates. One at least is a series or a polynomial, and the others may
    be constants. Maps add, subtract, take a coefficient or a series as a factor, and compose by a
    call.

    >>> from lazyseries import SeriesRing
    >>> x, y = SeriesRing("x, y").gens
    >>> G = SeriesMap([x + y**2, y + x * y]).inverse()
    >>> G["y"].truncate(4)
    y - x*y + x^2*y + y^3
    """

    #: Above that of NumPy's numbers, which are then factors like any other, and below its arrays'.
    __array_priority__ = -1.0

    def __init__(self, series: Iterable[object]) -> None:
        if not isinstance(series, Iterable) or isinstance(series, str | Mapping | Set):
            raise TypeError(f"SeriesMap takes a list of series, not {type(series).__name__}")
        values = list(series)
        if not values:
            raise InputError("a map needs at least one coordinate, as in SeriesMap([x + x**2])")
        space = space_among(values)
        if space is None:
            raise TypeError(
                "no coordinate is a series or a polynomial. Convert each with R(value). "
                "For formulas as text, expand([...]) gives the map, and invert([...]) its inverse."
            )
        self._space = space
        self._coordinates = tuple(_coordinate(space, value) for value in values)
        self._streams = tuple(stream_of(f) for f in self._coordinates)
        self._pascal: PascalSequence | None = None
        self._decisions: decisions.Decisions | None = None
        #: For the axes of a picture: the variables of the map that this one is the inverse of.
        self._names: Sequence[str] = ()
        #: The names that index the coordinates, if those are not the first variables.
        self._keys: Sequence[str] = series._keys if isinstance(series, SeriesMap) else ()

    @property
    def ring(self) -> SeriesRing:
        """The ring that the coordinates belong to."""
        return cast(SeriesRing, self._coordinates[0].ring)

    def inverse(self, method: str = "auto") -> SeriesMap:
        """Return the G with F(G) = G(F) = Id, where F(0) = 0 and the linear part is invertible.

        In a ring around a point, F must keep that point fixed. The `method` "pascal" sums the
        paper's (-1)^k P_k, and "auto" takes the fastest way to the same series.

        >>> from lazyseries import expand
        >>> expand(["x + y^2", "y"]).inverse().truncate(5)
        (x - y^2, y)
        """
        inverses.require_method(method)
        F = self._square("invert the map", NotInvertibleError)
        steps = self._sequence().F if method == "pascal" else None
        return self._like(inverses.inverse(self._space, F, method, steps))

    def local_inverse(
        self,
        names: str | Iterable[object] | None = None,
        method: str = "auto",
        solve_for: str | Series | Iterable[object] | None = None,
    ) -> SeriesMap:
        """Return the inverse near the point a of the ring, in a ring around the value F(a).

        `names` are the variables of that ring, by default those of F. `method` is as in `inverse`.

        >>> from lazyseries import expand
        >>> expand(["x + y", "x*y"], at=(2, 1)).local_inverse("u, v")[0].truncate(2)
        2 + 2*(u - 3) - (v - 2)

        `solve_for` names one variable for each coordinate, and the others are kept. The result has
        those variables as its coordinates, in a ring where `names` stand in their places.

        >>> expand(["x + k*x"]).local_inverse("u", solve_for="x").truncate(4)
        (u - k*u + k^2*u,)
        """
        space = self._space
        if solve_for is None:
            way_out = "To keep some variables, use local_inverse(solve_for=...)."
            F = self._square("invert the map", NotInvertibleError, way_out)
            return map_of(*inverses.local_inverse(space, F, names, method))._named(space.variables)
        places = variable_indices(space, solve_for)
        target, G = inverses.partial_inverse(space, self._streams, places, names, method)
        result = with_keys(map_of(target, G), [target.variables[place] for place in places])
        return result._named([space.variables[place] for place in places])

    def iterate(self, t: object) -> SeriesMap:
        """Return F composed with itself t times: the sum of binomial(t, k) * P_k.

        A whole t takes any map that composes, and a negative one inverts. t may also be a fraction,
        a coefficient, a formula of those, or a name, which becomes a parameter. Then F must keep
        the point fixed, and its linear part L must be unipotent: a power of L - 1 is 0.

        >>> from lazyseries import expand
        >>> F = expand(["x + y^2", "y"])
        >>> F.iterate(3), F.iterate("1/2").truncate(9)
        (SeriesMap([x + 3*y^2, y]), (x + 1/2*y^2, y))
        """
        return map_of(*iterates.iterate(self._space, self._square("iterate the map"), t))

    def vector_field(self) -> SeriesMap:
        """Return the V with V.flow() = F, the logarithm of F: the sum of (-1)^(k+1)/k * P_k.

        F must keep the point fixed, with a unipotent linear part. That of V is nilpotent.

        >>> from lazyseries import expand
        >>> expand(["x/(1 - x)"]).vector_field().truncate(9)
        (x^2,)
        """
        return self._like(iterates.vector_field(self._space, self._square("take a vector field")))

    def flow(self, t: object = 1) -> SeriesMap:
        """Return the solution of X' = V(X) at the time t, as a map of its start. V is this map.

        V must be 0 at the point, with a nilpotent linear part. t is as in `iterate`.

        >>> from lazyseries import expand
        >>> expand(["y", "0"], "x, y").flow(3).truncate(9)
        (x + 3*y, y)
        """
        return map_of(*iterates.flow(self._space, self._square("take the flow"), t))

    @overload
    def delta(self, f: SeriesMap) -> SeriesMap: ...
    @overload
    def delta(self, f: Series | Polynomial | int) -> Series: ...
    def delta(self, f: object) -> Series | SeriesMap:
        """Return the paper's difference f(F) - f, for a series f, or for each coordinate of a map.

        >>> from lazyseries import expand
        >>> F = expand(["x + x^2"])
        >>> F.delta(F.ring("x^2"))
        2*x^3 + x^4
        """
        F = self._square("take f(F) - f")
        if isinstance(f, SeriesMap):
            return SeriesMap(map(self.delta, f))
        stream = require_stream(self._space, f)
        steps = relative(F, self._space.point, stream.is_polynomial)
        return series(self._space, subtract(Composition(stream, *steps), stream))

    def pascal(self) -> Iterator[SeriesMap]:
        """Return the endless generator of P_0 = Id and P_(k+1) = P_k(F) - P_k.

        >>> from lazyseries import expand
        >>> P = expand(["x + x^2"]).pascal()
        >>> next(P), next(P)
        (SeriesMap([x]), SeriesMap([x^2]))
        """
        self._sequence()  # so that a map that is not square is refused at once
        return map(self._pascal_term, count())

    def pascal_term(self, k: int) -> SeriesMap:
        """Return P_k, where P_0 = Id and P_(k+1) = P_k(F) - P_k.

        >>> from lazyseries import expand
        >>> expand(["x + x^2"]).pascal_term(2)
        SeriesMap([2*x^3 + x^4])
        """
        return self._pascal_term(_steps(k))

    def _pascal_term(self, k: int) -> SeriesMap:
        P_k = [self._sequence().term(k, i) for i in range(len(self))]
        return self._like(P_k if k else absolute(P_k, self._space.point))

    def partial_sum(self, m: int) -> SeriesMap:
        """Return A_m, the sum of (-1)^k P_k over k < m. For F = Id + H it tends to the inverse.

        >>> from lazyseries import expand
        >>> expand(["x + x^2"]).partial_sum(3)
        SeriesMap([x - x^2 + 2*x^3 + x^4])
        """
        A_m = stabilization.partial_sum(self._sequence(), _steps(m))
        return self._like(absolute(A_m, self._space.point) if m else A_m)

    def stabilization_bound(self, degree: int) -> tuple[int, ...]:
        """Return the mu_i of Corollary 3.2: A_m[i] is final up to `degree` once m >= mu_i.

        For F = Id + H, let H_i start at degree t_i >= 2, and let t be the least of those. Then
        mu_i = floor((degree - t_i)/(t - 1)) + 2, but at least 1.

        >>> from lazyseries import expand
        >>> expand(["x + y^2", "y + x^3"]).stabilization_bound(5)
        (5, 4)
        """
        return stabilization.bound(self._space, self._sequence(), natural(degree, "a degree"))

    def stabilization_table(self, steps: int, order: int) -> StabilizationTable:
        """Return A_1 to A_steps below the degree `order`, with the terms that are final marked.

        This is Table 1 of the paper, for a map F = Id + H. See `stabilization_bound`.

        >>> from lazyseries import expand
        >>> expand(["x + x^2"]).stabilization_table(steps=2, order=4)
        m  A_m, with the final terms in [ ]
        1  [x] + O(x)^4
        2  [x - x^2] + O(x)^4
        """
        P = self._sequence()
        return stabilization.table(self._space, P, _steps(steps), natural(order, "an order"))

    def remainder(self, m: int, degree: int) -> SeriesMap:
        """Return R_m = A_m - G, on the promise that the inverse G has at most that `degree`.

        F must be Id + H. The promise is not checked: G is the inverse, cut off after `degree`.

        >>> from lazyseries import expand
        >>> expand(["x + y^2", "y"]).remainder(1, degree=2)
        SeriesMap([y^2, 0])
        """
        degree = natural(degree, "a degree")
        return self._like(stabilization.remainder(self._space, self._sequence(), _steps(m), degree))

    def satisfies_symmetry(self, degree: int, order: int) -> bool:
        """Tell whether R_m(F) = (-1)^(m+1) P_m below the degree `order`, as in Corollary 4.1.

        R_m is `remainder(m, degree)`, and m the largest of `stabilization_bound(degree)`. False
        refutes the promise of an inverse of that degree. True does not prove it.

        >>> from lazyseries import expand
        >>> expand(["x + x^2"]).satisfies_symmetry(degree=2, order=5)
        False
        """
        require_exact(self._space.domain, "test the symmetry")
        degree, order = natural(degree, "a degree"), natural(order, "an order")
        return stabilization.satisfies_symmetry(self._space, self._sequence(), degree, order)

    def linear_part(self) -> tuple[tuple[Element, ...], ...]:
        """Return the matrix whose entry [i][j] is the coefficient of variable j in F[i].

        >>> from lazyseries import ZZ, expand
        >>> expand(["2*x + y + x*y", "3*y"], over=ZZ).linear_part()
        ((mpz(2), mpz(1)), (mpz(0), mpz(3)))
        """
        kernel, parts = self._space.kernel, [reading.component(f, 1) for f in self._streams]
        keys = [variable_key(j, kernel.count) for j in range(kernel.count)]
        conditions = self._assumed()
        return tuple(
            tuple(kernel.domain.under(kernel.coefficient(part, key), conditions) for key in keys)
            for part in parts
        )

    def jacobian(self) -> tuple[tuple[Series, ...], ...]:
        """Return the matrix whose entry [i][j] is the derivative of F[i] by variable j.

        With `@`, it multiplies a map.

        >>> from lazyseries import expand
        >>> F = expand(["x + y^2", "x*y"])
        >>> F.jacobian(), F.jacobian() @ F.ring.identity
        (((1, 2*y), (y, x)), SeriesMap([x + 2*y^2, 2*x*y]))
        """
        return Rows(tuple(self._like(row)) for row in determinant.jacobian(self._streams))

    def jacobian_determinant(self) -> Series:
        """Return the determinant of the Jacobian matrix of a square map.

        >>> from lazyseries import expand
        >>> expand(["x + y^2", "x*y"]).jacobian_determinant()
        x - 2*y^2
        """
        F = self._square("take the determinant")
        return series(self._space, determinant.jacobian_determinant(F))

    def is_keller(self, proof: bool = True) -> bool:
        """Tell whether the Jacobian determinant of a polynomial map is an invertible constant.

        With `proof=False`, a yes may rest on random points. Its chance of error is below 2^-100.

        >>> from lazyseries import expand
        >>> expand(["x + y^2", "y"]).is_keller(), expand(["x + x^2", "y"]).is_keller()
        (True, False)
        """
        return self._decided("decide whether this is a Keller map").why_not_keller(proof) is None

    def pascal_index(self, limit: int = limits.PASCAL_SEARCH) -> int | None:
        """Return the least m <= limit for which P_m is exactly 0, or None if there is none.

        So None says nothing of the P_m past the limit, which is 200 unless it is given.
        F must be a polynomial map. Here P_1 = (y^2, 0), which F leaves as it is:

        >>> from lazyseries import expand
        >>> expand(["x + y^2", "y"]).pascal_index()
        2
        """
        limit = natural(limit, "the limit")
        return finiteness.pascal_index(self._decided("find the Pascal index").F, limit)

    def is_automorphism(self, proof: bool = True) -> bool:
        """Tell whether a polynomial map has a polynomial inverse. `proof` is as in `is_keller`.

        Where neither answer is found within the limits on work, `UndecidableError` is raised.

        >>> from lazyseries import expand
        >>> expand(["x + y^2", "y"]).is_automorphism(), expand(["x + x^2"]).is_automorphism()
        (True, False)
        """
        return self._decided("decide whether this is an automorphism").is_automorphism(proof)

    def polynomial_inverse(self, degree: int | None = None) -> SeriesMap:
        """Return the inverse as known polynomials, or raise `NotInvertibleError` with a witness.

        `degree` promises that the inverse is a polynomial of at most that degree. The promise
        is checked if F is a polynomial, and taken on trust if it is not.

        >>> from lazyseries import SeriesRing
        >>> x, y = SeriesRing("x, y").gens
        >>> SeriesMap([x + y**2, y + 1]).polynomial_inverse()
        SeriesMap([-1 + x + 2*y - y^2, -1 + y])
        """
        require_exact(self._space.domain, "find a polynomial inverse")
        streams = self._square("invert the map", NotInvertibleError)
        F = relative(streams, self._space.point, is_free=True)
        if degree is None:
            verdict = self._decided("find a polynomial inverse").inverse()
        else:
            verdict = automorphisms.promised_inverse(self._space, F, natural(degree, "a degree"))
        if isinstance(verdict, str):
            inverse = "inverse" if degree is None else "inverse of that degree"
            raise NotInvertibleError(
                f"the map has no polynomial {inverse}: {verdict}. For the inverse as a series, "
                "where there is one, use inverse()."
            )
        conditions = self._assumed()
        return self._like(assuming(g, conditions) for g in absolute(verdict, self._space.point))

    def subs(self, /, **values: object) -> SeriesMap:
        """Return the map with values for parameters, each given as a keyword.

        >>> from lazyseries import expand
        >>> expand(["x + a*y^2", "y"], parameters="a").subs(a=3).truncate(3)
        (x + 3*y^2, y)
        """
        return self._keyed(f.subs(**values) for f in self)._named(self._names)

    def map_coefficients(self, fn: Callable[[Element], Element], over: object = None) -> SeriesMap:
        """Return the map with fn(c) for each nonzero coefficient c, over `over` if given.

        >>> from lazyseries import expand
        >>> expand(["x - 3*y", "-y"]).map_coefficients(abs)
        SeriesMap([x + 3*y, y])
        """
        return self._keyed(f.map_coefficients(fn, over) for f in self)._named(self._names)

    def component(self, degree: int) -> tuple[Polynomial, ...]:
        """Return the terms of one total degree of each coordinate.

        >>> from lazyseries import expand
        >>> expand(["x + y^2", "y/(1 - x)"]).component(2)
        (y^2, x*y)
        """
        return Column(f.component(degree) for f in self)

    def components(self, start: int = 0) -> Iterator[tuple[Polynomial, ...]]:
        """Return the endless generator of the components, from degree `start` on.

        >>> from lazyseries import expand
        >>> components = expand(["x", "y/(1 - x)"]).components(1)
        >>> next(components), next(components)
        ((x, y), (0, x*y))
        """
        return map(self.component, count(natural(start, "a degree")))

    def valuation(self, order: Degree | None = None) -> int | None:
        """Return the least degree at which some coordinate has a term, as for a series.

        >>> from lazyseries import expand
        >>> expand(["x - sin(x)", "y^2"]).valuation()
        2
        """
        if order is not None:
            return reading.first_degree(self._streams, read_order(order))
        degree = whole_valuation(list(map(Form, self._streams)))
        return None if degree is None else int(degree)

    def truncate(self, order: Degree) -> tuple[Polynomial, ...]:
        """Return the terms of total degree below `order` of each coordinate.

        >>> from lazyseries import expand
        >>> expand(["x + y^3", "y/(1 - x)"]).truncate(3)
        (x, y + x*y)
        """
        return Column(f.truncate(order) for f in self)

    def to_arrays(self, order: Degree) -> tuple[Indices, Vector]:
        """Return the exponents below `order` that some coordinate has, and their coefficients.

        They are new NumPy arrays of shapes (m, n) and (m, k), by rising degree, as `from_arrays`
        takes them. Exact coefficients are rounded once.

        >>> from lazyseries import expand
        >>> [array.tolist() for array in expand(["x + y/4", "y"]).to_arrays(2)]
        [[[1, 0], [0, 1]], [[1.0, 0.0], [0.25, 1.0]]]
        """
        return arrays.arrays_of(self._space, self._streams, read_order(order))

    def _truncated(self, order: Degree) -> truncated.Truncated:
        terms = [p.to_dict() for p in self.truncate(order)]
        space = self._space
        return truncated.Truncated(
            space.domain, truncated.axes_of(space), terms, True, self._assumed(), self._names
        )

    def _subject(self) -> truncated.Subject:
        return truncated.Subject(self._space, list(map(checked, self._streams)), True)

    def _assumed(self) -> Conditions:
        return self._space.domain.shortest(joined(*map(assumed_by, self)))

    def agrees_with(self, other: Iterable[object], order: int) -> bool:
        """Tell whether all terms of degree below `order` are the same in each coordinate.

        `other` is a map, or a list with one series for each coordinate.

        >>> from lazyseries import expand
        >>> F = expand(["x + y^3", "y"])
        >>> F.agrees_with(F.ring.identity, 3), F.agrees_with(F.ring.identity, 4)
        (True, False)
        """
        differences = streams_of(self._pairwise(subtract, other))
        return reading.first_degree(differences, read_order(order)) is None

    def __call__(self, *arguments: object) -> SeriesMap:
        """Return F(G), given a map G, or one series for each variable.

        Unless F is a polynomial, the values of the arguments must be the point of its ring.

        >>> from lazyseries import expand
        >>> F = expand(["x + y^2", "y"])
        >>> F(F)
        SeriesMap([x + 2*y^2, y])
        """
        space, streams = substituted(self._space, self._streams, arguments)
        return with_keys(map_of(space, streams), self._keys)

    def _combined(self, operation: Callable[[Stream, Stream], Stream], other: object) -> SeriesMap:
        if isinstance(other, int) and other == 0:  # with which `sum` starts
            return self
        if not isinstance(other, SeriesMap | tuple | list):
            return NotImplemented  # type: ignore[no-any-return]
        return self._pairwise(operation, other)

    def __add__(self, other: Sequence[object] | int) -> SeriesMap:
        return self._combined(add, other)

    def __sub__(self, other: Sequence[object] | int) -> SeriesMap:
        return self._combined(subtract, other)

    def __radd__(self, other: Sequence[object] | int) -> SeriesMap:
        return self + other

    def __rsub__(self, other: Sequence[object] | int) -> SeriesMap:
        return -self + other

    def _scaled(self, operation: Callable[[Series, object], Series], c: object) -> SeriesMap:
        coordinates = [operation(f, c) for f in self]
        if coordinates[0] is NotImplemented:
            return NotImplemented  # type: ignore[no-any-return]
        return self._keyed(coordinates)

    def __mul__(self, c: object) -> SeriesMap:
        return self._scaled(Series.__mul__, c)

    def __truediv__(self, c: object) -> SeriesMap:
        return self._scaled(Series.__truediv__, c)

    __rmul__ = __mul__

    def __pow__(self, other: object) -> SeriesMap:
        return _refuse_power(other, "**")

    def __matmul__(self, other: object) -> SeriesMap:
        return _refuse_power(other, "@")

    def __rmatmul__(self, rows: Sequence[Sequence[object]]) -> SeriesMap:
        if not (isinstance(rows, tuple | list) and all(isinstance(r, Sequence) for r in rows)):
            return NotImplemented
        for row in rows:
            if len(row) != len(self):
                raise InputError(
                    f"cannot multiply: the matrix has a row of {len(row)} entries, but the map has "
                    f"{len(self)} coordinates. They must be as many."
                )
        return SeriesMap(sum(f * c for f, c in zip(self, row, strict=True)) for row in rows)

    def __neg__(self) -> SeriesMap:
        return with_keys(self._like(weighted((-1, f)) for f in self._streams), self._keys)

    def __len__(self) -> int:
        return len(self._coordinates)

    def __iter__(self) -> Iterator[Series]:
        return iter(self._coordinates)

    @overload
    def __getitem__(self, index: int | str) -> Series: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Series, ...]: ...
    def __getitem__(self, index: int | str | slice) -> Series | tuple[Series, ...]:
        names = self._keys or self._space.variables[: len(self)]
        if isinstance(index, str) and index not in names:
            known = brief(", ".join(names))
            raise CoordinateError(
                f"the map has no coordinate {brief(index)}. Its names are {known}."
            )
        try:
            return self._coordinates[names.index(index) if isinstance(index, str) else index]
        except IndexError:
            raise CoordinateError(
                f"the map has no coordinate {brief(index)}: its indices are 0-based, from 0 to "
                f'{len(self) - 1}. The paper\'s G_1 is G[0], or G["{names[0]}"].'
            ) from None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SeriesMap | tuple | list):
            return NotImplemented
        return self._coordinates == tuple(other)

    @resources.hurry(display.PATIENCE)
    def __repr__(self) -> str:
        rows = list(map(repr, self))
        if len(line := f"SeriesMap([{', '.join(rows)}])") <= 80:
            return line
        return "SeriesMap([\n" + "".join(f"    {row},\n" for row in rows) + "])"

    def _repr_latex_(self) -> str | None:
        return matrix_latex([f] for f in self)

    def _named(self, names: Sequence[str]) -> SeriesMap:
        self._names = names
        return self

    def _keyed(self, coordinates: Iterable[Series]) -> SeriesMap:
        """Return a map whose coordinates come from these one by one, and keep their names."""
        return with_keys(SeriesMap(coordinates), self._keys)

    def _like(self, streams: Iterable[Stream]) -> SeriesMap:
        return map_of(self._space, streams)

    def _pairwise(
        self, operation: Callable[[Stream, Stream], Stream], other: Iterable[object]
    ) -> SeriesMap:
        values = list(other)
        space = reduce(space_with, values, self._space)
        own = [require_stream(space, f) for f in self]
        streams = [require_stream(space, f) for f in values]
        if len(streams) != len(self):
            raise InputError(
                f"the maps have {len(self)} and {len(streams)} coordinates, but need as many"
            )
        return with_keys(map_of(space, map(operation, own, streams)), self._keys)

    def _square(
        self, action: str, error: type[Exception] = InputError, way_out: str = ""
    ) -> Sequence[Stream]:
        if len(self) != len(self._space.variables):
            message = (
                f"cannot {action}: the map must be square, but it has {len(self)} coordinate(s) "
                f"in {len(self._space.variables)} variable(s). Give one coordinate for each "
                "variable; for a parameter t, that coordinate is t, or use over=QQ.parameters('t')."
            )
            raise error(f"{message} {way_out}".strip())
        return self._streams

    def _sequence(self) -> PascalSequence:
        if self._pascal is None:
            F = self._square("form the sequence P_k")
            is_polynomial = all(f.is_polynomial for f in F)
            self._pascal = sequence_of(relative(F, self._space.point, is_polynomial))
        return self._pascal

    def _decided(self, action: str) -> decisions.Decisions:
        require_exact(self._space.domain, action)
        way_out = "Truncate it, or promise a degree with polynomial_inverse(degree=...)."
        reading.require_polynomials(self._square(action), action, way_out)
        if self._decisions is None:
            F = relative(self._streams, self._space.point, is_free=True)
            self._decisions = decisions.Decisions(polynomial_map.PolynomialMap(self._space, F))
        return self._decisions


def streams_of(F: SeriesMap) -> Sequence[Stream]:
    """Return the coordinates as streams."""
    return F._streams


def keys_of(F: SeriesMap) -> Sequence[str]:
    """Return the names of the coordinates, if they are not those of the first variables."""
    return F._keys


def with_keys(F: SeriesMap, keys: Sequence[str]) -> SeriesMap:
    """Give a new map those names, and return it."""
    F._keys = tuple(keys)
    return F


def _coordinate(space: Space, value: object) -> Series:
    stream = require_stream(space, value)
    if isinstance(value, Series) and stream_of(value) is stream:
        return value
    return series(space, stream)


def _refuse_power(other: object, sign: str) -> SeriesMap:
    if hasattr(other, "__array__"):  # NumPy takes a map as a vector
        return NotImplemented  # type: ignore[no-any-return]
    raise TypeError(
        f"a map has no {sign}. F(G) composes two maps, as in F(F), and F.iterate(n) composes F "
        "with itself n times."
    )


def _steps(value: int) -> int:
    steps = natural(value, "a number of steps")
    limits.require(steps, limits.PASCAL_TERMS, "the number of steps")
    return steps
