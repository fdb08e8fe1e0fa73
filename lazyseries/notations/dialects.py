r"""The systems whose files differ in what the same marks mean, and how to tell them apart.

`//` is a comment in C, a fraction in Julia and a floor in Python. So a text is of the first
dialect whose signs it shows outside its comments. The notations of each are in `tables`.
"""

from dataclasses import dataclass

_PLAIN_OPERAND = r"(?:(?:0|[1-9]\d*)(?:\.\d+)?|[a-ce-zA-Z]\d*)(?: [a-ce-z]\d*)*"
#: An operator and a number or letters, before another operator. No notation starts in it.
PLAIN_FACTOR = rf"(?: ?[-+*^] ?{_PLAIN_OPERAND}(?= ?[-+*^](?![=^])))"
MAXIMAS_CONSTANT = r"%(?:e|pi|i|gamma|phi)\b(?!\.\w| +\w)"


@dataclass(frozen=True, eq=False)
class Dialect:
    """A system. Its `signs` are a pattern that only its files show."""

    name: str
    signs: str
    #: Its comments, beyond those that all files may have.
    comments: str = "(?!)"
    #: The marks that start a comment elsewhere, and mean something here.
    operators: str = "(?!)"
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


def _braced(name: str, signs: str, divides_whole: bool, comments: str = "//.*") -> Dialect:
    operators = r"\((?=\*)|%|--|^[ \t]*#[ \t]*(?:define|if|ifn?def|else|undef)\b"
    return Dialect(name, signs, comments, operators, True, divides_whole, first_index=0)


PYTHON = Dialect(
    "Python",
    r"^[ \t]*(?:def \w+ *\(|import \w|from \S+ import )"
    r"|(?<![<\w])(?:np|numpy|math|sp|sympy|mpmath)\.\w"
    r"|\A(?=(?s:.*)(?:\*\*|^sage:|\bvar\(|\.<))(?s:.*)\d//\d",
    comments=r"""\#.*|^[ \t]*[rR]?(?:"[^"\n]*"|'[^'\n]*')(?=[ \t]*(?:\#.*)?$)(?!\s*[\])])""",
    operators=r"//|%|\((?=\*)",
    is_code=True,
    first_index=0,
)
JAVASCRIPT = _braced(
    "JavaScript",
    r"\A(?!(?s:.*)\b(?:double|float)\b)(?s:.*?)"
    r"(?:\bMath\.\w|\bfunction +\w+ *\([^()]*\)\s*\{|^ *(?:const|let|var) .*\) *=>)",
    divides_whole=False,
)
RUST = _braced(
    "Rust",
    r"\bfn +\w+ *\(|\.pow[if]\(|[\d.]_?f(?:32|64)\b|: f64"
    r"|\.(?:a?(?:sin|cos|tan)h?|exp|ln|sqrt)\(\)",
    divides_whole=True,
    comments="//.*|" + nested(r"/\*", r"\*/"),
)
FORTRAN = Dialect(
    "Fortran",
    r"\A(?![^^]*\^)(?s:.*?)(?:&$|^ {5}[@&$]|\d\.\d*[dD]\d|"
    r"\d\.?_[dw]p\b|\.\d*_8\b|^ {6}(?:\w+ *=.*\*\*|(?i:function |end$))"
    r"|^ *(?i:function) +\w+ *\((?=(?s:.{0,2000}?)[\w)]\*\*[\d(])"
    r"|^ *(?i:subroutine |implicit |end +function|double +precision|real *[(*:,]|real +[a-z]))",
    comments="!.*",
    operators=r"\((?=\*)",
    is_code=True,
    divides_whole=True,
)
C = _braced(
    "C",
    r"\b(?:double|float|void|(?:vec|float|double)[234])[ *&]+\w+ *[=(,;)\[]|std::|^template *<"
    r"|^\w+ \w+\((?:const )?\w+[ *&]+\w+[^()]*\)\s*\{"
    r"|\bM_(?:PI|E|SQRT|LN)|\d\.\d*f\b.{0,200};"
    r"|^[ \t]*(?:\*\w+ *=|#(?:include|define)\b)|[-+*/]=.{0,200}\b(?:pow\(|\w\*\w).{0,200};",
    divides_whole=True,
    comments=r"//(?:.*\\ ?\n)*.*",
)
MAXIMA = Dialect(
    "Maxima",
    rf"\A[^$\\]*?(?:[\w)\]] ?\$(?=[ \t]*(?:$|\w+ *:))|{MAXIMAS_CONSTANT}|\(%[io]\d)",
    operators="%",
)
LATEX = Dialect(
    "LaTeX",
    r"(?<!\\)\\(?:[a-zA-Z]{2}|\[(?![A-Z]\w+\])|[(,;!])|\A[^$]*\$(?!\d+ *[,)])[^$]*\$",
    comments="%.*",
    operators=r"\\[\\!%#]",
)
JULIA = Dialect(
    "Julia",
    r"^(?:using \w|julia>|@(?:variables|syms|polyvar) )|\w::[A-Z]|\d//\d|\(\d+ // \d+\)|ℯ|@\. "
    r"|^\w+\([\w, ]+; *\w+ *=|= *begin$|^ *function +\w+!? *\(|^const \w+ *=[^;\n]*$|[\d*]im\b",
    comments=nested("#=", "=#") + "|#=(?s:.*)",
    operators=r"//(?= ?\d)|%",
    is_code=True,
    has_rows=True,
)
MATLAB = Dialect(
    "MATLAB",
    r"(?<![\d.])\.[*/]|\.\^|[a-z.]\d+\.[*/]|@\(|^ *(?:function|>>) |^syms "
    r"|\.\.\.\n+[^=\n]*(?:;|\.\.\.)",
    comments=r"^[ \t]*%\{[ \t]*$(?s:.*?)(?:^[ \t]*%\}|\Z)|%.*",
    is_code=True,
    has_rows=True,
)
MACAULAY2 = Dialect("Macaulay2", r"^i\d+ : ", comments="--.*")
OEIS = Dialect(
    "OEIS", r"^ *(?:%[A-Z] A\d{6}|(?:[EOL]\.g|G)\.f\.|Expansion of )", operators=r"^%[A-Z] A\d{6}"
)
#: As in {x, y} // Expand.
POSTFIX = r"// *[A-Z]\w*(?=\[|[ \t]*(?:$|[;=#]|//|\(\*))"
MATHEMATICA = Dialect(
    "Mathematica",
    r"\b[A-Z][a-z]\w+\[(?!\d+\])|[a-z\]]_[\],}]|\\\[[A-Z]|^(?:In|Out)\[\d+\](?::=|=|//)|\d`"
    r"|\} *//| /\. ",
    operators=rf"(?<=[^\n]){POSTFIX}",
)
PLAIN = Dialect("", "")
#: No system's: a text that is to be one formula, with no notation but those of calculus.
FORMULA = Dialect("", "")
DIALECTS = [PYTHON, JAVASCRIPT, RUST, FORTRAN, C, MAXIMA, LATEX, JULIA, MATLAB, MACAULAY2]
DIALECTS += [OEIS, MATHEMATICA, PLAIN]
