"""Running a job, and reporting it beside another."""

import contextlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).parents[2]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    answer: str | None  # None after a time-out


def measure(*job, timeout=900, python=sys.executable, environment=None):
    """Time the job `MODULE.NAME`. Its memory is the sampled peak of the sum over its processes."""
    environment = dict(environment or os.environ)
    environment.setdefault("PYTHONPATH", str(ROOT))
    command = [python, "-m", "tests.benchmarks.job", *map(str, job)]
    process = psutil.Popen(command, stdout=subprocess.PIPE, env=environment)
    began, peak = time.monotonic(), 0
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children(True)]))
        if time.monotonic() > began + timeout + 5:  # five seconds to start and to read the input
            process.kill()
            process.wait()
            return Run(timeout, peak / 2**20, None)
        time.sleep(0.1)
    if process.returncode:
        raise SystemExit(f"the job {job} failed")
    seconds, answer = json.loads(process.stdout.read().splitlines()[-1])
    return Run(seconds, peak / 2**20, answer)


def report(name, run, ours=None):
    """One line. Beside `ours`, also check the answer and give the ratio of the times."""
    more = "" if run.answer else "> "
    if ours and run.answer and run.answer != ours.answer:
        raise SystemExit(f"{name} gives {run.answer}, but algflex gives {ours.answer}")
    ratio = f"{more}{run.seconds / ours.seconds:.2f}" if ours else ""
    print(f"| {name} | {more}{run.seconds:.2f} | {run.megabytes:.0f} | {ratio} |", flush=True)
    return run
