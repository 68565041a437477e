"""The entry point: a small parent process that watches over the one doing the work.

FLINT ignores Ctrl-C and aborts when memory runs out. The parent is always free to answer the
first at once and to explain the second in a line.
"""

import contextlib
import os
import signal
import sys
import threading
import time
from typing import NoReturn

from algflex.cli.exit_codes import BAD_INPUT, BUG, INTERRUPTED, NEGATIVE_VERDICT, PAST_A_LIMIT

if sys.platform != "win32":
    import resource

_GRACE = 0.5  # seconds for the work to tidy up
# Python and OpenBLAS exit with 1 when they fail, so a verdict travels under a code of its own.
_VERDICT_IN_TRANSIT = 101
_NEARLY_FULL = 2**24  # bytes below a limit on memory, within which any error is put down to it
# Once the work is cut short, loky's helper frees what the workers held, and would say so.
_NO_TIDYING_WARNING = "ignore:resource_tracker"

_last_word = threading.Lock()


def main() -> NoReturn:
    # No step needs BLAS threads, and they would ignore --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    filters = os.environ.get("PYTHONWARNINGS"), _NO_TIDYING_WARNING
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, filters))
    try:
        code = _work_in_a_child() if hasattr(os, "fork") else _work()
    except KeyboardInterrupt:
        os._exit(INTERRUPTED)
    except Exception as error:
        _end_with(error)
    sys.exit(code)


def _work_in_a_child() -> int:
    """Only the child returns."""
    parent, stops = os.getpid(), {signal.SIGINT, signal.SIGTERM}
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if ignored, a child's exit code is lost
    signal.pthread_sigmask(signal.SIG_BLOCK, stops)
    child = os.fork()
    signal.signal(signal.SIGTERM, _terminated if child else signal.default_int_handler)
    if child:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        os._exit(_watch(child, stops))
    from algflex.lifeline import follow_parent

    follow_parent(parent)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, stops)
    code = _work()
    return _VERDICT_IN_TRANSIT if code == NEGATIVE_VERDICT else code


def _work() -> int:
    if _memory_is_limited():
        _hush_the_libraries()
    from algflex.cli.running import run

    return run(sys.argv[1:])


def _hush_the_libraries() -> None:
    """Short of memory, they print tracebacks of their own, or wait for a thread that has died."""
    import logging

    def in_a_thread(failure: threading.ExceptHookArgs) -> None:
        if failure.exc_value is not None and _is_starved(failure.exc_value):
            _end_with(failure.exc_value)
        threading.__excepthook__(failure)

    logging.getLogger().addHandler(logging.NullHandler())
    sys.unraisablehook = lambda failure: None
    threading.excepthook = in_a_thread


def _end_with(error: BaseException) -> NoReturn:
    with _last_word:  # several threads may fail at once
        os._exit(_explain(error))


def _explain(error: BaseException) -> int:
    """The exit code for an error that no input should cause."""
    if _is_starved(error):
        _say("algflex: out of memory, or past another limit of this process\n")
        return PAST_A_LIMIT
    with contextlib.suppress(Exception):
        import traceback

        _say("".join(traceback.format_exception(error)))
    return BUG


def _is_starved(error: BaseException) -> bool:
    if isinstance(error, MemoryError | BlockingIOError):
        return True
    # Under a limit on memory, loading a library or starting a thread fails in many ways. A library
    # that swallows such a failure then raises anything at all.
    usual = isinstance(error, ImportError | OSError | RuntimeError | SystemError)
    return _memory_is_limited() and (usual or _memory_is_nearly_full())


def _memory_is_nearly_full() -> bool:
    """Whether the process has come close to its limit on addresses. Only Linux tells."""
    if sys.platform != "linux":
        return False
    try:
        with open("/proc/self/status", "rb") as status:
            peak = next(int(line.split()[1]) for line in status if line.startswith(b"VmPeak"))
    except MemoryError:
        return True
    except (OSError, StopIteration):
        return False
    return 0 <= resource.getrlimit(resource.RLIMIT_AS)[0] < 1024 * peak + _NEARLY_FULL


def _memory_is_limited() -> bool:
    if sys.platform == "win32":
        return False
    kinds = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    return any(resource.getrlimit(kind)[0] != resource.RLIM_INFINITY for kind in kinds)


def _say(text: str) -> None:
    with contextlib.suppress(OSError):
        os.write(2, text.encode(errors="replace"))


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
    if code == _VERDICT_IN_TRANSIT:
        return NEGATIVE_VERDICT
    if code in (0, BAD_INPUT, PAST_A_LIMIT, BUG, INTERRUPTED):
        return code
    how = f"was ended by signal {-code}" if code < 0 else f"ended abruptly with status {code}"
    starved = -code in (signal.SIGKILL, signal.SIGABRT) or _memory_is_limited()
    _say(f"algflex: the computation {how}{', most likely for want of memory' * starved}\n")
    return PAST_A_LIMIT if starved or code < 0 else BUG


def _stop(child: int) -> None:
    deadline = time.monotonic() + _GRACE
    try:
        os.kill(child, signal.SIGTERM)
        while not os.waitpid(child, os.WNOHANG)[0]:
            if time.monotonic() > deadline:
                return _kill(child)
            time.sleep(0.005)
    except (ProcessLookupError, ChildProcessError):
        pass  # it had just ended by itself


def _kill(child: int) -> None:
    """End work that cannot tidy up, and remove any file that it was in the middle of writing."""
    opened = []
    with contextlib.suppress(OSError):  # only Linux lists them
        opened = [os.path.realpath(link) for link in os.scandir(f"/proc/{child}/fd")]
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    from algflex.files import is_a_draft

    for draft in filter(is_a_draft, opened):
        with contextlib.suppress(OSError):
            os.unlink(draft)
