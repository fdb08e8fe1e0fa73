"""From tokens to their syntax: Dijkstra's shunting yard, with products that have no sign.

The parser does not know what a name means. So f(x)^2 is the power of a call, whether f turns out
to be a function or a factor. The notations of other systems add operators in a subclass.
"""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import ClassVar

from .. import limits
from ..errors import ParseError, brief
from .operators import with_operators
from .syntax import Formula, Source, Syntax
from .tokens import CLOSING, OPENING, tokenize

MISSING_OPERATOR = "an operator is missing. Write * for a product, ^ for a power"
ONE_FORMULA = "one formula was expected here, and a decimal number takes a point"
OPERAND_DUE = "a number, a name or a bracket should follow"
#: A level of brackets holds at most a sum, a product, two signs, a power and a call.
_PER_LEVEL = 7


@dataclass(slots=True)
class Waiting:
    """An operator or a bracket that is not finished, and the place of its first operand."""

    kind: str
    token: Syntax
    first: int


class Parser:
    """Reads one row of tokens.

    >>> Parser().items(tokenize(Source("2x - f(y)^2")))
    [+(beside(2, x), subtract(^(call(f, bracket(y)), 2)))]
    """

    #: How tightly each operator binds. a - b is a + ("subtract" b), and -x^2 is -(x^2).
    PRECEDENCE: ClassVar[dict[str, int]] = {
        **{"=": 10, "..": 20, "+": 30, "subtract": 40, "*": 50, "/": 50},
        **{"beside": 60, "negate": 70, "^": 80},
    }
    #: Beside ^, these group as a = (b = c).
    TO_THE_RIGHT: ClassVar[set[str]] = {"="}
    STARTS_OPERAND: ClassVar[set[str]] = {"number", "name", *OPENING}

    def __init__(self) -> None:
        self.done: list[Syntax] = []
        self.waiting: list[Waiting] = []
        #: The token that is being read, and the one before it.
        self.token: Syntax
        self.last: Syntax

    def items(self, tokens: Iterable[Syntax]) -> list[Syntax]:
        """Return the syntax of what stands between the commas. There must be a token."""
        has_operand, starts = False, self.STARTS_OPERAND
        for token in tokens:
            self.token = token
            if has_operand and token.kind in starts:
                self.juxtapose(token)
                has_operand = False
            has_operand = self.operator(token) if has_operand else self.operand(token)
            self.last = token
        self.token = self.last.token("end")
        due = self.waiting[-1].kind if self.waiting else self.last.kind
        if not has_operand and (due in self.PRECEDENCE or due in OPENING):
            raise self.last.source.error(self.last.end, f"{OPERAND_DUE}, but the formula ends")
        self.reduce(0)
        if self.waiting:
            raise self.unfinished(self.waiting[-1])
        return self.done

    def operand(self, token: Syntax) -> bool:
        """Take a token where an operand is due, and tell whether that is complete."""
        kind = token.kind
        if kind == "name" or kind == "number":
            self.done.append(token)
            return True
        if kind == "-":
            self.wait("negate", token)
        elif kind in OPENING:
            self.wait(kind, token)
        elif kind in CLOSING and self.waiting and self.last.kind in (",", ";", *OPENING):
            return self.close(token)
        elif kind != "+":
            raise token.error(f"{OPERAND_DUE}, but there is {token.written()!r}")
        return False

    def operator(self, token: Syntax) -> bool:
        """Take a token that follows an operand, and tell whether there still is one."""
        kind = token.kind
        if kind in self.PRECEDENCE:
            if kind == "^" and self.last.kind == "raised":
                raise token.error("a second power needs brackets")
            self.join(kind, token)
            return False
        if kind == "-":
            self.join("+", token)
            self.waiting.append(Waiting("subtract", token, len(self.done)))
            return False
        if kind == "raised":
            self.operator(token.token("^"))
            return self.operand(token.token("number", token.text))
        if kind == "!":
            if self.last.kind == "!" and self.last.end == token.start:
                raise token.error("!! is ambiguous. Write the product out, or (n!)!")
            self.done[-1] = token.with_operands(self.done[-1])
            return True
        self.reduce(0)
        if kind in CLOSING:
            return self.close(token)
        if kind not in (",", ";"):
            raise token.error(f"{token.written()!r} is out of place")
        self.separate(token)
        return False

    def separate(self, mark: Syntax) -> None:
        """Take a comma or a semicolon. The one stands in brackets, the other last, as in Maple."""
        is_last = mark.kind == ";" and not mark.source.bare[mark.end :].strip()
        if not (is_last or (self.waiting and mark.kind == ",")):
            raise mark.error(f"{mark.text!r} is out of place: {ONE_FORMULA}")

    def juxtapose(self, token: Syntax) -> None:
        """Take note that an operand starts just after another."""
        if self.last.kind == "]":
            _refuse_extraction(self.done[-1])
        if token.kind in OPENING and self.is_called():
            self.waiting.append(Waiting("call", self.last, len(self.done) - 1))
        elif token.kind == "number" or "\n" in self.last.gap(token):
            raise token.error(MISSING_OPERATOR)
        else:
            self.join("beside", token)

    def is_called(self) -> bool:
        """Tell whether the last operand takes a bracket that follows it."""
        return self.last.kind == "name"

    def wait(self, kind: str, token: Syntax) -> None:
        """Begin a bracket, or an operator that stands before its operands."""
        self.waiting.append(Waiting(kind, token, len(self.done)))
        limits.require(len(self.waiting) // _PER_LEVEL, limits.NESTING, "the nesting of a formula")

    def join(self, kind: str, token: Syntax) -> None:
        """Begin an operation on the last operand. a + b + c is one, and a^b^c is a^(b^c)."""
        if kind in ("+", "*", "beside"):
            self.reduce(self.PRECEDENCE[kind], kind)
            if self.waiting and self.waiting[-1].kind == kind:
                return
        elif kind != "^":
            self.reduce(self.PRECEDENCE[kind] + (kind in self.TO_THE_RIGHT))
        self.waiting.append(Waiting(kind, token, len(self.done) - 1))

    def reduce(self, precedence: int, goes_on: str | None = None) -> None:
        """Finish the waiting operators that bind at least so tightly, up to one that goes on."""
        waiting, binds = self.waiting, self.PRECEDENCE.get
        while waiting and waiting[-1].kind != goes_on and binds(waiting[-1].kind, -1) >= precedence:
            self.finish()

    def finish(self) -> None:
        """Make a node of the operator that has waited least, and of its operands."""
        last = self.waiting.pop()
        kind, token, operands = last.kind, last.token, tuple(self.done[last.first :])
        text = "" if kind in ("call", "beside") else token.text
        node = Syntax(kind, text, operands, token.source, token.start, token.end)
        self.done[last.first :] = [node]

    def close(self, token: Syntax) -> bool:
        """Finish a bracket, and the call that it belongs to. Tell whether that is an operand."""
        if not self.waiting or self.waiting[-1].kind != OPENING[CLOSING.index(token.kind)]:
            raise token.error("this bracket closes no bracket of its kind")
        last = self.waiting.pop()
        items, start = tuple(self.done[last.first :]), last.token.start
        bracket = Syntax("bracket", last.kind, items, token.source, start, token.end)
        self.done[last.first :] = [bracket]
        if self.waiting and self.waiting[-1].kind == "call":
            self.finish()
        return True

    def unfinished(self, bracket: Waiting) -> ParseError:
        """Return the error for something that waits in vain."""
        return bracket.token.error("this bracket is never closed")


def _refuse_extraction(factor: Syntax) -> None:
    """Refuse [x^n] f, which means a coefficient of f."""
    *head, bracket = factor.operands if factor.kind == "call" else [factor]
    if all(len(name.text) == 1 for name in head) and _is_monomial(*bracket.operands):
        raise bracket.error(
            f"{brief(bracket.written())} before a formula takes a coefficient of it, which is not "
            "read. For a factor, write * after it"
        )


def _is_monomial(*items: Syntax) -> bool:
    """Tell whether items are x^n, x^n y or x^n/n!."""
    match items:
        case [Syntax("/", _, (top, Syntax("!")))]:
            return _is_monomial(top)
        case [Syntax("*" | "beside", _, factors)]:
            powers = [factor for factor in factors if factor.kind != "name"]
            return bool(powers) and all(map(_is_monomial, powers))
        case [Syntax("^", _, (Syntax("name"), _))]:
            return True
    return False


def formula_of(text: str, declared: Container[str] = ()) -> Formula:
    """Return the syntax of a plain formula. A name that is `declared` is no operator."""
    source = Source(text)
    if not (tokens := tokenize(source)):
        raise source.error(len(text), f"{OPERAND_DUE}, but the formula ends")
    (syntax,) = Parser().items(tokens)
    return with_operators(Formula(syntax), declared)
