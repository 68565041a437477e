"""The one place that reads users' text files, and the one that writes any file."""

import codecs
import json
import os
import re
import secrets
import shutil
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from algflex import limits
from algflex.errors import InputError, LimitError, quote

FilePath = str | os.PathLike[str]

_MOST_LINKS = 40  # as many as Linux follows
_DESCRIPTOR = re.compile(
    r"(?:/dev|/proc/(?P<process>[0-9]+)(?:/task/[0-9]+)?)/fd/(?P<descriptor>[0-9]+)"
)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


# Wide digits and hard spaces come along when a table is copied from a page.
_PLAIN = {0xA0: " ", 0xFEFF: None, **{0xFF10 + digit: str(digit) for digit in range(10)}}
# A spreadsheet's #DIV/0! or #N/A is a bad cell, and no comment.
_COMMENT = re.compile(
    r"""^\s*(?:"?(?:\#(?![A-Z/0]+[!?]|N/A)|%|//)|```|sep=.$).* | \s\#\s[^"]*$""", re.VERBOSE
)


def name_of(path: FilePath) -> str:
    """A path as messages show it."""
    return "standard input" if os.fspath(path) == "-" else quote(os.fspath(path), 200)


def read_bytes(path: FilePath, limit: int = limits.FILE_BYTES) -> bytes:
    """A file's content; `-` is standard input."""
    try:
        if os.fspath(path) == "-":
            if sys.stdin is None:
                raise OSError("it is closed")
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with open(os.path.expanduser(path), "rb") as file:
                data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name_of(path)}: {_reason(error)}") from error
    if len(data) > limit:
        raise LimitError(f"{name_of(path)} is past the limit of {limit:,} bytes")
    return data


def read_text(path: FilePath, limit: int = limits.FILE_BYTES) -> str:
    """A file's text, in whichever encoding it was saved, with `\\n` line ends."""
    return decode(read_bytes(path, limit), path)


def decode(data: bytes, path: FilePath) -> str:
    """The text of `data`, which was read from `path`."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:8]:
        encoding = "utf-16-be" if data.index(b"\0") % 2 == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # The code page is unknown, but it can only change labels, and Latin-1 keeps them distinct.
        text = data.decode("latin-1")
    if "\0" in text:
        raise InputError(f"{name_of(path)} is not a text file")
    text = text.translate(_PLAIN).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if not text.strip():
        raise InputError(f"{name_of(path)} is empty")
    return text


def data_lines(text: str) -> list[tuple[int, str]]:
    """The numbered lines that hold anything, without comments and the marks that editors add."""
    lines = enumerate(text.split("\n"), 1)
    bare = ((number, _COMMENT.sub("", line)) for number, line in lines)
    return [(number, line) for number, line in bare if line.strip(" \t,;")]


def read_json(path: FilePath, kind: str) -> Any:
    text = read_text(path, limits.CERTIFICATE_BYTES)
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name_of(path)} is not {kind}: it is not JSON") from error


def require_format(document: Any, name: str, version: int) -> None:
    """Check that a JSON document is of our format `name`, at `version` or earlier."""
    if not isinstance(document, dict) or document.get("format") != name:
        raise InputError(f'this is not an {name}: it lacks "format": "{name}"')
    found = document.get("version")
    if type(found) is not int or found < 1:
        raise InputError(f"this {name} has no valid version")
    if found > version:
        raise InputError(
            f"this {name} is of version {found}, newer than {version}: upgrade algflex"
        )


def suffix_of(path: FilePath, allowed: Collection[str]) -> str:
    """The path's suffix in lower case, which must be one of those allowed."""
    if os.fspath(path) == "-":
        raise InputError(f"- has no suffix to choose a format: name a {'/'.join(allowed)} file")
    suffix = Path(path).suffix.lower()
    if suffix not in allowed:
        raise InputError(f"{name_of(path)} must end in one of {', '.join(allowed)}")
    return suffix


def require_writable(path: FilePath) -> None:
    """Fail before a long computation, not after it."""
    with _writing(path) as target:
        if target.is_dir() or os.fspath(path).endswith(("/", os.sep)):
            raise OSError("it is a folder")
        if (descriptor := _descriptor_named(target)) is not None:
            os.write(descriptor, b"")
        elif target.exists() and not os.access(target, os.W_OK):
            raise OSError("permission denied")
        elif not _is_a_stream(target):
            if target.resolve().is_symlink():  # before Python 3.13, resolving raises instead
                raise OSError("its links form a loop")
            if not target.resolve().parent.is_dir():
                raise OSError("no such folder")
            # Only trying tells whether a folder takes new files.
            draft = _draft_beside(target.resolve())
            draft.touch(exist_ok=False)
            draft.unlink()


def would_replace(path: FilePath, other: FilePath) -> bool:
    """Whether writing to `path` would lose what `other` holds, or is about to hold."""
    first, second = os.path.expanduser(path), os.path.expanduser(other)
    if "-" in (first, second) or "\0" in second:
        return False
    if os.path.exists(first) and os.path.exists(second):
        return os.path.isfile(first) and os.path.samefile(first, second)
    return os.path.realpath(first) == os.path.realpath(second)


def write(path: FilePath, content: str | bytes) -> None:
    """Write a file whole or not at all, so that a failure leaves an earlier one as it was."""
    require_writable(path)
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    with _writing(path) as target:
        if (descriptor := _descriptor_named(target)) is not None:
            # A reader of our standard output that has stopped listening is no error.
            unheard = [BrokenPipeError] if os.fspath(path) == "-" else []
            with suppress(*unheard), open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif _is_a_stream(target):
            with open(target, "ab") as stream:
                stream.write(data)
        else:
            _replace(target.resolve(), data)


@contextmanager
def _writing(path: FilePath) -> Iterator[Path]:
    try:
        yield Path(os.path.expanduser(path))
    except (
        OSError,
        ValueError,
        OverflowError,
        RuntimeError,
    ) as error:  # the last is a loop of links
        name = "standard output" if os.fspath(path) == "-" else name_of(path)
        raise InputError(f"cannot write {name}: {_reason(error)}") from error


def _is_a_stream(target: Path) -> bool:
    """A pipe, a device or what some process holds open must not be replaced."""
    return (target.exists() and not target.is_file()) or _descriptor_link(target) is not None


def _descriptor_named(target: Path) -> int | None:
    """Our own open descriptor, if the name is `-` or stands for one, as /dev/stdout does."""
    link = _descriptor_link(target)
    if link and link["process"] in (None, str(os.getpid())):
        return int(link["descriptor"])
    return 1 if os.fspath(target) == "-" else None


def _descriptor_link(target: Path) -> re.Match[str] | None:
    """Such a link may lead to a file that the shell appends to, which replacing would wipe."""
    for _ in range(_MOST_LINKS):
        if link := _DESCRIPTOR.fullmatch(f"{os.path.realpath(target.parent)}/{target.name}"):
            return link
        if not target.is_symlink():
            break
        target = target.parent / target.readlink()
    return None


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".algflex-{secrets.token_hex(6)}.tmp")


def is_a_draft(path: FilePath) -> bool:
    """Whether this is the name under which `write` keeps a file until it is whole."""
    return Path(path).match(".algflex-*.tmp")


def _replace(target: Path, data: bytes) -> None:
    draft = _draft_beside(target)
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
