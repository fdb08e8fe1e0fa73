"""The implicit function theorem."""

from collections.abc import Iterable

from ..core.errors import InputError
from ..core.formulas.variable_names import read_names
from ..core.inversion.fixed_point import System
from ..core.inversion.inverse import solutions
from ..core.polynomials.polynomial import Polynomial
from ..core.polynomials.space import Space, space_of
from ..core.streams.rules.literals import constant, variables
from ..series.conversion import absolute
from ..series.inverses import without_rounding
from ..series.series import Series, series, variable_index
from .series_map import SeriesMap, streams_of


def solve_implicit(
    equations: Series | Polynomial | Iterable[object], unknowns: str | Iterable[object]
) -> dict[str, Series]:
    """Return the series in the other variables that make each equation 0, by unknown.

    The equations must hold at the ring's point, and their linear part in the unknowns must be
    invertible.

    >>> from lazyseries import SeriesRing
    >>> x, y = SeriesRing("x, y").gens
    >>> solve_implicit([y + y**5 - x], ["y"])["y"].truncate(14)
    x - x^5 + 5*x^9 - 35*x^13
    """
    F = SeriesMap([equations] if isinstance(equations, Series | Polynomial) else equations)
    space = space_of(F)
    given = read_names(unknowns) if isinstance(unknowns, str) else unknowns
    names = read_names([space.variables[variable_index(space, unknown)] for unknown in given])
    if len(names) != len(F):
        raise InputError(
            f"cannot solve {len(F)} equations for {len(names)} unknowns. Give as many of each."
        )
    others = [name for name in space.variables if name not in names]
    if not others:
        raise InputError(
            "every variable is an unknown, so none is left for the solution to depend on. "
            "Add a parameter, or invert the map with SeriesMap(equations).inverse()."
        )
    point = dict(zip(space.variables, space.point, strict=True))
    target = Space(others, space.domain, [point[name] for name in others])
    zeros = [constant(target.kernel, 0)] * len(F)
    rows = without_rounding(streams_of(F))
    system = System(rows, zeros, list(map(space.index, names)), variables(target.kernel))
    streams = absolute(solutions(system), [point[name] for name in names])
    return {name: series(target, s) for name, s in zip(names, streams, strict=True)}
