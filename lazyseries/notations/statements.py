"""From the syntax of a line to its statements.

    line   = items
    items  = item ("," item)*  |  names ("=" | "->") items
    item   = head* (formula | "[" items "]")
    head   = label [arguments] "="  |  "(" labels ")" "="  |  arguments "->"

Each formula comes out as one `Statement`, with what the heads before it say.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from ..core import limits
from ..core.errors import ParseError
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.syntax import Formula, Syntax, nodes
from ..core.formulas.vocabulary import GREEK, plain
from .dialects import C
from .file import File

#: Lists inside lists are opened to this depth.
_DEPTH = 8
_MARKS = ("=", "->")


@dataclass(frozen=True)
class Statement:
    """A formula, or an equation. Its label is empty if it has none."""

    file: File
    syntax: Syntax
    label: str = ""
    #: Where the label stands.
    place: Syntax | None = None
    arguments: tuple[str, ...] = ()
    #: The label of the list that it is part of, and "[]" for a list without one.
    group: str = ""
    #: Whether it is one degree of a coordinate, as the command line prints them.
    is_part: bool = False
    #: Whether it comes after a "where", so that it may be used before it stands.
    is_clause: bool = False
    #: The = after the label. The names in x, y = y, x share it.
    mark: Syntax | None = None
    #: Whether it is surely no coordinate, as a local name of a function.
    is_helper: bool = False

    @cached_property
    def formula(self) -> Formula:
        """The syntax, with the names in it."""
        return Formula(self.syntax)

    @property
    def name(self) -> str:
        """The formula if it is one name, and else nothing."""
        return self.syntax.text if self.syntax.kind == "name" else ""

    @property
    def is_update(self) -> bool:
        """Whether it changes a value, as x += 1 does."""
        return self.mark is not None and _is_update(self.mark)


def _is_update(mark: Syntax) -> bool:
    return mark.text[:1] in ("+", "-", "*", "/", "^")


def no_label(file: File, place: Syntax) -> ParseError:
    """Return the error for an equation in the place of a formula."""
    reason = "only a label such as F1 or F(x, y) may stand before ="
    return file.error(place.span()[0], f"{reason}. {file.context.caller.to_solve}")


def without_locals(file: File, items: Sequence[Syntax]) -> Iterator[Syntax]:
    """Yield the items of a line. Of a declaration, only those that give a value are left."""
    for item in items:
        for part in item.operands if item.kind == "locals" else [item]:
            if part is item or part.kind == "=":
                yield part
            elif file.dialect is C and part.kind == "call" and part.operands[1].text != "[":
                raise part.operands[1].error("a declaration gives its value with =")


def _list(node: Syntax) -> Sequence[Syntax] | None:
    """Return the items in brackets that hold several or a head, maybe in more brackets."""
    for _ in range(_DEPTH):
        if node.kind != "bracket" or not node.operands:
            break
        if len(node.operands) > 1 or node.operands[0].kind in _MARKS:
            return node.operands
        node = node.operands[0]
    return None


def _names(node: Syntax) -> Sequence[Syntax]:
    """Return the names in x or in (x, y), if that is all there is."""
    items: Sequence[Syntax] = [node]
    for _ in range(2):  # as in F[{x_, y_}]
        if len(items) == 1 and items[0].kind == "bracket":
            items = items[0].operands
    return items if all(item.kind == "name" for item in items) else ()


def _spelled(names: Sequence[Syntax]) -> tuple[str, ...]:
    return tuple(plain(name.text).removesuffix("_") for name in names)


def statements_of(items: Sequence[Syntax], context: Statement, depth: int = 0) -> list[Statement]:
    """Return the formulas of a map in some items. Each starts from the fields of `context`."""
    limits.require(depth, _DEPTH, "the nesting of lists")
    names = list(takewhile(lambda item: item.kind == "name", items))
    mark, *others = items[len(names) :] or [context.syntax]
    if names and mark.kind in _MARKS and mark.operands[0].kind == "name":
        # In u, v = a, b the commas bind more tightly than the mark.
        last, first = mark.operands
        listed = replace(context, group=context.group or "[]")
        statements = statements_of([first, *others], listed, depth + 1)
        return _headed(mark.with_operands(last.node("bracket", *names, last), first), statements)
    return [statement for item in items for statement in _item(item, context, depth)]


def _item(body: Syntax, context: Statement, depth: int) -> list[Statement]:
    marks = []
    while body.kind in _MARKS:
        marks.append(body)
        body = body.operands[1]
    if items := _list(body):
        statements = statements_of(items, replace(context, group="[]"), depth + 1)
    else:
        statements = [replace(context, syntax=body)]
    for mark in reversed(marks):
        statements = _headed(mark, statements)
    return statements


def _headed(mark: Syntax, statements: list[Statement]) -> list[Statement]:
    """Return statements with what the head before an = or an arrow says of them."""
    head, file = mark.operands[0], statements[0].file
    places = _names(head)
    names = _spelled(places)
    if names and mark.kind == "->":
        if len(names) > 1 or len(statements) > 1:
            return [replace(s, arguments=names) for s in statements]
        return [replace(s, label=names[0] + "'", place=places[0]) for s in statements]
    if len(names) > 1:
        if len(statements) == 1 and statements[0].name and file.dialect.is_code:
            statements = _unpacked(statements[0], len(names))
        if len(names) != len(statements):
            raise head.error(f"there are {len(names)} labels for {len(statements)} formula(s)")
        return [
            replace(s, label=name, place=place, mark=mark)
            for s, name, place in zip(statements, names, places, strict=True)
        ]
    label, arguments = (names[0], ()) if names else _label(file, head)
    place = places[0] if places else head.operands[0]
    statements = [replace(s, arguments=arguments or s.arguments) for s in statements]
    if len(statements) > 1:
        if _is_update(mark):
            raise mark.error(f"{mark.text} takes one formula, and no list")
        return [
            replace(s, group=label, place=s.place or place, mark=s.mark or mark) for s in statements
        ]
    (s,) = statements
    if s.label.endswith("'"):  # in F = x -> x + x^2, the label that names a variable says more
        return [replace(s, group=label)]
    return [replace(s, label=label, place=place, mark=mark)]


def _unpacked(array: Statement, count: int) -> list[Statement]:
    """Return the elements that x, y = v takes from v."""
    first = array.file.dialect.first_index
    names = (f"{array.name}[{k}]" for k in range(first, first + count))
    return [replace(array, syntax=array.syntax.token("name", name)) for name in names]


def _label(file: File, head: Syntax) -> tuple[str, tuple[str, ...]]:
    """Return the label and the arguments of r^2, F(x, y), F[x_, y_], G[x] or F(1, 1)."""
    match head:
        case Syntax("^", _, (Syntax("name", name), Syntax("number", n))):
            if plain(n) in tuple("23456789"):
                return f"{name}^{plain(n)}", ()
        case Syntax("call", _, (Syntax("name", name), bracket)):
            label, names = plain(name), _names(bracket)
            if len(names) == 1 and bracket.text in ("[", "{") and not names[0].text.endswith("_"):
                return f"{label.removesuffix('_')}_{plain(names[0].text)}", ()
            if names:
                return label, _spelled(names)
            numbers = [part.text for part in nodes(bracket) if part.kind == "number"]
            if numbers and {part.kind for part in nodes(bracket)} <= {"number", "name", "bracket"}:
                return label + numbers[0], ()
    raise no_label(file, head)


def equations_of(items: Sequence[Syntax], context: Statement, depth: int = 0) -> list[Statement]:
    """Return the equations in some items, without their labels. Helpers are among them."""
    limits.require(depth, _DEPTH, "the nesting of lists")
    return [equation for item in items for equation in _equations(item, context, depth)]


def _equations(item: Syntax, context: Statement, depth: int) -> list[Statement]:
    unknowns = context.file.context.unknowns
    sides, marks = [], []
    while item.kind in _MARKS:
        if _is_update(item) and item.kind == "=":
            raise item.error(f"{item.text} makes no equation. Write =")
        marks.append(item)
        sides.append(item.operands[0])
        item = item.operands[1]
    if items := _list(item):
        return equations_of(items, context, depth + 1)
    if not marks:
        return [replace(context, syntax=item)]
    if not all(_is_value(side, unknowns) for side in sides):  # as in y(0) = y'(0) = 0
        for label in sides[:-1]:
            if label.kind != "name" or label.text in (*unknowns, *Formula(marks[-1]).spellings):
                raise label.error("a chain such as a = b = c is two equations. Give each by itself")
        sides = sides[-1:]
    equations = [replace(context, syntax=marks[-1].with_operands(side, item)) for side in sides]
    match sides[0]:
        case Syntax("name", name) as place:
            return [replace(equations[0], label=name, place=place)]
        case Syntax("call", _, (Syntax("name", name) as place, bracket)):
            is_letter = context.is_clause and name in GREEK.values()
            is_ours = SIGNATURES.called(name, is_call=True) and not is_letter
            is_known = is_ours or _is_value(sides[0], unknowns)
            if not is_known and (arguments := _spelled(_names(bracket))):
                return [replace(equations[0], label=name, place=place, arguments=arguments)]
    return equations


def _is_value(side: Syntax, unknowns: Sequence[str]) -> bool:
    """Tell whether a side is an unknown at some argument, as y'(0) and y[0] are."""
    name = side.operands[0].text if side.kind == "call" else side.text.rpartition("[")[0]
    return name.rstrip("'") in unknowns
