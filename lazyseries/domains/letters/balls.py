"""Letters that know their values, and those values with error bounds, from FLINT's `acb`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import prod
from typing import Any, TypeAlias

from ... import extras
from ...errors import UndecidableError, brief
from ..expressions import expression_text
from .frames import Frame, Letter, Poly
from .ratios import Ratio

#: A complex number and a radius, within which the true value lies.
Ball: TypeAlias = Any

#: The bits at which a value is tried. One that is within 2^-16000 of 0 is not told apart from it.
_PRECISIONS = (64, 512, 2**14)


class Constant(Letter):
    """A letter that stands for a SymPy expression, such as pi or sin(M)."""

    def __init__(self, expression: Any, relation: Sequence[tuple[Frame, Poly]] = ()) -> None:
        formula = expression_text(expression, spells_e=True)
        super().__init__(f"[{formula}] of {sorted(map(str, expression.free_symbols))}", relation)
        self.expression, self.formula = expression, formula


def _ball(expression: Any, values: Mapping[str, Ball]) -> Ball:
    acb = extras.require("flint", "a constant").acb
    if expression.is_Rational:
        return acb(int(expression.p)) / int(expression.q)
    if expression.is_Symbol:
        return values[expression.name]
    name, parts = type(expression).__name__, [_ball(part, values) for part in expression.args]
    special: dict[str, Callable[[], Ball]] = {
        "Pi": acb.pi,
        "Exp1": acb(1).exp,
        "ImaginaryUnit": lambda: acb(0, 1),
        "Add": lambda: sum(parts),
        "Mul": lambda: prod(parts),
        "Pow": lambda: parts[0] ** parts[1],
        "polylog": lambda: parts[1].polylog(parts[0]),
    }
    if name in special:
        return special[name]()
    if len(parts) != 1 or not hasattr(acb, name):
        raise UndecidableError(f"no error bounds are known for {brief(expression)}")
    return getattr(parts[0], name)()


def balls(
    ratio: Ratio, expression_of: Callable[[Letter], Any], point: Mapping[str, Any], bits: int = 0
) -> Iterator[Ball]:
    """Yield ever smaller balls around the value of a quotient, with rationals for parameters."""
    flint = extras.require("flint", "a constant")
    ratio = ratio.narrowed()
    for precision in _PRECISIONS:
        with flint.ctx.workprec(precision + bits):
            values = {k: flint.acb(int(c.numerator)) / int(c.denominator) for k, c in point.items()}
            letters = [_ball(expression_of(letter), values) for letter in ratio.frame.letters]
            top, bottom = (
                sum(
                    (prod(map(pow, letters, map(int, m)), start=c) for m, c in p.terms()),
                    flint.acb(0),
                )
                for p in (ratio.top, ratio.denominator().top)
            )
            ball = top / bottom
        yield ball
