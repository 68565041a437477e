"""Note names for pitches that come as semitones alone."""

from collections import Counter
from collections.abc import Iterable

# Notes are placed on the line of fifths, where C is 0, G is 1, F is -1 and F♯ is 6.
_D = 2  # the middle of the white notes


def scale_steps(semitones: Iterable[int]) -> dict[int, int]:
    """For each height in semitones above B, a height in scale steps above the same B.

    Any twelve neighbours on the line of fifths name the twelve pitch classes. The twelve are
    taken under which the notes lie closest together on that line, which finds the piece's key.
    """
    counts = Counter(semitones)

    def place(semitone: int, flattest: int) -> int:
        return flattest + (7 * (semitone - 1) - flattest) % 12

    def spread(flattest: int) -> tuple[int, int]:
        places = [(place(semitone, flattest), count) for semitone, count in counts.items()]
        total = sum(count * fifths for fifths, count in places)
        squares = sum(count * fifths**2 for fifths, count in places)
        return counts.total() * squares - total**2, abs(total - _D * counts.total())

    flattest = min(range(-12, 7), key=spread)
    steps = {}
    for semitone in counts:
        fifths = place(semitone, flattest)
        octaves = (semitone - 1 - 7 * fifths) // 12
        steps[semitone] = 1 + 4 * fifths + 7 * octaves
    return steps
