"""Sums of terms as text that parses back, and as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from .names import GREEK

_LATEX_ESCAPES = str.maketrans(
    {
        **{c: rf"\{c}" for c in "_&%$#{}"},
        **{"\\": r"\backslash ", "^": r"\hat{}", "~": r"\sim ", "<": r"\lt ", ">": r"\gt "},
    }
)


def exponent_text(exponent: Any, latex: bool = False) -> str:
    """Return what follows a base: ^2, or ^(-1/2)."""
    if latex:
        return f"^{{{exponent}}}"
    return f"^{exponent}" if str(exponent).isdigit() else f"^({exponent})"


def monomial_text(bases: Sequence[str], exponents: Sequence[Any], latex: bool = False) -> str:
    """Return a monomial in bases that are printed already. It is empty for 1."""
    powers = []
    for base, e in zip(bases, exponents, strict=True):
        if e:
            base = bracketed(base, latex) if " " in base or base[0] == "-" else base
            powers.append(base if e == 1 else base + exponent_text(e, latex))
    return (" " if latex else "*").join(powers)


def bracketed(text: str, latex: bool) -> str:
    """Return a formula in brackets."""
    return rf"\left({text}\right)" if latex else f"({text})"


def difference_text(name: str, value: str, latex: bool, is_typeset: bool) -> str:
    """Return x - a.

    >>> [difference_text("x", a, False, False) for a in ("-1/2", "1 + i")]
    ['x + 1/2', 'x - (1 + i)']
    """
    value_text = sum_text([(value, "")], latex, is_typeset)
    if _is_sum(value, is_typeset):
        return f"{name} - {bracketed(value_text, latex)}"
    return f"{name} + {value_text[1:].lstrip()}" if value[0] == "-" else f"{name} - {value_text}"


def name_latex(name: str) -> str:
    r"""Return a name as LaTeX. Nothing in it is taken as markup.

    >>> print(*map(name_latex, ["x", "x_12", "theta", "α", "a_b"]))
    x x_{12} \theta \alpha \mathit{a\_b}
    """
    match = re.fullmatch(r"(.*?[^_0-9])_?([0-9]+)", name)
    stem, index = (match[1], f"_{{{match[2]}}}") if match else (name, "")
    if (word := GREEK.get(stem) or stem) in GREEK.values():
        return f"\\{word}{index}"
    escaped = stem.translate(_LATEX_ESCAPES)
    return (escaped if len(stem) == 1 else rf"\mathit{{{escaped}}}") + index


def words_latex(text: str) -> str:
    """Return a sentence as LaTeX outside of mathematics. Nothing in it is taken as markup."""
    return re.sub(r"[\\_&%$#{}^~<>]", lambda mark: f"${mark[0].translate(_LATEX_ESCAPES)}$", text)


def formula_latex(text: str) -> str:
    """Return the text of a coefficient as LaTeX."""

    def convert(match: re.Match[str]) -> str:
        if match["top"]:
            return rf"\frac{{{match['top']}}}{{{match['bottom']}}}"
        if match["exponent"]:
            return f"^{{{match['exponent']}}}"
        if match["name"]:
            return name_latex(match["name"])
        return " " if match.group() == "*" else match.group().translate(_LATEX_ESCAPES)

    return re.sub(
        r"(?P<top>\d+)/(?P<bottom>\d+)|\d+|\^(?P<exponent>\d+)|(?P<name>[^\W\d]\w*)|.",
        convert,
        text,
    )


def _is_sum(text: str, is_typeset: bool) -> bool:
    """Tell whether a coefficient needs brackets to be a factor."""
    depth = 0
    marks = r"[-+(){}]" if is_typeset else r"[() ]|(?<![0-9]e)[-+]"
    for mark in re.findall(marks, text.removeprefix("-")):
        if mark in "(){}":
            depth += 1 if mark in "({" else -1
        elif depth == 0:
            return True
    return False


def sum_text(
    terms: Iterable[tuple[str, str]], latex: bool = False, is_typeset: bool = False
) -> str:
    """Return the sum of terms, each the text of a coefficient and a printed monomial.

    With `is_typeset`, the coefficients are LaTeX already.

    >>> sum_text([("-1", ""), ("1", "x"), ("-1/2", "y"), ("1 + i", "x*y")])
    '-1 + x - 1/2*y + (1 + i)*x*y'
    """
    pieces: list[str] = []
    for coefficient, monomial in terms:
        is_bracketed = _is_sum(coefficient, is_typeset) and bool(monomial or pieces)
        is_negative = coefficient.startswith("-") and not is_bracketed
        factor = coefficient[is_negative:]
        if latex and not is_typeset:
            factor = formula_latex(factor)
        if is_bracketed or (latex and monomial and "/" in factor):
            factor = bracketed(factor, latex)
        factors = [monomial] if factor == "1" and monomial else filter(None, [factor, monomial])
        sign = (" - " if is_negative else " + ") if pieces else "-" * is_negative
        pieces.append(sign + (" " if latex else "*").join(factors))
    return "".join(pieces) or "0"


def order_text(bases: Sequence[str], order: Any, latex: bool = False) -> str:
    """Return the symbol for the terms from degree `order` on.

    >>> order_text("xy", 3), order_text("abcdefgh", 2)
    ('O(x, y)^3', 'O(a, ..., h)^2')
    """
    shown = list(bases)
    if len(shown) > 6:
        shown[1:-1] = [r"\dots" if latex else "..."]
    return f"O({', '.join(shown)}){exponent_text(order, latex)}"
