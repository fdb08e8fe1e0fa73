"""The inverse of a map near its point a: the paper's inverse of F(a + t) - F(a), plus a."""

from collections.abc import Sequence
from contextlib import suppress

from ..core.domains.domain import Element
from ..core.domains.sympy_names import read_symbols
from ..core.errors import InputError, MissingDefinitionError, NotInvertibleError, brief, brief_repr
from ..core.formulas.variable_names import Names, read_names
from ..core.inversion.inverse import METHODS, invert
from ..core.polynomials.space import Space
from ..core.streams.recipes import conditions_of
from ..core.streams.rounding import NO_DIGITS, is_negligible
from ..core.streams.rules.composition import Centred
from ..core.streams.rules.literals import constant
from ..core.streams.scheduler import ask, pull
from ..core.streams.stream import Stream, Task
from .conversion import absolute, coordinates_of, relative


def require_method(method: object) -> None:
    """Raise unless this is a method of inversion."""
    if method not in METHODS:
        raise InputError(f'the method is "auto" or "pascal", not {brief_repr(method)}')


def inverse_names(variables: Sequence[str], names: Names | None) -> Sequence[str]:
    """Return the variables of the inverse."""
    chosen = variables if names is None else read_symbols(names)
    if len(chosen) != len(variables):
        raise InputError(
            f"the inverse has {len(variables)} variable(s) to name, but {len(chosen)} name(s) are "
            "given"
        )
    return chosen


def value_of(F: Sequence[Stream]) -> list[Element]:
    """Return the value of a map at the point."""
    return [f.kernel.coefficient(pull(f, 0)) for f in F]


def value_text(F: Sequence[Stream]) -> str:
    """Return that value, for a message."""
    return brief(", ".join(map(F[0].kernel.domain.text, value_of(F))))


def as_point(value: Sequence[Element], F: Sequence[Stream]) -> list[Element]:
    """Return the value of a map, with the signs that it rests on."""
    signs = tuple(c for c in conditions_of(F) if c.relation != "!= 0")
    return [F[0].kernel.domain.under(c, signs) for c in value]


def local_inverse(
    space: Space, F: Sequence[Stream], names: Names | None, method: str
) -> tuple[Space, list[Stream]]:
    """Return the ring around the value of a square map, and the inverse there."""
    require_method(method)
    value = value_of(F)
    target = Space(inverse_names(space.variables, names), space.domain, as_point(value, F))
    try:
        return target, absolute(inverted(relative(F, value, is_free=True), method), space.point)
    except NotInvertibleError as error:
        raise type(error)(f"at {space.place()}: {error}") from None


def partial_inverse(
    space: Space, F: Sequence[Stream], places: Sequence[int], names: Names | None, method: str
) -> tuple[Space, list[Stream]]:
    """Return the variables at some places, as series in the values of F and the other variables.

    They are part of the inverse of the square map that passes those others on.
    """
    solved = [space.variables[place] for place in places]
    if len(solved) != len(F):
        raise InputError(
            f"solve_for names {len(solved)} variable(s), but the map has {len(F)} coordinate(s). "
            "Name one for each, or choose some coordinates, as in SeriesMap([F[0]])."
        )
    square, variables = coordinates_of(space), list(space.variables)
    for place, f, name in zip(places, F, inverse_names(read_names(solved), names), strict=True):
        square[place], variables[place] = f, name
    try:
        target, G = local_inverse(space, square, variables, method)
    except NotInvertibleError as error:
        raise type(error)(f"solving for {brief(', '.join(solved), 200)}, {error}") from None
    return target, [G[place] for place in places]


def inverse(
    space: Space, F: Sequence[Stream], method: str, known_steps: Sequence[Stream] | None = None
) -> list[Stream]:
    """Return the inverse of a square map that keeps the point of its ring fixed.

    `known_steps` are F less that point, as streams whose work the inverse is to share.
    """
    require_method(method)
    steps = relative(F, space.point, is_free=True)
    if not space.is_at_origin and not all(ask(is_negligible(f, 0), f) for f in steps):
        raise NotInvertibleError(
            f"cannot invert the map within its ring: it must keep the point {space.place()} "
            f"fixed, but its value is {value_text(F)}. "
            "local_inverse() inverts it around that value."
        )
    return absolute(inverted(known_steps or steps, method), space.point)


def inverted(F: Sequence[Stream], method: str) -> list[Stream]:
    """Return the inverse of a map that is 0 at the origin, over floats up to rounding."""
    return invert(without_rounding(F), method)


def without_rounding(F: Sequence[Stream]) -> Sequence[Stream]:
    """Return a map or equations over floats, less the constant terms that are mere rounding."""
    if F[0].kernel.domain.is_exact:
        return F
    with suppress(MissingDefinitionError):
        return ask(_without_rounding(F), *F)
    return F


def _without_rounding(F: Sequence[Stream]) -> Task[list[Stream]]:
    result = []
    for i, f in enumerate(F):
        if (yield f, 1) and (yield from is_negligible(f, 1, NO_DIGITS)):
            raise NotInvertibleError(
                f"the linear part is singular to working precision: in row {i} it is no larger "
                "than its rounding error. Take another point, or work over QQ."
            )
        is_off = (yield f, 0) and (yield from is_negligible(f, 0))
        result.append(Centred(f, constant(f.kernel, 0)) if is_off else f)
    return result
