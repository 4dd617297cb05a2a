"""A line of progress, for a terminal or a notebook."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Watcher = Callable[[str, float], object]

# A run that ends sooner than this, in seconds, shows nothing.
_DELAY = 0.5
_BAR_WIDTH = 20


def ignore(step: str, done: float) -> None:
    """Watch a run without showing anything."""


@contextmanager
def watching(progress: bool | Watcher) -> Iterator[Watcher]:
    """Give the caller's own function, or one that draws a line and finally erases it."""
    if callable(progress):
        yield progress
        return
    is_seen = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
    started, shown = time.monotonic(), ""

    def show(step: str, done: float) -> None:
        nonlocal shown
        line = f"{'█' * round(done * _BAR_WIDTH):░<{_BAR_WIDTH}} {done:4.0%} {step}"
        if time.monotonic() - started > _DELAY and line != shown:
            # The line is noted first, since Ctrl+C may arrive while it is printed.
            padded, shown = line.ljust(len(shown)), line
            print(f"\r{padded}", end="", file=sys.stderr, flush=True)

    try:
        yield show if progress and is_seen else ignore
    finally:
        if shown:
            print(f"\r{'':{len(shown)}}\r", end="", file=sys.stderr, flush=True)
