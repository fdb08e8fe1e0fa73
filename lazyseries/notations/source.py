"""The text of a file, made ready for scanning. Each line keeps its number."""

import re
from bisect import bisect_left
from collections import defaultdict
from functools import cached_property

from ..core import limits
from ..core.errors import ParseError
from ..core.formulas.signatures import Signatures
from ..core.formulas.tokens import Token, error_at
from .dialects import FORTRAN, LATEX, dialect_of
from .stacked import lowered

_LINE_END = re.compile("\r+\n?|[\x85\u2028\u2029]")
#: What comes along when a text is copied from a web page or a terminal.
_WIDE_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
#: Numbers as PARI and Mathematica write them, and the backslash with which Maple breaks one.
_POWER_OF_TEN = re.compile(
    r"(?<![\w.])(?:(\d+\.\d*) E(-?\d+)(?![\w.])|(\d+(?:\.\d*)?)(?:`[\d.]*)?\*\^(-?\d+))"
)
_BROKEN_NUMBER = re.compile(r"(?<=[\w.])\\\n[ \t]*(?=[\d.])")
_FIXED_COMMENT = re.compile(r"^(?:[Cc](?!\w* *=)|\*).*|!.*|(?<=^.{71} )[A-Z]*\d{3,8}$(?<=^.{80})")


class Source:
    """A text, the system that it is from, and the doubts that reading it has raised."""

    def __init__(self, text: str, signatures: Signatures) -> None:
        limits.require(len(text), limits.TEXT_LENGTH, "the length of a formula")
        text = _LINE_END.sub(_plain_line_end, text).removeprefix("\ufeff")
        text = _COLOUR.sub("", _WIDE_SPACE.sub(" ", text))
        self.signatures = signatures
        self.dialect = dialect_of(text)
        self.is_latex = self.dialect is LATEX
        self.doubts: list[str] = []
        #: For each name that a program declares, whether it is an integer.
        self.is_integer = defaultdict[str, bool](bool)
        if self.dialect is FORTRAN:
            text = self._in_one_case(_in_free_form(text))
        elif not self.dialect.is_code:
            text, rows = lowered(text)
            self.doubts += [f"line {k}: this is read as exponents of the line below" for k in rows]
        self.text = _with_whole_numbers(text)

    def _in_one_case(self, text: str) -> str:
        """Spell each name of Fortran as it first stands, and say so where X and x are letters."""
        first: dict[str, str] = {}
        changed: dict[str, int] = {}

        def as_first(match: re.Match[str]) -> str:
            spelling = first.setdefault(match[0].lower(), match[0])
            if len(spelling) == 1 and spelling != match[0]:
                changed.setdefault(match[0], match.start())
            return spelling

        text = re.sub(r"!.*|\b[A-Za-z]\w*", as_first, text)
        for name, position in changed.items():
            line = text.count("\n", 0, position) + 1
            self.doubts.append(f"line {line}: {name} is read as {name.swapcase()}, as in Fortran")
        return text

    @cached_property
    def _line_ends(self) -> list[int]:
        return [match.start() for match in re.finditer("\n", self.text)]

    @cached_property
    def is_template(self) -> bool:
        """Whether T is a type, as in C++."""
        return bool(re.search(r"\b(?:typename|class|using) +T\b", self.text))

    def doubt(self, token: Token, message: str) -> str:
        """Return a message with its line."""
        return f"line {bisect_left(self._line_ends, token.position) + 1}: {message}"

    def note(self, token: Token, message: str) -> None:
        """Keep a doubt that holds whichever way the rest is read."""
        self.doubts.append(self.doubt(token, message))

    def error(self, token: Token, reason: str) -> ParseError:
        """Return the error that shows a token in its line."""
        return error_at(self.text, token.position, reason)

    def between(self, first: Token, last: Token) -> str:
        """Return the text from the start of one token to the end of another."""
        return self.text[first.position : last.position + len(last.text)]


def _plain_line_end(match: re.Match[str]) -> str:
    return "\n" if match[0].endswith("\n") else "\n" * len(match[0])


def _with_whole_numbers(text: str) -> str:
    """Return the text with each number in one piece."""
    if "*^" in text or " E" in text:
        is_variable = re.search(r"\bE\b(?!\^)", _POWER_OF_TEN.sub("", text))
        if not is_variable:
            text = _POWER_OF_TEN.sub(lambda m: f" {m[1] or m[3]}E{m[2] or m[4]}", text)
    first, *rest = _BROKEN_NUMBER.split(text)
    # The line end that is taken out comes back as an empty continued line, after the number.
    return first + "".join(re.sub(r"^[\d.]*(?![\d.]|\Z)", r"\g<0>\\\n", piece) for piece in rest)


def _in_free_form(text: str) -> str:
    """Take out Fortran 77's comments, labels and card numbers. A mark in column 6 goes on."""
    lines = [_FIXED_COMMENT.sub("", line).rstrip() for line in text.split("\n")]
    if any(line[:5].strip(" 0123456789") or line[6:].endswith("&") for line in lines):
        return text
    statement = None
    for k, line in enumerate(lines):
        if line[5:6].strip(" 0"):
            if statement is None:  # a file that is only indented by five
                return text
            lines[statement:k] = [f"{before} \\" for before in lines[statement:k]]
        if line:
            lines[k], statement = " " * 6 + line[6:], k
    return "\n".join(lines)
