"""Turns whatever the caller has into files and choices for the engine, and ids back into objects."""

import os
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _frames, _graphs, _typed_graph
from ._engine import MOST_BYTES, Error
from ._values import distinct_ids, is_list, text

PathLike = str | os.PathLike[str]
File = tuple[str, bytes]

_LINKS, _NODES = "links.csv", "nodes.csv"
_ID_PARTS = ("source", "target", "id")


@dataclass
class Options:
    weight: str | None
    types: Mapping[str, str]
    reading: Mapping[str, str]
    truth: PathLike | None


@dataclass
class Source:
    files: list[File] = field(default_factory=list)
    truth: File | None = None
    # What is chosen, of which file or column, and the value. A later choice overrules an earlier.
    choices: list[tuple[str, str, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    graph_nodes: dict[str, Hashable] = field(default_factory=dict)
    tables: dict[str, _frames.Table] = field(default_factory=dict)

    def objects(self, summary: Mapping[str, Any]) -> dict[str, Hashable]:
        """Return the caller's object for each id. The summary says which columns held ids."""
        objects: dict[str, Hashable] = {}
        for file in summary["files"]:
            if table := self.tables.get(file["name"]):
                parts = [part for part in file["parts"] if part["part"] in _ID_PARTS]
                columns = [table.columns[part["options"].index(part["column"])] for part in parts]
                for column in columns or [table.titles, *table.columns[:1]]:
                    objects |= {text(cell).strip(): cell for cell in column if not is_list(cell)}
        return objects | self.graph_nodes

    def add_paths(self, paths: Iterable[PathLike]) -> None:
        for name, path in sorted(file for each in paths for file in _files_in(Path(each))):
            if path.stat().st_size + sum(len(content) for _, content in self.files) > MOST_BYTES:
                limit = f"The limit is {MOST_BYTES // 10**9} GB for all files."
                raise Error(f"{path}: this is too large. {limit}")
            self.files.append((name, path.read_bytes()))

    def add_links(self, frame: Any) -> Container[str]:
        """Returns the texts among which the ids are."""
        table = self.tables[_LINKS] = _frames.links_table(frame)
        self.files.append((_LINKS, table.csv(table.has_titles())))
        if table.has_titles() and all(isinstance(title, int) for title in table.titles):
            self.choices.append(("header", _LINKS, "yes"))
        return {text(cell) for column in table.columns for cell in column}

    def add_nodes(self, frame: Any, ids: Container[str] | None) -> None:
        table, id_title = _frames.nodes_table(frame, ids)
        self.tables[_NODES] = table
        self.files.append((_NODES, table.csv()))
        self.choices += [("role", _NODES, "nodes"), ("header", _NODES, "yes")]
        if id_title is not None:
            self.choices.append(("id", _NODES, text(id_title)))
        for title, kind in _frames.declared_types(frame).items():
            column = table.columns[list(map(text, table.titles)).index(title)]
            # A column without repeats may be the ids, which can be given no type.
            has_repeats = len(set(map(text, column))) < len(column)
            if title != id_title and (kind == "tags" or has_repeats):
                self.choices.append(("type", title.strip(), kind))

    def add_graph(self, graph: _graphs.Graph, options: Options) -> Container[str]:
        """Returns the ids."""
        self.graph_nodes = distinct_ids(graph.nodes)
        content, self.notes = _typed_graph.encode(
            graph, self.graph_nodes, options.weight, options.types
        )
        self.files.append(("graph.json", content))
        return self.graph_nodes


def source_of(data: Any, nodes: Any, options: Options) -> Source:
    source = Source()
    ids: Container[str] | None = None
    if isinstance(data, Iterator):
        data = list(data)
    if _frames.is_frame(data):
        ids = source.add_links(data)
    elif paths := _paths_in(data):
        source.add_paths(paths)
    else:
        ids = source.add_graph(_graph_of(data, nodes), options)
    if not source.graph_nodes and options.weight != "weight":
        source.choices.append(("weight", "", options.weight or "none"))

    if _frames.is_frame(nodes):
        source.add_nodes(nodes, ids)
    elif not _is_node_list(data, nodes) and nodes is not None:
        if not _paths_in(nodes):
            raise TypeError(f"nodes must be a data frame or a path, not {type(nodes).__name__}.")
        source.add_paths(_paths_in(nodes))

    source.choices += [("type", str(name), kind) for name, kind in options.types.items()]
    source.choices += [(what, "", str(value)) for what, value in options.reading.items()]
    if isinstance(options.truth, str) and not os.path.isfile(options.truth):
        source.choices.append(("type", options.truth, "truth"))
    elif options.truth is not None:
        source.truth = (Path(options.truth).name, Path(options.truth).read_bytes())
    return source


def _graph_of(data: Any, nodes: Any) -> _graphs.Graph:
    if hasattr(data, "is_multigraph"):
        return _graphs.from_networkx(data)
    if hasattr(data, "vs") and hasattr(data, "es"):
        return _graphs.from_igraph(data)
    if _is_node_list(data, nodes):
        return _graphs.from_matrix(data, nodes.tolist() if hasattr(nodes, "tolist") else [*nodes])
    if hasattr(data, "shape"):
        return _graphs.from_matrix(
            data, _frames.row_ids(nodes) if _frames.is_frame(nodes) else None
        )
    # The third item of such a view of NetworkX is a key, and no weight.
    if type(data).__name__.endswith("MultiEdgeView"):
        return _graphs.from_links(data(data=True))
    if isinstance(data, Iterable) and not isinstance(data, bytes | dict):
        return _graphs.from_links(data)
    raise TypeError(
        "Give a NetworkX or igraph graph, a data frame, a matrix, a list of links or paths, "
        f"not {type(data).__name__}."
    )


def _is_node_list(data: object, nodes: object) -> bool:
    is_matrix = hasattr(data, "shape") and not _frames.is_frame(data)
    is_table = _frames.is_frame(nodes) or isinstance(nodes, str | os.PathLike)
    return is_matrix and isinstance(nodes, Iterable) and not is_table


def _paths_in(value: object) -> list[PathLike]:
    items: list[Any] = [*value] if isinstance(value, list | tuple) else [value]
    return items if all(isinstance(item, str | os.PathLike) for item in items) else []


def _files_in(path: Path) -> Iterator[tuple[str, Path]]:
    """Yield a file, or the files of a folder, each with the name that the page would give it."""
    path = path.expanduser()
    if not path.is_dir():
        yield path.name, path
    for file in path.rglob("*"):
        parts = file.relative_to(path).parts
        if file.is_file() and not any(part.startswith(".") for part in parts):
            yield "/".join([path.name or "folder", *parts]), file
