"""Roots that were found before: earlier in the same graph, or kept in a store."""

from typing import Any

from algflex.errors import InputError
from algflex.spectral.matrix import Matrix
from algflex.spectral.perron import Root

_WORTH_STORING = 100  # lumped nodes; a smaller matrix is solved as fast as it is looked up


class RootStore:
    """Keeps records under digests. It is the part of `algflex.Store` that solving needs."""

    def _load_root(self, digest: str) -> dict[str, Any] | None:
        raise NotImplementedError

    def _save_root(self, digest: str, record: dict[str, Any]) -> None:
        raise NotImplementedError


class Memory:
    """The roots of lumped matrices, under the matrices' digests."""

    def __init__(self, store: RootStore | None = None) -> None:
        if store is not None and not isinstance(store, RootStore):
            raise InputError(f"store must be an algflex.Store, not a {type(store).__name__}")
        self._store, self._known = store, dict[str, Root]()

    def recall(self, lumped: Matrix) -> Root | None:
        digest = lumped.digest()
        if digest not in self._known and self._store and lumped.size >= _WORTH_STORING:
            record = self._store._load_root(digest)  # noqa: SLF001
            if record:
                self._known[digest] = Root.from_json(record)
        return self._known.get(digest)

    def keep(self, lumped: Matrix, root: Root) -> None:
        self._known[lumped.digest()] = root
        if self._store and lumped.size >= _WORTH_STORING:
            self._store._save_root(lumped.digest(), root.to_json())  # noqa: SLF001
