"""Running tasks on local processes or on a Dask cluster, and surviving the death of a worker."""

import logging
import multiprocessing
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack
from typing import Any

from algflex import workers
from algflex.errors import InputError, import_extra, quote
from algflex.survey.pace import Pace
from algflex.survey.tasks import Outcome, Task, failure, perform

_DIED = "the worker died on this scheme, most likely for want of memory"
CONNECT_SECONDS = 10
WORKERLESS_SECONDS = 60


def run_locally(tasks: list[Task], pace: Pace) -> Iterator[tuple[Task, Outcome]]:
    """Outcomes as they arrive. Tasks start in the order given.

    Each worker is a pool of its own, so a death costs one task. That task gets a second try.
    """
    waiting, retried = deque(tasks), set[Task]()
    with ExitStack() as stack:
        reports, line = map(stack.enter_context, multiprocessing.Pipe(duplex=False))
        idle = [stack.enter_context(workers.processes(1, line)) for _ in tasks[: workers.jobs()]]
        running: dict[Future[Outcome], tuple[Task, Any]] = {}
        finished: list[tuple[Task, Outcome]] = []
        while waiting or running or finished:
            while waiting and idle:
                pool = idle.pop()
                try:
                    future = pool.submit(perform, waiting[0])
                    running[future] = waiting.popleft(), pool
                except BrokenExecutor:
                    idle.append(stack.enter_context(workers.processes(1, line)))
            yield from finished  # only now, so that no worker waits for the store
            finished = []
            while reports.poll():
                pace.hear(reports.recv())
            pace.estimate()
            for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                task, pool = running.pop(future)
                idle.append(pool)
                if future.exception() is None:
                    finished.append((task, future.result()))
                elif task in retried:
                    finished.append((task, failure(_DIED)))
                else:
                    retried.add(task)
                    waiting.appendleft(task)


def run_on_cluster(tasks: list[Task], address: str, pace: Pace) -> Iterator[tuple[Task, Outcome]]:
    """The same through a Dask scheduler, which itself reruns the tasks of a dead worker."""
    distributed = import_extra("distributed", "cluster")
    with ExitStack() as stack:
        # Dask logs tracebacks for faults that are reported in one line, below.
        for logger in map(
            logging.getLogger, ("distributed", "distributed.client", "tornado", "asyncio")
        ):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        try:
            client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {quote(address)}") from error
        stack.callback(client.close, timeout=2)
        try:
            yield from _gather(client, tasks, pace)
        except (OSError, distributed.CancelledError) as error:
            raise InputError(
                f"lost the Dask scheduler at {quote(address)}; run the survey again to resume"
            ) from error


def _gather(client: Any, tasks: list[Task], pace: Pace) -> Iterator[tuple[Task, Outcome]]:
    waiting, running, staffed = deque(tasks), dict[Any, Task](), time.monotonic()
    threads, checked = 0, 0.0
    while waiting or running:
        if client.status != "running":
            raise OSError("the connection is closed")
        if time.monotonic() > checked + 1:
            crew = client.sync(client.scheduler.ncores, callback_timeout=CONNECT_SECONDS)
            threads, checked = sum(crew.values()), time.monotonic()
        if threads:
            staffed = time.monotonic()
        elif time.monotonic() > staffed + WORKERLESS_SECONDS:
            raise InputError(
                f"the Dask scheduler has had no workers for {WORKERLESS_SECONDS} seconds; "
                "start some and run the survey again to resume"
            )
        while waiting and len(running) < 4 * threads:
            future = client.submit(perform, waiting[0], priority=len(waiting), pure=False)
            running[future] = waiting.popleft()
        done = [future for future in running if future.done()]
        for future in done:
            error = future.exception(timeout=CONNECT_SECONDS)
            if isinstance(error, ImportError):
                raise InputError(f"a Dask worker cannot load algflex: {error}")
            died = type(error).__name__ == "KilledWorker"
            if error and not died:
                raise OSError(error)
            try:
                outcome = failure(_DIED) if died else future.result(timeout=CONNECT_SECONDS)
            except TimeoutError:
                continue  # its worker died holding the result, so the scheduler runs it again
            yield running.pop(future), outcome
        pace.estimate()
        if not done:
            time.sleep(0.02)
