import subprocess
import sys
from pathlib import Path

import pytest

import algflex
from algflex import files

NO_NEW_FILES = ["/proc/out.txt"] * (sys.platform == "linux")  # even for root


@pytest.mark.parametrize("path", [".", "new/", "no/out.txt", "x" * 300, "\0", *NO_NEW_FILES])
def test_what_cannot_be_written_is_known_beforehand(path):
    with pytest.raises(algflex.InputError, match="cannot write"):
        files.require_writable(path)
    assert not list(Path().iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="needs links")
def test_links_are_followed_and_bad_ones_refused():
    for name, target in {"good": "out.txt", "lost": "no/out.txt", "loop": "loop"}.items():
        Path(name).symlink_to(target)
    files.write("good", "text")
    assert (Path("good").is_symlink(), Path("out.txt").read_text()) == (True, "text")
    for name in ("lost", "loop", "/dev/fd/987", "/dev/fd/" + "9" * 30):
        with pytest.raises(algflex.InputError, match="cannot write"):
            files.require_writable(name)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_what_any_process_holds_open_is_appended_to():
    with (
        open("log.txt", "a") as log,
        subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=log) as other,
    ):
        files.write(f"/proc/thread-self/fd/{log.fileno()}", "one ")
        files.write(f"/proc/{other.pid}/fd/1", "two")
    assert Path("log.txt").read_text() == "one two"
