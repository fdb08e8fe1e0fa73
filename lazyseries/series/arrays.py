"""Series from arrays of exponents and coefficients, and back.

Both ways sort all terms at once, and hand the kernel one degree at a time.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING

from ..coefficients.floats.kernel import FloatKernel
from ..coefficients.floats.rings import CC
from ..core import extras, limits, resources
from ..core.domains.exact_numbers import is_float
from ..core.errors import InputError, NotFiniteError, NotRealError, brief, brief_repr
from ..core.extras import numpy
from ..core.polynomials.graded import Graded
from ..core.polynomials.kernels.kernel import Component, Kernel
from ..core.polynomials.keys import encode
from ..core.polynomials.space import Space
from ..core.streams import reading
from ..core.streams.rules.literals import Literal
from ..core.streams.rules.missing import NotFiniteTerms, UnknownTerms
from ..core.streams.rules.sums import add
from ..core.streams.stream import Stream

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ..coefficients.floats.vectors import Indices, Vector


def _array(given: ArrayLike, what: str, dtype: type | None = None) -> Vector:
    extras.require("numpy", "from_arrays()")
    if extras.is_instance(given, "numpy.ma", "MaskedArray") and numpy.ma.is_masked(given):
        raise InputError(f"from_arrays got {what} with masked entries. Fill or drop those.")
    try:
        array: Vector = numpy.asarray(given)
    except ValueError:
        raise InputError(
            f"from_arrays needs {what} in rows of one shape, but they differ"
        ) from None
    return array if dtype is None else numpy.asarray(given, dtype)


def _read_exponents(given: ArrayLike, count: int) -> Indices:
    array = _array(given, "exponents")
    if array.ndim != 2 or array.shape[1] != count:
        raise InputError(
            f"from_arrays needs exponents of shape (m, {count}), with a row for each term and a "
            f"column for each variable, but got the shape {array.shape}"
        )
    if array.dtype.kind not in "iufO":
        raise TypeError(f"from_arrays needs whole numbers as exponents, not {array.dtype.name}")
    try:
        numbers = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise InputError("from_arrays needs whole numbers as exponents, within 64 bits") from None
    is_wrong = ~(numbers >= 0) | (numbers != numbers.round())
    if is_wrong.any():
        row = is_wrong.any(axis=1).argmax()
        raise InputError(
            f"from_arrays needs exponents that are whole and not negative, but row {row} is "
            f"{brief(array[row].tolist())}. For poles and roots, give a PuiseuxRing a dict."
        )
    limits.require(numbers.sum(axis=1).max(initial=0), limits.EXPONENT, "the degree of a term")
    return numbers.astype("int64")


def _rounded(c: object) -> complex:
    """Return an entry of an array of objects. One that is not finite is refused at its degree."""
    if is_float(c):
        return complex(c)  # type: ignore[call-overload,no-any-return]
    try:
        return complex(CC(c))
    except NotFiniteError:
        return inf
    except TypeError:
        raise TypeError(f"from_arrays needs numbers as coefficients, not {brief_repr(c)}") from None


def _read_coefficients(given: ArrayLike, space: Space, length: int) -> Vector:
    domain = space.domain
    array = _array(given, "coefficients", object if domain.is_exact else None)
    if array.ndim not in (1, 2) or len(array) != length or array.shape[1:] == (0,):
        raise InputError(
            f"from_arrays needs coefficients of shape ({length},) for a series, or ({length}, k) "
            f"for a map of k >= 1 coordinates, but got the shape {array.shape}"
        )
    if domain.is_exact:
        return array
    if array.dtype.kind == "O":
        with numpy.errstate(all="ignore"):
            array = numpy.frompyfunc(_rounded, 1, 1)(array).astype(complex)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"from_arrays needs numbers as coefficients, not {array.dtype.name}")
    if not domain.is_complex and array.dtype.kind == "c" and array.imag.any():
        raise NotRealError("from_arrays got coefficients that are not real. Use a ring over CC.")
    with numpy.errstate(over="ignore"):  # a long double may turn infinite, which is caught later
        return array.astype(complex) if domain.is_complex else array.real.astype(float)


def _sorted(exponents: Indices) -> tuple[Indices, Indices]:
    """Return the order of the rows in `to_dict`, and in it whether each differs from the last."""
    order = numpy.lexsort([*-exponents.T[::-1], exponents.sum(axis=1)])
    return order, numpy.diff(exponents[order], axis=0, prepend=-1).any(axis=1)


def streams_from_arrays(
    space: Space, exponents: ArrayLike, coefficients: ArrayLike, order: int | None
) -> Stream | list[Stream]:
    """Return a stream for a vector of coefficients, and a list for their columns."""
    rows = _read_exponents(exponents, len(space.variables))
    values = _read_coefficients(coefficients, space, len(rows))
    places, is_new = _sorted(rows)
    if not is_new.all():
        raise InputError(
            f"from_arrays got the exponents {brief(rows[places[is_new.argmin()]].tolist())} twice. "
            "Add up their coefficients first."
        )
    rows, values = rows[places], values[places]
    if values.ndim == 1:
        return _stream(space, rows, values, order)
    return [_stream(space, rows, column, order) for column in values.T]


def _stream(space: Space, rows: Indices, values: Vector, order: int | None) -> Stream:
    """Return the terms up to the first degree that is unknown or not finite, and its refusal."""
    kernel, degrees = space.kernel, rows.sum(axis=1)
    rest: Stream | None = None if order is None else UnknownTerms(kernel, order, str(order))
    if not space.domain.is_exact and not (is_finite := numpy.isfinite(values)).all():
        first = is_finite.argmin()
        if order is None or degrees[first] < order:
            term = f"{values[first]} for the exponents {brief(rows[first].tolist())}"
            rest = NotFiniteTerms(kernel, int(degrees[first]), term)
    end = len(rows) if rest is None else int(degrees.searchsorted(rest.low))
    starts = numpy.diff(degrees[:end], prepend=-1).nonzero()[0].tolist()
    parts: Graded = {}
    for start, stop in zip(starts, [*starts[1:], end], strict=False):
        if part := _component(kernel, rows[start:stop], values[start:stop]):
            parts[int(degrees[start])] = part
    return Literal(kernel, parts) if rest is None else add(Literal(kernel, parts), rest)


def _component(kernel: Kernel, exponents: Indices, values: Vector) -> Component:
    if isinstance(kernel, FloatKernel):
        return kernel.from_arrays(exponents, values)
    keys = map(encode, exponents.tolist())
    return kernel.from_terms(dict(zip(keys, map(kernel.domain, values), strict=True)))


def _arrays(kernel: Kernel, component: Component, degree: int) -> tuple[Indices, Vector]:
    """Undo `_component` for a nonzero one, with each coefficient rounded once."""
    if isinstance(kernel, FloatKernel):
        return kernel.to_arrays(component, degree)
    terms = kernel.by_exponents(component, degree)
    rows = sorted(terms, reverse=True)
    values = numpy.array([CC.rounded(kernel.domain, terms[row]) for row in rows])
    return numpy.array(rows, "int64"), values if values.imag.any() else values.real


def arrays_of(space: Space, streams: Sequence[Stream], order: int) -> tuple[Indices, Vector]:
    """Return the monomials below an order that some stream has, and a column for each stream."""
    extras.require("numpy", "to_arrays()")
    kernel = space.kernel
    space.domain.require_floats()
    coordinates = [reading.parts_below(stream, order) for stream in streams]
    exponents = [numpy.zeros((0, kernel.count), "int64")]
    blocks = [numpy.zeros((0, len(streams)), complex if space.domain.is_complex else float)]
    for degree in sorted(set().union(*coordinates)):
        columns = [k for k, parts in enumerate(coordinates) if degree in parts]
        found = [_arrays(kernel, coordinates[k][degree], degree) for k in columns]
        rows, places = _united([rows for rows, _ in found])
        resources.claim(16 * len(rows) * (len(streams) + kernel.count))
        dtype = numpy.result_type(*{v.dtype for _, v in found})
        block = numpy.zeros((len(rows), len(streams)), dtype)
        for k, where, (_, values) in zip(columns, places, found, strict=True):
            block[where, k] = values
        exponents.append(rows)
        blocks.append(block)
    return numpy.concatenate(exponents), numpy.concatenate(blocks)


def _united(groups: Sequence[Indices]) -> tuple[Indices, Sequence[Indices | slice]]:
    """Return the rows of all groups in order, each once, and the places of each group in those."""
    if all(numpy.array_equal(rows, groups[0]) for rows in groups[1:]):
        return groups[0], [slice(None)] * len(groups)
    rows = numpy.concatenate(groups)
    order, is_new = _sorted(rows)
    places = numpy.empty_like(order)
    places[order] = is_new.cumsum() - 1
    return rows[order[is_new]], numpy.split(places, numpy.cumsum(list(map(len, groups[:-1]))))
