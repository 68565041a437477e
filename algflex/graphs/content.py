"""A file's content, read once and unpacked, in each of the forms that a format may ask for."""

import importlib
import io
import json
import os
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, Self

from algflex import files, limits
from algflex.errors import InputError, LimitError
from algflex.numerals import read_integer


class _Packing(NamedTuple):
    name: str
    module: str
    start: bytes


PACKINGS = {
    ".gz": _Packing("gzip", "gzip", rb"\x1f\x8b"),
    ".bz2": _Packing("bzip2", "bz2", rb"BZh[1-9](?:1AY&SY|\x17rE8P)"),
    ".xz": _Packing("xz", "lzma", rb"\xfd7zXZ\0"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Content:
    """What a file holds. Standard input can be read only once, so every question is put to this.

    Attributes:
        path: Where it came from; `-` is standard input.
        data: Its bytes, unpacked.
        packing: The compression that it came in, or the empty string.

    >>> Content("a.json.gz", b'{"format": "algflex number"}').own_format
    'algflex number'
    """

    path: str
    data: bytes
    packing: str = ""

    @classmethod
    def load(cls, path: files.FilePath) -> Self:
        """Read the file at `path`. The limit on its size counts the unpacked bytes."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"a {type(path).__name__} is not the path of a file")
        data = files.read_bytes(path)
        for packing in PACKINGS.values():
            if re.match(packing.start, data):
                return cls(os.fspath(path), _unpacked(data, packing, path), packing.name)
        return cls(os.fspath(path), data)

    @property
    def name(self) -> str:
        """The file's name without its folder."""
        return "standard input" if self.path == "-" else os.path.basename(self.path)

    @property
    def suffix(self) -> str:
        """The suffix in lower case, looking past that of a compression."""
        stem, suffix = os.path.splitext(self.path.lower())
        return os.path.splitext(stem)[1] if suffix in PACKINGS else suffix

    @cached_property
    def text(self) -> str:
        """The decoded text. Raises `InputError` if it is empty or binary."""
        return files.decode(self.data, self.path)

    @cached_property
    def is_text(self) -> bool:
        """Whether `text` can be had."""
        try:
            return bool(self.text)
        except InputError:
            return False

    def lines(self) -> Iterator[tuple[str, str]]:
        """Each line that is not blank, after its place as a message names it."""
        for number, line in enumerate(re.finditer(r"(?m)^.*", self.text), 1):
            if line[0].strip():
                yield f"line {number}", line[0]

    @cached_property
    def document(self) -> dict[str, Any] | None:
        """The JSON object that it holds, or None. Numbers are exact: an int or a `Decimal`."""
        if not self.is_text or not re.match(r'\s*\{\s*["}]', self.text):
            return None
        try:
            found: dict[str, Any] = json.loads(
                self.text, parse_float=Decimal, parse_int=_json_integer
            )
        except (ValueError, ArithmeticError, RecursionError):
            return None
        return found

    @property
    def own_format(self) -> str | None:
        """The `format` of one of algflex's own JSON files, such as `algflex automaton`."""
        name = (self.document or {}).get("format")
        return name if isinstance(name, str) and name.startswith("algflex ") else None


def _json_integer(text: str) -> int:
    return int(text) if len(text) < 100 else read_integer(text)  # int() refuses very long ones


def _unpacked(data: bytes, packing: _Packing, path: files.FilePath) -> bytes:
    module = importlib.import_module(packing.module)
    faults = (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError))
    try:
        with module.open(io.BytesIO(data)) as file:
            unpacked: bytes = file.read(limits.FILE_BYTES + 1)
    except faults as error:
        raise InputError(
            f"{files.name_of(path)} is a damaged {packing.name} file: {error}"
        ) from error
    if len(unpacked) > limits.FILE_BYTES:
        raise LimitError(
            f"{files.name_of(path)}, unpacked, is past the limit of {limits.FILE_BYTES:,} bytes"
        )
    return unpacked
