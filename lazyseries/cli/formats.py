"""The formats of the results. The manual's page on the command line gives the JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from math import ceil
from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.domains.exact_numbers import Rational
from ..core.formulas.printing import name_latex, words_latex
from ..core.loading import later, signals_held
from ..core.polynomials.polynomial import Polynomial, Printer, terms_text
from ..core.polynomials.space import BELOW, Space
from ..maps.table import StabilizationTable
from .console import emit, note
from .listings import Label, Listing, PrintedTerms

if TYPE_CHECKING:
    from ..numerics import decimals
    from ..numerics.approximations import approximation as approximations
else:
    approximations = later("numerics.approximations.approximation")
    decimals = later("numerics.decimals")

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

    is_latex, comment = False, ""
    #: What stands before, between and after series that are printed in turn.
    opening, separator, closing = "", "\n", ""

    def __init__(self, space: Space, digits: int | None = None) -> None:
        self.space = space
        domain = space.domain
        self.printer: Printer = domain if digits is None else decimals.Decimals(domain, digits)

    def _heading(self) -> str:
        space = self.space
        heading = f"variables: {', '.join(space.variables)} (over {space.domain})"
        if space.is_infinite or not space.is_at_origin:
            pairs = zip(space.variables, space.point_texts(), strict=True)
            heading += ", around " + ", ".join(f"{name} = {a}" for name, a in pairs)
        return f"{heading}, from below" if space.side == BELOW else heading

    def _equation(self, label: Label, formula: str, degree: Rational | None) -> str:
        name = f"{label.stem}[{label.subscript}]" if label.subscript else label.stem
        return f"{name} = {formula}" if degree is None else f"degree {degree}: {name} = {formula}"

    def _equations(
        self, labels: Sequence[Label], terms: Iterable[PrintedTerms], degree: Rational | None = None
    ) -> str:
        bases, printed = self.space.bases(self.is_latex), map(self.space.as_printed, terms)
        formulas = (terms_text(self.printer, bases, part, self.is_latex) for part in printed)
        pairs = zip(labels, formulas, strict=True)
        return "\n".join(self._equation(label, formula, degree) for label, formula in pairs)

    def _sentence(self, text: str) -> str:
        return text

    def _conditions(self, listing: Listing) -> None:
        if listing.conditions:
            emit(f"{self.comment}conditions: {', '.join(listing.conditions)}")

    def series(self, listing: Listing) -> None:
        emit(self._heading())
        self._conditions(listing)
        for degree, terms in listing.degrees():
            emit(self._equations(listing.labels, terms, degree))
        if listing.last is not None:
            proof = "an exact composition confirms it"
            emit(self._sentence(f"the inverse ends at degree {listing.last}: {proof}"))

    def approximation(self, listing: Listing, approximation: approximations.Approximation) -> None:
        emit(f"{self._heading()}\n{repr(approximation).strip('<>')}")
        note("for its code, add --format c or --format python")

    def check(self, answers: Iterable[Answer]) -> None:
        emit(self._heading())
        labels = [Label("G", x) for x in self.space.variables]
        for answer in answers:
            emit(self._sentence(str(answer)))
            if answer.inverse is not None:
                emit(self._equations(labels, (p.to_dict() for p in answer.inverse)))

    def steps(self, table: StabilizationTable) -> None:
        emit(f"{self._heading()}\n{table}")


class Latex(Text):
    """Lines for the body of a document."""

    is_latex, comment = True, "% "

    def _heading(self) -> str:
        return f"% {super()._heading()}"

    def _equation(self, label: Label, formula: str, degree: Rational | None) -> str:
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

    comment = "# "

    def series(self, listing: Listing) -> None:
        order = listing.known_order()
        terms = [f.truncate(order).to_dict() for f in listing.series]
        emit(f"# {self._heading()}")
        self._conditions(listing)
        emit(self._equations(listing.labels, terms))


class List(Text):
    """The coefficients of each series from degree 0 on, as the OEIS has them."""

    separator = ""

    def series(self, listing: Listing) -> None:
        order = listing.known_order()
        rows = [f.coefficients(ceil(order), listing.is_exponential) for f in listing.series]
        if listing.conditions:
            note(f"conditions: {', '.join(listing.conditions)}")
        for label, row in zip(listing.labels, rows, strict=True):
            line = ", ".join(map(self.printer.text, row))
            emit(line if len(rows) == 1 else self._equation(label, line, None))


class Code(Text):
    """A function in a programming language."""

    language = ""

    def series(self, listing: Listing) -> None:
        emit(listing.result.to_code(listing.known_order(), self.language, listing.name), end="")

    def approximation(self, listing: Listing, approximation: approximations.Approximation) -> None:
        emit(approximation.to_code(self.language, listing.name), end="")


class C(Code):
    language = "c"


class Python(Code):
    language = "python"


def _number(exponent: Rational) -> int | str:
    return int(exponent) if exponent.denominator == 1 else str(exponent)


class Json(Text):
    """One JSON object."""

    opening = f'{{"version": {JSON_VERSION}, "command": "solve", "solutions": [\n'
    separator, closing = ",", "]}\n"

    def _object(self, command: str, **fields: Any) -> str:
        space = self.space
        keys: dict[str, Any] = {"variables": space.variables, "over": str(space.domain)}
        if names := space.domain.names:
            keys["parameters"] = names
        if space.side or not space.is_at_origin:
            keys["at"] = space.point_texts()
        if space.side:
            keys["below"] = space.sign < 0
        return json.dumps({"version": JSON_VERSION, "command": command, **keys, **fields})

    def _terms(self, terms: PrintedTerms) -> list[Any]:
        return [[list(map(_number, m)), self.printer.text(c)] for m, c in terms.items()]

    def series(self, listing: Listing) -> None:
        """Write a line for each degree, and close the object however the run ends."""
        names = tuple(label.subscript or label.stem for label in listing.labels)
        keys = {} if names == self.space.variables else {"labels": names}
        if listing.conditions:
            keys["conditions"] = listing.conditions
        emit(self._object(listing.command, **keys, components=[]).removesuffix("]}"))
        order, separator = listing.next, " "
        try:
            for degree, terms in listing.degrees():
                record = {"degree": _number(degree), "coordinates": list(map(self._terms, terms))}
                line = separator + json.dumps(record)
                with signals_held():  # or the order might count a degree that was not written
                    separator, order = ",", listing.next
                    emit(line)
        finally:
            end = "" if listing.last is None else f', "ends_at": {listing.last}'
            emit(f'], "order": {json.dumps(_number(order))}{end}}}')

    def approximation(self, listing: Listing, approximation: approximations.Approximation) -> None:
        _, measurement, order, steps = approximations.data_of(approximation)
        languages = {name: approximation.to_code(name, listing.name) for name in ("c", "python")}
        found = {"error": approximation.error, "estimate": measurement.is_estimate}
        found["relative"] = measurement.is_relative
        plan = {"box": measurement.box, "order": order, "steps": steps, **found, **languages}
        emit(self._object(listing.command, approximation=plan))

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


FORMATS = {
    "text": Text,
    "latex": Latex,
    "json": Json,
    "formula": Whole,
    "list": List,
    "c": C,
    "python": Python,
}
