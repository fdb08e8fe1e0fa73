"""Equations that were written as formulas, and so speak of y'(0) when they fail."""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from ..core.domains.points import side_of_infinity
from ..core.errors import UnsolvedError, brief
from ..core.polynomials.kernels.kernel import Component, Kernel
from ..core.streams.stream import Node, Parameter, Stream, Task
from .solver import Coordinate, Equations, searched

#: The name of the unknowns that stand for a revert(...). They come after the user's.
_REVERT = "revert(...)"


class Wording(NamedTuple):
    """How the user wrote the unknowns and the point."""

    unknowns: tuple[str, ...]
    #: The variables of each unknown.
    arguments: tuple[tuple[str, ...], ...]
    point: dict[str, str]
    has_conditions: bool
    is_differential: bool = False
    #: The values that were taken without a proof that there are no others, as conditions.
    assumed: tuple[str, ...] = ()

    def with_revert(self) -> "Wording":
        """Return the same for equations that revert an unknown."""
        return self._replace(unknowns=(*self.unknowns, _REVERT))

    def value(self, index: int, order: int = 0) -> str:
        """Return a value at the point, such as y'(0)."""
        primes = "'" * order
        point = ", ".join(self.point[x] for x in self.arguments[index])
        return f"{self.unknowns[index]}{primes}({point})"

    def not_fixed(
        self, index: int, degree: int, cause: str, characteristic: int | None, reach: int
    ) -> UnsolvedError:
        """Return the error for a degree that may have several values."""
        name, (*others, last) = self.unknowns[index], self.arguments[index]
        what = example = brief(self.value(index, degree))
        if len(self.point) > 1 and degree:
            what = f"the terms of degree {degree} in {name}"
        if others and degree:
            example = f"{name}({', '.join([*others, self.point[last]])})"
        reason = {
            "free": "there are too few conditions",
            "nonlinear": "they are not linear in it, so there may be several values",
            "slope": "its factor in them has no inverse among the coefficients",
        }[cause]
        way_out = f'Add a condition to the equations, as in "{example} = 1"'
        if cause == "slope":
            way_out = "Work over a field, such as QQ"
        if others and degree and cause != "slope":
            way_out += f' or "diff({name}, {last}){example.removeprefix(name)} = 0"'
        if characteristic and any(gcd(k, characteristic) > 1 for k in range(2, degree + 1)):
            what = f"degree {degree} of {name} modulo {characteristic}"
            reason = "no condition can either, since derivatives lose that term"
            way_out = "Stay below that degree, or solve over QQ and convert with R(f)"
        message = f"the equations do not fix {what}: {reason}. {way_out}. {searched(reach)}."
        error = UnsolvedError(message)
        error.cause, error.unknown, error.degree, error.reach = cause, index, degree, reach
        return error

    def unsolvable(self, index: int, degree: int, characteristic: int | None) -> UnsolvedError:
        """Return the error for equations that no power series satisfies."""
        place = ", ".join(f"{x} = {a}" for x, a in self.point.items())
        if self.assumed:
            return UnsolvedError(
                f"at {place}: {' and '.join(self.assumed)} was assumed, and leads to a "
                f"contradiction, as degree {degree} of {self.unknowns[index]} shows. Another value "
                f'may do. Give it as a condition, as in "{self.value(index)} = 1".'
            )
        causes = [
            "they contradict each other",
            "the solution needs a logarithm, a root or a pole there",
        ]
        ways = ["take another point"]
        if self.has_conditions:
            causes[0] = "the conditions contradict the equations or each other"
            ways.insert(0, "change or drop a condition")
        if _REVERT in self.unknowns:
            causes.append("the argument of revert moves the point, or has no invertible slope")
        if any(map(side_of_infinity, self.point.values())):
            causes.append("a function of an unknown has an argument that grows")
            ways.append("take that growth out, as in x*sqrt(1 + y/x^2) for sqrt(x^2 + y)")
        if characteristic and degree:
            causes.append(f"a coefficient needs a division by {characteristic}")
            ways.append("stay below that degree")
        hint = ""
        if self.is_differential and list(self.point.values()) == ["0"]:
            hint = f" {self.frobenius(index)}."
        return UnsolvedError(
            f"at {place}: the equations have no solution in power series, as degree {degree} of "
            f"{self.unknowns[index]} shows. Either {', or '.join(causes)}. "
            f"{', or '.join(ways).capitalize()}.{hint}"
        )

    def frobenius(self, index: int) -> str:
        """Return how to get a solution that starts with a root or a pole."""
        y, (x,) = self.unknowns[index], self.point
        w = next(name for name in ("w", "v", "w_") if name not in (x, *self.unknowns))
        return (
            f"For one that starts with {x}^r, put ({x}^r*{w}) for each {y}, with a value for r, "
            f'and solve for {w} with "{w}(0) = 1"'
        )


class Posed(Equations):
    """Equations whose errors are in the user's terms."""

    settings = ("wording",)

    def __init__(self, wording: Wording, *equations: Stream) -> None:
        super().__init__(*equations)
        self.wording = tuple(wording)
        self._words = wording

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Node:
        return cls(Wording(*parameters[0]), *operands)

    def component(self, unknown: Coordinate, degree: int) -> Task[Component]:
        try:
            return (yield from super().component(unknown, degree))
        except UnsolvedError as error:
            characteristic = self.kernel.domain.characteristic()
            is_users = unknown.index < len(self._words.arguments)
            index = unknown.index if is_users else 0
            if error.cause:
                worded = self._words.not_fixed(
                    index, degree, error.cause, characteristic, error.reach
                )
                worded.polynomials = error.polynomials if is_users else ()
                raise worded from None
            raise self._words.unsolvable(index, degree, characteristic) from None
