"""Choosing octaves: the model has none, but singers do."""

from collections.abc import Sequence

import numpy as np

from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme
from algflex.canon.windows import Array
from algflex.scores.written import WrittenRules, tenth

# The search keeps one partial line for each choice of the octaves that still matter. This many
# hold them all for the last eight notes, even in two octaves; past that the best are kept.
_MOST_LINES = 16_384
_FEWEST_LINES = 64
_WORK = 20_000_000  # lines × notes × notes remembered, so that a long score takes seconds


def choose_line(scheme: Scheme, rules: Rules, melody: Sequence[int]) -> list[int]:
    """The melody's heights: with the fewest faults, then in the least compass, then smoothest.

    The compass is a tenth, a twelfth or two octaves.
    """
    written, modulus = WrittenRules(scheme, rules, len(melody)), rules.modulus
    found = []
    for compass in (tenth(modulus), 2 * modulus - (modulus * 3 // 7), 2 * modulus):
        faults, line = _best_line(written, melody, modulus, compass)
        found.append((faults, compass, line))
        if not faults:
            break
    return min(found)[2]


def voice_heights(scheme: Scheme, line: Sequence[int], modulus: int) -> list[list[int]]:
    """Each voice's heights: the line, transposed exactly as the scheme writes it."""
    pitches = [voice.pitch for voice in scheme.voices]
    # Centre the whole choir near middle C.
    middle = (min(line) + max(line) + min(pitches) + max(pitches)) / 2
    shift = round((modulus / 7 - middle) / modulus) * modulus
    return [[height + pitch + shift for height in line] for pitch in pitches]


def with_bass_lowest(scheme: Scheme, modulus: int) -> Scheme:
    """The scheme with its bass below the other voices by as few octaves as will do, if any.

    The leader keeps its pitch, so where it is the bass the others go up.
    """
    bass = next((voice for voice in scheme.voices if voice.bass), None)
    others = [voice.pitch for voice in scheme.voices if not voice.bass]
    if bass is None or not others or bass.pitch < min(others):
        return scheme
    drop = ((bass.pitch - min(others)) // modulus + 1) * modulus
    lift = drop if bass == scheme.voices[0] else 0
    return Scheme((v.time, v.pitch + lift - drop * v.bass, v.bass) for v in scheme.voices)


def _best_line(
    written: WrittenRules, melody: Sequence[int], modulus: int, compass: int
) -> tuple[int, list[int]]:
    """The least number of faults within a compass, and the line with the least squared leaps.

    Two partial lines with the same lowest allowed height (their floor) and the same recent
    heights have the same future, so only the better one goes on.
    """
    memory = written.memory(octaves_only=True)
    room = min(max(_WORK // (len(melody) * memory), _FEWEST_LINES), _MOST_LINES)
    fault_cost = len(melody) * compass**2  # more than all the leaps together
    floors, costs = np.arange(modulus, dtype=np.int8), np.zeros(modulus, np.int64)
    recent = np.zeros((modulus, 0), np.int8)
    trail: list[tuple[Array, Array]] = []
    for note in melody:
        options = np.arange(note, modulus + compass, modulus, dtype=np.int8)
        above_floor = options - floors[:, None]
        parents, chosen = np.nonzero((above_floor >= 0) & (above_floor <= compass))
        lines = np.column_stack((recent[parents], options[chosen]))
        floors, costs = floors[parents], costs[parents]
        if trail:
            costs += (lines[:, -1] - lines[:, -2]).astype(np.int64) ** 2
        for _, present in written.faults(lines):
            costs += fault_cost * present
        recent = lines[:, -memory:]
        kept = _cheapest_of_each(np.column_stack((floors, recent)), costs)[:room]
        floors, costs, recent = floors[kept], costs[kept], recent[kept]
        trail.append((parents[kept].astype(np.int32), recent[:, -1].copy()))
    line, index = [], 0
    for parents, heights in reversed(trail):
        line.append(int(heights[index]))
        index = parents[index]
    return int(costs[0]) // fault_cost, line[::-1]


def _cheapest_of_each(rows: Array, costs: Array) -> Array:
    """The index of the cheapest of each set of equal rows, cheapest first."""
    order = np.argsort(costs, kind="stable")
    as_bytes = np.ascontiguousarray(rows[order]).view(f"V{rows.shape[1]}").ravel()
    cheapest: Array = order[np.sort(np.unique(as_bytes, return_index=True)[1])]
    return cheapest
