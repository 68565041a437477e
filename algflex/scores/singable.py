"""Drawing exactly uniformly from the melodies that have a clean score.

A walk in the graph of clean lines is drawn uniformly. If k walks spell its melody, it is kept
with probability 1/k, so every melody is equally likely. Where it is small enough, the graph is
first changed so that k is always 1, and the melodies can then be counted too.
"""

import random
from collections import Counter
from collections.abc import Sequence

import numpy as np

from algflex import limits, progress
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme
from algflex.canon.windows import Array
from algflex.errors import LimitError
from algflex.scores.clean_lines import LineGraph, clean_lines, one_walk_a_melody

_SUBSET_WORK = 3_000_000  # a few seconds; the sets outnumber the nodes about tenfold
_DRAWN_NOTES = 1_000_000  # in all attempts together, which is some tens of seconds
_WEIGHT_BITS = 31  # so that a weight, rounded up, fits four bytes


def draw_line(
    scheme: Scheme, rules: Rules, fixed: Sequence[int | None], seed: int, max_nodes: int
) -> tuple[list[int], int | None] | None:
    """The smoothest clean line of a random melody, and the number of melodies if that is known.

    `fixed` has the note required at each place, or None. The result is None if no melody fits.
    """
    limits.require("the node limit", max_nodes, 2**32 - 1, least=1)
    lines = clean_lines(scheme, rules, len(fixed), max_nodes)
    unambiguous = one_walk_a_melody(lines, fixed, _SUBSET_WORK)
    if unambiguous and unambiguous.size * len(fixed) > limits.SINGABLE_WORK:
        unambiguous = None
    graph = unambiguous or lines
    limits.require(
        "the work of composing a singable melody, nodes times notes,",
        graph.size * len(fixed),
        limits.SINGABLE_WORK,
    )
    walks, generator = _Walks(graph, fixed), random.Random(seed)
    if not walks.exist:
        return None
    with progress.stage("Drawing a melody") as advance:
        for _ in range(_DRAWN_NOTES // len(fixed)):
            melody = walks.draw(generator)
            if melody and not generator.randrange(_walks_that_spell(graph, melody)):
                return _smoothest(lines, melody), walks.count() if unambiguous else None
            advance(1)
    raise LimitError(
        f"a uniform draw of {len(fixed):,} singable notes is out of reach: ask for fewer"
    )


class _Walks:
    """The walks from node 0 that fit the fixed notes.

    A node's weight at a place is the sum of its successors' weights at the next, divided by that
    place's power of two and rounded up. A draw that falls into what the rounding added is given
    up. So every walk has exactly the same chance, though no weight is a long integer.
    """

    def __init__(self, graph: LineGraph, fixed: Sequence[int | None]) -> None:
        self._graph = graph
        self._weights = np.zeros((len(fixed) + 1, graph.size), np.uint32)
        self._shifts = [0] * len(fixed)
        notes, degrees = graph.heights % graph.modulus, np.diff(graph.starts)
        self._weights[0, 0] = 1
        with progress.stage("Counting the melodies", 2 * len(fixed)) as advance:
            for place, required in enumerate(fixed):  # first mark where a walk can be
                reached = graph.targets[np.repeat(self._weights[place] > 0, degrees)]
                self._weights[place + 1, reached] = required is None or notes[reached] == required
                advance(1)
            for place in reversed(range(len(fixed))):
                sums = graph.sum_over_successors(self._weights[place + 1].astype(np.int64))
                sums *= self._weights[place]
                shift = max(int(sums.max()).bit_length() - _WEIGHT_BITS, 0)
                self._weights[place], self._shifts[place] = -(-sums >> shift), shift
                advance(1)
        self.exist = bool(self._weights[0, 0])

    def draw(self, generator: random.Random) -> list[int] | None:
        graph, node, melody = self._graph, 0, []
        for place, shift in enumerate(self._shifts):
            rank = generator.randrange(int(self._weights[place, node]) << shift)
            successors = graph.successors(node)
            for successor, weight in zip(successors, self._weights[place + 1, successors].tolist()):
                rank -= weight
                if rank < 0:
                    node = successor
                    break
            else:
                return None
            melody.append(int(graph.heights[node]) % graph.modulus)
        return melody

    def count(self) -> int:
        ways: Array = np.where(self._weights[-1], 1, 0).astype(object)
        for weights in self._weights[-2::-1]:
            ways = np.where(weights, self._graph.sum_over_successors(ways), 0)
        return int(ways[0])


def _steps_to(graph: LineGraph, node: int, note: int) -> list[int]:
    return [n for n in graph.successors(node).tolist() if graph.heights[n] % graph.modulus == note]


def _walks_that_spell(graph: LineGraph, melody: list[int]) -> int:
    ways = Counter({0: 1})
    for note in melody:
        before, ways = ways, Counter()
        for node, count in before.items():
            for successor in _steps_to(graph, node, note):
                ways[successor] += count
    return ways.total()


def _smoothest(graph: LineGraph, melody: list[int]) -> list[int]:
    """Of the melody's clean lines, the one with the least sum of squared leaps."""
    trail = [{0: (0, 0)}]  # for each node reached, the least cost and the node before it
    for note in melody:
        reached: dict[int, tuple[int, int]] = {}
        for node, (cost, _) in trail[-1].items():
            for successor in _steps_to(graph, node, note):
                leap = int(graph.heights[successor] - graph.heights[node]) if node else 0
                offer = cost + leap**2, node
                reached[successor] = min(reached.get(successor, offer), offer)
        trail.append(reached)
    node, line = min(trail[-1], key=trail[-1].__getitem__), []
    for reached in trail[:0:-1]:
        line.append(int(graph.heights[node]))
        node = reached[node][1]
    return line[::-1]
