"""Reading the canons in a piece: which imitations are canonic, and which belong together."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from algflex.canon.scheme import Scheme
from algflex.scores import imitation
from algflex.scores.imitation import LONG_RUN, Answer, Line, Run
from algflex.scores.piece import WHOLE, Piece, Span
from algflex.scores.sections import Section, sections_of

# In Palestrina's masses, these two thresholds together part canon from free imitation.
_NOTES = 16
_SHARE = 0.8  # of the follower's notes in the section
_SHORT_RUN = 8  # notes are enough if they are the whole of both parts, or continue on another staff
_LATE_VOICE = 5  # notes are enough for one more voice of a canon already found
_TOGETHER = 0.2  # of a follower's notes must sound against the leader, or it is an echo


@dataclass(frozen=True)
class Reading:
    """A canon as read from a score. `parts` are in order of entry, and `beat` in whole notes.

    `notes` is the most that a follower repeats. Of the `sung` notes of all the followers in the
    section, `matched` are canonic.
    """

    scheme: Scheme
    beat: Fraction
    parts: tuple[str, ...]
    section: Section
    span: Span
    notes: int
    matched: int
    sung: int


class Readings(NamedTuple):
    """The canons of a piece, and the sections whose canon has voices at different speeds."""

    canons: list[Reading]
    mensural: list[Section]


def read_canons(piece: Piece) -> Readings:
    sections = sections_of(piece)
    breaks = frozenset(section.span.start for section in sections)
    lines = [Line.of(part, breaks) for part in piece.parts]
    found = Readings([], [])
    for section in sections:
        pairs = list(_canonic_pairs(lines, section.span))
        plain = [p for p in pairs if not imitation.drifts_into(lines, p.runs[0], section.span)]
        if len(plain) < len(pairs):
            found.mensural.append(section)
        for group in _groups(plain):
            group.admit_late_voices(lines, section.span)
            _append(found.canons, _reading(piece, lines, section, group))
    return found


class _Pair(NamedTuple):
    """A leader and a follower: one run, or several in turn if either changes staff."""

    runs: list[Run]
    sung: int

    @property
    def matched(self) -> int:
        return sum(len(run.notes) for run in self.runs)


def _canonic_pairs(lines: list[Line], span: Span) -> Iterator[_Pair]:
    alike: dict[tuple[int, int], list[Run]] = defaultdict(list)
    for answer in imitation.suggested_answers(lines, span):
        run = imitation.best_run(lines, answer, span)
        if len(run.notes) >= _SHORT_RUN:
            alike[answer.lag, answer.interval].append(run)
    for runs in alike.values():
        runs.sort(key=lambda run: -len(run.notes))
        while runs:
            chain = [runs[0]]
            for run in runs[1:]:
                if _continues(chain, run):
                    chain.append(run)
            options = (_pair(lines, chain, span), _pair(lines, chain[:1], span))
            pair = next((pair for pair in options if _is_canonic(lines, pair)), None)
            runs = [run for run in runs[1:] if not pair or run not in pair.runs]
            if pair and not imitation.is_doubling(lines, chain[0], span):
                yield pair


def _continues(chain: list[Run], run: Run) -> bool:
    """Whether a run takes turns with those of a chain, sharing at most a note with each."""
    return all(
        run.span.start >= other.notes[-1].onset or other.span.start >= run.notes[-1].onset
        for other in chain
    )


def _pair(lines: list[Line], chain: list[Run], span: Span) -> _Pair:
    runs = sorted(chain, key=lambda run: run.span)
    turns = pairwise([span.start, *(run.span.start for run in runs[1:]), span.end])
    sung = [lines[run.answer.follower].within(Span(*turn)) for run, turn in zip(runs, turns)]
    return _Pair(runs, sum(max(len(notes), len(run.notes)) for run, notes in zip(runs, sung)))


def _is_canonic(lines: list[Line], pair: _Pair) -> bool:
    longest = max(pair.runs, key=lambda run: len(run.notes))
    if imitation.share_sung_together(lines, longest) < _TOGETHER:
        return False
    mostly = pair.matched >= _SHARE * pair.sung
    if len(pair.runs) > 1:  # two points of imitation in a row look like a change of staff
        return mostly and pair.matched >= LONG_RUN
    leader, follower = lines[longest.answer.leader], lines[longest.answer.follower]
    whole = pair.matched == len(leader.notes) == len(follower.notes)
    return whole or pair.matched >= (_NOTES if mostly else LONG_RUN)


class _Entry(NamedTuple):
    """When and how high a voice sings the melody, from any origin."""

    time: int
    pitch: int


class _Stay(NamedTuple):
    """A voice of the canon is on this part's staff for this long."""

    entry: _Entry
    part: int
    span: Span


@dataclass
class _Group:
    """The voices of one canon, and the pairs that join them."""

    stays: list[_Stay] = field(default_factory=list)
    pairs: list[_Pair] = field(default_factory=list)

    def entry_of(self, part: int, span: Span) -> _Entry | None:
        """The voice that is on a staff for most of a span, or for most of whose stay it lasts."""
        for stay in self.stays:
            shorter = min(span.end - span.start, stay.span.end - stay.span.start)
            if stay.part == part and 2 * stay.span.shared_with(span) > shorter:
                return stay.entry
        return None

    def take(self, pair: _Pair) -> bool:
        """Whether a pair shares a voice with this canon. It joins unless it contradicts it."""
        _, _, lag, interval = pair.runs[0].answer
        leaders = set() if self.stays else {_Entry(0, 0)}
        for run in pair.runs:
            if known := self.entry_of(run.answer.leader, run.leader_span):
                leaders.add(known)
            if known := self.entry_of(run.answer.follower, run.span):
                leaders.add(_Entry(known.time - lag, known.pitch - interval))
        if len(leaders) == 1:
            (leader,) = leaders
            follower = _Entry(leader.time + lag, leader.pitch + interval)
            for run in pair.runs:
                self.stays.append(_Stay(leader, run.answer.leader, run.leader_span))
                self.stays.append(_Stay(follower, run.answer.follower, run.span))
            self.pairs.append(pair)
        return bool(leaders)

    def admit_late_voices(self, lines: list[Line], span: Span) -> None:
        """Add each part that enters with the melody, and sings little else before the close."""
        leader = min(self.stays, key=lambda stay: (stay.entry, stay.span))
        opening = lines[leader.part].within(leader.span)[0]
        for part in sorted(set(range(len(lines))) - {stay.part for stay in self.stays}):
            sung = lines[part].within(span)
            if sung and sung[0].onset > opening.onset:
                lag, interval = sung[0].onset - opening.onset, sung[0].step - opening.step
                run = imitation.best_run(lines, Answer(leader.part, part, lag, interval), span)
                if len(run.notes) >= max(_LATE_VOICE, _SHARE * len(sung)):
                    self.take(_Pair([run], len(sung)))


def _groups(pairs: list[_Pair]) -> Iterator[_Group]:
    """The best pair founds a canon, and the best of those that touch it joins, again and again."""
    waiting = sorted(pairs, key=lambda pair: (-pair.matched, pair.runs[0].answer.lag))
    while waiting:
        group = _Group()
        while taken := next((pair for pair in waiting if group.take(pair)), None):
            waiting.remove(taken)
        yield group


def _reading(piece: Piece, lines: list[Line], section: Section, group: _Group) -> Reading:
    staves: dict[int, tuple[_Entry, list[int]]] = {}  # by time of entry: a doubled voice is one
    for stay in sorted(group.stays, key=lambda stay: (stay.entry, stay.span, stay.part)):
        _, parts = staves.setdefault(stay.entry.time, (stay.entry, []))
        parts += [stay.part] * (stay.part not in parts)
    entries = [entry for entry, _ in staves.values()]
    first = entries[0]
    start = min(stay.span.start for stay in group.stays)
    unit = math.gcd(piece.bar_at(start).beat, *(entry.time - first.time for entry in entries))
    bass = _bass(lines, section.span, group)
    voices = [
        ((entry.time - first.time) // unit, entry.pitch - first.pitch, entry.time == bass)
        for entry in entries
    ]
    best = {}  # for each follower, the pair in which it repeats the most
    for pair in sorted(group.pairs, key=lambda pair: pair.matched):
        best[group.entry_of(pair.runs[0].answer.follower, pair.runs[0].span)] = pair
    return Reading(
        Scheme(voices),
        Fraction(unit, WHOLE),
        tuple(" / ".join(piece.parts[p].name for p in parts) for _, parts in staves.values()),
        section,
        Span(start, max(stay.span.end for stay in group.stays)),
        notes=max(pair.matched for pair in best.values()),
        matched=sum(pair.matched for pair in best.values()),
        sung=sum(pair.sung for pair in best.values()),
    )


def _bass(lines: list[Line], span: Span, group: _Group) -> int | None:
    """When the lowest voice enters, unless a part outside the canon is lower on average."""

    def mean_pitch(part: int) -> float:
        notes = lines[part].within(span)
        time = sum(note.end - note.onset for note in notes)
        return sum(n.step * (n.end - n.onset) for n in notes) / time if notes else math.inf

    lowest = min(range(len(lines)), key=mean_pitch)
    if all(stay.part != lowest for stay in group.stays):
        return None
    # Among voices at the same pitch, which is lower on average is chance.
    return min((stay.entry.pitch, stay.entry.time) for stay in group.stays)[1]


def _append(readings: list[Reading], new: Reading) -> None:
    """Add a canon, or lengthen the same one if only an unmarked close lies between."""
    for place, old in enumerate(readings):
        same = (old.scheme, old.beat, old.parts) == (new.scheme, new.beat, new.parts)
        if same and old.section.span.end == new.section.span.start and not new.section.marked:
            whole = Span(old.section.span.start, new.section.span.end)
            readings[place] = replace(
                old,
                section=old.section._replace(span=whole),
                span=Span(old.span.start, new.span.end),
                notes=old.notes + new.notes,
                matched=old.matched + new.matched,
                sung=old.sung + new.sung,
            )
            return
    readings.append(new)
