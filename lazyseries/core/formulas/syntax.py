"""A text as it is written, before its names mean anything.

The syntax of 2x + f(y) is

    +(beside(2, x), call(f, bracket(y)))

A token is a node without operands. Each node keeps its place in the text as the user gave it, so
that any later step can say what is wrong, and where. Nothing here recurses, since trees may be
very deep.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from .. import limits
from ..errors import ParseError

LINE_END = "\r*\n|[\r\x85\u2028\u2029]"
#: An error quotes so many characters on each side of its place.
_QUOTED = 30


class Source:
    """A text that the user gave."""

    def __init__(self, text: str) -> None:
        limits.require(len(text), limits.TEXT_LENGTH, "the length of a formula")
        self.text = text
        #: What is read: the text with blanks in the places of any comments.
        self.bare = text

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer(LINE_END, self.text))]

    def line(self, position: int) -> int:
        """Return the number of the line in which a place is."""
        return bisect_right(self._line_starts, position)

    def error(self, position: int, reason: str) -> ParseError:
        """Return the error that shows a place. Its first line stands on its own."""
        line = self.line(position)
        start = self._line_starts[line - 1]
        place = f"column {position - start + 1}"
        if len(self._line_starts) > 1:
            place = f"line {line}, {place}"
        control = "[\0-\b\n-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]"
        before = re.split(control, self.text[max(start, position - _QUOTED) : position])[-1]
        shown = before + re.split(control, self.text[position : position + _QUOTED])[0]
        indent = re.sub(r"[^\t]", " ", before)
        return ParseError(
            f'cannot read "{shown.strip()}" at {place}: {reason}\n    {shown}\n    {indent}^'
        )


@dataclass(slots=True, eq=False, repr=False)
class Syntax:
    """A token, or an operator with its operands. Its place is that of the token or operator.

    `kind` is "number", "name", "bracket", "call", "beside" for operands with no sign between
    them, or an operator such as "+". The `text` of a bracket is its opening mark, and its
    operands are its items. A call is any name before a bracket, be it a function or a factor.
    """

    kind: str
    text: str
    operands: tuple[Syntax, ...]
    source: Source
    start: int
    end: int

    def __repr__(self) -> str:
        inside = ", ".join(map(repr, self.operands))
        return f"{self.kind}({inside})" if self.operands else self.text

    def token(self, kind: str, text: str = "") -> Syntax:
        """Return another token in the place of this node."""
        return Syntax(kind, text, (), self.source, self.start, self.end)

    def node(self, kind: str, *operands: Syntax) -> Syntax:
        """Return another operator in the place of this node."""
        return Syntax(kind, "", operands, self.source, self.start, self.end)

    def call(self, name: str, *arguments: Syntax) -> Syntax:
        """Return a call in the place of this node."""
        return self.node("call", self.token("name", name), self.node("bracket", *arguments))

    def with_operands(self, *operands: Syntax) -> Syntax:
        """Return the same node with other operands."""
        return Syntax(self.kind, self.text, operands, self.source, self.start, self.end)

    def span(self) -> tuple[int, int]:
        """Return where the node starts and ends, with all its operands."""
        if not self.operands:
            return self.start, self.end
        parts = [part for part in nodes(self) if part.source is self.source]
        return min(part.start for part in parts), max(part.end for part in parts)

    def written(self) -> str:
        """Return the node and its operands as the user wrote them."""
        return self.source.text[slice(*self.span())]

    def gap(self, following: Syntax) -> str:
        """Return what stands between this token and a later one."""
        return self.source.bare[self.end : following.start]

    def error(self, reason: str) -> ParseError:
        """Return the error that shows this node in its line."""
        return self.source.error(self.start, reason)

    def doubt(self, message: str) -> str:
        """Return a message with the number of this node's line."""
        return f"line {self.source.line(self.start)}: {message}"


def nodes(root: Syntax) -> list[Syntax]:
    """Return the nodes of a tree, each after its operands. A shared operator comes once."""
    order: list[Syntax] = []
    entered = {root}
    path = [(root, iter(root.operands))]
    while path:
        for operand in path[-1][1]:
            if not operand.operands:
                order.append(operand)
            elif operand not in entered:
                entered.add(operand)
                path.append((operand, iter(operand.operands)))
                break
        else:
            order.append(path.pop()[0])
    return order


def rewritten(root: Syntax, rule: Callable[[Syntax], Syntax]) -> Syntax:
    """Return a tree with rule(node) for each node, from the leaves up."""
    changed: dict[Syntax, Syntax] = {}
    for node in nodes(root):
        new = node
        if node.operands and not changed.keys().isdisjoint(node.operands):
            new = node.with_operands(*[changed.get(part, part) for part in node.operands])
        if (new := rule(new)) is not node:
            changed[node] = new
    return changed.get(root, root)


def renamed(root: Syntax, names: Mapping[str, str], kind: str = "name") -> Syntax:
    """Return a tree in which some names have another text, or are tokens of another kind."""

    def rule(node: Syntax) -> Syntax:
        is_renamed = node.kind == "name" and node.text in names
        return node.token(kind, names[node.text]) if is_renamed else node

    return rewritten(root, rule)


def has_one_term(bracket: Syntax) -> bool:
    """Tell whether a bracket holds no sum, as an argument seldom does."""
    return all(item.kind != "+" for item in bracket.operands)


class Formula:
    """A tree, and the ways in which names stand in it."""

    def __init__(self, syntax: Syntax) -> None:
        self.syntax, self.nodes = syntax, nodes(syntax)
        #: The calls that start with a name.
        self.calls = [n for n in self.nodes if n.kind == "call" and n.operands[0].kind == "name"]
        #: The tokens that are names, in their order.
        self.names = [node for node in self.nodes if node.kind == "name"]
        self.indices = {node.text for node in self.nodes if node.kind == "index"}

    @cached_property
    def spellings(self) -> dict[str, None]:
        """The texts of all names, in their order."""
        return dict.fromkeys([name.text for name in self.names])

    @cached_property
    def alone(self) -> set[str]:
        """The texts of the names that stand somewhere without a bracket."""
        heads = {call.operands[0] for call in self.calls}
        if not heads:
            return set(self.spellings)
        return {name.text for name in self.names if name not in heads}
