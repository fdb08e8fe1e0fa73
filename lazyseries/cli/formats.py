"""The formats of the results. The manual's page on the command line gives the JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ..maps.table import StabilizationTable
from ..numerics.decimals import Decimals
from ..polynomials.polynomial import Polynomial, Printer, terms_text
from ..polynomials.space import Space
from ..puiseux.charts import Chart
from ..syntax.printing import name_latex, words_latex
from .console import emit
from .listings import Label, Listing, Terms

JSON_VERSION = 1


class Answer(NamedTuple):
    """What `check` found of one question. A value of None means that it is undecided."""

    key: str
    question: str
    value: bool | None
    reason: str
    pascal_index: int | None = None
    inverse: Sequence[Polynomial] | None = None

    def __str__(self) -> str:
        verdict = {True: "yes", False: "no", None: "undecided"}[self.value]
        return f"{self.question}: {verdict}: {self.reason}"


class Text:
    """Lines for people. Each polynomial parses back."""

    is_latex = False

    def __init__(self, ring: Space, chart: Chart | None = None, digits: int | None = None) -> None:
        self.ring, self.chart = ring, chart
        self.printer: Printer = ring.domain if digits is None else Decimals(ring.domain, digits)

    def _heading(self) -> str:
        ring, chart = self.ring, self.chart
        heading = f"variables: {', '.join(ring.variables)} (over {ring.over})"
        if not ring.is_at_origin or (chart and chart.is_infinite):
            pairs = zip(ring.variables, self._point(), strict=True)
            heading += ", around " + ", ".join(f"{name} = {a}" for name, a in pairs)
        return heading + ", from below" * bool(chart and chart.sign < 0 and not chart.is_infinite)

    def _point(self) -> list[str]:
        return (
            [self.chart.at()] if self.chart else list(map(self.ring.domain.text, self.ring.point))
        )

    def _equation(self, label: Label, formula: str, degree: Any) -> str:
        name = f"{label.stem}[{label.subscript}]" if label.subscript else label.stem
        return f"degree {degree}: " * (degree is not None) + f"{name} = {formula}"

    def _equations(
        self,
        labels: Sequence[Label],
        bases: Sequence[str],
        terms: Iterable[Terms],
        degree: Any = None,
    ) -> str:
        formulas = (terms_text(self.printer, bases, part, self.is_latex) for part in terms)
        return "\n".join(
            self._equation(*pair, degree) for pair in zip(labels, formulas, strict=True)
        )

    def _sentence(self, text: str) -> str:
        return text

    def series(self, listing: Listing) -> None:
        emit(self._heading())
        bases = listing.bases(self.is_latex)
        for degree, terms in listing.degrees():
            emit(self._equations(listing.labels, bases, map(listing.as_printed, terms), degree))

    def check(self, answers: Iterable[Answer]) -> None:
        emit(self._heading())
        labels, bases = [Label("G", x) for x in self.ring.variables], self.ring.bases(self.is_latex)
        for answer in answers:
            emit(self._sentence(str(answer)))
            if answer.inverse is not None:
                emit(self._equations(labels, bases, (p.to_dict() for p in answer.inverse)))

    def steps(self, table: StabilizationTable) -> None:
        emit(f"{self._heading()}\n{table}")


class Latex(Text):
    """Lines for the body of a document."""

    is_latex = True

    def _heading(self) -> str:
        return f"% {super()._heading()}"

    def _equation(self, label: Label, formula: str, degree: Any) -> str:
        name = name_latex(label.stem) + (
            f"_{{{name_latex(label.subscript)}}}" if label.subscript else ""
        )
        return rf"\[ {name}{'' if degree is None else f'^{{({degree})}}'} = {formula} \]"

    def _sentence(self, text: str) -> str:
        return words_latex(text) + r"\par"

    def steps(self, table: StabilizationTable) -> None:
        emit(f"{self._heading()}\n\\[\n{table.latex()}\n\\]")


class Whole(Text):
    """One formula for each series, which --file reads back."""

    def series(self, listing: Listing) -> None:
        terms = map(listing.as_printed, listing.whole())
        emit(f"# {self._heading()}\n{self._equations(listing.labels, listing.bases(False), terms)}")


class Code(Text):
    """A function in a programming language."""

    language = ""

    def series(self, listing: Listing) -> None:
        emit(listing.result.to_code(listing.order, self.language), end="")


class C(Code):
    language = "c"


class Python(Code):
    language = "python"


def _number(exponent: Any) -> int | str:
    return int(exponent) if exponent.denominator == 1 else str(exponent)


class Json(Text):
    """One JSON object."""

    def _object(self, command: str, **fields: Any) -> str:
        ring, chart = self.ring, self.chart
        keys: dict[str, Any] = {"variables": ring.variables, "over": str(ring.over)}
        if names := getattr(ring.domain, "names", ()):
            keys["parameters"] = names
        if chart or not ring.is_at_origin:
            keys |= {"at": self._point()} | ({"below": chart.sign < 0} if chart else {})
        return json.dumps({"version": JSON_VERSION, "command": command, **keys, **fields})

    def _terms(self, terms: Terms) -> list[Any]:
        return [[list(map(_number, m)), self.printer.text(c)] for m, c in terms.items()]

    def series(self, listing: Listing) -> None:
        """Write a line for each degree, and close the object however the run ends."""
        names = tuple(label.subscript or label.stem for label in listing.labels)
        labels = {} if names == self.ring.variables else {"labels": names}
        emit(self._object(listing.command, **labels, components=[]).removesuffix("]}"))
        order, separator = listing.next, " "
        try:
            for degree, terms in listing.degrees():
                record = {"degree": _number(degree), "coordinates": list(map(self._terms, terms))}
                line, separator, order = separator + json.dumps(record), ",", listing.next
                emit(line)
        finally:
            emit(f'], "order": {json.dumps(_number(order))}}}')

    def check(self, answers: Iterable[Answer]) -> None:
        """Write one line, piece by piece, and close the object however the run ends."""
        emit(self._object("check").removesuffix("}"), end="")
        index = inverse = None
        try:
            for answer in answers:
                record = json.dumps({"answer": answer.value, "reason": answer.reason})
                emit(f', "{answer.key}": {record}', end="")
                index = index or answer.pascal_index
                inverse = [self._terms(p.to_dict()) for p in answer.inverse or ()] or None
        finally:
            emit(", " + json.dumps({"pascal_index": index, "inverse": inverse})[1:])

    def steps(self, table: StabilizationTable) -> None:
        rows = []
        for row in table.rows:
            final, rest = self._terms(row.final.to_dict()), self._terms(row.provisional.to_dict())
            rows.append(row._asdict() | {"final": final, "provisional": rest})
        emit(self._object("steps", order=table.order, rows=rows))


FORMATS = {"text": Text, "latex": Latex, "json": Json, "formula": Whole, "c": C, "python": Python}
