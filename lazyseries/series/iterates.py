"""Iterates, the vector field and the flow around the point of a ring, each by the way that suits.

    a whole t             compositions, for any linear part
    any other t           the sum of the P_k; over floats, the flow of the vector field
    the vector field      the sum of the P_k; over floats, the solution of flow(V) = F
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from ..core.domains.domain import Element
from ..core.domains.rationals import QQ, ZZ
from ..core.errors import InputError, MissingDefinitionError
from ..core.iteration.float_field import FlowEquation
from ..core.iteration.flows import Flow, LieSequence
from ..core.iteration.squaring import WholeIterate, along_the_orbit, by_squaring
from ..core.iteration.sums import Iterate, VectorField
from ..core.iteration.unipotent import UnipotentSequence
from ..core.polynomials.space import Space
from ..core.streams.rounding import is_negligible
from ..core.streams.rules.assumptions import assuming
from ..core.streams.rules.composition import Centred
from ..core.streams.rules.literals import constant, variables
from ..core.streams.scheduler import ask, run, vet
from ..core.streams.stream import Stream
from . import inverses
from .conversion import absolute, carried, relative
from .times import Time, read_time

Streams = Sequence[Stream]


def iterate(space: Space, F: Streams, t: object, method: str = "auto") -> tuple[Space, Streams]:
    """Return the t-th iterate of a square map. `method` inverts it, for a negative whole t."""
    time = read_time(space, t)
    if time.whole is None:
        steps = _require_fixed_point(space, F)
        return _at_the_point(time, _summed(time.space, steps, partial(_iterate, time.value)))
    return _at_the_point(time._replace(space=space), _whole_iterate(space, F, time.whole, method))


def vector_field(space: Space, F: Streams) -> Streams:
    """Return the vector field of a square map."""
    return _summed(space, _require_fixed_point(space, F), _vector_field)


def flow(space: Space, V: Streams, t: object) -> tuple[Space, Streams]:
    """Return the flow of a vector field for the time t."""
    time, steps = read_time(space, t), _steps(V, [0] * len(V))
    if steps is None:
        raise InputError(
            f"cannot take the flow: the vector field must be 0 at {space.place()}, but its value "
            f"is {inverses.value_text(V)}. {LieSequence.way_out}"
        )
    return _at_the_point(time, _summed(time.space, steps, partial(_flow, time.value)))


def _whole_iterate(space: Space, F: Streams, n: int, method: str) -> Streams:
    steps = _steps(F, space.point)
    may_move = n >= 0 and all(f.is_polynomial for f in F)
    if steps is None and not may_move:
        raise _moved_point(space, F)
    if n == 0:
        return variables(space.kernel)
    if steps is None:
        return along_the_orbit(relative(F, space.point, is_free=True), n)
    powers = by_squaring(steps if n > 0 else inverses.inverted(steps, method), abs(n))
    if abs(n) == 1:
        return powers
    return [WholeIterate(i, n, power, *steps) for i, power in enumerate(powers)]


def _iterate(t: Element, F: Streams) -> Streams:
    if not F[0].kernel.domain.is_exact:
        return _flow(t, _vector_field(F))
    sequence = UnipotentSequence(*F)
    return [Iterate(sequence, i, t) for i in range(len(F))]


def _vector_field(F: Streams) -> Streams:
    sequence = UnipotentSequence(*F)
    if not sequence.kernel.domain.is_exact:
        return FlowEquation(sequence).V
    return [VectorField(sequence, i) for i in range(len(F))]


def _flow(t: Element, V: Streams) -> Streams:
    sequence = LieSequence(V[0].kernel.domain(t), *V)
    return [Flow(sequence, i) for i in range(len(V))]


def _summed(space: Space, F: Streams, sums_of: Callable[[Streams], Streams]) -> Streams:
    """Return sums over the coefficients of `space`. Refuse at once, if degree 1 can be read.

    A sum may have whole coefficients though its weights do not, so ZZ goes by way of QQ.
    """
    field = QQ if space.domain == ZZ else space.domain
    sums = sums_of([carried(f, field) for f in F])
    with suppress(MissingDefinitionError):
        run(vet(*sums))
    return [carried(f, space.domain) for f in sums]


def _at_the_point(time: Time, steps: Streams) -> tuple[Space, Streams]:
    return time.space, [assuming(f, time.conditions) for f in absolute(steps, time.space.point)]


def _steps(F: Streams, value: Sequence[Element]) -> Streams | None:
    """Return F less a value, or None if that is not its value at the point."""
    try:
        if not all(ask(is_negligible(f, 0), f) for f in relative(F, value, is_free=True)):
            return None
    except MissingDefinitionError:  # then it is checked when the first component is asked for
        return [Centred(f, constant(f.kernel, a)) for f, a in zip(F, value, strict=True)]
    return relative(F, value, is_free=False)


def _require_fixed_point(space: Space, F: Streams) -> Streams:
    steps = _steps(F, space.point)
    if steps is None:
        raise _moved_point(space, F)
    return steps


def _moved_point(space: Space, F: Streams) -> InputError:
    return InputError(
        f"the map must keep the point {space.place()} fixed, but its value there is "
        f"{inverses.value_text(F)}. Only a polynomial map that is iterated 0 or more whole times "
        "may move it. Expand the map around a fixed point, with at=..."
    )
