"""What the command line says when the names in the formulas do not fit a square map."""

from __future__ import annotations

import re
import shlex
from collections.abc import Sequence
from contextlib import suppress

from ..errors import InputError, NotInvertibleError, brief
from ..polynomials.space import space_of
from ..problems.posing import Problem
from ..ring import SeriesRing
from ..series.formulas import coordinates_of
from ..syntax.files.meaning import Reading
from ..syntax.names import Vocabulary
from ..syntax.tokens import Formula
from .console import note

#: Letters that are more often variables than parameters, the likeliest first.
_USUAL = "xyzwuvrtsqpθ"
#: A longer command is not repeated in a message.
_LONGEST_LINE = 1000


def _standing_alone(formula: Formula, names: Vocabulary) -> list[str]:
    """Return the names that are a whole term, or the factor before a bracket, in their order."""
    tokens = [t for t in formula.tokens if t.kind != "number"]
    kinds = "+" + "".join(t.kind if len(t.kind) == 1 else "n" for t in tokens) + "+"
    places = re.finditer(r"(?:(?<=[-+(])|(?<=[-+(][*/]))n(?=/?[-+)]|\*?\()", kinds)
    return [name for place in places if (name := names.find(tokens[place.start() - 1].text))]


def _leading_names(reading: Reading) -> list[list[str]]:
    names = Vocabulary(reading.variables)
    coordinates = sorted(
        (d for d in reading.definitions if d.place is not None), key=lambda d: d.place or 0
    )
    return [_standing_alone(d.formula, names) for d in coordinates]


def note_order(reading: Reading) -> None:
    """Give the order of the variables, if the formulas suggest another."""
    leading = _leading_names(reading)
    pairs = list(zip(reading.variables, leading, strict=True))
    if any(found and name not in found for name, found in pairs) and all(leading):
        order = ", ".join(reading.variables)
        note(
            f"the variables are taken in the order {brief(order, 200)}, which the formulas do not "
            "follow. For another order, use --vars"
        )


def require_square(problem: Problem, reading: Reading, typed: Sequence[str]) -> None:
    """Raise unless there is a formula for each variable."""
    found = reading.variables
    if reading.count == len(found):
        return
    ring = space_of(SeriesRing(problem.variables, problem.domain))
    with suppress(NotInvertibleError):  # the faults of the text come first
        problem.recipes(ring, coordinates_of(ring))
    hint = ' If i is the square root of -1, add --over "QQ(i)".' * ("i" in found or "I" in found)
    if len(found) > reading.count and not any(word.startswith("--vars") for word in typed):
        alone = {name for names in _leading_names(reading) for name in names}
        ranked = sorted(
            found, key=lambda name: (name[0] not in _USUAL, name not in alone, _USUAL.find(name[0]))
        )
        letters = [
            *getattr(problem.domain, "names", ()),
            *(n for n in found if n not in ranked[: reading.count]),
        ]
        option = shlex.join(["--parameters", ", ".join(letters)])
        line = shlex.join(["lazyseries", *typed])
        is_shown = len(line) < _LONGEST_LINE and "\n" not in line and "--" not in typed
        hint += f" If some are parameters, name them: {f'{line} ' * is_shown}{option}"
    raise InputError(
        f"the map must be square, but there are {reading.count} formula(s) in {len(found)} "
        f"variable(s): {brief(', '.join(found), 200) or 'none'}. Give one formula for each "
        f"variable, and name the variables with --vars if these are not the ones.{hint}"
    )
