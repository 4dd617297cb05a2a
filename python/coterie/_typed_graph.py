"""Writes a graph as the JSON that docs/graph-files.md describes under "Graphs from memory"."""

import json
import math
import re
from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

from ._engine import Error
from ._graphs import Attributes, Graph
from ._values import are_codes, is_list, is_missing, text

# The index of a node or an edge, and its value.
Cells = list[tuple[int, Any]]

# A list in one string, or five words and more.
_MORE_THAN_A_TERM = re.compile(r"[;|,]|(\s+\S+){4}")
_TITLES_OF_NAMES = ("label", "name", "title")


def encode(
    graph: Graph, ids: Mapping[str, Hashable], weight: str | None, types: Mapping[str, str]
) -> tuple[bytes, list[str]]:
    """Return the file's bytes, and notes on what was left out."""
    indices = {node: index for index, node in enumerate(graph.nodes)}
    edge_columns = _columns(attributes for _, _, attributes in graph.edges)
    if weight not in (None, "weight") and weight not in edge_columns:
        raise Error(f'No link has the attribute "{weight}" to be its weight.')
    weights: list[float | None] = [None] * len(graph.edges)
    for edge, value in edge_columns.pop(weight, []) if weight else []:
        weights[edge] = _weight(value, *graph.edges[edge][:2])
    notes: list[str] = []
    content = {
        "coterie_graph": 1,
        "nodes": list(ids),
        "edges": [(indices[source], indices[target]) for source, target, _ in graph.edges],
        "weights": weights,
        "columns": _encode_columns(_columns(graph.nodes.values()), types, notes),
        "directed": graph.is_directed,
        "edge_columns": [
            {"name": name, "values": [(edge, text(value)) for edge, value in cells]}
            for name, cells in edge_columns.items()
        ],
    }
    return json.dumps(content, separators=(",", ":")).encode(), notes


def _weight(value: Any, source: Hashable, target: Hashable) -> float:
    if hasattr(value, "__float__") and math.isfinite(value):
        return float(value)
    raise Error(f"The weight between {source!r} and {target!r} is no finite number: {value!r}.")


def _columns(rows: Iterable[Attributes]) -> dict[str, Cells]:
    columns: dict[str, Cells] = {}
    for index, row in enumerate(rows):
        for name, value in row.items():
            if not is_missing(value) and not (isinstance(value, str) and not value):
                columns.setdefault(str(name), []).append((index, value))
    return columns


def _encode_columns(
    columns: dict[str, Cells], types: Mapping[str, str], notes: list[str]
) -> list[object]:
    encoded: list[object] = []
    for name, cells in columns.items():
        values = [value for _, value in cells]
        if not all(map(_is_attribute, values)):
            notes.append(f'Left out "{name}", whose values are no numbers, words or tags.')
            continue
        kind = _kind(name, values, types.get(name))
        if kind == "tags":
            cells = [(node, tag) for node, value in cells for tag in _tags(value)]
        texts = [(node, text(value)) for node, value in cells]
        encoded.append({"name": name, "kind": kind, "values": texts})
    return encoded


def _is_collection(value: object) -> bool:
    return is_list(value) or isinstance(value, tuple)


def _tags(value: Any) -> list[Any]:
    items = value if _is_collection(value) else [value]
    return sorted((item for item in items if not is_missing(item)), key=text)


def _is_attribute(value: object) -> bool:
    """Layouts and file readers leave positions and styles on the nodes, which are neither."""
    if _is_collection(value):
        return all(isinstance(tag, str | Integral) for tag in _tags(value))
    return not isinstance(value, Mapping)


def _kind(name: str, values: list[Any], chosen: str | None) -> str | None:
    """Return the type that the values settle. With none, the engine reads them as a table's cells."""
    if any(map(_is_collection, values)):
        return "tags"
    if chosen is not None or name.lower() in _TITLES_OF_NAMES:
        return chosen if chosen == "category" else None
    if all(isinstance(value, str) for value in values):
        terms = set(values)
        are_plain = len(terms) < len(values) and not any(map(_MORE_THAN_A_TERM.search, terms))
        return "category" if are_plain or are_codes(terms) else None
    # Whole numbers may be another system's ids, which the engine tells by the title.
    are_numbers = all(isinstance(value, Real) and math.isfinite(value) for value in values)
    return "number" if are_numbers and any(value % 1 for value in values) else None
