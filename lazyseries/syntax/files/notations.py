r"""The table of what files hold beyond formulas, and the scanner that applies it.

Each notation is a pattern and the tokens that it stands for. The first that matches wins, and
all between matches is an ordinary formula. So `In[1]:= 2 \cdot x (* twice *)` is
prompt, 2, *, x.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from ... import limits
from ..names import GREEK, function_called
from ..tokens import NAME, UNKNOWN_TERMS, Token, error_at, tokenize

_LINE_END = re.compile("\r*\n|[\r\x85\u2028\u2029]")
_IS_LATEX = re.compile(r"(?<!\\)\\(?:[a-zA-Z]{2}|\[(?![A-Z]\w+\])|\()|\$.*\$", re.DOTALL)
_START = r"(?:^|(?<=[;>?:])|(?<=\]:=))[ \t]*"
_FIELD = r"(?:QQ|ZZ|RR|CC|ZZ */ *\d+|GF\(\d+\))"
_SPACE = r"(?:\\math\w+\{\w\}|[CRKkQℂℝ])\^\{?\w+\}?"
_ARROW = r"(?:\|?--?>|[↦→⟼⟶]|\\(?:(?:long)?mapsto|to|(?:long)?rightarrow)\b)"
#: Words after a mark that is also an operator make it a comment.
_PROSE = r"[ \t]*(?![A-Za-z]+[(\[])[^\W\d]{3}"
#: A name with an accent counts as primed. Each has primes of its own, so that none is another.
_ACCENTS = {name: "'" * k for k, name in enumerate(["bar", "overline", "tilde", "hat"], 4)}

#: A pattern, and the kind of its token. None is no token, and the text is that of the match.
NOTATIONS: list[tuple[str, str | None]] = [
    # Our own output
    (r"^[#% ]*(?:variables|vars) *:.*", "declaration"),
    (r"^(?:Keller map|Pascal finite within \d+ steps|automorphism):.*", None),
    (r"^degree [-\d/]+:|(?<=\})\^\{\([-\d/]+\)\}(?= *=)", "degree"),
    # Prompts, and the marks of output
    (r"^[ \t]*(?:In ?\[\d+\]:=?|sage:|>>>|(?:gp ?)?>|\?|i\d+ :|\(%i\d+\))", "prompt"),
    (r"^[ \t]*(?:Out ?\[\d+\](?://\w+)?[=:]|%\d+ *=|o\d+ =(?=.*[{(|])|\(%o\d+\))", "output"),
    # Comments: of Python and Maple, Mathematica, C, Singular, Macaulay2, and TeX or MATLAB
    (r"\#.*|\(\*(?s:.*?)\*\)|/\*(?s:.*?)\*/|\x1a\s*\Z", None),
    (rf"{_START}(?://|--[ \t-]|--$|%).*|(?:(?<=\s)--|//|%){_PROSE}.*", None),
    # Declarations: of Singular, SageMath, Macaulay2, SymPy and MATLAB
    (rf"{_START}ring +\w+ *=[^;\n]*", "declaration"),
    (rf"{_START}\w+\.?<[\w, ]+> *:?=[^;\n]*", "declaration"),
    (rf"{_START}\w+ *:?= *(?:{_FIELD} *\[|(?:Polynomial|\w*Series)Ring\()[^;\n]*", "declaration"),
    (rf"{_START}(?:[\w, ()]+= *)?(?:\w+\.)?(?:var|symbols|Symbol)\([\"'][^()]*\)$", "declaration"),
    (rf"{_START}syms [\w ]+", "declaration"),
    # Statements that say nothing about the map
    (rf"{_START}(?:from \S+ )?import .*|{_START}[\w, ()]+= *\w+\.gens(?:\(\))?$", None),
    (rf"{_START}(?:restart|LIB \S+?|short *= *\d|(?:with|option|print)\(\w+\))(?:[;:]|$)", None),
    (rf"{_START}Clear(?:All)?\[.*?\]|\b(?:sympy|sp|np|numpy|math)\.(?=[^\W\d])", None),
    (rf"{_SPACE} *{_ARROW} *{_SPACE} *[,:;]?", None),
    # Heads
    (rf"\blambda +{NAME}(?: *, *{NAME})* *:", "arguments"),
    (r":\s*return\b|==|:=|=|\\coloneqq\b|\\colon\b|:(?=[ \t]*[^\s#])(?![^\n]*:=)", "="),
    (_ARROW, "->"),
    (r"(?<=[\w}\]])(?:['′’]+|\^\{?\\prime\}?)|'", "'"),
    # Ends and separators
    (r'["“”]|\\[ \t]*\n|(?<=[\])])~|(?<=[\d.])`[\d.]*', None),
    (r"(?<=[^\d\s.])\.(?=(?:[ \t$]|\\[\])]|\([\d.]+\))*$|\s*\\end\b)", None),
    (rf"(?:\\(?:text\w*|mbox)\{{ *where *\}}|\bwhere\b(?=\s+[$\\]|\s+{NAME} *:?=))", "where"),
    (r"\n", "newline"),
    (r":", ";"),
    (r"<", "["),
    (r">", "]"),
]
#: For files that are not LaTeX: the comments of PARI.
PLAIN: list[tuple[str, str | None]] = [(r"\\\\.*", None)]
#: For files that are.
LATEX: list[tuple[str, str | None]] = [
    (r"%.*|\\(?:label|tag\*?|[hv]space|[hv]?phantom)\{[^{}]*\}", None),
    (r"\\left *\\\{(?=\s*\\begin)|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?)\b", None),
    (r"\\(?:displaystyle|textstyle|nonumber|notag|par)\b|\\[,;:! ]|~", None),
    (r"\\begin\{(?:array|alignat\*?)\}\{[^{}]*\}|\\begin\{[\w*]+\}", "begin"),
    (r"\\end\{[\w*]+\}(?:\s*\\right *\\\})?", "end"),
    (r"\\\\(?:\[[\d.]+\w+\])?|\\cr\b", "row"),
    (r"\$+|\\\[(?![A-Z]\w+\])|\\[\]()]", "newline"),
    (r"&|\\q?quad\b", "gap"),
    (r"\\\{", "{"),
    (r"\\\}", "}"),
    (r"\\(?:cdot|times|ast)\b", "*"),
    (r"\\div\b", "/"),
    (r"\\[lc]?dots\w?\b|\\mathcal\{O\}", "dots"),
    (r"\\[dtc]?frac(?![a-zA-Z])", "fraction"),
    (
        rf"\\(?:wide)?(?:{'|'.join(_ACCENTS)})(?: +[a-zA-Z]|\{{\\?\w+\}})(?:_\d+|_\{{\d+\}})?",
        "accent",
    ),
    (
        r"\\(?:math(?:it|rm|bf|sf)|operatorname|text\w*)\{ *(?:\w|\\_)+ *\}(?:_\d+|_\{\d+\})?",
        "word",
    ),
    (r"\\[a-zA-Z]+(?:_\d+|_\{\d+\})?", "word"),
]
#: Numbers as PARI and Mathematica write them, and the backslash with which Maple breaks one.
_POWER_OF_TEN = re.compile(r"(?<![\w.])(\d+\.\d*) E(-?\d+)(?![\w.])|(\d+\.?\d*)\*\^(-?\d+)")
_BROKEN_NUMBER = re.compile(r"(?<=[\w.])\\\n[ \t]*(?=[\d.])")
_MATRIX = re.compile(r"matrix|array|cases")
_SPELLED = re.compile(r"\\(?:var)?([a-zA-Z]+)(?:\{ *((?:\w|\\_)+) *\})?(.*)")


def is_latex(text: str) -> bool:
    """Tell whether a text has the commands or the dollars of LaTeX, outside its comments."""
    return bool(_IS_LATEX.search(re.sub(r"\#.*|//.*|\(\*.*?\*\)", "", text)))


def prepared(text: str) -> str:
    """Return the text with plain line ends and each number in one piece. Lines keep their place."""
    limits.require(len(text), limits.TEXT_LENGTH, "the length of a formula")
    text = _LINE_END.sub("\n", text).removeprefix("\ufeff")
    if not re.search(r"\bE\b(?!\^)", _POWER_OF_TEN.sub("", text)):  # else E is a variable
        text = _POWER_OF_TEN.sub(lambda m: f" {m[1] or m[3]}E{m[2] or m[4]}", text)
    pieces = _BROKEN_NUMBER.split(text)
    # The line end that is taken out comes back as an empty continued line, after the number.
    return pieces[0] + "".join(re.sub(r"^[\d.]*(?![\d.]|\Z)", r"\g<0>\\\n", p) for p in pieces[1:])


@cache
def _table(latex: bool) -> tuple[re.Pattern[str], list[str | None]]:
    rows = [*NOTATIONS, *LATEX] if latex else [*NOTATIONS, *PLAIN]
    pattern = "|".join(f"({pattern})" for pattern, _ in rows)
    return re.compile(pattern, re.MULTILINE), [kind for _, kind in rows]


def _matches(text: str, latex: bool) -> Iterator[Token]:
    pattern, kinds = _table(latex)
    position = 0
    for match in pattern.finditer(text):
        yield from tokenize(text, position, match.start())
        position = match.end()
        if kind := kinds[(match.lastindex or 0) - 1]:
            yield Token(kind, match.group().strip(), match.start())
    yield from tokenize(text, position)


def scan(text: str, latex: bool) -> list[Token]:
    """Return the tokens of a prepared text. A prime becomes part of its name."""
    tokens: list[Token] = []
    environments: list[str] = []
    is_quoted = False
    for token in _matches(text, latex):
        kind, inside = token.kind, environments[-1] if environments else ""
        is_quoted &= kind != "newline"
        if kind == "'":
            is_attached = text[token.position - 1 : token.position].isalnum() or latex
            if tokens and tokens[-1].kind in ("name", "word") and is_attached and not is_quoted:
                primes = "'" * (1 if "prime" in token.text else len(token.text))
                tokens[-1] = tokens[-1]._replace(text=tokens[-1].text + primes)
            else:
                is_quoted = not is_quoted
            continue
        if kind == "dots":
            raise error_at(text, token.position, UNKNOWN_TERMS)
        if kind == "begin":
            environments.append(token.text if _MATRIX.search(token.text) else "")
            kind = "[" if environments[-1] and "eqnarray" not in token.text else "newline"
        elif kind == "end":
            kind = "]" if inside and "eqnarray" not in inside else "newline"
            del environments[-1:]
        elif kind == "row":
            kind = ";" if inside and "eqnarray" not in inside else "newline"
        elif token.text == "&" and "matrix" in inside:
            kind = ","
        elif kind == "word":
            token = token._replace(text=_word(text, token))
        elif kind == "accent":
            accent, *pieces = re.findall("[a-zA-Z0-9]+", token.text)
            name = "".join(pieces) + _ACCENTS[accent.removeprefix("wide")]
            token, kind = token._replace(text=name), "word"
        elif kind == "arguments":
            names = tokenize(
                text, token.position + len("lambda"), token.position + len(token.text) - 1
            )
            tokens += [token._replace(kind="("), *names, token._replace(kind=")")]
            kind = "->"
        tokens.append(token._replace(kind=kind))
    return tokens


def _word(text: str, token: Token) -> str:
    match = _SPELLED.fullmatch(token.text)
    assert match is not None
    command, content, index = match.groups()
    if not (content or command in GREEK.values() or function_called(command, is_call=True)):
        raise error_at(text, token.position, f"the command \\{command} has no meaning here")
    return (content or command).replace("\\", "") + index
