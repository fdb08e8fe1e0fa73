"""How far the results may be off, since truncations stand in for parts of the formula.

Let P stand in for the y with y' = f(x, y). Its defect is d = P' - f(x, P), and its error e = y - P
solves e' = f_y*e - d with e(0) = 0. That equation is linear, and e is tiny and needs few digits. So
the implicit Euler method on the samples finds it. A peak of f that no coefficient shows is in d.

Where there is no such ordinary differential equation, the last third of a truncation, its tail, is
taken for its error. If there is a defect that the tail does not explain, it is scaled up to do so.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from ...core.extras import numpy
from ...core.streams.rules.calculus import Integral
from ..circuits import Wire, is_constant
from ..float_functions import Numbers
from .models import Defect
from .rays import PRECISE
from .targets import Target
from .truth import Samples, true_values


class Slack(NamedTuple):
    """The largest error that the stand-ins bring, and whether no equation confirms it."""

    error: float = 0.0
    is_estimate: bool = False


def slack_of(target: Target, samples: Samples) -> Slack:
    """Return the slack of a target on its samples."""
    return _Errors(target, samples).slack() if target.model.owners else Slack()


class _Errors:
    def __init__(self, target: Target, samples: Samples) -> None:
        self.target, self.model, self.circuit = target, target.model, target.circuit
        self.samples = samples
        # The same equations may have been met under several derivatives.
        self.defects = list({defect.key: defect for defect in self.model.defects}.values())

    def slack(self) -> Slack:
        errors = self._by_equations()
        is_estimate = False
        if errors is None:
            if self.model.stand_ins.is_pade:
                return Slack(numpy.inf, True)
            errors = self._by_tails()
            is_estimate = not all(isinstance(node, Integral) for node, _ in self.model.owners)
        slopes = self._slopes(self.target.marked, list(errors))
        gaps = 0.0 * self.samples.results
        for slope, error in zip(slopes, errors.values(), strict=True):
            gaps += abs(slope * error)
        largest = self.target.tolerance.errors(gaps, self.samples.results).max()
        return Slack(float(largest), is_estimate)

    def _slopes(self, wires: Sequence[Wire], marks: Sequence[int]) -> Numbers:
        """Return for each mark the derivatives of some wires by it, with a row for each wire."""
        model, (points, unknowns, _, _) = self.model, self.samples
        slopes = [
            slope
            for mark in marks
            for slope in self.circuit.implicit_slopes(wires, mark, model.unknowns, model.equations)
        ]
        found = self.target.values(points, unknowns, PRECISE)(model.unmarked(slopes))
        # A slope has no value just where the formula is 0/0, and the samples beside that count.
        return numpy.nan_to_num(found).reshape(len(marks), len(wires), points.shape[1])

    def _true(self, wires: Sequence[Wire]) -> Numbers:
        points, unknowns, _, _ = self.samples
        return true_values(self.target, self.model.unmarked(wires), points, unknowns).results

    def _by_tails(self) -> dict[int, Numbers]:
        """Return the weight of each tail in the error."""
        weights: dict[int, Numbers] = dict.fromkeys(self.model.owners.values(), 1.0)
        for owner, _, wires in self.defects:
            defect = abs(self._true(wires)).max()
            explained = abs(self._slopes(wires, [owner])).max()
            # A derivative multiplies the tail by its degree, and need not do so to the error.
            ratio = self.model.stand_ins.degrees * defect / explained if defect else 0
            weights[owner] = max(weights[owner], ratio)
        return weights

    def _marks(self, wires: Sequence[Wire]) -> list[int]:
        """Return the errors that some wires rest on. At the point itself those are 0."""
        marks = self.circuit.steps_named("error", wires)
        return [mark for mark in marks if not is_constant(self.circuit.steps[mark][1])]

    def _by_equations(self) -> dict[int, Numbers] | None:
        """Return all errors, if ordinary differential equations give them."""
        owners = set(self.model.owners.values())
        if any(node.kernel.count > 1 for node, _ in self.model.owners):
            return None
        groups: dict[Wire, list[Defect]] = {}
        for defect in self.defects:
            if not is_constant(defect.variables[0]):
                groups.setdefault(defect.variables[0], []).append(defect)
            owners.discard(defect.owner)
        wires = [*self.target.marked, *self.model.equations]
        marks = self._marks([*wires, *(wire for defect in self.defects for wire in defect.wires)])
        found: dict[int, Numbers] = {}
        while groups and not owners:
            for u, group in groups.items():
                defects = [wire for d in group for wire in d.wires if self._marks([wire])]
                own = [mark for mark in marks if self.circuit.steps[mark][1] == u]
                if set(self._marks(defects)) <= {*own, *found}:
                    break
            else:
                return None
            if (errors := self._propagated(u, defects, own, found)) is None:
                return None
            found |= errors
            del groups[u]
        return found if not owners and set(marks) <= set(found) else None

    def _propagated(
        self, u: Wire, defects: Sequence[Wire], marks: Sequence[int], known: dict[int, Numbers]
    ) -> dict[int, Numbers] | None:
        """Return the errors that are functions of u, and their derivatives, at the samples."""
        orders: dict[tuple[Wire, ...], int] = {}
        for _, _, *function, order in map(self.circuit.steps.__getitem__, marks):
            orders[tuple(function)] = max(orders.get(tuple(function), 0), int(order))
        if len(orders) != len(defects):
            return None
        columns = [
            self.circuit.step("error", u, *function, mpq(k))
            for function, order in orders.items()
            for k in range(order + 1)
        ]
        # Each column but the last of a function has its derivative in the next.
        lower = [j for j in range(len(columns) - 1) if self.circuit.steps[columns[j + 1]][-1] > 0]
        *rows, places = self._true([*defects, u])
        right = -numpy.array(rows)
        for slopes, error in zip(self._slopes(defects, list(known)), known.values(), strict=True):
            right -= slopes * error
        errors = _implicit_euler(places, self._slopes(defects, columns), right, lower)
        return dict(zip(columns, errors, strict=True))


def _implicit_euler(places: Numbers, factors: Numbers, right: Numbers, lower: list[int]) -> Numbers:
    """Solve linear equations in functions and their derivatives, outward from the place 0.

    At each place, the sum of factors[j] * e[j] is `right`. For j in `lower`, e[j]' is e[j + 1].
    """
    size, equations = factors.shape[:2]
    errors = numpy.zeros((size, len(places)))
    for side in (-1, 1):
        (columns,) = numpy.nonzero(side * places > 0)
        distances, first, back = numpy.unique(
            side * places[columns], return_index=True, return_inverse=True
        )
        # The errors start as 0 at the nearest place, since the equations may be singular at 0.
        found, chosen = numpy.zeros((len(distances), size)), columns[first[1:]]
        matrices = numpy.zeros((len(chosen), size, size))
        matrices[:, :equations] = factors[:, :, chosen].T
        for row, j in enumerate(lower, equations):  # e[j] - step*e[j + 1] is the last e[j]
            matrices[:, row, j], matrices[:, row, j + 1] = 1, -side * numpy.diff(distances)
        is_regular = numpy.linalg.slogdet(matrices)[0] != 0
        matrices[~is_regular] = numpy.identity(size)
        for k, inverse in enumerate(numpy.linalg.inv(matrices)):
            defects = right[:, chosen[k]]
            if is_regular[k]:
                found[k + 1] = inverse @ numpy.concatenate([defects, found[k, lower]])
            else:
                found[k + 1] = numpy.inf if defects.any() else found[k]
        errors[:, columns] = found[back].T
    return errors
