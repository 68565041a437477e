"""Where one part repeats another, note for note, at a fixed lag and interval.

Six notes with the same steps and rhythm suggest a lag and an interval. The two parts are then
laid over each other, and the best stretch is taken, at +1 for a match and -2 for a miss.
Accidentals are ignored, and so is the difference between a long note and a repeated one.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Self

from algflex.scores.piece import Note, Part, Span

SEED = 6  # notes; shorter figures recur everywhere
LONG_RUN = 32  # notes; free imitation in Palestrina's masses is never so long
_MISS = 2  # so that a stretch goes on only where two notes in three match
# In an ostinato every lag is suggested. These keep the work in proportion to the length.
_LOOK_BACK = 16  # earlier copies of a seed in each part
_ANSWERS = 48  # for each leader and follower: those with the most seeds


@dataclass(frozen=True)
class Line:
    """A part whose repeated notes are merged."""

    notes: tuple[Note, ...]
    onsets: tuple[int, ...]

    @classmethod
    def of(cls, part: Part, breaks: frozenset[int] = frozenset()) -> Self:
        """No note is merged across one of the `breaks`."""
        notes: list[Note] = []
        for note in part.notes:
            repeats = notes and (notes[-1].end, notes[-1].step) == (note.onset, note.step)
            merged = repeats and note.onset not in breaks
            notes.append(notes.pop()._replace(end=note.end) if merged else note)
        return cls(tuple(notes), tuple(note.onset for note in notes))

    def within(self, span: Span) -> tuple[Note, ...]:
        """The notes that begin in a span."""
        return self.notes[bisect_left(self.onsets, span.start) : bisect_left(self.onsets, span.end)]

    def sounds_at(self, time: int) -> bool:
        place = bisect_right(self.onsets, time) - 1
        return place >= 0 and time < self.notes[place].end


class Answer(NamedTuple):
    """The part `follower` may sing what `leader` sang `lag` ticks before, `interval` steps up."""

    leader: int
    follower: int
    lag: int
    interval: int


class Run(NamedTuple):
    """The follower's notes that match, in the stretch where an answer holds best."""

    answer: Answer
    notes: tuple[Note, ...]

    @property
    def span(self) -> Span:
        return Span(self.notes[0].onset, self.notes[-1].end)

    @property
    def leader_span(self) -> Span:
        return Span(*(time - self.answer.lag for time in self.span))


def suggested_answers(lines: list[Line], span: Span) -> list[Answer]:
    """The answers that hold for a seed's worth of notes within a span."""
    copies: dict[tuple[tuple[int, int], ...], dict[int, list[Note]]] = defaultdict(dict)
    for part, line in enumerate(lines):
        notes = line.within(span)
        moves = tuple((b.onset - a.onset, b.step - a.step) for a, b in pairwise(notes))
        for first in range(len(notes) - SEED + 1):
            copies[moves[first : first + SEED - 1]].setdefault(part, []).append(notes[first])
    votes: dict[tuple[int, int], Counter[tuple[int, int]]] = defaultdict(Counter)
    for by_part in copies.values():
        for leader, earlier in by_part.items():
            for follower in by_part.keys() - {leader}:
                for note in by_part[follower]:
                    before = bisect_left(earlier, note.onset, key=lambda model: model.onset)
                    votes[leader, follower].update(
                        (note.onset - model.onset, note.step - model.step)
                        for model in earlier[max(before - _LOOK_BACK, 0) : before]
                    )
    return sorted(
        Answer(*parts, *shift)
        for parts, shifts in votes.items()
        for shift, _ in shifts.most_common(_ANSWERS)
    )


def best_run(lines: list[Line], answer: Answer, span: Span) -> Run:
    """The stretch with the highest score, of those whose notes all begin within a span."""
    models = lines[answer.leader].within(Span(span.start, span.end - answer.lag))
    expected = {note.onset + answer.lag: note.step + answer.interval for note in models}
    sung = {note.onset: note for note in lines[answer.follower].within(span)}
    matched: list[Note] = []
    score = first = 0
    best = 0, 0, 0
    for onset in sorted(expected.keys() | sung.keys()):
        if onset in sung and sung[onset].step == expected.get(onset):
            matched.append(sung[onset])
            score += 1
            if score > best[0]:
                best = score, first, len(matched)
        elif score > _MISS:
            score -= _MISS
        else:
            score, first = 0, len(matched)
    return Run(answer, tuple(matched[best[1] : best[2]]))


def share_sung_together(lines: list[Line], run: Run) -> float:
    """The share of a run's notes that begin while the leader is singing the same stretch."""
    leader, end = lines[run.answer.leader], run.leader_span.end
    together = [note for note in run.notes if note.onset < end and leader.sounds_at(note.onset)]
    return len(together) / len(run.notes)


def is_doubling(lines: list[Line], run: Run, span: Span) -> bool:
    """Whether a run's parts agree for longer with no lag, so that their tune only repeats."""
    leader, follower, _, _ = run.answer
    steps = {note.onset: note.step for note in lines[leader].within(span)}
    intervals = Counter(note.step - steps[note.onset] for note in run.notes if note.onset in steps)
    return any(
        len(best_run(lines, Answer(leader, follower, 0, interval), span).notes) > len(run.notes)
        for interval, _ in intervals.most_common(1)
    )


def drifts_into(lines: list[Line], run: Run, span: Span) -> bool:
    """Whether the same pitches lead up to a run at a changing lag, as in a mensuration canon."""
    answer = run.answer
    models = lines[answer.leader].within(Span(span.start, run.leader_span.start))
    sung = lines[answer.follower].within(Span(span.start, run.span.start))
    lags = {answer.lag}
    for model, note in zip(reversed(models), reversed(sung)):
        if note.step != model.step + answer.interval:
            break
        lags.add(note.onset - model.onset)
    return len(lags) > 2  # a single other lag is only an entry on a longer or shorter note
