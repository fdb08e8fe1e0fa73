"""A program as source text in Python or in C."""

import cmath
import keyword
import math
import re
from collections.abc import Callable, Sequence
from unicodedata import normalize

from ..core.errors import InputError, brief_repr
from ..core.formulas.functions.records import Library
from ..core.formulas.functions.table import FUNCTIONS
from .programs import Program, StepValue, registers_in

_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2}
#: What generated Python calls, so that no argument may hide it.
_PYTHON_TAKEN = {"math", "cmath", "isinstance", "int", "float", "__debug__"}
#: The keywords of C, and the functions that its compilers know without a header.
_C_TAKEN = {
    *re.findall(
        r"\w+",
        "alignas alignof asm auto bool break case char const constexpr continue default do double "
        "else enum extern false float for goto if inline int long nullptr register restrict return "
        "short signed sizeof static static_assert struct switch thread_local true typedef typeof "
        "union unsigned void volatile while main linux unix abort abs calloc exit fork free index "
        "labs malloc printf putchar puts realloc rindex scanf signbit NAN INFINITY",
    )
}
_C_MATH = {
    *(name for module in (math, cmath) for name in dir(module) if callable(getattr(module, name))),
    *re.findall(
        r"\w+",
        "cbrt conj exp2 exp10 fdim fma fmax fmin j0 j1 jn logb nan rint round tgamma y0 y1 yn",
    ),
}


def _text(
    e: StepValue, name: Callable[[int], str], call: Callable[..., str], least: int = 0
) -> str:
    """Return an expression, in brackets if it binds less tightly than `least`."""
    if isinstance(e, int):
        return name(e)
    if not isinstance(e, tuple):
        return f"({e!r})" if least > 2 and repr(e)[0] == "-" else repr(e)
    operation, *operands = e
    if operation not in _PRECEDENCE:
        argument = _text(operands[0], name, call, 3 * (operation == "root"))
        return call(operation, argument, *operands[1:])
    a, b, rank = *operands, _PRECEDENCE[operation]
    if rank == 1 and isinstance(b, float) and b < 0:
        operation, b = "+" if operation == "-" else "-", -b
    text = f"{_text(a, name, call, rank)} {operation} {_text(b, name, call, rank + 1)}"
    return f"({text})" if rank < least else text


def _spelling(function: str, library: Library) -> str:
    name = FUNCTIONS[function].name_in(library)
    if name is None:
        raise InputError(
            f"{function} cannot be written as code, whose library lacks it. Call the function in "
            "Python. Or give parameters values with subs, or take an extent so small that an "
            "approximation needs no steps."
        )
    return name


def _has_complex(e: StepValue) -> bool:
    return any(map(_has_complex, e)) if isinstance(e, tuple) else isinstance(e, complex)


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
    for k, e in program.steps:
        is_complex = _has_complex(e) or bool(registers_in(e) & complex_registers)
        if is_complex:
            complex_registers.add(k)
        body.append(f"{register(k)} = {_text(e, register, call)}")
    results = [_text(e, register, call) for e in program.results]
    body.append(f"return {', '.join(results)}{',' * (program.is_map and len(results) == 1)}")
    lines = [f"def {name}({', '.join(inputs)}):", *(f"    {line}" for line in body)]
    imports = [f"import {module}" for module in sorted(set(calls))]
    return "\n".join([*imports, "", "", *lines] if imports else lines) + "\n"


def _in_ascii(text: str) -> str:
    return text.encode("ascii", "namereplace").decode().replace("\\N", "")


def _c(program: Program, name: str) -> str:
    is_taken = name in _C_TAKEN or name in _C_MATH or (name[-1:] in "fl" and name[:-1] in _C_MATH)
    if is_taken or not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name):
        raise InputError(f"{brief_repr(name)} cannot name a function in C. Choose another.")
    expressions = ("", *(e for _, e in program.steps), *program.results)
    if _has_complex(expressions):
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

    read = registers_in(expressions)
    body = [f"const double x{k} = in[{k}];" for k in range(len(inputs)) if k in read]
    body = body or ["(void) in;"]
    declared: set[int] = set()
    for k, e in program.steps:
        body.append(f"{'double ' * (k not in declared)}{register(k)} = {_text(e, register, call)};")
        declared.add(k)
    body += [f"out[{k}] = {_text(e, register, call)};" for k, e in enumerate(program.results)]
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
