"""The point that a series is around: reading it from `at`, and printing it."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from .. import extras
from ..errors import InputError, MissingConstantError, NotInvertibleError, ParseError, brief
from ..formulas.printing import difference_text, name_latex
from .base_ring import BaseRing
from .domain import Element
from .element_formulas import read_element
from .elements import FieldElement
from .sympy_names import require_distinct, symbols_in

T = TypeVar("T")

_INFINITY = r"(?i)\s*([-+−]?)\s*(?:inf|infinity|oo|∞)\s*"


def adjoining(domain: BaseRing, attempt: Callable[[BaseRing], T]) -> T:
    """Return attempt(domain), with constants adjoined if it turns out to need one."""
    try:
        return attempt(domain)
    except MissingConstantError:
        wider = None if domain.has_constants else domain.with_constants()
        if wider is None:
            raise
    return attempt(wider)


def side_of_infinity(value: object) -> int:
    """Return 1 for infinity, -1 for minus infinity, and 0 for all else."""
    is_plain = isinstance(value, str | float) or getattr(value, "is_infinite", None) is True
    match = re.fullmatch(_INFINITY, str(value)) if is_plain else None
    if match is None:
        return 0
    return 1 if match[1] in ("", "+") else -1


def _items(text: str) -> list[str]:
    """Cut at the commas outside brackets, after taking off a pair around them all."""
    items, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth:
            items.append("")
        else:
            items[-1] += character
    inner = re.fullmatch(r"\s*[(\[{](.*,.*)[)\]}]\s*", text)
    return _items(inner[1]) if inner and len(items) == 1 else items


def coordinates(variables: Sequence[str], at: object) -> list[object]:
    """Return what `at` gives for each variable, as it is given.

    >>> coordinates("xy", "2, 1"), coordinates("xy", "y=1"), coordinates("xy", {"x": 3})
    (['2', ' 1'], [0, '1'], [3, 0])
    """
    named = named_coordinates(variables, at)
    return [named.get(name, 0) for name in variables]


def named_coordinates(variables: Sequence[str], at: Any) -> dict[str, object]:
    """Return the same by name, and only for the variables that `at` gives a value."""
    given = at
    if extras.is_instance(at, "numpy", "ndarray"):
        at = at.tolist()
    if isinstance(at, str):
        at = _items(at)
        if all(item.count("=") == 1 for item in at):
            pairs = [[side.strip() for side in item.split("=")] for item in at]
            at = dict(pairs)
            if len(at) < len(pairs):
                raise InputError(f"the point {brief(given)} gives a variable two values")
    if at is None:
        return {}
    if isinstance(at, Mapping) and not hasattr(at, "parent"):
        require_distinct([*variables, *symbols_in(list(at))])
        named = {str(name): value for name, value in at.items()}
        if unknown := [name for name in named if name not in variables]:
            raise InputError(
                f"the point {brief(given)} names {brief(unknown[0])}, which is no variable. "
                f"The variables are {brief(', '.join(variables), 200)}."
            )
        return named
    values = list(at) if isinstance(at, list | tuple) or getattr(at, "is_Matrix", False) else [at]
    if values and not variables:
        raise InputError(f"the point {brief(given)} is given, but there is no variable. Name one.")
    if len(values) != len(variables):
        raise InputError(
            f"the point {brief(given)} has {len(values)} coordinate(s), but there are "
            f"{len(variables)} variable(s): {brief(', '.join(variables), 200)}. Give one for each, "
            f'or name them, as in "{variables[-1]}=1".'
        )
    return dict(zip(variables, values, strict=True))


def finite_values(at: object) -> list[object]:
    """Return the finite coordinates that `at` gives, whatever the variables are."""
    if isinstance(at, Mapping):
        at = list(at.values())
    if extras.is_instance(at, "numpy", "ndarray"):
        at = at.tolist()  # type: ignore[attr-defined]
    values = at if isinstance(at, list | tuple) else [at]
    return [value for value in values if not side_of_infinity(value)]


def read_point(
    domain: BaseRing, variables: Sequence[str], at: object
) -> tuple[BaseRing, tuple[Element, ...]]:
    """Return the coefficients, with the constants that the point needs, and the point."""
    if at is None:
        return domain, (domain.convert(0),) * len(variables)
    values = coordinates(variables, at)
    if any(map(side_of_infinity, values)):
        raise InputError(
            f"the point {brief(at)} is infinite. That needs a series in one variable, from "
            "PuiseuxRing, or from expand or invert with one formula."
        )
    for value in values:
        if isinstance(value, FieldElement) and value.field.has_constants:
            domain = domain.common_with(value.field) or domain
    try:
        return adjoining(domain, lambda K: (K, tuple(read_element(K, value) for value in values)))
    except (ParseError, NotInvertibleError) as error:
        first, _, rest = str(error).partition("\n")
        if isinstance(error, ParseError):
            first += ". A coordinate is a formula, in which a name must be a parameter"
        raise type(error)(f"at the point {brief(at)}: {first}.\n{rest}".strip()) from None


def point_text(variables: Iterable[str], values: Iterable[str]) -> str:
    """Return x = 1, y = 2."""
    return brief(", ".join(f"{x} = {a}" for x, a in zip(variables, values, strict=True)), 200)


def base_text(domain: BaseRing, name: str, a: Element, latex: bool) -> str:
    """Return x - a as printed."""
    name = name_latex(name) if latex else name
    if domain.vanishes(a):
        return name
    typeset = domain.latex(a) if latex else None
    return difference_text(name, typeset or domain.text(a), latex, bool(typeset))
