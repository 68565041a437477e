"""Melodies as people write them: numbers or note names, with B = 0 and C = 1."""

import os
import re
from collections.abc import Iterable
from typing import Any

from algflex import files, limits
from algflex.errors import InputError, quote

LETTERS = "BCDEFGA"
NATURALS = (0, 1, 3, 5, 6, 8, 10)  # each letter in semitones above B
_SEMITONES = dict(zip(LETTERS, NATURALS))
_NAME = re.compile(r"([A-Ga-g])([#♯b♭]*)[0-9]?")
_NUMBER = re.compile(r"([+-]?[0-9]{1,9})(?:\.0*)?(?:[eE]\+?0+)?")

Melody = str | os.PathLike[str] | Iterable[int | str]


def read_melody(melody: Melody, modulus: int) -> tuple[int, ...]:
    """From a list, from text such as `1,1,2` or `C C D`, or from a file of such text."""
    notes: Iterable[Any]
    if isinstance(melody, os.PathLike) or (isinstance(melody, str) and _is_a_file(melody)):
        notes = _file_words(files.read_text(melody))
    elif isinstance(melody, str):
        notes = _words(melody)
    elif isinstance(melody, Iterable):
        notes = melody
    else:
        raise InputError(f"a melody is a list of notes or text, not a {type(melody).__name__}")
    notes = list(notes)
    limits.require("the number of notes", len(notes), limits.MELODY_LENGTH)
    return tuple(_note(str(note), place, modulus) for place, note in enumerate(notes, 1))


def note_names(melody: Iterable[int], modulus: int) -> list[str] | None:
    """None under a modulus that has no names."""
    chromatic = ("B", "C", "C#", "D", "Eb", "E", "F", "F#", "G", "G#", "A", "Bb")
    names = {7: tuple(LETTERS), 12: chromatic}.get(modulus)
    return [names[note] for note in melody] if names else None


def _is_a_file(text: str) -> bool:
    if text == "-" or re.search(r"(?i)\.(txt|csv|tsv)$", text):
        return True
    return not _is_music(text) and os.path.isfile(text)


def _words(text: str) -> list[str]:
    words = re.findall(r"[^\s,;|()\[\]{}'\"]+", text.replace("−", "-"))
    run_together = len(words) == 1 and re.fullmatch(r"[A-G]{2,}", words[0])
    return list(words[0]) if run_together else words


def _is_note(word: str) -> bool:
    return bool(_NAME.fullmatch(word) or _NUMBER.fullmatch(word))


def _is_music(text: str) -> bool:
    return all(map(_is_note, _words(text)))


def _is_a_title(words: list[str], first: bool) -> bool:
    """Mostly words, and nothing like a note gone wrong. Only the first line may hold a digit."""
    text = " ".join(words)
    if re.fullmatch(r"(?i)|nan|[+-]?inf|n/?a|null|none|#.*", text):
        return False
    return 2 * sum(map(_is_note, words)) <= len(words) and (
        not re.search("[0-9]", text) or (first and len(words) > 1 and not _is_note(words[0]))
    )


def _file_words(text: str) -> list[str]:
    """The notes of a file, below any title or header, and beside any column that numbers them."""
    lines, titled = [_words(line) or [""] for _, line in files.data_lines(text)], False
    while len(lines) > 1 and _is_a_title(lines[0], first=not titled):
        lines, titled = lines[1:], True
    for start in (0, 1):
        numbered = [words[0] for words in lines] == [str(i + start) for i in range(len(lines))]
        if numbered and len(lines) > 1 and all(len(words) == 2 for words in lines):
            if not titled:
                raise InputError(
                    "the melody file's first column may be notes or row numbers: "
                    "add a header line, or put all notes on one line"
                )
            return [words[1] for words in lines]
    return [word for words in lines for word in words]


def _note(word: str, place: int, modulus: int) -> int:
    if number := _NUMBER.fullmatch(word):
        if not 0 <= int(number[1]) < modulus:
            raise InputError(
                f"note {place} is {word}, outside 0 to {modulus - 1} (modulus {modulus})"
            )
        return int(number[1])
    name = _NAME.fullmatch(word)
    if not name:
        raise InputError(f"note {place}, {quote(word)}, is neither a whole number nor a note name")
    if modulus not in (7, 12):
        raise InputError(f"note names need modulus 7 or 12, not {modulus}")
    if modulus == 7:  # the model ignores accidentals
        return LETTERS.index(name[1].upper())
    return (_SEMITONES[name[1].upper()] + sum(1 if s in "#♯" else -1 for s in name[2])) % 12
