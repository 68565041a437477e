"""The command as a real process."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from tests.oracles import COMMAND, FIBONACCI, shell

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full, /proc and RLIMIT_AS")


@pytest.mark.parametrize("scheme", [FIBONACCI, "{(0,0)B,(1,0),(2,2)}"])
def test_a_small_scheme_loads_nothing_heavy(scheme):
    done = shell(
        "solve", scheme, "--digits", "100000", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    )
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0
    assert "flint" in loaded
    assert not loaded & {
        "numba",
        "sympy",
        "scipy",
        "matplotlib",
        "loky",
        "algflex.graphs.catalogue",
    }


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_narrow_consoles(encoding):
    environment = os.environ | {"PYTHONIOENCODING": encoding, "NO_COLOR": "1"}
    assert b"lambda = mu" in shell("prove", FIBONACCI, "φ", env=environment).stdout
    assert shell("--help", env=environment).returncode == 0


def test_standard_input():
    assert (
        json.loads(shell("solve", "-", "--json", input="1 1\n1 0".encode("utf-16")).stdout)[
            "degree"
        ]
        == 2
    )


def test_a_closed_pipe_is_silent():
    process = subprocess.Popen(
        [*COMMAND, "count", FIBONACCI, "--up-to", "3000"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 0)


def is_a_worker(process):
    with contextlib.suppress(psutil.Error):
        return "LokyProcess" in " ".join(process.cmdline())


@posix
@pytest.mark.parametrize("whole_group", [False, True])
def test_ctrl_c_during_factoring_leaves_nothing_behind(whole_group):
    # FLINT factors this in a worker, and much work follows.
    arguments = "analyze", "--value", "root(x^2000-x-1)"
    process = psutil.Popen([*COMMAND, *arguments], stderr=subprocess.PIPE, start_new_session=True)
    while not any(map(is_a_worker, process.children(recursive=True))):
        assert process.poll() is None
        time.sleep(0.02)
    time.sleep(0.3)
    family = process.children(recursive=True)
    (os.killpg if whole_group else os.kill)(process.pid, signal.SIGINT)
    assert (process.communicate()[1], process.returncode) == (b"", 130)
    alive = psutil.wait_procs(family, timeout=3)[1]
    assert not [p for p in alive if p.status() != psutil.STATUS_ZOMBIE]


ON_A_SLOW_DISK = """
import os, signal, sys, time, types, algflex.cli.main, algflex.files

def fsync(descriptor):
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM})  # as a wait for the disk does
    print(flush=True)
    time.sleep(60)

def run(arguments):
    with open("other.tmp", "w"):
        algflex.files.write("answer.txt", "new")

os.fsync = fsync
sys.modules["algflex.cli.running"] = types.SimpleNamespace(run=run)
algflex.cli.main.main()
"""


@linux
def test_ctrl_c_during_a_slow_write_leaves_no_draft():
    Path("answer.txt").write_text("old")
    with subprocess.Popen(
        [sys.executable, "-c", ON_A_SLOW_DISK], stdout=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
    assert (process.returncode, sorted(os.listdir())) == (130, ["answer.txt", "other.tmp"])
    assert Path("answer.txt").read_text() == "old"


@posix
def test_progress_shows_on_a_terminal_only():
    import pty

    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, "solve", "primi toni"], stderr=terminal, env=os.environ | {"TERM": "xterm"}
    )
    os.close(terminal)
    shown = b""
    while b"Sequences" not in shown:
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    assert shell("solve", "sicut").stderr == b""


def test_an_unguarded_script_may_start_workers():
    Path("script.py").write_text(
        "import multiprocessing, algflex\n"
        "multiprocessing.set_start_method('spawn')\n"
        "print(len(algflex.run_survey(voices=3, max_span=2)))\n"
    )
    done = subprocess.run([sys.executable, "script.py"], capture_output=True)
    assert (done.stdout.split(), done.stderr) == ([b"12"], b"")


TRUE, FALSE = ("prove", FIBONACCI, "phi"), ("prove", FIBONACCI, "2")


@linux
@pytest.mark.parametrize("arguments", [TRUE, FALSE, ("--help",), ("solve", "--help")])
def test_a_full_disk_is_no_verdict(arguments):
    with open("/dev/full", "w") as full:
        assert subprocess.run([*COMMAND, *arguments], stdout=full, stderr=full).returncode == 2


@posix
def test_help_into_a_closed_pipe_is_no_verdict():
    process = subprocess.Popen([*COMMAND, "--help"], stdout=subprocess.PIPE)
    process.stdout.close()
    assert process.wait() == 0


@posix
def test_verdicts_arrive_when_children_are_ignored():
    def ignore():
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)

    assert [shell(*claim, preexec_fn=ignore).returncode for claim in (TRUE, FALSE)] == [0, 1]


@linux
@pytest.mark.parametrize("kilobytes", [40_000, 100_000, 150_000])
def test_a_limit_on_memory_is_no_verdict(kilobytes):
    import resource

    done = shell(
        *TRUE, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (kilobytes * 1024,) * 2)
    )
    assert b"Traceback" not in done.stderr
    assert (done.returncode, b"memory" in done.stderr) in [(0, False), (3, True)]


UNDER_A_LIMIT = """
import logging, os, resource, threading, time, psutil, algflex.cli.main, sys, types

class Doomed:
    def __del__(self): raise MemoryError

def fail(error): raise error

def run(arguments):
    {fault}

sys.modules["algflex.cli.running"] = types.SimpleNamespace(run=run)
limit = psutil.Process().memory_info().vms + {room}
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
algflex.cli.main.main()
"""


@linux
@pytest.mark.parametrize(
    ("fault", "room", "code"),
    [
        ("threading.Thread(target=fail, args=[RuntimeError()]).start(); time.sleep(60)", 2**32, 3),
        ("logging.exception('no hash'); Doomed(); fail(ImportError())", 2**32, 3),
        ("fail(TypeError())", 2**23, 3),
        ("fail(TypeError())", 2**25, 70),
    ],
    ids=["in a thread", "logged or ignored", "nearly full", "with room"],
)
def test_a_want_of_memory_gets_one_line_however_it_shows(fault, room, code):
    script = UNDER_A_LIMIT.format(fault=fault, room=room)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    line = "algflex: out of memory, or past another limit of this process\n"
    assert (done.returncode, done.stderr == line) == (code, code == 3)


@posix
def test_workers_that_are_cut_short_print_nothing():
    script = (
        "import os, sys, types, algflex.cli.main, algflex.workers\n"
        "def run(arguments):\n"
        "    with algflex.workers.processes(1) as pool:\n"
        "        for stream in (1, 2): pool.submit(os.write, stream, b'last words').result()\n"
        "        os._exit(3)\n"
        "sys.modules['algflex.cli.running'] = types.SimpleNamespace(run=run)\n"
        "algflex.cli.main.main()\n"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (3, b"", b"")


@posix
@pytest.mark.parametrize(
    ("fault", "shown"),
    [
        ("raise EOFError('cut short')", b"cut short"),
        ("raise BrokenPipeError(32, 'no reader')", b"no reader"),
        ("os._exit(1)", b"status 1"),
    ],
)
def test_a_bug_is_neither_a_verdict_nor_silent(fault, shown):
    script = (
        "import os, algflex, algflex.cli.main\n"
        f"def prove(*arguments, **options): {fault}\n"
        "algflex.prove = prove\n"
        "algflex.cli.main.main()\n"
    )
    done = subprocess.run([sys.executable, "-c", script, *TRUE], capture_output=True)
    assert (done.returncode, shown in done.stderr) == (70, True)


@posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_output_to_a_redirected_stream_is_appended(name):
    Path("link").symlink_to("/dev/stdout")
    Path("log.txt").write_text("earlier\n")
    with open("log.txt", "a") as log:
        subprocess.run([*COMMAND, "export", "0,0", "--to", "coefficients", "-o", name], stdout=log)
    assert Path("log.txt").read_text() == "earlier\n-7\n1\n"
