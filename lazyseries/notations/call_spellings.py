"""What algebra systems write as calls: Rational(1, 2), x(1), dsin(x), x.powi(2), Matrix([...])."""

import re
from collections.abc import Sequence

from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.operators import operator_of
from ..core.formulas.syntax import Formula, Syntax, nodes, rewritten
from .dialects import FORTRAN, LATEX
from .file import File
from .lacking import refuse_lacking
from .templates import formula_at


def _table(meanings: dict[str, str]) -> dict[str, str]:
    return {name: meaning for meaning, names in meanings.items() for name in names.split()}


#: By name, the operator between the arguments.
_OPERATORS = _table(
    {"*": "Times Mul", "+": "Plus Add", "=": "Eq define", "->": "Rule Lambda Function"}
)
#: By name, the formula in the arguments u, v and w.
_FORMULAS = _table(
    {
        "u/v": "Rational Fraction mpq Divide QQ",
        "u^v": "Power Pow pow power powf powl powi",
        "u*v + w": "fma muladd mul_add",
        "u^2": "square sqr abs2",
        "1/u": "inv recip",
        "2^u": "exp2",
        "u^(1/3)": "cbrt CubeRoot",
        "u^(1/v)": "nthroot Surd surd root",
    }
)
_REAL_ROOTS = {"cbrt", "CubeRoot", "nthroot", "Surd", "surd"}
#: These only wrap a list. Before it, some take a size or a ring.
_MATRICES = ["Matrix", "ImmutableMatrix", "ImmutableDenseMatrix", "matrix", "Vector", "vector"]
_SIZED_LISTS = {*_MATRICES, "map"}
_LISTS = {
    *_MATRICES,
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
#: These expand or solve their first argument, which is what we do with it.
_EXPANSIONS = {"series", "Series", "taylor", "mtaylor"}
_SOLVERS = {"dsolve", "DSolve", "NDSolve", "AsymptoticDSolveValue"}
#: The nodes whose operands are whole formulas.
_HEADS = ("=", "->", "line", "method")


def _is_number(node: Syntax) -> bool:
    """Tell whether a node is (2), (-2) or (-1/2), as SymPy's S and an index take."""
    if node.text != "(" or len(node.operands) != 1 or node.end - node.start > 80:
        return False
    return all(part.kind in ("number", "negate", "/", "bracket") for part in nodes(node))


class CallSpellings:
    """Lowers the calls in the lines of one text, which together show what a name is."""

    def __init__(self, file: File, lines: Sequence[Formula]) -> None:
        self.file, self.declared = file, file.declared
        calls = [call.operands for line in lines for call in line.calls]
        #: The names that are no calls somewhere, and those that are neither indexed nor S(1).
        self.bare = {name for line in lines for name in line.alone}
        self.alone = self.bare | {head.text for head, bracket in calls if not _is_number(bracket)}
        heads = [node for line in lines for node in line.nodes if node.kind in _HEADS]
        reverted = [bracket for head, bracket in calls if head.text == "InverseSeries"]
        #: The places of the calls that are a whole formula.
        self.whole = {operand.start for node in (*heads, *reverted) for operand in node.operands}
        #: The names that the text defines, and those of them that are functions and no arrays.
        self.defined: set[str] = set()
        self.functions: set[str] = set()
        for heading in (line.syntax for line in lines if line.syntax.kind == "routine"):
            self.defined.update(re.findall(r"\w+", heading.text))
            self.functions.update(re.findall(r"(\w+) *\(", heading.text))
        for label, value in (node.operands for node in heads if node.kind == "="):
            if operator_of(label) and file.context.unknowns:
                continue
            name = label.operands[0].text if label.kind == "call" else label.text
            self.defined.add(name)
            is_element = label.kind == "call" and re.fullmatch(r"\w\[\w\]", label.written())
            if is_element or (label.kind == "call" and self._index(*label.operands)):
                self.functions.discard(name)
            elif label.kind == "call" or value.kind == "->":
                self.functions.add(name)
        self.defined -= _LISTS
        #: By name, the first use of each index that it has.
        self.indices: dict[str, dict[str, Syntax]] = {}

    def lowered(self, line: Formula) -> Formula:
        """Return a line with operators and plain names in place of calls."""
        if not any(node.kind in ("call", "cast", "method") for node in line.nodes):
            return line
        return Formula(rewritten(line.syntax, self._lowered))

    def note_single_indices(self) -> None:
        """Say how x(2) is read, where no x(1) shows that it is a variable."""
        for name, found in self.indices.items():
            ((index, token), *others) = found.items()
            if not (others or self.declared.find(name + index) or self.file.dialect.is_code):
                reading = f"{name}({index}) is read as a variable. For a product, write *"
                self.file.note(token, reading)

    def _lowered(self, node: Syntax) -> Syntax:
        match node:
            case Syntax("call", _, (Syntax("name") as head, bracket)):
                return self._call(node, head, bracket)
            case Syntax("cast" | "method", _, (operand,)):
                return operand
            case Syntax("^", _, (Syntax("call", _, (Syntax("name", "exp"), one)), exponent)):
                is_euler = [item.text for item in one.operands] == ["1"]
                if is_euler and exponent.kind != "call":  # which may be a product
                    return node.call("exp", exponent)
        return node

    def _call(self, call: Syntax, head: Syntax, bracket: Syntax) -> Syntax:
        name, items, dialect = head.text, bracket.operands, self.file.dialect
        is_known = SIGNATURES.called(name, is_call=True) or operator_of(call)
        match name, bracket.text, items:  # Mathematica's x[[1]] and Subscript[x, 1]
            case "Subscript", "[", (Syntax("name", stem), Syntax("number", k)):
                return head.token("name", stem + k)
            case _, "[", (Syntax(_, "[", (Syntax("number", k),)),) if not is_known:
                return bracket if name in _LISTS else head.token("name", f"{name}[{k}]")
        base = re.fullmatch(r"log([_\[{]*)(\d+)[\]}]?", name)
        if base and (base[1] or dialect is LATEX) and len(items) == 1:
            return formula_at(head, "log(u)/log(v)", *items, head.token("number", base[2]))
        if is_known:
            if len(items) == 2 and (name == "Log" or (name == "log" and dialect.has_rows)):
                return formula_at(head, "log(v)/log(u)", *items)
            is_angle = len(items) == 2 and name in ("atan", "arctan")
            return head.call("atan2", *items) if is_angle else call
        if self.declared.find(name.rstrip("'")) or name == "O":
            return call
        if name not in self.defined and (spelled := self._spelled(head, bracket)):
            return spelled
        index = self._index(head, bracket)
        if index and (name not in self.alone or dialect.is_code) and name not in self.functions:
            if name not in self.defined and name not in self.bare:
                refuse_lacking(head)
            self.indices.setdefault(name, {})[index] = head
            # The brackets keep x(2) apart from a helper x2, while a program is followed.
            return head.token("name", f"{name}[{index}]" if dialect.is_code else name + index)
        if name not in self.bare and name not in self.defined:
            self._refuse_call(head, bracket)
        return call

    def _refuse_call(self, head: Syntax, bracket: Syntax) -> None:
        """Raise unless a name that stands only before brackets may be a factor."""
        name = head.text
        if self.file.bare[head.start] == ".":
            raise head.error(f"the method {name} is not run. Give its result")
        if name in _EXPANSIONS:
            raise head.error(f"{name} is read only as a whole formula. Give its result")
        if name.endswith("_") and bracket.text == "{":
            raise head.error("a subscript is read only if it is a number or a name, as b_2 or b_k")
        is_surely_call = len(bracket.operands) > 1 and len(name) > 3 and bracket.text != "{"
        if self.file.dialect.is_code or is_surely_call:
            raise head.error(f"{name} is no function that has a series here")
        refuse_lacking(head)

    def _spelled(self, head: Syntax, bracket: Syntax) -> Syntax | None:
        """Return what a call stands for, if one of the tables has it."""
        file, items = self.file, bracket.operands
        name = head.text.lower() if file.dialect is FORTRAN else head.text
        is_free = head.text not in self.bare
        is_identity = name in _IDENTITIES or (name == "S" and name not in self.alone)
        if name in ("my", "local"):
            return head.node("locals", *items)
        if name in _OPERATORS and len(items) > 1:
            if _OPERATORS[name] in ("=", "->"):
                return head.node(_OPERATORS[name], *items) if len(items) == 2 else None
            return head.node("bracket", head.node(_OPERATORS[name], *items))
        if name in _FORMULAS and is_free and len({*"uvw"} & {*_FORMULAS[name]}) == len(items):
            if name in _REAL_ROOTS:
                reading = f"{name} is read as a power, which is another root of a negative number"
                file.note(head, reading)
            return formula_at(head, _FORMULAS[name], *items)
        has_size = items[1:] and not any(item.operands for item in items[:-1])
        if name in _SIZED_LISTS and has_size and items[-1].text in ("[", "{"):
            return items[-1]
        if name in _LISTS or (len(items) == 1 and is_identity):
            return bracket
        if not items:
            return None
        if name in _EXPANSIONS and is_free and head.start in self.whole:
            reading = f"{name} is read as its first argument, with all its terms"
            file.note(head, f"{reading}. For its point, give {file.option('at')}")
            return bracket.with_operands(items[0])
        is_solver = name in _SOLVERS and file.context.unknowns and items[0].kind == "bracket"
        if is_solver or (name == "real" and file.dialect is FORTRAN):
            return bracket.with_operands(items[0])
        if name == "unapply" and len(items) > 1:
            return head.node("->", bracket.with_operands(*items[1:]), items[0])
        if name == "SeriesData" and len(items) == 6:
            return _series_data(head, *items)
        function = self._intrinsic(name)
        return head.call(function, *items) if function else None

    def _intrinsic(self, name: str) -> str | None:
        """Return the function in Fortran's dsin or alog, or in C's sinf, unless d is a factor."""
        match = re.fullmatch(r"d(\w{3,})|a(log\d*)|(\w{3,})[fl]", name)
        stem = match[match.lastindex or 0] if match else ""
        letter = name.replace(stem, "")
        is_factor = letter in self.bare or self.declared.find(letter)
        is_function = stem and SIGNATURES.called(stem, is_call=True)
        return stem if is_function and (self.file.dialect.is_code or not is_factor) else None

    def _index(self, head: Syntax, bracket: Syntax) -> str | None:
        """Return the 2 of x(2), or of MATLAB's x(2, 1)."""
        index, *rest = [item.text for item in bracket.operands] or [""]
        is_one = not rest or (rest == ["1"] and self.file.dialect.has_rows)
        is_attached = bracket.text == "(" and not head.gap(bracket)
        return index if is_one and is_attached and index.isdigit() else None


def _series_data(head: Syntax, *items: Syntax) -> Syntax:
    """Write out SeriesData[x, point, {coefficients}, first, last, denominator]."""
    x, point, coefficients, first, last, denominator = items
    if coefficients.text != "{" or not re.fullmatch(r"-?\d{1,9}", first.written()):
        raise head.error("SeriesData needs a list, and then whole numbers")
    base = formula_at(head, {"0": "u", "Infinity": "1/u"}.get(point.text, "u - v"), x, point)

    def power(n: Syntax) -> Syntax:
        return formula_at(head, "u^(v/w)", base, n, denominator)

    degrees = enumerate(coefficients.operands, int(first.written()))
    terms = [head.node("*", c, power(head.token("number", str(n)))) for n, c in degrees]
    zero = head.token("number", "0")
    return head.node("bracket", head.node("+", zero, *terms, head.call("O", power(last))))
