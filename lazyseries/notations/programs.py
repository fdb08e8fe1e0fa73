"""What the statements of a program compute, found without running them.

Each assignment gets a name of its own, so that the order of the lines no longer matters:

    def kick(x, p):
        p += x*x            p@1 = p + (x*x)
        return x + p, p     kick(x, p) = (x + p@1, p@1)
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, groupby, pairwise

from ..core import limits
from ..core.errors import ParseError, brief
from ..core.formulas.syntax import Syntax, renamed
from ..core.formulas.vocabulary import in_natural_order, plain
from .dialects import JULIA, MATHEMATICA, MAXIMA, PLAIN
from .headings import Heading, read_heading
from .statements import Statement
from .templates import formula_at, substituted

_IDLE = "this gives no name a value, and does not end the function"
_ELEMENT = re.compile(r"(\w+)(?:\[\d+\]|_[a-z])")


def resolved(statements: Sequence[Statement], constants: Collection[str]) -> list[Statement]:
    """Return the statements without the bodies of functions, and without new values of names."""
    called = {call.operands[0].text for s in statements for call in s.formula.calls}
    statements = _with_arrays_opened([_as_function(s, called) for s in statements])
    if not any(s.file.dialect.is_code or s.is_update or _is_heading(s) for s in statements):
        _refuse_elements(statements)
        return statements
    arrays = _arrays(name for s in statements for name in s.formula.spellings)
    statements = list(_with_elements(statements, arrays))
    numbers = count(1)
    script, remaining = _Scope(numbers), iter(statements)
    has_results = False
    for s in remaining:
        if _is_heading(s):
            script.flush()
            heading = read_heading(s.file, s.syntax)
            routine = _Routine(heading, s, _Scope(numbers, dict(script.current)), constants)
            body = list(_body(remaining))
            if heading.name in called:
                script.statements.append(routine.as_function(body))
            else:
                script.statements += routine.as_coordinates(body)
                has_results = True
        elif s.syntax.kind != "finish":
            script.run(s)
    return _without_unused(script.statements) if has_results else script.with_last_names()


def _refuse_elements(statements: Sequence[Statement]) -> None:
    """Refuse c[1] after c = [a, b] outside a program, where nothing says which element that is."""
    lists: set[str] = set()
    for s in statements:
        for name in s.formula.names if lists else ():
            if "[" in name.text and _stem(name) in lists and _stem(name) != s.group:
                raise name.error("an element of a list is read only in a program. Give it a name")
        if s.group and not s.name:
            lists.add(s.group)


def _with_arrays_opened(statements: list[Statement]) -> list[Statement]:
    """Give F(v) = [v[1], v[2]] the elements of v as its arguments."""
    names = {name for s in statements if s.arguments for name in s.formula.spellings}
    arrays = {array: parts for array, parts in _arrays(names).items() if array not in names}
    if not arrays:
        return statements
    return [
        replace(
            s, arguments=tuple(plain(n) for name in s.arguments for n in arrays.get(name, [name]))
        )
        for s in statements
    ]


def _is_heading(s: Statement) -> bool:
    return s.syntax.kind == "routine"


def _body(remaining: Iterator[Statement]) -> Iterator[Statement]:
    for s in remaining:
        if s.syntax.kind == "finish":
            return
        if _is_heading(s):
            raise s.syntax.error("the function above must end before this one starts")
        yield s


def _as_function(s: Statement, called: Collection[str]) -> Statement:
    """Read g = t -> t^2 as g(t) = t^2 if g is called."""
    if s.label.endswith("'") and s.group in called:
        return replace(s, label=s.group, group="", arguments=(s.label[:-1],))
    for call in s.formula.calls if s.arguments and s.label not in s.arguments else ():
        if call.operands[0].text == s.label:
            raise call.error(f"{s.label} is defined by itself. {s.file.context.caller.to_solve}")
    return s


@dataclass
class _Scope:
    """The statements so far, in which each assignment has a new label."""

    numbers: Iterator[int]
    #: From a name as it is written to the label of its last value.
    current: dict[str, str] = field(default_factory=dict)
    statements: list[Statement] = field(default_factory=list)
    #: The names that were read before they had a value.
    inputs: dict[str, None] = field(default_factory=dict)
    #: The = of the last assignment, and the values that it has given. In x, y = y, x they wait.
    mark: Syntax | None = None
    waiting: dict[str, str] = field(default_factory=dict)

    def flush(self) -> None:
        self.current.update(self.waiting)
        self.waiting.clear()

    def run(self, s: Statement) -> None:
        """Take the next statement."""
        if s.mark != self.mark:
            self.flush()
        self.mark = s.mark
        if s.is_update and s.mark and s.place:
            s = replace(s, syntax=formula_at(s.mark, f"u {s.mark.text[:-1]} v", s.place, s.syntax))
        names = [name for name in s.formula.spellings if name not in s.arguments]
        self.inputs.update(dict.fromkeys(name for name in names if name not in self.current))
        s = _renamed(s, {name: self.current[name] for name in names if name in self.current})
        if s.label and s.place and not s.arguments and not s.label.endswith("'"):
            name = s.place.text if plain(s.place.text) == s.label else s.label
            self.waiting[name] = f"{name.replace('[', '_').rstrip(']')}@{next(self.numbers)}"
            place = s.place.token("name", name)
            s = replace(s, label=self.waiting[name], place=place, is_helper=True)
        self.statements.append(s)

    def with_last_names(self) -> list[Statement]:
        """Return the statements of a script. The last value of a name has that name again."""
        self.flush()
        taken = {plain(name) for name in self.inputs}
        names = {}
        for name, label in self.current.items():
            if name in self.inputs:
                names[label] = plain(name) + "'"
            elif plain(name) not in taken:
                names[label] = plain(name)
                taken.add(plain(name))
        result = []
        for s in self.statements:
            is_helper = s.is_helper and s.label not in names
            label = names.get(s.label, s.label)
            result.append(replace(_renamed(s, names), label=label, is_helper=is_helper))
        return _without_unused(result)


def _renamed(s: Statement, names: Mapping[str, str]) -> Statement:
    return replace(s, syntax=renamed(s.syntax, names)) if names else s


def _without_unused(statements: list[Statement]) -> list[Statement]:
    """Drop the helpers that nothing needs, and say so."""
    needed: set[str] = set()
    kept, dropped = [], []
    for s in reversed(statements):
        if s.is_helper and s.label not in needed:
            dropped.append(s)
        else:
            needed.update(s.formula.spellings)
            kept.append(s)
    if places := [s.place for s in reversed(dropped) if s.place]:
        names = brief(", ".join(dict.fromkeys(place.text for place in places)))
        dropped[-1].file.note(places[0], f"the result does not depend on this value of {names}")
    return kept[::-1]


@dataclass
class _Routine:
    """A function with a body."""

    heading: Heading
    start: Statement
    scope: _Scope
    constants: Collection[str]
    #: By array, the elements that the body gives a value, and those that it takes from outside.
    written: defaultdict[str, list[str]] = field(init=False)
    read: defaultdict[str, list[str]] = field(init=False)

    def _refuse(self, reason: str) -> ParseError:
        return self.start.syntax.error(reason)

    def as_coordinates(self, body: list[Statement]) -> list[Statement]:
        """Return the helpers, and then a coordinate for each value that the function gives."""
        defaults = {k: v for k, v in self.heading.defaults.items() if k not in self.constants}
        assignments = [
            replace(self.start, syntax=a, label=name, place=a.token("name", name), mark=a)
            for name, a in defaults.items()
        ]
        arguments = [name for name in self.heading.arguments if name not in defaults]
        results = self._results(assignments, body, arguments)
        variables = self._variables(arguments, body)
        label, group = (self.heading.name, "") if len(results) == 1 else ("", "[]")
        named = tuple(variables.values())
        limits.require(len(named), limits.VARIABLES, "the number of variables")
        statements = self.scope.statements + [
            replace(self.start, syntax=syntax, label=label, group=group, arguments=named)
            for syntax in results
        ]
        return [_renamed(s, variables) for s in statements]

    def as_function(self, body: list[Statement]) -> Statement:
        """Return f(x) = ... with the helpers put in, for a function that another one calls."""
        results = self._results([], body, self.heading.arguments)
        if len(results) != 1:
            raise self._refuse(f"{self.heading.name} is called, so it must give one value")
        values: dict[str, Syntax] = {}
        for s in self.scope.statements:
            values[s.label] = substituted(s.syntax, values)
        syntax, arguments = substituted(results[0], values), tuple(self.heading.arguments)
        return replace(self.start, syntax=syntax, label=self.heading.name, arguments=arguments)

    def _results(
        self, defaults: list[Statement], body: list[Statement], arguments: list[str]
    ) -> list[Syntax]:
        """Follow the body, and return the formulas that come out, at its end or in arguments."""
        scope, body = self.scope, list(_with_elements(body, {s.group for s in body}))
        for name in self.heading.arguments:
            scope.current.pop(name, None)
        end = max((k + 1 for k, s in enumerate(body) if s.label), default=0)
        for s in [*defaults, *body[:end]]:
            if not s.label:
                raise s.syntax.error(_IDLE)
            scope.run(s)
        scope.flush()
        self.written, self.read = _arrays(scope.current), _arrays(scope.inputs)
        returned = [s.syntax for s in body[end:]]
        for s, following in pairwise(body[end:]):
            between = s.file.bare[s.syntax.span()[1] : following.syntax.span()[0]]
            if not s.group and "," not in between:
                raise s.syntax.error(_IDLE)
        is_status = [syntax.kind for syntax in returned] == ["number"]
        if not returned or (is_status and self._outputs(arguments)):
            outputs = self._results_by_name(arguments, body)
            returned = [self.start.syntax.token("name", name) for name in outputs]
        results = []
        for syntax in returned:
            parts = self._parts(syntax.text) if syntax.kind == "name" else []
            for formula in [syntax.token("name", part) for part in parts] or [syntax]:
                scope.run(replace(self.start, syntax=formula))
                results.append(scope.statements.pop().syntax)
        return results

    def _outputs(self, arguments: list[str]) -> list[str]:
        """Return the arguments that are given a value without being read."""
        changed = (name for argument in arguments for name in self._parts(argument))
        return [name for name in changed if name not in self.scope.inputs]

    def _results_by_name(self, arguments: list[str], body: list[Statement]) -> list[str]:
        """Return the names that hold the results of a function that returns no formula."""
        if missing := [name for name in self.heading.outputs if not self._parts(name)]:
            raise self._refuse(f"this function gives {missing[0]} no value")
        names = self.heading.outputs or self._parts(self.heading.name) or self._outputs(arguments)
        if names:
            return names
        if any(map(self._parts, arguments)):
            return self._state(arguments)
        if not body or self.start.file.dialect not in (JULIA, MAXIMA, MATHEMATICA, PLAIN):
            raise self._refuse("this function gives no value")
        # In these systems the value of a function is that of its last assignment.
        return [s.place.text for s in body if s.place and s.mark == body[-1].mark]

    def _parts(self, name: str) -> list[str]:
        """Return the name if it has been given a value, or else those of its elements that have."""
        if name in self.scope.current:
            return [name]
        parts = self.written[name]
        indices = [int(index) for part in parts for index in re.findall(r"\[(\d{1,9})", part)]
        before_first = self.start.file.dialect.first_index - 1
        if not self.read[name] and any(b - a > 1 for a, b in pairwise([before_first, *indices])):
            raise self._refuse(f"an element of {name} is given no value")
        return parts

    def _state(self, arguments: list[str]) -> list[str]:
        """Return the arguments of a function that changes them in place."""
        arrays = _arrays([*self.scope.inputs, *self.scope.current])
        names = [name for name in arguments if name not in self.constants]
        state = [part for name in names for part in arrays[name] or [name]]
        if same := [name for name in state if name not in self.scope.current]:
            reading = f"{brief(', '.join(same))} is read as a coordinate that does not change"
            self.start.file.note(self.start.syntax, f"{reading}. For a parameter, declare it")
        return state

    def _variables(self, arguments: list[str], body: list[Statement]) -> dict[str, str]:
        """Return the inputs as they are written, and their names. x = v[0] gives v[0] a name."""
        inputs = self.scope.inputs
        variables: dict[str, str] = {}
        read, taken = _arrays(inputs), {*inputs, *arguments}
        aliases = {s.name: s.label for s in body if s.place and s.place.text == s.label}
        for argument in arguments:
            elements = read[argument]
            if elements and argument in inputs:
                raise self._refuse(f"{argument} is used both as an array and as a number")
            names = [aliases.get(element, "") for element in elements]
            if len(set(names) - {""} - taken) < len(elements):
                names = list(map(plain, elements))
            taken.update(names)
            variables.update(zip(elements, names, strict=True))
            if not elements and (argument in inputs or not self._parts(argument)):
                variables[argument] = argument
        for array, elements in self.written.items():
            for name in [array, *read[array]] if elements else ():
                if name in inputs and name not in variables:
                    raise self._refuse(f"{name} has no value, though elements of {array} do")
        return variables


def _arrays(names: Iterable[str]) -> defaultdict[str, list[str]]:
    """Return for each array those of the names that are its elements or fields, in their order."""
    arrays = defaultdict(list)
    for name in in_natural_order(set(filter(_ELEMENT.fullmatch, names))):
        arrays[name.rpartition("[" if "[" in name else "_")[0]].append(name)
    return arrays


def _stem(name: Syntax) -> str:
    return name.text.partition("[")[0]


def _with_elements(body: list[Statement], arrays: Collection[str]) -> Iterator[Statement]:
    """Read F = [a, b] as F[0] = a and F[1] = b, counted as its system counts."""
    for _, together in groupby(body, key=lambda s: (s.mark, s.group)):
        for k, s in enumerate(together):
            if s.place and not s.label and (s.group in arrays or _stem(s.place) in arrays):
                index = k + s.file.dialect.first_index
                name = f"{_stem(s.place)}[{index}]"
                s = replace(s, label=plain(name), place=s.place.token("name", name), group="")
            yield s
