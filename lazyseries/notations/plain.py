"""Texts that are only arithmetic, with one formula a line and at most a label before it.

They skip the search for notations, which is most of the work on a long text.
"""

import re

from ..core.formulas.signatures import Signatures
from ..core.formulas.tokens import tokenize
from ..core.formulas.vocabulary import GREEK
from .lines import Line
from .source import Source
from .statements import Statement

_SHORT_NAME = r"[A-Za-z](?:_?[0-9]+)?"
_LINE = re.compile(rf"(?:{_SHORT_NAME} *= *)?-?[\w(][-+*/^()\w. ]*(?<=[\w)])", re.ASCII)
#: Operands side by side, the marks of comments, a stray point, and a number with a suffix or *^.
_NOTATION = re.compile(
    r"[\w.)] +[\w.(]|\)[\w.(]|--|//|[(/]\*|[^-+*/^(\d ]\.|\.\.|\d\.?[dDfFLij_]|\*\^"
)
#: With several lines, these may be the numbers of a list, or exponents above a formula.
_NUMBERING = re.compile(r"\(|\d+\. |[^A-Za-z]*$")


class PlainSource(Source):
    """A text that is from no system in particular."""

    def __init__(self, text: str, signatures: Signatures) -> None:
        super().__init__("", signatures)
        self.text = text

    def lines(self) -> list[Line]:
        """Return a line for each formula."""
        return [
            Line(self, list(tokenize(self.text, *row.span())), row.start() > 0, is_input=False)
            for row in re.finditer(".+", self.text)
        ]


def is_plain(text: str, signatures: Signatures) -> bool:
    """Tell whether a text has nothing but numbers, operators, short names and functions."""
    rows = text.removesuffix("\n").split("\n")
    if not all(_LINE.fullmatch(row) and row.count("(") == row.count(")") for row in rows):
        return False
    if _NOTATION.search(text) or (len(rows) > 1 and any(map(_NUMBERING.match, rows))):
        return False
    for word in set(re.findall(r"[A-Za-z_]\w*\(?", text)):
        if word.endswith("("):
            is_ordinary = bool(signatures.called(word[:-1], is_call=True))
        else:
            is_ordinary = bool(re.fullmatch(_SHORT_NAME, word)) or word in GREEK.values()
        if not is_ordinary:
            return False
    return True


def plain_statement(line: Line, has_equations: bool) -> Statement:
    """Return the formula of a plain line, with its label unless that is a side of an equation."""
    first, *rest = line.tokens
    if rest and rest[0].kind == "=" and not has_equations:
        return Statement(line.source, rest[1:], first.text, first, mark=rest[0])
    return Statement(line.source, line.tokens)
