"""The texts of one problem, taken through all the steps of this folder."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from ..core.formulas.operators import with_operator_names, with_operators
from ..core.formulas.signatures import Signatures
from ..core.formulas.tokens import Token, error_at
from ..core.formulas.vocabulary import Vocabulary, plain
from .arithmetic import with_plain_arithmetic
from .calculus import with_big_operators
from .call_spellings import with_short_monomials, without_calls
from .declarations import Declaration, read_declaration
from .equations import read_equations
from .keywords import with_names_kept
from .lines import CONTINUATIONS, Line, joined, split_lines
from .plain import PlainSource, is_plain, plain_statement
from .programs import resolved
from .roles import Interpreter, Reading
from .source import Source
from .statements import Grammar, Statement
from .typeset import as_infix


class Document:
    """A file, or the formulas on a command line.

    >>> reading = Document(["k = 2", "F(y, x) = (y + k*x^2, x)"], Signatures(())).square()
    >>> reading.variables, [(d.name, d.place) for d in reading.definitions]
    (['y', 'x'], [('k', None), (None, 0), (None, 1)])
    """

    def __init__(
        self, texts: Sequence[str], signatures: Signatures, names: Collection[str] = ()
    ) -> None:
        """Cut texts into lines. `names` are those that the user has declared beside them."""
        self.signatures = signatures
        self.sources = [
            PlainSource(text, signatures)
            if is_plain(text, signatures)
            else Source(with_names_kept(text, names), signatures)
            for text in texts
        ]
        self.lines: list[Line] = []
        #: What the file says of its ring. The last declaration counts, but symbols add up.
        self.declared = Declaration([], is_loose=True)
        for source in self.sources:
            for line in source.lines() if isinstance(source, PlainSource) else split_lines(source):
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
        lines = self._rewritten_lines(known)
        # Of a transcript, either what was typed holds the map or what was printed does.
        parts = [[line for line in lines if line.is_input is typed] for typed in (True, False)]
        seen = []
        for part in filter(None, [*parts, lines]):
            for rule in CONTINUATIONS:
                whole, doubts = joined([replace(part[0], may_continue=False), *part[1:]], rule)
                if (starts := [id(line.tokens[0]) for line in whole]) not in seen:
                    seen.append(starts)
                    found = [s for line in whole for s in _parsed(line, has_equations)]
                    if not has_equations:
                        found = resolved(found, constants)
                    yield _without_echoes(found), doubts

    def _rewritten_lines(self, known: Vocabulary) -> list[Line]:
        """Rewrite all lines of a text at once, since one may show what a name in another is."""
        result = []
        for source, group in groupby(self.lines, lambda line: line.source):
            lines = list(group)
            tokens = [t for line in lines for t in (*line.tokens, Token("newline", "", 0))]
            if not isinstance(source, PlainSource):
                tokens = with_plain_arithmetic(source, tokens, known)
                tokens = with_operator_names(tokens, known.names)
                tokens = without_calls(source, tokens, Vocabulary([*known.names, "O"]))  # not O1
                tokens = with_big_operators(source, as_infix(source, tokens, known))
                tokens = with_operators(tokens, known.names)
            labels = [a.text for a, b in pairwise(tokens) if b.kind == "="]
            tokens = with_short_monomials(source, tokens, Vocabulary([*known.names, *labels]))
            ends = [k for k, token in enumerate(tokens) if token.kind == "newline"]
            if len(ends) != len(lines):
                raise error_at(source.text, len(source.text), "a bracket or an argument is missing")
            for line, start, end in zip(lines, [-1, *ends], ends, strict=False):
                if start + 1 < end:
                    result.append(replace(line, tokens=tokens[start + 1 : end]))
        return result

    def readings(
        self, variables: Sequence[str] = (), constants: Collection[str] = ()
    ) -> Iterator[Reading]:
        """Yield the ways to read a list of formulas, from the likeliest on."""
        given = variables or ([] if self.declared.is_loose else self.declared.names)
        given = [name for name in given if variables or name not in constants]
        for statements, doubts in self._statements(given, constants, has_equations=False):
            hint, statements = _listed_variables(statements)
            likely = hint or self.declared.names
            interpreter = Interpreter(self.signatures, constants, given, likely)
            for reading in interpreter.readings(statements):
                yield self._finished(reading, doubts)

    def square(self, variables: Sequence[str] = (), constants: Collection[str] = ()) -> Reading:
        """Return the likeliest reading with a coordinate for each variable, or else the first."""
        return self.first(lambda r: r.count == len(r.variables), variables, constants)

    def first(
        self, fits: Callable[[Reading], bool], variables: Sequence[str], constants: Collection[str]
    ) -> Reading:
        """Return the likeliest reading that fits, or else the first."""
        return _first(self.readings(variables, constants), fits)

    def equations(
        self,
        unknowns: Sequence[str],
        constants: Collection[str] = (),
        variables: Sequence[str] = (),
    ) -> Reading:
        """Return the likeliest reading with an equation for each unknown, each as a - b."""
        ways = self._statements([*variables, *unknowns], constants, has_equations=True)
        readings = (
            self._finished(
                read_equations(s, unknowns, variables, constants, self.signatures), notes
            )
            for s, notes in ways
        )
        return _first(readings, lambda reading: reading.has_equations_for(unknowns))

    @property
    def doubts(self) -> list[str]:
        """The doubts so far about notations. They hold however the lines are joined."""
        return list(dict.fromkeys(doubt for source in self.sources for doubt in source.doubts))

    def _finished(self, reading: Reading, doubts: list[str]) -> Reading:
        return replace(reading, doubts=[*dict.fromkeys([*self.doubts, *doubts, *reading.doubts])])


def _first(readings: Iterator[Reading], fits: Callable[[Reading], bool]) -> Reading:
    first = next(readings, Reading([], []))
    return first if fits(first) else next(filter(fits, readings), first)


def _parsed(line: Line, has_equations: bool) -> list[Statement]:
    if isinstance(line.source, PlainSource):
        return [plain_statement(line, has_equations)]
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
