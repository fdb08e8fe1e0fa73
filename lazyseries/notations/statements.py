"""The grammar of a line.

    line   = items
    items  = item ("," item)*  |  names ("=" | "->") items
    item   = head* (formula | "[" items "]")
    head   = [type] label [arguments] "="  |  "(" labels ")" "="  |  arguments "->"

Each formula comes out as one `Statement`, with what the heads before it say.
"""

import re
from bisect import bisect_left
from dataclasses import dataclass, replace

from ..core import limits
from ..core.formulas.tokens import OPENING, Token
from ..core.formulas.vocabulary import plain
from .editing import Editor
from .source import Source

#: Words that stand before a label in Singular, Python and C.
_LISTS = {"ideal", "map", "matrix", "list"}
_TYPES = {*_LISTS, "poly", "vector", "int", "number", "def", "let"}
_TYPES |= {"const", "double", "float", "my", "local"}
_MARKS = {",", ";", "=", "->", *OPENING}
#: Lists inside lists are opened to this depth.
_DEPTH = 8

NO_LABEL = "only a label such as F1 or F(x, y) may stand before =. For equations, use solve"

Span = tuple[int, int]


@dataclass(frozen=True)
class Statement:
    """A formula. Its label is empty if it has none."""

    source: Source
    tokens: list[Token]
    label: str = ""
    #: Where the label stands.
    place: Token | None = None
    arguments: tuple[str, ...] = ()
    #: The label of the list that it is part of, and "[]" for a list without one.
    group: str = ""
    #: Whether it is one degree of a coordinate, as the command line prints them.
    is_part: bool = False
    #: The = after the label. The names in x, y = y, x share it.
    mark: Token | None = None
    #: Whether it is surely no coordinate, as a local name of a function.
    is_helper: bool = False

    @property
    def is_update(self) -> bool:
        """Whether it changes a value, as x += 1 does."""
        return self.mark is not None and self.mark.text[:1] in ("+", "-", "*", "/", "^")


class Grammar:
    """The statements of one line. With `has_equations`, an = is part of a formula."""

    def __init__(self, source: Source, tokens: list[Token], has_equations: bool) -> None:
        self.source, self.has_equations = source, has_equations
        if has_equations and tokens[0].kind == "routine":
            raise source.error(tokens[0], "a function with a body is no equation. Write a = b")
        self.at = Editor([token for token in tokens if token.kind != "degree"])
        #: The places of all that `_cut` looks at, and of the end.
        self._marks = [k for k, token in enumerate(self.at.tokens) if token.kind in _MARKS]
        self._marks.append(len(self.at.tokens))
        is_part = len(self.at.tokens) < len(tokens)
        whole = self._cut((0, len(self.at.tokens)), ",", ";")
        self.statements = self._items(whole, Statement(source, [], is_part=is_part), 0)

    def _cut(self, span: Span, *kinds: str) -> list[Span]:
        """Return the pieces of a span between marks that are in no brackets of its own."""
        (start, end), pieces = span, []
        k, marks = start, self._marks
        while (k := marks[bisect_left(marks, k)]) < end:
            if self.at[k].kind in kinds:
                if span[0] == 0:  # in brackets, a comma is a separator
                    self._refuse_decimal_comma(self.at[k])
                pieces.append((start, k))
                start = k + 1
            k = self.at.end(k) + 1
        return [*pieces, (start, end)]

    def _refuse_decimal_comma(self, token: Token) -> None:
        """Tell 0,5 and 1,000 from the comma of x^2,3y or x1,2y."""
        text, position = self.source.text, token.position
        before = text[max(0, position - 40) : position]
        ends_in_number = re.search(r"(?<![\w^/])(?<!\*\*)[0-9]+\Z", before)
        if ends_in_number and re.match(",[0-9]", text[position : position + 2]):
            reason = "this comma is ambiguous. Write 0.5 with a point, or put a space after it"
            raise self.source.error(token, reason)

    def _inside(self, span: Span) -> Span | None:
        start, end = span
        is_bracketed = self.at[start].kind in OPENING and self.at.partner.get(start) == end - 1
        return (start + 1, end - 1) if is_bracketed else None

    def _names(self, span: Span) -> tuple[str, ...] | None:
        """Return the names in x, y or in (x, y), if that is all there is."""
        start, end = self._inside(span) or span
        start, end = self._inside((start, end)) or (start, end)  # as in F[{x_, y_}]
        tokens = self.at.tokens[start:end]
        kinds = [token.kind.replace(";", ",") for token in tokens]
        if kinds != ["name", ","] * (len(tokens) // 2) + ["name"]:
            return None
        return tuple(plain(token.text).removesuffix("_") for token in tokens[::2])

    def _items(self, spans: list[Span], context: Statement, depth: int) -> list[Statement]:
        spans = [(start, end) for start, end in spans if start < end]
        if not depth and len(spans) > 1 and self.at[0].text in _LISTS and self.at[2].kind == "=":
            body = [(3, spans[0][1]), *spans[1:]]
            return self._headed((0, 2), self._items(body, context, depth + 1))
        # In u, v = a, b the commas bind more tightly than the mark.
        k = next((k for k, (start, end) in enumerate(spans) if end - start > 1), 0)
        start = spans[k][0] if k else 0
        if k and self.at[start + 1].kind in ("=", "->") and self._names((spans[0][0], start + 1)):
            body = [(start + 2, spans[k][1]), *spans[k + 1 :]]
            statements = self._items(body, replace(context, group=context.group or "[]"), depth)
            return self._headed((spans[0][0], start + 1), statements)
        return [statement for span in spans for statement in self._item(span, context, depth)]

    def _item(self, span: Span, context: Statement, depth: int) -> list[Statement]:
        *heads, body = self._cut(span, "=", "->")
        if self.has_equations and heads and self.at[heads[-1][1]].text[:1] in tuple("+-*/^"):
            mark = self.at[heads[-1][1]]
            raise self.source.error(mark, f"{mark.text} makes no equation. Write =")
        if self.has_equations and heads and self.at[heads[-1][1]].text != ":=":
            is_list = self._list(body) is not None
            body = body if is_list else (heads.pop()[0], body[1])
        if body[0] == body[1]:
            raise self.source.error(self.at[body[0] - 1], "a formula must follow")
        if (items := self._list(body)) is not None:
            limits.require(depth, _DEPTH, "the nesting of lists")
            statements = self._items(items, replace(context, group="[]"), depth + 1)
        else:
            statements = [replace(context, tokens=list(self.at.tokens[slice(*body)]))]
        for head in reversed(heads):
            statements = self._headed(head, statements)
        return statements

    def _list(self, span: Span) -> list[Span] | None:
        """Return the items in brackets that hold separators or a head, maybe in more brackets."""
        for _ in range(_DEPTH):
            if (inside := self._inside(span)) is None:
                break
            if self.at.commas[span[0]] or len(self._cut(inside, "=", "->")) > 1:
                return self._cut(inside, ",", ";")
            span = inside
        return None

    def _headed(self, head: Span, statements: list[Statement]) -> list[Statement]:
        start, end = head
        if self.at[start].text in _TYPES and self.at[start + 1].kind == "name":
            start += 1
        first, mark, names = self.at[start], self.at[end], self._names((start, end))
        if names and self.at[end].kind == "->" and (len(names) > 1 or len(statements) > 1):
            return [replace(s, arguments=names) for s in statements]
        if names and len(names) > 1:
            if len(statements) == 1 and [t.kind for t in statements[0].tokens] == ["name"]:
                statements = self._unpacked(statements[0], len(names))
            if len(names) != len(statements):
                reason = f"there are {len(names)} labels for {len(statements)} formula(s)"
                raise self.source.error(first, reason)
            places = [token for token in self.at.tokens[start:end] if token.kind == "name"]
            return [
                replace(s, label=name, place=place, mark=mark)
                for s, name, place in zip(statements, names, places, strict=True)
            ]
        if names and self.at[end].kind == "->":
            return [replace(s, label=names[0] + "'", place=first) for s in statements]
        label, arguments = self._label(start, end)
        statements = [replace(s, arguments=arguments or s.arguments) for s in statements]
        if len(statements) > 1:
            grouped = [
                replace(s, group=label, place=s.place or first, mark=s.mark or mark)
                for s in statements
            ]
            if grouped[0].is_update:
                raise self.source.error(mark, f"{mark.text} takes one formula, and no list")
            return grouped
        # In F = x -> x + x^2, the label that names a variable says more.
        return [
            replace(s, group=label)
            if s.label.endswith("'")
            else replace(s, label=label, place=first, mark=mark)
            for s in statements
        ]

    def _unpacked(self, array: Statement, count: int) -> list[Statement]:
        """Return the elements that x, y = v takes from v, if this is a program."""
        name, dialect = array.tokens[0], self.source.dialect
        if not dialect.is_code:
            return [array]
        indices = range(dialect.first_index, dialect.first_index + count)
        return [replace(array, tokens=[name._replace(text=f"{name.text}[{k}]")]) for k in indices]

    def _label(self, start: int, end: int) -> tuple[str, tuple[str, ...]]:
        """Return the label and the arguments of F, F(x, y), F[x_, y_] or G[x]."""
        first, rest = self.at[start], (start + 1, end)
        if names := self._names((start, end)):
            return names[0], ()
        power = "".join(plain(token.text) for token in self.at.tokens[start + 1 : end])
        kind = self.at[start + 1].kind
        if kind in ("^", "raised") and (match := re.fullmatch(r"(?:\^|\*\*)?([2-9])", power)):
            return f"{first.text}^{match[1]}", ()
        names = self._names(rest) if self._inside(rest) else None
        if first.kind == "name" and names:
            is_index = len(names) == 1 and self.at[start + 1].kind != "("
            if is_index and not self.at[start + 2].text.endswith("_"):
                return f"{plain(first.text).removesuffix('_')}_{names[0]}", ()
            return plain(first.text), names
        if first.kind == "name" and self._inside(rest):
            indices = [token.text for token in self.at.tokens[start:end] if token.kind == "number"]
            kinds = {token.kind for token in self.at.tokens[start + 1 : end]}
            if indices and kinds.isdisjoint("+-*/^="):
                return plain(first.text) + indices[0], ()
        raise self.source.error(first, NO_LABEL)
