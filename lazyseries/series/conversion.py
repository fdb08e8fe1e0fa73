"""Moving a series to another ring: other variables, wider coefficients, or another point."""

import operator
from collections.abc import Sequence

from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.domains.rationals import QQ, ZZ
from ..core.errors import InputError
from ..core.polynomials import graded
from ..core.polynomials.kernels.selection import kernel_for
from ..core.polynomials.space import Space
from ..core.streams.reading import expanded
from ..core.streams.rules.assumptions import assuming
from ..core.streams.rules.calculus import Mapped
from ..core.streams.rules.composition import Centred, Composition
from ..core.streams.rules.literals import Literal, constant, variables
from ..core.streams.rules.sums import add, subtract
from ..core.streams.stream import Stream


def convert(stream: Stream, source: Space, target: Space) -> Stream:
    """Return a stream of `source` as one of `target`."""
    require_names(stream, source, target)
    stream = assuming(stream, source.conditions)
    if source.domain != target.domain:
        # From anywhere else, as from GF(5) to QQ, the images would not add and multiply alike.
        if source.domain not in (QQ, ZZ) and not target.domain.contains(source.domain):
            if target.domain.is_exact and not source.domain.is_exact:
                raise InputError(
                    f"cannot convert from {source} to {target}: an exact ring takes no floats. "
                    "For the exact value of each, use f.map_coefficients(Fraction, over=QQ)."
                )
            source.require_same(target)
        stream = carried(stream, target.domain)
    point = dict(zip(source.variables, map(target.domain, source.point), strict=True))
    pairs = zip(target.variables, target.point, strict=True)
    is_same_point = all(target.domain.agree(a, point[x]) for x, a in pairs if x in point)
    if source.variables == target.variables and is_same_point:
        return stream
    if not (is_same_point or stream.is_polynomial):
        raise points_differ(source, target)
    steps = dict[str, Stream](zip(target.variables, variables(target.kernel), strict=True))
    if not is_same_point:
        old = [point.get(x, target.domain.convert(0)) for x in target.variables]
        steps = dict(zip(steps, relative(coordinates_of(target), old, True), strict=True))
    zero = constant(target.kernel, 0)
    return Composition(stream, *[steps.get(x, zero) for x in source.variables])


def points_differ(source: Space, target: Space) -> InputError:
    """Return the error for an infinite series that would have to move to another point."""
    return InputError(
        f"cannot convert from {source} to {target}: the points differ, and only a polynomial "
        "can move to another. Expand the formula there, or truncate the series."
    )


def carried(stream: Stream, domain: BaseRing) -> Stream:
    """Return a stream over coefficients that contain its own."""
    source = stream.kernel
    if source.domain is domain or source.domain == domain:
        return stream
    kernel = kernel_for(domain, source.count)
    if type(stream) is Literal and domain.element_kind == "letters":
        terms = {m: domain(c) for m, c in graded.terms(source, stream.parts).items()}
        return Literal(kernel, graded.from_terms(kernel, terms), stream.variable)
    return Mapped(kernel, stream, operator.pos)


def coordinates_of(space: Space) -> list[Stream]:
    """Return the variables x themselves, each as a + (x - a)."""
    kernel = space.kernel
    coordinates = [
        t if space.domain.vanishes(a) else Literal(kernel, {0: kernel.constant(a), **t.parts})
        for t, a in zip(variables(kernel), space.point, strict=True)
    ]
    return [assuming(x, space.conditions) for x in coordinates]


def relative(arguments: Sequence[Stream], point: Sequence[Element], is_free: bool) -> list[Stream]:
    """Return each argument less its coordinate of a point, which is its value unless `is_free`."""
    steps = []
    for argument, a in zip(arguments, point, strict=True):
        value = constant(argument.kernel, a)
        may_be_off = not (is_free or argument.low or argument.kernel.domain.is_exact)
        if value.is_zero and not may_be_off:
            steps.append(argument)
        else:
            steps.append((subtract if is_free else Centred)(argument, value))
    return steps


def absolute(steps: Sequence[Stream], point: Sequence[Element]) -> list[Stream]:
    """Undo `relative`."""
    values = [constant(step.kernel, a) for step, a in zip(steps, point, strict=True)]
    return [step if a.is_zero else add(a, step) for step, a in zip(steps, values, strict=True)]


def require_names(stream: Stream, source: Space, target: Space) -> None:
    """Raise if a variable is lost. A polynomial may lose those that it does not contain."""
    lost = [i for i, name in enumerate(source.variables) if name not in target.variables]
    if lost and stream.is_polynomial:
        monomials = graded.terms(source.kernel, *expanded([stream]))
        lost = [i for i in lost if any(exponents[i] for exponents in monomials)]
    if lost:
        raise InputError(
            f"cannot convert from {source} to {target}, which has no variable "
            f"{source.variables[lost[0]]}. Variables are matched by name. To match them by "
            "position, substitute: f(*R.gens)."
        )
