"""Moving a series to another ring, by the names of its variables."""

from __future__ import annotations

import operator

from ..domains.rationals import QQ, ZZ
from ..errors import InputError
from ..polynomials import graded
from ..polynomials.kernels.selection import kernel_for
from ..polynomials.space import Space
from ..streams.arithmetic.calculus import Mapped
from ..streams.composition.substitution import Composition
from ..streams.core.stream import Stream
from ..streams.sources.literals import constant, variables
from .reading import expanded


def convert(stream: Stream, source: Space, target: Space) -> Stream:
    """Return a stream of `source` as one of `target`."""
    _require_names(stream, source, target)
    if source.domain != target.domain:
        # From anywhere else, as from GF(5) to QQ, the images would not add and multiply alike.
        if source.domain not in (QQ, ZZ) and not target.domain.contains(source.domain):
            source.require_same(target)
        stream = Mapped(kernel_for(target.domain, len(source.variables)), stream, operator.pos)
    if source.variables == target.variables:
        return stream
    named = dict(zip(target.variables, variables(target.kernel), strict=True))
    zero = constant(target.kernel, 0)
    return Composition(stream, *[named.get(name, zero) for name in source.variables])


def _require_names(stream: Stream, source: Space, target: Space) -> None:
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
