"""A graph of streams as flat records, so that no depth of recipe makes pickle recurse.

The recipe, with its finished components, is what the user built, and every release opens
it. The work is the streams that rules derived from it. It lets a long run go on where it
stopped, and a release that derives other streams drops it.
"""

from collections.abc import Iterable, Sequence
from typing import TypeAlias, TypedDict, cast

from ..core.domains.base_ring import BaseRing
from ..core.domains.conditions import Relation, restored, stored
from ..core.domains.domain import Domain, Element
from ..core.polynomials.kernels.kernel import ZERO
from ..core.polynomials.kernels.selection import kernel_for
from ..core.polynomials.keys import Exponents
from ..core.streams.stream import Node, Parameter, Stream
from ..core.walks import postorder
from ..series.coefficient_rings import as_domain
from .nodes import load_node, load_terms, name_of, save_parameters, save_terms

#: Changes whenever a derived stream changes its meaning.
WORK_VERSION = 2

#: A node: its kind, space, operands and parameters, the length of its memo, and the terms in that.
Record: TypeAlias = tuple[str, int, list[int], tuple[Parameter, ...], int, dict[Exponents, Element]]


class Saved(TypedDict):
    """Plain data. The dicts lead from the position of a node to that of its definition."""

    spaces: list[tuple[Domain, int]]
    roots: list[int]
    recipe: tuple[list[Record], dict[int, int]]
    work: tuple[int, list[Record], dict[int, int]]
    #: What the nodes of the recipe assumed. Nothing finds that again for finished components.
    conditions: dict[int, list[tuple[Element, Relation]]]


def save(roots: Sequence[Stream]) -> Saved:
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
    spaces: dict[tuple[BaseRing, int], int] = {}
    records = [_record(node, places, spaces) for node in nodes]
    given: dict[int, int] = {}
    derived: dict[int, int] = {}
    for node, definition in definitions.items():
        is_given = node.is_declared and places[node] < len(recipe)
        group = given if is_given else derived
        group[places[node]] = places[definition]
    return {
        "spaces": [(domain.pickled, count) for domain, count in spaces],
        "roots": [places[root] for root in roots],
        "recipe": (records[: len(recipe)], given),
        "work": (WORK_VERSION, records[len(recipe) :], derived),
        "conditions": {places[node]: stored(node.conditions) for node in recipe if node.conditions},
    }


def _record(node: Node, places: dict[Node, int], spaces: dict[tuple[BaseRing, int], int]) -> Record:
    name, kernel = name_of(node), node.kernel
    parameters = save_parameters(node)
    memo = list(node.memo) if isinstance(node, Stream) else []
    terms = save_terms(kernel, {degree: part for degree, part in enumerate(memo) if part})
    space = spaces.setdefault((kernel.domain, kernel.count), len(spaces))
    return name, space, [places[operand] for operand in node.operands], parameters, len(memo), terms


def load(saved: Saved) -> list[Stream]:
    """Undo `save`."""
    kernels = [kernel_for(as_domain(domain), count) for domain, count in saved["spaces"]]
    nodes: list[Node] = []

    def stream_at(place: int) -> Stream:
        return cast(Stream, nodes[place])

    def build(records: Iterable[Record], definitions: dict[int, int]) -> None:
        for name, space, operands, parameters, computed, terms in records:
            node = load_node(name, kernels[space], [nodes[i] for i in operands], parameters)
            if isinstance(node, Stream):
                parts = load_terms(node.kernel, terms)
                node.memo += [parts.get(degree, ZERO) for degree in range(len(node.memo), computed)]
            nodes.append(node)
        for place, definition in definitions.items():
            stream_at(place).assign(stream_at(definition))

    build(*saved["recipe"])
    for place, pairs in saved.get("conditions", {}).items():  # formats 1 and 2 have none
        nodes[place].conditions = restored(pairs)
    version, records, definitions = saved["work"]
    if version == 1:
        version, records = 2, _with_fixed_points(saved["recipe"][0], records, definitions)
    if version == WORK_VERSION:
        build(records, definitions)
    return list(map(stream_at, saved["roots"]))


def _with_fixed_points(
    recipe: Sequence[Record], work: Sequence[Record], definitions: dict[int, int]
) -> list[Record]:
    """Return work of version 1, with the stream behind each solution as its `FixedPoint`.

    That stream was of one of three kinds, and the solution could be ahead of it.
    """
    records = [*recipe, *work]
    for place, definition in definitions.items():
        (kind, *solution), behind = records[place], records[definition]
        if kind == "solution" and behind[0] in ("unknown", "reversion", "inverse coordinate"):
            *_, computed, terms = max(records[place], behind, key=lambda record: record[4])
            migrated = "inverse coordinate", *solution[:3], computed, terms
            records[definition] = cast(Record, migrated)
    return records[len(recipe) :]
