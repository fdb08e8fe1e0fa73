"""Output in two dimensions. A row of exponents is read, and all else is refused as what it is.

     2    3
x + x  + y     is x + x^2 + y^3
"""

import re

from ..core.formulas.syntax import Syntax
from .file import File

_REASON = (
    "this is output in two dimensions. Print it in one line: str() in SymPy, display2d: false in "
    "Maxima, lprint in Maple, InputForm in Mathematica, toString in Macaulay2"
)
_SMALL_PRINT = re.compile(r" [\w /+*⋅-]+")
_BAR = re.compile(r"(?<![^ (\[{])-+(?= *$| +[-+]|[,)\]}])|(?<=[-+=] )-+(?= )")
_DECIMAL = r"[-+]?\d*\.\d+(?:[eEdD][-+]?\d+)?"
#: The heading of a table of COSY or DACE, or a row with a coefficient and its exponents.
_TABLE = re.compile(
    rf"(?m)^[ \t]*(?:I +COEFFICIENT\b|(?:\d+[ \t]+)?(?:{_DECIMAL}[ \t]*){{1,9}}(?:[ \t]+\d+)+$)"
)


def _are_indices(row: str, line: str) -> bool:
    """Tell whether each piece of a row stands over or under a gap just after an operand."""
    if not _SMALL_PRINT.fullmatch(row) or line.lstrip()[:1] in "#%":
        return False
    pieces = [match.span() for match in re.finditer(r"\S+(?: [-+] \S+)*", row)]
    fit = all(
        re.fullmatch(r"[\w)\]]", line[start - 1 : start]) and not line[start:end].strip()
        for start, end in pieces
    )
    return fit and (row.replace(" ", "").isdigit() or pieces[0][1] < len(line))


def _has_bar(above: str, line: str, below: str) -> bool:
    for start, end in (match.span() for match in _BAR.finditer(line)):
        margins = (row[max(start - 1, 0) : start] + row[end : end + 1] for row in (above, below))
        is_covered = above[start:end].strip() and below[start:end].strip()
        if is_covered and not "".join(margins).strip() and not below[:start].strip()[-1:].isalpha():
            return True
    return False


def refuse_tables(file: File) -> None:
    """Raise for a table of coefficients."""
    if table := _TABLE.search(file.bare):
        raise file.error(
            table.end() - len(table[0].lstrip()),
            "this is a table of coefficients, as COSY and DACE print, and no formula. Read its "
            "columns in Python, and give them to SeriesRing.from_arrays",
        )


def exponents_above(file: File) -> dict[int, Syntax]:
    """Return the exponents in rows of their own: by where each stands, its token in its line."""
    if drawing := re.search("[─╱╲⎛⎜⎝⎡⎢⎣]", file.bare):
        raise file.error(drawing.start(), _REASON)
    rows = list(re.finditer(".+", file.bare))
    lines = ["", *(row[0] for row in rows), ""]
    exponents = {}
    for k, row in enumerate(rows):
        above, line, below = lines[k : k + 3]
        if not above.endswith((*"+-*/^,=([{",)) and _are_indices(line, below):
            if not line.replace(" ", "").isdigit() or _are_indices(above, line):
                raise file.error(row.end() - 1, _REASON)
            for digits in re.compile(r"\d+").finditer(file.bare, *row.span()):
                place = rows[k + 1].start() + digits.start() - row.start()
                exponents[digits.start()] = Syntax("raised", digits[0], (), file, place, place)
            whole = Syntax("row", row[0], (), file, *row.span())
            file.note(whole, "this is read as exponents of the line below")
        elif _has_bar(above, line, below) or _are_indices(line, above):
            raise file.error(row.start(), _REASON)
    return exponents


def with_exponents(tokens: list[Syntax], exponents: dict[int, Syntax]) -> list[Syntax]:
    """Return the tokens with such exponents moved to where they belong."""
    tokens = [*exponents.values(), *(token for token in tokens if token.start not in exponents)]
    return sorted(tokens, key=lambda token: token.start)
