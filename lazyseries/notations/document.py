"""The texts of one problem, taken through all the steps of this folder."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ..core.errors import ParseError
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.operators import with_operators
from ..core.formulas.parser import ONE_FORMULA
from ..core.formulas.reading import Caller, Declaration, Reading
from ..core.formulas.syntax import Formula, Syntax
from ..core.formulas.vocabulary import Vocabulary, plain
from . import calculus, tables
from .call_spellings import CallSpellings
from .declarations import read_declaration
from .derivatives import with_orders
from .dialects import FORMULA
from .file import Context, File
from .helpers import as_root, in_order_of_use, with_functions_put_in
from .integers import check_integers, check_precedence
from .lacking import refuse_lacking
from .lexer import Lexer
from .lines import CONTINUATIONS, Line, joined, split_lines
from .names import is_function, with_final_names, with_primes
from .numerals import without_suffixes
from .parser import FileParser
from .programs import resolved
from .prose import refuse_prose
from .roles import Interpreter, with_parts_added
from .stacked import exponents_above, refuse_tables, with_exponents
from .statements import Statement, equations_of, statements_of, without_locals
from .sums import written_out

#: The tokens that say something of their line as a whole.
_MARKERS = ("type", "integer", "list", "degree")


def as_formulas(
    texts: Sequence[str], names: Collection[str], unknowns: Sequence[str]
) -> tuple[list[Formula], list[str]]:
    """Return each text as one formula, with no notation but comments and calculus; and doubts."""
    context = Context(names, unknowns, Caller.PYTHON)
    formulas = []
    for file in [File(text, context, one_formula=True) for text in texts]:
        tokens = Lexer(file, calculus.rows_for(bool(unknowns))).scan(0, len(file.bare))
        refuse_prose(file, tokens)
        tokens = [t.token("name", t.text) if t.kind == "word" else t for t in tokens]
        items = FileParser(file).items(tokens) if tokens else []
        if len(items) != 1 or file.dialect is not FORMULA:
            raise file.error(0, ONE_FORMULA)
        formulas.append(with_operators(Formula(items[0]), names))
    formulas = written_out(with_orders(formulas, context), names)
    alone = {*names, *(name for formula in formulas for name in formula.alone)}
    for head in (call.operands[0] for formula in formulas for call in formula.calls):
        if head.text not in alone:
            refuse_lacking(head)
    return formulas, list(context.doubts)


class Document:
    """A file, or the formulas on a command line.

    >>> reading = next(Document(["k = 2", "F(y, x) = (y + k*x^2, x)"]).readings())
    >>> reading.variables, [(d.name, d.place) for d in reading.definitions]
    (['y', 'x'], [('k', None), (None, 0), (None, 1)])
    """

    def __init__(
        self,
        texts: Sequence[str],
        names: Collection[str] = (),
        unknowns: Sequence[str] = (),
        caller: Caller = Caller.COMMAND_LINE,
    ) -> None:
        """Cut texts into lines. `names` are those that the user has declared beside them."""
        self.context = Context(names, unknowns, caller)
        files = [File(text, self.context) for text in texts]
        scanned = list(map(_scanned, files))
        #: What the file says of its ring. The last declaration counts, but symbols add up.
        self.declared = Declaration([], is_loose=True)
        for token in (token for tokens in scanned for token in tokens):
            if token.kind != "declaration":
                continue
            if not (found := read_declaration(token.text)).is_loose:
                self.declared = found
            elif self.declared.is_loose:
                self.declared.names.extend(found.names)
        known = [*names, *self.declared.names, *self.declared.parameters, *SIGNATURES.constants]
        self.lines: list[Line] = []
        for file, tokens in zip(files, scanned, strict=True):
            file.declared = Vocabulary(known)
            lines = split_lines(file, _settled(file, tokens))
            self.lines += [line for line in lines if line.tokens[0].kind != "declaration"]
        #: The statements of each way to join the lines that was tried, by where they start.
        self._parsed: dict[tuple[Syntax, ...], list[Statement]] = {}

    @property
    def doubts(self) -> list[str]:
        """The doubts so far about notations. They hold however the lines are joined."""
        return list(self.context.doubts)

    def _ways(self) -> Iterator[tuple[list[Statement], list[str]]]:
        """Yield each way to cut the lines into statements, from the likeliest on, with doubts."""
        # Of a transcript, either what was typed holds the map or what was printed does.
        parts = [[line for line in self.lines if line.is_input is typed] for typed in (True, False)]
        seen = set()
        for part in filter(None, [*parts, self.lines]):
            for rule in CONTINUATIONS:
                lines, doubts = joined([replace(part[0], may_continue=False), *part[1:]], rule)
                if (starts := tuple(line.tokens[0] for line in lines)) in seen:
                    continue
                seen.add(starts)
                try:
                    if starts not in self._parsed:
                        self._parsed[starts] = self._statements(lines)
                except ParseError:
                    if len(seen) == 1:
                        raise
                else:
                    yield self._parsed[starts], doubts

    def _statements(self, lines: list[Line]) -> list[Statement]:
        formulas: list[Formula] = []
        declared: set[str] = set()
        for file, group in groupby(lines, lambda line: line.file):
            formulas += _lowered(file, list(group), declared)
        formulas = written_out(formulas, declared)
        has_equations = bool(self.context.unknowns)
        if has_equations:
            formulas = with_orders(formulas, self.context)
        statements = []
        for line, formula in zip(lines, formulas, strict=True):
            syntax, kinds = formula.syntax, {token.kind for token in line.tokens[:9]}
            is_part = "degree" in kinds
            first = Statement(line.file, syntax, is_part=is_part, is_clause=line.is_clause)
            items = list(without_locals(line.file, syntax.operands))
            items = _as_one_list(items) if "list" in kinds else items
            if syntax.kind != "line":
                if has_equations:
                    raise syntax.error("a function with a body is no equation. Write a = b")
                statements.append(first)
            elif has_equations:
                statements += equations_of(items, first)
            else:
                statements += statements_of(items, first)
        return statements

    def readings(
        self, variables: Sequence[str] = (), constants: Collection[str] = ()
    ) -> Iterator[Reading]:
        """Yield the ways to read a list of formulas, from the likeliest on."""
        given = variables or ([] if self.declared.is_loose else self.declared.names)
        given = [name for name in given if variables or name not in constants]
        for statements, doubts in self._ways():
            statements = [as_root(s, statements) if "^" in s.label else s for s in statements]
            if any(s.is_clause for s in statements):
                statements = in_order_of_use(statements)
            hint, statements = _listed_variables(_without_echoes(resolved(statements, constants)))
            statements = with_functions_put_in(with_parts_added(statements))
            interpreter = Interpreter(constants, given, hint or self.declared.names)
            for reading in interpreter.readings(statements):
                yield replace(reading, doubts=[*self.doubts, *doubts, *reading.doubts])

    def equations(self) -> Iterator[tuple[list[Formula], list[str]]]:
        """Yield the ways to read a list of equations, from the likeliest on, with their doubts."""
        for statements, doubts in self._ways():
            unlabelled = ("", *self.context.unknowns)
            statements = [replace(s, is_clause=True) if s.arguments else s for s in statements]
            clauses = [s for s in statements if s.is_clause]
            helpers = [s for s in clauses if s.label.rstrip("'") not in unlabelled]
            conditions = [s for s in clauses if s.label.rstrip("'") in unlabelled]
            others = [s for s in statements if not s.is_clause] + conditions
            statements = with_functions_put_in(_without_echoes(in_order_of_use(helpers) + others))
            yield [s.formula for s in statements], [*self.doubts, *doubts]


def _scanned(file: File) -> list[Syntax]:
    refuse_tables(file)
    exponents = {} if file.dialect.is_code else exponents_above(file)
    rows = tables.rows_for(file.dialect, bool(file.context.unknowns))
    tokens = Lexer(file, rows).scan(0, len(file.bare))
    return with_exponents(tokens, exponents) if exponents else tokens


def _settled(file: File, tokens: list[Syntax]) -> list[Syntax]:
    """Return the tokens once it is clear what each number and each name is."""
    kinds = {token.kind for token in tokens}
    if "suffixed" in kinds:
        tokens = list(without_suffixes(file, tokens))
    if kinds & {"'", '"'}:
        tokens = with_primes(file, tokens)
    refuse_prose(file, tokens)
    return with_final_names(file, tokens)


def _lowered(file: File, lines: list[Line], declared: set[str]) -> list[Formula]:
    """Return the syntax of each line in our own functions, and add the text's own to `declared`."""
    names = {token.text for line in lines for token in line.tokens if token.kind == "name"}
    functions = {name for name in names if is_function(file, name)}
    formulas: list[Formula] = []
    types: dict[str, str] = {}
    for line in lines:
        first = line.tokens[0]
        if first.kind in ("routine", "finish"):
            formulas.append(Formula(first))
            continue
        tokens = [token for token in line.tokens if token.kind not in _MARKERS]
        items = FileParser(file, functions).items(tokens) if tokens else []
        if first.kind in ("type", "integer"):
            types |= {Formula(item).nodes[0].text: first.kind for item in items}
            items = [first.node("locals", *items)]
        formulas.append(Formula(first.node("line", *items)))
    check_precedence(file, formulas)
    check_integers(file, formulas, types)
    spellings = CallSpellings(file, formulas)
    declared.update(file.declared.names, spellings.functions)
    formulas = [with_operators(spellings.lowered(formula), declared) for formula in formulas]
    spellings.note_single_indices()
    return formulas


def _as_one_list(items: list[Syntax]) -> list[Syntax]:
    """Give Singular's ideal F = x, y its brackets."""
    match items:
        case [Syntax("=", _, (label, first)) as mark, *others] if others:
            return [mark.with_operands(label, mark.node("bracket", first, *others))]
    return items


def _without_echoes(statements: list[Statement]) -> list[Statement]:
    """Drop an F that only shows a list again, and the ring that Singular names in a map."""
    rings = statements[0].file.context.shows(r"\bring +(\w+)") if statements else []
    echoes = {*rings, *(s.group for s in statements if s.group)}
    return [s for s in statements if s.name not in echoes]


def _listed_variables(statements: list[Statement]) -> tuple[list[str], list[Statement]]:
    """Set apart a list such as vars = {x, y}, which gives an order and is no part of the map."""
    for group in dict.fromkeys(s.group for s in statements if s.group not in ("", "[]")):
        names = [s.name for s in statements if s.group == group]
        rest = [s for s in statements if s.group != group]
        if all(names) and rest and not set(names) & {s.label for s in rest}:
            return list(map(plain, names)), rest
    return [], statements
