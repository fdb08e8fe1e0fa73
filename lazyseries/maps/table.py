"""The stabilization table, as text, HTML and LaTeX."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

from ..core.formulas.printing import name_latex, order_text
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.polynomials.kernels.selection import plain_kernel_for
from ..core.polynomials.polynomial import Polynomial, polynomial, polynomial_text
from ..core.polynomials.space import Space, space_of
from ..series.rings import ring_of


class Row(NamedTuple):
    """One coordinate of A_m: the terms that are those of the inverse, and the others."""

    m: int
    coordinate: str
    final: Polynomial
    provisional: Polynomial


def row(space: Space, m: int, name: str, parts: Graded, final_order: int) -> Row:
    """Return the row whose degrees below `final_order` are final."""
    final = {d: part for d, part in parts.items() if d < final_order}
    rest = {d: part for d, part in parts.items() if d not in final}
    return Row(m, name, polynomial(space, final), polynomial(space, rest))


class StabilizationTable:
    """The partial sums A_m, with their final terms marked. Print it, or show it in a notebook.

    `rows` has an entry for each m and each coordinate, with the fields `m`, `coordinate`, `final`
    and `provisional`. The last two are polynomials that add up to A_m below the degree `order`.

    >>> from lazyseries import SeriesMap, SeriesRing
    >>> SeriesMap([SeriesRing("x")("x - x^2")]).stabilization_table(3, 5)
    m  A_m, with the final terms in [ ]
    1  [x] + O(x)^5
    2  [x + x^2] + O(x)^5
    3  [x + x^2 + 2*x^3] - x^4 + O(x)^5
    """

    def __init__(self, space: Space, rows: Sequence[Row], order: int) -> None:
        self._space, self.rows, self.order = space, tuple(rows), order

    def __getstate__(self) -> dict[str, Any]:
        return {"ring": ring_of(self._space), "rows": self.rows, "order": self.order}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_ring" in state:
            state = _from_format_1(state)
        self._space, self.rows, self.order = space_of(state["ring"]), state["rows"], state["order"]

    def _cells(self, row: Row, latex: bool = False) -> tuple[str, str]:
        """Return the final terms, and all that follows them, as text."""
        _, _, final, rest = row
        tail = [polynomial_text(rest, latex)] if rest else []
        text = " + ".join([*tail, order_text(self._space.bases(latex), self.order, latex)])
        following = f" - {text[1:]}" if text.startswith("-") else f" + {text}"
        return polynomial_text(final, latex), following

    def _name(self, row: Row) -> str:
        return row.coordinate if len(self._space.variables) > 1 else ""

    def __repr__(self) -> str:
        labels = [f"{row.m} {self._name(row)}".rstrip() for row in self.rows]
        width = max(map(len, labels), default=1)
        lines = [f"{'m':{width}}  A_m, with the final terms in [ ]"]
        for label, row in zip(labels, self.rows, strict=True):
            final, rest = self._cells(row)
            lines.append(f"{label:{width}}  [{final}]{rest}")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        left = 'style="text-align: left"'
        lines = [
            f"<table><thead><tr><th>m</th><th></th><th {left}>A<sub>m</sub>, with the final terms "
            "in bold</th></tr></thead><tbody>"
        ]
        for row in self.rows:
            final, rest = map(_markup, self._cells(row))
            lines.append(
                f"<tr><td>{row.m}</td><td>{_markup(self._name(row))}</td>"
                f'<td {left}><b>{final}</b><span style="opacity: 0.65">{rest}</span></td></tr>'
            )
        return "\n".join([*lines, "</tbody></table>"])

    def latex(self) -> str:
        """Return the table as a LaTeX array, with the final terms in a box.

        >>> from lazyseries import expand
        >>> print(expand(["x + x^2"]).stabilization_table(1, 3).latex().splitlines()[2][:16])
        1 &  & \\boxed{x}
        """
        lines = [r"\begin{array}{rll}", r"m & & A_m \\ \hline"]
        for row in self.rows:
            final, rest = self._cells(row, latex=True)
            name = name_latex(row.coordinate) if self._name(row) else ""
            lines.append(rf"{row.m} & {name} & \boxed{{{final}}}{rest} \\")
        return "\n".join([*lines, r"\end{array}"])


def _from_format_1(state: dict[str, Any]) -> dict[str, Any]:
    """Return the state of a table whose rows hold the components of the kernels on gmpy2."""
    space = space_of(state["_ring"])
    kernel = plain_kernel_for(space.domain, len(space.variables))
    rows = [
        row(space, m, name, graded.from_terms(space.kernel, graded.terms(kernel, parts)), order)
        for m, name, parts, order in state["_rows"]
    ]
    return {"ring": state["_ring"], "rows": tuple(rows), "order": state["_order"]}


def _markup(text: str) -> str:
    raised = re.sub(r"\^(\d+)", r"<sup>\1</sup>", escape(text))
    return raised.replace("*", "&thinsp;").replace(" - ", " &minus; ")
