"""Threads for the kernels, and worker processes for long FLINT calls.

FLINT holds the GIL, ignores Ctrl-C and aborts when memory runs out. In a worker process such a
call can run beside others and be stopped at any moment.
"""

import contextvars
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from algflex import limits, progress
from algflex.errors import LimitError
from algflex.lifeline import follow_parent

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Item = TypeVar("Item")
Result = TypeVar("Result")

_jobs: contextvars.ContextVar[int | None] = contextvars.ContextVar("jobs", default=None)
_alone = contextvars.ContextVar("alone", default=False)
_lines: list["Connection"] = []  # in a worker, the way to its parent, if that listens


@contextmanager
def using_jobs(count: int | None) -> Iterator[None]:
    """Set how many cores algflex uses inside a `with` block. No result depends on it.

    Args:
        count: The number of cores, or None for all that the process may use.

    Returns:
        A context manager.

    >>> import algflex
    >>> with using_jobs(1):
    ...     algflex.solve("fibonacci").value.degree
    2
    """
    if count is not None:
        limits.require("the number of jobs", count, limits.JOBS, least=1)
    token = _jobs.set(count)
    try:
        yield
    finally:
        _jobs.reset(token)


def jobs() -> int:
    return 1 if _alone.get() else _jobs.get() or _usable_cores()


@cache
def _usable_cores() -> int:
    import loky

    return int(loky.cpu_count())  # honours CPU affinity and container quotas


def run_alone(function: Callable[..., Result], *arguments: object) -> Result:
    """Call a function as one task among many: on one core, silently, and in this process."""

    def task() -> Result:
        _alone.set(True)
        with progress.listening(progress.ignore):
            return function(*arguments)

    return contextvars.Context().run(task)


def may_start_processes() -> bool:
    """Whether workers would help. A task among many keeps to its own process."""
    return not _alone.get() and not _is_daemonic()


def _is_daemonic() -> bool:
    """Whether this is a worker of a `multiprocessing.Pool`, which may not have children."""
    multiprocessing = sys.modules.get("multiprocessing")
    return bool(multiprocessing and multiprocessing.current_process().daemon)


class Spread(Protocol):
    def __call__(
        self, function: Callable[[Item], Result], items: Iterable[Item]
    ) -> list[Result]: ...


@contextmanager
def threads(count: int) -> Iterator[Spread]:
    """A `map` over `count` threads, for short calls that release the GIL."""
    with ThreadPoolExecutor(count) as pool:
        yield lambda function, items: list((map if count == 1 else pool.map)(function, items))


class _InThisProcess(Executor):
    """Does each call as it is submitted."""

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        future: Future[Result] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


@contextmanager
def processes(count: int, line: "Connection | None" = None) -> Iterator[Executor]:
    """Worker processes that are killed when the block ends, however it ends.

    Where a process may have no children, it does the work itself. What a worker has to `tell`
    goes down the `line`.
    """
    if _is_daemonic():
        yield _InThisProcess()
        return
    import loky

    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    pool = loky.ProcessPoolExecutor(
        count, initializer=_start_worker, initargs=(os.getpid(), line), env=one_thread
    )
    try:
        yield pool
    except BrokenExecutor as error:
        raise LimitError("a worker process died, most likely for want of memory") from error
    finally:
        pool.shutdown(kill_workers=True)


def _start_worker(parent: int, line: "Connection | None") -> None:
    follow_parent(parent)
    _lines[:] = [line] if line else []
    # FLINT's last words would land in the parent's answer. The parent reports every failure.
    with open(os.devnull, "wb") as nowhere:
        for stream in (1, 2):
            os.dup2(nowhere.fileno(), stream)


def tell(message: object) -> None:
    """Send a short message from a worker to its parent, if that listens."""
    for line in _lines:
        line.send(message)


def result_of(future: Future[Result]) -> Result:
    """Wait for a worker, with an eye on the clock."""
    while not wait([future], timeout=1).done:
        progress.check_the_clock()
    return future.result()


def call_each(
    function: Callable[..., Result], calls: Sequence[tuple[object, ...]], *, long: bool
) -> list[Result]:
    """Call a function on each tuple of arguments, in worker processes if that will take long."""
    if not (long and may_start_processes()):
        return [function(*arguments) for arguments in calls]
    with processes(min(jobs(), len(calls))) as pool:
        futures = [pool.submit(function, *arguments) for arguments in calls]
        return list(map(result_of, futures))


def call(function: Callable[..., Result], *arguments: object, long: bool) -> Result:
    return call_each(function, [arguments], long=long)[0]
