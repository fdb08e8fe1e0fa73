r"""The rows of the lexer for sums, integrals and derivatives, as books and systems write them.

    \frac{d}{dx}    an operator, which the parser gives its term
    d^2y/dx^2       diff(y, x, 2)
    u_{xx}          diff(u, x, x)
    D(y)            y'

Most of these are arithmetic too, so the unknowns decide, and what the other texts show.
These rows apply to a single formula too, so the last few refuse what would pass as a product.
"""

import re
from collections.abc import Sequence
from functools import cache

from ..core.errors import brief
from ..core.formulas.syntax import Syntax
from .lexer import Lexer, Refused, Row

_D = r"(?:d|∂|\\partial *|\\(?:mathrm|text)\{d\} *|\{\\rm d\} *)"
_TIMES = r"(?:\^\{?[1-9]\}?|[²³⁴2-9])?"
_VARIABLE = r"(?:\\(?!partial)[a-z]+|[^\W\d²³⁴]+)"
#: A row applies only if its group y is an unknown.
_UNKNOWN = r"\\?(?P<y>[^\W\d²³⁴]\w*?)"
_BRACKET = r"(?:\\left)?\((?:[^()]|\([^()]*\)){1,500}\)"
#: What Leibniz's notation has above its bar, and below it.
_FUNCTION = rf"{_UNKNOWN}(?:{_BRACKET}|\{{{_BRACKET}\}}|['′]+|\^\d)?"
_TOP = rf"{_D}(?P<n>{_TIMES}) ?(?P<f>{_BRACKET}|{_FUNCTION})"
_STEP = rf"{_D} *{_VARIABLE}{_TIMES}"
_BEFORE_A_TERM = r"(?: |\\[,;!])*(?=[\w(\[{\\])"
_SIGNS = r"(?P<sign>\\sum|\\prod|\bSum|\bProduct|\bProd)(?:\\limits)?"


def _order(times: str) -> int:
    return int(times.strip("^{}").translate(str.maketrans("²³⁴", "234")) or 1)


def _steps(bottom: str) -> list[str]:
    """Return the variable of each differentiation in dx^2 or in ∂x∂y."""
    found = re.findall(rf"{_D} *({_VARIABLE})({_TIMES})", bottom)
    return [x.lstrip("\\") for x, times in found for _ in range(_order(times))]


def _diff(lexer: Lexer, match: re.Match[str], variables: Sequence[str]) -> list[Syntax]:
    return lexer.formula(match, f"diff({match['y']}, {', '.join(variables)})")


def _big(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    """Read the sign of a sum or a product, and its limits if they are not first..last."""
    found = match.groupdict("")
    sign = lexer.token("limits", match, "sum" if "um" in found["sign"] else "product")
    if "index" not in found:
        return [sign]
    first = found.get("first", "-∞") + (" + 1" if found.get("relation") == ">" else "")
    return [sign, *lexer.formula(match, f"{{{found['index']} = {first}..∞}}")]


def _integral(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    lexer.open_integrals += 1
    return [lexer.token("limits" if match[0].endswith("_") else "integral", match, "integral")]


def _end_of_integral(lexer: Lexer, match: re.Match[str]) -> list[Syntax] | None:
    if not lexer.open_integrals:
        return None
    lexer.open_integrals -= 1
    return [lexer.token("differential", match, match["x"].lstrip("\\"))]


def _operator(lexer: Lexer, match: re.Match[str]) -> list[Syntax] | None:
    steps, declared = _steps(match["steps"]), lexer.file.declared.names
    if "d" in declared or f"d{steps[0]}" in declared or len(steps) != _order(match["n"]):
        return None
    return [lexer.token("derivative", match, " ".join(steps))]


def _leibniz(lexer: Lexer, match: re.Match[str]) -> list[Syntax] | None:
    steps = _steps(match["steps"])
    if f"d{match['y'] or ''}" in lexer.file.declared.names or len(steps) != _order(match["n"]):
        return None
    function = lexer.scan(*match.span("f"))
    ending = lexer.formula(match, f", {', '.join(steps)})")
    return [*lexer.formula(match, "diff("), *function, *ending]


def _primed(lexer: Lexer, match: re.Match[str]) -> list[Syntax] | None:
    if "D" in lexer.file.declared.names:
        return None
    return [lexer.token("word", match, match["y"] + "'" * int(match.groupdict().get("n", 1)))]


def _dotted(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    """Read a dot as a derivative by t, or as a prime if the unknown has its argument."""
    if match.string.startswith(("(", r"\left("), match.end()):
        return [lexer.token("word", match, match["y"] + "'" * len(match["dots"]))]
    return _diff(lexer, match, "t" * len(match["dots"]))


def _partial(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    return _diff(lexer, match, match["x"].strip("{}"))


def _subscripted(lexer: Lexer, match: re.Match[str]) -> list[Syntax] | None:
    """Read u_xx as a derivative if u is called somewhere, and x is a usual name or in that call."""
    calls = lexer.file.context.shows(rf"\b{match['y']}[(\[](\d+|\w+(?:, ?\w+)+)[)\]]")
    are_variables = set(match["x"].strip("{}")) <= {*"txyz", *"".join(calls)}
    is_declared = match[0] in lexer.file.declared.names
    return _partial(lexer, match) if calls and are_variables and not is_declared else None


def _by_places(lexer: Lexer, match: re.Match[str]) -> list[Syntax]:
    """Read a derivative by the first or second argument, whose name another use shows."""
    uses = lexer.file.context.shows(rf"\b{match['y']}[(\[]({_VARIABLE}(?:, ?{_VARIABLE})*)[)\]]")
    names = re.split(", ?", uses[0]) if uses else []
    places = list(map(int, match["numbers"].split(",")))
    if match[0].startswith("Derivative"):  # which counts how often, for each argument
        places = [place for place, n in enumerate(places, 1) for _ in range(n)]
    if not places or not all(1 <= place <= len(names) for place in places):
        reason = "the variable of this derivative has no name. Write it as in diff(u, t)(x, 0)"
        raise lexer.token("", match).error(reason)
    return _diff(lexer, match, [names[place - 1] for place in places])


def _differential(lexer: Lexer, match: re.Match[str]) -> list[Syntax] | None:
    """Divide M dx + N dy = 0 by dx. Only a condition shows that these are no variables."""
    context = lexer.file.context
    written = dict.fromkeys(context.shows(r"\bd(\w+)\b"))
    unknowns = [y for y in written if y in context.unknowns and context.shows(rf"\b{y}\(-?\d")]
    variables = [x for x in written if x in ("t", "x", "z") and x not in context.unknowns][:1]
    if not (unknowns and variables) or context.shows("[iI]nt|frac|/ ?d"):
        return None
    is_declared = any(f"d{name}" in lexer.file.declared.names for name in (*unknowns, *variables))
    if is_declared or match["name"] not in (*context.unknowns, *variables):
        return None
    return lexer.formula(match, f"diff({match['name']}, {variables[0]})")


def _other_derivative(lexer: Lexer, match: re.Match[str]) -> None:
    if "d" not in lexer.file.declared.names:
        reason = r"this is a derivative of no unknown. Write \frac{d}{dx} before its formula"
        raise lexer.token("", match).error(reason)


def _modulus(lexer: Lexer, match: re.Match[str]) -> None:
    number = brief(match["modulus"]) if match["modulus"].isdigit() else "p"
    field = lexer.file.option("over", f"GF({number})")
    way_out = f'Remove it, and give {field} or, if no prime, "Zmod({number})"'
    if "mod" not in lexer.file.declared.names:
        raise lexer.token("", match).error(f"a modulus is no part of a formula. {way_out}")


_ROWS: list[Row] = [
    (rf"{_SIGNS}_\{{(?P<index>\w+) *(?P<relation>>=?|\\geq?) *(?P<first>-?[\w+*]+)\}}", _big),
    (rf"{_SIGNS}_\{{(?P<index>\w) *\\in *\\mathbb(?:\{{Z\}}| Z)\}}", _big),
    (r"\b(?:(?:Sum|Product|Prod)_(?!\{\w+ *=[^{}]*\.\.)|(?:sum|product|prod)_(?=\{\w+ *[>=]))",
     Refused("{} is not read in this form. Write it as in sum(x^k, k, 1, inf)")),
    (rf"{_SIGNS} *_", _big),
    (r"\\(?:sum|prod)(?![a-zA-Z])", Refused(r"{0} needs both limits, as in {0}_{{k=1}}^{{10}}")),
    (r"\\int(?:\\limits)?(?![a-zA-Z])(?: *_)?", _integral),
    (r"\bIntegral(?:_(?=\{[^{}]*\.\.)|(?= [^=\n]{1,500} d[a-z]\b))", _integral),
    (rf"(?:\* *|\\cdot *)?(?<![a-zA-Z]{{2}}){_D} *(?P<x>\\[a-z]+|[^\W\d](?:_?\d+)?)(?![^\W\d])",
     _end_of_integral),
    (rf"(?<![^\W\d])(?<![/^\\]){_D}(?P<n>{_TIMES}) ?/ ?(?P<steps>{_D}{_VARIABLE}{_TIMES})(?![\w^])"
     + _BEFORE_A_TERM, _operator),
    (rf"\\[dt]?frac\{{ *{_D}(?P<n>{_TIMES}) *\}}\{{ *(?P<steps>{_STEP}) *\}}{_BEFORE_A_TERM}",
     _operator),
    (r"(?<=\w) *\$ *(?=\d+ *[,)])", ","),  # Maple's diff(y, x$2)
    (rf"\\[dt]?frac\{{ *{_D}(?:[^{{}}]|\{{[^{{}}]*\}}){{1,500}}\}}\{{ *(?:{_STEP} *){{1,9}}\}}",
     _other_derivative),
    (r"(?:\(mod(?= )|\\[pb]?mod|(?<=\s)(?:mod(?:ulo)?(?= \w)|over GF\())[ {]*(?P<modulus>\w*)",
     _modulus),
    (r"(?<=\^)(?:\d\d?|\{\d\d?\})_(?!\d{3})(?=[\w{])",
     Refused("a subscript goes before the power, as in x_1^2")),
]  # fmt: skip
_OF_UNKNOWNS: list[Row] = [
    (rf"(?<![^\W\d])(?<![/^]){_TOP} ?/ ?"
     rf"(?P<steps>{_D}{_VARIABLE}{_TIMES}(?: ?∂{_VARIABLE}{_TIMES})*)(?![\w^])", _leibniz),
    (rf"\\[dt]?frac\{{ *{_TOP} *\}}\{{ *(?P<steps>(?:{_STEP}[ \\,]*?){{1,9}})\}}", _leibniz),
    (rf"\\(?P<dots>d+)ot *{_UNKNOWN}\b", _dotted),
    (rf"\\(?P<dots>d+)ot\{{{_UNKNOWN}\}}", _dotted),
    (rf"\bDerivative\[(?P<n>\d\d?)\]\[{_UNKNOWN}\]", _primed),
    (rf"\(D@@(?P<n>\d\d?)\)\({_UNKNOWN}\)", _primed),
    (rf"\bD\({_UNKNOWN}\)(?=\()", _primed),
    (rf"\bDerivative\[(?P<numbers>\d(?:, ?\d)+)\]\[{_UNKNOWN}\]", _by_places),
    (rf"\bD\[(?P<numbers>\d(?:, ?\d)*)\]\({_UNKNOWN}\)", _by_places),
    (rf"(?:\\partial|∂)_(?P<x>[a-z]+\b|\{{[a-z]+\}}) *{_UNKNOWN}\b", _partial),
    (rf"(?<![^\W\d])(?<!\\){_UNKNOWN}_(?P<x>[a-z]+\b|\{{[a-z]+\}})", _subscripted),
    (r"\bd(?P<name>\w+)\b", _differential),
]  # fmt: skip


@cache
def rows_for(has_unknowns: bool) -> tuple[Row, ...]:
    """Return the rows for formulas, or for equations."""
    return (*_OF_UNKNOWNS, *_ROWS) if has_unknowns else tuple(_ROWS)
