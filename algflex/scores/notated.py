"""From a music21 score to plain notes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from algflex.scores.piece import MIDI_B, WHOLE, Bar, Mark, Note, Part, Piece, distinct_names

_DIATONIC_B = 28  # music21's number for the B below middle C
_COMMON_TIME = (4, 4)
_CLOSING_BARLINES = ("double", "final")


def piece_of(score: Any, headings: Mapping[int, str] | None = None) -> Piece:
    """Each staff gives one part, or one for each of its voices and each note of its chords.

    `headings` has the title of each section, by the number of bars before it.
    """
    staves = list(score.getElementsByClass("Part")) or [score]
    names = distinct_names([_name(staff, number) for number, staff in enumerate(staves, 1)])
    parts = []
    for name, staff in zip(names, staves):
        lines = _lines(staff if staff.atSoundingPitch is not False else staff.toSoundingPitch())
        for number, notes in enumerate(lines, 1):
            parts.append(Part(f"{name}, line {number}" if len(lines) > 1 else name, notes))
    longest = max(staves, key=lambda staff: staff.highestTime)
    bars = _bars(longest)
    titles = dict.fromkeys(_closes(staves), "")
    titles |= {bars[n].onset: title for n, title in (headings or {}).items() if n < len(bars)}
    marks = tuple(Mark(*mark) for mark in sorted(titles.items()))
    return Piece(_title(score), tuple(parts), bars, marks)


def _ticks(quarters: Any) -> int:
    return round(float(quarters) * (WHOLE // 4))


def _lines(staff: Any) -> list[tuple[Note, ...]]:
    lines: dict[tuple[int, int], list[Note]] = defaultdict(list)
    last_tie: dict[tuple[int, int], str | None] = {}
    for voice, onset, sound in sorted(_sounds(staff), key=lambda found: found[:2]):
        end = onset + _ticks(sound.duration.quarterLength)
        members = sound.notes if sound.isChord else [sound]
        pitched = sorted((n for n in members if n.isNote), key=lambda n: -n.pitch.ps)
        for rank, note in enumerate(pitched if end > onset else []):  # a grace note has no length
            pitch, line = note.pitch, lines[voice, rank]
            new = Note(onset, end, pitch.diatonicNoteNum - _DIATONIC_B, round(pitch.ps) - MIDI_B)
            # Formats differ in which end of a tie they mark, where one follows another.
            tie = note.tie.type if note.tie else None
            tied = tie in ("stop", "continue") or last_tie.get((voice, rank)) == "start"
            last_tie[voice, rank] = tie
            if line and tied and (line[-1].end, line[-1].step) == (onset, new.step):
                new = line.pop()._replace(end=end)
            elif line and line[-1].end > onset:
                last = line.pop()
                line += [last._replace(end=onset)] * (last.onset < onset)
            line.append(new)
    return [tuple(lines[key]) for key in sorted(lines)]


def _sounds(stream: Any, start: Any = 0, voice: int = 0) -> Iterator[tuple[int, int, Any]]:
    """Each note or chord, after the place of its voice on the staff and its onset."""
    voices = 0
    for element in stream.elements:
        kinds = element.classSet
        if element.isStream:
            inner = voices if "Voice" in kinds else voice
            voices += "Voice" in kinds
            yield from _sounds(element, start + stream.elementOffset(element), inner)
        elif "NotRest" in kinds and "Harmony" not in kinds:
            yield voice, _ticks(start + stream.elementOffset(element)), element


def _name(staff: Any, number: int) -> str:
    """The staff's name. Humdrum gives it as `*I"Name`, or in a comment above the clef."""
    for mark in staff.getElementsByClass("MiscTandem"):
        if name := re.fullmatch(r'(?:\*I)?"(.+)', mark.tandem):
            return name[1].strip()
    opening = staff.getElementsByClass("Measure").first() or staff
    for comment in opening.getElementsByClass("SpineComment"):
        if comment.offset == 0 and re.fullmatch(r"[^\W\d][\w .]{0,19}", comment.comment):
            return str(comment.comment.strip())
    return " ".join((staff.partName or "").split()) or f"Part {number}"


def _title(score: Any) -> str:
    facts = score.metadata
    if facts is None:
        return ""
    names = [*facts["parentTitle"], *(facts["title"] or facts["movementName"])[:1]]
    return " ".join(", ".join(map(str, names)).split())


def _bars(staff: Any) -> tuple[Bar, ...]:
    bars, metre = [], _COMMON_TIME
    for measure in staff.getElementsByClass("Measure"):
        if signature := measure.getElementsByClass("TimeSignature").first():
            metre = signature.numerator, signature.denominator
        bars.append(Bar(_ticks(measure.offset), measure.number, metre))
    if len({bar.number for bar in bars}) == 1:  # the file does not number them
        return tuple(bar._replace(number=number) for number, bar in enumerate(bars, 1))
    if len(bars) > 1 and bars[0].number + 1 < bars[1].number:  # an excerpt, begun without a number
        bars[0] = bars[0]._replace(number=bars[1].number - 1)
    counted = range(_ticks(staff.highestTime) // WHOLE + 1)
    return tuple(bars or (Bar(n * WHOLE, n + 1, metre) for n in counted))


def _closes(staves: list[Any]) -> Iterator[int]:
    """The start of each bar that follows a double bar line."""
    for staff in staves:
        for measure, following in pairwise(staff.getElementsByClass("Measure")):
            if measure.rightBarline and measure.rightBarline.type in _CLOSING_BARLINES:
                yield _ticks(following.offset)
