"""One text of a problem: the system that it is from, and what is known beside it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..core.formulas.reading import Caller
from ..core.formulas.syntax import Source, Syntax
from ..core.formulas.vocabulary import Vocabulary
from .comments import dialect_of, with_plain_blanks, without_comments
from .dialects import FORMULA, LATEX

#: These come along when a text is copied from a terminal, and are no part of what the user saw.
_COLOUR = re.compile(r"\x1b\[[\d;]*m")


@dataclass
class Context:
    """What the texts of one problem share."""

    #: The names that the user has declared beside the texts, the unknowns among them.
    names: Collection[str] = ()
    unknowns: Sequence[str] = ()
    caller: Caller = Caller.COMMAND_LINE
    #: The texts without their comments, and the doubts that reading them has raised.
    texts: list[str] = field(default_factory=list)
    doubts: dict[str, None] = field(default_factory=dict)
    _found: dict[str, list[str]] = field(default_factory=dict)

    def shows(self, pattern: str) -> list[str]:
        """Return all that a pattern finds in the texts."""
        if pattern not in self._found:
            self._found[pattern] = re.findall(pattern, "\n".join(self.texts))
        return self._found[pattern]

    @cached_property
    def functions(self) -> set[str]:
        """The unknowns that stand as in y(x), and the helpers that are defined as in f(t) =."""
        calls = re.findall(r"\b(\w+)'*\([^\W\d]\w*(?:, ?\w+)*\)( *:?=)?", "\n".join(self.texts))
        return {name for name, mark in calls if mark or name in self.unknowns}


class File(Source):
    """A text, with its comments left out. If it is to be `one_formula`, x -- y is a sum."""

    def __init__(self, text: str, context: Context, one_formula: bool = False) -> None:
        super().__init__(_COLOUR.sub("", text))
        text = with_plain_blanks(self.text)
        self.context = context
        #: The names that the user has declared, and later those that the texts do.
        self.declared = Vocabulary(context.names)
        self.dialect = dialect_of(text, context.names)
        self.bare = without_comments(text, self.dialect, context.names, one_formula)
        if one_formula and self.dialect is not LATEX:
            self.dialect = FORMULA
        context.texts.append(self.bare)

    def note(self, place: Syntax, message: str) -> None:
        """Keep a doubt that holds whichever way the rest is read."""
        self.context.doubts[place.doubt(message)] = None

    def option(self, name: str, value: str = "") -> str:
        """Return an option as the user would write it."""
        return self.context.caller.option(name, value)
