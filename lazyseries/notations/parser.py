r"""The operators that other notations add to the parser of formulas.

    \frac{a}{b}, x.powi(2)      take so many atoms: a number, a name or a bracket
    sin 2x                      takes the factors that follow, up to a bracket or a function
    \sum_{k=1}^n, d/dx          take a term, up to the next + or -
    \int ... dx                 is a pair of brackets
"""

import re
from collections.abc import Collection
from typing import ClassVar

from ..core.errors import ParseError, brief
from ..core.formulas.binding import STRAY_PRIME
from ..core.formulas.operators import operator_of, with_operators
from ..core.formulas.parser import Parser, Waiting
from ..core.formulas.syntax import Formula, Syntax, nodes
from ..core.formulas.tokens import CLOSING, OPENING
from ..core.formulas.tree import REPEATED
from .dialects import FORMULA, MATHEMATICA, OEIS, C
from .file import File
from .templates import formula_at, inside

#: How many atoms each of these takes. Of a method, the first is the operand before it.
_ATOMS = {"fraction": 2, "binomial": 2, "root": 2, "method": 2, "limits": 1, "upper": 2}
_PREFIXES = {"fraction", "binomial", "root", "limits", "integral", "derivative", "cast"}
_NO_LIMITS = r"this needs both its limits, as in \sum_{k=1}^{\infty}"
_UNFINISHED = {
    **dict.fromkeys(["limits", "caret", "upper"], _NO_LIMITS),
    **dict.fromkeys(["fraction", "binomial", "root"], "this needs two arguments in { }"),
    "integral": r"an integral ends in its variable, as in \int f \, dx",
    "<": "a comparison has no series, and as a bracket this < is never closed",
}


class FileParser(Parser):
    """Reads one statement. `functions` are the names that need no bracket."""

    PRECEDENCE: ClassVar[dict[str, int]] = {
        **Parser.PRECEDENCE,
        **{"->": 10, "over": 25, "sum": 45, "derivative": 45, "argument": 55, "cast": 70},
    }
    TO_THE_RIGHT: ClassVar[set[str]] = {*Parser.TO_THE_RIGHT, "->"}
    STARTS_OPERAND: ClassVar[set[str]] = {*Parser.STARTS_OPERAND, *_PREFIXES}

    def __init__(self, file: File, functions: Collection[str] = ()) -> None:
        super().__init__()
        self.file, self.functions, self.unknowns = file, functions, file.context.unknowns

    def _waits(self, depth: int = 1) -> str:
        return self.waiting[-depth].kind if len(self.waiting) >= depth else ""

    def operand(self, token: Syntax) -> bool:
        kind, waits = token.kind, self.waiting[-1].kind if self.waiting else ""
        if waits == "caret" and kind == "^":
            self.waiting[-1].kind = "upper"
        elif waits in _ATOMS or waits == "caret":
            if kind not in ("name", "number", *OPENING) or waits == "caret":
                raise self.unfinished(self.waiting[-1])
            return Parser.operand(self, token) and self._take_atom()
        elif kind in _PREFIXES:
            self.wait(kind, token)
        elif kind in (",", ";") and waits in ("", "[") and self.file.dialect is not FORMULA:
            pass  # an empty item
        elif kind == "differential":
            raise token.error(_UNFINISHED["integral"])
        elif kind != "*" or self.file.dialect is not C:  # where it is a pointer
            return Parser.operand(self, token)
        return False

    def _take_atom(self) -> bool:
        """Give the last atom to what waits for it, and tell whether that leaves an operand."""
        taker = self.waiting[-1]
        if len(self.done) - taker.first < _ATOMS[taker.kind]:
            return False
        if taker.kind not in ("limits", "upper"):
            self.finish()
            return True
        has_both = taker.kind == "upper" or any(n.kind == ".." for n in nodes(self.done[-1]))
        operator = "integral" if taker.token.text == "integral" else "sum"
        taker.kind = operator if has_both else "caret"
        return False

    def close(self, token: Syntax) -> bool:
        if self._waits() == "integral":
            raise self.unfinished(self.waiting[-1])
        super().close(token)
        return self._waits() not in _ATOMS or self._take_atom()

    def operator(self, token: Syntax) -> bool:
        kind = token.kind
        if kind == "'":
            if self._waits() == "^":
                raise token.error(STRAY_PRIME)
            for _ in token.text:
                self.done[-1] = token.node("'", self.done[-1])
        elif kind == "method":
            self.waiting.append(Waiting(kind, token, len(self.done) - 1))
        elif kind == "differential":
            self.reduce(0)
            if self._waits() != "integral":
                raise token.error(_UNFINISHED["integral"])
            self.done.append(token.token("name", token.text))
            self.finish()
        else:
            return Parser.operator(self, token)
        return kind != "method"

    def separate(self, mark: Syntax) -> None:
        """Tell 0,5 and 1,000 from the comma of x^2,3y or x1,2y. In brackets it is a separator."""
        if self._waits() == "integral":
            raise self.unfinished(self.waiting[-1])
        if self.file.dialect is FORMULA:
            super().separate(mark)
        around = self.file.bare[max(0, mark.start - 40) : mark.end + 1]
        if not self.waiting and re.search(r"(?<![\w^/])(?<!\*\*)[0-9]+,[0-9]\Z", around):
            reason = "this comma is ambiguous. Write 0.5 with a point, or put a space after it"
            raise mark.error(reason)

    def juxtapose(self, token: Syntax) -> None:
        depth, is_bracket = 2 if self._waits() == "negate" else 1, token.kind in OPENING
        base = self.done[self.waiting[-depth].first].text if self._waits(depth) == "^" else ""
        name = self.last.text.rstrip("'") if is_bracket and self.last.kind == "name" else ""
        is_applied = name in self.file.context.functions
        is_called = is_applied or name in self.unknowns or len(name.rstrip("0123456789_")) > 1
        is_of_unknown = is_bracket and base in self.unknowns and not is_called
        has_power = base in self.functions or is_of_unknown
        for _ in range(depth if has_power else 0):  # as in sin^2 x and y^-1(x)
            self.finish()
        if has_power or self.last.text in self.functions:
            kind = "call" if is_bracket else "argument"
            self.waiting.append(Waiting(kind, _leftmost(self.done[-1]), len(self.done) - 1))
            return
        if not is_applied:
            self._end_argument(token)
        gap = self.last.gap(token) if self.file.dialect is MATHEMATICA else ""
        if gap.isspace() and token.kind != "[" and "\n" not in gap:
            self.join("*", token)  # so that 1/2 x is a half of x
        else:
            super().juxtapose(token)

    def _end_argument(self, token: Syntax) -> None:
        """Finish sin x before a bracket or a function, and a root after its one factor."""
        outer = [w for w in self.waiting[-4:] if w.kind not in ("^", "negate", "beside")]
        if outer and outer[-1].kind == "argument":
            is_root = outer[-1].token.text in ("sqrt", "√")
            if is_root or token.kind in OPENING or token.text in self.functions:
                self.reduce(self.PRECEDENCE["argument"])

    def is_called(self) -> bool:
        last = self.done[-1]
        is_name = last is self.last and last.kind == "name"
        return is_name or (self.last.kind in CLOSING and operator_of(last) == "diff")

    def unfinished(self, bracket: Waiting) -> ParseError:
        reason = _UNFINISHED.get(bracket.kind) or _UNFINISHED.get(bracket.token.text)
        return bracket.token.error(reason) if reason else super().unfinished(bracket)

    def finish(self) -> None:
        """Finish an operator, and write it with those of a plain formula."""
        kind, sign = self.waiting[-1].kind, self.waiting[-1].token
        Parser.finish(self)
        if kind in ("^", "*", "+", "subtract"):
            return
        match kind, self.done[-1].operands:
            case "call", (head, bracket):
                self.done[-1] = self._call(sign, head, bracket)
            case "argument", (head, argument):
                self._note_reach_of_argument(sign, argument)
                self.done[-1] = self._call(sign, head, sign.node("bracket", argument))
            case "fraction" | "over", (top, bottom):
                self.done[-1] = self._fraction(sign, top, bottom)
            case "binomial", (n, k):
                self.done[-1] = sign.call("binomial", n, k)
            case "root", (index, radicand):
                self.done[-1] = formula_at(sign, "u^(1/v)", radicand, index)
            case "method", (operand, bracket):
                call = sign.call(sign.text[1:], operand, *bracket.operands)
                self.done[-1] = sign.node("method", call)
            case "derivative", (body,):
                self._check_reach_of_derivative(sign, body)
                variables = (sign.token("name", x) for x in sign.text.split())
                self.done[-1] = sign.call("diff", body, *variables)
            case "sum", (*limits, body):
                lower, *upper = (inside(limit, "{") for limit in limits)
                if lower.kind != "=":
                    raise sign.error(_NO_LIMITS)
                ends = [*lower.operands, *upper] if upper else [lower]
                self.done[-1] = sign.call(sign.text, body, *ends)
                if sign.text == "product" and body.kind in ("*", "/", "beside"):
                    self._note_reach_of_product(lower.operands[0].text, body.operands[-1])
            case "integral", (*limits, body, x):
                ends = [inside(limit, "{") for limit in limits]
                ends = ends if len(ends) == 1 else [x, *ends]  # _{t=0..x} has its own t
                self.done[-1] = sign.call("integral", body, *ends)

    def _call(self, place: Syntax, head: Syntax, bracket: Syntax) -> Syntax:
        """Return a call. The power in sin^2(x) is that of its value."""
        if inside(bracket, "{").text == "(" and head.text[-1:] != "_":  # as SymPy sets y(x)
            bracket = inside(bracket, "{")
        if head.kind != "^" or place.text not in self.functions:
            return place.node("call", head, bracket)
        name, exponent = head.operands
        if re.search("[-−⁻]", exponent.written()):
            reason = f"{name.text}^-1 is ambiguous. Write the inverse function, or 1/{name.text}"
            raise name.error(reason)
        return head.with_operands(place.node("call", name, bracket), exponent)

    def _fraction(self, bar: Syntax, top: Syntax, bottom: Syntax) -> Syntax:
        if bar.kind == "over" and self._waits() != "{":
            raise bar.error(r"\over needs { } around its fraction")
        parts = [*self.done[-2:-1], inside(top, "{"), inside(bottom, "{")]
        if self._waits() == "beside" and all(part.text.isdigit() for part in parts):
            self.file.note(bar, "a number before a fraction is read as a factor. For a sum, add +")
        return bar.node("bracket", bar.node("/", top, bar.node("bracket", bottom)))

    def _note_reach_of_argument(self, name: Syntax, argument: Syntax) -> None:
        factors = argument.operands if argument.kind == "beside" else ()
        count = sum(_leftmost(factor).kind == "name" for factor in factors)
        if count > 1 or self.token.kind in ("/", "*", *OPENING):
            reading = f"the argument of {name.text} is read as {brief(argument.written())}"
            self.file.note(name, f"{reading}. Add brackets")

    def _note_reach_of_product(self, index: str, last: Syntax) -> None:
        is_repeated = operator_of(last) in REPEATED
        if is_repeated and index not in with_operators(Formula(last), ()).spellings:
            self.file.note(last, "this is read as a part of the product before it. Add brackets")

    def _check_reach_of_derivative(self, sign: Syntax, body: Syntax) -> None:
        """After d/dx of a bracket or of an unknown, no factor may follow. A term may be meant."""
        first = body
        while first.kind not in ("name", "number", "bracket", "call"):
            first = first.operands[0]
        is_unknown = _leftmost(first).text.rstrip("'") in self.unknowns
        is_bracket = first.kind == "bracket" and first.text
        base = body.operands[0] if body.kind == "^" else body
        if (is_bracket or is_unknown) and first is not base:
            raise sign.error("it is not clear how far this derivative reaches. Write diff(f, x)")
        is_closed = body is first and (is_bracket or (is_unknown and self.file.dialect is not OEIS))
        if self.token.kind in ("+", "-") and not is_closed:
            reading = f"{sign.written()} is read as reaching only over {brief(body.written())}"
            self.file.note(sign, f"{reading}. Put what it acts on in brackets")


def _leftmost(node: Syntax) -> Syntax:
    while node.kind in ("^", "call"):
        node = node.operands[0]
    return node
