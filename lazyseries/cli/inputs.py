"""From the options to the problem that they describe."""

import sys
from argparse import Namespace
from pathlib import Path

from ..core import limits
from ..core.errors import InputError, brief
from ..core.formulas.variable_names import read_unknowns
from ..problems.posing import Problem
from ..problems.reading import Reader
from .advice import require_square
from .console import note
from .encodings import decode


def _read_file(name: str) -> str:
    most = 4 * limits.TEXT_LENGTH + 4  # in UTF-32, with its mark
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"cannot read {brief(name, 200)}: {error.strerror}") from None
    limits.require(len(data), most, "the size of a file")
    return decode(data)


def _texts(options: Namespace) -> list[str]:
    if options.file is not None and options.formulas:
        raise InputError("the formulas come either as arguments or from --file. Give only one.")
    if options.file is not None:
        return [_read_file(options.file)]
    return [_read_file("-")] if options.formulas == ["-"] else list(options.formulas)


def read_problem(options: Namespace) -> Problem:
    """Return the formulas on the command line, with their ring and their point."""
    reader = Reader("map", options.vars, options.parameters, options.at or None, options.over)
    if options.command == "expand":
        reader.goal = "series"
    elif options.command == "solve":
        reader.goal, reader.unknowns = "equations", read_unknowns(options.unknowns)
    try:
        problem, reading = reader.read(_texts(options))
    finally:
        for text in reader.notes:
            note(text)
    if reader.goal == "map":
        require_square(problem, reading, options.typed)
    return problem
