r"""Derivatives and conditions as textbooks and algebra systems write them, rewritten as text.

    \frac{d}{dx}(x y')      diff((x y'), x, 1)
    u_{xx}                  diff(u, x, x)
    y^{(3)}(0)              y'''(0)

Most of these are arithmetic too, so what the other texts of a problem show decides.
"""

import re
from collections.abc import Collection, Sequence
from itertools import chain

from ..core.formulas.tokens import CLOSING, OPENING, error_at

_D = r"(?:d|∂|\\partial *|\\(?:mathrm|text)\{d\} *|\{\\rm d\} *)"
_TIMES = r"(?:\^\{?[1-9]\}?|[²³⁴2-9])?"
_VARIABLE = r"(?:\\(?!partial)[a-z]+|[^\W\d²³⁴]+)"
_BOTTOM = rf"{_D}(?P<x>{_VARIABLE})(?P<m>{_TIMES})"
#: Under a bar there may be several, and blanks.
_STEP = rf"{_D} *({_VARIABLE})({_TIMES})"
_PRIMES = {"′": 1, "’": 1, "″": 2, "‴": 3, "⁗": 4}
#: A bracket with one term, as an argument has.
_ARGUMENT = r"(?:\\left)?\(-?[^-+()]+\)"
_OPERATOR = re.compile(
    rf"(?:(?<![^\W\d])(?<![/^\\]){_D}(?P<n>{_TIMES}) ?/ ?{_BOTTOM}(?![\w^])"
    rf"|\\[dt]?frac\{{ *{_D}(?P<k>{_TIMES}) *\}}\{{ *{_D} *(?P<t>{_VARIABLE})(?P=k) *\}})"
    r"(?: |\\[,;!])*(?=[\w(\[{\\])"
)
_END_OF_TERM = re.compile(r"(?<![*/^])[-+−]|[=,;&$\n]|\\(?:right|\\|q?quad|end|[\])])|\.(?!\d)")
_SOLVER = re.compile(r"\s*(?:dsolve\(|N?DSolve\[|AsymptoticDSolveValue\[)\s*(?=[{\[])")


def with_plain_derivatives(
    texts: Sequence[str], unknowns: Sequence[str], declared: Collection[str], notes: list[str]
) -> list[str]:
    """Write derivatives with diff or with primes, and each condition by itself.

    >>> with_plain_derivatives(["d^2y/dx^2 + D(y)(0) + Derivative[2][y][x]"], ["y"], (), [])
    ["diff(y, x, 2) + y'(0) + y''[x]"]
    """
    texts = list(texts)
    if unknowns:
        spellings = _Spellings(unknowns, declared, notes)
        for step in (spellings.conditions, spellings.primes, spellings.powers, spellings.partials):
            spellings.whole = "\n".join(texts)
            texts = list(map(step, texts))
    return [_with_operators(text, unknowns, declared) for text in texts]


def _diff(text: str, *arguments: object) -> str:
    name = r"\operatorname{diff}" if "\\" in text else "diff"
    return f"{name}({', '.join(map(str, arguments))})"


def _without_label(match: re.Match[str]) -> str:
    """Drop Maple's name for an equation, as in ode := y' = y, and keep that of a helper."""
    before, sign, _ = match[1].partition("=")
    is_outside = sum(map(before.count, OPENING)) == sum(map(before.count, CLOSING))
    return match[1] if sign and is_outside else match[0]


def _order(times: str) -> int:
    return int(times.strip("^{}").translate(str.maketrans("²³⁴", "234")) or 1)


class _Spellings:
    """The steps that know the unknowns. `whole` is all texts, as the last step left them."""

    def __init__(self, unknowns: Sequence[str], declared: Collection[str], notes: list[str]):
        self.declared, self.notes, self.whole = declared, notes, ""
        self.names = rf"\\?(?:{'|'.join(map(re.escape, sorted(unknowns, key=len)[::-1]))})"
        self.y = rf"(?P<y>{self.names})"
        #: The same, where it is not the end of a longer name.
        self.alone = rf"(?<![^\W\d])(?<!\\){self.y}"

    def conditions(self, text: str) -> str:
        """Part the conditions from the equation, from each other, and from a call of a solver."""
        if solver := _SOLVER.match(text):
            text = text[solver.end() : _bracket_end(text, solver.end())]
        value = rf"{self.names}['′’″]*[(\[][^()=\n]*[)\]] *=(?!>)"
        text = re.sub(rf",? +(?:with|and|&&) +(?={value})", ", ", text)
        text = re.sub(r"(?m)^ *\w+ *:= *([^;:\n]*)", _without_label, text)
        text = re.sub(rf"({value}) *(?=(?:{value} *)+([^=,;\n}}$]+))", r"\1 \2, ", text)
        return re.sub(rf"({self.alone}\([\w, ]+);(?=[\w, ]+\))", r"\1,", text)

    def primes(self, text: str) -> str:
        """Write each mark of a derivative by the one variable as ', and a dot as one by t."""
        y = self.y

        def primed(match: re.Match[str]) -> str:
            return match[0] if "D" in self.declared else match["y"] + "'" * int(match["n"] or 1)

        def dotted(match: re.Match[str]) -> str:
            name = match["y"] or match["braced"]
            if text[match.end() :].startswith(("(", r"\left(")):
                return name + "'" * len(match["n"])
            return " " + _diff(text, name, "t", len(match["n"]))

        text = re.sub(rf"{y}\{{(\\left\([^()]*\))\}}", r"\1\2", text)  # as SymPy sets y(x)
        text = re.sub(rf"\\(?P<n>d+)ot(?: *{y}\b|\{{(?P<braced>{self.names})\}})", dotted, text)
        text = re.sub(rf"{y}([′’″‴⁗]+)", lambda m: m[1] + "'" * sum(_PRIMES[c] for c in m[2]), text)
        text = re.sub(
            rf"{y}\^\{{((?:\\prime *)+)\}}", lambda m: m[1] + "'" * m[2].count("\\"), text
        )
        if text.count('"') == len(re.findall(rf'{y}"', text)):  # so none opens a quotation
            text = text.replace('"', "''")
        text = re.sub(r"(?<=[^\W\d])('+)(_\d+|_\{\d+\})", r"\2\1", text)  # y'_2 is y_2'
        text = re.sub(rf"(?<![\w.])([\d.]+)(?={self.names}+')", r"\1 ", text)  # 2f is no float
        text = re.sub(r"(?<=,)( *\w+) *\$ *(?=\d+ *[,)])", r"\1, ", text)
        text = re.sub(rf"\bDerivative\[(?P<n>\d\d?)\]\[{y}\]", primed, text)
        text = re.sub(rf"\(D@@(?P<n>\d\d?)\)\({y}\)", primed, text)
        return re.sub(rf"\bD(?P<n>)\({y}\)(?=\()", primed, text)

    def powers(self, text: str) -> str:
        """Settle what is written as a power of an unknown function, and may be none."""
        as_function = (
            rf"{self.alone}(?:'|{_ARGUMENT}|\^\{{\(|\^(?:[-\d]+|[({{][-\d]+[)}}])\([a-z]\))"
        )
        if not re.search(rf"{as_function}|Series_Reversion", self.whole):
            return text
        inverse = rf"{self.alone}\^(?:\(-1\)|\{{-1\}}|-1){_ARGUMENT}|\bSeries_Reversion\("
        if found := re.search(inverse, text):
            reason = (
                "the inverse g of a function f is a second unknown. Add it, with the equation "
                "f(g(x)) = x. For a reciprocal, write 1/f(x)"
            )
            raise error_at(text, found.start(), reason)

        def derivative(match: re.Match[str]) -> str:
            """y^(4) is one if the conditions go up to the order below it, and nothing further."""
            name, n = re.escape(match["y"]), int(match["n"])
            whole = self._with_orders(self.whole)
            is_next = re.search(rf"{name}'{{{n - 1}}}\(-?\d", whole)
            if n < 3 or not is_next or re.search(rf"{name}'{{{n}}}", whole):
                return match[0]
            return match["y"] + "'" * n

        def power(match: re.Match[str]) -> str:
            written = match["y"] + match["argument"] + match["power"]
            self.notes.append(f"{match[0]} is read as {written}. For a product, write the *")
            return written

        text = self._with_orders(text)
        text = re.sub(rf"{self.y}\^\((?P<n>[1-9]\d?)\)", derivative, text)
        exponent = r"(?P<power>\^\d+|\^\{\d+\}|[²³⁴])"
        return re.sub(rf"{self.alone}{exponent}(?P<argument>{_ARGUMENT})", power, text)

    def _with_orders(self, text: str) -> str:
        """Write y^{(3)} and y^(3)(x) with primes."""
        order = rf"\^(?:\{{\((?P<n>\d\d?)\)\}}|\((?P<m>\d\d?)\)(?={_ARGUMENT}))"
        return re.sub(self.y + order, lambda m: m["y"] + "'" * int(m["n"] or m["m"]), text)

    def partials(self, text: str) -> str:
        """Write the derivatives that name their variables, or count them, with diff."""
        y = self.y
        function = rf"{y}(?:\({_VARIABLE}(?:, ?{_VARIABLE})*\))?"
        bracket = r"(?:\\left)?\((?:[^()]|\([^()]*\))*\)"
        top = rf"{_D}(?P<n>{_TIMES}) ?(?:{function}|(?P<f>{bracket}|{self.names}(?:'+|\^\d)))"

        def leibniz(match: re.Match[str]) -> str:
            steps = [(x, _order(times)) for x, times in re.findall(_STEP, match["steps"])]
            is_declared = ("d" if match["f"] else f"d{match['y']}") in self.declared
            if is_declared or _order(match["n"]) != sum(n for _, n in steps):
                return match[0]
            return _diff(match[0], match["y"] or match["f"], *chain(*steps))

        def by_letters(match: re.Match[str]) -> str:
            return _diff(text, match["y"], *match["x"].strip("{}"))

        def subscripted(match: re.Match[str]) -> str:
            calls = re.findall(
                rf"\b{re.escape(match['y'])}[(\[](\d+|\w+(?:, ?\w+)+)[)\]]", self.whole
            )
            are_variables = set(match["x"].strip("{}")) <= {*"txyz", *"".join(calls)}
            is_derivative = calls and are_variables and match[0] not in self.declared
            return by_letters(match) if is_derivative else match[0]

        steps = rf"(?P<steps>{_BOTTOM}(?: ?∂{_VARIABLE}{_TIMES})*)"
        text = re.sub(rf"(?<![^\W\d])(?<![/^]){top} ?/ ?{steps}(?![\w^])", leibniz, text)
        text = re.sub(
            rf"\\[dt]?frac\{{ *{top} *\}}\{{ *(?P<steps>(?:{_STEP}[ \\,]*?){{1,9}})\}}",
            leibniz,
            text,
        )
        letters = r"_(?P<x>[a-z]+\b|\{[a-z]+\})"
        text = re.sub(rf"(?:\\partial|∂){letters} *{y}\b", by_letters, text)
        text = re.sub(self.alone + letters, subscripted, text)
        text = re.sub(rf"\bDerivative\[(?P<orders>\d(?:, ?\d)+)\]\[{y}\]", self._by_places, text)
        text = re.sub(rf"\bD\[(?P<places>\d(?:, ?\d)*)\]\({y}\)", self._by_places, text)
        return self._without_differentials(text)

    def _by_places(self, match: re.Match[str]) -> str:
        """Return a derivative by the first or second argument, whose name another use shows."""
        arguments = rf"{_VARIABLE}(?:, ?{_VARIABLE})*"
        use = re.search(rf"\b{re.escape(match['y'])}[(\[]({arguments})[)\]]", self.whole)
        names = re.split(", ?", use[1]) if use else []
        numbers = list(map(int, match[1].split(",")))
        if "orders" in match.groupdict():
            numbers = [place for place, n in enumerate(numbers, 1) for _ in range(n)]
        if not numbers or not all(1 <= place <= len(names) for place in numbers):
            reason = "the variable of this derivative has no name. Write it as in diff(u, t)(x, 0)"
            raise error_at(match.string, match.start(), reason)
        return _diff("", match["y"], *(names[place - 1] for place in numbers))

    def _without_differentials(self, text: str) -> str:
        """Divide M dx + N dy = 0 by dx. Only a condition shows that these are no variables."""
        dy, dx = (
            re.search(rf"\bd{self.y}\b", text),
            re.search(rf"\bd(?!{self.names}\b)([txz])\b", text),
        )
        if (
            not (dy and dx)
            or {dy[0], dx[0]} & set(self.declared)
            or re.search("[iI]nt|frac|/ ?d", text)
        ):
            return text
        if not re.search(rf"\b{re.escape(dy['y'])}\(-?\d", self.whole):
            return text
        return re.sub(rf"\bd({self.names}|{dx[1]})\b", lambda m: _diff(text, m[1], dx[1]), text)


def _bracket_end(text: str, start: int) -> int:
    """Return the place after the partner of an opening bracket."""
    depth = 0
    for k in range(start, len(text)):
        depth += (text[k] in OPENING) - (text[k] in CLOSING)
        if not depth:
            return k + 1
    raise error_at(text, start, "this bracket is never closed")


def _term_end(text: str, k: int) -> int:
    while k < len(text) and text[k] not in CLOSING and not _END_OF_TERM.match(text, k):
        k = _bracket_end(text, k) if text[k] in OPENING else k + (2 if text[k] == "\\" else 1)
    return k


def _with_operators(text: str, unknowns: Sequence[str], declared: Collection[str]) -> str:
    """Write d/dx before a term as diff. After a bracket or an unknown, no factor may follow."""
    if "d" in declared or not re.search(r"/ ?(?:d|∂|\\)|frac\{ *(?:d|∂|\\)", text):
        return text
    closed = "|".join(
        [r"(?:\\left|\\[bB]igg?l?)?\\?(?=[(\[{])", *(rf"\\?{y}\b'*(?:\\left)?" for y in unknowns)]
    )
    for start in reversed([match.start() for match in _OPERATOR.finditer(text)]):
        match = _OPERATOR.match(text, start)
        assert match is not None
        x, n = match["x"] or match["t"], _order(match["n"] or match["k"] or "")
        if f"d{x}" in declared or (match["x"] and n != _order(match["m"])):
            continue
        end = _term_end(text, match.end())
        if first := re.compile(closed).match(text, match.end()):
            k = first.end()
            k = _bracket_end(text, k) if text[k : k + 1] in tuple(OPENING) else k
            if not re.fullmatch(r"(?:\^\w+|\^\{\w+\}|\s|\\[,;!])*", text[k:end]):
                reason = "it is not clear how far this derivative reaches. Write diff(f, x)"
                raise error_at(text, start, reason)
        text = text[:start] + _diff(text, text[match.end() : end], x, n) + text[end:]
    return text
