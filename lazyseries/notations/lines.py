"""From a text to its lines of tokens, and the ways in which lines may go on."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.syntax import Syntax
from ..core.formulas.tokens import CLOSING, OPENING
from .dialects import JULIA, LATEX, PLAIN, C
from .file import File
from .lexer import ENDS_OPERAND, STARTS_OPERAND

#: A line that ends in one of these goes on in the next.
_UNFINISHED = {*"+-*/^=", "->", "fraction"}
_STRUCTURE = {";", "routine", "finish", *OPENING, *CLOSING}
_MATRIX = re.compile(r"matrix|(?<!eqn)array|cases")
_EQUATION_NUMBER = re.compile(r"[(\[]([0-9]+(?:\.[0-9]+)*|i[iv]i?|A\d{6})[a-z]?[)\]][ \t]*")
#: The number of an equation has fewer tokens than this.
_NUMBER_TOKENS = 12
_LIST_NUMBER = re.compile(r"[(\[]?([0-9]+|[a-h])[.):\]]\s+(?=[^\s*/^=])")
#: With no second number, the 1. of "1. + x" is a term.
_FIRST_TERM = re.compile(r"(?:1\.|\(1\)|\[1\])\s+[-+]")
_BULLET = re.compile(r"[-*•]\s")


@dataclass(frozen=True)
class Line:
    """What stands between two line ends or semicolons, outside brackets."""

    file: File
    tokens: list[Syntax]
    #: Whether a sign at its start may continue the line before.
    may_continue: bool
    #: Whether the line comes after a prompt.
    is_input: bool
    #: Whether it comes after a "where".
    is_clause: bool = False

    @cached_property
    def is_labelled(self) -> bool:
        """Whether the line has a head. Those that are joined to it have none."""
        return any(token.kind in ("=", "->") for token in self.tokens)


def split_lines(file: File, tokens: list[Syntax]) -> list[Line]:
    """Return the lines. Those after a "where" come first, since they define what others use."""
    kinds = {token.kind for token in tokens}
    if file.dialect is LATEX:
        tokens = list(_with_environments(tokens))
    if kinds & {"routine", "finish"}:
        tokens = list(_with_ends(tokens))
    if kinds & {"[", "begin"}:
        tokens = _with_rows(file, tokens)
    if "where" not in kinds:
        return _split(file, tokens)
    k = next(k for k, token in enumerate(tokens) if token.kind == "where")
    clause = _split(file, [t.token("newline") if t.kind == "where" else t for t in tokens[k:]])
    return [replace(line, is_clause=True) for line in clause] + _split(file, tokens[:k])


def _with_environments(tokens: list[Syntax]) -> Iterator[Syntax]:
    """Make a list of a matrix of LaTeX, and lines of any other environment."""
    environments: list[str] = []
    for token in tokens:
        if token.kind == "begin":
            environments.append(token.text)
        inside = environments[-1] if environments else ""
        if token.kind in ("begin", "row", "end"):
            in_list = {"begin": "[", "row": ";", "end": "]"}[token.kind]
            yield token.token(in_list if _MATRIX.search(inside) else "newline")
        else:
            yield token.token(",") if token.text == "&" and "matrix" in inside else token
        if token.kind == "end":
            del environments[-1:]


def _with_ends(tokens: list[Syntax]) -> Iterator[Syntax]:
    """Set apart the head of a function and its end, which may close a bracket of the head."""
    depth, is_in_routine, has_routines = 0, False, False
    for token in tokens:
        kind = token.kind
        has_routines = has_routines or is_in_routine
        if not depth and (kind in CLOSING if is_in_routine else has_routines and kind == "}"):
            kind = "finish"
        if kind == "finish" and (depth or not is_in_routine):
            kind = "newline"
        if kind in ("routine", "finish"):
            is_in_routine = kind == "routine"
            yield from (token.token(";"), token.token(kind, token.text), token.token(";"))
        else:
            depth += (kind in OPENING) - (kind in CLOSING)
            yield token if kind == token.kind else token.token(kind)


def _with_rows(file: File, tokens: list[Syntax]) -> list[Syntax]:
    """Put commas where MATLAB and Julia part the items of [ ] by a space or a line end."""
    padded = [*tokens, *[tokens[-1].token("newline")] * 2]
    #: For each open bracket, its place and those of the tokens that are in no further bracket.
    unclosed: list[list[int]] = [[]]
    starts: set[int] = set()
    for k, token in enumerate(tokens):
        if token.kind in CLOSING and len(unclosed) > 1:
            first, *inside = unclosed.pop()
            is_list = tokens[first].text == "[" and padded[first - 1].kind not in ENDS_OPERAND
            if is_list and padded[k + 1].kind in ("newline", ";", ")", "]"):
                starts.update(_item_starts(file, padded, inside))
        else:
            unclosed[-1].append(k)
            if token.kind in OPENING:
                unclosed.append([k])
    return [t for k, a in enumerate(tokens) for t in ((a.token(","), a) if k in starts else (a,))]


def _item_starts(file: File, tokens: list[Syntax], inside: list[int]) -> Iterator[int]:
    has_rows, has_commas = file.dialect.has_rows, any(tokens[k].kind == "," for k in inside)
    for k in inside if has_rows or not has_commas else ():
        last, token, following = tokens[k - 1 : k + 2]
        following = tokens[k + 2] if following.kind == "newline" else following
        is_row = token.kind == "newline" and following.kind in (*STARTS_OPERAND, "+", "-")
        is_sign = token.kind in ("+", "-") and not token.gap(following)
        is_apart = last.gap(token).isspace() and (is_sign or token.kind in STARTS_OPERAND)
        if last.kind not in ENDS_OPERAND or not (is_row or is_apart):
            continue
        if not has_commas and (has_rows or is_row):
            yield k
        if is_row and not has_rows:
            reading = "this line is read as a new item. To go on, end the last in an operator"
            file.note(following, reading)
        elif has_commas or (file.dialect is PLAIN and token.kind == "-"):
            file.note(token, "the formula is read on here. For a new item, add a comma")


def _split(file: File, tokens: list[Syntax]) -> list[Line]:
    """Return the lines. One that is plainly unfinished is joined with the next."""
    ends = [k for k, token in enumerate(tokens) if token.kind == "newline"]
    rows = [tokens[a + 1 : b] for a, b in pairwise([-1, *ends, len(tokens)]) if a + 1 < b]
    if not file.dialect.is_code:
        rows = _without_equation_numbers(file, _without_list_numbers(file, rows))
    lines: list[Line] = []
    depth, is_ended, is_in_routine = 0, True, False
    for row in rows:
        is_input = row[0].kind == "prompt"
        is_ended |= row[0].kind == "output" and not depth
        row = [token for token in row if token.kind not in ("prompt", "output")]
        row = _without_gaps(row) if file.dialect is LATEX else row
        if not row:
            continue
        last = lines[-1].tokens[-1] if lines and not is_ended else None
        is_repeated = last and last.kind == row[0].kind and last.kind in "+-*="
        if last and is_repeated and not file.dialect.is_code:
            if last.kind == "-":
                file.note(row[0], "a minus that ends a line and starts the next is read once")
            row = row[1:]
        goes_on = last and (depth > 0 or last.kind in _UNFINISHED or row[0].kind in "*/^=")
        goes_on = goes_on or (last and last.kind == ",")
        if row and row[0].kind in "+-" and file.dialect is not JULIA:
            goes_on = goes_on or (last and (is_in_routine or file.dialect is C))
        for token in row:
            if goes_on and token.kind not in _STRUCTURE:
                lines[-1].tokens.append(token)
                continue
            if token.kind == ";" and not depth:
                goes_on, is_ended = False, True
                continue
            if not goes_on:
                may_continue = not is_ended and file.dialect is not JULIA
                lines.append(Line(file, [], may_continue, is_input))
            lines[-1].tokens.append(token)
            if token.kind in ("routine", "finish"):
                is_in_routine = token.kind == "routine"
            depth += (token.kind in OPENING) - (token.kind in CLOSING)
            goes_on, is_ended = True, False
        if not lines or (not depth and _is_finished(lines[-1].tokens)):
            is_ended = True
    return lines


def _is_finished(tokens: list[Syntax]) -> bool:
    """Tell whether a line cannot go on. After a comma, only a list of declarations does."""
    is_typed = tokens[0].kind in ("type", "integer", "list")
    return tokens[-1].kind == "declaration" or (tokens[-1].kind == "," and not is_typed)


def _without_gaps(row: list[Syntax]) -> list[Syntax]:
    """Drop the marks that align and space. One between two formulas separates them."""
    result: list[Syntax] = []
    for token, following in zip(row, [*row[1:], None], strict=False):
        if token.kind != "gap":
            result.append(token)
        elif result and following and _are_two_formulas(result[-1], following):
            result.append(token.token(","))
    return result


def _are_two_formulas(before: Syntax, after: Syntax) -> bool:
    return before.kind in ENDS_OPERAND and after.kind in STARTS_OPERAND


def _without_list_numbers(file: File, rows: list[list[Syntax]]) -> list[list[Syntax]]:
    """Drop 1. and 2., or (a) and (b), where they count the lines; and bullets on every line."""
    starts = [_LIST_NUMBER.match(file.bare, row[0].start) for row in rows]
    found = [match[1] for match in starts if match]
    ranks = [int(mark) if mark.isdigit() and len(mark) < 9 else ord(mark[0]) - 96 for mark in found]
    if not (starts and starts[0] and ranks == list(range(1, len(ranks) + 1))):
        starts = [_BULLET.match(file.bare, row[0].start) for row in rows]
        if len(rows) < 2 or not all(starts):
            return rows
        if rows[0][0].kind == "-":
            file.note(rows[0][0], "the - that starts each line is read as a sign, not a bullet")
            return rows
    elif len(found) < 2 and (
        not found[0].isdigit() or _FIRST_TERM.match(file.bare, starts[0].start())
    ):
        return rows
    elif len(found) > 1 and starts[0][0].rstrip()[-1] == ".":
        file.note(rows[0][0], "1. and 2. are read as numbers of a list. For factors, write 2*")
    elif len(found) > 1 and starts[0][0][0] in OPENING:
        file.note(rows[0][0], "the brackets that start the lines are read as their numbers")
    pairs = zip(rows, starts, strict=True)
    rows = [[t for t in row if not start or t.start >= start.end()] for row, start in pairs]
    return [row for row in rows if row]


def _without_equation_numbers(file: File, rows: list[list[Syntax]]) -> list[list[Syntax]]:
    """Drop a (1) that ends a line, if it is set apart or the numbers rise from line to line."""
    text, found = file.bare, {}
    for k, row in enumerate(rows):
        ending = range(len(row) - 1, max(len(row) - _NUMBER_TOKENS, 0), -1)
        place = next((j for j in ending if row[j].kind in ("(", "[")), 0)
        before, start = row[place - 1], row[place].start
        match = _EQUATION_NUMBER.fullmatch(text[start : row[-1].end]) if place else None
        is_after_formula = before.kind in {*ENDS_OPERAND, ",", ";", "gap"}
        if match and is_after_formula and not SIGNATURES.called(before.text, is_call=True):
            blank = before.gap(row[place])
            if blank or before.kind not in ENDS_OPERAND:
                is_apart = blank != " " or before.kind not in ENDS_OPERAND
                found[k] = place, is_apart, [(len(n), n) for n in match[1].split(".")]
    numbers = [number for _, _, number in found.values()]
    are_counting = len(numbers) > 1 and all(a <= b for a, b in pairwise(numbers))
    for k, (place, is_apart, _) in found.items():
        mark = text[rows[k][place].start : rows[k][-1].end]
        if is_apart or are_counting:
            reading = "the number of an equation. For a factor, write * before it"
            file.note(rows[k][place], f"{mark} is read as {reading}")
            rows[k] = rows[k][:place]
        else:
            reading = "a factor. If it is the number of an equation, remove it"
            file.note(rows[k][place], f"{mark} is read as {reading}")
    return rows


def _is_indented(line: Line) -> bool:
    text, position = line.file.bare, line.tokens[0].start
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
                doubt = first.doubt(f"this line starts with a sign, so {reading}")
                doubts.append(doubt)
            result[-1].tokens.extend(line.tokens)
        else:
            result.append(replace(line, tokens=list(line.tokens)))
    return result, doubts
