"""What algebra systems write as calls: Rational(1, 2), x(1), dsin(x), x.powi(2), Matrix([...])."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..core.formulas.tokens import CLOSING, OPENING, Token
from ..core.formulas.vocabulary import Vocabulary
from .dialects import FORTRAN
from .editing import Editor, kinds_in
from .scanner import formula_at
from .source import Source


def _table(meanings: dict[str, str]) -> dict[str, str]:
    return {name: meaning for meaning, names in meanings.items() for name in names.split()}


#: By name, the operator between any number of arguments.
_OPERATORS = _table(
    {"*": "Times Mul", "+": "Plus Add", "=": "Eq define", "->": "Rule Lambda Function"}
)
#: By name, the formula in which each # is the next argument.
_FORMULAS = _table(
    {
        "((#)/(#))": "Rational Fraction mpq Divide QQ",
        "((#)^(#))": "Power Pow pow power powf powl powi",
        "((#)*(#) + (#))": "fma muladd mul_add",
        "(sqrt((#)^2 + (#)^2))": "hypot",
        "((#)^2)": "square sqr abs2",
        "(1/(#))": "inv recip",
        "(log(1 + (#)))": "log1p ln_1p",
        "(exp(#) - 1)": "expm1 exp_m1",
        "(2^(#))": "exp2",
        "((#)^(1/3))": "cbrt CubeRoot",
        "((#)^(1/(#)))": "nthroot Surd surd root",
    }
)
_REAL_ROOTS = {"cbrt", "CubeRoot", "nthroot", "Surd", "surd"}
#: These only wrap a list. Before it, some take a size or a ring.
_SIZED_LISTS = {"Matrix", "ImmutableMatrix", "ImmutableDenseMatrix", "matrix", "Vector", "vector"}
_LISTS = {
    *_SIZED_LISTS,
    *["array", "asarray", "Array", "List", "list", "Tuple", "tuple", "ideal", "SeriesMap"],
    *["Vec", "Col", "SVector", "vec2", "vec3", "vec4", "float2", "float3", "Vector2d", "Vector3d"],
    *["make_pair", "make_tuple"],
}
#: These leave the value of their one argument as it is.
_IDENTITIES = {
    *["Integer", "QQ", "ZZ", "Symbol", "sympify", "float", "double", "dble", "Float", "mpf", "sym"],
    *["Expand", "expand", "Simplify", "FullSimplify", "simplify", "Factor", "factor", "ratsimp"],
    *["dfloat", "Float64", "big", "Together", "Apart", "normal"],
}
#: These expand their first argument, which is what we do with it.
_EXPANSIONS = {"series", "Series", "taylor", "mtaylor"}


class _Calls:
    """One pass over the tokens of a text."""

    def __init__(self, source: Source, tokens: list[Token], declared: Vocabulary) -> None:
        self.source, self.declared, self.at = source, declared, Editor(tokens)
        self.names = [(k, t.text) for k, t in enumerate(tokens) if t.kind in ("name", "word")]
        at = self.at
        #: The names that are no calls somewhere, and those that are neither indexed nor S(1).
        self.bare = {name for k, name in self.names if at[k + 1].kind not in OPENING}
        self.alone = {name for k, name in self.names if not self._is_number_in_brackets(k + 1)}
        self.defined = {name for k, name in self.names if self._is_label(k)}
        for token in tokens:
            if token.kind == "routine":
                self.defined |= set(re.findall(r"\w+", token.text)) - _LISTS
        self.indices: dict[str, dict[str, Token]] = {}

    def _is_label(self, k: int) -> bool:
        end = self.at.end(k + 1) if self.at[k + 1].kind in OPENING else k
        return self.at[end + 1].kind == "=" and self.at[k].text not in _LISTS

    def _is_number_in_brackets(self, k: int) -> bool:
        if self.at[k].kind != "(":
            return False
        kinds = {self.at[j].kind for j in range(k + 1, min(self.at.end(k), k + 6))}
        return "number" in kinds and kinds <= {"number", "-", "/"}

    def result(self) -> list[Token]:
        """Return the tokens with operators and plain names in place of calls."""
        for k, name in self.names:
            has_brackets = self.at[k + 1].kind in OPENING and k + 1 in self.at.partner
            if has_brackets and not self.at.is_replaced(k) and not self._subscript(k, name):
                self._call(k, name)
        for name, found in self.indices.items():
            ((index, token), *others) = found.items()
            if not (others or self.declared.find(name + index) or self.source.dialect.is_code):
                reading = f"{name}({index}) is read as a variable. For a product, write *"
                self.source.note(token, reading)
        return self.at.result()

    def _subscript(self, k: int, name: str) -> bool:
        """Make one name of x[[1]], Subscript[x, 1] or x_{a}, and tell whether it is such."""
        at, end = self.at, self.at.end(k + 1)
        kinds = "".join(at[j].kind for j in range(k + 1, min(end, k + 5) + 1))
        if kinds == "[[number]]" and name not in _LISTS and not self._function(name):
            text = name + at[k + 3].text
        elif name == "Subscript" and kinds == "[name,number]":
            text = at[k + 2].text + at[k + 4].text
        elif name.endswith("_") and kinds in ("{name}", "{word}"):
            text = name + at[k + 2].text
        else:
            return False
        at.replace(k, end, at[k]._replace(kind="word", text=text))
        return True

    def _function(self, name: str) -> str | None:
        return self.source.signatures.called(name, is_call=True)

    def _call(self, k: int, name: str) -> None:
        at, dialect = self.at, self.source.dialect
        arity = len(at.commas[k + 1]) + 1
        is_surely_call = arity > 1 and len(name) > 3 and at[k + 1].kind != "{"
        key = name.lower() if dialect is FORTRAN else name
        if base := re.fullmatch(r"log(?:\[(\d+)\]|_\{?(\d+)\}?)", name):
            self._fill(k, f"(log(#)/log({base[1] or base[2]}))")
        elif self._function(name):
            is_base_first = name == "Log" or (name == "log" and dialect.has_rows)
            if arity == 2 and is_base_first:
                self._fill(k, "(1/log(#)*log(#))")
            elif arity == 2 and name in ("atan", "arctan"):
                at.replace(k, k, at[k]._replace(text="atan2"))
        elif self.declared.find(name.rstrip("'")) or (
            name not in self.defined and self._rewrite(k, key, arity)
        ):
            return
        elif self._is_index(k) and (dialect.is_code or name not in self.alone):
            # The brackets keep x(2) apart from a helper x2, while a program is followed.
            text = f"{name}[{at[k + 2].text}]" if dialect.is_code else name + at[k + 2].text
            at.replace(k, at.end(k + 1), at[k]._replace(kind="word", text=text))
            self.indices.setdefault(name, {})[at[k + 2].text] = at[k]
        elif (dialect.is_code or is_surely_call) and not self._is_introduced(name):
            reason = "is read only as a whole formula. Give its result"
            if name not in _EXPANSIONS:
                reason = "is no function that has a series here"
            raise self.source.error(at[k], f"{name} {reason}")

    def _is_introduced(self, name: str) -> bool:
        return name in self.bare or name in self.defined or name == "O"

    def _rewrite(self, k: int, name: str, arity: int) -> bool:
        """Rewrite a call that one of the tables has, and tell whether it is such."""
        at = self.at
        is_free = at[k].text not in self.bare
        is_identity = name in _IDENTITIES or (name == "S" and name not in self.alone)
        if name in _OPERATORS and arity > 1:
            self._infix(k, _OPERATORS[name])
        elif _FORMULAS.get(name, "").count("#") == arity and is_free:
            self._fill(k, _FORMULAS[name])
            if name in _REAL_ROOTS:
                reading = f"{name} is read as a power, which is another root of a negative number"
                self.source.note(at[k], reading)
        elif (name in _SIZED_LISTS or name == "map") and self._has_size(k):
            at.replace(k, k)
            at.replace(k + 2, at.commas[k + 1][-1])
        elif name in _LISTS or (arity == 1 and is_identity):
            at.replace(k, k)
        elif name in _EXPANSIONS and is_free and self._is_whole_formula(k):
            self._keep_first(k)
            reading = f"{name} is read as its first argument, with all its terms"
            self.source.note(at[k], f"{reading}. For its point and order, give --at and --order")
        elif name == "real" and self.source.dialect is FORTRAN:
            self._keep_first(k)
        elif name == "unapply" and arity > 1:
            arguments = at.tokens[at.commas[k + 1][0] + 1 : at.end(k + 1)]
            self._keep_first(k)
            at.replace(k, k, "(", *arguments, ")", "->")
        elif name == "SeriesData" and arity == 6:
            self._series_data(k)
        elif function := self._intrinsic(name):
            at.replace(k, k, at[k]._replace(text=function))
        else:
            return False
        return True

    def _is_whole_formula(self, k: int) -> bool:
        around = {self.at[k - 1].kind, self.at[self.at.end(k + 1) + 1].kind}
        return around <= {"end", "newline", "=", "->", ","}

    def _keep_first(self, k: int) -> None:
        """Leave of a call only its first argument, in brackets."""
        at, end = self.at, self.at.end(k + 1)
        at.replace(k, k)
        at.replace(min([*at.commas[k + 1], end]), end, at[end])

    def _series_data(self, k: int) -> None:
        """Write out SeriesData[x, point, {coefficients}, first, last, denominator]."""
        at = self.at
        x, point, _, first, last, denominator = (
            "".join(token.text for token in item) for item in at.items(k + 1)
        )
        base = {"0": x, "Infinity": f"(1/{x})"}.get(point, f"({x} - ({point}))")
        start = at.commas[k + 1][1] + 1
        if at[start].kind != "{" or not re.fullmatch(r"-?\d{1,9}", first):
            raise self.source.error(at[k], "SeriesData needs a list, and then whole numbers")

        def put(begin: int, end: int, formula: str) -> None:
            at.replace(begin, end, *formula_at(at[begin].position, formula))

        put(k, start, "((0" if at.end(start) == start + 1 else "((")
        for n, place in enumerate([*at.commas[start], at.end(start)], int(first)):
            put(place, place, f")*{base}^({n}/{denominator}) + (")
        put(at.end(start) + 1, at.end(k + 1), f"O({base}^({last}/{denominator}))))")

    def _has_size(self, k: int) -> bool:
        """Tell whether single numbers or names come before a list, as in Matrix(2, 1, [x, y])."""
        commas = self.at.commas[k + 1]
        if not commas or commas != list(range(k + 3, commas[-1] + 1, 2)):
            return False
        if self.at[k].text == "map":  # of Macaulay2, from one ring to another
            return len(commas) == 2 and self.at[commas[-1] + 1].text in ("{", "matrix")
        return self.at[commas[-1] + 1].kind == "["

    def _intrinsic(self, name: str) -> str | None:
        """Return the function in Fortran's dsin or alog, or in C's sinf, unless d is a factor."""
        match = re.fullmatch(r"d(\w{3,})|a(log\d*)|(\w{3,})[fl]", name)
        stem = match[match.lastindex or 0] if match else ""
        letter = name.replace(stem, "")
        is_factor = letter in self.bare or self.declared.find(letter)
        if stem and self._function(stem) and (self.source.dialect.is_code or not is_factor):
            return stem
        return None

    def _is_index(self, k: int) -> bool:
        at = self.at
        is_attached = at[k + 1].position == at[k].position + len(at[k].text)
        rest = "".join(at[j].text for j in range(k + 3, min(at.end(k + 1), k + 5) + 1))
        is_column = rest == ",1)" and self.source.dialect.has_rows
        has_one_index = at[k + 1].kind == "(" and (rest == ")" or is_column)
        return is_attached and has_one_index and at[k + 2].text.isdigit()

    def _infix(self, k: int, operator: str) -> None:
        if operator in ("=", "->"):
            self._put(k, [[], *[[operator] for _ in self.at.commas[k + 1]], []])
        else:
            self._fill(k, f"({operator.join(['(#)'] * (len(self.at.commas[k + 1]) + 1))})")

    def _fill(self, k: int, formula: str) -> None:
        if formula.count("#") != len(self.at.commas[k + 1]) + 1:
            raise self.source.error(self.at[k], f"{self.at[k].text} takes one argument")
        self._put(k, [formula_at(self.at[k].position, piece) for piece in formula.split("#")])

    def _put(self, k: int, pieces: Sequence[Sequence[str | Token]]) -> None:
        """Put pieces in place of the name with its bracket, of the commas, and of the end."""
        at = self.at
        at.replace(k, k)
        for place, piece in zip([k + 1, *at.commas[k + 1], at.end(k + 1)], pieces, strict=True):
            position = at[place].position
            moved = [p if isinstance(p, str) else p._replace(position=position) for p in piece]
            at.replace(place, place, *moved)


def without_calls(source: Source, tokens: list[Token], declared: Vocabulary) -> list[Token]:
    """Return the tokens with operators and plain names in place of such calls."""
    kinds = kinds_in(tokens)
    if kinds.isdisjoint(OPENING):
        return tokens
    if "method" in kinds:
        tokens = _without_methods(source, tokens)
    if re.search(r"_\{\w ?\+ ?1\}", source.text):
        tokens = _without_steps(tokens)
    tokens = _Calls(source, tokens, declared).result()
    return _with_exponentials(tokens) if any(t.text == "exp" for t in tokens) else tokens


def _without_methods(source: Source, tokens: list[Token]) -> list[Token]:
    """Write x.sin() as sin(x), and x.powi(2) as powi(x, 2)."""
    at = Editor(tokens)
    starts: dict[int, int] = {}  # from the last place of an operand to its first
    calls: dict[int, list[Token]] = {}
    for k, token in enumerate(tokens):
        if token.kind in CLOSING and k in at.opening:
            start = at.opening[k]
            if at[start - 2].kind == "method":
                start = starts.get(start - 3, start - 3)
            elif at[start - 1].kind == "name":
                start -= 1
            starts[k] = start
        elif token.kind == "method":
            name, is_empty = at[k + 1], at[k + 3].kind == ")"
            is_known = name.text in {*_FORMULAS, *_IDENTITIES, *_EXPANSIONS}
            if not (is_known or source.signatures.called(name.text, is_call=True)):
                raise source.error(name, f"the method {name.text} is not run. Give its result")
            calls.setdefault(starts.get(k - 1, k - 1), []).append(name)
            at.replace(k, k + 2, *([] if is_empty else [","]))
    for start, names in calls.items():
        for name in reversed(names):
            at.before(start, name._replace(position=at[start].position), "(")
    return at.result()


def _without_steps(tokens: list[Token]) -> list[Token]:
    """Write x_{n+1} = f(x_n) as x' = f(x)."""
    at, counters = Editor(tokens), set()
    for k, token in enumerate(tokens):
        if token.text.endswith("_") and at.end(k + 1) == k + 5:
            counter, *step = (at[j].text for j in range(k + 2, k + 5))
            if step == ["+", "1"]:
                counters.add(counter)
                at.replace(k, k + 5, token._replace(kind="word", text=token.text[:-1] + "'"))
    for k, token in enumerate(tokens):
        stem, _, index = token.text.rpartition("_")
        end = k if index else k + 3
        is_braced = at.end(k + 1) == k + 3 and at[k + 2].text in counters
        if stem and (index in counters if index else is_braced):
            at.replace(k, end, token._replace(text=stem))
    return at.result()


def _with_exponentials(tokens: list[Token]) -> list[Token]:
    """Write exp(1)^x, which is what %e^x has become, as exp(x)."""
    at = Editor(tokens)
    ends: dict[int, int] = {}  # from a ^ to the last place of its exponent
    for k in reversed([k for k, token in enumerate(tokens) if token.kind == "^"]):
        end = at.operand_end(k)
        ends[k] = ends.get(end + 1, end)
        is_euler = k >= 4 and [token.text for token in tokens[k - 4 : k]] == ["exp", "(", "1", ")"]
        is_plain = at[k + 1].kind != "fraction" and at[ends[k] + 1].kind not in ("!", "raised")
        if is_euler and is_plain and at[ends[k]].kind in ("name", "number", ")"):
            at.replace(k - 2, k)
            at.after(ends[k], ")")
    return at.result()


def with_short_monomials(source: Source, tokens: list[Token], declared: Vocabulary) -> list[Token]:
    """Write out Singular's x2y as x^2*y, where x and y are declared and x2 is not."""
    names = {token.text for token in tokens if token.kind == "name"}
    monomials = {name: _powers(name, declared) for name in names}
    if source.dialect.is_code or not any(monomials.values()):
        return tokens
    editor, doubtful = Editor(tokens), []
    is_surely_short = False
    for k, token in enumerate(tokens):
        powers = monomials.get(token.text)
        if powers and editor[k + 1].kind not in ("=", "^"):
            product = "*".join(f"{letter}^{exponent or 1}" for letter, exponent in powers)
            editor.replace(k, k, *formula_at(token.position, f"({product})"))
            is_surely_short |= len(powers) > 1
            doubtful.append(token)
    if doubtful and not is_surely_short and not re.search(r"\bring\b|_\[1\]", source.text):
        name = doubtful[0].text
        reading = f"{name} is read as {name[0]}^{name[1:]}, as in Singular"
        source.note(doubtful[0], f"{reading}. If it is a variable, add it to --vars")
    return editor.result()


def _powers(name: str, declared: Vocabulary) -> list[tuple[str, str]]:
    """Return the letters and the exponents of a name such as x2y, or nothing if it is none."""
    powers = re.findall(r"([^\W\d])([0-9]*)", name)
    # Singular prints no exponent 0 or 1, and x0 and x1 are common names.
    is_monomial = "".join(map("".join, powers)) == name and name[1:] not in ("0", "1")
    if is_monomial and all(letter in declared.names for letter, _ in powers):
        return [] if declared.readings(name) else powers
    return []
