"""The texts of one problem, taken through all the steps of this folder."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ..names import Vocabulary, plain
from ..tokens import Token, error_at
from .calls import with_short_monomials, without_calls
from .declarations import Declaration, read_declaration
from .equations import read_equations
from .lines import CONTINUATIONS, Line, Source, joined, split_lines
from .meaning import Interpreter, Reading
from .notations import is_latex, prepared, scan
from .statements import Grammar, Statement
from .typeset import as_infix


class Document:
    """A file, or the formulas on a command line.

    >>> reading = Document(["k = 2", "F(y, x) = (y + k*x^2, x)"]).square()
    >>> reading.variables, [(d.name, d.place) for d in reading.definitions]
    (['y', 'x'], [('k', None), (None, 0), (None, 1)])
    """

    def __init__(self, texts: Sequence[str]) -> None:
        self.sources = [Source(text, is_latex(text)) for text in map(prepared, texts)]
        self.lines: list[Line] = []
        #: What the file says of its ring. The last declaration counts, but symbols add up.
        self.declared = Declaration([], is_loose=True)
        for source in self.sources:
            for line in split_lines(source, scan(source.text, source.is_latex)):
                if line.tokens[0].kind != "declaration":
                    self.lines.append(line)
                elif not (found := read_declaration(line.tokens[0].text)).is_loose:
                    self.declared = found
                elif self.declared.is_loose:
                    self.declared.names.extend(found.names)

    def _statements(
        self, variables: Sequence[str], constants: Collection[str], has_equations: bool
    ) -> Iterator[tuple[list[Statement], list[str]]]:
        """Yield each way to cut the lines into statements, with the doubts about it."""
        known = Vocabulary([*variables, *constants, *self.declared.names])
        lines = self._plain_lines(known)
        # Of a transcript, either what was typed holds the map or what was printed does.
        parts = [[line for line in lines if line.is_input is typed] for typed in (True, False)]
        seen = []
        for part in filter(None, [*parts, lines]):
            for rule in CONTINUATIONS:
                whole, doubts = joined([replace(part[0], may_continue=False), *part[1:]], rule)
                if (starts := [id(line.tokens[0]) for line in whole]) not in seen:
                    seen.append(starts)
                    found = [s for line in whole for s in _parsed(line, has_equations)]
                    yield _without_echoes(found), doubts

    def _plain_lines(self, known: Vocabulary) -> list[Line]:
        """Rewrite all lines of a text at once, since one may show what a name in another is."""
        result = []
        for source in self.sources:
            lines = [line for line in self.lines if line.source is source]
            tokens = [t for line in lines for t in (*line.tokens, Token("newline", "", 0))]
            tokens = as_infix(source, without_calls(source, tokens, known), known)
            labels = [a.text for a, b in pairwise(tokens) if b.kind == "="]
            tokens = with_short_monomials(source, tokens, Vocabulary([*known.names, *labels]))
            ends = [k for k, token in enumerate(tokens) if token.kind == "newline"]
            if len(ends) != len(lines):
                raise error_at(source.text, len(source.text), "a bracket or an argument is missing")
            for line, start, end in zip(lines, [-1, *ends], ends, strict=False):
                result += [replace(line, tokens=tokens[start + 1 : end])] * (start + 1 < end)
        return result

    def readings(
        self, variables: Sequence[str] = (), constants: Collection[str] = ()
    ) -> Iterator[Reading]:
        """Yield the ways to read a list of formulas, from the likeliest on."""
        given = variables or ([] if self.declared.is_loose else self.declared.names)
        given = [name for name in given if variables or name not in constants]
        for statements, doubts in self._statements(given, constants, has_equations=False):
            hint, statements = _listed_variables(statements)
            for reading in Interpreter(constants, given, hint or self.declared.names).readings(
                statements
            ):
                yield self._finished(reading, doubts)

    def square(self, variables: Sequence[str] = (), constants: Collection[str] = ()) -> Reading:
        """Return the likeliest reading with a coordinate for each variable, or else the first."""
        return _first(self.readings(variables, constants), lambda r: r.count == len(r.variables))

    def equations(self, unknowns: Sequence[str], constants: Collection[str] = ()) -> Reading:
        """Return the likeliest reading with an equation for each unknown, each as a - b."""
        readings = (
            self._finished(read_equations(statements, unknowns, constants), doubts)
            for statements, doubts in self._statements(unknowns, constants, has_equations=True)
        )
        return _first(readings, lambda reading: reading.count == len(unknowns))

    def _finished(self, reading: Reading, doubts: list[str]) -> Reading:
        certain = [doubt for source in self.sources for doubt in source.doubts]
        return replace(reading, doubts=list(dict.fromkeys([*certain, *doubts, *reading.doubts])))


def _first(readings: Iterator[Reading], fits: Callable[[Reading], bool]) -> Reading:
    first = next(readings, Reading([], []))
    return first if fits(first) else next(filter(fits, readings), first)


def _parsed(line: Line, has_equations: bool) -> list[Statement]:
    return Grammar(line.source, line.tokens, has_equations).statements


def _without_echoes(statements: list[Statement]) -> list[Statement]:
    """Drop an F that only shows a list again, and the ring that Singular names in a map."""
    groups = {s.group for s in statements}
    rings = {name for s in statements[:1] for name in re.findall(r"\bring +(\w+)", s.source.text)}
    return [s for s in statements if len(s.tokens) > 1 or s.tokens[0].text not in groups | rings]


def _listed_variables(statements: list[Statement]) -> tuple[list[str], list[Statement]]:
    """Set apart a list such as vars = {x, y}, which gives an order and is no part of the map."""
    for group in dict.fromkeys(s.group for s in statements if s.group not in ("", "[]")):
        listed = [s for s in statements if s.group == group]
        are_names = all([token.kind for token in s.tokens] == ["name"] for s in listed)
        rest = [s for s in statements if s.group != group]
        if are_names and rest and not {s.tokens[0].text for s in listed} & {s.label for s in rest}:
            return [plain(s.tokens[0].text) for s in listed], rest
    return [], statements
