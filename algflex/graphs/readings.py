"""A record of how each graph file was read, so that no command can fail to say it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_RECORD: ContextVar[list[tuple[str, str]] | None] = ContextVar("readings", default=None)


@contextmanager
def recording() -> Iterator[list[tuple[str, str]]]:
    """A list that gains the name and the `read_as` line of each file read meanwhile.

    >>> with recording() as readings:
    ...     record("a.g6", "graph6")
    >>> readings
    [('a.g6', 'graph6')]
    """
    readings: list[tuple[str, str]] = []
    token = _RECORD.set(readings)
    try:
        yield readings
    finally:
        _RECORD.reset(token)


def record(name: str, read_as: str) -> None:
    """Tell whoever is `recording` that the file of this `name` was read as `read_as` says."""
    if (readings := _RECORD.get()) is not None:
        readings.append((name, read_as))
