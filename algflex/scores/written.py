"""The rules as they apply to a written score, whose notes have octaves.

A *height* counts scale steps, or semitones, from the B below middle C: it is a note plus some
octaves. A *line* is a melody's heights, which every voice sings transposed exactly as the scheme
writes it. Each test here takes many lines at once, as the rows of an array, and judges their last
note against those before it.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from algflex.canon.melody import upper_and_lower
from algflex.canon.notes import NATURALS
from algflex.canon.rules import Rules, fifth_of
from algflex.canon.scheme import Scheme, Voice
from algflex.canon.windows import Array

_TRITONE = 6


class ScoreFault(NamedTuple):
    """A place where the written score breaks a rule, although the melody keeps it.

    Attributes:
        beat: The beat, which is also the bar. Beats count from 1 at the first entry.
        rule: `below bass` if a voice sounds below the bass; `step` if an allowed step is written
            the long way round, as a sixth for a third; `parallel` if two voices move in fifths
            or octaves, as they can when they have crossed.
        voices: The voices concerned, counted from 1 in order of entry.
    """

    beat: int
    rule: str
    voices: tuple[int, ...]

    def to_json(self) -> dict[str, Any]:
        """The fault as `algflex compose --json` prints it."""
        return {"beat": self.beat, "rule": self.rule, "voices": list(self.voices)}

    def __str__(self) -> str:
        sentences = {
            "below bass": "voice {0} lies below the bass",
            "step": "the melody leaps where an allowed step was meant",
            "parallel": "voices {0} and {1} move in parallel fifths or octaves",
        }
        return f"bar {self.beat}: {sentences[self.rule].format(*self.voices)}"


def tenth(modulus: int) -> int:
    return modulus + modulus // 3


class WrittenRules:
    """Judges the lines of melodies of `length` notes, under one scheme and its rules."""

    def __init__(self, scheme: Scheme, rules: Rules, length: int) -> None:
        self._voices, self._rules = scheme.voices, rules
        self._pairs = [
            (late.time - early.time, early, late)
            for early, late in combinations(scheme.voices, 2)
            if late.time - early.time < length
        ]

    def memory(self, *, octaves_only: bool) -> int:
        """How many earlier notes a new one is compared with, by `faults` alone or by all tests."""
        parallels = self._rules.no_parallels
        lags = [
            lag + parallels
            for lag, early, late in self._pairs
            if parallels or early.bass or late.bass or not octaves_only
        ]
        return max(lags, default=1)

    def faults(self, lines: Array) -> Iterator[tuple[ScoreFault, Array]]:
        """Each fault that octaves can cause, timed from the last note, and the lines with it."""
        modulus, known = self._rules.modulus, lines.shape[1]
        if self._rules.steps is not None and known > 1:
            yield ScoreFault(0, "step", (1,)), 2 * abs(lines[:, -1] - lines[:, -2]) > modulus
        for lag, early, late in self._pairs:
            entry = early.time - self._voices[0].time
            if lag < known and (early.bass or late.bass):
                above = _above(lines, early, late)
                upper, crossed = (late, above > 0) if early.bass else (early, above < 0)
                yield ScoreFault(entry, "below bass", self._numbers(upper)), crossed
            if lag + 1 < known and self._rules.no_parallels:
                now = abs(_above(lines, early, late)) % modulus
                before = abs(_above(lines[:, :-1], early, late)) % modulus
                moving = _leaps(lines, 0) * _leaps(lines, lag) != 0
                perfect = (now == 0) | (now == fifth_of(self._rules))
                fault = ScoreFault(entry, "parallel", self._numbers(early, late))
                yield fault, moving & perfect & (now == before)

    def faults_of(self, line: Sequence[int]) -> list[ScoreFault]:
        whole = np.array([line])
        return sorted(
            fault._replace(beat=fault.beat + notes)
            for notes in range(1, len(line) + 1)
            for fault, present in self.faults(whole[:, :notes])
            if present[0]
        )

    def clean(self, lines: Array) -> Array:
        """Whether the last note is valid, faultless as written, and reached by a singable leap."""
        spoiled = np.zeros(len(lines), bool)
        for _, present in self.faults(lines):
            spoiled |= present
        if lines.shape[1] > 1:
            for present in (*self._invalid(lines), *self._unsingable(lines)):
                spoiled |= present
        return ~spoiled

    def _invalid(self, lines: Array) -> Iterator[Array]:
        """The rules of `canon.melody`, which ignore octaves."""
        rules, modulus, known = self._rules, self._rules.modulus, lines.shape[1]
        step = _leaps(lines, 0) % modulus
        if rules.steps is not None:
            yield ~np.isin(step, rules.steps)
        for lag, early, late in self._pairs:
            if lag >= known:
                continue
            upper, lower = upper_and_lower(early, late)
            interval = _above(lines, early, late) * (1 if upper == early else -1) % modulus
            yield np.isin(interval, rules.forbid + rules.forbid_above_bass * lower.bass)
            if rules.no_parallels and lag + 1 < known:
                together = (step != 0) & (step == _leaps(lines, lag) % modulus)
                yield together & np.isin(interval, (0, fifth_of(rules)))

    def _unsingable(self, lines: Array) -> Iterator[Array]:
        modulus, leap = self._rules.modulus, abs(_leaps(lines, 0))
        yield (leap > fifth_of(self._rules)) & (leap != modulus)
        for pitch in {voice.pitch % modulus for voice in self._voices}:
            notes = (lines[:, -2:] + pitch) % modulus
            yield abs(_leaps(np.take(NATURALS, notes) if modulus == 7 else notes, 0)) == _TRITONE

    def _numbers(self, *voices: Voice) -> tuple[int, ...]:
        return tuple(self._voices.index(voice) + 1 for voice in voices)


def _above(lines: Array, early: Voice, late: Voice) -> Array:
    """How far the early voice, on the last note, lies above the late one."""
    distance: Array = lines[:, -1] - lines[:, -1 - (late.time - early.time)]
    return distance.astype(np.int64) + (early.pitch - late.pitch)


def _leaps(lines: Array, ago: int) -> Array:
    leaps: Array = lines[:, -1 - ago] - lines[:, -2 - ago]
    return leaps.astype(np.int64)
