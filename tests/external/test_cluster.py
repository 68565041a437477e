"""A real Dask scheduler and two workers on loopback."""

import json
import os
import shlex
import signal
import socket
import subprocess
import sys

import pytest

import algflex
from algflex.survey import executors
from tests.oracles import COMMAND
from tests.survey.test_sweep import FAMILY, stored, wait_for
from tests.test_docs import blocks

pytestmark = pytest.mark.external


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def cluster():
    address, started = free_address(), []

    def start(*arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        started.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        return started[-1]

    def worker():
        return start("worker", address, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny")

    yield address, start("scheduler", "--host", address), worker
    for process in started:
        process.kill()
        process.wait()


def test_a_worker_killed_midway_changes_no_row(cluster):
    address, _, worker = cluster
    victim, _ = worker(), worker()
    survey = subprocess.Popen([*COMMAND, *FAMILY, "--scheduler", address], stdout=subprocess.PIPE)
    wait_for(lambda: len(stored()) > 30)
    victim.kill()
    rows = json.loads(survey.communicate(timeout=200)[0])["rows"]
    assert rows == list(algflex.run_survey(voices=4, max_span=4, exact=True))


def test_the_manuals_cluster():
    """Its lines as they stand, except that the ports are free ones."""
    port = free_address().rpartition(":")[2]
    (block,) = blocks("surveys.md", "sh")
    *servers, survey = (
        [sys.executable, "-m", *shlex.split(line)]
        for line in block.replace("8786", port).splitlines()
    )
    started = [
        subprocess.Popen(
            [*server, "--dashboard-address", "127.0.0.1:0"],
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # so that the workers end with the process that starts them
        )
        for server in servers
    ]
    try:
        wait_for(lambda: is_listening(int(port)))
        shown = subprocess.check_output(survey, text=True, timeout=200)
    finally:
        for process in started:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
    assert shown == f"{algflex.run_survey(voices=4, max_span=4)}\n"


def test_a_scheduler_that_dies_ends_in_one_line(cluster):
    address, scheduler, worker = cluster
    worker()
    survey = subprocess.Popen(
        [*COMMAND, *FAMILY, "--scheduler", address], stderr=subprocess.PIPE, text=True
    )
    wait_for(lambda: len(stored()) > 5)
    scheduler.kill()
    complaint = survey.communicate(timeout=100)[1]
    assert (survey.returncode, complaint.count("\n")) == (2, 1)
    assert "lost the Dask scheduler" in complaint
    assert stored()


def test_a_scheduler_without_workers_does_not_hang(cluster, monkeypatch):
    monkeypatch.setattr(executors, "WORKERLESS_SECONDS", 1)
    with pytest.raises(algflex.InputError, match="no workers"):
        algflex.run_survey(voices=3, max_span=2, scheduler=cluster[0])


def test_an_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 1)
    with pytest.raises(algflex.InputError, match="cannot reach"):
        algflex.run_survey(voices=3, max_span=2, scheduler=free_address())
