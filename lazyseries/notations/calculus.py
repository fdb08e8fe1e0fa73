r"""Calculus as it is printed: \sum_{k=1}^\infty, Sum_{k>=1}, and \int_0^x ... dt."""

import re

from ..core.formulas.tokens import CLOSING, Token
from .editing import ENDS_OPERAND, Editor
from .source import Source

_NAMES = {"sum": "sum", "prod": "product", "int": "integral"}
_ENDS_TERM = {"=", ",", ";", "newline", "end", "gap", "where", *CLOSING}

_INTEGRAL = re.compile(
    r"\bIntegral(?:_\{(?P<limits>[^{}]*\.\.[^{}]*)\})? +"
    r"(?P<f>(?:(?!\bIntegral\b)[^=\n]){1,500}?) +d(?P<x>[a-z])\b"
)
_GROUP = r" *\{((?:[^{}]|\{[^{}]*\})*)\}"
_BINOMIAL = re.compile(rf"\\[dt]?binom{_GROUP}{_GROUP}")
_ALL_INTEGERS = re.compile(r"_\{(\w) *\\in *\\mathbb(?:\{Z\}| Z)\}")


def with_big_operators(source: Source, tokens: list[Token]) -> list[Token]:
    r"""Write \sum, \prod and \int as calls. A sum reaches to the next + or -."""
    for k in reversed([k for k, token in enumerate(tokens) if token.kind == "big"]):
        at, sign = Editor(tokens), tokens[k]
        name = _NAMES[re.findall("sum|prod|int", sign.text.lower())[0]]
        lower: list[Token] = []
        limits: list[str | Token] = []
        start = k + 1
        if sign.text.endswith("_") and at[at.end(start) + 1].kind == "^":
            caret = at.end(start) + 1
            lower = _argument(at, start)
            limits = [",", *_argument(at, caret + 1)]
            start = at.end(caret + 1) + 1
        elif any(token.kind == ".." for token in _argument(at, start)):  # as the OEIS writes it
            lower, start = _argument(at, start), at.end(start) + 1
        elif sign.text.endswith("_") or name != "integral":
            raise source.error(sign, r"this needs both its limits, as in \sum_{k=1}^{\infty}")
        at.replace(k, start - (at[start].kind != "*"), sign._replace(kind="name", text=name), "(")
        if name == "integral":
            end = _differential(source, at, start)
            limits = [",", *lower, *limits] if lower else []
            at.replace(end - (at[end - 1].kind == "*"), end + 1, ",", at[end + 1], *limits, ")")
        else:
            at.after(_term_end(at, start), ",", *lower, *limits, ")")
        tokens = at.result()
    return tokens


def _argument(at: Editor, k: int) -> list[Token]:
    return list(at.tokens[k + 1 : at.end(k)]) if at[k].kind == "{" else [at[k]]


def _term_end(at: Editor, start: int) -> int:
    end = at.end(start)
    while at[end + 1].kind not in _ENDS_TERM:
        if at[end + 1].kind in ("+", "-") and at[end].kind in (*ENDS_OPERAND, "index"):
            break
        end = at.end(end + 1)
    return end


def _differential(source: Source, at: Editor, start: int) -> int:
    """Return the place of the d that ends an integrand."""
    k = start
    while at[k].kind not in _ENDS_TERM:
        if at[k].text == "d" and at[k + 1].kind == "name":
            return k
        k = at.end(k) + 1
    raise source.error(at[start - 1], r"an integral ends in its variable, as in \int f \, dx")


def with_plain_operators(text: str) -> str:
    r"""Write as calls the integrals of the OEIS, and LaTeX's binomial coefficients.

    >>> with_plain_operators("Integral A(x)^2 dx + Integral_{t=0..x} t dt")
    'integral(A(x)^2, x) + integral(t, t=0..x)'
    """

    def integral(match: re.Match[str]) -> str:
        return f"integral({match['f']}, {match['limits'] or match['x']})"

    count = 1
    while count:  # from the inner ones out
        text, integrals = _INTEGRAL.subn(integral, text)
        text, binomials = _BINOMIAL.subn(r"\\operatorname{binomial}(\1, \2)", text)
        count = integrals + binomials
    return _ALL_INTEGERS.sub(r"_{\1=-\\infty}^{\\infty}", text)
