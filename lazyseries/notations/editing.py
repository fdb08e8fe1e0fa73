"""Changes to a list of tokens, which are noted by place and then made in one pass."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from ..core.formulas.tokens import CLOSING, OPENING, Token

STARTS_OPERAND = {"name", "word", "number", "fraction", *OPENING}
ENDS_OPERAND = {"name", "word", "number", "raised", "!", *CLOSING}
_NOTHING = Token("end", "", 0)


def kinds_in(tokens: Sequence[Token]) -> set[str]:
    """Return the kinds that occur, so that a pass with nothing to do can be left out."""
    return {token.kind for token in tokens}


class Editor:
    """The tokens as they were, their pairs of brackets, and the changes so far."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens = tokens
        #: From the place of each opening bracket to that of its partner, and to its commas.
        self.partner: dict[int, int] = {}
        self.commas: defaultdict[int, list[int]] = defaultdict(list)
        self._before: defaultdict[int, list[Token]] = defaultdict(list)
        self._after: defaultdict[int, list[Token]] = defaultdict(list)
        self._instead: dict[int, list[Token]] = {}
        unclosed = [-1]
        for k, token in enumerate(tokens):
            if token.kind in OPENING:
                unclosed.append(k)
            elif token.kind in CLOSING and len(unclosed) > 1:
                self.partner[unclosed.pop()] = k
            elif token.kind in (",", ";"):
                self.commas[unclosed[-1]].append(k)
        self.opening = {end: start for start, end in self.partner.items()}

    def __getitem__(self, k: int) -> Token:
        return self.tokens[k] if 0 <= k < len(self.tokens) else _NOTHING

    def end(self, k: int) -> int:
        """Return the last place of the token or the brackets that start at k."""
        return self.partner.get(k, k)

    def operand_end(self, k: int) -> int:
        """Return the last place of the number, name, call or bracket after an operator."""
        start = k + 1 + (self[k + 1].kind in ("+", "-"))
        return self.end(start + (self[start].kind == "name" and self[start + 1].kind == "("))

    def factor_end(self, k: int) -> int:
        """Return the last place of the factor after an operator, with its powers."""
        end = self.operand_end(k)
        while self[end + 1].kind == "^":
            end = self.operand_end(end + 1)
        return end

    def items(self, k: int) -> list[Sequence[Token]]:
        """Return what stands between the commas of the brackets that start at k."""
        marks = [k, *self.commas[k], self.end(k)]
        return [self.tokens[start + 1 : end] for start, end in pairwise(marks)]

    def _made(self, k: int, pieces: Sequence[str | Token]) -> list[Token]:
        position = self[k].position
        return [Token(p, p, position) if isinstance(p, str) else p for p in pieces]

    def before(self, k: int, *pieces: str | Token) -> None:
        """Put marks or tokens before place k, inside those that were put there earlier."""
        self._before[k] += self._made(k, pieces)

    def after(self, k: int, *pieces: str | Token) -> None:
        """Put marks or tokens after place k, inside those that were put there earlier."""
        self._after[k][:0] = self._made(k, pieces)

    def replace(self, first: int, last: int, *pieces: str | Token) -> None:
        """Put marks or tokens in place of those from `first` to `last`."""
        self._instead |= {k: [] for k in range(first, last + 1)}
        self._instead[first] = self._made(first, pieces)

    def is_replaced(self, k: int) -> bool:
        return k in self._instead

    def result(self) -> list[Token]:
        """Return the tokens with all changes made."""
        if not (self._before or self._instead or self._after):
            return list(self.tokens)
        before, instead, after = self._before.get, self._instead.get, self._after.get
        return [
            new
            for k, token in enumerate(self.tokens)
            for new in (*before(k, ()), *instead(k, (token,)), *after(k, ()))
        ]
