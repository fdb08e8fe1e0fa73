"""What the statements of a program compute, found without running them.

Each assignment gets a name of its own, so that the order of the lines no longer matters:

    def kick(x, p):
        p += x*x            p@1 = p + (x*x)
        return x + p, p     kick(x, p) = (x + p@1, p@1)
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, groupby, pairwise

from ..core import limits
from ..core.errors import ParseError, brief
from ..core.formulas.tokens import OPENING, Token
from ..core.formulas.vocabulary import in_natural_order, plain
from .dialects import JULIA, MATHEMATICA, MAXIMA, PLAIN
from .headings import Heading, read_heading
from .statements import NO_LABEL, Statement

_IDLE = "this gives no name a value, and does not end the function"
_ELEMENT = re.compile(r"(\w+)(?:\[\d+\]|_[a-z])")


def resolved(statements: Sequence[Statement], constants: Collection[str]) -> list[Statement]:
    """Return the statements without functions' bodies, new values of names, or r^2 as a label."""
    statements = _with_powers_named(statements)
    neighbours = (pair for s in statements for pair in pairwise(s.tokens))
    called = {name.text for name, following in neighbours if following.kind in OPENING}
    statements = _with_arrays_opened([_as_function(s, called) for s in statements])
    if not any(s.source.dialect.is_code or s.is_update or _is_heading(s) for s in statements):
        return statements
    arrays = _arrays(token.text for s in statements for token in s.tokens)
    statements = list(_with_elements(statements, arrays))
    numbers = count(1)
    script, remaining = _Scope(numbers), iter(statements)
    has_results = False
    for s in remaining:
        if _is_heading(s):
            script.flush()
            heading = read_heading(s.source, s.tokens[0])
            routine = _Routine(heading, s, _Scope(numbers, dict(script.current)), constants)
            body = list(_body(remaining))
            if heading.name in called:
                script.statements.append(routine.as_function(body))
            else:
                script.statements += routine.as_coordinates(body)
                has_results = True
        elif s.tokens[0].kind != "finish":
            script.run(s)
    return _without_unused(script.statements) if has_results else script.with_last_names()


def _with_arrays_opened(statements: list[Statement]) -> list[Statement]:
    """Give F(v) = [v[1], v[2]] the elements of v as its arguments."""
    names = {token.text for s in statements if s.arguments for token in s.tokens}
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
    return s.tokens[0].kind == "routine"


def _body(remaining: Iterator[Statement]) -> Iterator[Statement]:
    for s in remaining:
        if s.tokens[0].kind == "finish":
            return
        if _is_heading(s):
            raise s.source.error(s.tokens[0], "the function above must end before this one starts")
        yield s


def _as_function(s: Statement, called: Collection[str]) -> Statement:
    """Read g = t -> t^2 as g(t) = t^2 if g is called. Refuse a function that calls itself."""
    if s.label.endswith("'") and s.group in called:
        return replace(s, label=s.group, group="", arguments=(s.label[:-1],))
    if s.arguments and s.label in called and s.label not in s.arguments:
        for name, following in pairwise(s.tokens):
            if name.text == s.label and following.kind in OPENING:
                raise s.source.error(
                    name, f"{s.label} is defined by itself. For equations, use solve"
                )
    return s


def _with_powers_named(statements: Sequence[Statement]) -> list[Statement]:
    """Where r^2 = ... is given, read r^2 and r^4 as a helper and its square."""
    degrees = {s.label[:-2]: int(s.label[-1]) for s in statements if "^" in s.label}
    if not degrees:
        return list(statements)
    defined: set[str] = set()
    first_uses: dict[str, int] = {}
    for k, s in enumerate(statements):
        for name in degrees.keys() & {token.text for token in s.tokens}:
            first_uses.setdefault(name, k)
    places = []
    for k, s in enumerate(statements):
        s = _with_powers(s, degrees)
        if "^" in s.label:
            name = s.label[:-2]
            if first_uses.get(name, k) == k or name in defined:
                raise s.source.error(s.place or s.tokens[0], NO_LABEL)
            defined.add(name)
            k, s = min(k, first_uses[name]), replace(s, label=f"{name}@0", is_helper=True)
        places.append((k, not s.is_helper, s))
    return [s for *_, s in sorted(places, key=lambda place: place[:2])]


def _with_powers(s: Statement, degrees: dict[str, int]) -> Statement:
    tokens = list(s.tokens)
    for k, token in enumerate(s.tokens):
        if degree := degrees.get(token.text):
            kinds = "".join(t.kind for t in tokens[k + 1 : k + 5])
            is_power = re.match(r"(?:raised|\^number|\^[{(]number[})])(?![!^])", kinds)
            place = k + (1 if kinds.startswith("raised") else 2 if kinds.startswith("^n") else 3)
            exponent = plain(tokens[place].text) if is_power else "1"
            if not re.fullmatch("[0-9]{1,9}", exponent) or int(exponent) % degree:
                reason = f"only {token.text}^{degree} is defined. Write {token.text} = ..."
                raise s.source.error(token, f"{reason}, with its sign")
            tokens[k] = token._replace(text=f"{token.text}@0")
            tokens[place] = tokens[place]._replace(text=str(int(exponent) // degree))
    return replace(s, tokens=tokens)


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
    mark: Token | None = None
    waiting: dict[str, str] = field(default_factory=dict)

    def flush(self) -> None:
        self.current.update(self.waiting)
        self.waiting.clear()

    def run(self, s: Statement) -> None:
        """Take the next statement."""
        if s.mark != self.mark:
            self.flush()
        self.mark, tokens = s.mark, s.tokens
        if s.is_update and s.mark and s.place:
            operator = s.mark.text[:-1].replace("**", "^")
            marks = [s.mark._replace(kind=kind, text=kind) for kind in (operator, "(", ")")]
            tokens = [s.place, *marks[:2], *tokens, marks[2]]
        s = replace(s, tokens=[self._value(token, s.arguments) for token in tokens])
        if s.label and s.place and not s.arguments and not s.label.endswith("'"):
            name = s.place.text if plain(s.place.text) == s.label else s.label
            self.waiting[name] = f"{name.replace('[', '_').rstrip(']')}@{next(self.numbers)}"
            s = replace(
                s, label=self.waiting[name], place=s.place._replace(text=name), is_helper=True
            )
        self.statements.append(s)

    def _value(self, token: Token, arguments: Collection[str]) -> Token:
        if token.kind != "name" or token.text in arguments:
            return token
        if token.text in self.current:
            return token._replace(text=self.current[token.text])
        self.inputs[token.text] = None
        return token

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
            tokens = [t._replace(text=names[t.text]) if t.text in names else t for t in s.tokens]
            is_helper = s.is_helper and s.label not in names
            label = names.get(s.label, s.label)
            result.append(replace(s, tokens=tokens, label=label, is_helper=is_helper))
        return _without_unused(result)


def _without_unused(statements: list[Statement]) -> list[Statement]:
    """Drop the helpers that nothing needs, and say so."""
    needed: set[str] = set()
    kept, dropped = [], []
    for s in reversed(statements):
        if s.is_helper and s.label not in needed:
            dropped.append(s)
        else:
            needed.update(token.text for token in s.tokens)
            kept.append(s)
    if places := [s.place for s in reversed(dropped) if s.place]:
        names = brief(", ".join(dict.fromkeys(place.text for place in places)))
        dropped[-1].source.note(places[0], f"the result does not depend on this value of {names}")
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

    def _refuse(self, reason: str, token: Token | None = None) -> ParseError:
        return self.start.source.error(token or self.start.tokens[0], reason)

    def as_coordinates(self, body: list[Statement]) -> list[Statement]:
        """Return the helpers, and then a coordinate for each value that the function gives."""
        defaults = {k: v for k, v in self.heading.defaults.items() if k not in self.constants}
        assignments = [
            replace(
                self.start,
                tokens=value,
                label=name,
                place=value[0]._replace(text=name),
                mark=value[0],
            )
            for name, value in defaults.items()
        ]
        arguments = [name for name in self.heading.arguments if name not in defaults]
        results = self._results(assignments, body, arguments)
        variables = self._variables(arguments, body)
        label, group = (self.heading.name, "") if len(results) == 1 else ("", "[]")
        named = tuple(variables.values())
        limits.require(len(named), limits.VARIABLES, "the number of variables")
        statements = self.scope.statements + [
            replace(self.start, tokens=tokens, label=label, group=group, arguments=named)
            for tokens in results
        ]
        return [
            replace(s, tokens=[t._replace(text=variables.get(t.text, t.text)) for t in s.tokens])
            for s in statements
        ]

    def as_function(self, body: list[Statement]) -> Statement:
        """Return f(x) = ... with the helpers put in, for a function that another one calls."""
        results = self._results([], body, self.heading.arguments)
        if len(results) != 1:
            raise self._refuse(f"{self.heading.name} is called, so it must give one value")
        values: dict[str, list[Token]] = {}
        formulas = {s.label: s.tokens for s in self.scope.statements} | {"": results[0]}
        for label, tokens in formulas.items():
            value = [tokens[0]._replace(kind="(")]
            for token in tokens:
                value += values.get(token.text, [token])
                limits.require(len(value), limits.TEXT_LENGTH // 100, "the length of a function")
            values[label] = [*value, tokens[0]._replace(kind=")")]
        name, arguments = self.heading.name, tuple(self.heading.arguments)
        return replace(self.start, tokens=values[""], label=name, arguments=arguments)

    def _results(
        self, defaults: list[Statement], body: list[Statement], arguments: list[str]
    ) -> list[list[Token]]:
        """Follow the body, and return the formulas that come out, at its end or in arguments."""
        scope, body = self.scope, list(_with_elements(body, {s.group for s in body}))
        for name in self.heading.arguments:
            scope.current.pop(name, None)
        end = max((k + 1 for k, s in enumerate(body) if s.label), default=0)
        for s in [*defaults, *body[:end]]:
            if not s.label:
                raise self._refuse(_IDLE, s.tokens[0])
            scope.run(s)
        scope.flush()
        self.written, self.read = _arrays(scope.current), _arrays(scope.inputs)
        returned = [s.tokens for s in body[end:]]
        for first, second in pairwise(body[end:]):
            if not first.group and "," not in first.source.between(
                first.tokens[-1], second.tokens[0]
            ):
                raise self._refuse(_IDLE, first.tokens[0])
        is_status = [token.kind for tokens in returned for token in tokens] == ["number"]
        if not returned or (is_status and self._outputs(arguments)):
            place = self.start.tokens[0]._replace(kind="name")
            outputs = self._results_by_name(arguments, body)
            returned = [[place._replace(text=name)] for name in outputs]
        results = []
        for tokens in returned:
            parts = self._parts(tokens[0].text) if len(tokens) == 1 else []
            for formula in [[tokens[0]._replace(text=part)] for part in parts] or [tokens]:
                scope.run(replace(self.start, tokens=formula))
                results.append(scope.statements.pop().tokens)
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
        if not body or self.start.source.dialect not in (JULIA, MAXIMA, MATHEMATICA, PLAIN):
            raise self._refuse("this function gives no value")
        # In these systems the value of a function is that of its last assignment.
        return [s.place.text for s in body if s.place and s.mark == body[-1].mark]

    def _parts(self, name: str) -> list[str]:
        """Return the name if it has been given a value, or else those of its elements that have."""
        if name in self.scope.current:
            return [name]
        parts = self.written[name]
        indices = [int(index) for part in parts for index in re.findall(r"\[(\d{1,9})", part)]
        before_first = self.start.source.dialect.first_index - 1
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
            self.start.source.note(self.start.tokens[0], f"{reading}. For a parameter, declare it")
        return state

    def _variables(self, arguments: list[str], body: list[Statement]) -> dict[str, str]:
        """Return the inputs as they are written, and their names. x = v[0] gives v[0] a name."""
        inputs = self.scope.inputs
        variables: dict[str, str] = {}
        read, taken = _arrays(inputs), {*inputs, *arguments}
        copies = [s for s in body if len(s.tokens) == 1]
        aliases = {s.tokens[0].text: s.label for s in copies if s.place and s.place.text == s.label}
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


def _stem(name: Token) -> str:
    return name.text.partition("[")[0]


def _with_elements(body: list[Statement], arrays: Collection[str]) -> Iterator[Statement]:
    """Read F = [a, b] as F[0] = a and F[1] = b, counted as its system counts."""
    for _, together in groupby(body, key=lambda s: (s.mark, s.group)):
        for k, s in enumerate(together):
            if s.place and not s.label and (s.group in arrays or _stem(s.place) in arrays):
                index = k + s.source.dialect.first_index
                name = f"{_stem(s.place)}[{index}]"
                s = replace(s, label=plain(name), place=s.place._replace(text=name), group="")
            yield s
