"""What the texts of a problem come to, and who asks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from .syntax import Formula


class Caller(Enum):
    """Where a text comes from. A message names options as they are written there."""

    PYTHON = "solve_implicit"
    COMMAND_LINE = "solve"

    def option(self, name: str, value: str = "") -> str:
        """Return an option, as in over="QQ" or --over "QQ"."""
        quoted = f'"{value}"' if value else ""
        if self is Caller.PYTHON:
            return f"{name}={quoted}"
        return f"--{'vars' if name == 'variables' else name} {quoted}".strip()

    @property
    def to_solve(self) -> str:
        """The advice for an equation that stands in the place of a formula."""
        return f"For equations, use {self.value}"


class Definition(NamedTuple):
    """A formula. Later ones may call it `name`, and it is coordinate number `place`."""

    formula: Formula
    name: str | None
    place: int | None


@dataclass
class Reading:
    """One way to understand some texts. The definitions are to be evaluated in their order."""

    variables: list[str]
    definitions: list[Definition]
    doubts: list[str] = field(default_factory=list)
    #: Whether nothing gave the order of the variables, so that they were sorted.
    is_sorted: bool = False
    #: The names of the coordinates, if each has its own, as in y = x + x^2.
    labels: list[str] = field(default_factory=list)
    #: The unknowns that are written as functions, as in y(x) or y'.
    functions: frozenset[str] = frozenset()

    def has_equations_for(self, unknowns: Sequence[str]) -> bool:
        """Tell whether there is one for each unknown. Functions may have conditions too."""
        return self.count == len(unknowns) or (bool(self.functions) and self.count > len(unknowns))

    @property
    def count(self) -> int:
        """The number of coordinates."""
        return sum(definition.place is not None for definition in self.definitions)

    @property
    def formulas(self) -> list[Formula]:
        """The formulas of the helpers and the coordinates."""
        return [definition.formula for definition in self.definitions]


class Declaration(NamedTuple):
    """What a text says of its ring: names in order, and the coefficients by their name."""

    names: list[str]
    over: str | None = None
    parameters: tuple[str, ...] = ()
    #: Whether the names are symbols of any role, and not just the variables of a ring.
    is_loose: bool = False
    #: The point, as in "x = 1", where the line is the heading of our own output.
    at: str | None = None
