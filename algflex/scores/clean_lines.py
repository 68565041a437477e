"""The clean lines of a scheme, as the walks of a graph.

A line is clean if its score has no fault and can be sung. Its *floor* is the lowest height
allowed to it, and it stays within a tenth of that. A node is a floor and the last few heights.
One melody may have several clean lines and floors, so several walks may spell it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from algflex import progress
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme
from algflex.canon.windows import Array
from algflex.errors import LimitError
from algflex.scores.written import WrittenRules, tenth


@dataclass(frozen=True, eq=False)
class LineGraph:
    """Walks start at node 0, and spell the `heights` of the nodes after it.

    The successors of node i are `targets[starts[i]:starts[i + 1]]`.
    """

    heights: Array
    starts: Array
    targets: Array
    modulus: int

    @property
    def size(self) -> int:
        return len(self.heights)

    def successors(self, node: int) -> Array:
        return self.targets[self.starts[node] : self.starts[node + 1]]

    def edges_from(self, nodes: Array) -> tuple[Array, Array]:
        """For each edge out of these nodes, the place of its source among them, and its target."""
        firsts = self.starts[nodes]
        degrees = self.starts[nodes + 1] - firsts
        places = np.repeat(np.arange(len(nodes)), degrees)
        edges = np.arange(len(places)) + (firsts - np.cumsum(degrees) + degrees)[places]
        return places, self.targets[edges]

    def sum_over_successors(self, values: Array) -> Array:
        running = np.concatenate((np.zeros(1, values.dtype), np.cumsum(values[self.targets])))
        return np.diff(running[self.starts])


def clean_lines(scheme: Scheme, rules: Rules, length: int, max_nodes: int) -> LineGraph:
    """The graph for lines of `length` notes, built from their windows of 1, 2, 3, … notes."""
    written, modulus = WrittenRules(scheme, rules, length), rules.modulus
    memory, choices = written.memory(octaves_only=False), tenth(modulus) + 1
    floors, windows = np.arange(modulus, dtype=np.int8), np.zeros((modulus, 0), np.int8)
    heights, degrees, targets = [np.zeros(1, np.int8)], [], []
    nodes = 1
    with progress.stage("Listing the singable windows", memory + 1) as advance:
        for notes in range(1, memory + 2):
            allowed = np.column_stack(
                [written.clean(np.column_stack((windows, floors + k))) for k in range(choices)]
            )
            degrees.append(allowed.sum(axis=1) if notes > 1 else np.array([allowed.sum()]))
            if notes <= memory:
                _require_room(nodes + int(degrees[-1].sum()), max_nodes)
            parents, above_floor = np.nonzero(allowed)
            new = floors[parents] + above_floor.astype(np.int8)
            if notes <= memory:
                floors, windows = floors[parents], np.column_stack((windows[parents], new))
                heights.append(new)
                targets.append(nodes + np.arange(len(new)))
                nodes += len(new)
            else:  # a full window forgets its first note, and becomes another of its level
                known = _as_keys(floors, windows)
                following = _as_keys(floors[parents], windows[parents, 1:], new)
                targets.append(nodes - len(known) + np.searchsorted(known, following))
            advance(1)
    starts = np.concatenate(([0], np.cumsum(np.concatenate(degrees))))
    return LineGraph(np.concatenate(heights), starts, np.concatenate(targets), modulus)


def _as_keys(*columns: Array) -> Array:
    """Rows of small heights as strings, which sort as the windows of a level do."""
    rows = np.ascontiguousarray(np.column_stack(columns))
    return rows.view(f"S{rows.shape[1]}").ravel()


def _require_room(nodes: int, max_nodes: int) -> None:
    if nodes > max_nodes:
        raise LimitError(
            f"the singable melodies are out of reach: their graph has at least {nodes:,} nodes, "
            f"past the limit of {max_nodes:,}; --max-nodes raises it"
        )


def one_walk_a_melody(
    graph: LineGraph, fixed: Sequence[int | None], max_work: int
) -> LineGraph | None:
    """A graph with exactly one walk for each melody that fits `fixed`, by the subset construction.

    Its nodes are sets of the given graph's, and its heights are notes. The result is None if the
    sets met on the way have more than `max_work` members in all.
    """
    opening = next((place for place, note in enumerate(fixed) if note is None), len(fixed))
    owners, members = np.zeros(1, np.int64), np.zeros(1, np.int64)
    numbers: dict[bytes, int] = {}
    notes, sources, targets = [0], [], []
    for place, required in enumerate(fixed):
        places, reached = graph.edges_from(members)
        max_work -= len(reached)
        if max_work < 0:
            return None
        moves = owners[places] * graph.modulus + graph.heights[reached] % graph.modulus
        pairs = np.unique(moves * graph.size + reached)
        if place < opening:  # a set met here has only one way on, so it must not be met again
            pairs, numbers = pairs[pairs // graph.size % graph.modulus == required], {}
        elif place == opening:
            numbers = {}
        moves, members = np.divmod(pairs, graph.size)
        cuts = np.flatnonzero(np.diff(moves, prepend=-1, append=-1))
        new_owners = []
        for move, (low, high) in zip(moves[cuts[:-1]].tolist(), pairwise(cuts.tolist())):
            number = numbers.setdefault(members[low:high].tobytes(), len(notes))
            sources.append(move // graph.modulus)
            targets.append(number)
            new_owners.append(number if number == len(notes) else -1)
            if number == len(notes):
                notes.append(move % graph.modulus)
        owners = np.repeat(np.array(new_owners, np.int64), np.diff(cuts))
        owners, members = owners[owners >= 0], members[owners >= 0]
        if not len(owners):
            break
    starts = np.searchsorted(sources, np.arange(len(notes) + 1))
    return LineGraph(np.array(notes), starts, np.array(targets, np.int64), graph.modulus)
