"""Opening score files: Humdrum, MusicXML, MEI and MIDI.

music21 is handed the content and never the path. Given a path, it would keep a pickle of the
score in a temporary folder, and load that the next time.
"""

import io
import os
import re
import sys
import threading
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from pathlib import Path
from typing import Any, Protocol, TypeAlias
from xml.etree import ElementTree

from algflex import files, limits
from algflex.errors import AlgflexError, InputError, LimitError, import_extra, quote
from algflex.scores import mei
from algflex.scores.notated import piece_of
from algflex.scores.performed import piece_of_midi
from algflex.scores.piece import Piece

SUFFIXES = (".krn", ".musicxml", ".xml", ".mxl", ".mei", ".mid", ".midi")
_SIGNS = {
    "humdrum": r"(?m)^(?:\*\*\S+\t+)*\*\*kern\b",
    "musicxml": r"<score-(?:partwise|timewise)\b",
    "mei": r"<mei\b",
}
_parsing = threading.Lock()


class Music21Stream(Protocol):
    def recurse(self) -> Any: ...


ScoreLike: TypeAlias = str | os.PathLike[str] | Music21Stream


def is_a_score(given: object) -> bool:
    """Whether this is a music21 stream, or a path that ends as a score file's does."""
    if isinstance(given, str | os.PathLike):
        return os.fspath(given).lower().endswith(SUFFIXES)
    return hasattr(given, "recurse")


def score_files(path: files.FilePath) -> list[str]:
    """The path itself, or the score files in a folder and below it, but for hidden ones."""
    folder = Path(os.path.expanduser(path))
    if not os.fspath(path) or not os.path.isdir(folder):
        return [os.fspath(path)]
    found = [
        str(file)
        for file in sorted(folder.rglob("*"))
        if is_a_score(file)
        and not file.is_dir()
        and not any(name.startswith(".") for name in file.relative_to(folder).parts)
    ]
    if not found:
        raise InputError(f"{files.name_of(path)} holds no file that ends in {', '.join(SUFFIXES)}")
    return found


def read_piece(score: ScoreLike) -> Piece:
    """A file is known by its content, whatever its name."""
    if isinstance(score, str | os.PathLike):
        name, piece = files.name_of(score), _read_file(score)
    elif is_a_score(score):
        name, piece = "the score", piece_of(_one_score(score))
    else:
        raise InputError(f"a score is a path or a music21 stream, not {type(score).__name__}")
    if not any(part.notes for part in piece.parts):
        raise InputError(f"{name} has no notes")
    return piece


def _read_file(path: files.FilePath) -> Piece:
    music21, data = import_extra("music21", "music"), files.read_bytes(path)
    if data.startswith(b"MThd"):
        with _reading(path, "MIDI"):
            file = music21.midi.MidiFile()
            file.readstr(_complete_midi(data))
            return piece_of_midi(file)
    if data.startswith(b"PK\3\4"):
        with _reading(path, "compressed MusicXML"):
            data = _unpacked(data)
    text = _text(data, path)
    form = next((form for form, sign in _SIGNS.items() if re.search(sign, text)), None)
    if form is None:
        raise InputError(f"{files.name_of(path)} is not Humdrum, MusicXML, MEI or MIDI")
    with _reading(path, {"humdrum": "Humdrum", "musicxml": "MusicXML", "mei": "MEI"}[form]):
        with _refusing_skipped_notes():
            score = _one_score(music21.converter.parseData(text, format=form))
        if form == "mei":
            mei.complete(score, text)
        return piece_of(score, _headings(text) if form == "humdrum" else None)


def _text(data: bytes, path: files.FilePath) -> str:
    """Decoded as its XML declaration says, if it has one that is true, and without that line."""
    if declared := re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", data):
        with suppress(LookupError, ValueError):
            data = data.decode(declared[1].decode()).encode()
    return re.sub(r"\A<\?xml[^>]*>", "", files.decode(data, path).lstrip()).lstrip()


@contextmanager
def _reading(path: files.FilePath, form: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # on a damaged file, music21 may raise anything
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        kind = type(error) if isinstance(error, AlgflexError) else InputError
        raise kind(f"cannot read {files.name_of(path)} as {form}: {cause}") from error


def _one_score(stream: Any) -> Any:
    if "Opus" in stream.classSet:
        raise InputError("it is a collection of scores: give them one by one")
    return stream


def _complete_midi(data: bytes) -> bytes:
    """Refuse a file that is cut short, of which music21 would read a part in silence."""
    end = 0
    for _ in range(1 + int.from_bytes(data[10:12])):  # the header, and each track
        end += 8 + int.from_bytes(data[end + 4 : end + 8])
    if end > len(data):
        raise InputError("it is cut short")
    return data


def _unpacked(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:

        def member(name: str) -> bytes:
            if archive.getinfo(name).file_size > limits.FILE_BYTES:
                raise LimitError(f"unpacked, it is past the limit of {limits.FILE_BYTES:,} bytes")
            return archive.read(name)

        root = ElementTree.fromstring(member("META-INF/container.xml")).find(".//{*}rootfile")
        if root is None:
            raise InputError("it names no score")
        return member(root.attrib["full-path"])


def _headings(humdrum: str) -> dict[int, str]:
    """Each section's title, by the number of bars before it. music21 misplaces some of them."""
    headings, bars, has_music = {}, 0, False
    for line in humdrum.splitlines():
        if heading := re.fullmatch(r"(?:!!section|!!!OMD):\s*(.*\S)\s*", line):
            if not has_music:
                headings[bars] = heading[1]
        elif line.startswith("="):
            bars, has_music = bars + has_music, False
        elif line.strip() and not line.startswith(("!", "*")):
            has_music = True
    return headings


class _Complaints:
    """Standard error, which keeps back what this thread writes. The progress line is another's."""

    def __init__(self) -> None:
        self.text, self._thread, self._stream = "", threading.get_ident(), sys.stderr

    def write(self, text: str) -> int:
        if threading.get_ident() != self._thread:
            return self._stream.write(text)
        self.text += text
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def _refusing_skipped_notes() -> Iterator[None]:
    """music21 skips a Humdrum token that it cannot read, and says so only on standard error."""
    with _parsing, warnings.catch_warnings(), redirect_stderr(_Complaints()) as complaints:
        warnings.simplefilter("ignore")
        yield
    if skipped := re.search(r"Error in parsing event \(.(.*?).\) at", complaints.text):
        raise InputError(f"{quote(skipped[1])} is not understood")
