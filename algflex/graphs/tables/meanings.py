"""What each distinct cell means. A table repeats few cells, so most cost only a look-up."""

from collections.abc import Callable, Sequence

import numpy as np

from algflex.errors import AlgflexError
from algflex.graphs.weights import integer_array
from algflex.spectral.matrix import Array

# Cells as text, or as the whole numbers that they spell in the plainest way.
Cells = Sequence[str] | Array

_REMEMBERED = 2**20  # distinct cells, beyond which remembering them costs more than it saves


class Meanings(dict[str, int]):
    """Maps a cell to the integer that `meaning` gives for it: a node's number, or a weight.

    >>> Meanings(len).of(["ab", "c", "ab"], [1, 2, 3])
    array([2, 1, 2])
    """

    def __init__(self, meaning: Callable[[str], int]) -> None:
        self._meaning = meaning
        self._numbers = np.array([np.iinfo(np.int64).max])  # ascending, up to one that no cell is
        self._values = np.zeros(1, np.int64)

    def __missing__(self, cell: str) -> int:
        value = self._meaning(cell)
        if len(self) < _REMEMBERED:
            self[cell] = value
        return value

    def of(self, cells: Cells, lines: Sequence[int]) -> Array:
        """The meanings of `cells`, which stand equally many on each of these `lines`.

        New cells are taken in order, and an error names the line of the first that is bad.
        """
        if not isinstance(cells, np.ndarray):
            return self._each(self.__getitem__, cells, range(len(cells)), len(cells), lines)
        distinct, inverse = np.unique(cells, return_inverse=True)
        places = np.searchsorted(self._numbers, distinct)
        values, new = self._values[places], np.flatnonzero(self._numbers[places] != distinct)
        if len(new):
            first = np.full(len(distinct), len(cells))
            np.minimum.at(first, inverse, np.arange(len(cells)))
            met = new[np.argsort(first[new])]
            texts = list(map(str, distinct[met].tolist()))
            values[met] = self._each(self._meaning, texts, first[met], len(cells), lines)
            if len(self._numbers) < _REMEMBERED:
                self._numbers = np.insert(self._numbers, places[new], distinct[new])
                self._values = np.insert(self._values, places[new], values[new])
        return values[inverse]

    @staticmethod
    def _each(
        meaning: Callable[[str], int],
        texts: Sequence[str],
        places: Sequence[int] | Array,
        count: int,
        lines: Sequence[int],
    ) -> Array:
        found: list[int] = []
        try:
            found.extend(map(meaning, texts))
        except AlgflexError as error:
            line = lines[places[len(found)] * len(lines) // count]
            raise type(error)(f"line {line}: {str(error).removeprefix(': ')}") from error
        return integer_array(found)
