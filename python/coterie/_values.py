"""Python's values as the text that the engine reads. No library is imported to recognise its own."""

import json
import math
from collections.abc import Hashable, Iterable
from numbers import Real
from typing import Any


def is_missing(value: object) -> bool:
    is_nan = isinstance(value, Real) and math.isnan(value)
    return value is None or is_nan or type(value).__name__ in ("NAType", "NaTType")


def is_list(value: object) -> bool:
    return isinstance(value, list | set | frozenset) or getattr(value, "ndim", 0) > 0


def text(value: Any) -> str:
    if type(value) in (str, int):
        return str(value)
    if is_missing(value):
        return ""
    # pandas turns whole numbers into floats as soon as one is missing, and ids must still match.
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if is_list(value):
        return json.dumps(sorted(map(text, value)), ensure_ascii=False)
    return str(value)


def are_codes(values: Iterable[object]) -> bool:
    """Whether the values are digits kept as strings, as postcodes are, and so no amounts."""
    known = [value for value in values if not is_missing(value)]
    return bool(known) and all(isinstance(value, str) and value.isdigit() for value in known)


def distinct_ids(nodes: Iterable[Hashable]) -> dict[str, Hashable]:
    """Give each node its text as its id, numbered where texts are equal, as those of 1 and "1"."""
    named = [(text(node) or repr(node), node) for node in nodes]
    taken = {name for name, _ in named}
    ids: dict[str, Hashable] = {}
    copies: dict[str, int] = {}
    for name, node in named:
        key = name
        while key in ids or (key != name and key in taken):
            copies[name] = copies.get(name, 1) + 1
            key = f"{name} ({copies[name]})"
        ids[key] = node
    return ids
