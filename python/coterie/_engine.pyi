from collections.abc import Callable
from typing import final

__all__ = ["METHODS", "MOST_BYTES", "PALETTE", "VERSION", "Error", "Run"]

VERSION: str
MOST_BYTES: int
METHODS: str
PALETTE: str

class Error(ValueError): ...

@final
class Run:
    def __new__(
        cls,
        files: list[tuple[str, bytes]],
        truth: tuple[str, bytes] | None,
        job: str,
        threads: int,
        watcher: Callable[[str, float], object],
    ) -> Run: ...
    @property
    def summary(self) -> str: ...
    @property
    def report(self) -> str: ...
    def export(self, file_name: str, format: str | None) -> bytes: ...
    def picture(self) -> str: ...
