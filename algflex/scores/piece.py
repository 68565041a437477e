"""A score as plain notes, which is all that finding a canon or reading a melody needs."""

import math
from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

# Time counts ticks. This many to a whole note makes every tuplet up to ten a whole number of them.
WHOLE = 40_320
MIDI_B = 59  # the B below middle C, from which heights count


class Span(NamedTuple):
    """The time from `start` up to `end`."""

    start: int
    end: int

    def shared_with(self, other: "Span") -> int:
        return max(min(self.end, other.end) - max(self.start, other.start), 0)


class Note(NamedTuple):
    """`step` counts scale steps from the B below middle C, and `semitone` semitones."""

    onset: int
    end: int
    step: int
    semitone: int


class Part(NamedTuple):
    """One line of music: its notes are in order, and never overlap. Tied notes are one."""

    name: str
    notes: tuple[Note, ...]


class Bar(NamedTuple):
    """A bar's `metre` is its time signature, such as (3, 2)."""

    onset: int
    number: int
    metre: tuple[int, int]

    @property
    def full_length(self) -> int:
        """The ticks that the time signature asks for. An upbeat has fewer."""
        return WHOLE * self.metre[0] // self.metre[1]

    @property
    def beat(self) -> int:
        """A whole note, or in triple time the longest part of one that measures the bar.

        Editions often halve the values in triple time, so that the beat is written as a half note.
        """
        return math.gcd(WHOLE, self.full_length) if self.metre[0] % 3 == 0 else WHOLE


class Mark(NamedTuple):
    """The start of a section: a double bar line, or a heading."""

    onset: int
    title: str


@dataclass(frozen=True)
class Piece:
    """The parts from the top of the score down. `spelled` is False where the steps are inferred."""

    title: str
    parts: tuple[Part, ...]
    bars: tuple[Bar, ...]
    marks: tuple[Mark, ...]
    spelled: bool = True

    @property
    def end(self) -> int:
        return max((part.notes[-1].end for part in self.parts if part.notes), default=0)

    def bar_at(self, time: int) -> Bar:
        return self.bars[max(bisect_right(self.bars, time, key=lambda bar: bar.onset) - 1, 0)]

    def bars_of(self, span: Span) -> tuple[int, int]:
        """The numbers of the first and the last bar."""
        return self.bar_at(span.start).number, self.bar_at(span.end - 1).number


def bars_text(bars: tuple[int, int]) -> str:
    return f"bar {bars[0]}" if bars[0] == bars[1] else f"bars {bars[0]}-{bars[1]}"


def distinct_names(names: list[str]) -> list[str]:
    times = Counter(names)
    return [f"{n} (staff {i})" if times[n] > 1 else n for i, n in enumerate(names, 1)]
