"""A program as source text in Python or in C."""

import cmath
import keyword
import re
from collections.abc import Callable, Iterator, Sequence
from unicodedata import normalize

from ..core.errors import InputError, brief_repr
from ..core.formulas.functions.records import Library
from ..core.formulas.functions.table import FUNCTIONS
from .c_names import is_reserved
from .programs import ARITHMETIC, Instruction, Program, Source

#: What generated Python calls, so that no argument may hide it.
_PYTHON_TAKEN = {"math", "cmath", "isinstance", "int", "float", "__debug__"}


def _lines(program: Program) -> Iterator[tuple[int, list[Instruction]]]:
    """Yield each register with the steps of one line: one step, or the two of t = t*x + c."""
    steps, k = program.steps, 0
    while k < len(steps):
        register, step = steps[k]
        line = [step]
        if step[0] == "*" and k + 1 < len(steps) and steps[k + 1][0] == register:
            following = steps[k + 1][1]
            if following[0] in ("+", "-") and _registers(following[1:]).count(register) == 1:
                line.append(following)
        yield register, line
        k += len(line)


def _registers(sources: Sequence[Source]) -> list[int]:
    return [source for source in sources if type(source) is int]


def _source_text(source: Source, name: Callable[[int], str]) -> str:
    return name(source) if type(source) is int else repr(source)


def _line_text(
    register: int, line: Sequence[Instruction], name: Callable[[int], str], call: Callable[..., str]
) -> str:
    """Return the right side of a line. Its second step reads the first in the register."""
    text = name(register)
    for operation, *sources in line:
        words = [text if _registers([s]) == [register] else _source_text(s, name) for s in sources]
        if operation not in ARITHMETIC:
            is_signed = operation == "root" and words[0].startswith("-")
            return call(operation, f"({words[0]})" if is_signed else words[0], *sources[1:])
        if operation in "+-" and isinstance(sources[1], float) and sources[1] < 0:
            operation, words[1] = "+" if operation == "-" else "-", repr(-sources[1])
        text = f" {operation} ".join(words)
    return text


def _spelling(function: str, library: Library) -> str:
    name = FUNCTIONS[function].name_in(library)
    if name is None:
        raise InputError(
            f"{function} cannot be written as code, whose library lacks it. Call the function in "
            "Python. For code, give parameters values with subs. An approximation needs a box so "
            "small that a truncation will do, or a formula without that function, such as "
            'invert("x*exp(x)") for lambertw.'
        )
    return name


def _has_complex(sources: Sequence[Source]) -> bool:
    return any(isinstance(source, complex) for source in sources)


def _conditions(program: Program) -> list[str]:
    """Return the lines of a comment."""
    return [*program.notes, *(f"valid where {condition}" for condition in program.conditions)]


def _python_names(names: Sequence[str]) -> list[str]:
    result: list[str] = []
    for given in names:
        name = normalize("NFKC", given)
        name = name if name.isidentifier() else re.sub("[^A-Za-z0-9]", "_", ascii(name))
        while keyword.iskeyword(name) or name in _PYTHON_TAKEN or name in result:
            name += "_"
        result.append(name)
    return result


def _python(program: Program, name: str) -> str:
    if (
        not name.isidentifier()
        or keyword.iskeyword(normalize("NFKC", name))
        or name in _PYTHON_TAKEN
    ):
        raise InputError(f"{brief_repr(name)} cannot name a function in Python. Choose another.")
    inputs, prefix = _python_names([*program.variables, *program.parameters]), "t"
    calls: list[str] = []
    while any(re.fullmatch(f"{prefix}[0-9]+", given) for given in inputs):
        prefix += "_"

    def register(k: int) -> str:
        return inputs[k] if k < len(inputs) else f"{prefix}{k - len(inputs)}"

    def call(function: str, x: str, n: float = 0, *_: float) -> str:
        if function == "within":
            return f"({-n!r} < {x}.real < {n!r})"
        if function != "root":
            spelling = _spelling(function, "math")
            if is_complex and not hasattr(cmath, spelling):
                raise InputError(f"Python has no {spelling} of a complex number. Use to_function.")
            calls.append("cmath" if is_complex else "math")
            return f"{calls[-1]}.{spelling}({x})"
        root, is_negative = f"{x} ** (1 / {n:.0f})", f"isinstance({x}, (int, float)) and {x} < 0"
        return f"(-(-{x}) ** (1 / {n:.0f}) if {is_negative} else {root})" if n % 2 else root

    body, complex_registers = [f"# {line}" for line in _conditions(program)], set[int]()
    for k, line in _lines(program):
        for _, *sources in line:
            is_complex = _has_complex(sources) or bool(complex_registers & {*_registers(sources)})
            (complex_registers.add if is_complex else complex_registers.discard)(k)
        assignment = f"{register(k)} = {_line_text(k, line, register, call)}"
        function, argument, *_ = line[0]
        if function in program.overflowing:  # where C gives an infinity, Python raises
            infinity = f"math.copysign(math.inf, {_source_text(argument, register)})"
            infinity = "math.inf" if function == "cosh" else infinity
            body += ["try:", f"    {assignment}"]
            body += ["except OverflowError:", f"    {register(k)} = {infinity}"]
        else:
            body.append(assignment)
    results = [_source_text(source, register) for source in program.results]
    body.append(f"return {', '.join(results)}{',' * (program.is_map and len(results) == 1)}")
    lines = [f"def {name}({', '.join(inputs)}):", *(f"    {line}" for line in body)]
    imports = [f"import {module}" for module in sorted(set(calls))]
    return "\n".join([*imports, "", "", *lines] if imports else lines) + "\n"


def _in_ascii(text: str) -> str:
    return text.encode("ascii", "namereplace").decode().replace("\\N", "")


def _c(program: Program, name: str) -> str:
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name):
        raise InputError(f"{brief_repr(name)} cannot name a function in C. Choose another.")
    if is_reserved(name):
        raise InputError(
            f"{name!r} cannot name a function in C, which reserves it. Choose another."
        )
    sources = [*(source for _, step in program.steps for source in step[1:]), *program.results]
    if _has_complex(sources):
        raise InputError('the C takes doubles, but a coefficient is complex. Use "python".')
    inputs, calls = [*program.variables, *program.parameters], []

    def register(k: int) -> str:
        return f"x{k}" if k < len(inputs) else f"t{k - len(inputs)}"

    def call(function: str, x: str, n: float = 0, *_: float) -> str:
        calls.append(function)
        if function == "within":
            return f"(fabs({x}) < {n!r})"
        if function != "root":
            return f"{_spelling(function, 'c')}({x})"
        if n % 2:
            return f"copysign(pow(fabs({x}), 1.0 / {n:.0f}), {x})"
        return f"sqrt({x})" if n == 2 else f"pow({x}, 1.0 / {n:.0f})"

    read = set(_registers(sources))
    body = [f"const double x{k} = in[{k}];" for k in range(len(inputs)) if k in read]
    body = body or ["(void) in;"]
    declared: set[int] = set()
    for k, line in _lines(program):
        declaration = "" if k in declared else "double "
        body.append(f"{declaration}{register(k)} = {_line_text(k, line, register, call)};")
        declared.add(k)
    body += [f"out[{k}] = {_source_text(s, register)};" for k, s in enumerate(program.results)]
    # The user's names stand only in these comments, and no formula holds the mark that ends one.
    comments = [f"in: {', '.join(inputs)}", *_conditions(program)]
    lines = [f"/* {_in_ascii(comment)} */" for comment in comments]
    lines += [f"void {name}(const double *in, double *out)", "{"]
    lines += [*(f"    {line}" for line in body), "}"]
    return "\n".join(["#include <math.h>", "", *lines] if calls else lines) + "\n"


_LANGUAGES = {"python": _python, "c": _c}


def require_names(language: object, name: object) -> None:
    """Raise unless these can be a language and the name of a function."""
    if not isinstance(name, str):
        raise TypeError(f"the name of the function is a string, not {type(name).__name__}")
    if not isinstance(language, str) or language.lower() not in _LANGUAGES:
        raise InputError(f'the language is "python" or "c", not {brief_repr(language)}')


def source_text(program: Program, language: str, name: str) -> str:
    """Return a program as a function of that name."""
    require_names(language, name)
    return _LANGUAGES[language.lower()](program, name)
