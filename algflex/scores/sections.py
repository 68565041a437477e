"""Dividing a piece into sections, whether or not its file marks them."""

from bisect import bisect_left
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from algflex.scores.imitation import LONG_RUN, SEED, Line, best_run, drifts_into, suggested_answers
from algflex.scores.piece import Piece, Span

# How many median notes a chord is held for, if it may close a section. In slow music a short one
# is common, and would cut a mensuration canon off from its beginning.
_LONG_CHORD = 4
_SHORT_CHORD = 2


class Section(NamedTuple):
    """`marked` says that the file marks its start. Otherwise it follows a long chord."""

    span: Span
    title: str
    marked: bool


def sections_of(piece: Piece) -> list[Section]:
    """Cut at each heading, and at each double bar line or long chord that no imitation crosses.

    A shorter chord ends a section too, if a long imitation starts from it.
    """
    lines = [Line.of(part) for part in piece.parts]
    titles = {0: ""} | {mark.onset: mark.title for mark in piece.marks if mark.onset < piece.end}
    cuts = {*titles, *_after_chords(piece, _LONG_CHORD)}
    cuts -= _crossed(lines, {time for time in cuts if time and not titles.get(time)}, piece.end)
    pauses = _after_chords(piece, _SHORT_CHORD)
    for start, end in pairwise([*sorted(cuts), piece.end]):
        if inside := {time for time in pauses if start < time < end}:
            fresh = _fresh_starts(lines, Span(start, end), inside)
            cuts |= fresh - _crossed(lines, fresh, piece.end)
    onsets = sorted({note.onset for part in piece.parts for note in part.notes})
    starts = [
        start
        for start, end in pairwise([*sorted(cuts), piece.end])
        # A few more chords after a long one belong to the same close.
        if start in titles or bisect_left(onsets, end) - bisect_left(onsets, start) >= SEED
    ]
    return [
        Section(Span(start, end), titles.get(start, ""), start in titles)
        for start, end in pairwise([*starts, piece.end])
    ]


def _after_chords(piece: Piece, held: int) -> list[int]:
    """Where the music goes on after all parts have stopped, `held` notes after the last moved."""
    notes = sorted(note for part in piece.parts for note in part.notes)
    pause = held * median(note.end - note.onset for note in notes)
    times, sounding_until = [], 0
    for last, note in pairwise(notes):
        sounding_until = max(sounding_until, last.end)
        if note.onset >= max(last.onset + pause, sounding_until):
            times.append(note.onset)
    return times


def _fresh_starts(lines: list[Line], span: Span, pauses: set[int]) -> set[int]:
    """The pauses after which a part that sang something else enters with a long imitation."""
    starts = set()
    for answer in suggested_answers(lines, span):
        run, follower = best_run(lines, answer, span), lines[answer.follower]
        if len(run.notes) < LONG_RUN or drifts_into(lines, run, span):
            continue
        if before := follower.within(Span(span.start, run.span.start)):
            between = [time for time in pauses if before[-1].onset < time <= run.leader_span.start]
            starts |= {min(between)} if between else set()
    return starts


def _crossed(lines: list[Line], times: set[int], end: int) -> set[int]:
    """The times through which a part goes on repeating what another sang before them."""
    if not times:
        return set()
    crossed: set[int] = set()
    heard = [{(note.onset, note.step) for note in line.notes} for line in lines]
    for leader, follower, lag, interval in suggested_answers(lines, Span(0, end)):
        line = lines[follower]
        for time in times - crossed:
            place = bisect_left(line.onsets, time)
            first = max(place - SEED // 2, 0)
            around = line.notes[first : first + SEED]
            reaches_back = place < len(line.notes) and line.onsets[place] - lag < time
            repeats = [(n.onset - lag, n.step - interval) in heard[leader] for n in around]
            if reaches_back and sum(repeats) == SEED:
                crossed.add(time)
    return crossed
