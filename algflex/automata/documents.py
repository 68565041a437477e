"""Reading an automaton file. `docs/automata.md` gives the format."""

from typing import Any

import numpy as np

from algflex import files, limits
from algflex.automata.acceptor import REJECTED, Acceptor
from algflex.automata.alphabets import as_alphabet
from algflex.automata.avoidance import avoiding
from algflex.automata.diagram import Diagram
from algflex.automata.exploration import ReadWeight
from algflex.automata.substitution import Substitution
from algflex.errors import InputError, quote
from algflex.spectral.matrix import Array, Matrix, exact

FORMAT, VERSION = "algflex automaton", 1

Document = dict[str, Any]


def write_document(diagram: Diagram, name: str) -> Document:
    """The JSON document of `diagram`, which is described as `name`."""
    return {"format": FORMAT, "version": VERSION, "name": name, **diagram.to_json()}


def read_document(document: Document, read_weight: ReadWeight) -> tuple[Diagram, str]:
    """The diagram that `document` defines, and its name. `read_weight` checks each weight.

    >>> document = {"format": FORMAT, "version": 1, "alphabet": "01", "avoid": ["11"]}
    >>> list(read_document(document, int)[0].labels)
    ['ε', '1']
    """
    files.require_format(document, FORMAT, VERSION)
    name = document.get("name", "")
    if not isinstance(name, str):
        raise _malformed('"name" must be a string')
    if "avoid" in document:
        _require_keys(document, "alphabet", "avoid")
        words, alphabet = _list(document, "avoid", str), as_alphabet(document["alphabet"])
        return avoiding(words, alphabet, limits.BOUNDS_NODES), name
    if "transitions" in document:
        _require_keys(document, "alphabet", "transitions", "accepting")
        return _acceptor(document), name
    is_substitution = document.get("substitution") is True
    _require_keys(document, "states", "start", "end", "edges", *["substitution"] * is_substitution)
    return _diagram(document, Substitution if is_substitution else Diagram, read_weight), name


def _acceptor(document: Document) -> Acceptor:
    # Only the expression for the empty word has no letters.
    alphabet = "" if document["alphabet"] == [] else as_alphabet(document["alphabet"])
    rows = _list(document, "transitions", list)
    if not rows or any(len(row) != len(alphabet) for row in rows):
        raise _malformed('"transitions" must have a row for each state, with an entry a letter')
    table = [[REJECTED if to is None else _state(to, len(rows)) for to in row] for row in rows]
    accepting = {_state(state, len(rows)) for state in _list(document, "accepting", int)}
    flags = [state in accepting for state in range(len(rows))]
    return Acceptor.of(alphabet, np.array(table, np.int32), flags)


def _diagram(document: Document, kind: type[Diagram], read_weight: ReadWeight) -> Diagram:
    labels = _list(document, "states", str)

    def entries(key: str, states: int) -> list[list[int]]:
        """Each is that many states, and then a weight."""
        found = []
        for entry in _list(document, key, list):
            if len(entry) != states + 1:
                raise _malformed(f'each entry of "{key}" must be [{"state, " * states}weight]')
            ends = [_state(state, len(labels)) for state in entry[:-1]]
            found.append([*ends, read_weight(entry[-1], f'"{key}" at {ends}')])
        return found

    def vector(key: str) -> Array:
        weights = exact([0] * len(labels))
        for state, weight in entries(key, 1):
            weights[state] += weight
        return weights

    sources, targets, weights = [*zip(*entries("edges", 2))] or [(), (), ()]
    matrix = Matrix.from_edges(len(labels), sources, targets, weights)
    return kind(matrix, vector("start"), vector("end"), labels)


def _require_keys(document: Document, *keys: str) -> None:
    for key in keys:
        if key not in document:
            raise _malformed(f'it lacks "{key}"')
    for key in document:
        if key not in ("format", "version", "name", *keys):
            raise _malformed(f"the key {quote(key)} does not belong with {', '.join(keys)}")


def _list(document: Document, key: str, kind: type) -> list[Any]:
    items = document[key]
    if not isinstance(items, list) or any(type(item) is not kind for item in items):
        nouns = {str: "strings", int: "integers", list: "lists"}
        raise _malformed(f'"{key}" must be a list of {nouns[kind]}')
    return items


def _state(number: object, size: int) -> int:
    if type(number) is not int or not 0 <= number < size:
        raise _malformed(f"{quote(number)} is not the number of one of its {size:,} states")
    return number


def _malformed(fault: str) -> InputError:
    return InputError(f"the automaton is malformed: {fault}")
