"""The first line of a function, in any of the languages: its name, arguments and outputs."""

import re
from typing import NamedTuple

from ..core.formulas.parser import Parser
from ..core.formulas.syntax import Syntax
from ..core.formulas.tokens import NAME, tokenize
from .dialects import MATHEMATICA
from .file import File

_ARGUMENTS = r"\((?P<arguments>(?:[^()]|\([^()]*\))*)\)"
#: The first that matches is taken.
_FORMS = [
    rf"(?i:\b(?:function|subroutine|def|fn)) +(?:(?P<outputs>[^=(]*)= *)?(?P<name>\w+)!? *"
    rf"{_ARGUMENTS}(?: *(?i:result) *\((?P<result>.*)\))?",
    rf"(?P<name>\w+) *(?::?=\s*(?:proc|\[[&=]?\])?)?(?<!block){_ARGUMENTS}",
    r"^(?P<name>\w+)\[(?P<arguments>[^\]]+)\]",
    r"^(?P<name>\w+(?= *:?=))?",
]
#: An argument, in which commas stand only inside brackets.
_ARGUMENT = re.compile(r"(?:[^,;(\[<]|[(\[<][^)\]>]*[)\]>])+")
#: What may follow the name of an argument: a type, or the size of an array.
_AFTER_NAME = re.compile(r"(?<!:):(?!:).*|(?<!std)::.*|\[.*", re.DOTALL)


class Heading(NamedTuple):
    """What a function is called, what it takes, and the names of its results if it has any."""

    name: str
    arguments: list[str]
    defaults: dict[str, Syntax]
    outputs: list[str]


def read_heading(file: File, token: Syntax) -> Heading:
    """Return what a token of the kind "routine" says."""
    match = next(filter(None, (re.search(form, token.text) for form in _FORMS)))
    found = match.groupdict("")
    arguments, defaults = [], {}
    span = match.span("arguments") if "arguments" in found else (0, 0)
    for argument in _ARGUMENT.finditer(token.text, *span):
        declared, _, default = argument[0].partition("=")
        names = re.findall(NAME, _AFTER_NAME.sub("", declared))
        if not names or names == ["void"]:
            continue
        name = names[0].partition("_")[0] if file.dialect is MATHEMATICA else names[-1]
        arguments.append(name)
        if default.strip():
            end = token.start + argument.end()
            defaults[name] = Parser().items(tokenize(file, end - len(default), end))[0]
    outputs = re.findall(NAME, found.get("outputs", "") + found.get("result", ""))
    return Heading(found["name"], arguments, defaults, outputs)
