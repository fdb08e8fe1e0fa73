"""What may stand beside a series, and the space in which the two meet."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import TYPE_CHECKING

from ..core.domains.algebra import Items, Operand
from ..core.errors import InputError
from ..core.loading import later
from ..core.polynomials.polynomial import Polynomial, conditions_in, parts_of
from ..core.polynomials.space import InSpace, Space, common_space, space_of, space_with
from ..core.streams.rules.literals import Literal, constant
from ..core.streams.rules.products import product
from ..core.streams.rules.quotients import quotient
from ..core.streams.rules.sums import add, subtract
from ..core.streams.stream import Stream
from .algebras import LazySeries
from .conversion import carried
from .forms import Form, from_parts

if TYPE_CHECKING:
    from .puiseux import algebra
else:
    algebra = later("series.puiseux.algebra")

#: What `operate` comes to for two power series.
ARITHMETIC: dict[str, Callable[[Stream, Stream], Stream]] = {
    "+": add,
    "-": subtract,
    "*": product,
    "/": quotient,
}


class WithForm(InSpace):
    """The data of a `Series`."""

    __slots__ = ("_form",)

    _form: Form


def form_of(value: WithForm | Polynomial) -> Form:
    """Return a series or a polynomial as a form in its own space."""
    if isinstance(value, WithForm):
        return value._form
    space = space_of(value)
    if space.side is None:
        return Form(Literal(space.kernel, parts_of(value))).assuming(conditions_in(value))
    return from_parts(space.kernel, parts_of(value)).assuming(conditions_in(value))


def stream_of(f: WithForm) -> Stream:
    """Return the stream of a power series."""
    return f._form.stream


def stream_beside(space: Space, value: object) -> Stream | None:
    """Return the operands that programs use thousands of times, which need no change of space.

    They are a power series of that very space, and a number of Python's. For all else it is None.
    """
    if space.side is None:
        if type(value) is float or type(value) is int:
            return constant(space.kernel, space.domain(value))
        if isinstance(value, WithForm) and value._space is space:
            return value._form.stream
    return None


def as_form(space: Space, value: object) -> Form | None:
    """Return a series, a polynomial or a coefficient of `space`; None for any other type."""
    if not isinstance(value, WithForm | Polynomial):
        parts = space.read_constant(value)
        if parts is None:
            return None
        return Form(Literal(space.kernel, parts)).assuming(space.domain.conditions_in(value))
    own, form = space_of(value), form_of(value)
    if own is space:
        return form
    if common_space(space, own) is not space:
        space.require_same(own)
    form = form._replace(stream=carried(form.stream, space.domain))
    if own.sign == space.sign:
        return form
    if not form.is_whole:
        raise InputError(
            f"the operands are in different rings, {space} and {own}. Expand both from the same "
            "side of the point."
        )
    return form.mirrored()


def require_form(space: Space, value: object) -> Form:
    """Return `as_form`, where there is no other operand to try."""
    form = as_form(space, value)
    if form is None:
        raise TypeError(
            f"expected a series, a polynomial or a coefficient of {space}, not "
            f"{type(value).__name__}. The ring converts formulas and dicts: R(value)."
        )
    return form


def require_stream(space: Space, value: object) -> Stream:
    """Return an operand where only a power series will do."""
    if space.side is not None:
        raise TypeError(
            f"this takes power series, and not those of {space}. If a series has no pole and no "
            "root, a SeriesRing converts it: R(f)."
        )
    return require_form(space, value).stream


def space_among(values: Sequence[object]) -> Space | None:
    """Return the space in which the series and polynomials among some values meet."""
    spaces = [space_of(value) for value in values if isinstance(value, WithForm | Polynomial)]
    return reduce(common_space, spaces) if spaces else None


def meeting_space(f: WithForm, other: object) -> Space:
    """Return the space of an operation. Of two sides, it is the one that a root holds on to."""
    if isinstance(other, WithForm | Polynomial) and space_of(other).side is not None:
        is_rooted = f._form.is_whole and not form_of(other).is_whole
        if is_rooted:
            return common_space(space_of(other), f._space)
    return space_with(f._space, other)


def operate(space: Space, name: str, *operands: Operand) -> Form:
    """Return an operator or a function of forms, rational numbers and `Items` of these."""
    if space.side is not None:
        forms = algebra.Forms(space.kernel)
        return forms.value(forms.apply(name, *operands)).assuming(forms.assumed)

    def bare(operand: Operand) -> Operand:
        if type(operand) is Items:
            return Items(map(bare, operand))
        return operand.stream if type(operand) is Form else operand

    series = LazySeries(space.kernel)
    return Form(series.value(series.apply(name, *map(bare, operands))))
