"""Choosing octaves: the model has none, but singers do."""

from collections.abc import Sequence

from algflex.canon.scheme import Scheme

# Heights count scale steps, or semitones, from the B below middle C. A note's height is the note
# itself plus some octaves.


def voice_heights(scheme: Scheme, melody: Sequence[int], modulus: int) -> list[list[int]]:
    """Each voice's notes as heights: one line, transposed exactly as the scheme writes it."""
    line = _line(melody, modulus)
    pitches = [voice.pitch for voice in scheme.voices]
    # Centre the whole choir near middle C.
    middle = (min(line) + max(line) + min(pitches) + max(pitches)) / 2
    shift = round((modulus / 7 - middle) / modulus) * modulus
    return [[height + pitch + shift for height in line] for pitch in pitches]


def _line(melody: Sequence[int], modulus: int) -> list[int]:
    """The octaves with the least sum of squared leaps, within the compass of a tenth."""
    compass = modulus + modulus // 3
    best: tuple[int, list[int]] | None = None
    for floor in range(modulus):
        costs, trail = dict[int, int](), []
        for note in melody:
            heights = range(floor + (note - floor) % modulus, floor + compass + 1, modulus)
            came = {
                h: min(
                    ((cost + (h - last) ** 2, last) for last, cost in costs.items()), default=(0, h)
                )
                for h in heights
            }
            costs = {h: cost for h, (cost, _) in came.items()}
            trail.append(came)
        line = [min(costs, key=costs.__getitem__)]
        for came in trail[:0:-1]:
            line.append(came[line[-1]][1])
        if best is None or min(costs.values()) < best[0]:
            best = min(costs.values()), line[::-1]
    assert best is not None
    return best[1]
