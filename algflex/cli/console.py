"""Standard output, standard error, and the progress line."""

import codecs
import io
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from algflex import markup, progress
from algflex.errors import InputError

_ERASE_LINE = "\r\x1b[2K"
_painting = threading.Event()


def show(text: str) -> None:
    """Print an answer. A reader that has stopped listening is no error."""
    try:
        _write(sys.stdout, text if text.endswith("\n") else text + "\n")
    except OSError as error:
        _give_up(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"cannot write to standard output: {error.strerror}") from error


def complain(message: str) -> None:
    """Print one line on standard error. If that fails, the exit code must still tell."""
    try:
        erase = _ERASE_LINE if _painting.is_set() else ""  # the bar comes back on the next line
        _write(sys.stderr, f"{erase}algflex: {markup.one_line(message)}\n")
    except OSError:
        _give_up(sys.stderr)


def _give_up(stream: TextIO) -> None:
    """Python would try the write again at exit, and print a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _write(stream: TextIO | None, text: str) -> None:
    if stream is not None:
        stream.write(text)
        stream.flush()


def spell_out_what_cannot_be_encoded() -> None:
    """On a console that lacks λ or ≈, write lambda and ~."""

    def spell(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return markup.to_ascii(error.object[error.start : error.end]), error.end

    codecs.register_error("algflex", spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="algflex")


@contextmanager
def progress_line() -> Iterator[None]:
    """On a terminal, show the open stages once the work has gone on for a moment."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    latest: list[tuple[progress.Stage, ...]] = [()]
    ended = threading.Event()

    def note(stages: tuple[progress.Stage, ...]) -> None:
        latest[0] = stages

    painter = threading.Thread(target=_paint, args=(latest, ended), daemon=True)
    painter.start()
    try:
        with progress.listening(note):
            yield
    finally:
        ended.set()
        painter.join()
        _painting.clear()


def _paint(latest: list[tuple[progress.Stage, ...]], ended: threading.Event) -> None:
    began = time.monotonic()
    if ended.wait(progress.PATIENCE):
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn
    from rich.table import Column

    screen = Console(stderr=True)
    # The stages come last and take what room is left, so that a narrow screen keeps the time.
    columns = (
        BarColumn(20),
        TextColumn("{task.fields[clock]}"),
        TextColumn(" {task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)),
    )
    with Progress(
        *columns,
        console=screen,
        transient=True,
        expand=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        screen.show_cursor(True)  # it would stay hidden if the process had to be killed
        if screen.is_interactive:
            _painting.set()
        task = bar.add_task("", total=None, clock="")
        while True:
            stages = latest[0] or (progress.Stage("Working"),)
            share, left = _outlook(stages)
            bar.tasks[0].total = None if share is None else 1
            bar.update(
                task,
                description=" › ".join(map(str, stages)),
                completed=share or 0,
                clock=f"{time.monotonic() - began:.0f} s" + (left and f", {left}"),
            )
            if ended.wait(0.1):
                return


def _outlook(stages: tuple[progress.Stage, ...]) -> tuple[float | None, str]:
    """The share that is done and the time left: by a forecast, or else of the outermost count."""
    for stage in stages:
        if stage.forecast and stage.forecast.first_estimate is not None:
            return stage.forecast.share_done(), str(stage.forecast)
        if stage.total:
            return stage.done / stage.total, ""
    return None, ""
