"""How each public object is pickled: as a call of `restore`, with plain data.

Stored pickles name this module and that function, so neither can ever move.
"""

from __future__ import annotations

import copyreg
from collections.abc import Callable
from functools import partial
from typing import Any

from ..domains.extension import Extension, ExtensionElement
from ..domains.foreign import as_domain
from ..domains.letters.constants import Constants, Reevaluation
from ..domains.letters.fields import LetterElement, LetterField
from ..domains.letters.parameters import Parameters, Specialization
from ..domains.modular import Residues
from ..domains.rationals import QQ, ZZ, Integers, Rationals
from ..domains.symbolic import SympyDomain
from ..errors import StorageError
from ..maps.series_map import SeriesMap, streams_of
from ..polynomials.kernels.released import register_released_modules
from ..polynomials.polynomial import Polynomial, parts_of, polynomial
from ..polynomials.space import Space, space_of
from ..puiseux.charts import Chart
from ..puiseux.forms import Form
from ..puiseux.series import PuiseuxSeries, chart_and_form
from ..puiseux.truncations import Truncation, data_of
from ..ring import PuiseuxRing, SeriesRing, chart_of, ring_of
from ..series.series import Series, series, stream_of
from . import graphs
from .nodes import load_terms, save_terms, stored_domain

#: Format 2 adds to format 1, and changes nothing in it.
FORMAT_VERSION = 2


def _stored_point(space: Space) -> list[Any]:
    return [] if space.is_at_origin else list(map(space.domain.stored, space.point))


def _stored_form(f: PuiseuxSeries) -> tuple[Any, ...]:
    chart, form = chart_and_form(f)
    return chart, graphs.save([form.stream]), form.e, form.q


def _stored_terms(p: Truncation) -> tuple[Any, ...]:
    chart, terms = data_of(p)
    return chart, {e: chart.domain.stored(c) for e, c in terms.items()}


#: By stored name: the class, the data of an object, and the object of the data.
_OBJECTS: dict[str, tuple[type, Callable[[Any], tuple[Any, ...]], Callable[..., Any]]] = {
    "QQ": (Rationals, lambda _: (), lambda: QQ),
    "ZZ": (Integers, lambda _: (), lambda: ZZ),
    "residues": (Residues, lambda K: (K.size,), Residues),
    "extension": (Extension, lambda K: (K.base, K.name, K.modulus), Extension),
    "element": (ExtensionElement, lambda a: (a.field, a.coefficients), ExtensionElement),
    "sympy domain": (SympyDomain, SympyDomain.description, SympyDomain.described),
    "ring": (
        SeriesRing,
        lambda R: (R.variables, stored_domain(space_of(R).domain), *_stored_point(space_of(R))),
        lambda names, K, *point: SeriesRing(names, as_domain(K).given, point or None),
    ),
    "polynomial": (
        Polynomial,
        lambda p: (space_of(p).ring, save_terms(space_of(p).kernel, parts_of(p))),
        lambda R, terms: polynomial(space_of(R), load_terms(space_of(R).kernel, terms)),
    ),
    "series": (
        Series,
        lambda f: (f.ring, graphs.save([stream_of(f)])),
        lambda R, saved: series(space_of(R), *graphs.load(saved)),
    ),
    "map": (
        SeriesMap,
        lambda F: (F.ring, graphs.save(streams_of(F))),
        lambda R, saved: SeriesMap(map(partial(series, space_of(R)), graphs.load(saved))),
    ),
    "parameters": (Parameters, lambda K: (K.base, K.names), Parameters),
    "letters": (LetterElement, lambda a: (a.field, *a.field.description(a)), LetterField.described),
    "specialization": (Specialization, lambda s: (s.source, s.values), Specialization),
    "constants": (Constants, lambda K: (K.base, K.names), Constants),
    "reevaluation": (Reevaluation, lambda s: (s.source, s.values), Reevaluation),
    "chart": (
        Chart,
        lambda chart: (chart.space.ring, chart.is_infinite, chart.sign),
        lambda R, *side: Chart(space_of(R), *side),
    ),
    "puiseux ring": (PuiseuxRing, lambda R: (chart_of(R),), ring_of),
    "puiseux series": (
        PuiseuxSeries,
        _stored_form,
        lambda chart, saved, e, q: PuiseuxSeries(chart, Form(graphs.load(saved)[0], e, q)),
    ),
    "truncation": (
        Truncation,
        _stored_terms,
        lambda chart, terms: Truncation(
            chart, {e: chart.domain.convert(c) for e, c in terms.items()}
        ),
    ),
}


def restore(version: int, name: str, *data: Any) -> Any:
    """Return the object that was stored."""
    if version > FORMAT_VERSION:
        raise StorageError(
            f"this pickle has format version {version}, but this release of lazyseries reads "
            f"versions up to {FORMAT_VERSION}. Upgrade lazyseries."
        )
    return _OBJECTS[name][2](*data)


def _reduce(name: str, value: Any) -> tuple[Any, ...]:
    return restore, (FORMAT_VERSION, name, *_OBJECTS[name][1](value))


def register() -> None:
    """Tell `pickle` about the public classes, which know nothing of storage themselves."""
    for name, (kind, _, _) in _OBJECTS.items():
        copyreg.pickle(kind, partial(_reduce, name))
    register_released_modules()
