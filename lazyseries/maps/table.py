"""The stabilization table, as text, HTML and LaTeX."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..polynomials.graded import Graded
from ..polynomials.polynomial import Polynomial, polynomial, polynomial_text
from ..polynomials.space import Space
from ..syntax.printing import name_latex, order_text


class Row(NamedTuple):
    """One coordinate of A_m. Its degrees below `final_order` are those of the inverse."""

    m: int
    name: str
    parts: Graded
    final_order: int


class StabilizationTable:
    """The partial sums A_m, with their final terms marked. Print it, or show it in a notebook.

    >>> from lazyseries import SeriesMap, SeriesRing
    >>> SeriesMap([SeriesRing("x")("x - x^2")]).stabilization_table(3, 5)
    m  A_m, with the final terms in [ ]
    1  [x] + O(x)^5
    2  [x + x^2] + O(x)^5
    3  [x + x^2 + 2*x^3] - x^4 + O(x)^5
    """

    def __init__(self, ring: Space, rows: Sequence[Row], order: int) -> None:
        self._space, self.rows, self.order = ring, rows, order

    def split(self, row: Row) -> tuple[Polynomial, Polynomial]:
        """Return the final terms, and the others."""
        final = {d: part for d, part in row.parts.items() if d < row.final_order}
        rest = {d: part for d, part in row.parts.items() if d not in final}
        return polynomial(self._space, final), polynomial(self._space, rest)

    def _cells(self, row: Row, latex: bool = False) -> tuple[str, str]:
        """Return the final terms, and all that follows them, as text."""
        final, rest = self.split(row)
        tail = [polynomial_text(rest, latex)] if rest else []
        text = " + ".join([*tail, order_text(self._space.variables, self.order, latex)])
        return polynomial_text(final, latex), f" - {text[1:]}" if text[0] == "-" else f" + {text}"

    def _name(self, row: Row) -> str:
        return row.name if len(self._space.variables) > 1 else ""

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
                f"<tr><td>{row.m}</td><td>{html.escape(self._name(row))}</td>"
                f'<td {left}><b>{final}</b><span style="opacity: 0.65">{rest}</span></td></tr>'
            )
        return "\n".join([*lines, "</tbody></table>"])

    def latex(self) -> str:
        lines = [r"\begin{array}{rll}", r"m & & A_m \\ \hline"]
        for row in self.rows:
            final, rest = self._cells(row, latex=True)
            name = self._name(row) and name_latex(row.name)
            lines.append(rf"{row.m} & {name} & \boxed{{{final}}}{rest} \\")
        return "\n".join([*lines, r"\end{array}"])


def _markup(text: str) -> str:
    raised = re.sub(r"\^(\d+)", r"<sup>\1</sup>", html.escape(text))
    return raised.replace("*", "&thinsp;").replace(" - ", " &minus; ")
