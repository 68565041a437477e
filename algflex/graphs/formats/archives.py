"""Zip archives, which is what an .npz or .xlsx file is."""

import io
import zipfile
import zlib

from algflex import limits
from algflex.errors import InputError, LimitError

# What reading a damaged archive may raise.
FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError, RuntimeError)


def member_names(data: bytes) -> list[str]:
    """The names of the files in `data`, if it is a sound zip archive."""
    if not data.startswith(b"PK\x03\x04"):
        return []
    try:
        return zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (*FAULTS, ValueError):
        return []


def open_archive(data: bytes) -> zipfile.ZipFile:
    """The archive in `data`, unless its files together are past the limit on a file's size."""
    if not member_names(data):
        raise InputError("this is no zip archive, or a damaged one")
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > limits.FILE_BYTES:
        raise LimitError(f"unpacked, it is past the limit of {limits.FILE_BYTES:,} bytes")
    return archive
