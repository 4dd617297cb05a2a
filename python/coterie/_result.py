"""A finished run, in the caller's own node objects."""

import json
import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _notebook
from ._engine import Run
from ._progress import ignore
from ._sources import File, PathLike

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Community:
    """One community.

    Attributes:
        label: A short name, from what sets the community apart.
        members: The caller's own node objects.
        strengths: How strongly each member belongs, on the method's own scale.
        facts: What sets the members apart, as sentences, the largest effect first.
    """

    label: str
    members: list[Any]
    strengths: list[float] = field(repr=False)
    facts: list[str] = field(repr=False)


class Result:
    """What `detect` found. In a notebook it shows as a picture with a card for each community.

    Attributes:
        communities: The largest first. They may overlap.
        unassigned: The nodes that are in no community.
        scores: By name, such as `modularity` or, with ground truth, `nmi`.
        notes: What was assumed in reading the data, and what the method has to say.
    """

    def __init__(
        self,
        run: Run,
        arguments: tuple[list[File], File | None, str, int],
        objects: Mapping[str, Hashable],
        notes: list[str],
    ) -> None:
        self._run: Run | None = run
        self._arguments, self._json = arguments, run.report
        report = self.to_dict()

        def own(ids: list[str]) -> list[Any]:
            return [objects.get(each, each) for each in ids]

        self.communities: list[Community] = [
            Community(
                each["label"],
                own(each["members"]),
                each["strengths"],
                [fact["fact"] for fact in each["attributes"]],
            )
            for each in report["communities"]
        ]
        self.unassigned: list[Any] = own(report["unassigned"])
        self.scores: dict[str, float] = report["scores"]
        self.notes: list[str] = notes + report["notes"]
        self._method: str = report["method"]
        self._node_count: int = json.loads(run.summary)["nodes"]

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON of `coterie detect`, in which ids are strings."""
        return dict(json.loads(self._json))

    def to_pandas(self) -> "pandas.DataFrame":
        """Return a row for each membership, and one without a community for each other node."""
        import pandas

        rows: list[tuple[Any, ...]] = [
            (node, number, community.label, strength)
            for number, community in enumerate(self.communities, 1)
            for node, strength in zip(community.members, community.strengths, strict=True)
        ]
        rows += [(node, None, None, None) for node in self.unassigned]
        frame = pandas.DataFrame(rows, columns=["node", "community", "label", "strength"])
        return frame.astype({"community": "Int64", "strength": "float"})

    def save(self, path: PathLike, format: str | None = None) -> None:
        """Write one of the command line's exports, which the name's ending or `format` chooses.

        A `.coterie` file holds the data and the result, and opens in the page.
        """
        target = Path(path).expanduser().resolve()
        content = self._engine_run().export(target.name, format)
        if not target.is_file():
            target.write_bytes(content)
            return
        # An existing file is replaced only once the new one is complete.
        temporary = target.with_name(f".{target.name}.{os.getpid()}")
        try:
            temporary.write_bytes(content)
            temporary.chmod(target.stat().st_mode)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)

    def __repr__(self) -> str:
        counts = f"{len(self.communities)} communities, {len(self.unassigned)} nodes unassigned"
        return f"<coterie.Result of {self._method}: {counts}>"

    def _repr_html_(self) -> str:
        is_drawn = self._node_count <= _notebook.MAX_DRAWN_NODES
        picture = self._engine_run().picture() if is_drawn else None
        return _notebook.html(self.to_dict(), self.notes, picture)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_run": None}

    def _engine_run(self) -> Run:
        # The engine's run cannot be pickled, but is repeatable.
        self._run = self._run or Run(*self._arguments, ignore)
        return self._run
