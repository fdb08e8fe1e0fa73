r"""The lexer. It applies a table of notations, and all between them is an ordinary formula.

Each row of the table is a pattern and what it stands for. The first that matches wins. So
`In[1]:= 2 \cdot x` is prompt, 2, *, x. A name that the user has declared is never a keyword.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from ..core.errors import brief
from ..core.formulas.syntax import Source, Syntax
from ..core.formulas.tokens import CLOSING, OPENING, tokenize
from .dialects import PLAIN_FACTOR
from .file import File

STARTS_OPERAND = {"name", "word", "number", "fraction", *OPENING}
ENDS_OPERAND = {"name", "word", "number", "raised", "!", *CLOSING}
_FIRST_WORD = re.compile(r"\s*([A-Za-z]\w+)")


class Refused(NamedTuple):
    """Why a notation cannot be read. {} stands for what was found."""

    reason: str


#: Gives the tokens for a match, or None if it is not that notation after all.
Action: TypeAlias = Callable[["Lexer", re.Match[str]], "Sequence[Syntax] | None"]
#: A pattern, and a kind of token, nothing, a refusal or an action. Only actions have groups.
Row: TypeAlias = tuple[str, "str | Refused | Action | None"]


@cache
def _any_of(rows: tuple[Row, ...]) -> re.Pattern[str]:
    """Return one pattern, in which the last group that matches tells the row."""
    patterns = ["(?:" + re.sub(r"\(\?P<\w+>", "(?:", pattern) + ")()" for pattern, _ in rows]
    # Only for speed, what no notation starts in is passed in one step.
    return re.compile("|".join([*patterns, f"{PLAIN_FACTOR}+", " +(?= )"]), re.MULTILINE)


@lru_cache(1024)
def _keywords(pattern: str) -> set[str]:
    return set(re.findall(r"\w+", re.sub(r"\\[a-zA-Z]", " ", pattern).lower()))


class Lexer:
    """Cuts one text into tokens."""

    def __init__(self, file: File, rows: tuple[Row, ...]) -> None:
        self.file, self.rows = file, rows
        #: How many integrals have begun, and not yet come to their dx.
        self.open_integrals = 0

    def scan(self, start: int, end: int) -> list[Syntax]:
        """Return the tokens of a part of the text."""
        file, pattern = self.file, _any_of(self.rows)
        tokens: list[Syntax] = []
        position = start
        while position < end and (match := pattern.search(file.bare, position, end)):
            position = match.end()
            if match.lastindex is None:
                continue
            if found := self._first_to_apply(match, end):
                tokens += [*tokenize(file, start, match.start()), *found[1]]
                start = position = found[0]
            else:
                position = match.start() + 1
        return tokens + tokenize(file, start, end)

    def _first_to_apply(self, found: re.Match[str], end: int) -> tuple[int, list[Syntax]] | None:
        """Return the end and the tokens of the row that was found, or else of a later one."""
        assert found.lastindex
        word = _FIRST_WORD.match(found[0])
        keyword = word[1].lower() if word and word[1] in self.file.declared.names else None
        for k, (pattern, meaning) in enumerate(self.rows[found.lastindex - 1 :]):
            match: re.Match[str] | None = found
            if k or callable(meaning):
                match = re.compile(pattern, re.MULTILINE).match(found.string, found.start(), end)
            if match is None or (keyword and keyword in _keywords(pattern)):
                continue
            if match.groupdict().get("y") not in (None, *self.file.context.unknowns):
                continue
            if isinstance(meaning, Refused):
                token = self.token("", match)
                raise token.error(meaning.reason.format(brief(token.text)))
            if not callable(meaning):
                return match.end(), [self.token(meaning, match)] if meaning else []
            if (tokens := meaning(self, match)) is not None:
                return match.end(), list(tokens)
        return None

    def token(self, kind: str, match: re.Match[str], text: str | None = None) -> Syntax:
        """Return a token for what was matched, without the blanks around it."""
        written = match[0].strip()
        start = match.start() + match[0].index(written)
        text = written if text is None else text
        return Syntax(kind, text, (), self.file, start, start + len(written))

    def formula(self, match: re.Match[str], text: str) -> list[Syntax]:
        """Return the tokens of some text of ours, in the place of what was matched."""
        return tokens_at(self.token("", match), text)


def tokens_at(place: Syntax, text: str) -> list[Syntax]:
    """Return the tokens of some text of ours. Its names are words, which are never cut."""
    tokens = tokenize(Source(text))
    return [place.token("word" if t.kind == "name" else t.kind, t.text) for t in tokens]


def skipped(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    """Pass over a part that is no formula, and say so."""
    token = lexer.token("", match)
    line = token.written().splitlines()[0][: len(token.text.splitlines()[0])]
    lexer.file.note(token, f"{brief(line, 30)} is skipped, as no formula")
    return []


def standing_for(text: str) -> Action:
    """Return the action for a notation that is some text of ours."""
    return lambda lexer, match: lexer.formula(match, text.format_map(match.groupdict("")))
