"""Trees and sums of terms as text that parses back, and as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gmpy2 import mpq, remove

from .tree import Given, Name, Number, Tree, fold
from .vocabulary import GREEK

_LATEX_ESCAPES = str.maketrans(
    {
        **{c: rf"\{c}" for c in "_&%$#{}"},
        **{"\\": r"\backslash ", "^": r"\hat{}", "~": r"\sim ", "<": r"\lt ", ">": r"\gt "},
    }
)


def exponent_text(exponent: int | mpq, latex: bool = False) -> str:
    """Return what follows a base: ^2, or ^(-1/2)."""
    if latex:
        return f"^{{{exponent}}}"
    return f"^{exponent}" if str(exponent).isdigit() else f"^({exponent})"


def monomial_text(bases: Sequence[str], exponents: Sequence[int | mpq], latex: bool = False) -> str:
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


def decimal_latex(text: str) -> str:
    """Return the same for a text with numbers such as 1e-7."""
    pieces = re.split(r"(?<=[0-9])e\+?(-?[0-9]+)", text)
    return "".join(
        rf" \cdot 10^{{{int(piece)}}}" if k % 2 else formula_latex(piece)
        for k, piece in enumerate(pieces)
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
        factor = coefficient[1:] if is_negative else coefficient
        if latex and not is_typeset:
            factor = formula_latex(factor)
        if is_bracketed or (latex and monomial and "/" in factor):
            factor = bracketed(factor, latex)
        if monomial:
            times = " " if latex else "*"
            factor = monomial if factor == "1" else factor + times + monomial
        if pieces:
            pieces.append(" - " if is_negative else " + ")
        elif is_negative:
            pieces.append("-")
        pieces.append(factor)
    return "".join(pieces) or "0"


def order_text(bases: Sequence[str], order: int | mpq, latex: bool = False) -> str:
    """Return the symbol for the terms from degree `order` on.

    >>> order_text("xy", 3), order_text("abcdefgh", 2)
    ('O(x, y)^3', 'O(a, ..., h)^2')
    """
    shown = list(bases)
    if len(shown) > 6:
        shown[1:-1] = [r"\dots" if latex else "..."]
    return f"O({', '.join(shown)}){exponent_text(order, latex)}"


# How tightly a printed formula holds together.
_SUM, _PRODUCT, _QUOTIENT, _SIGNED, _POWER, _ATOM = range(6)


class _Printed(NamedTuple):
    text: str
    level: int
    #: For a negation, what follows the minus when it is a later term of a sum.
    subtrahend: str | None = None

    def at(self, level: int) -> str:
        """Return the text for a place that needs this level."""
        return self.text if self.level >= level else f"({self.text})"


def tree_text(tree: Tree) -> str:
    """Return the formula that reads back as this tree.

    Only what no text can give comes back in another shape: Number(-1/3) as a quotient.

    >>> from .tree import Operation
    >>> x = Name("x")
    >>> tree_text(Operation("^", (Operation("+", (x, Operation("negate", (x,)))), x)))
    '(x - x)^x'
    """
    return fold([tree], _printed)[0].text


def _printed(node: Tree, operands: list[_Printed]) -> _Printed:
    if isinstance(node, Number):
        return _number(node.value)
    if isinstance(node, Given):
        return _Printed(str(node.value), _SUM)
    if isinstance(node, Name) or not (operands or node.name == "list"):
        return _Printed(node.name, _ATOM)
    match node.name, operands:
        case "+", [first, *others]:
            terms = [
                f" - {term.subtrahend}" if term.subtrahend else f" + {term.at(_PRODUCT)}"
                for term in others
            ]
            return _Printed(first.at(_PRODUCT) + "".join(terms), _SUM)
        case "*", [first, *others]:
            factors = [first.at(_QUOTIENT), *(factor.at(_SIGNED) for factor in others)]
            return _Printed("*".join(factors), _PRODUCT)
        case "/", [top, bottom]:
            return _Printed(f"{top.at(_PRODUCT)}/{bottom.at(_POWER)}", _QUOTIENT)
        case "negate", [operand]:
            return _Printed(f"-{operand.at(_POWER)}", _SIGNED, operand.at(_PRODUCT))
        case "prime", [function]:
            return _Printed(f"{function.text}'", _ATOM)
        case "call", [function, *others]:
            return _Printed(f"{function.at(_ATOM)}({', '.join(a.text for a in others)})", _ATOM)
        case "revert", [function, _]:
            return _Printed(f"revert({function.text})", _ATOM)
        case "^", [base, exponent]:
            return _Printed(f"{base.at(_ATOM)}^{exponent.at(_ATOM)}", _POWER)
    arguments = ", ".join(operand.text for operand in operands)
    return _Printed(f"[{arguments}]" if node.name == "list" else f"{node.name}({arguments})", _ATOM)


def _number(value: mpq) -> _Printed:
    """Print a decimal as one, since 1/4 would read back as a quotient."""
    odd, twos = remove(value.denominator, 2)
    rest, fives = remove(odd, 5)
    if rest != 1:
        return _Printed(str(value), _QUOTIENT)
    places = max(twos, fives)
    digits = str(abs(value) * 10**places).rjust(places + 1, "0")
    text = f"{digits[:-places]}.{digits[-places:]}" if places else digits
    return _Printed(f"-{text}", _SIGNED) if value < 0 else _Printed(text, _ATOM)
