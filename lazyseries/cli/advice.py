"""Ways out of an error, in the words of the command line."""

import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..core.errors import InputError, ToleranceError, brief
from ..core.formulas.reading import Reading
from ..problems.doubts import leading_names
from ..problems.posing import Problem

#: Letters that are more often variables than parameters, the likeliest first.
_USUAL = "xyzwuvrtsqpθ"
#: A longer command is not repeated in a message.
_LONGEST_LINE = 1000


@contextmanager
def boxes_as_options() -> Iterator[None]:
    """Write a box in an error, such as [(0, 1), (-2, 2)], as --extent takes it."""

    def option(box: re.Match[str]) -> str:
        return '"' + ", ".join(pair.replace(", ", "..") for pair in box[1].split("), (")) + '"'

    try:
        yield
    except ToleranceError as error:
        raise ToleranceError(re.sub(r"\[\((.*?)\)\]", option, str(error))) from None


def require_square(problem: Problem, reading: Reading, typed: Sequence[str]) -> None:
    """Raise unless there is a formula for each variable."""
    found = reading.variables
    if reading.count == len(found):
        return
    message = (
        f"the map must be square, but there are {reading.count} formula(s) in {len(found)} "
        f"variable(s): {brief(', '.join(found), 200) or 'none'}. Give one formula for each "
        "variable, and name the variables with --vars if these are not the ones."
    )
    if "i" in found or "I" in found:
        message += ' If i is the square root of -1, add --over "QQ(i)".'
    if len(found) > reading.count and not any(word.startswith("--vars") for word in typed):
        letters = [*problem.domain.names, *_likely_parameters(reading)]
        command = shlex.join(["--parameters", ", ".join(letters)])
        line = shlex.join(["lazyseries", *typed])
        if len(line) < _LONGEST_LINE and "\n" not in line and "--" not in typed:
            command = f"{line} {command}"
        message += f" If some are parameters, name them: {command}"
    raise InputError(message)


def _likely_parameters(reading: Reading) -> list[str]:
    """Return the names that are left over when the likeliest are taken as the variables."""
    alone = {name for names in leading_names(reading) for name in names}

    def rank(name: str) -> tuple[bool, bool, int]:
        return name[0] not in _USUAL, name not in alone, _USUAL.find(name[0])

    variables = set(sorted(reading.variables, key=rank)[: reading.count])
    return [name for name in reading.variables if name not in variables]
