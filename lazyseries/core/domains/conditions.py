"""What a result with parameters rests on: a sign, or a leading term that is not 0."""

from collections.abc import Iterable
from typing import Final, Literal, NamedTuple, TypeAlias

from ..errors import DivisionByZeroError, InputError, SeriesError, brief
from .domain import Element

Relation: TypeAlias = Literal[
    "!= 0", "> 0", ">= 0", "is real", "is not negative", "is not 0, -1, -2, ..."
]
#: What a lower parameter of a hypergeometric series needs. Signs alone do not decide it.
OFF_THE_POLES: Final = "is not 0, -1, -2, ..."


class Condition(NamedTuple):
    """A claim about a coefficient. "is not negative" admits all that is off the negative axis."""

    value: Element
    relation: Relation

    def __str__(self) -> str:
        return f"{self.value} {self.relation}"

    def admits(self, real_sign: int | None, imaginary_sign: int | None) -> bool:
        """Tell whether it surely holds for a number whose parts have these signs, if known."""
        is_real, is_off_axis = imaginary_sign == 0, imaginary_sign in (1, -1)
        return {
            "!= 0": is_off_axis or real_sign in (1, -1),
            "> 0": is_real and real_sign == 1,
            ">= 0": is_real and real_sign in (0, 1),
            "is real": is_real,
            "is not negative": is_off_axis or real_sign in (0, 1),
            OFF_THE_POLES: is_off_axis or real_sign == 1,
        }[self.relation]

    def failure(self, values: str) -> SeriesError:
        """Return the error for values of the parameters, as printed, at which it fails."""
        is_zero = self.relation == "!= 0"
        causes = {"!= 0": "a denominator or a leading term", OFF_THE_POLES: "a cancelled factor"}
        cause = causes.get(self.relation, "the choice of a branch")
        return (DivisionByZeroError if is_zero else InputError)(
            f"cannot put in {values}: the condition {brief(self, 200)} fails, on which {cause} "
            "rests. Take other values, or put these into the problem before it is solved."
        )


Conditions: TypeAlias = tuple[Condition, ...]


def joined(*groups: Iterable[Condition]) -> Conditions:
    """Return the conditions of all groups, each once."""
    return tuple(dict.fromkeys(condition for group in groups for condition in group))


def stored(conditions: Conditions) -> list[tuple[Element, Relation]]:
    """Return conditions as plain data."""
    return [(value, relation) for value, relation in conditions]


def restored(pairs: Iterable[tuple[Element, Relation]]) -> Conditions:
    """Undo `stored`."""
    return tuple(Condition(*pair) for pair in pairs)
