"""The valid windows of a scheme: its short melodies, up to transposition.

Level k lists the valid melodies of k notes, in lexicographic order of their steps. Without its
first note a melody is one of the level below, its *tail*. A new last note must suit the tail,
which is already known, and the first note, which is one table look-up. So no melody is ever
spelled out, and the last level, with its tails, is the scheme's graph.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algflex import limits
from algflex.canon.melody import upper_and_lower
from algflex.canon.rules import Rules, fifth_of
from algflex.canon.scheme import Scheme
from algflex.errors import LimitError

Array = NDArray[Any]

_CHUNK = 1 << 17
_CHEAP = 1_000_000  # a level this small is built without asking where it leads


class NodeLimitError(LimitError):
    """A graph has too many nodes. `needed` is the limit that would, by estimate, admit it."""

    needed = math.inf


@dataclass(frozen=True, eq=False)
class Level:
    """For each window: the steps that may follow, as bits; its tail; and its first child."""

    masks: Array
    tails: Array
    starts: Array

    @property
    def size(self) -> int:
        return len(self.masks)

    def children(self, low: int = 0, high: int | None = None) -> tuple[Array, Array]:
        """The parent and the step of each continuation of a range of windows."""
        bits = np.unpackbits(self.masks[low:high].view(np.uint8), bitorder="little")
        places = np.flatnonzero(bits.view(bool))
        width = 8 * self.masks.itemsize
        return (places >> width.bit_length() - 1) + low, (places & width - 1).astype(np.uint8)

    def child(self, parents: Array, steps: Array) -> Array:
        """The index, in the next level, of each parent continued by a step."""
        one = self.masks.dtype.type(1)
        earlier = np.bitwise_count(self.masks[parents] & (one << steps) - one)
        index: Array = self.starts[parents] + earlier
        return index


def window_length(scheme: Scheme, rules: Rules) -> int:
    """The notes that a node must remember: the span, and one more to see parallels."""
    limits.require("the span", scheme.span, limits.SPAN)
    return max(1, scheme.span + rules.no_parallels)


def levels(scheme: Scheme, rules: Rules, max_nodes: int) -> Iterator[Level]:
    """Levels 0 to `window_length`. Level 0 is a stand-in whose one child every step leads to."""
    limits.require("the node limit", max_nodes, 2**32 - 1, least=1)
    modulus, length = rules.modulus, window_length(scheme, rules)
    dtype = np.min_scalar_type((1 << modulus) - 1)
    tables = _next_steps(scheme, rules, dtype)
    zero = np.zeros(1, np.uint32)
    below = Level(np.zeros(1, dtype), zero, zero)
    yield below
    # A window's key is its first step times the modulus, plus its last note.
    keys: Array = np.zeros(1, np.uint8 if modulus <= 16 else np.uint16)
    tails, masks = zero, tables[1][:1]
    for notes in range(1, length + 1):
        if notes == length:
            yield Level(masks, tails, zero[:0])  # children are not numbered
            return
        starts = np.zeros(len(masks) + 1, np.uint32)
        size = int(np.bitwise_count(masks).sum(dtype=np.int64))
        _require_room(
            size, size / max(len(masks), 1), range(notes + 1, length), tables, rules, max_nodes
        )
        np.cumsum(np.bitwise_count(masks), dtype=np.uint32, out=starts[1:])
        level = Level(masks, tails, starts)
        yield level
        old_keys, keys = keys, np.empty(size, keys.dtype)
        tails, masks = np.empty(size, np.uint32), np.empty(size, dtype)
        for low in range(0, level.size, _CHUNK):
            parents, steps = level.children(low, low + _CHUNK)
            here = slice(int(starts[low]), int(starts[low]) + len(parents))
            first, last = np.divmod(old_keys[parents], modulus)
            keys[here] = (first if notes > 1 else steps.astype(keys.dtype)) * modulus
            keys[here] += (last + steps) % modulus
            tails[here] = below.child(level.tails[parents], steps)
            masks[here] = level.masks[tails[here]]
            if notes + 1 in tables:
                masks[here] &= tables[notes + 1][keys[here]]
        below = level


def _next_steps(scheme: Scheme, rules: Rules, dtype: np.dtype[Any]) -> dict[int, Array]:
    """For windows of each length, by key: the steps that their first note allows next."""
    modulus = rules.modulus
    first, last, step = np.indices((modulus,) * 3, sparse=True)

    def members(intervals: Iterable[int]) -> Array:
        table = np.zeros(modulus, bool)
        table[list(intervals)] = True
        return table

    dissonant, above_bass = members(rules.forbid), members(rules.forbid_above_bass)
    banned = {1: ~members(range(modulus) if rules.steps is None else rules.steps)[step]}
    for early, late in combinations(scheme.voices, 2):
        lag, offset = late.time - early.time, (early.pitch - late.pitch) % modulus
        interval = (last + step + offset) % modulus  # of the early voice above the late one
        clash = dissonant[interval]
        if early.bass or late.bass:
            clash |= above_bass[interval if late.bass else -interval]
        banned[lag] = banned.get(lag, np.False_) | clash
        if rules.no_parallels:
            sign = 1 if upper_and_lower(early, late)[0] == early else -1
            perfect = members((0, sign * fifth_of(rules)))[(last + offset) % modulus]
            parallel = perfect & (step == first) & (step > 0)
            banned[lag + 1] = banned.get(lag + 1, np.False_) | parallel
    bits, keys = dtype.type(1) << np.arange(modulus, dtype=dtype), np.zeros((modulus,) * 2, dtype)
    return {notes: (keys + ~ban @ bits).ravel() for notes, ban in banned.items()}


def estimate_nodes(scheme: Scheme, rules: Rules) -> float:
    """A rough size of the graph, for doing large ones first."""
    if scheme.span > limits.SPAN:
        return math.inf
    tables = _next_steps(scheme, rules, np.dtype(np.uint64))
    return _project(1, rules.modulus, range(1, window_length(scheme, rules)), tables, rules)[0]


def _project(
    size: float, growth: float, lengths: range, tables: dict[int, Array], rules: Rules
) -> tuple[float, float]:
    """The last and the largest level to expect, if each rule still to come is independent."""
    peak = size
    for notes in lengths:
        if notes in tables:
            growth *= float(np.bitwise_count(tables[notes]).mean()) / rules.modulus
        size = min(size * growth, 1e300)
        peak = max(peak, size)
    return size, peak


def _require_room(
    size: int, growth: float, lengths: range, tables: dict[int, Array], rules: Rules, max_nodes: int
) -> None:
    """Refuse a level of `size` windows if it, or the graph that it heads for, is too large."""
    room = min(limits.DETOUR * max_nodes, max(2 * max_nodes, 2 * limits.BOUNDS_NODES), 2**32 - 1)
    if lengths and size <= _CHEAP:
        return
    # Windows may thin out, so the way has more room than the graph itself; and an estimate
    # refuses only when it is well past.
    final, peak = _project(size, growth, lengths, tables, rules)
    if final <= max_nodes * (1.5 if lengths else 1) and peak <= room:
        return
    if not lengths:
        amount = f"has {size:,} nodes"
    elif final > max_nodes:
        amount = (
            f"has an estimated {final:.2g} nodes" if final < 1e300 else "has far too many nodes"
        )
    else:
        amount = f"needs an estimated {peak:.2g} shorter windows"
    error = NodeLimitError(
        f"the graph {amount}, past the limit of {max_nodes:,} nodes; --max-nodes raises it"
    )
    error.needed = max(final, peak / 2) if final > max_nodes else math.inf
    raise error
