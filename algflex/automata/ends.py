"""Start and end weights, as users give them: by position, or by label."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence, Set
from typing import Any

from algflex.automata.exploration import ReadWeight, label_of
from algflex.errors import InputError, quote
from algflex.spectral.matrix import Array, exact

_HINTED = 6  # labels that a message lists


def read_vector(given: Any, labels: Sequence[str], role: str, read_weight: ReadWeight) -> Array:
    """The weight of each of the `labels`, from what is `given` as the `role` "start" or "end".

    `Automaton` lists the forms that it may take. `read_weight` checks each weight.

    >>> read_vector("b:3", ["a", "b"], "start", lambda weight, _: int(weight)).tolist()
    [0, 3]
    """
    if hasattr(given, "items"):
        return _by_label(given.items(), labels, role, read_weight)
    if isinstance(given, str):
        given = [given]
    if hasattr(given, "shape") and len(given.shape) == 2 and 1 in given.shape:
        given = [entry for row in given.tolist() for entry in row]
    if not isinstance(given, Iterable) or getattr(given, "shape", None) == ():
        raise InputError(f"{role} must be a vector, a set of labels, or a map of labels to weights")
    entries = list(given)
    if isinstance(given, Set):
        return _by_label(((label, 1) for label in entries), labels, role, read_weight)
    if entries and all(isinstance(entry, str) for entry in entries):
        known = set(map(_key, labels))
        pairs = [pair for entry in entries for pair in _listed(entry, known)]
        if not pairs:
            raise InputError(f"{role} names no label")
        return _by_label(pairs, labels, role, read_weight)
    if len(entries) != len(labels):
        raise InputError(
            f"{role} is a vector of length {len(entries):,}, but the graph has {len(labels):,} "
            "nodes; give labels as a set, or as a map to weights"
        )
    return exact(read_weight(entry, f"{role}, entry {k}") for k, entry in enumerate(entries, 1))


def _listed(text: str, known: set[str]) -> list[tuple[str, object]]:
    """The pairs in `a,b:2`. What is a label as it stands is never split."""
    pairs: list[tuple[str, object]] = []
    for item in [text] if _key(text) in known else filter(None, map(str.strip, text.split(","))):
        label, _, weight = item.rpartition(":")
        weighted = _key(item) not in known and _key(label.strip()) in known
        pairs.append((label.strip(), weight) if weighted else (item, 1))
    return pairs


def _by_label(
    pairs: Iterable[tuple[object, object]], labels: Sequence[str], role: str, read: ReadWeight
) -> Array:
    keys = list(map(_key, labels))
    times, index = Counter(keys), {key: number for number, key in enumerate(keys)}
    vector, seen = exact([0] * len(labels)), set[str]()
    for label, weight in pairs:
        key = _key(label_of(label))
        if key not in index:
            some = ", ".join(quote(name, 20) for name in labels[:_HINTED])
            more = ", …" * (len(labels) > _HINTED)
            raise InputError(f"{role}: no node has the label {quote(key)}; they are {some}{more}")
        if times[key] > 1:
            raise InputError(f"{role}: several nodes have the label {quote(key)}; give a vector")
        if key in seen:
            raise InputError(f"{role}: the label {quote(key)} is given twice")
        seen.add(key)
        vector[index[key]] = read(weight, f"{role}, label {quote(key)}")
    return vector


def _key(label: str) -> str:
    """An accent may be typed as part of its letter or after it."""
    return unicodedata.normalize("NFC", label)
