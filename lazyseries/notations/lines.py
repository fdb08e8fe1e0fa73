"""From tokens to lines, without their numbers, and the ways in which lines may go on."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from ..core.formulas.tokens import CLOSING, OPENING, Token
from .arithmetic import with_rows
from .declarations import TYPES, without_types
from .dialects import JULIA, C
from .editing import ENDS_OPERAND, STARTS_OPERAND, kinds_in
from .scanner import scan
from .source import Source

#: A line that ends in one of these goes on in the next.
_UNFINISHED = {*"+-*/^=", "->", "fraction"}
_STRUCTURE = {";", "routine", "finish", *OPENING, *CLOSING}
_EQUATION_NUMBER = re.compile(r"\(([0-9]+(?:\.[0-9]+)*)[a-z]?\)[ \t]*")
#: The number of an equation has fewer tokens than this.
_NUMBER_TOKENS = 12
_LIST_NUMBER = re.compile(r"[(\[]?([0-9]+|[a-h])[.):\]]\s+(?=[^\s*/^=])")
#: With no second number, the 1. of "1. + x" is a term.
_FIRST_TERM = re.compile(r"(?:1\.|\(1\)|\[1\])\s+[-+]")
_BULLET = re.compile(r"[-*•]\s")


@dataclass(frozen=True)
class Line:
    """What stands between two line ends or semicolons, outside brackets."""

    source: Source
    tokens: list[Token]
    #: Whether a sign at its start may continue the line before.
    may_continue: bool
    #: Whether the line comes after a prompt.
    is_input: bool

    @cached_property
    def is_labelled(self) -> bool:
        """Whether the line has a head. Those that are joined to it have none."""
        return any(token.kind in ("=", "->") for token in self.tokens)


def split_lines(source: Source) -> list[Line]:
    """Return the lines. Those after a "where" come first, since they define what others use."""
    tokens = scan(source)
    kinds = kinds_in(tokens)
    if kinds & TYPES:
        tokens = list(without_types(source, tokens))
    if "[" in kinds:
        tokens = with_rows(source, tokens)
    if "where" not in kinds:
        return _split(source, tokens)
    k = next(k for k, token in enumerate(tokens) if token.kind == "where")
    clause = [t._replace(kind="newline") if t.kind == "where" else t for t in tokens[k:]]
    return _split(source, clause) + _split(source, tokens[:k])


def _split(source: Source, tokens: list[Token]) -> list[Line]:
    """Return the lines. One that is plainly unfinished is joined with the next."""
    ends = [k for k, token in enumerate(tokens) if token.kind == "newline"]
    rows = [tokens[a + 1 : b] for a, b in pairwise([-1, *ends, len(tokens)]) if a + 1 < b]
    if not source.dialect.is_code:
        rows = _without_equation_numbers(source, _without_list_numbers(source, rows))
    lines: list[Line] = []
    depth, is_ended, is_in_routine = 0, True, False
    for row in rows:
        is_input = row[0].kind == "prompt"
        is_ended |= row[0].kind == "output" and not depth
        row = [token for token in row if token.kind not in ("prompt", "output")]
        row = _without_gaps(row) if source.is_latex else row
        if not row:
            continue
        last = lines[-1].tokens[-1] if lines and not is_ended else None
        is_repeated = last and last.kind == row[0].kind and last.kind in "+-*="
        if last and is_repeated and not source.dialect.is_code:
            if last.kind == "-":
                source.note(row[0], "a minus that ends a line and starts the next is read once")
            row = row[1:]
        goes_on = last and (depth > 0 or last.kind in _UNFINISHED or row[0].kind in "*/^=")
        if row and row[0].kind in "+-" and source.dialect is not JULIA:
            goes_on = goes_on or (last and (is_in_routine or source.dialect is C))
        for token in row:
            if goes_on and token.kind not in _STRUCTURE:
                lines[-1].tokens.append(token)
                continue
            if token.kind == ";" and not depth:
                goes_on, is_ended = False, True
                continue
            if not goes_on:
                may_continue = not is_ended and source.dialect is not JULIA
                lines.append(Line(source, [], may_continue, is_input))
            lines[-1].tokens.append(token)
            if token.kind in ("routine", "finish"):
                is_in_routine = token.kind == "routine"
            depth += (token.kind in OPENING) - (token.kind in CLOSING)
            goes_on, is_ended = True, False
        if not lines or (not depth and lines[-1].tokens[-1].kind in (",", "declaration")):
            is_ended = True
    return lines


def _without_gaps(row: list[Token]) -> list[Token]:
    """Drop the marks that align and space. One between two formulas separates them."""
    result: list[Token] = []
    for token, following in zip(row, [*row[1:], None], strict=False):
        if token.kind != "gap":
            result.append(token)
        elif result and following and _are_two_formulas(result[-1], following):
            result.append(token._replace(kind=","))
    return result


def _are_two_formulas(before: Token, after: Token) -> bool:
    return before.kind in ENDS_OPERAND and after.kind in STARTS_OPERAND


def _without_list_numbers(source: Source, rows: list[list[Token]]) -> list[list[Token]]:
    """Drop 1. and 2., or (a) and (b), where they count the lines; and bullets on every line."""
    starts = [_LIST_NUMBER.match(source.text, row[0].position) for row in rows]
    found = [match[1] for match in starts if match]
    ranks = [int(mark) if mark.isdigit() and len(mark) < 9 else ord(mark[0]) - 96 for mark in found]
    if not (starts and starts[0] and ranks == list(range(1, len(ranks) + 1))):
        starts = [_BULLET.match(source.text, row[0].position) for row in rows]
        if len(rows) < 2 or not all(starts):
            return rows
        if rows[0][0].kind == "-":
            source.note(rows[0][0], "the - that starts each line is read as a sign, not a bullet")
            return rows
    elif len(found) < 2 and (
        not found[0].isdigit() or _FIRST_TERM.match(source.text, starts[0].start())
    ):
        return rows
    elif len(found) > 1 and starts[0][0].rstrip()[-1] == ".":
        source.note(rows[0][0], "1. and 2. are read as numbers of a list. For factors, write 2*")
    elif len(found) > 1 and starts[0][0][0] in OPENING:
        source.note(rows[0][0], "the brackets that start the lines are read as their numbers")
    pairs = zip(rows, starts, strict=True)
    rows = [[t for t in row if not start or t.position >= start.end()] for row, start in pairs]
    return [row for row in rows if row]


def _without_equation_numbers(source: Source, rows: list[list[Token]]) -> list[list[Token]]:
    """Drop a (1) that ends a line, if it is set apart or the numbers rise from line to line."""
    text, found = source.text, {}
    for k, row in enumerate(rows):
        ending = range(len(row) - 1, max(len(row) - _NUMBER_TOKENS, 0), -1)
        place = next((j for j in ending if row[j].kind == "("), 0)
        before, start = row[place - 1], row[place].position
        match = _EQUATION_NUMBER.fullmatch(source.between(row[place], row[-1])) if place else None
        is_after_formula = before.kind in {*ENDS_OPERAND, ",", ";", "gap"}
        if match and is_after_formula and not source.signatures.called(before.text, is_call=True):
            blank = text[before.position + len(before.text) : start]
            if blank or before.kind not in ENDS_OPERAND:
                is_apart = blank != " " or before.kind not in ENDS_OPERAND
                found[k] = place, is_apart, [(len(n), n) for n in match[1].split(".")]
    numbers = [number for _, _, number in found.values()]
    are_counting = len(numbers) > 1 and all(a <= b for a, b in pairwise(numbers))
    for k, (place, is_apart, _) in found.items():
        mark = source.between(rows[k][place], rows[k][-1])
        if is_apart or are_counting:
            reading = "the number of an equation. For a factor, write * before it"
            source.note(rows[k][place], f"{mark} is read as {reading}")
            rows[k] = rows[k][:place]
        else:
            reading = "a factor. If it is the number of an equation, remove it"
            source.note(rows[k][place], f"{mark} is read as {reading}")
    return rows


def _is_indented(line: Line) -> bool:
    text, position = line.source.text, line.tokens[0].position
    return text[position - 1 : position] not in ("", "\n")


#: Which lines that start with a sign continue the one before, from the likeliest reading on.
CONTINUATIONS: list[Callable[[Line, Line], bool]] = [
    lambda before, line: before.is_labelled,
    lambda before, line: False,
    lambda before, line: before.is_labelled or line.tokens[0].kind == "+",
    lambda before, line: line.tokens[0].kind == "+" or _is_indented(line),
    lambda before, line: True,
]


def joined(lines: list[Line], rule: Callable[[Line, Line], bool]) -> tuple[list[Line], list[str]]:
    """Return the lines with those that go on by a rule joined, and the doubts about that."""
    result: list[Line] = []
    doubts = []
    for line in lines:
        first = line.tokens[0]
        is_open = line.may_continue and first.kind in "+-" and not line.is_labelled
        if is_open and rule(result[-1], line):
            if not result[-1].is_labelled:
                reading = "it goes on with the formula above. End that in ; if it does not"
                doubt = line.source.doubt(first, f"this line starts with a sign, so {reading}")
                doubts.append(doubt)
            result[-1].tokens.extend(line.tokens)
        else:
            result.append(replace(line, tokens=list(line.tokens)))
    return result, doubts
