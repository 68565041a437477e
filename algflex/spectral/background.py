"""Running one computation beside another."""

import contextvars
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from algflex import progress, workers

Result = TypeVar("Result")


@contextmanager
def in_background(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Start the work on a thread. The value is a function that waits for its result.

    If the block ends first, the work is stopped when it next reports progress. On one core there
    is no thread, and the work is done when its result is asked for.
    """
    if workers.jobs() == 1:
        yield work
        return
    ended, latest = threading.Event(), list[progress.Stage]()

    def listen(stages: tuple[progress.Stage, ...]) -> None:
        latest[:] = stages[-1:]
        if ended.is_set():
            raise CancelledError

    def task() -> Result:
        with progress.listening(listen):
            return work()

    def result() -> Result:
        while not wait([future], timeout=0.2).done:
            progress.relay(*latest)
        return future.result()

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(contextvars.copy_context().run, task)
        try:
            yield result
        finally:
            ended.set()
