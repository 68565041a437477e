"""Reading a melody from a score, as one note for each beat."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias, cast

from algflex import limits
from algflex.canon.notes import LETTERS, NATURALS, Melody, read_melody
from algflex.errors import InputError, quote
from algflex.scores.formats import Music21Stream, ScoreLike, is_a_score, read_piece
from algflex.scores.piece import WHOLE, Note, Part, Piece, Span, bars_text

MelodyLike: TypeAlias = Melody | Music21Stream


@dataclass(frozen=True, repr=False)
class Theme:
    """A melody that was read from a score. It can stand wherever a melody is asked for.

    Attributes:
        notes: The note names, one for each beat.
        read_as: One line that says which part, bars and beat were read.

    >>> import algflex
    >>> score = algflex.compose("{(0,0),(1,4)}", 20, start="C E D", seed=1).to_music21()
    >>> read_theme(score).notes[:3]
    ('C', 'E', 'D')
    """

    notes: tuple[str, ...]
    read_as: str
    _leads: bool = False  # whether it was taken as the first of several parts to enter

    def __iter__(self) -> Iterator[str]:
        return iter(self.notes)

    def __repr__(self) -> str:
        return f"{' '.join(self.notes)} ({self.read_as})"


def read_theme(
    score: ScoreLike,
    *,
    part: str | int | None = None,
    bars: str | tuple[int, int] | None = None,
    beat: str | int | Fraction | None = None,
) -> Theme:
    """Read one part of a score as a melody, by taking the note that sounds on each beat.

    The model has no rests, so a rest on a beat inside the melody is refused.

    Args:
        score: The path of a Humdrum, MusicXML, MEI or MIDI file, or a music21 stream.
        part: The part's name, or its place counted from 1 at the top. By default it is the part
            that enters first.
        bars: The first and the last bar to read, as a pair or as text such as "5-12".
        beat: The length of a beat in whole notes, such as "1/2". By default it is the length of
            the notes if they are all alike, and otherwise a whole note. In triple time it is
            the longest part of a whole note that measures the bar, such as "1/4" in 3/4.

    Returns:
        A `Theme`, which `check`, `compose` and `schemes` take as a melody.

    >>> import music21
    >>> read_theme(music21.converter.parse("tinyNotation: 4/4 d1 a2 g2 f1 e1"))
    D A F E (Part 1, bars 1-4, a beat of 1 whole note)
    """
    piece = read_piece(score)
    span = _span(piece, bars)
    chosen = _first_to_enter(piece, span) if part is None else _named(piece, part)
    notes = [note for note in chosen.notes if span.shared_with(Span(note.onset, note.end))]
    if not notes:
        raise InputError(f"{quote(chosen.name)} has no notes in {bars_text(piece.bars_of(span))}")
    span = Span(max(span.start, notes[0].onset), min(span.end, notes[-1].end))
    beats = _beats(piece, notes, span, beat)
    if not beats:
        raise InputError(
            f"{quote(chosen.name)} sings on no beat in {bars_text(piece.bars_of(span))}: "
            "choose a shorter --beat"
        )
    limits.require("the number of notes", len(beats), limits.MELODY_LENGTH, least=1)
    names, remaining = [], iter(notes)
    note = next(remaining)
    for time in beats:
        while note.end <= time:
            note = next(remaining)
        if note.onset > time:
            raise InputError(
                f"{quote(chosen.name)} rests in bar {piece.bar_at(time).number}, and the model "
                "has no rests: choose a phrase with --bars"
            )
        names.append(_name(note))
    length = Fraction(beats.step, WHOLE)
    read_as = f"{chosen.name}, {bars_text(piece.bars_of(span))}, a beat of {length} whole note"
    read_as += "s" * (length > 1) + ", with inferred note names" * (not piece.spelled)
    return Theme(tuple(names), read_as, part is None and len(piece.parts) > 1)


def notes_of(
    melody: MelodyLike, modulus: int, leader: int = 0
) -> tuple[tuple[int, ...], str | None]:
    """A melody's notes however it is given, and how it was read if it came from a score.

    The leading part of a canon's score sings the melody `leader` steps up, which is undone.
    """
    theme = read_theme(cast(ScoreLike, melody)) if is_a_score(melody) else melody
    if not isinstance(theme, Theme):
        return read_melody(cast(Melody, melody), modulus), None
    notes = read_melody(theme, modulus)
    shift = leader if theme._leads else 0  # noqa: SLF001
    return tuple((note - shift) % modulus for note in notes), theme.read_as


def _span(piece: Piece, bars: str | tuple[int, int] | None) -> Span:
    if bars is None:
        return Span(0, piece.end)
    text = "-".join(map(str, bars)) if isinstance(bars, tuple | list) else str(bars)
    given = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", text)
    if not given or int(given[1]) > int(given[2] or given[1]):
        raise InputError(f"bars are a first and a last, such as 5-12; not {quote(text)}")
    wanted = range(int(given[1]), int(given[2] or given[1]) + 1)
    ends = [*(bar.onset for bar in piece.bars[1:]), piece.end]
    inside = [Span(bar.onset, end) for bar, end in zip(piece.bars, ends) if bar.number in wanted]
    if not inside:
        raise InputError(f"the score has only {bars_text(piece.bars_of(Span(0, piece.end)))}")
    if any(first.end != second.start for first, second in pairwise(inside)):
        raise InputError(f"the score has bars {text} more than once, since its numbers start again")
    return Span(inside[0].start, inside[-1].end)


def _first_to_enter(piece: Piece, span: Span) -> Part:
    """Of the parts that are already singing as the span begins, the first in the whole piece."""

    def entry(part: Part) -> tuple[int, int]:
        here = (max(note.onset, span.start) for note in part.notes if note.end > span.start)
        return next(here, span.end), part.notes[0].onset if part.notes else piece.end

    return min(piece.parts, key=entry)


def _named(piece: Piece, wanted: str | int) -> Part:
    known = {str(place): part for place, part in enumerate(piece.parts, 1)}
    known |= {part.name.casefold(): part for part in piece.parts if not part.name.isdigit()}
    if part := known.get(str(wanted).strip().casefold()):
        return part
    names = "; ".join(f"{place} {part.name}" for place, part in enumerate(piece.parts, 1))
    raise InputError(f"the score has no part {quote(wanted)}: choose from {names}")


def _beats(piece: Piece, notes: list[Note], span: Span, beat: str | int | Fraction | None) -> range:
    """The times of the beats, which are counted from a bar line unless each note is one."""
    lengths = {note.end - note.onset for note in notes[:-1]} or {span.end - span.start}
    if beat is None and len(lengths) == 1:
        (length,) = lengths
        return range(span.start, notes[-1].onset + 1 if notes[1:] else span.end, length)
    bar = piece.bar_at(span.start)
    ticks, barline = bar.beat if beat is None else _ticks(beat), bar.onset
    if piece.bars[1:] and bar == piece.bars[0] and piece.bars[1].onset < barline + bar.full_length:
        barline = piece.bars[1].onset  # an upbeat need not begin on a beat
    return range(span.start + (barline - span.start) % ticks, span.end, ticks)


def _ticks(beat: str | int | Fraction) -> int:
    written = re.fullmatch(r"[0-9]{1,4}(/[1-9][0-9]{0,3})?|[0-9]{0,4}\.[0-9]{1,6}", str(beat))
    ticks = Fraction(written[0]) * WHOLE if written else Fraction(0)
    if not ticks or ticks.denominator > 1:
        raise InputError(f"a beat is a length in whole notes, such as 1 or 1/2; not {quote(beat)}")
    return int(ticks)


def _name(note: Note) -> str:
    octaves, letter = divmod(note.step, 7)
    sharps = note.semitone - 12 * octaves - NATURALS[letter]
    return LETTERS[letter] + "#" * sharps + "b" * -sharps
