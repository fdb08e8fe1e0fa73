r"""The operators that other notations add to the parser of formulas.

    \frac{a}{b}, x.powi(2)      take so many atoms: a number, a name or a bracket
    sin 2x                      takes the factors that follow, up to a bracket or a function
    \sum_{k=1}^n, d/dx          take a term, up to the next + or -
    \int ... dx                 is a pair of brackets
"""

import re
from collections.abc import Callable, Collection
from typing import ClassVar

from ..core.errors import brief
from ..core.formulas.binding import STRAY_PRIME
from ..core.formulas.operators import operator_of
from ..core.formulas.parser import Parser, Waiting
from ..core.formulas.syntax import Syntax
from ..core.formulas.tokens import CLOSING, OPENING
from .dialects import MATHEMATICA, OEIS, C
from .file import File

#: How many atoms each of these takes. Of a method, the first is the operand before it.
_ATOMS = {"fraction": 2, "binomial": 2, "root": 2, "method": 2, "limits": 1, "upper": 2}
_PREFIXES = {"fraction", "binomial", "root", "limits", "integral", "derivative", "cast"}
_NO_DIFFERENTIAL = r"an integral ends in its variable, as in \int f \, dx"
_NO_LIMITS = r"this needs both its limits, as in \sum_{k=1}^{\infty}"


class FileParser(Parser):
    """Reads one statement. `functions` are the names that need no bracket."""

    PRECEDENCE: ClassVar[dict[str, int]] = {
        **Parser.PRECEDENCE,
        **{"->": 10, "over": 25, "sum": 45, "derivative": 45, "argument": 55, "cast": 70},
    }
    TO_THE_RIGHT: ClassVar[set[str]] = {*Parser.TO_THE_RIGHT, "->"}
    STARTS_OPERAND: ClassVar[set[str]] = {*Parser.STARTS_OPERAND, *_PREFIXES}

    def __init__(self, file: File, functions: Collection[str] = (), is_formula: bool = False) -> None:
        super().__init__()
        self.file, self.functions, self.is_formula = file, functions, is_formula
        #: Whether a space is a *, so that 1/2 x is a half of x.
        self.has_spaces = file.dialect is MATHEMATICA and not is_formula

    def _waits(self, depth: int = 1) -> str:
        return self.waiting[-depth].kind if len(self.waiting) >= depth else ""

    def operand(self, token: Syntax) -> bool:
        kind, waits = token.kind, self.waiting[-1].kind if self.waiting else ""
        if waits == "caret":
            if kind != "^":
                raise self.waiting[-1].token.error(_NO_LIMITS)
            self.waiting[-1] = self.waiting[-1]._replace(kind="upper")
            return False
        if waits in _ATOMS:
            if kind not in ("name", "number", *OPENING):
                raise self.waiting[-1].token.error(self.why_unclosed(self.waiting[-1]))
            return super().operand(token) and self._take_atom()
        if kind in _PREFIXES:
            self.wait(kind, token)
            return False
        is_pointer = kind == "*" and self.file.dialect is C
        is_empty_item = kind in (",", ";") and waits in ("", "[") and not self.is_formula
        return not (is_pointer or is_empty_item) and super().operand(token)

    def _take_atom(self) -> bool:
        """Give the last atom to what may wait for it, and tell whether that leaves an operand."""
        kind, token, first = self.waiting[-1]
        if len(self.done) - first < _ATOMS[kind]:
            return False
        if kind not in ("limits", "upper"):
            self.finish()
            return True
        match self.done[-1]:
            case Syntax("bracket", _, (Syntax("=", _, (_, Syntax(".."))),)):
                kind = "upper"  # the OEIS has both limits below
        ready = "integral" if token.text == "integral" else "sum"
        self.waiting[-1] = Waiting(ready if kind == "upper" else "caret", token, first)
        return False

    def close(self, token: Syntax) -> bool:
        if self._waits() == "integral":
            raise self.waiting[-1].token.error(_NO_DIFFERENTIAL)
        super().close(token)
        return self._waits() not in _ATOMS or self._take_atom()

    def operator(self, token: Syntax) -> bool:
        kind = token.kind
        if kind == "'":
            if self._waits() == "^":
                raise token.error(STRAY_PRIME)
            for _ in token.text:
                self.done[-1] = token.node("'", self.done[-1])
            return True
        if kind == "method":
            self.waiting.append(Waiting(kind, token, len(self.done) - 1))
            return False
        if kind == "differential":
            self.reduce(0)
            if self._waits() != "integral":
                raise token.error(_NO_DIFFERENTIAL)
            self.done.append(token.token("name", token.text))
            self.finish()
            return True
        return super().operator(token)

    def separate(self, mark: Syntax) -> None:
        """Tell 0,5 and 1,000 from the comma of x^2,3y or x1,2y. In brackets it is a separator."""
        if self._waits() == "integral":
            raise self.waiting[-1].token.error(_NO_DIFFERENTIAL)
        if self.is_formula:
            super().separate(mark)
        text = self.file.bare
        before, after = text[max(0, mark.start - 40) : mark.start], text[mark.start : mark.end + 1]
        if not self.waiting and re.match(",[0-9]", after):
            if re.search(r"(?<![\w^/])(?<!\*\*)[0-9]+\Z", before):
                reason = "this comma is ambiguous. Write 0.5 with a point, or put a space after it"
                raise mark.error(reason)

    def _base(self) -> str:
        """Return the name whose power the last operand is the exponent of, as in sin^2 or y^-1."""
        depth = 2 if self._waits() == "negate" else 1
        base = self.done[self.waiting[-depth].first] if self._waits(depth) == "^" else None
        return base.text if base and base.kind == "name" else ""

    def juxtapose(self, token: Syntax) -> None:
        base, is_bracket = self._base(), token.kind in OPENING
        if base in self.functions or (is_bracket and base in self.file.context.unknowns):
            while self._waits() == "negate":
                self.finish()
            self.finish()
        if (base or self.last.text) in self.functions or self.last.text in self.functions:
            kind = "call" if is_bracket else "argument"
            self.waiting.append(Waiting(kind, _leftmost(self.done[-1]), len(self.done) - 1))
        elif is_bracket and base in self.file.context.unknowns:
            self.waiting.append(Waiting("call", token, len(self.done) - 1))
        else:
            self._end_argument(token)
            is_spaced = self.has_spaces and self.last.gap(token).isspace()
            if is_spaced and token.kind != "[" and "\n" not in self.last.gap(token):
                self.join("*", token)
            else:
                super().juxtapose(token)

    def _end_argument(self, token: Syntax) -> None:
        """Finish sin x before a bracket or a function, and a root after its one factor."""
        for depth in range(1, min(len(self.waiting), 4) + 1):
            kind, function, _ = self.waiting[-depth]
            if kind == "argument":
                is_root = function.text in ("sqrt", "√")
                if is_root or token.kind in OPENING or token.text in self.functions:
                    self.reduce(self.PRECEDENCE["argument"])
            if kind not in ("^", "negate", "beside"):
                return

    def is_called(self) -> bool:
        last = self.done[-1]
        is_name = last is self.last and last.kind == "name"
        return is_name or (self.last.kind in CLOSING and operator_of(last) == "diff")

    def finish(self) -> None:
        kind, token, first = self.waiting[-1]
        super().finish()
        if kind in _MADE:
            self.done[first] = _MADE[kind](self, token, *self.done[first].operands)

    def why_unclosed(self, bracket: Waiting) -> str:
        if bracket.token.text == "<":
            return "a comparison has no series, and as a bracket this < is never closed"
        if bracket.kind in OPENING:
            return super().why_unclosed(bracket)
        if bracket.kind in ("limits", "caret", "upper"):
            return _NO_LIMITS
        is_integral = bracket.kind == "integral"
        return _NO_DIFFERENTIAL if is_integral else f"{bracket.token.text} needs two arguments in {{ }}"

    def call(self, place: Syntax, head: Syntax, bracket: Syntax) -> Syntax:
        """Return a call. The power in sin^2(x) is that of its value."""
        if head.kind != "^" or head.operands[0].text not in self.functions:
            return place.node("call", head, bracket)
        name, exponent = head.operands
        if re.search("[-−⁻]", exponent.written()):
            reason = f"{name.text}^-1 is ambiguous. Write the inverse function, or 1/{name.text}"
            raise name.error(reason)
        return head.with_operands(place.node("call", name, bracket), exponent)

    def argument(self, name: Syntax, head: Syntax, argument: Syntax) -> Syntax:
        """Return sin 2x as sin(2x), and say so where it might be more."""
        factors = argument.operands if argument.kind == "beside" else ()
        count = sum(_leftmost(factor).kind == "name" for factor in factors)
        if count > 1 or self.token.kind in ("/", "*", *OPENING):
            reading = f"the argument of {name.text} is read as {brief(argument.written())}"
            self.file.note(name, f"{reading}. Add brackets")
        return self.call(name, head, name.node("bracket", argument))

    def fraction(self, bar: Syntax, top: Syntax, bottom: Syntax) -> Syntax:
        """Return a fraction in brackets of its own."""
        if bar.kind == "over" and self._waits() != "{":
            raise bar.error(r"\over needs { } around its fraction")
        is_numeric = re.fullmatch(r"(?:\{\d+\}|\d+){1,2}", top.written()[:20] + bottom.written()[:20])
        if is_numeric and self._waits() == "beside" and self.done[-2].text.isdigit():
            self.file.note(bar, "a number before a fraction is read as a factor. For a sum, write +")
        return bar.node("bracket", bar.node("/", top, bar.node("bracket", bottom)))

    def derivative(self, sign: Syntax, body: Syntax) -> Syntax:
        """Return d/dx of a term. After a bracket or an unknown, no factor may follow."""
        first = body
        while first.kind not in ("name", "number", "bracket", "call"):
            first = first.operands[0]
        is_unknown = _leftmost(first).text.rstrip("'") in self.file.context.unknowns
        is_bracket = first.kind == "bracket" and first.text
        if (is_bracket or is_unknown) and first not in (body, body.kind == "^" and body.operands[0]):
            raise sign.error("it is not clear how far this derivative reaches. Write diff(f, x)")
        is_closed = body is first and (is_bracket or (is_unknown and self.file.dialect is not OEIS))
        if self.token.kind in ("+", "-") and not is_closed:
            reading = f"{sign.written()} is read as reaching only over {brief(body.written())}"
            self.file.note(sign, f"{reading}. Put what it acts on in brackets")
        return sign.call("diff", body, *(sign.token("name", x) for x in sign.text.split()))


def _leftmost(node: Syntax) -> Syntax:
    while node.kind in ("^", "call"):
        node = node.operands[0]
    return node


def _unbraced(atom: Syntax) -> Syntax:
    return atom.operands[0] if atom.text == "{" and len(atom.operands) == 1 else atom


def _sum(_: FileParser, sign: Syntax, *operands: Syntax) -> Syntax:
    lower, *upper, body = operands
    lower = _unbraced(lower)
    if upper and lower.kind != "=":
        raise sign.error(_NO_LIMITS)
    limits = [*lower.operands, _unbraced(upper[0])] if upper else [lower]
    return sign.call(sign.text, body, *limits)


def _integral(_: FileParser, sign: Syntax, *operands: Syntax) -> Syntax:
    *limits, body, x = operands
    limits = list(map(_unbraced, limits))
    return sign.call("integral", body, *(limits if len(limits) == 1 else [x, *limits]))


def _root(_: FileParser, sign: Syntax, index: Syntax, radicand: Syntax) -> Syntax:
    exponent = sign.node("/", sign.token("number", "1"), index)
    return sign.node("bracket", sign.node("^", sign.node("bracket", radicand), exponent))


def _method(_: FileParser, name: Syntax, operand: Syntax, bracket: Syntax) -> Syntax:
    return name.node("method", name.call(name.text[1:], operand, *bracket.operands))


_MADE: dict[str, Callable[..., Syntax]] = {
    "call": FileParser.call,
    "argument": FileParser.argument,
    "fraction": FileParser.fraction,
    "over": FileParser.fraction,
    "derivative": FileParser.derivative,
    "binomial": lambda _, sign, n, k: sign.call("binomial", n, k),
    "sum": _sum,
    "integral": _integral,
    "root": _root,
    "method": _method,
}
