"""Data frames of pandas or Polars, as the CSV files that the command line would be given."""

import csv
import io
from collections.abc import Container, Hashable
from dataclasses import dataclass
from typing import Any

from ._values import are_codes, is_list, is_missing, text

_TITLES_OF_IDS = ("id", "node", "node_id", "vertex")


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "dtypes")


@dataclass
class Table:
    titles: list[Hashable]
    columns: list[list[Any]]

    def csv(self, has_header: bool = True) -> bytes:
        rows = list(zip(*(map(text, column) for column in self.columns), strict=True))
        if has_header:
            rows.insert(0, tuple(map(text, self.titles)))
        # Without quotes, a row that begins with such a mark would be a comment.
        has_marks = any(row[0].startswith(("#", "%", "//")) for row in rows)
        file = io.StringIO()
        csv.writer(file, quoting=csv.QUOTE_ALL if has_marks else csv.QUOTE_MINIMAL).writerows(rows)
        return file.getvalue().encode()

    def has_titles(self) -> bool:
        return self.titles != list(range(len(self.titles)))


def _table(frame: Any) -> Table:
    columns = (series for _, series in frame.items()) if hasattr(frame, "items") else frame
    return Table(list(frame.columns), [series.to_list() for series in columns])


def _has_labels(frame: Any) -> bool:
    """Whether the index says more than where each row stood before a filter or a sort."""
    if not hasattr(frame, "index"):
        return False
    return any(name is not None for name in frame.index.names) or frame.index.dtype.kind not in "iu"


def is_matrix(frame: Any) -> bool:
    """Whether the rows and the columns are the same nodes. Two or three numbered ones are links."""
    titles = list(frame.columns)
    if not hasattr(frame, "index") or len(frame) != len(titles):
        return False
    return set(frame.index) == set(titles) and (len(titles) > 3 or _has_labels(frame))


def links_table(frame: Any) -> Table:
    """The index becomes the first columns, if it holds the ends or names the rows of a matrix."""
    table = _table(frame)
    if is_matrix(frame):
        return Table(["", *table.titles], [frame.index.to_list(), *table.columns])
    if not _has_labels(frame):
        return table
    levels = [frame.index.get_level_values(each).to_list() for each in range(frame.index.nlevels)]
    return Table([name or "" for name in frame.index.names] + table.titles, levels + table.columns)


def nodes_table(frame: Any, ids: Container[str] | None) -> tuple[Table, Hashable | None]:
    """Return the table, and the title of its ids unless the engine is to find them.

    The ids are the index, unless a column is called so or matches more of the links' `ids`.
    """
    table, index = _table(frame), row_ids(frame)

    def matches(column: list[Any]) -> int:
        texts = set(map(text, column))
        return len(texts) if ids is None else sum(each in ids for each in texts)

    if "id" in table.titles:
        return table, "id"
    best = max(map(matches, table.columns), default=0)
    # Row numbers that happen to be ids give way to a column whose title says that it holds them.
    is_titled = any(text(title).lower() in _TITLES_OF_IDS for title in table.titles)
    wins_ties = not _has_labels(frame) and (is_titled or ids is None)
    if best + wins_ties > matches(index):
        return table, None
    title = getattr(getattr(frame, "index", None), "name", None) or "id"
    if title in table.titles:
        return table, title
    return Table([title, *table.titles], [index, *table.columns]), title


def row_ids(frame: Any) -> list[Hashable]:
    """Return the nodes that a frame's rows stand for, in order."""
    if "id" in frame.columns:
        return list(frame["id"].to_list())
    return list(frame.index.to_list() if hasattr(frame, "index") else range(len(frame)))


def declared_types(frame: Any) -> dict[str, str]:
    """Return the types that the frame states, and that its text alone would not show."""
    table, types = _table(frame), {}
    for title, column, dtype in zip(table.titles, table.columns, frame.dtypes, strict=True):
        known = [value for value in column if not is_missing(value)]
        if any(map(is_list, known)):
            types[text(title)] = "tags"
        elif str(dtype).lower().startswith("categor") or are_codes(known):
            types[text(title)] = "category"
    return types
