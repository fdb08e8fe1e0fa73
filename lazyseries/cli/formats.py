"""The three formats of the results. The manual's page on the command line gives the JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ..maps.table import StabilizationTable
from ..polynomials.polynomial import Polynomial, polynomial_text
from ..polynomials.space import Space
from ..syntax.printing import name_latex, words_latex
from .console import emit

JSON_VERSION = 1

#: The components of one degree, for each degree from 1 on.
Degrees = Iterable[Sequence[Polynomial]]


class Answer(NamedTuple):
    """What `check` found of one question. A value of None means that it is undecided."""

    key: str
    question: str
    value: bool | None
    reason: str
    index: int | None = None  # type: ignore[assignment]
    inverse: Sequence[Polynomial] | None = None

    def __str__(self) -> str:
        verdict = {True: "yes", False: "no", None: "undecided"}[self.value]
        return f"{self.question}: {verdict}: {self.reason}"


class Text:
    """Lines for people. Each polynomial parses back."""

    def __init__(self, ring: Space) -> None:
        self.ring = ring

    def _heading(self) -> str:
        return f"variables: {', '.join(self.ring.variables)} (over {self.ring.over})"

    def _equations(self, polynomials: Sequence[Polynomial], degree: int | None = None) -> str:
        label = "" if degree is None else f"degree {degree}: "
        pairs = zip(self.ring.variables, polynomials, strict=True)
        return "\n".join(f"{label}G[{name}] = {p}" for name, p in pairs)

    def _sentence(self, text: str) -> str:
        return text

    def invert(self, degrees: Degrees) -> None:
        emit(self._heading())
        for degree, components in enumerate(degrees, 1):
            emit(self._equations(components, degree))

    def check(self, answers: Iterable[Answer]) -> None:
        emit(self._heading())
        for answer in answers:
            emit(self._sentence(str(answer)))
            if answer.inverse is not None:
                emit(self._equations(answer.inverse))

    def steps(self, table: StabilizationTable) -> None:
        emit(f"{self._heading()}\n{table}")


class Latex(Text):
    """Lines for the body of a document."""

    def _heading(self) -> str:
        return f"% {super()._heading()}"

    def _equations(self, polynomials: Sequence[Polynomial], degree: int | None = None) -> str:
        label = "" if degree is None else f"^{{({degree})}}"
        return "\n".join(
            rf"\[ G_{{{name_latex(name)}}}{label} = {polynomial_text(p, latex=True)} \]"
            for name, p in zip(self.ring.variables, polynomials, strict=True)
        )

    def _sentence(self, text: str) -> str:
        return words_latex(text) + r"\par"

    def steps(self, table: StabilizationTable) -> None:
        emit(f"{self._heading()}\n\\[\n{table.latex()}\n\\]")


class Json(Text):
    """One JSON object."""

    def _object(self, command: str, **fields: Any) -> str:
        ring = {"variables": self.ring.variables, "over": str(self.ring.over)}
        return json.dumps({"version": JSON_VERSION, "command": command, **ring, **fields})

    def _terms(self, p: Polynomial) -> list[Any]:
        return [[exponents, self.ring.domain.text(c)] for exponents, c in p.to_dict().items()]

    def invert(self, degrees: Degrees) -> None:
        """Write a line for each degree, and close the object however the run ends."""
        emit(self._object("invert", components=[]).removesuffix("]}"))
        order = 1
        try:
            for components in degrees:
                record = {"degree": order, "coordinates": list(map(self._terms, components))}
                line = ("," if order > 1 else " ") + json.dumps(record)
                order += 1
                emit(line)
        finally:
            emit(f'], "order": {order}}}')

    def check(self, answers: Iterable[Answer]) -> None:
        """Write one line, piece by piece, and close the object however the run ends."""
        emit(self._object("check").removesuffix("}"), end="")
        index = inverse = None
        try:
            for answer in answers:
                record = json.dumps({"answer": answer.value, "reason": answer.reason})
                emit(f', "{answer.key}": {record}', end="")
                index = index or answer.index
                inverse = [self._terms(p) for p in answer.inverse or ()] or None
        finally:
            emit(", " + json.dumps({"pascal_index": index, "inverse": inverse})[1:])

    def steps(self, table: StabilizationTable) -> None:
        rows = []
        for row in table.rows:
            final, rest = self._terms(row.final), self._terms(row.provisional)
            rows.append(row._asdict() | {"final": final, "provisional": rest})
        emit(self._object("steps", order=table.order, rows=rows))


FORMATS = {"text": Text, "latex": Latex, "json": Json}
