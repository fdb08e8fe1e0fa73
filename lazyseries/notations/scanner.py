r"""The table of what all files may hold beyond formulas, and the scanner that applies it.

Each notation is a pattern and the tokens that it stands for. The first that matches wins, those
of the file's dialect before these, and all between matches is an ordinary formula. So
`In[1]:= 2 \cdot x (* twice *)` is prompt, 2, *, x.
"""

import re
from collections.abc import Iterator
from functools import cache

from ..core.errors import brief
from ..core.formulas.tokens import (
    CLOSING,
    NAME,
    OPENING,
    STRAY_PRIME,
    UNKNOWN_TERMS,
    Token,
    tokenize,
)
from ..core.formulas.vocabulary import GREEK
from .dialects import (
    ACCENTS,
    BRACKETS,
    CONTROL,
    LATEX,
    PLAIN_FACTOR,
    STARRED_COMMENT,
    START,
    Dialect,
    Notation,
    Refused,
)
from .editing import kinds_in
from .source import Source

_FIELD = r"(?:QQ|ZZ|RR|CC|ZZ */ *\d+|GF\(\d+\))"
_RING = rf"(?:{_FIELD} *\[|(?:Polynomial|\w*Series)Ring\(|polynomial_ring\()"
_SPACE = r"(?:\\math\w+\{\w\}|[CRKkQℂℝ])\^\{?\w+\}?"
_ARROW = r"(?:\|?--?>|[↦→⟼⟶]|\\(?:(?:long)?mapsto|to|(?:long)?rightarrow)\b)"
#: Words after a mark that is also an operator make it a comment.
_PROSE = r"[ \t]*(?![A-Za-z]+[(\[])[^\W\d]{3}"
_WORDS = "the|is|are|of|let|map|this|that|then|given|consider|define[sd]?|equations?"
_SENTENCE = rf"\b(?i:(?:{_WORDS}) +[a-z]{{2,}}|[a-z]{{2,}} +(?:{_WORDS}))\b(?! *[=(])"
_MODULES = (
    r"(?:sympy|sp|sym|np|jnp|numpy|c?math|mpmath|mp|torch|scipy|special|Math)\."
    r"|(?:std|f64|consts|numbers)::"
)
_BLOCK = r"(?:(?:Module|With|Block)\[|block\(|proc\([^()]*\)|\{?\s*(?=(?:my|local)\())"

#: The names of constants, and their formulas.
_CONSTANTS = {
    **dict.fromkeys(["%pi", "M_PI", "Math.PI", "consts::PI"], "pi"),
    **dict.fromkeys(["%e", "M_E", "Math.E", "consts::E", "ℯ", "\\[ExponentialE]"], "exp(1)"),
    **{f"{module}.e": "exp(1)" for module in ("math", "np", "numpy", "mpmath")},
    **{f"{module}.E": "exp(1)" for module in ("sp", "sympy")},
    **{"%i": "I", "%gamma": "EulerGamma", "%phi": "((1 + sqrt(5))/2)", "S.Half": "(1/2.)"},
    **{"S.EulerGamma": "EulerGamma", "S.Pi": "pi", "mpmath.euler": "EulerGamma"},
    **{"M_PI_2": "(pi/2)", "M_PI_4": "(pi/4)", "M_1_PI": "(1/pi)", "M_2_PI": "(2/pi)"},
    **{"M_2_SQRTPI": "(2/sqrt(pi))"},
    **{
        prefix + name: formula
        for prefix in ("M_", "Math.")
        for name, formula in [
            *[("SQRT2", "sqrt(2)"), ("SQRT1_2", "(1/sqrt(2))"), ("LN2", "log(2)")],
            *[("LN10", "log(10)"), ("LOG2E", "(1/log(2))"), ("LOG10E", "(1/log(10))")],
        ]
    },
}
_CONSTANT = "|".join(map(re.escape, _CONSTANTS))

#: What only a statement may start with. A token's text is that of its match.
_STATEMENTS: list[Notation] = [
    # Declarations: of Singular, SageMath, Macaulay2, SymPy, MATLAB and Julia
    (r"ring +\w+ *=[^;\n]*|\w+\.?<[\w, ]+> *:?=[^;\n]*", "declaration"),
    (rf"\w[\w, ()]*:?= *{_RING}[^;\n]*", "declaration"),
    (r"(?:[\w(][\w, ()]*= *)?(?:\w+\.)?(?:var|symbols|Symbol)"
     r"\([\"'][^()]*\)(?=[ ;]*(?:$|#))", "declaration"),
    (r"(?:syms|@variables|@syms|@polyvar) [\w, ]+", "declaration"),
    # Functions with a body: of Mathematica, Maxima, Maple and PARI
    (rf"(?:\w+(?:{BRACKETS}|\[[^\]\n]*\])? *:?=\s*{_BLOCK}|(?:Module|With|Block)\[)", "routine"),
    (r"end\b(?! *[-+*/^=]| proc)", "finish"),
    # Statements that say nothing about the map
    (r"(?:from \S+ )?import .*|[\w(][\w, ()]*= *\w+\.gens(?:\(\))?$|Clear(?:All)?\[[^\]]*\]", None),
    (r"(?:restart|LIB \S+?|short *= *\d|(?:with|option|print)\(\w+\))(?:[;:]|$)", None),
    (r"default\(\w+, *\w+\)", None),
    (r"(?:\(PARI\) +)?(?:my\()?\w *= *'\w *\+ *O\('?\w\^\w+\)\)?(?=;)", "skipped"),
    (rf"\w+ *= *(?:np\.|numpy\.)?(?:zeros|empty|similar)(?:_like)?"
     rf"{BRACKETS}(?=[ ;]*(?:$|[#%]))", None),
    (r"(?:f?print(?:f|ln)?|disp|pprint|show|plot|assume|load)\([^\n;$]*\)(?= *(?:[;$]|$))",
     "skipped"),
    (r"(?:--[ \t-]|--$|//|%(?!(?:e|pi|i|gamma|phi)\b(?!\.\w| +\w))).*", None),
]  # fmt: skip
_NOTATIONS: list[Notation] = [
    # Our own output
    (r"^[#% ]*(?:variables|vars) *:.*", "declaration"),
    (r"^(?:Keller map|Pascal finite within \d+ steps|automorphism):.*", None),
    (r"^degree [-\d/]+:|(?<=\})\^\{\([-\d/]+\)\}(?= *=)", "degree"),
    # Prompts, and the marks of output
    (r"^[ \t]*(?:In ?\[\d+\]:=?|sage:|>>>?|(?:gp ?|julia)?>|\?|i\d+ :|\(%i\d+\))", "prompt"),
    (r"^[ \t]*(?:Out ?\[\d+\](?://\w+)?[=:]|%\d+ *=|o\d+ =(?=.*[{(|])|\(%o\d+\)(?: ?/[RT]/)?)",
     "output"),
    (r"(?:(?<=[>?] )|(?<=\]:= ))%", Refused("% is an earlier result. Write it out")),
    # Comments: of Python and Maple, Mathematica, C, Fortran, Macaulay2, and TeX or MATLAB
    (r"(?<=[^\n])#(?=\d*(?:[-+*/^,\]}]| [-+*/])[^\n&]{0,200}&)", Refused(
        "a function with # and & is not read. Name its arguments, as in F[x_, y_] := ..."
    )),
    (rf"\#.*|{STARRED_COMMENT}|/\*(?s:.*?)\*/|^-\*(?s:.*?)\*-|\x1a\s*\Z|^[ \t]*!.*", None),
    (r"\(\*|/\*|^-\*", Refused("this comment, or one inside it, is never closed")),
    (START, None),  # stands for the rows of _STATEMENTS
    (rf"(?<!\w)(?:std::f64::)?(?:{_CONSTANT})(?!\w)(?!(?<=[a-z]) +[a-z]{{2}})", "constant"),
    (r"𝒪|\b(?:Order|BigO)(?=\()", "order"),
    (rf"(?:(?<=\s)--|//|%){_PROSE}.*|(?<=\s)! ?\w\w.*|\b(?:{_MODULES})(?=[^\W\d])", None),
    (rf"{_SPACE} *{_ARROW} *{_SPACE} *[,:;]?", None),
    # What a formula cannot hold
    (r"(?:\(mod(?= )|\\[pb]?mod|(?<=\s)(?:mod(?:ulo)?(?= \w)|over GF\())[ {]*\w*", "modulus"),
    (r"\b(?i:if|elseif|elif|for|while|switch|piecewise|goto)\b(?! *[-+*/^=,)]|$)", CONTROL),
    (r"(?<=[\w)] )(?:[<>]=?|!=|\?) [\w(-]", Refused(
        "a comparison has no series. Give the formulas that hold at the point"
    )),
    (r"\b(?:Sum|Product|Prod)_(?=\{\w+ *=[^{}]*\.\.)", "big"),
    (r"\b(?:Sum|Product|Prod)_\{\w+ *>=? *-?[\w+*]+\}", "onward"),
    (r"\b(?:Sum|Product|Prod)_", Refused(
        "{} is not read in this form. Write it as in sum(x^k, k, 1, inf)"
    )),
    (_SENTENCE, Refused("these are words, and no formula. Put # before a line of text")),
    # Heads
    (rf"\blambda +{NAME}(?: *, *{NAME})* *:", "arguments"),
    (r"@\([\w, ]+\)", "arguments"),
    (r"(?:[-+*/^]|\*\*)=(?!=)", "update"),
    (r"==|:=|=|\\coloneqq\b|\\colon\b|:(?=[ \t]*[^\s#])(?![^\n]{0,500}:=)", "="),
    (r"\bend proc\b", "finish"),
    (r"\breturn\b|\blocal [\w, ]+(?=;)", ";"),
    (r"\b(?:my|local)\(|(?<=block\()\s*\[", "locals"),
    (r"(?:(?<=Module\[)|(?<=Block\[)|(?<=With\[))\s*\{", "locals"),
    (r"(?<=\w\])_(?=[\],}])|(?<=_)\?\w+Q\b", None),
    (_ARROW, "->"),
    (r"(?<=[\w}\]])(?:['′’]+|\^\{?\\prime\}?)|'", "'"),
    # Numbers with a suffix, and methods
    (r"(?<![\w.])(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
     r"(?:[dDfbq][-+]?\d+|[fFLij]|_\w+)\b(?!\()", "number"),
    (r"(?<=[\w)\]])\.(?=[a-z]\w+\()", "method"),
    # Ends and separators
    (r'["“”]|\\[ \t]*\n|(?<=[\])])~|(?<=[\d.])`[\d.]*', None),
    (r"&[ \t]*(?:!.*)?\n(?:[ \t]*!.*\n)*(?:[ \t]*&)?|\\\\.*", None),
    (r"(?<![\d.])\.(?=(?:[ \t$]|\\[\])]|\([\d.]+\))*$|\s*\\end\b|\$)", None),
    (rf"\b(?:where|with)\b(?=\s+[$\\]|\s+{NAME}(?:\^\d|[²³]|\([\w, ]+\))? *:?=)", "where"),
    (rf"\band\b(?= +{NAME}(?:\^\d|\([\w, ]+\))? *:?=)", ","),
    (r"\n", "newline"),
    (r":", ";"),
    (r"<", "["),
    (r">", "]"),
]  # fmt: skip
_MATRIX = re.compile(r"matrix|(?<!eqn)array|cases")
_ONWARD = r"(\w+)_\{(\w+) *(>=?|\\geq?) *(-?[\w+*]+)\}"
_SPELLED = re.compile(r"\\(?:var)?([a-zA-Z]+)(?:\{ *((?:\w|\\_)+) *\})?(.*)")


@cache
def _table(dialect: Dialect) -> tuple[re.Pattern[str], list[Notation]]:
    """Return one pattern with a group for each notation, and the notations."""
    ours, rest = _NOTATIONS[:3], _NOTATIONS[3:]
    rows, patterns = [], []
    for pattern, meaning in [*ours, *dialect.notations, *rest]:
        if pattern == START:
            rows += _STATEMENTS
            patterns.append(f"{START}(?:{'|'.join(f'({p})' for p, _ in _STATEMENTS)})")
        else:
            rows.append((pattern, meaning))
            patterns.append(f"({pattern})")
    # Only for speed, terms in which no notation starts are passed in one step. They get no group,
    # since `re` would save the marks of all groups before it for each term.
    return re.compile("|".join([*patterns, f"{PLAIN_FACTOR}+"]), re.MULTILINE), rows


def formula_at(position: int, formula: str) -> list[Token]:
    """Return the tokens of a formula that stands for something else at a place."""
    return [token._replace(position=position) for token in tokenize(formula)]


def _matches(source: Source) -> list[Token]:
    pattern, rows = _table(source.dialect)
    text, position = source.text, 0
    tokens: list[Token] = []
    for match in pattern.finditer(text):
        if not (group := match.lastindex):
            continue
        meaning = rows[group - 1][1]
        tokens += tokenize(text, position, match.start())
        position = match.end()
        found = match[group].strip()
        token = Token("", found, text.index(found, match.start(group)))
        if isinstance(meaning, Refused):
            raise source.error(token, meaning.reason.format(brief(found)))
        if meaning:
            tokens += _written_out(source, token._replace(kind=meaning))
    return [*tokens, *tokenize(text, position)]


def _written_out(source: Source, token: Token) -> list[Token]:
    """Return the tokens for a notation whose meaning does not depend on what is around it."""
    kind, text, position = token
    match kind:
        case "constant":
            return formula_at(position, _CONSTANTS[text.removeprefix("std::f64::")])
        case "imaginary":
            return formula_at(position, "I")
        case "onward":
            sign, index, relation, first = re.findall(_ONWARD, text)[0]
            if relation == ">":
                first = f"{first} + 1"
            limits = formula_at(position, f"{{{index} = {first}..}}")
            limits.insert(-1, Token("infinity", "inf", position))
            return [Token("big", f"{sign}_", position), *limits]
        case "order":
            return [Token("word", "O", position)]
        case "cast" if text == "T" and not source.is_template:
            return [Token("name", text, position)]
        case "field":
            return [Token("name", re.sub(r"\.|->", "_", text), position)]
        case "update":
            return [token._replace(kind="=")]
        case "word":
            return [token._replace(text=_word(source, token))]
        case "accent":
            accent, *pieces = re.findall("[a-zA-Z0-9]+", text)
            return [Token("word", "".join(pieces) + ACCENTS[accent.removeprefix("wide")], position)]
        case "arguments":
            names = re.findall(NAME, text.removeprefix("lambda"))
            return [*formula_at(position, f"({', '.join(names)})"), token._replace(kind="->")]
        case "skipped":
            source.note(token, f"{brief(text.splitlines()[0], 30)} is skipped, as no formula")
            return []
        case "dots":
            raise source.error(token, UNKNOWN_TERMS)
        case "modulus":
            number = brief(re.sub(r"\D", "", text)) or "p"
            way_out = f'Remove it, and give --over "GF({number})" or, if no prime, "Zmod({number})"'
            raise source.error(token, f"a modulus is no part of a formula. {way_out}")
    return [token]


def _word(source: Source, token: Token) -> str:
    match = _SPELLED.fullmatch(token.text)
    assert match is not None
    command, content, index = match.groups()
    is_function = source.signatures.called(command, is_call=True)
    if not (content or command in GREEK.values() or is_function):
        raise source.error(token, f"the command \\{command} has no meaning here")
    return (content or command).replace("\\", "") + index


def scan(source: Source) -> list[Token]:
    """Return the tokens of a text. A prime becomes part of its name."""
    tokens = _matches(source)
    kinds = kinds_in(tokens)
    if "'" in kinds:
        tokens = _with_primes(source, tokens)
    if source.dialect is LATEX:
        return list(_with_environments(tokens))
    return list(_with_ends(tokens)) if kinds & {"routine", "finish"} else tokens


def _with_primes(source: Source, scanned: list[Token]) -> list[Token]:
    """Tell primes from quotation marks, and from the ' that turns a row into a column."""
    tokens: list[Token] = []
    is_quoted = False
    for token in scanned:
        if token.kind != "'":
            tokens.append(token)
            is_quoted = is_quoted and token.kind != "newline"
            continue
        before = source.text[token.position - 1 : token.position]
        is_attached = bool(tokens) and not is_quoted and (bool(before.strip()) or source.is_latex)
        if is_attached and tokens[-1].kind in ("name", "word"):
            primes = "'" * (1 if "prime" in token.text else len(token.text))
            tokens[-1] = tokens[-1]._replace(text=tokens[-1].text + primes)
        elif is_attached and tokens[-1].kind in (")", "'"):
            tokens += [token] * (1 if "prime" in token.text else len(token.text))
        elif is_attached and tokens[-1].kind in ("}", "number", "raised"):
            raise source.error(token, STRAY_PRIME)
        else:
            is_quoted = not is_quoted
    return tokens


def _with_environments(tokens: list[Token]) -> Iterator[Token]:
    """Make a list of a matrix of LaTeX, and lines of any other environment."""
    environments: list[str] = []
    for token in tokens:
        if token.kind == "begin":
            environments.append(token.text)
        inside = environments[-1] if environments else ""
        if token.kind in ("begin", "row", "end"):
            in_list = {"begin": "[", "row": ";", "end": "]"}[token.kind]
            yield token._replace(kind=in_list if _MATRIX.search(inside) else "newline")
        elif token.text == "&" and "matrix" in inside:
            yield token._replace(kind=",")
        else:
            yield token
        if token.kind == "end":
            del environments[-1:]


def _with_ends(tokens: list[Token]) -> Iterator[Token]:
    """Set apart the head of a function and its end, which may close a bracket of the head."""
    depth, is_in_routine, has_routines = 0, False, False
    for token in tokens:
        kind = token.kind
        has_routines = has_routines or is_in_routine
        if not depth and (kind in CLOSING if is_in_routine else has_routines and kind == "}"):
            kind = "finish"
        if kind == "finish" and (depth or not is_in_routine):
            kind = "newline"
        if kind in ("routine", "finish"):
            is_in_routine = kind == "routine"
            end = token._replace(kind=";")
            yield from (end, token._replace(kind=kind), end)
        else:
            depth += (kind in OPENING or kind == "locals") - (kind in CLOSING)
            yield token if kind == token.kind else token._replace(kind=kind)
