"""What a reader of formulas has to know of the functions. The table of functions fills it in."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple


class Misreading(NamedTuple):
    """A call that another system means otherwise: how it starts, and its number of arguments."""

    start: str
    arity: int
    reason: str


@dataclass(frozen=True)
class Signature:
    """How a function is written."""

    name: str
    #: How other systems write it. Case does not matter.
    spellings: tuple[str, ...] = ()
    #: The numbers of arguments that it takes. A constant takes none.
    arities: tuple[int, ...] = (1,)
    #: Whether no variable may have this name. Any other name is a function only where it is called.
    is_reserved: bool = False
    #: Whether it only serves the laws of other functions, so that no message offers it.
    is_auxiliary: bool = False
    #: The calls that look like this function, and are refused.
    misreadings: tuple[Misreading, ...] = ()


class Signatures:
    """The functions, by any of their spellings.

    >>> Signatures([Signature("log", spellings=("ln",))]).find("Ln").name
    'log'
    """

    def __init__(self, signatures: Iterable[Signature]) -> None:
        self.all = tuple(signatures)
        self._by_spelling = {x.lower(): s for s in self.all for x in (s.name, *s.spellings)}
        #: The names of the constants, by spelling. Here case matters, apart from a capital first.
        self.constants = {
            spelling: signature.name
            for signature in self.all
            if not any(signature.arities)
            for spelling in (signature.name, signature.name.capitalize(), *signature.spellings)
        }

    def find(self, spelling: str) -> Signature | None:
        """Return the function that is spelt so."""
        if not spelling.isascii():
            spelling = unicodedata.normalize("NFKC", spelling).replace("ζ", "zeta")
        return self._by_spelling.get(spelling.lower())

    def called(self, spelling: str, is_call: bool = False) -> str | None:
        """Return our name for a function. Unless `is_call`, only a reserved one counts."""
        signature = self.find(spelling)
        if signature and any(signature.arities) and (is_call or signature.is_reserved):
            return signature.name
        return None

    def called_with_number(self, stem: str) -> str | None:
        """Return the function in Mathematica's Zeta[3]. But zeta[3] and Psi[3] are names."""
        return self.called(stem, re.fullmatch(r"(?!Psi$)[A-Z][a-z]\w+", stem) is not None)
