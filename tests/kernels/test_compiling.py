"""The cache of machine code, on a copy of the package with a small kernel of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.oracles import ROOT


@pytest.fixture
def run(tmp_path):
    package = Path("copied")
    package.mkdir()
    shutil.copy(ROOT / "algflex/kernels/compiling.py", package)
    (package / "callee.py").write_text("ANSWER = 1\n")
    (package / "caller.py").write_text(
        "from copied.callee import ANSWER\n"
        "from copied.compiling import kernel\n"
        "@kernel\n"
        "def answer(): return ANSWER\n"
        "print(answer(), len(answer.stats.cache_hits))\n"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    command = [sys.executable, "-B", "-m", "copied.caller"]
    return lambda: tuple(map(int, subprocess.check_output(command, env=environment).split()))


def test_the_cache_is_used_until_any_kernel_file_changes(run):
    assert (run(), run()) == ((1, 0), (1, 1))
    Path("copied/callee.py").write_text("ANSWER = 2\n")
    assert run() == (2, 0)


@pytest.mark.parametrize(("suffix", "emptied"), [("nbi", True), ("nbc", True), ("nbc", False)])
def test_a_damaged_file_in_the_cache_is_repaired(run, suffix, emptied):
    run()
    (entry,) = Path("cache").rglob(f"*.{suffix}")
    data = entry.read_bytes()
    entry.write_bytes(b"" if emptied else data[:400] + bytes(200) + data[600:])
    assert (run(), run()) == ((1, 0), (1, 1))


def test_a_cache_that_cannot_be_written_is_done_without(run):
    run()
    (index,) = Path("cache").rglob("*.nbi")
    index.unlink()
    index.mkdir()  # which stops even root
    assert run() == (1, 0)
