"""Tuples that a notebook typesets: a truncated map, and a Jacobian matrix."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..core import extras, resources
from ..core.errors import known_as
from ..core.polynomials.polynomial import Polynomial
from ..series import display
from ..series.series import Series


def matrix_latex(rows: Iterable[Sequence[Series | Polynomial]]) -> str | None:
    """Return series or polynomials as a matrix, or None if one cannot be shown."""
    with resources.hurry(display.PATIENCE):
        cells = [[entry._repr_latex_() for entry in row] for row in rows]
    if not all(cell for row in cells for cell in row):
        return None
    lines = [" & ".join(cell.strip("$") for cell in row if cell) for row in cells]
    body = r" \\[4pt] ".join(lines)
    return rf"$\left(\begin{{array}}{{{'l' * len(cells[0])}}}{body}\end{{array}}\right)$"


@known_as("tuple")
class Column(tuple[Polynomial, ...]):
    """One polynomial for each coordinate."""

    __slots__ = ()

    def to_sympy(self) -> Any:
        """Return the polynomials as a SymPy matrix with one column."""
        return extras.require("sympy", "to_sympy()").Matrix([p.to_sympy() for p in self])

    def _repr_latex_(self) -> str | None:
        return matrix_latex([p] for p in self)

    def __reduce__(self: Iterable[object]) -> tuple[object, ...]:
        return tuple, (tuple(self),)


@known_as("tuple")
class Rows(tuple[tuple[Series, ...], ...]):
    """The rows of a matrix of series."""

    __slots__ = ()

    def _repr_latex_(self) -> str | None:
        return matrix_latex(self)

    __reduce__ = Column.__reduce__
