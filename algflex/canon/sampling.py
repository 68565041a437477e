"""Drawing a valid melody exactly uniformly.

Counting backward gives, for each position and window, the number of ways to finish. One random
integer below the total then names one melody, so no dead end is ever entered.
"""

import math
import random
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from algflex import limits, progress
from algflex.canon.melody import Counterpoint, describe
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme, undilate
from algflex.canon.window_graph import WindowGraph
from algflex.canon.windows import Array
from algflex.errors import InputError
from algflex.numerals import plural

Notes = Sequence[int]


def fixed_notes(
    scheme: Scheme, rules: Rules, length: int, start: Notes, end: Notes
) -> list[int | None] | None:
    """The note required at each place, if any. None if the start and the end disagree."""
    for name, notes in (("start", start), ("end", end)):
        if len(notes) > length:
            raise InputError(
                f"the {name} has {plural(len(notes), 'note')}, more than the length {length}"
            )
        if faults := Counterpoint(scheme, rules).faults(notes):
            raise InputError(f"the {name} is already invalid: {describe(faults[0], rules.modulus)}")
    fixed: list[int | None] = [*start, *[None] * (length - len(start))]
    for place, note in enumerate(end, length - len(end)):
        if fixed[place] not in (None, note):
            return None
        fixed[place] = note
    return fixed


def draw_melody(
    scheme: Scheme, rules: Rules, fixed: list[int | None], seed: int, max_nodes: int
) -> tuple[tuple[int, ...], int] | None:
    """A melody with the fixed notes, and the number that it was drawn from; or None."""
    length = len(fixed)
    reduced, unit = undilate(scheme, rules)
    graph = WindowGraph.of(reduced, rules, max_nodes)
    both_ends = fixed[0] is not None and fixed[-1] is not None and None in fixed
    work = graph.size * length * (1 + length // (500 * unit)) * (rules.modulus if both_ends else 1)
    limits.require("the work of composing, nodes times notes,", work, limits.COMPOSE_WORK)
    melody, total, generator = [0] * length, 1, random.Random(seed)
    with progress.stage("Counting the melodies", 2 * length) as advance:
        for first in range(min(unit, length)):  # the strands of a dilated scheme are independent
            strand = _Strand(graph, fixed[first::unit], advance)
            if not strand.total:
                return None
            melody[first::unit] = strand.melody(generator.randrange(strand.total))
            total *= strand.total
    return tuple(melody), total


class _Strand:
    """The melodies of one undilated strand, some of whose notes are fixed.

    The graph knows only steps. Where a free note lies between fixed ones, the pitch must be
    followed too, so a table has a column for each pitch; elsewhere one column does.
    """

    def __init__(
        self, graph: WindowGraph, fixed: list[int | None], advance: Callable[[int], None]
    ) -> None:
        self._graph, self._fixed, self._advance = graph, fixed, advance
        self._moves = cache(graph.moves)
        places = [i for i, note in enumerate(fixed) if note is not None]
        self._anchor = places[0] if places else None
        self._pitched = bool(places) and places[-1] - places[0] >= len(places)
        self._width = graph.modulus if self._pitched else 1
        # Only every so many tables are kept, and those between are counted again when needed.
        self._stride = math.isqrt(len(fixed)) + 1
        table = self._restricted(np.ones((self._size(len(fixed)), self._width), object), len(fixed))
        self._kept = {len(fixed): table}
        for notes in range(len(fixed) - 1, 0, -1):
            table = self._before(table, notes)
            if notes % self._stride == 1:
                self._kept[notes] = table
        self._openings: list[int] = self._kept[1][0].tolist()
        self._shifts = 1 if places else graph.modulus
        self.total = sum(self._openings) * self._shifts

    def _size(self, notes: int) -> int:
        return self._graph.levels[min(notes, self._graph.length)].size

    def _restricted(self, table: Array, notes: int) -> Array:
        if self._pitched and self._fixed[notes - 1] is not None:
            table[:, np.arange(self._width) != self._fixed[notes - 1]] = 0
        return table

    def _choices(self, notes: int) -> tuple[Array, Array, Array]:
        """The moves after so many notes that fit the fixed ones."""
        sources, steps, targets = self._moves(min(notes, self._graph.length))
        last, following = self._fixed[notes - 1 : notes + 1]
        if last is None or following is None:
            return sources, steps, targets
        fits = steps == (following - last) % self._graph.modulus
        return sources[fits], steps[fits], targets[fits]

    def _before(self, after: Array, notes: int) -> Array:
        """The ways to finish from `notes` notes, given those from one more."""
        sources, steps, targets = self._choices(notes)
        pitches = (np.arange(self._width) + steps[:, None]) % self._width
        first = np.flatnonzero(np.diff(sources, prepend=-1))
        table = np.zeros((self._size(notes), self._width), object)
        table[sources[first]] = np.add.reduceat(after[targets[:, None], pitches], first)
        self._advance(1)
        return self._restricted(table, notes)

    def melody(self, rank: int) -> list[int]:
        """The melody with this rank among all `total`."""
        rank, shift = divmod(rank, self._shifts)
        pitch, rank = _locate(self._openings, rank)
        melody, node, tables = [pitch], 0, dict[int, Array]()
        for notes in range(1, len(self._fixed)):
            if notes + 1 not in tables:
                ahead = min(kept for kept in self._kept if kept > notes)
                tables = {ahead: self._kept[ahead]}
                for earlier in range(ahead - 1, notes, -1):
                    tables[earlier] = self._before(tables[earlier + 1], earlier)
            sources, steps, targets = self._choices(notes)
            here = slice(*np.searchsorted(sources, [node, node + 1]))
            pitches = (melody[-1] + steps[here].astype(int)) % self._graph.modulus
            choice, rank = _locate(
                tables[notes + 1][targets[here], pitches % self._width].tolist(), rank
            )
            melody.append(int(pitches[choice]))
            node = targets[here][choice]
        if self._anchor is not None:
            shift = (self._fixed[self._anchor] or 0) - melody[self._anchor]
        return [(note + shift) % self._graph.modulus for note in melody]


def _locate(counts: list[int], rank: int) -> tuple[int, int]:
    """Which of several runs a rank falls in, and its rank within that run."""
    index = 0
    while rank >= counts[index]:
        rank, index = rank - counts[index], index + 1
    return index, rank
