r"""The systems whose files differ in what the same marks mean, and how to tell them apart.

`//` is a comment in C, a fraction in Julia and a floor in Python. So a text is of the first
dialect whose signs it shows, and that dialect's notations go before those that all files share.
A notation is a pattern without groups, and what it stands for: a kind of token, nothing, or a
reason to refuse the file.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias


class Refused(NamedTuple):
    """Why a notation cannot be read. {} stands for what was found."""

    reason: str


Notation: TypeAlias = tuple[str, "str | Refused | None"]


@dataclass(frozen=True, eq=False)
class Dialect:
    """A system: a pattern that only its files show, and what is special about them."""

    name: str
    signs: str
    notations: Sequence[Notation] = ()
    #: Whether statements run in order, and every product has its *.
    is_code: bool = False
    #: Whether 1/2 is 0.
    divides_whole: bool = False
    #: Whether [x -y] has two items.
    has_rows: bool = False
    #: The index of the first element of an array.
    first_index: int = 1


def nested(opening: str, closing: str, depth: int = 8) -> str:
    """Return the pattern of a comment that may hold others of its kind."""
    inner = f"|{nested(opening, closing, depth - 1)}" if depth else ""
    return rf"{opening}(?:(?!{opening}|{closing})[\s\S]{inner})*{closing}"


STARRED_COMMENT = nested(r"\(\*", r"\*\)")
#: Where a statement may start.
START = r"(?:^|(?<=[;>?:$])|(?<=\]:=))[ \t]*"
#: Brackets with at most one level of brackets in them.
BRACKETS = r"\((?:[^()]|\([^()]*\)){0,2000}\)"
#: An operator and a number or a letter, before another operator. No notation starts in it.
PLAIN_FACTOR = r"(?: ?[-+*^] ?(?:(?:0|[1-9]\d*)(?:\.\d+)?|[a-zA-Z]\d*)(?= ?[-+*^](?!=)))"
#: A name with an accent counts as primed. Each has primes of its own, so that none is another.
ACCENTS = {name: "'" * k for k, name in enumerate(["bar", "overline", "tilde", "hat"], 4)}
CONTROL = Refused(
    "{} is a condition or a loop, and a file is never run. Give the formulas that hold at the point"
)
_REMAINDER = (r" {0,80}%", Refused("% is a remainder here, which has no series"))
_ARRAYS: list[Notation] = [
    (r"\.(?=[*/^])", None),
    (r"\^ *[\d.]+(?![eE][-+]?\d)[^\W\d]", Refused("in Julia, x^2y is x^(2y). Write * or brackets")),
    (r"\bend(?:function)?\b", "finish"),
]

_FORTRAN_KIND = rf"(?: *\* *\d+| *{BRACKETS})?"
_FORTRAN_REAL = rf"(?:real|double +precision|complex){_FORTRAN_KIND}"
_FORTRAN_ATTRIBUTES = r"(?:[^\n:]*(?::[^\n:]+)*::|(?= +[a-z]))"
_FORTRAN_HEADING = (
    rf"(?:(?:pure|elemental|recursive|{_FORTRAN_REAL}) +)*(?:subroutine|function) +\w+ *"
    rf"{BRACKETS}(?: *result *\( *\w+ *\))?"
)
FORTRAN = Dialect(
    "Fortran",
    r"\A(?![^^]*\^)(?s:.*?)(?:^ *!|& *$|^ {5}[@&$]|\d\.\d*[dD]\d|"
    r"\d\.?_[dw]p\b|\.\d*_8\b|^ {6}(?:\w+ *=.*\*\*|(?i:function |end$))"
    r"|^ *(?i:function) +\w+ *\((?=(?s:.{0,2000}?)[\w)]\*\*[\d(])"
    r"|^ *(?i:subroutine |implicit |end +function|double +precision|real *[(*:,]|real +[a-z]))",
    [
        (r"!.*", None),
        (rf"^[ \t]*(?i:{_FORTRAN_HEADING})", "routine"),
        (r"^[ \t]*(?i:end(?: *(?:subroutine|function|module|program).*|\b))", "finish"),
        (r"^[ \t]*(?i:(?:implicit|use|module|program|dimension|intent|external)\b[ ,(].*)", None),
        (
            r"^[ \t]*(?i:(?:contains|continue|return|private|public|save) *$|parameter *(?=\())",
            None,
        ),
        (r"^[ \t]*(?i:integer.*:: *\w+ *= *(?:\w*kind *\([^()]*\)|real\d+))", None),
        (r"^[ \t]*(?i:(?:print *\*|write *\().*)", "skipped"),
        (rf"^[ \t]*(?i:{_FORTRAN_REAL}{_FORTRAN_ATTRIBUTES})", "type"),
        (rf"(?i:^[ \t]*integer{_FORTRAN_KIND}{_FORTRAN_ATTRIBUTES})", "integer"),
        (r"\( *:(?: *, *:)* *\)", None),
        (r"^[ \t]*(?i:(?:do|select)\b(?! *=))", CONTROL),
        (
            r"^[ \t]*(?i:(?:call|common|data|include)\b(?! *=))",
            Refused("{} is not run. Assign each value"),
        ),
        (r"\(/", "["),
        (r"/\)", "]"),
    ],
    is_code=True,
    divides_whole=True,
)

PYTHON = Dialect(
    "Python",
    r"^[ \t]*(?:def \w+ *\(|import \w|from \S+ import )"
    r"|(?<![<\w])(?:np|numpy|math|sp|sympy|mpmath)\.\w"
    r"|\A(?=(?s:.*)(?:\*\*|^sage:|\bvar\(|\.<))(?s:.*)\d//\d",
    [
        (r'[rR]?(?s:""".*?(?:"""|\Z)' r"|'''.*?(?:'''|\Z))", None),
        (rf"^[ \t]*def +\w+ *{BRACKETS}[^:\n]*:", "routine"),
        (r"(?<=:)\n[ \t]+[\"'].*[\"']$", None),
        (r"\n(?=[^\s#])", "finish"),
        (r"^@.*|, *dtype *= *[\w.]+|: *(?:float|int)(?= *=)", None),
        (r"^class\b", Refused("a class is not read. Give one function, or the formulas")),
        (r"^if __name__(?s:.*)", "skipped"),
        (
            r" {0,80}//",
            Refused("// rounds down in Python, which has no series. For a quotient, write /"),
        ),
        _REMAINDER,
    ],
    is_code=True,
    first_index=0,
)

_QUALIFIERS = r"(?:(?:static|inline|const|constexpr|extern|public|private|final|export|pub) +)*"
_C_REAL = (
    r"(?:(?:long +)?double|float|auto|T(?= \w)|(?:vec|float|double)[234]|(?:std::)?\w+<[\w, :]+>)"
)
_C_INTEGER = r"(?:(?:unsigned +)?(?:int|long|short)|unsigned|size_t)"
_BRACED: list[Notation] = [
    (r"//.*|/\*(?s:.*?)\*/", None),
    (
        rf"^[ \t]*#[ \t]*define +(?=\w+[ \t]+(?:-?[\w.]+(?:(?<=[\d.][eE])[-+]\d+f?)?|{BRACKETS})"
        r"[ \t]*(?:$|/[/*]))",
        "define",
    ),
    (r"^#(?:ifndef|define) +\w+_H\w*$|^(?:namespace +\w+|extern +\"C\")\s*\{", None),
    (r"^[ \t]*#[ \t]*(?:define|if|else|undef)\w*", Refused("{} is not run. Write the formula out")),
    (r"^[ \t]*(?:using|use|typedef|struct) .*;", None),
    (r"\((?=\*)", "("),
    (r"\+\+|--", Refused("{} is not read. Write x = x + 1 or x = x - 1")),
    (r"\b[a-z]\w*(?:\.|->)[a-z]\w*\b(?!\()", "field"),
    _REMAINDER,
]
JAVASCRIPT = Dialect(
    "JavaScript",
    r"\A(?!(?s:.*)\b(?:double|float)\b)(?s:.*?)"
    r"(?:\bMath\.\w|\bfunction +\w+ *\([^()]*\)\s*\{|^ *(?:const|let|var) .*\) *=>)",
    [
        (rf"^[ \t]*{_QUALIFIERS}function +\w+ *{BRACKETS}[^{{;]{{0,80}}\{{", "routine"),
        (rf"^[ \t]*(?:const|let|var) +\w+ *= *{BRACKETS} *=> *\{{", "routine"),
        (r"\b(?:const|let|var) +(?=\w+ *[=,;])", "type"),
        (r"=>", "->"),
        *_BRACED,
    ],
    is_code=True,
    first_index=0,
)
RUST = Dialect(
    "Rust",
    r"\bfn +\w+ *\(|\.pow[if]\(|[\d.]_?f(?:32|64)\b|: f64"
    r"|\.(?:a?(?:sin|cos|tan)h?|exp|ln|sqrt)\(\)",
    [
        (rf"^[ \t]*{_QUALIFIERS}fn +\w+ *{BRACKETS}[^{{]{{0,80}}\{{", "routine"),
        (r"\b(?:let(?: +mut)?|const) +|: *f(?:32|64)\b", None),
        *_BRACED,
    ],
    is_code=True,
    divides_whole=True,
    first_index=0,
)
C = Dialect(
    "C",
    r"\b(?:double|float|void|(?:vec|float|double)[234])[ *&]+\w+ *[=(,;)\[]|std::|^template *<"
    r"|^\w+ \w+\((?:const )?\w+[ *&]+\w+[^()]*\)\s*\{"
    r"|\bM_(?:PI|E|SQRT|LN)|\d\.\d*f\b.{0,200};"
    r"|^[ \t]*(?:\*\w+ *=|#(?:include|define)\b)|[-+*/]=.{0,200}\b(?:pow\(|\w\*\w).{0,200};",
    [
        (r"(?<=\})\s*int +main\b(?:.*\}$|(?s:.*?)(?:^\}|\Z))", "skipped"),
        (
            rf"^[ \t]*(?:[\w:<>,]+[ *&]+){{1,6}}\w+ *(?:= *\[[&=]?\])?{BRACKETS}"
            r"(?:\s*(?:const|noexcept|-> *\w+))*\s*\{",
            "routine",
        ),
        (r"^[ \t]*template *<.*>|(?<=\w)\[\](?= *=)", None),
        (
            r"(?<![\w.])(?<![eE][-+])(?:0\d+(?![\w.])|\d+(?![eE][-+]?\d|[dDfFL]\b)[a-zA-Z]\w*)",
            Refused("{} is not read as a number. Write it in base ten, without a suffix"),
        ),
        (r"\( *(?:double|float) *\)|static_cast<(?:double|float|T)>|\bT(?=\([\d.])", "cast"),
        (rf"\( *{_C_INTEGER} *\)", Refused("{} rounds, which has no series")),
        (rf"\b{_QUALIFIERS}{_C_REAL}(?: +const)?[ *&]+(?=[^\W\d])", "type"),
        (rf"\b{_QUALIFIERS}{_C_INTEGER} +(?=[^\W\d])", "integer"),
        (r"^[ \t]*[A-Za-z]\w* +(?=\w+;)(?<!return )", "type"),
        *_BRACED,
    ],
    is_code=True,
    divides_whole=True,
    first_index=0,
)

MAXIMA = Dialect(
    "Maxima",
    r"\A[^$\\]*?(?:[\w)\]] ?\$(?=[ \t]*(?:$|\w+ *:))|%(?:e|pi|i)\b(?!\.\w| +\w)|\(%[io]\d)",
    [
        (r"\$", ";"),
        (
            r"\b(?:display2d|ratprint|fpprec) *: *\w+|\bkill\(\w+\)|(?<=\(%o\d\) )(?:false|done)",
            None,
        ),
        (
            r" {0,80}%(?!(?:e|pi|i|gamma|phi)\b)\w*",
            Refused("{} is an earlier result. Write it out"),
        ),
    ],
)

#: Where a formula holds, as |x| < 1, which is nothing to a formal series.
_DOMAIN = r"(?:\|[^|\n]+\| *(?:<|\\l[el]q?\b) *[\w/]+(?:\.\d+)?|\w *\\in *\\mathbb\{[RC]\})"
LATEX = Dialect(
    "LaTeX",
    r"(?<!\\)\\(?:[a-zA-Z]{2}|\[(?![A-Z]\w+\])|\()|\A[^$]*\$[^$]*\$",
    [
        (r"%.*|\\(?:label|tag\*?|[hv]space|[hv]?phantom)\{[^{}]*\}", None),
        (r"\\(?:documentclass|usepackage|(?:sub)*section|title|author|maketitle)\b.*", None),
        (r"\\left *\\\{(?=\s*\\begin)|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?)\b", None),
        (r"\\(?:displaystyle|textstyle|nonumber|notag|par|noindent)\b|\\[,;:! ]|~", None),
        (r"\\begin\{(?:array|align(?:ed)?at\*?)\}\{[^{}]*\}|\\begin\{[\w*]+\}", "begin"),
        (r"\\end\{[\w*]+\}(?:\s*\\right *\\\})?", "end"),
        (r"\\\\(?:\[[\d.]+\w+\])?|\\cr\b", "row"),
        (r"\$+|\\\[(?![A-Z]\w+\])|\\[\]()]", "newline"),
        (r"\\(?:text\w*|mbox|mathrm|intertext)\{[ ,]*(?:where|with) *\}", "where"),
        (r"\\(?:text\w*|mbox)\{[ ,]*and *\}|\band\b(?=\s+[$\\])", ","),
        (r"\\(?:text\w*|mbox)\{ *(?:if|for|otherwise)\b[^{}]*\}", Refused(
            "{} is a condition. Keep only the formula that holds at the point"
        )),
        (rf"\\q?quad[ $]*(?:{_DOMAIN}|\({_DOMAIN}\))", "skipped"),
        (r"&|\\q?quad\b", "gap"),
        (r"\\over(?![a-zA-Z])", "over"),
        (r"\\(?:sum|prod)_\{\w+ *(?:>|\\geq?) *-?[\w+*]+\}", "onward"),
        (r"\\(?:sum|prod|int)(?:\\limits)?(?![a-zA-Z])(?: *_)?", "big"),
        (r"\\infty(?![a-zA-Z])", "infinity"),
        (r"\\\{", "{"),
        (r"\\\}", "}"),
        (r"\\(?:cdot|times|ast)\b", "*"),
        (r"\\div\b", "/"),
        (r"\\[lc]?dots\w?\b", "dots"),
        (r"\\[dtc]?frac(?![a-zA-Z])", "fraction"),
        (r"\^(?:\\top\b|\{\\top\}|\{\\math\w+\{T\}\})|(?<=matrix\})\^(?:T|\{T\})", None),
        (
            rf"\\(?:wide)?(?:{'|'.join(ACCENTS)})(?: +[a-zA-Z]|\{{\\?\w+\}})(?:_\d+|_\{{\d+\}})?",
            "accent",
        ),
        (
            r"\\(?:math(?:it|rm|bf|sf|cal)|operatorname|text\w*)\{ *(?:\w|\\_)+ *\}"
            r"(?:_\d+|_\{\d+\})?",
            "word",
        ),
        (r"\\(?!(?:long)?mapsto|to\b|(?:long)?rightarrow|colon|sum|prod|[pb]?mod|mathbb|mathcal|prime)"
         r"[a-zA-Z]+(?:_\d+|_\{\d+\})?", "word"),
    ],
)  # fmt: skip

JULIA = Dialect(
    "Julia",
    r"^(?:using \w|julia>|@(?:variables|syms|polyvar) )|\w::[A-Z]|\d//\d|\(\d+ // \d+\)|ℯ|@\. "
    r"|^\w+\([\w, ]+; *\w+ *=|= *begin$|^ *function +\w+!? *\(|^const \w+ *=[^;\n]*$|[\d*]im\b",
    [
        (nested("#=", "=#") + r"|#=(?s:.*)|" r'(?s:""".*?(?:"""|\Z))', None),
        (rf"^[ \t]*(?:@inline +)?function +\w+!? *{BRACKETS}(?:::\w+)?(?: *where .*)?", "routine"),
        (rf"^\w+(?:{BRACKETS} *= *begin\b|\([^()=\n]*=[^()\n]*\) *=(?!=))", "routine"),
        (r"^using .*|::\w+(?:\{[\w, ]*\})?|@\.|@SVector|\bSA(?=\[)|\bnothing\b", None),
        (r"(?<=[a-z\d])\.(?=\()(?<!\b\d\.)|\.(?=[-+=] )(?<= \.)", None),
        (r"//(?= ?\d)", "//"),
        (r"\bim\b", "imaginary"),
        *_ARRAYS,
        _REMAINDER,
    ],
    is_code=True,
    has_rows=True,
)

MATLAB = Dialect(
    "MATLAB",
    r"(?<![\d.])\.[*/]|\.\^|[a-z.]\d+\.[*/]|@\(|^ *(?:function|>>) |^syms "
    r"|\.\.\.[ \t]*\n[^=\n]*(?:;|\.\.\.)",
    [
        (r"^[ \t]*%\{[ \t]*$(?s:.*?)(?:^[ \t]*%\}|\Z)|%.*", None),
        (r"\.\.\..*\n(?=[^\n=]*[\w)\]])", None),
        (rf"^[ \t]*function +(?:[\w, \[\]]+= *)?\w+ *{BRACKETS}", "routine"),
        (r"\b(?:clear(?: all)?|clc|close all|format \w+)\b|\.'", None),
        *_ARRAYS,
    ],
    is_code=True,
    has_rows=True,
)

MACAULAY2 = Dialect(
    "Macaulay2",
    r"^i\d+ : ",
    [(r"--.*|^o\d+ : .*", None), (r"^o\d+ = \|.*", "skipped"), (r"^o\d+ =", "output")],
)

MATHEMATICA = Dialect(
    "Mathematica",
    r"\b[A-Z][a-z]\w+\[(?!\d+\])|[a-z\]]_[\],}]|\\\[[A-Z]|^(?:In|Out)\[\d+\](?::=|=|//)|\d`|\}\s*//"
    r"| /\. ",
    [
        (r"// *(?:(?:Full)?Simplify|Expand|Factor|Together|N|\w+Form)\b", None),
        (r"^(?:Plot(?:3D)?|Print)\[[^\n;]*\](?=;|$)", "skipped"),
        (r"\bArcTan\[[^\[\],]*,", Refused("for ArcTan[x, y], write atan2(y, x)")),
        (r"// *[A-Z]\w*|/\.(?!\d)|/@|@@?", Refused("{} is not run. Give the result that it has")),
    ],
)

OEIS = Dialect(
    "OEIS",
    r"^ *(?:%[A-Z] A\d{6}|(?:[EOL]\.g|G)\.f\.|Expansion of )",
    [
        (r"^(?:%[FN] A\d{6})? *(?:Expansion of +)?(?i:(?:[eol]\.)?g\.f\.)"
         r"(?: *(?:\w\(\w\) )?(?:satisfies|is)\b)? *[:=]?", None),
        (r"^(?:%N A\d{6})? *Expansion of|\.? - _[A-Z][^_\n]*_,.*| in powers of \w\b", None),
        (r" \([A-Za-z][a-z]{4,}(?: [^()\n]*)?\)(?=\.|$)", "skipped"),
        (r" is the [eo.]*g\.f\..*|(?<=[\d)])(?<!\(\w\)) = [^=\n]*\+ *\.\.\.+", "skipped"),
        (r"^%[A-Z] A\d{6}.*|\. +(?:[\[(-] ?)?[A-Z][a-z]+ .*", "skipped"),
        (r"\. (?=[EOL]\.g\.f\.)", Refused("a second formula starts here. Keep only one")),
    ],
)  # fmt: skip

PLAIN = Dialect("", "")
_DIALECTS = [PYTHON, JAVASCRIPT, RUST, FORTRAN, C, MAXIMA, LATEX, JULIA, MATLAB, MACAULAY2]
_DIALECTS += [OEIS, MATHEMATICA, PLAIN]
_COMMENTS = re.compile(
    r"\#(?!include|define).*|(?<![\d}])(?<![\d}] )//.*|/\*(?s:.*?)(?:\*/|\Z)"
    rf"|(?=\(\* )(?:{STARRED_COMMENT}|(?s:.*))"
    r"|(?:%|--|\\\\) [A-Za-z]{2}.*|(?<=^!).*",
    re.MULTILINE,
)


def dialect_of(text: str) -> Dialect:
    """Return the system that a text shows signs of, outside its comments.

    >>> [dialect_of(text).name for text in ("x + 0.5d0*x**2", "x + x.^2", "x + x^2  # double x;")]
    ['Fortran', 'MATLAB', '']
    """
    # Of a long polynomial, the start shows all the signs that there are.
    text = _COMMENTS.sub("", re.sub(f"({PLAIN_FACTOR}{{20}}){PLAIN_FACTOR}+", r"\1", text))
    return next(d for d in _DIALECTS if re.search(d.signs, text, re.MULTILINE))
