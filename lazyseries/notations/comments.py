"""What is not read at all: comments, docstrings, and the strings that a program prints.

They give way to blanks before anything else looks at a text, so they cannot change its reading,
and every place stays where it is. Blanks at the end of a line become line ends.

    x + y  (* the first *) - 1  # or so
    x + y                  - 1
"""

import re
from collections.abc import Collection
from functools import cache

from ..core.formulas.syntax import LINE_END
from .dialects import (
    DIALECTS,
    FORTRAN,
    MAXIMAS_CONSTANT,
    PLAIN_FACTOR,
    POSTFIX,
    Dialect,
    nested,
)

#: The heading of our own output. It is the one line that looks like a comment and is read.
HEADING = r"variables: \w+(?:, \w+)* \(over .*\).*$"
#: Where a statement may start.
START = r"(?:^|(?<=[;>?:$])|(?<=\]:=))[ \t]*"
PRINTS = "print|println|printf|fprintf|pprint|disp|show|plot"
#: Words after a mark that is also an operator make it a comment, unless they are in another.
_NO_COMMENT = r"(?:(?![/(]\*|//|\\\\| --| !)[^\n#%])"
_PROSE = rf"(?:[ \t]*(?![A-Za-z]+[(\[])[^\W\d]{{3}}|{_NO_COMMENT}{{0,80}}?\b[a-z]{{2,}} [a-z\d])"
_STRING = r"""(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*')"""
_DOCSTRINGS = ['"' * 3, "'" * 3]
_BLOCK = r"^[ \t]*%\{[ \t]*$(?s:.*?)^[ \t]*%\}"
_COMMENTS = [
    r"\#=(?!=)(?s:.{0,2000}?)=\#(?=[ \t]*$)",
    r"\#.*",
    nested(r"\(\*", r"\*\)"),
    r"/\*(?s:.*?)\*/",
    r"^-\*(?s:.*?)\*-",
    _BLOCK,
    rf"{START}(?:--[ \t-]|--$|//|(?!{MAXIMAS_CONSTANT})%).*",
    rf"(?:(?<=\s)--|//|(?!{MAXIMAS_CONSTANT})%){_PROSE}.*",
    rf"^[ \t]*!.*|(?<=\s)!(?: ?\w\w|{_PROSE}).*",
    r"\\\\.*",
    r"\x1a\s*\Z",
    *(rf"(?:^|(?<=:))[ \t]*[rRuU]?{marks}(?s:\\.|[^\\])*?(?:{marks}|\Z)" for marks in _DOCSTRINGS),
    rf"^[ \t]*{_STRING}(?=\s*^function )",
]
#: What only looks like the start of a comment, in any dialect.
_KEPT = [
    rf"^[ \t]*[#%][#% ]*{HEADING}",
    r"^[ \t]*(?:%\d+ *=|\(%[io]\d+\)|Out ?\[\d+\]//)",
    r"(?:(?<=[>?] )|(?<=\]:= ))%",  # an earlier result
    r"/\*(?!(?s:.*?)\*/)(?s:.*)",  # never closed, which the lexer will say
    r"(?<=[^\n])#(?=\d*(?:[-+*/^,\]}]| [-+*/])[^\n&]{0,200}&(?! *\w))",  # a slot of Mathematica
]
#: While the dialect is not known, whatever may be a comment is hidden.
_ANY = Dialect(
    "",
    "",
    comments=rf"{_BLOCK}|//.*|%.*|(?<!\S)(?:--|!(?!=)).*|!(?=[A-Za-z]{{2}}).*",
    operators=rf"(?<=\d)//\d| // \d+\)|\}} *{POSTFIX}|{MAXIMAS_CONSTANT}|^%[A-Z] A\d{{6}}"
    r"|\\[!%]|(?<=[^\n])\\\\(?! [A-Za-z]{2}| \$)|\((?=\*[\w.]+[)\[])"
    r"|^[ \t]*#(?:include *[<\"]|define +(?:[A-Z_\d]+\b|\w+[ \t]*[-\d(.]))",
)
#: Fortran 77's comments, and the numbers of its cards.
_CARD = re.compile(r"^(?:[Cc](?!\w* *=)|[*#]).*|!.*|(?<=^.{71} )[A-Z]*\d{3,8}\b(?<=^.{80})", re.M)
_TWO_SIGNS = re.compile(r"-- *(\w+) *(?:$|[-+*/^)\]},;#])", re.MULTILINE)


def with_plain_blanks(text: str) -> str:
    """Return a text of the same length, with one kind of line end and one of space."""
    text = re.sub(LINE_END, lambda match: match[0][:-1].replace("\r", " ") + "\n", text)
    return re.sub("[\xa0\u2000-\u200a\u202f\u3000]", " ", re.sub(r"\A\ufeff", "\n", text))


def _blank(match: re.Match[str]) -> str:
    is_first = match.string[match.start() - 1 : match.start()] in ("", "\n")
    return ("\n" if is_first else " ") * len(match[0])


@cache
def _pattern(dialect: Dialect, has_signs: bool) -> re.Pattern[str]:
    kept = [*_KEPT, f"(?:{START})?(?:{dialect.operators})"]
    if has_signs:
        kept.append(r"(?:(?<=[\w)\]] )|\A[ \t]*)--")
    comments = "|".join([dialect.comments, *_COMMENTS])
    printed = rf"(?P<print>\b(?:{PRINTS}|Print)[(\[] *f?){_STRING}"
    # The lookahead is only for speed.
    return re.compile(
        rf"(?:^|(?=[^\w+^).,]|\b[dfpsP])|(?<=:))"
        rf"(?:(?P<kept>{'|'.join(kept)})|{printed}|(?:{comments})[ \t]*)",
        re.MULTILINE,
    )


def without_comments(
    text: str, dialect: Dialect, declared: Collection[str], has_signs: bool = False
) -> str:
    """Return a text with blanks for its comments. With `has_signs`, x -- y is a sum."""
    if dialect is FORTRAN:
        text = _in_free_form(text)
    pattern = _pattern(dialect, has_signs)
    pieces, position = [], 0
    while match := pattern.search(text, position):
        pieces.append(text[position : match.start()])
        signs = _TWO_SIGNS.match(text, match.start())
        if signs and signs[1] in declared:
            pieces.append("--")
        elif match["kept"] or match["print"]:
            pieces.append((match["kept"] or match["print"]).ljust(len(match[0])))
        else:
            pieces.append(_blank(match))
        position = match.start() + len(pieces[-1])
    text = "".join(pieces) + text[position:]
    return re.sub(r"(?m)(?<![ \t])[ \t]+$", lambda match: "\n" * len(match[0]), text)


def _cards(text: str) -> list[str] | None:
    """Return the lines of a text in Fortran's fixed form, with blanks for its comments."""
    if not re.search(r"(?m)^[ \d]{5}", text):
        return None
    lines = _CARD.sub(lambda match: " " * len(match[0]), text).split("\n")
    filled = [line.rstrip() for line in lines if line.strip()]
    if any(line[:5].strip(" 0123456789") or line[6:].endswith("&") for line in filled):
        return None
    is_only_indented = not filled or filled[0][5:6].strip(" 0")
    return None if is_only_indented else lines


def _in_free_form(text: str) -> str:
    """Blank the labels of fixed form. A mark in column 6 goes on, so a line end is blanked."""
    if (lines := _cards(text)) is None:
        return text
    statements: list[str] = []
    pending = ""  # the empty lines since the last statement
    for line in lines:
        card = " " * len(line[:6]) + line[6:]
        if not line.strip():
            pending += f"{card}\n"
        elif line[5:6].strip(" 0"):
            statements[-1] = f"{statements[-1][:-1]} {' ' * len(pending)}{card}\n"
            pending = ""
        else:
            statements.append(f"{pending}{card}\n")
            pending = ""
    return ("".join(statements) + pending)[:-1]


def dialect_of(text: str, declared: Collection[str] = ()) -> Dialect:
    """Return the system that a text shows signs of, outside its comments and declared names.

    >>> [dialect_of(text).name for text in ("x + 0.5d0*x**2", "x + x.^2", "x + x^2  # double x;")]
    ['Fortran', 'MATLAB', '']
    """
    if (cards := _cards(text)) and _first_shown("\n".join(cards), declared) is FORTRAN:
        return FORTRAN
    return _first_shown(text, declared)


def _first_shown(text: str, declared: Collection[str]) -> Dialect:
    # Of a long polynomial, the start shows all the signs that there are.
    text = re.sub(f"({PLAIN_FACTOR}{{20}}){PLAIN_FACTOR}+", r"\1", text)
    text = re.sub(r"\n+", "\n", without_comments(text, _ANY, declared))
    text = re.sub(r"[A-Za-z][A-Za-z_]\w*", lambda m: "qq" if m[0] in declared else m[0], text)
    return next(d for d in DIALECTS if re.search(d.signs, text, re.MULTILINE))
