"""The entry point: a small parent process that watches over the one doing the work.

FLINT ignores Ctrl-C and aborts when memory runs out. The parent is always free to answer the
first at once and to explain the second in a line.
"""

import os
import signal
import sys
import time
from typing import NoReturn

from algflex.cli.exit_codes import INTERRUPTED, PAST_A_LIMIT

_GRACE = 0.5  # seconds for the work to tidy up


def main() -> NoReturn:
    # No step needs BLAS threads, and they would ignore --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if not hasattr(os, "fork"):
        sys.exit(_work())
    parent, stops = os.getpid(), {signal.SIGINT, signal.SIGTERM}
    signal.pthread_sigmask(signal.SIG_BLOCK, stops)
    child = os.fork()
    signal.signal(signal.SIGTERM, _terminated if child else signal.default_int_handler)
    if child:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        os._exit(_watch(child, stops))
    from algflex.workers import follow_parent

    follow_parent(parent)
    try:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, stops)
        sys.exit(_work())
    except KeyboardInterrupt:
        os._exit(INTERRUPTED)


def _work() -> int:
    from algflex.cli.running import run

    return run(sys.argv[1:])


def _terminated(number: int, frame: object) -> NoReturn:
    raise KeyboardInterrupt(128 + number)


def _watch(child: int, stops: set[signal.Signals]) -> int:
    try:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, stops)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except KeyboardInterrupt as interrupt:
        for stop in stops:
            signal.signal(stop, signal.SIG_IGN)
        _stop(child)
        return int(interrupt.args[0]) if interrupt.args else INTERRUPTED
    if code >= 0:
        return code
    cause = ", most likely for want of memory" * (-code in (signal.SIGKILL, signal.SIGABRT))
    print(f"algflex: the computation was ended by signal {-code}{cause}", file=sys.stderr)
    return PAST_A_LIMIT


def _stop(child: int) -> None:
    deadline = time.monotonic() + _GRACE
    try:
        os.kill(child, signal.SIGTERM)
        while not os.waitpid(child, os.WNOHANG)[0]:
            if time.monotonic() > deadline:
                os.kill(child, signal.SIGKILL)
            time.sleep(0.005)
    except (ProcessLookupError, ChildProcessError):
        pass  # it had just ended by itself
