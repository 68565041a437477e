"""The graph of a scheme: a node for each valid window, an edge for each note that may follow."""

from collections import deque
from dataclasses import dataclass
from typing import Self

import numpy as np

from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme
from algflex.canon.windows import Array, Level, levels


@dataclass(frozen=True, eq=False)
class WindowGraph:
    """All the levels of a scheme. The windows of the last are the nodes."""

    levels: tuple[Level, ...]
    modulus: int

    @classmethod
    def of(cls, scheme: Scheme, rules: Rules, max_nodes: int) -> Self:
        return cls(tuple(levels(scheme, rules, max_nodes)), rules.modulus)

    @property
    def length(self) -> int:
        return len(self.levels) - 1

    @property
    def size(self) -> int:
        return self.levels[-1].size

    def moves(self, notes: int) -> tuple[Array, Array, Array]:
        """The source, step and target of each way to go on after so many notes."""
        level = self.levels[min(notes, self.length)]
        sources, steps = level.children()
        if notes < self.length:
            return sources, steps, np.arange(len(sources))
        return sources, steps, self.levels[-2].child(level.tails[sources], steps)

    def melodies(self) -> list[tuple[int, ...]]:
        """Each node's notes, starting on 0."""
        notes = np.zeros((1, 1), np.uint8)
        for level in self.levels[1:-1]:
            parents, steps = level.children()
            notes = np.column_stack((notes[parents], (notes[parents, -1] + steps) % self.modulus))
        return list(map(tuple, notes.tolist()))


def successor_masks(scheme: Scheme, rules: Rules, max_nodes: int) -> tuple[Array, Array] | None:
    """The graph in about five bytes a node, or None where windows are single notes.

    The successors of node i are `firsts[i] + j` for each bit j of `masks[i]`: they all continue
    its tail, and the continuations of one window are adjacent.
    """
    below, top = deque(levels(scheme, rules, max_nodes), maxlen=2)
    if len(below.starts) == 1:
        return None
    firsts, masks, one = top.tails, top.masks, top.masks.dtype.type(1)
    chunk = 1 << 18
    for low in range(0, top.size, chunk):
        here = slice(low, low + chunk)
        offered, chosen = below.masks[firsts[here]], masks[here]
        packed, place = np.zeros_like(chosen), np.zeros_like(chosen)
        for step in range(rules.modulus):
            packed |= (chosen >> step & one) << place
            place += offered >> step & one
        firsts[here], masks[here] = below.starts[firsts[here]], packed
    return firsts, masks
