"""The implicit function theorem."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..errors import InputError
from ..polynomials.polynomial import Polynomial
from ..polynomials.space import space_of
from ..series.conversion import absolute
from ..series.series import Series, series, variable_index
from ..streams.equations.inversion import System, solutions
from ..streams.sources.literals import constant, variables
from ..syntax.names import read_names
from .series_map import SeriesMap, streams_of


def solve_implicit(equations: Any, unknowns: str | Iterable[Any]) -> dict[str, Series]:
    """Return the series in the other variables that make each equation 0, by unknown.

    The equations must hold at the ring's point, and their linear part in the unknowns must be
    invertible.

    >>> from lazyseries import SeriesRing
    >>> x, y = SeriesRing("x, y").gens
    >>> solve_implicit([y + y**5 - x], ["y"])["y"].truncate(14)
    x - x^5 + 5*x^9 - 35*x^13
    """
    F = SeriesMap([equations] if isinstance(equations, Series | Polynomial) else equations)
    ring = space_of(F)
    given = read_names(unknowns) if isinstance(unknowns, str) else unknowns
    names = read_names([ring.variables[variable_index(ring, unknown)] for unknown in given])
    if len(names) != len(F):
        raise InputError(
            f"cannot solve {len(F)} equations for {len(names)} unknowns. Give as many of each."
        )
    others = [name for name in ring.variables if name not in names]
    if not others:
        raise InputError(
            "every variable is an unknown, so none is left for the solution to depend on. "
            "Add a parameter, or invert the map with SeriesMap(equations).inverse()."
        )
    point = dict(zip(ring.variables, ring.point, strict=True))
    target = ring.like(others, ring.over, [point[name] for name in others])
    zeros = [constant(target.kernel, 0)] * len(F)
    system = System(streams_of(F), zeros, list(map(ring.index, names)), variables(target.kernel))
    streams = absolute(solutions(system), [point[name] for name in names])
    return {name: series(target, s) for name, s in zip(names, streams, strict=True)}
