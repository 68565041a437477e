"""The definition of a valid melody, note by note."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from algflex.canon.rules import Rules, fifth_of
from algflex.canon.scheme import Scheme, Voice

_DIATONIC = ("unison or octave", "second", "third", "fourth", "fifth", "sixth", "seventh")


@dataclass(frozen=True, order=True)
class Violation:
    """A broken rule. Beats count from 1 at the first entry, and voices from 1 in order of entry.

    `rule` is `dissonance`, `above bass`, `parallel` or `step`. `interval` is that of the first of
    the `voices` above the second, or for a step that of the note above the one before it.
    """

    beat: int
    voices: tuple[int, ...]
    interval: int
    rule: str


def describe(violation: Violation, modulus: int) -> str:
    name = f"interval {violation.interval}"
    if modulus == 7:
        name = f"{_DIATONIC[violation.interval]} ({name})"
    if violation.rule == "step":
        return f"beat {violation.beat}: the melody moves up by a forbidden {name}"
    what = {"parallel": "move in parallel at the", "above bass": "sound, over the bass, the"}
    pair = f"voices {violation.voices[0]} and {violation.voices[1]}"
    return f"beat {violation.beat}: {pair} {what.get(violation.rule, 'sound the dissonant')} {name}"


def upper_and_lower(early: Voice, late: Voice) -> tuple[Voice, Voice]:
    """The bass is the lower voice; else the lower written pitch; else the later entry."""
    if late.bass or (not early.bass and early.pitch >= late.pitch):
        return early, late
    return late, early


class Counterpoint:
    """Judges melodies under one scheme and its rules."""

    def __init__(self, scheme: Scheme, rules: Rules) -> None:
        self._rules, self._pairs = rules, []
        start = scheme.voices[0].time
        for early, late in combinations(scheme.voices, 2):
            upper, lower = upper_and_lower(early, late)
            numbers = (scheme.voices.index(upper) + 1, scheme.voices.index(lower) + 1)
            self._pairs.append((
                late.time - early.time, early.time - start, 1 if upper == early else -1,
                upper.pitch - lower.pitch, lower.bass, numbers,
            ))  # fmt: skip

    def faults_at(self, melody: Sequence[int], n: int) -> Iterator[Violation]:
        """The rules that note n, counted from 0, breaks against the notes before it."""
        rules, modulus = self._rules, self._rules.modulus
        step = (melody[n] - melody[n - 1]) % modulus
        if n and rules.steps is not None and step not in rules.steps:
            yield Violation(n + 1, (1,), step, "step")
        for lag, entry, sign, transposition, over_bass, voices in self._pairs:
            if lag > n:
                continue
            interval = (sign * (melody[n] - melody[n - lag]) + transposition) % modulus
            if interval in rules.forbid:
                yield Violation(entry + n + 1, voices, interval, "dissonance")
            elif over_bass and interval in rules.forbid_above_bass:
                yield Violation(entry + n + 1, voices, interval, "above bass")
            if rules.no_parallels and lag < n and step and interval in (0, fifth_of(rules)):
                other_step = (melody[n - lag] - melody[n - lag - 1]) % modulus
                if other_step == step:
                    yield Violation(entry + n + 1, voices, interval, "parallel")

    def faults(self, melody: Sequence[int]) -> list[Violation]:
        return sorted(fault for n in range(len(melody)) for fault in self.faults_at(melody, n))
