"""Graphs, matrices and lists of links, as plain nodes and edges."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._engine import Error

Attributes = Mapping[Any, Any]


@dataclass
class Graph:
    nodes: Mapping[Hashable, Attributes]
    edges: Sequence[tuple[Hashable, Hashable, Attributes]]
    is_directed: bool = False


def from_networkx(graph: Any) -> Graph:
    return Graph(dict(graph.nodes(data=True)), list(graph.edges(data=True)), graph.is_directed())


def from_igraph(graph: Any) -> Graph:
    """The nodes are the vertices' names if each has its own, and otherwise their indices."""
    rows = [vertex.attributes() for vertex in graph.vs]
    has_names = len({row.get("name") for row in rows} - {None}) == len(rows)
    nodes = [row.pop("name") if has_names else index for index, row in enumerate(rows)]
    edges = [(nodes[edge.source], nodes[edge.target], edge.attributes()) for edge in graph.es]
    return Graph(dict(zip(nodes, rows, strict=True)), edges, graph.is_directed())


def from_matrix(matrix: Any, nodes: Sequence[Hashable] | None) -> Graph:
    """A symmetric or triangular matrix has no direction."""
    size = matrix.shape[0]
    if tuple(matrix.shape) != (size, size):
        raise Error(f"An adjacency matrix must be square, and this has the shape {matrix.shape}.")
    nodes = range(size) if nodes is None else nodes
    if len(nodes) != size or len(set(nodes)) != size:
        raise Error(f"The matrix has {size} rows, so it needs {size} different nodes.")
    weights: dict[tuple[int, int], float] = {}
    for row, column, weight in _entries(matrix):
        if weight != 0:
            weights[row, column] = weights.get((row, column), 0) + weight
    if all(weights.get((column, row)) == weight for (row, column), weight in weights.items()):
        weights = {pair: weight for pair, weight in weights.items() if pair[0] <= pair[1]}
    is_directed = len({row < column for row, column in weights if row != column}) == 2
    is_weighted = any(weight != 1 for weight in weights.values())
    edges = [
        (nodes[row], nodes[column], {"weight": weight} if is_weighted else {})
        for (row, column), weight in weights.items()
    ]
    return Graph({node: {} for node in nodes}, edges, is_directed)


def _entries(matrix: Any) -> Iterable[tuple[int, int, float]]:
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo()
        arrays = (entries.row, entries.col, entries.data)
    else:
        rows, columns = matrix.nonzero()
        arrays = (rows, columns, matrix.__array__()[rows, columns])
    return zip(*(array.tolist() for array in arrays), strict=True)


def from_links(links: Iterable[Any]) -> Graph:
    edges: list[tuple[Hashable, Hashable, Attributes]] = []
    for link in links:
        match link:
            case (source, target):
                edges.append((source, target, {}))
            case (source, target, Mapping() as attributes):
                edges.append((source, target, attributes))
            case (source, target, weight):
                edges.append((source, target, {"weight": weight}))
            case _:
                raise TypeError(
                    f"A link must be (source, target) or (source, target, weight), not {link!r}."
                )
    return Graph({node: {} for edge in edges for node in edge[:2]}, edges)
