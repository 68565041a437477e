"""Work in other processes, from the places where users start it."""

import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest


def test_a_worker_of_a_pool_can_solve_and_survey():
    Path("script.py").write_text(
        """
import multiprocessing, networkx, algflex

def work(_):
    cycle = networkx.cycle_graph(1_300, networkx.DiGraph)
    cycle[0][1]["weight"] = 4
    return algflex.solve(cycle).value.degree, len(algflex.run_survey(voices=3, max_span=2))

if __name__ == "__main__":
    with multiprocessing.Pool(1) as pool:
        print(*pool.map(work, [0])[0])
"""
    )
    done = subprocess.run([sys.executable, "script.py"], capture_output=True)
    assert (done.stdout.split(), done.stderr) == ([b"650", b"12"], b"")  # the root of x^650 - 2


@pytest.mark.parametrize("tie", ["follow_parent", "start_guard"])
def test_a_worker_that_holds_the_gil_ends_with_its_parent(tie):
    """The guard serves wherever Linux's own signal is missing."""
    worker = (
        f"import os, sys, algflex.lifeline; algflex.lifeline.{tie}(int(sys.argv[1])); "
        "print(os.getpid(), flush=True); sum(range(10**15))"
    )
    launch = "import os, subprocess, sys; subprocess.run([*sys.argv[1:], str(os.getpid())])"
    command = [sys.executable, "-c", launch, sys.executable, "-c", worker]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as parent:
        busy = psutil.Process(int(parent.stdout.readline()))
        assert not psutil.wait_procs([busy], timeout=0.5)[0]
        parent.kill()
        late = threading.Event()
        watchdog = threading.Timer(60, lambda: (late.set(), busy.kill()))
        watchdog.start()
        parent.stdout.read()  # ends when the worker does
        assert not late.is_set()
        watchdog.cancel()
