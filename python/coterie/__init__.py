"""Find the communities of a network, and what the members of each have in common."""

import json
import operator
from collections.abc import Callable, Mapping
from typing import Any

from . import _engine
from ._engine import Error
from ._progress import watching
from ._result import Community, Result
from ._sources import Options, PathLike, source_of

__all__ = ["Community", "Error", "Result", "detect", "methods"]
__version__: str = _engine.VERSION

_MAX_SEED = 2**32 - 1
_MAX_RERUNS = 1000
_MAX_THREADS = 255


def detect(
    data: object,
    nodes: object = None,
    method: str = "auto",
    seed: int = 1,
    *,
    weight: str | None = "weight",
    types: Mapping[str, str] | None = None,
    reading: Mapping[str, str] | None = None,
    truth: PathLike | None = None,
    scope: Mapping[str, Any] | None = None,
    stability: int = 0,
    by: str | None = None,
    periods: int | None = None,
    threads: int | None = None,
    progress: bool | Callable[[str, float], object] = True,
    **params: float | str,
) -> Result:
    """Find, name and score the communities of a network.

    Args:
        data: A NetworkX or igraph graph, a data frame of links, an adjacency matrix, a list of
            `(source, target)` or `(source, target, weight)`, or one or more paths.
        nodes: A data frame or a file with the nodes' attributes. For a matrix, it has a row for
            each of the matrix's rows, or is a list of the nodes.
        method: An id from `methods()`.
        seed: The same data, settings and seed always give the same result.
        weight: The attribute or column with the links' weights, or `None` for no weights.
        types: The types of columns, where the guess is wrong: `{"zip": "category"}`.
        reading: The command line's other flags for reading: `{"source": "sender"}`.
        truth: A column or a file with known groups. It is scored against, and no method sees it.
        scope: The part of the network to run on: `{"links": "weight >= 2"}`.
        stability: How many reruns to judge the result's stability by.
        by: A column of the links, through whose periods the communities are also followed.
        periods: The most periods that `by` may make.
        threads: One for each core by default.
        progress: `False` shows none. A function is called with the step and the share done.
        params: The method's parameters. A name that Python reserves takes a `_`, as in `lambda_`.

    Raises:
        Error: The data or a setting cannot be used. The message says how to mend it.
        TypeError: `data` or `nodes` is of no kind listed above.
        OSError: A file cannot be opened.
    """
    source = source_of(data, nodes, Options(weight, types or {}, reading or {}, truth))
    job = {
        "choices": source.choices,
        "method": method,
        "params": [(name.removesuffix("_"), _setting(value)) for name, value in params.items()],
        "seed": _whole_number("seed", seed, 0, _MAX_SEED),
        "stability": _whole_number("stability", stability, 0, _MAX_RERUNS),
        "scope": dict(scope or {}),
        "by": by,
        "periods": None if periods is None else _whole_number("periods", periods, 1, _MAX_SEED),
    }
    threads = 0 if threads is None else _whole_number("threads", threads, 1, _MAX_THREADS)
    arguments = (source.files, source.truth, json.dumps(job, default=_plain), threads)
    with watching(progress) as watcher:
        run = _engine.Run(*arguments, watcher)
    return Result(run, arguments, source.objects(json.loads(run.summary)), source.notes)


def methods() -> list[dict[str, Any]]:
    """List every method with its parameters, as `coterie methods --json` does."""
    return list(json.loads(_engine.METHODS))


def _setting(value: object) -> str:
    return str(value).lower() if str(value) in ("True", "False") else str(value)


def _plain(value: Any) -> object:
    """Convert NumPy's numbers and arrays, and sets, for JSON."""
    return value.tolist() if hasattr(value, "tolist") else list(value)


def _whole_number(name: str, value: int, least: int, most: int) -> int:
    if hasattr(value, "__index__") and least <= operator.index(value) <= most:
        return operator.index(value)
    raise Error(f"{name} must be a whole number from {least} to {most}, not {value!r}.")
