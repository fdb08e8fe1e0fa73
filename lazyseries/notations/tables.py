"""The notations that a lexer knows: those of each dialect, and then those that all files share."""

import re
from functools import cache

from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.syntax import Syntax
from ..core.formulas.tokens import NAME, UNKNOWN_TERMS
from ..core.formulas.vocabulary import GREEK
from . import calculus, dialects, numerals
from .comments import HEADING, PRINTS, START
from .lexer import Lexer, Refused, Row, skipped, standing_for

#: Brackets with at most one level of brackets in them.
_BRACKETS = r"\((?:[^()]|\([^()]*\)){0,2000}\)"
#: A name with an accent counts as primed. Each has primes of its own, so that none is another.
_ACCENTS = {name: "'" * k for k, name in enumerate(["bar", "overline", "tilde", "hat"], 4)}
_PRIMES = {"'": 1, "′": 1, "’": 1, "″": 2, "‴": 3, "⁗": 4, "\\": 1}
#: The names of constants, and their formulas.
_CONSTANTS = {
    **dict.fromkeys(["%pi", "M_PI", "Math.PI", "consts::PI", "S.Pi"], "pi"),
    **dict.fromkeys(["%e", "M_E", "Math.E", "consts::E", "ℯ", "\\[ExponentialE]"], "exp(1)"),
    **dict.fromkeys(["math.e", "np.e", "numpy.e", "mpmath.e", "sp.E", "sympy.E"], "exp(1)"),
    **dict.fromkeys(["%gamma", "S.EulerGamma", "mpmath.euler"], "EulerGamma"),
    **{"%i": "I", "%phi": "((1 + sqrt(5))/2)", "S.Half": "(1/2)", "M_2_SQRTPI": "(2/sqrt(pi))"},
    **{"M_PI_2": "(pi/2)", "M_PI_4": "(pi/4)", "M_1_PI": "(1/pi)", "M_2_PI": "(2/pi)"},
    **{
        prefix + name: formula
        for prefix in ("M_", "Math.")
        for name, formula in [
            *[("SQRT2", "sqrt(2)"), ("SQRT1_2", "(1/sqrt(2))"), ("LN2", "log(2)")],
            *[("LN10", "log(10)"), ("LOG2E", "(1/log(2))"), ("LOG10E", "(1/log(10))")],
        ]
    },
}


def _constant(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    return lexer.formula(match, _CONSTANTS[match["name"]])


def _command(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    r"""Read \theta, \sin or \mathrm{e} as a word."""
    name = match["name"]
    is_command = match.string[match.start("name") - 1] not in "{ "
    if is_command and not (name in GREEK.values() or SIGNATURES.called(name, is_call=True)):
        raise lexer.token("", match).error(f"the command \\{name} has no meaning here")
    return [lexer.token("word", match, name.replace("\\", "") + (match["index"] or ""))]


def _accented(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    name = "".join(re.findall("[a-zA-Z0-9]+", match["name"]))
    if name in lexer.file.context.unknowns:
        raise lexer.token("", match).error("an unknown has no accent. Give this another name")
    return [lexer.token("word", match, name + _ACCENTS[match["accent"]])]


def _primes(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    """Count the primes. In y'_2 an index follows them."""
    primes = "'" * sum(_PRIMES.get(mark, 0) for mark in match["primes"])
    return [lexer.token("'", match, (match["index"] or "") + primes)]


def _field(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    return [lexer.token("name", match, f"{match['whole']}_{match['part']}")]


def _cast(lexer: Lexer, match: re.Match[str]) -> list[Syntax] | None:
    is_template = lexer.file.context.shows(r"\b(?:typename|class|using) +T\b")
    return [lexer.token("cast", match)] if match[0] != "T" or is_template else None


def _arguments(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    return [*lexer.formula(match, f"({match['names']})"), lexer.token("->", match)]


def _two_signs(lexer: Lexer, match: re.Match[str]) -> None:
    if not lexer.file.declared.find(match["name"]):
        lexer.file.note(lexer.token("", match), "-- is read as two signs. For a comment, write #")


_CONTROL = Refused(
    "{} is a condition or a loop, and a file is never run. Give the formulas that hold at the point"
)
_REMAINDER: Row = ("%", Refused("% is a remainder here, which has no series"))
_ARRAYS: list[Row] = [
    (r"\.(?=[*/^])", None),
    (r"\^ *[\d.]+(?![eE][-+]?\d)[^\W\d]", Refused("in Julia, x^2y is x^(2y). Write * or brackets")),
    (r"\bend(?:function)?\b", "finish"),
]

_FORTRAN_KIND = rf"(?: *\* *\d+| *{_BRACKETS})?"
_FORTRAN_REAL = rf"(?:real|double +precision|complex){_FORTRAN_KIND}"
_FORTRAN_ATTRIBUTES = r"(?:[^\n:]*(?::[^\n:]+)*::|(?= +[a-z]))"
_FORTRAN_STATEMENTS: list[Row] = [
    (rf"(?:(?:pure|elemental|recursive|{_FORTRAN_REAL}) +)*(?:subroutine|function) +\w+ *"
     rf"{_BRACKETS}(?: *result *\( *\w+ *\))?", "routine"),
    (r"end(?: *(?:subroutine|function|module|program).*|\b)", "finish"),
    (r"(?:implicit|use|module|program|dimension|intent|external)\b[ ,(].*", None),
    (r"(?:contains|continue|return|private|public|save)$|parameter *(?=\()", None),
    (r"integer.*:: *\w+ *= *(?:\w*kind *\([^()]*\)|real\d+)", None),
    (r"(?:print *\*|write *\().*", skipped),
    (_FORTRAN_REAL + _FORTRAN_ATTRIBUTES, "type"),
    (f"integer{_FORTRAN_KIND}{_FORTRAN_ATTRIBUTES}", "integer"),
    (r"(?:do|select)\b(?! *=)", _CONTROL),
    (r"(?:call|common|data|include)\b(?! *=)", Refused("{} is not run. Assign each value")),
]  # fmt: skip

_TYPE_START = rf"(?:{START})?\b"
_QUALIFIERS = r"(?:(?:static|inline|const|constexpr|extern|public|private|final|export|pub) +)*"
_C_REAL = (
    r"(?:(?:long +)?double|float|auto|T(?= \w)|(?:vec|float|double)[234]|(?:std::)?\w+<[\w, :]+>)"
)
_C_INTEGER = r"(?:(?:unsigned +)?(?:int|long|short)|unsigned|size_t)"
_BRACED: list[Row] = [
    (r"^[ \t]*#[ \t]*define +(?P<name>\w+)"
     rf"(?=[ \t]+(?:-?[\w.]+(?:(?<=[\d.][eE])[-+]\d+f?)?|{_BRACKETS})$)", standing_for("{name} =")),
    (r"^#(?:ifndef|define) +\w+_H\w*$|^(?:namespace +\w+|extern +\"C\")\s*\{", None),
    (r"^[ \t]*#[ \t]*(?:define|if|else|undef)\w*", Refused("{} is not run. Write the formula out")),
    (r"^[ \t]*(?:using|use|typedef|struct) .*;", None),
    (r"\((?=\*)", "("),
    (r"\+\+|--", Refused("{} is not read. Write x = x + 1 or x = x - 1")),
    (r"\b(?P<whole>[a-z]\w*)(?:\.|->)(?P<part>[a-z]\w*)\b(?!\()", _field),
    _REMAINDER,
]  # fmt: skip

#: Where a formula holds, as |x| < 1, which is nothing to a formal series.
_DOMAIN = (
    r"(?:\|[^|\n]+\| *(?:<|\\l[el]q?\b) *[\w/]+(?:\.\d+)?|\w *\\in *\\mathbb\{[RC]\}"
    r"|\w *\\(?:to|rightarrow) *(?:0|\\infty)(?![\w.]\d*))"
)
_INDEX = r"(?P<index>_\d+|_\{\d+\})?"

_OF_DIALECTS: dict[dialects.Dialect, list[Row]] = {
    dialects.FORTRAN: [
        *[(rf"^[ \t]*(?i:{pattern})", meaning) for pattern, meaning in _FORTRAN_STATEMENTS],
        (r"\( *:(?: *, *:)* *\)", None),
        (r"\(/", "["),
        (r"/\)", "]"),
    ],
    dialects.PYTHON: [
        (rf"^[ \t]*def +\w+ *{_BRACKETS}[^:\n]*:", "routine"),
        (r"\n+(?=\S)", "finish"),
        (r"^@.*|, *dtype *= *[\w.]+|: *(?:float|int)(?= *=)", None),
        (r"^class\b", Refused("a class is not read. Give one function, or the formulas")),
        (r"^if __name__(?s:.*)", skipped),
        (r"//", Refused("// rounds down in Python, which has no series. For a quotient, write /")),
        _REMAINDER,
    ],
    dialects.JAVASCRIPT: [
        (rf"^[ \t]*{_QUALIFIERS}function +\w+ *{_BRACKETS}\s*(?::[^{{;]{{0,80}})?\{{", "routine"),
        (rf"^[ \t]*(?:const|let|var) +\w+ *= *{_BRACKETS} *=>\s*\{{", "routine"),
        (rf"{_TYPE_START}(?:const|let|var) +(?=\w+ *[=,;])", "type"),
        (r"=>", "->"),
        *_BRACED,
    ],
    dialects.RUST: [
        (rf"^[ \t]*{_QUALIFIERS}fn +\w+ *{_BRACKETS}[^{{\n]{{0,80}}\s*\{{", "routine"),
        (rf"{_TYPE_START}(?:let(?: +mut)?|const) +|: *f(?:32|64)\b", None),
        *_BRACED,
    ],
    dialects.C: [
        (r"(?<=\})\s*int +main\b(?:.*\}$|(?s:.*?)(?:^\}|\Z))", skipped),
        (rf"^[ \t]*(?:[\w:<>,]+[ *&]+){{1,6}}\w+ *(?:= *\[[&=]?\])?{_BRACKETS}"
         r"(?:\s*(?:const|noexcept|-> *\w+))*\s*\{", "routine"),
        (r"^[ \t]*template *<.*>|(?<=\w)\[\](?= *=)", None),
        (r"(?<![\w.])(?<![eE][-+])(?:0\d+(?![\w.])|\d+(?![eE][-+]?\d|[dDfFL]\b)[a-zA-Z]\w*)",
         Refused("{} is not read as a number. Write it in base ten, without a suffix")),
        (r"\( *(?:double|float) *\)|static_cast<(?:double|float|T)>|\bT(?=\([\d.])", _cast),
        (rf"\( *{_C_INTEGER} *\)", Refused("{} rounds, which has no series")),
        (rf"{_TYPE_START}{_QUALIFIERS}{_C_REAL}(?: +const)?[ *&]+(?=[^\W\d])", "type"),
        (rf"{_TYPE_START}{_QUALIFIERS}{_C_INTEGER} +(?=[^\W\d])", "integer"),
        (r"^[ \t]*[A-Za-z]\w* +(?=\w+;)(?<!return )", "type"),
        *_BRACED,
    ],
    dialects.MAXIMA: [
        (r"\$", ";"),
        (r"\b(?:display2d|ratprint|fpprec) *: *\w+|\bkill\(\w+\)", None),
        (r"(?<=\(%o\d\) )(?:false|done)", None),
        (r"%(?!(?:e|pi|i|gamma|phi)\b)\w*", Refused("{} is an earlier result. Write it out")),
    ],
    dialects.LATEX: [
        (r"\\(?:label|tag\*?|[hv]space|[hv]?phantom)\{[^{}]*\}", None),
        (r"\\(?:documentclass|usepackage|(?:sub)*section|title|author|maketitle)\b.*", None),
        (r"\\left *\\\{(?=\s*\\begin)|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?)\b", None),
        (r"\\(?:displaystyle|textstyle|nonumber|notag|par|noindent)\b|\\[,;:! ]|~", None),
        (r"\\begin\{(?:array|align(?:ed)?at\*?)\}\{[^{}]*\}|\\begin\{[\w*]+\}", "begin"),
        (r"\\end\{[\w*]+\}(?:\s*\\right *\\\})?", "end"),
        (r"\\\\(?:\[[\d.]+\w+\])?|\\cr\b", "row"),
        (r"\$+|\\\[(?![A-Z]\w+\])|\\[\]()]", "newline"),
        (r"\\(?:text\w*|mbox|mathrm|intertext)\{[ ,]*(?:where|with) *\}", "where"),
        (r"\\(?:text\w*|mbox)\{[ ,]*and *\}|\band\b(?=\s+[$\\])", ","),
        (r"\\(?:text\w*|mbox)\{ *(?:if|for|otherwise)\b[^{}]*\}",
         Refused("{} is a condition. Keep only the formula that holds at the point")),
        (rf"\\q?quad[ $]*(?:{_DOMAIN}|\({_DOMAIN}\))", skipped),
        (r"&|\\q?quad\b", "gap"),
        (r"\\over(?![a-zA-Z])", "over"),
        (r"\\infty(?![a-zA-Z])", standing_for("∞")),
        (r"\\\{", "{"),
        (r"\\\}", "}"),
        (r"\\(?:cdot|times|ast)(?![a-zA-Z])", "*"),
        (r"\\div(?![a-zA-Z])", "/"),
        (r"\\[lc]?dots\w?\b", Refused(UNKNOWN_TERMS)),
        (r"\\[dtc]?frac(?![a-zA-Z])", "fraction"),
        (r"\\[dt]?binom(?![a-zA-Z])", "binomial"),
        (r"\\sqrt(?= *\[)", "root"),
        (r"\^(?:\\top\b|\{\\top\}|\{\\math\w+\{T\}\})|(?<=matrix\})\^(?:T|\{T\})", None),
        (rf"\\(?:wide)?(?P<accent>{'|'.join(_ACCENTS)})"
         r"(?P<name>(?: +[a-zA-Z]|\{\\?\w+\})(?:_\d+|_\{\d+\})?)", _accented),
        (r"\\(?:math(?:it|rm|bf|sf|cal)|operatorname|text\w*)"
         rf"\{{ *(?P<name>(?:\w|\\_)+) *\}}{_INDEX}", _command),
        (r"\\(?!(?:long)?mapsto|to\b|(?:long)?rightarrow|colon|[pb]?mod|mathbb|mathcal|prime)"
         rf"(?:var)?(?P<name>[a-zA-Z]+){_INDEX}", _command),
    ],
    dialects.JULIA: [
        (rf"^[ \t]*(?:@inline +)?function +\w+!? *{_BRACKETS}(?:::\w+)?(?: *where .*)?", "routine"),
        (rf"^\w+(?:{_BRACKETS} *= *begin\b|\([^()=\n]*=[^()\n]*\) *=(?!=))", "routine"),
        (r"^using .*|::\w+(?:\{[\w, ]*\})?|@\.|@SVector|\bSA(?=\[)|\bnothing\b", None),
        (r"(?<=[a-z\d])\.(?=\()(?<!\b\d\.)|\.(?=[-+=] )(?<= \.)", None),
        (r"//(?= ?\d)", "/"),
        (r"\bim\b", standing_for("I")),
        *_ARRAYS,
        _REMAINDER,
    ],
    dialects.MATLAB: [
        (r"\.\.\..*\n+(?=[^\n=]*[\w)\]])", None),
        (rf"^[ \t]*function +(?:[\w, \[\]]+= *)?\w+ *{_BRACKETS}", "routine"),
        (r"\b(?:clear(?: all)?|clc|close all|format \w+)\b|\.'", None),
        *_ARRAYS,
    ],
    dialects.MACAULAY2: [(r"^o\d+ : .*", None), (r"^o\d+ = \|.*", skipped), (r"^o\d+ =", "output")],
    dialects.MATHEMATICA: [
        (r"// *(?:(?:Full)?Simplify|Expand|Factor|Together|N|\w+Form)\b", None),
        (r"^(?:Plot(?:3D)?|Print)\[[^\n;]*\](?=;|$)", skipped),
        (r"\bArcTan\[[^\[\],]*,", Refused("for ArcTan[x, y], write atan2(y, x)")),
        (r"// *[A-Z]\w*|/\.(?!\d)|/@|@@?", Refused("{} is not run. Give the result that it has")),
    ],
    dialects.OEIS: [
        (r"^(?:%[FN] A\d{6})? *(?:Expansion of +)?(?i:(?:[eol]\.)?g\.f\.)"
         r"(?: *(?:\w\(\w\) )?(?:satisfies|satisfying|is)\b)? *[:=]?", None),
        (r"^(?:%N A\d{6})? *Expansion of|\.? - _[A-Z][^_\n]*_,.*", None),
        (r" in powers of \w(?=[.,]|$| \w)", None),
        (r" \([A-Za-z][a-z]{4,}(?: [^()\n]*)?\)(?=\.|$)", skipped),
        (r" is the [eo.]*g\.f\..*|(?<=[\d)])(?<!\(\w\)) = [^=\n]*\+ *\.\.\.+", skipped),
        (r"^%[A-Z] A\d{6}.*|\. +(?:[\[(-] ?)?[A-Z][a-z]+ .*", skipped),
        (r"\. (?=[EOL]\.g\.f\.)", Refused("a second formula starts here. Keep only one")),
    ],
}  # fmt: skip

_FIELD = r"(?:QQ|ZZ|RR|CC|ZZ */ *\d+|GF\(\d+\))"
_RING = rf"(?:{_FIELD} *\[|(?:Polynomial|\w*Series)Ring\(|polynomial_ring\()"
_SPACE = r"(?:\\math\w+\{\w\}|[CRKkQℂℝ])\^\{?\w+\}?"
_ARROW = r"(?:\|?--?>|[↦→⟼⟶]|\\(?:(?:long)?mapsto|to|(?:long)?rightarrow)\b)"
_MODULES = (
    r"(?:sympy|sp|sym|np|jnp|numpy|c?math|mpmath|mp|torch|scipy|special|Math)\."
    r"|(?:std|f64|consts|numbers)::"
)
_BLOCK = r"(?:(?:Module|With|Block)\[|block\(|proc\([^()]*\)|\{?\s*(?=(?:my|local)\())"
#: What may follow "where" or "and": a helper, or a condition.
_DEFINED = rf"{NAME}(?:\^\d|[²³]|['′’″]*[(\[][^()=\n]*[)\]])? *:?="

#: What only a statement may start with.
_STATEMENTS: list[Row] = [
    # Declarations: of Singular, SageMath, Macaulay2, SymPy, MATLAB and Julia
    (r"ring +\w+ *=[^;\n]*|\w+\.?<[\w, ]+> *:?=[^;\n]*", "declaration"),
    (rf"\w[\w, ()]*:?= *{_RING}[^;\n]*", "declaration"),
    (r"(?:[\w(][\w, ()]*= *)?(?:\w+\.)?(?:var|symbols|Symbol)\([\"'][^()]*\)(?=[ ;]*$)",
     "declaration"),
    (r"(?:syms|@variables|@syms|@polyvar) [\w, ]+", "declaration"),
    # Functions with a body: of Mathematica, Maxima, Maple and PARI
    (rf"\w+(?:{_BRACKETS}|\[[^\]\n]*\])? *:?=\s*{_BLOCK}|(?:Module|With|Block)\[", "routine"),
    (r"end\b(?! *[-+*/^=]| proc)", "finish"),
    # Types before a label: of Singular, and of languages that show no other sign
    (r"(?:ideal|map|matrix|list) +(?=\w+(?:\[\d+\])?\s*:?=)", "list"),
    (r"(?:ideal|map|matrix|list|poly|vector|int|number|def|let|const|double|float|my|local) +"
     r"(?=[^\W\d][^=\n]{0,200}=)", None),
    # Statements that say nothing about the map
    (r"(?:from \S+ )?import .*|[\w(][\w, ()]*= *\w+\.gens(?:\(\))?$|Clear(?:All)?\[[^\]]*\]", None),
    (r"(?:restart|LIB \S+?|short *= *\d|(?:with|option|print)\(\w+\))(?:[;:]|$)", None),
    (r"default\(\w+, *\w+\)", None),
    (r"(?:\(PARI\) +)?(?:my\()?\w *= *'\w *\+ *O\('?\w\^\w+\)\)?(?=;)", skipped),
    (rf"\w+ *= *(?:np\.|numpy\.)?(?:zeros|empty|similar)(?:_like)?{_BRACKETS}(?=[ ;]*$)", None),
    (rf"(?:{PRINTS}|fprint|fprintln|assume|load)\([^\n;$]*\)(?= *(?:[;$]|$))", skipped),
]  # fmt: skip
_OWN_OUTPUT: list[Row] = [
    (rf"^[ \t]*[#%][#% ]*{HEADING}|^ *(?:variables|vars) *:.*", "declaration"),
    (r"^(?:Keller map|Pascal finite within \d+ steps|automorphism):.*", None),
    (r"^degree [-\d/]+:|(?<=\})\^\{\([-\d/]+\)\}(?= *=)", "degree"),
    # Prompts, and the marks of output
    (r"^[ \t]*\(%i\d+\)", "prompt"),
    (r"^[ \t]*\(%o\d+\)(?: ?/[RT]/)?|^[ \t]*Out ?\[\d+\](?://\w+)?[=:]", "output"),
]
_SHARED: list[Row] = [
    (r"^[ \t]*(?:In ?\[\d+\]:=?|sage:|>>>?|(?:gp ?|julia)?>|\?|i\d+ :)", "prompt"),
    (r"^[ \t]*(?:%\d+ *=|o\d+ =(?=.*[{(|]))", "output"),
    (r"(?:(?<=[>?] )|(?<=\]:= ))%", Refused("% is an earlier result. Write it out")),
    ("#", Refused("a function with # and & is not read. Name its arguments, as in F[x_] := ...")),
    (r"\(\*|/\*|^-\*", Refused("this comment, or one inside it, is never closed")),
    *[(f"{START}(?:{pattern})", meaning) for pattern, meaning in _STATEMENTS],
    (rf"(?<!\w)(?:std::f64::)?(?P<name>{'|'.join(map(re.escape, _CONSTANTS))})"
     r"(?!\w)(?!(?<=[a-z]) +[a-z]{2})", _constant),
    (r"𝒪|\b(?:Order|BigO)(?=\()", standing_for("O")),
    (rf"\b(?:{_MODULES})(?=[^\W\d])|{_SPACE} *{_ARROW} *{_SPACE} *[,:;]?", None),
    # What a formula cannot hold
    (r"\b(?i:if|elseif|elif|for|while|switch|piecewise|goto)\b(?! *[-+*/^=,)]|$)", _CONTROL),
    (r"(?<=[\w)] )(?:[<>]=?|!=|\?) [\w(-]",
     Refused("a comparison has no series. Give the formulas that hold at the point")),
    (r"(?<=[(\[,]) *(?:(?:\d*|end):(?:-?\d+|end)? *(?=[,)\]])|(?<=\[)\.\.\.(?=,))",
     Refused("a slice or range of an array is not read. Name each element, as in x(1) or x[0]")),
    # Heads
    (rf"\blambda +(?P<names>{NAME}(?: *, *{NAME})*) *:", _arguments),
    (r"@\((?P<names>[\w, ]+)\)", _arguments),
    (r"(?:[-+*/^]|\*\*)=(?!=)", "="),
    (r"==|:=|=|\\coloneqq\b|\\colon\b|:(?=[ \t]*\S)(?![^\n]{0,500}:=)", "="),
    (r"\bend proc\b", "finish"),
    (r"\breturn\b|\blocal [\w, ]+(?=;)", ";"),
    (r"(?:(?<=block\()|(?<=Module\[)|(?<=Block\[)|(?<=With\[))\s*(?P<bracket>[\[{])",
     standing_for("local{bracket}")),
    (r"(?<=\w\])_(?=[\],}])|(?<=_)\?\w+Q\b", None),
    (_ARROW, "->"),
    (r"(?P<primes>(?<=[\w}\]])(?:['′’″‴⁗]+|\^\{(?:\\prime *)+\}|\^\\prime)|')"
     r"(?P<index>(?<=\S[^\w\s])_(?:\d+|\{\d+\}))?", _primes),
    (r"(?<=[\w)\]] )-(?=- +(?P<name>\w*))", _two_signs),
    *numerals.ROWS,
    (r"(?<=[\w)\]])\.[a-z]\w+(?=\()", "method"),
    # Ends and separators
    (r'"', '"'),
    (r"[“”]|\\\n+|(?<=[\])])~|(?<=[\d.])`[\d.]*|&\n\s*&?", None),
    (r"(?<![\d.])\.(?=(?:[ \t$]|\\[\])]|\([\d.]+\))*$|\s*\\end\b|\$)", None),
    (rf"\b(?:where|with|such that)\b(?=\s+[$\\]|\s+{_DEFINED})", "where"),
    (rf"(?:\band\b|&&)(?= +{_DEFINED})", ","),
    (r"\n+", "newline"),
    (r":", ";"),
    (r"<", "["),
    (r">", "]"),
]  # fmt: skip


@cache
def rows_for(dialect: dialects.Dialect, has_unknowns: bool) -> tuple[Row, ...]:
    """Return the table for a file of some system."""
    own = _OF_DIALECTS.get(dialect, [])
    return (*_OWN_OUTPUT, *calculus.rows_for(has_unknowns), *own, *_SHARED)
