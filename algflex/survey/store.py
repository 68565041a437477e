"""One SQLite file that keeps finished work."""

import json
import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from algflex import files
from algflex.errors import InputError
from algflex.spectral.memory import RootStore

# Version 2 may hold a root that was proved on one cyclic class, or by traces. The first release
# would pass over those keys and write a false proof, so such a store must be closed to it.
VERSION = 2
_APPLICATION = int.from_bytes(b"ALFX")
_WAIT_SECONDS = 60
_TABLES = ("results", "roots")

Record = dict[str, Any]


class Store(RootStore):
    """A file of survey rows and Perron roots. It is created if it does not exist.

    Each result is committed as it arrives, and several processes may share one store. What it
    holds was proved when it was written, and is checked for damage but not proved again.

    Args:
        path: The SQLite file.

    >>> import algflex, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     store = Store(f"{folder}/results.sqlite")
    ...     algflex.solve("accepit", store=store).value.degree  # the next time, it is looked up
    124
    """

    def __init__(self, path: files.FilePath) -> None:
        self._path, self._name = Path(os.path.expanduser(path)).absolute(), files.name_of(path)
        if not self._path.is_file():
            files.require_writable(path)
        with self._connection() as database:
            if not self._is_ours(database):
                database.execute("BEGIN IMMEDIATE")
                if not self._is_ours(database):  # unless another process was quicker
                    for table in _TABLES:
                        database.execute(
                            f"CREATE TABLE {table} (key TEXT PRIMARY KEY, record BLOB)"
                        )
                    database.execute(f"PRAGMA application_id = {_APPLICATION}")
                    database.execute(f"PRAGMA user_version = {VERSION}")
                database.execute("COMMIT")
            if database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise InputError(f"the store {self._name} is damaged")

    def __repr__(self) -> str:
        return f"Store({self._name})"

    def _is_ours(self, database: sqlite3.Connection) -> bool:
        """False for an empty file, and an error for anything else that is not a store."""
        application, version, tables = database.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) "
            "FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if not (application or version or tables) and self._path.stat().st_size == 0:
            return False
        if application != _APPLICATION:
            raise InputError(f"{self._name} is not an algflex store")
        if version > VERSION:
            raise InputError(
                f"the store {self._name} is of version {version}, newer than {VERSION}: "
                "upgrade algflex"
            )
        return True

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(
                sqlite3.connect(self._path, timeout=_WAIT_SECONDS, isolation_level=None)
            ) as database:
                yield database
        except sqlite3.OperationalError as error:
            raise InputError(
                f"cannot use the store {self._name}: {error}; what it holds is kept"
            ) from error
        except sqlite3.DatabaseError as error:
            fault = "is not an algflex store" if "not a database" in str(error) else "is damaged"
            raise InputError(f"{self._name} {fault}") from error

    def _load(self, table: str, keys: list[str]) -> Iterator[tuple[str, Record]]:
        with self._connection() as database:
            for key in keys:
                found = database.execute(
                    f"SELECT record FROM {table} WHERE key = ?", (key,)
                ).fetchall()
                if found:
                    yield key, self._unpack(key, found[0][0])

    def _unpack(self, key: str, blob: bytes) -> Record:
        # zlib's checksum and the key inside catch damage that SQLite cannot see.
        try:
            inner, record = json.loads(zlib.decompress(blob))
        except (zlib.error, ValueError, TypeError):
            inner = record = None
        if inner != key or not isinstance(record, dict):
            raise InputError(f"the store {self._name} is damaged")
        return record

    def _save(self, results: dict[str, Record], roots: dict[str, Record]) -> None:
        packed = [
            (table, key, zlib.compress(json.dumps([key, record]).encode(), 1))
            for table, records in zip(_TABLES, (results, roots))
            for key, record in records.items()
        ]
        with self._connection() as database:
            database.execute("BEGIN IMMEDIATE")
            if roots and self._is_ours(database):
                database.execute(f"PRAGMA user_version = {VERSION}")
            for table, key, blob in packed:
                database.execute(f"INSERT OR REPLACE INTO {table} VALUES (?, ?)", (key, blob))
            database.execute("COMMIT")

    def _load_root(self, digest: str) -> Record | None:
        record = dict(self._load("roots", [digest])).get(digest)
        if record is None:
            self._require_writable()
        return record

    def _require_writable(self) -> None:
        """Fail before the work. A store that already holds all that is asked may be read-only."""
        with self._connection() as database:
            database.execute("BEGIN IMMEDIATE")
            database.execute(f"PRAGMA application_id = {_APPLICATION}")
            database.execute("ROLLBACK")

    def _save_root(self, digest: str, record: Record) -> None:
        self._save({}, {digest: record})


def load_results(store: Store, keys: list[str]) -> Iterator[tuple[str, Record]]:
    return store._load("results", keys)  # noqa: SLF001


def require_writable(store: Store) -> None:
    store._require_writable()  # noqa: SLF001


def save_result(store: Store, key: str, record: Record, roots: dict[str, Record]) -> None:
    """Commit one scheme's row together with the roots found for it."""
    store._save({key: record}, roots)  # noqa: SLF001
