"""From tokens to lines, without their numbers, and the ways in which lines may go on."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ..names import function_called
from ..tokens import CLOSING, OPENING, Token

#: A line that ends in one of these goes on in the next.
_UNFINISHED = {*"+-*/^=", "->", "fraction"}
_ENDS_OPERAND = {"name", "word", "number", "raised", "!", *CLOSING}
_EQUATION_NUMBER = re.compile(r"\(([0-9]+(?:\.[0-9]+)*)[a-z]?\)[ \t]*")
_LIST_NUMBER = re.compile(r"[(\[]?([0-9]+|[a-h])[.):\]]\s+(?=[^\s*/^=])")
_BULLET = re.compile(r"[-*•]\s")


@dataclass
class Source:
    """A text, and the doubts that reading it has raised."""

    text: str
    is_latex: bool
    doubts: list[str] = field(default_factory=list)

    def doubt(self, token: Token, message: str) -> str:
        """Return a message with its line."""
        return f"line {self.text.count(chr(10), 0, token.position) + 1}: {message}"

    def note(self, token: Token, message: str) -> None:
        """Keep a doubt that holds whichever way the rest is read."""
        self.doubts.append(self.doubt(token, message))

    def between(self, first: Token, last: Token) -> str:
        """Return the text from the start of one token to the end of another."""
        return self.text[first.position : last.position + len(last.text)]


@dataclass(frozen=True)
class Line:
    """What stands between two line ends or semicolons, outside brackets."""

    source: Source
    tokens: list[Token]
    #: Whether a sign at its start may continue the line before.
    may_continue: bool
    #: Whether the line comes after a prompt.
    is_input: bool


def split_lines(source: Source, tokens: list[Token]) -> list[Line]:
    """Return the lines. Those after a "where" come first, since they define what others use."""
    k = next((k for k, token in enumerate(tokens) if token.kind == "where"), len(tokens))
    clause = [t._replace(kind="newline") if t.kind == "where" else t for t in tokens[k:]]
    return _split(source, clause) + _split(source, tokens[:k])


def _split(source: Source, tokens: list[Token]) -> list[Line]:
    """Return the lines. One that is plainly unfinished is joined with the next."""
    rows: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == "newline":
            rows.append([])
        else:
            rows[-1].append(token)
    rows = _without_equation_numbers(source, _without_list_numbers(source, [r for r in rows if r]))
    lines: list[Line] = []
    depth, is_ended = 0, True
    for row in rows:
        is_input = row[0].kind == "prompt"
        is_ended |= row[0].kind == "output" and not depth
        row = [token for token in row if token.kind not in ("prompt", "output")]
        row = _without_gaps(row)
        if not row:
            continue
        last = lines[-1].tokens[-1] if lines and not is_ended else None
        if last and last.kind == row[0].kind and last.kind in "+-*=":
            if last.kind == "-":
                source.note(row[0], "a minus that ends a line and starts the next is read once")
            row = row[1:]
        goes_on = last and (depth > 0 or last.kind in _UNFINISHED or row[0].kind in "*/^=")
        for token in row:
            if token.kind == ";" and not depth:
                goes_on, is_ended = False, True
                continue
            if not goes_on:
                lines.append(Line(source, [], not is_ended, is_input))
            lines[-1].tokens.append(token)
            depth += (token.kind in OPENING) - (token.kind in CLOSING)
            goes_on, is_ended = True, False
        is_ended |= (
            lines[-1].tokens[-1].kind in (",", "declaration") and not depth if lines else True
        )
    return lines


def _without_gaps(row: list[Token]) -> list[Token]:
    """Drop the marks that align and space. One between two formulas separates them."""
    result: list[Token] = []
    for token, following in zip(row, [*row[1:], None], strict=False):
        if token.kind != "gap":
            result.append(token)
        elif result and following and result[-1].kind in _ENDS_OPERAND:
            starts_operand = following.kind in ("name", "word", "number", "fraction", *OPENING)
            result += [token._replace(kind=",")] * starts_operand
    return result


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
    elif len(found) < 2 and not found[0].isdigit():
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
        place = next((j for j in range(len(row) - 1, 0, -1) if row[j].kind == "("), 0)
        before, start = row[place - 1], row[place].position
        match = _EQUATION_NUMBER.fullmatch(source.between(row[place], row[-1])) if place else None
        is_after_formula = before.kind in {*_ENDS_OPERAND, ",", ";", "gap"}
        if match and is_after_formula and not function_called(before.text, is_call=True):
            blank = text[before.position + len(before.text) : start]
            if blank or before.kind not in _ENDS_OPERAND:
                is_apart = blank != " " or before.kind not in _ENDS_OPERAND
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


def _is_labelled(line: Line) -> bool:
    return any(token.kind in ("=", "->") for token in line.tokens)


def _is_indented(line: Line) -> bool:
    text, position = line.source.text, line.tokens[0].position
    return text[position - 1 : position] not in ("", "\n")


#: Which lines that start with a sign continue the one before, from the likeliest reading on.
CONTINUATIONS: list[Callable[[Line, Line], bool]] = [
    lambda before, line: _is_labelled(before),
    lambda before, line: False,
    lambda before, line: _is_labelled(before) or line.tokens[0].kind == "+",
    lambda before, line: line.tokens[0].kind == "+" or _is_indented(line),
    lambda before, line: True,
]


def joined(lines: list[Line], rule: Callable[[Line, Line], bool]) -> tuple[list[Line], list[str]]:
    """Return the lines with those that go on by a rule joined, and the doubts about that."""
    result: list[Line] = []
    doubts = []
    for line in lines:
        first = line.tokens[0]
        is_open = line.may_continue and first.kind in "+-" and not _is_labelled(line)
        if is_open and rule(result[-1], line):
            if not _is_labelled(result[-1]):
                reading = "it goes on with the formula above. End that in ; if it does not"
                doubts.append(
                    line.source.doubt(first, f"this line starts with a sign, so {reading}")
                )
            result[-1].tokens.extend(line.tokens)
        else:
            result.append(replace(line, tokens=list(line.tokens)))
    return result, doubts
