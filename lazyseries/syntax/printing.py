"""Sums of terms as text that parses back, and as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from .names import GREEK

_LATEX_ESCAPES = str.maketrans(
    {
        **{c: rf"\{c}" for c in "_&%$#{}"},
        **{"\\": r"\backslash ", "^": r"\hat{}", "~": r"\sim ", "<": r"\lt ", ">": r"\gt "},
    }
)


def monomial_text(names: Sequence[str], exponents: Sequence[int]) -> str:
    """Return a monomial as text, which is empty for 1."""
    pairs = zip(names, exponents, strict=True)
    return "*".join(name if e == 1 else f"{name}^{e}" for name, e in pairs if e)


def monomial_latex(names: Sequence[str], exponents: Sequence[int]) -> str:
    """Return a monomial as LaTeX, which is empty for 1."""
    pairs = zip(names, exponents, strict=True)
    return " ".join(name_latex(name) + ("" if e == 1 else f"^{{{e}}}") for name, e in pairs if e)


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


def _coefficient_latex(text: str) -> str:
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
    for mark in re.findall(r"[-+(){}]" if is_typeset else r"[-+() ]", text.removeprefix("-")):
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
            factor = _coefficient_latex(factor)
        if is_bracketed or (latex and monomial and "/" in factor):
            factor = rf"\left({factor}\right)" if latex else f"({factor})"
        factors = [monomial] if factor == "1" and monomial else filter(None, [factor, monomial])
        sign = (" - " if is_negative else " + ") if pieces else "-" * is_negative
        pieces.append(sign + (" " if latex else "*").join(factors))
    return "".join(pieces) or "0"


def order_text(names: Sequence[str], order: int, latex: bool = False) -> str:
    """Return the symbol for the terms from degree `order` on.

    >>> order_text("xy", 3), order_text("abcdefgh", 2)
    ('O(x, y)^3', 'O(a, ..., h)^2')
    """
    shown = [name_latex(name) if latex else name for name in names]
    if len(shown) > 6:
        shown[1:-1] = [r"\dots" if latex else "..."]
    return f"O({', '.join(shown)})^" + (f"{{{order}}}" if latex else str(order))
