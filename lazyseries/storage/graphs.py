"""A graph of streams as flat records, so that no depth of recipe makes pickle recurse.

The recipe, with its finished components, is what the user built, and every release opens
it. The work is the streams that rules derived from it. It lets a long run go on where it
stopped, and a release that derives other streams drops it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ..domains.foreign import as_domain
from ..polynomials.kernels.kernel import ZERO
from ..polynomials.kernels.selection import kernel_for
from ..streams.core.graph import postorder
from ..streams.core.stream import Node, Stream
from ..streams.equations.definitions import Undefined
from .nodes import KINDS, NAMES, load_terms, save_terms, stored_domain

#: Changes whenever a derived stream changes its meaning.
WORK_VERSION = 1


def save(roots: Sequence[Stream]) -> dict[str, Any]:
    """Return the records of the streams. A record refers to others by their positions."""
    definitions: dict[Node, Stream] = {}

    def neighbours(node: Node) -> Sequence[Node]:
        definition = node.definition  # read once, since another thread may be at work
        if definition is None:
            return node.operands
        definitions[node] = definition
        return (*node.operands, definition)

    recipe = postorder(list[Node](roots), lambda node: node.dependencies())
    reached = postorder(recipe, neighbours)
    nodes = postorder([*recipe, *reached], lambda node: node.operands)
    places = {node: place for place, node in enumerate(nodes)}
    spaces: dict[tuple[Any, int], int] = {}
    records = [_record(node, places, spaces) for node in nodes]
    given: dict[int, int] = {}
    derived: dict[int, int] = {}
    for node, definition in definitions.items():
        is_given = type(node) is Undefined and places[node] < len(recipe)
        (given if is_given else derived)[places[node]] = places[definition]
    return {
        "spaces": [(stored_domain(domain), count) for domain, count in spaces],
        "roots": [places[root] for root in roots],
        "recipe": (records[: len(recipe)], given),
        "work": (WORK_VERSION, records[len(recipe) :], derived),
    }


def _record(node: Node, places: dict[Node, int], spaces: dict[tuple[Any, int], int]) -> Any:
    name, kernel = NAMES[type(node)], node.kernel
    parameters = KINDS[name].save(node)
    memo = list(node.memo) if isinstance(node, Stream) else []
    terms = save_terms(kernel, {degree: part for degree, part in enumerate(memo) if part})
    space = spaces.setdefault((kernel.domain, kernel.count), len(spaces))
    return name, space, [places[operand] for operand in node.operands], parameters, len(memo), terms


def load(saved: dict[str, Any]) -> list[Stream]:
    """Undo `save`."""
    kernels = [kernel_for(as_domain(domain), count) for domain, count in saved["spaces"]]
    nodes: list[Any] = []

    def build(records: Iterable[Any], definitions: dict[int, int]) -> None:
        for name, space, operands, parameters, computed, terms in records:
            node = KINDS[name].load(kernels[space], [nodes[i] for i in operands], *parameters)
            if isinstance(node, Stream):
                parts = load_terms(node.kernel, terms)
                node.memo += [parts.get(degree, ZERO) for degree in range(computed)]
            nodes.append(node)
        for place, definition in definitions.items():
            nodes[place].assign(nodes[definition])

    build(*saved["recipe"])
    version, *work = saved["work"]
    if version == WORK_VERSION:
        build(*work)
    return [nodes[place] for place in saved["roots"]]
