"""Ending a process when its parent ends, even in the middle of a FLINT call."""

import ctypes
import os
import signal
import subprocess
import sys

_SET_PARENT_DEATH_SIGNAL = 1  # Linux's PR_SET_PDEATHSIG

# FLINT holds the GIL, so no thread could keep this watch.
_GUARD = """
import contextlib, signal, sys, time, psutil
signal.signal(signal.SIGINT, signal.SIG_IGN)
worker = psutil.Process(int(sys.argv[2]))
with contextlib.suppress(psutil.Error):
    both = psutil.Process(int(sys.argv[1])), worker
    while all(p.is_running() and p.status() != psutil.STATUS_ZOMBIE for p in both):
        time.sleep(0.2)
worker.kill()
"""


def follow_parent(parent: int) -> None:
    """Leave Ctrl-C to the parent process, and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
        if os.getppid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
    else:
        start_guard(parent)


def start_guard(parent: int) -> None:
    """Start a small process that kills this one once the parent is gone."""
    command = [sys.executable, "-P", "-c", _GUARD, str(parent), str(os.getpid())]
    silent = subprocess.DEVNULL
    subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent)
