"""Output in two dimensions. A row of exponents is read, and all else is refused as what it is.

     2    3
x + x  + y     is x + x^2 + y^3
"""

import re

from ..core.formulas.tokens import error_at

_REASON = (
    "this is output in two dimensions. Print it in one line: str() in SymPy, display2d: false in "
    "Maxima, lprint in Maple, InputForm in Mathematica, toString in Macaulay2"
)
_SMALL_PRINT = re.compile(r" [\w /+*⋅-]+")
_DRAWING = re.compile(r"^[^#%\n]*?[─╱╲⎛⎜⎝⎡⎢⎣]", re.MULTILINE)
_BAR = re.compile(r"(?<![^ (\[{])-+(?= *$| +[-+]|[,)\]}])|(?<=[-+=] )-+(?= )")


def _are_indices(row: str, line: str) -> bool:
    """Tell whether each piece of a row stands over or under a gap just after an operand."""
    if not _SMALL_PRINT.fullmatch(row) or not row.strip() or line.lstrip()[:1] in "#%":
        return False
    pieces = [match.span() for match in re.finditer(r"\S+(?: [-+] \S+)*", row)]
    fit = all(
        re.fullmatch(r"[\w)\]]", line[start - 1 : start]) and not line[start:end].strip()
        for start, end in pieces
    )
    return fit and (row.replace(" ", "").isdigit() or pieces[0][1] < len(line.rstrip()))


def _has_bar(above: str, line: str, below: str) -> bool:
    is_rule = line.startswith("---") and not line.strip("- ")
    if is_rule or above.lstrip()[:1] in "#%":
        return False
    for start, end in (match.span() for match in _BAR.finditer(line)):
        margins = (row[max(start - 1, 0) : start] + row[end : end + 1] for row in (above, below))
        is_covered = above[start:end].strip() and below[start:end].strip()
        if is_covered and not "".join(margins).strip() and not below[:start].strip()[-1:].isalpha():
            return True
    return False


def lowered(text: str) -> tuple[str, list[int]]:
    """Return the text with rows of exponents put into their lines, and the numbers of the rows."""
    if drawing := _DRAWING.search(text):
        raise error_at(text, drawing.end() - 1, _REASON)
    lines = ["", *text.split("\n"), ""]
    result, rows, position = list(lines), [], 0
    for k in range(1, len(lines) - 1):
        above, line, below = lines[k - 1 : k + 2]
        is_continued = above.rstrip().endswith((*"+-*/^,=([{",))
        if not is_continued and _are_indices(line, below):
            if not line.replace(" ", "").isdigit() or _are_indices(above, line):
                raise error_at(text, position + len(line.rstrip()) - 1, _REASON)
            result[k], result[k + 1] = "", _with_exponents(below, line)
            rows.append(k)
        elif _has_bar(above, line, below) or _are_indices(line, above):
            raise error_at(text, position, _REASON)
        position += len(line) + 1
    return "\n".join(result[1:-1]), rows


def _with_exponents(line: str, row: str) -> str:
    pieces, position = [], 0
    for exponent in re.finditer(r"\d+", row):
        pieces.append(f"{line[position : exponent.start()]}^{exponent[0]} ")
        position = exponent.end()
    return "".join(pieces) + line[position:]
