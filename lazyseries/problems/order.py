"""What the formulas of a map suggest about its variables: x + k*y^2 is likely the image of x."""

import re

from ..core.errors import brief
from ..core.formulas.tokens import Formula
from ..core.formulas.vocabulary import Vocabulary
from ..notations.roles import Reading

#: In the kinds of a formula's tokens, with n for a name: a whole term, or a factor of a bracket.
_ALONE = re.compile(r"(?:(?<=[-+(])|(?<=[-+(][*/]))n(?=/?[-+)]|\*?\()")


def _standing_alone(formula: Formula, names: Vocabulary) -> list[str]:
    tokens = [token for token in formula.tokens if token.kind != "number"]
    kinds = "".join(token.kind if len(token.kind) == 1 else "n" for token in tokens)
    found = (tokens[place.start() - 1].text for place in _ALONE.finditer(f"+{kinds}+"))
    return list(filter(None, map(names.find, found)))


def leading_names(reading: Reading) -> list[list[str]]:
    """Return for each coordinate the variables that are a whole term, or stand before a bracket."""
    names = Vocabulary(reading.variables)
    coordinates = {d.place: d.formula for d in reading.definitions if d.place is not None}
    return [_standing_alone(coordinates[place], names) for place in sorted(coordinates)]


def doubts_of_order(reading: Reading) -> list[str]:
    """Give the order of the variables, if they were sorted and the formulas suggest another."""
    if not reading.is_sorted or reading.count != len(reading.variables):
        return []
    leading = leading_names(reading)
    pairs = zip(reading.variables, leading, strict=True)
    if not all(leading) or all(name in found for name, found in pairs):
        return []
    return [
        f"the variables are taken in the order {brief(', '.join(reading.variables), 200)}, which "
        "the formulas do not follow. For another order, use --vars"
    ]
