"""A real Dask scheduler and two workers on loopback."""

import json
import socket
import subprocess
import sys

import pytest

import algflex
from algflex.survey import executors
from tests.oracles import COMMAND
from tests.survey.test_sweep import FAMILY, stored, wait_for

pytestmark = pytest.mark.external


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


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
