"""Where a program's arithmetic is not that of a formula: 0.5d0, 1//2, and [x -y] in MATLAB."""

import re
from itertools import pairwise

from ..core.formulas.tokens import Token, tokenize
from ..core.formulas.vocabulary import Vocabulary
from .dialects import FORTRAN, MATHEMATICA, MATLAB, MAXIMA, PLAIN, PYTHON, C
from .editing import ENDS_OPERAND, STARTS_OPERAND, Editor
from .integers import check_integers
from .scanner import formula_at
from .source import Source

_SUFFIXED = re.compile(r"([\d.]+(?:[eE][-+]?\d+)?)(?:(_\w+|f32|f64)|([dDfFLijbq])([-+]?\d+)?)")


def with_plain_arithmetic(source: Source, tokens: list[Token], declared: Vocabulary) -> list[Token]:
    """Return the tokens as a formula would have them."""
    check_integers(source, tokens)
    if source.dialect.has_rows:
        _check_precedence(source, tokens)
    is_ordinary = not (source.dialect.is_code or source.dialect is MATHEMATICA)
    if is_ordinary and not re.search(r"[\d.][_dDfFLijbq]|-- ", source.text):
        return tokens
    names = {a.text for a, b in pairwise(tokens) if a.kind == "name" and b.kind not in ("(", "=")}
    result: list[Token] = []
    for token in tokens:
        kind = token.kind
        follows_operand = bool(result) and result[-1].kind in ENDS_OPERAND
        is_pointer = kind == "*" and not follows_operand and source.dialect is C
        if kind == "number" and (suffixed := _SUFFIXED.fullmatch(token.text)):
            result += _number(source, token, suffixed, names, declared)
        elif kind == "-" and follows_operand and source.text.startswith("-- ", token.position):
            source.note(token, "-- is read as two signs. For a comment, write #")
            result.append(token)
        elif kind == "//":
            result.append(token._replace(kind="/"))
        elif kind != "cast" and not is_pointer:
            if (
                follows_operand
                and source.dialect is MATHEMATICA
                and _is_factor(source, result[-1], token)
            ):
                result.append(token._replace(kind="*"))
            result.append(token)
    return result


def _is_factor(source: Source, before: Token, token: Token) -> bool:
    """Tell whether a space is Mathematica's product, which makes 1/2 x a half of x."""
    gap = source.text[before.position + len(before.text) : token.position]
    is_argument = token.kind == "[" or source.signatures.called(before.text, is_call=True)
    return token.kind in STARTS_OPERAND and gap == " " and not is_argument


def _number(
    source: Source, token: Token, suffixed: re.Match[str], names: set[str], declared: Vocabulary
) -> list[Token]:
    """Return the value of 1.5d-3 or 0.5f, unless the letter is a name and this a product."""
    digits, kind, letter, exponent = suffixed.groups("")
    dialect, text = source.dialect, token.text
    if kind[1:2].isdigit() and dialect is not FORTRAN:
        if not re.fullmatch(r"[\d._]+", text):
            raise source.error(token, "this suffix of a number is not known. Remove it")
        return [token._replace(text=text.replace("_", ""))]  # as in 1_000
    name = letter + exponent if exponent.isdigit() else letter  # as in 2d1 and in 2d-1
    may_be_factor = dialect not in (FORTRAN, C)
    is_name = bool(declared.find(name)) or (may_be_factor and name in names)
    if letter in ("i", "j") and not is_name and dialect in (PYTHON, MATLAB):
        return formula_at(token.position, f"({digits}*I)")
    if letter and (is_name or not _is_suffix(source, digits, letter)):
        if exponent and not is_name and (letter in "dD" or "." in digits):
            source.note(token, f"{text} is read with a name {name}. For a power of ten, write e")
        return list(tokenize(source.text, token.position, token.position + len(text)))
    number = f"{digits}e{exponent}" if exponent else digits
    if exponent and "e" in digits.lower():
        raise source.error(token, "this number has two exponents. For a product, write *")
    if not dialect.is_code:
        source.note(token, f"{text} is read as the number {number}. For a product, write *")
    return [token._replace(text=number)]


def _is_suffix(source: Source, digits: str, letter: str) -> bool:
    """Tell whether a letter after a number is more likely a part of it than a factor."""
    if letter in "dDfF" and not source.dialect.is_code:
        return "." in digits or (letter in "dD" and "**" in source.text)
    if letter == "b":
        return source.dialect is MAXIMA
    if letter == "q":
        return source.dialect is FORTRAN
    return source.dialect.is_code and letter not in "ij"


def _check_precedence(source: Source, tokens: list[Token]) -> None:
    """Refuse the chains that MATLAB and Julia group in another way than we do."""
    at = Editor(tokens)
    for k, token in enumerate(tokens):
        if token.kind == "/" and at[at.factor_end(k) + 1].kind == "//":
            raise source.error(token, "in Julia, a/b//c is a/(b//c). Add the brackets")
        is_matlab_power = token.kind == "^" and source.dialect is MATLAB
        if is_matlab_power and at.factor_end(k) > at.operand_end(k):
            raise source.error(token, "in MATLAB, a^b^c is (a^b)^c. Add the brackets")


def with_rows(source: Source, tokens: list[Token]) -> list[Token]:
    """Put commas where MATLAB and Julia part the items of [ ] by a space or a line end."""
    at, has_rows = Editor(tokens), source.dialect.has_rows
    for start, end in at.partner.items():
        is_list = at[start].text == "[" and at[start - 1].kind not in ENDS_OPERAND
        is_whole_formula = at[end + 1].kind in ("end", "newline", ";", ")", "]")
        has_commas = any(at[k].kind == "," for k in at.commas[start])
        if not is_list or not is_whole_formula or (has_commas and not has_rows):
            continue
        k = start
        while (k := at.end(k + 1)) < end - 1:
            if at[k].kind not in ENDS_OPERAND or not _starts_item(source, at, k + 1):
                continue
            is_row = at[k + 1].kind == "newline"
            if not has_commas and (has_rows or is_row):
                at.after(k, ",")
            if not has_rows and is_row:
                reading = "this line is read as a new item. To go on, end the last in an operator"
                source.note(at[k + 2], reading)
            elif has_commas or (not has_rows and source.dialect is PLAIN and at[k + 1].kind == "-"):
                source.note(at[k + 1], "the formula is read on here. For a new item, add a comma")
    return at.result()


def _starts_item(source: Source, at: Editor, k: int) -> bool:
    """Tell whether MATLAB would start an item at a token that follows an operand."""
    token, text = at[k], source.text
    if token.kind == "newline":
        return at[k + 1].kind in (*STARTS_OPERAND, "+", "-")
    is_apart = text[token.position - 1].isspace() and at[k - 1].position != token.position
    is_sign = token.kind in ("+", "-") and not text[token.position + 1].isspace()
    return is_apart and (is_sign or token.kind in STARTS_OPERAND)
