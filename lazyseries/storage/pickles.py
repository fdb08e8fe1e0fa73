"""How each public object is pickled: as a call of `restore`, with plain data.

Stored pickles name this module and that function, so neither can ever move.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..core.domains.conditions import restored, stored
from ..core.domains.rationals import QQ, ZZ
from ..core.errors import StorageError
from ..core.loading import later, member
from ..core.polynomials.polynomial import Polynomial, conditions_in, parts_of, polynomial
from ..core.polynomials.space import Side, Space, space_of
from ..maps.series_map import keys_of, streams_of, with_keys
from ..series.coefficient_rings import as_domain
from ..series.forms import Form
from ..series.operands import form_of
from ..series.rings import PuiseuxRing, SeriesRing, map_of, ring_of
from ..series.series import Series, series
from . import graphs
from .nodes import load_terms, path_of, save_terms

if TYPE_CHECKING:
    from ..coefficients.floats import rings as floats
    from ..coefficients.symbolic import sympy_domains
    from ..numerics import programs
    from ..numerics.approximations import approximation as approximations
    from ..numerics.approximations import pictures
else:
    floats = later("coefficients.floats.rings")
    sympy_domains = later("coefficients.symbolic.sympy_domains")
    approximations = later("numerics.approximations.approximation")
    pictures = later("numerics.approximations.pictures")
    programs = later("numerics.programs")

#: Each format adds to those before it, and changes nothing in them.
FORMAT_VERSION = 4


def _stored_point(space: Space) -> list[Any]:
    is_plain = space.is_at_origin and not space.conditions
    return [] if is_plain else list(map(space.domain.stored, space.point))


def _stored_polynomial(p: Polynomial) -> tuple[Any, ...]:
    space = space_of(p)
    return ring_of(space), save_terms(space.kernel, parts_of(p)), *stored(conditions_in(p))


def _polynomial(R: SeriesRing | PuiseuxRing, terms: Any, *conditions: Any) -> Polynomial:
    return polynomial(space_of(R), load_terms(space_of(R).kernel, terms), restored(conditions))


def _stored_approximation(a: approximations.Approximation) -> tuple[Any, ...]:
    program, measurement, order, steps = approximations.data_of(a)
    data = program.variables, program.steps, program.results, program.is_map
    return data, tuple(measurement), order, steps, program.overflowing


def _approximation(
    data: Any, measurement: Any, order: int, steps: int, overflowing: Any = ()
) -> approximations.Approximation:
    variables, *rest = data
    program = programs.Program(variables, [], *rest)._replace(overflowing=overflowing)
    return approximations.approximation(program, pictures.Measurement(*measurement), order, steps)


def _stored_series(f: Series) -> tuple[Any, ...]:
    stream, e, q = form_of(f)
    exponents = (e, q) if space_of(f).side else ()
    return f.ring, graphs.save([stream]), *exponents


def _series(space: Space, saved: graphs.Saved, *exponents: Any) -> Series:
    (stream,) = graphs.load(saved)
    return series(space, Form(stream, *exponents))


#: By stored name: a class, and the attributes that its constructor takes.
_PLAIN = {
    "residues": ("core.domains.residues.Residues", "size"),
    "extension": ("core.domains.extensions.extension.Extension", "base", "name", "modulus"),
    "element": ("core.domains.extensions.extension.ExtensionElement", "field", "coefficients"),
    "parameters": ("coefficients.letters.parameters.Parameters", "base", "names"),
    "specialization": ("coefficients.letters.parameters.Specialization", "source", "values"),
    "constants": ("coefficients.letters.constants.Constants", "base", "names"),
    "reevaluation": ("coefficients.letters.constants.Reevaluation", "source", "values"),
    "float values": ("coefficients.floats.parameter_values.FloatValues", "source", "values"),
}
#: For all others: the name of the class, the data of an object, and the object of the data.
_OBJECTS: dict[str, tuple[str, Callable[[Any], tuple[Any, ...]], Callable[..., Any]]] = {
    "QQ": ("Rationals", lambda _: (), lambda: QQ),
    "ZZ": ("Integers", lambda _: (), lambda: ZZ),
    "floats": (
        "Floats",
        lambda K: (K.is_complex,),
        lambda is_complex: floats.CC if is_complex else floats.RR,
    ),
    "sympy domain": (
        "SympyDomain",
        lambda K: K.description(),
        lambda *data: sympy_domains.SympyDomain.described(*data),
    ),
    "ring": (
        "SeriesRing",
        lambda R: (R.variables, space_of(R).domain.pickled, *_stored_point(space_of(R))),
        lambda names, K, *point: SeriesRing(names, as_domain(K).given, point or None),
    ),
    "polynomial": ("Polynomial", _stored_polynomial, _polynomial),
    "series": ("Series", _stored_series, lambda R, *data: _series(space_of(R), *data)),
    "map": (
        "SeriesMap",
        lambda F: (F.ring, graphs.save(streams_of(F)), *keys_of(F)),
        lambda R, saved, *keys: with_keys(map_of(space_of(R), graphs.load(saved)), keys),
    ),
    "letters": (
        "LetterElement",
        lambda a: (a.field, *a.field.description(a)),
        lambda K, *data: K.described(*data),
    ),
    "approximation": ("Approximation", _stored_approximation, _approximation),
    "side": (
        "PuiseuxRing",
        lambda R: (ring_of(space_of(R).on(None)), space_of(R).sign, space_of(R).is_infinite),
        lambda R, *side: ring_of(space_of(R).on(Side(*side))),
    ),
}
#: The same for what only format 2 holds. Its "chart" is a space with a side.
_RELEASED: dict[str, Callable[..., Any]] = {
    "chart": lambda R, is_infinite, sign: space_of(R).on(Side(sign, is_infinite)),
    "puiseux ring": ring_of,
    "puiseux series": _series,
    "truncation": lambda space, terms: polynomial(
        space, load_terms(space.kernel, {(e,): c for e, c in terms.items()})
    ),
}


def restore(version: int, name: str, *data: Any) -> Any:
    """Return the object that was stored."""
    if version > FORMAT_VERSION:
        raise StorageError(
            f"this pickle has format version {version}, but this release of lazyseries reads "
            f"versions up to {FORMAT_VERSION}. Upgrade lazyseries."
        )
    if name in _PLAIN:
        return member(_PLAIN[name][0])(*data)
    return (_RELEASED.get(name) or _OBJECTS[name][2])(*data)


def reduce(value: object) -> tuple[Any, ...] | None:
    """Return what `pickle` stores for an object of one of these classes, but not of a user's."""
    kind = type(value)
    for name, (path, *attributes) in _PLAIN.items():
        if path == path_of(kind):
            return restore, (FORMAT_VERSION, name, *(getattr(value, a) for a in attributes))
    for name, (class_name, data_of, _) in _OBJECTS.items():
        if class_name == kind.__qualname__ and kind.__module__.startswith("lazyseries."):
            return restore, (FORMAT_VERSION, name, *data_of(value))
    return None
