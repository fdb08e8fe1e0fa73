"""Statements as equations."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ..names import find_variables, plain
from ..parser import Definition, as_difference
from ..tokens import Formula
from .meaning import Reading
from .statements import Statement


def read_equations(
    statements: Sequence[Statement], unknowns: Sequence[str], constants: Collection[str]
) -> Reading:
    """Return each a = b as a - b. While there are too many, k = ... for a new k is a helper."""
    definitions, seen, spare = [], {*unknowns, *constants}, len(statements) - len(unknowns)
    for s in statements:
        name, tokens = s.label, s.tokens
        if [token.kind for token in tokens[:2]] == ["name", "="]:
            name, tokens = plain(tokens[0].text), tokens[2:]
        seen |= {plain(token.text) for token in tokens}
        if spare > 0 and name and name not in seen:
            definitions.append(Definition(Formula(s.source.text, tokens), name, None))
            spare -= 1
        else:
            place = sum(definition.place is not None for definition in definitions)
            definitions.append(
                Definition(as_difference(Formula(s.source.text, s.tokens)), None, place)
            )
        seen.add(name)
    known = [*constants, *(d.name for d in definitions if d.name)]
    others = find_variables((d.formula for d in definitions), [*known, *unknowns])
    return Reading([*others, *unknowns], definitions)
