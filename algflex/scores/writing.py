"""Scores through music21, engraved by verovio. A beat is a whole note, as in first species."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from algflex import files, limits
from algflex.canon.notes import note_names
from algflex.canon.scheme import Scheme
from algflex.errors import InputError, import_extra
from algflex.scores.voicing import voice_heights

_MIDI_B = 59  # the B below middle C, height 0
_BEATS_A_MINUTE = 60


def writer_for(path: files.FilePath, modulus: int) -> Callable[[Any], str | bytes]:
    """How a score becomes this file. It refuses now whatever would fail later."""
    writers = {
        ".mid": midi,
        ".midi": midi,
        ".musicxml": musicxml,
        ".xml": musicxml,
        ".svg": engraving,
    }
    writer = writers[files.suffix_of(path, writers)]
    files.require_writable(path)
    _require_scale(modulus)
    for module in ("music21", "verovio")[: 2 if writer is engraving else 1]:
        import_extra(module, "music")
    return writer  # type: ignore[return-value]


def _require_scale(modulus: int) -> None:
    if note_names([], modulus) is None:
        raise InputError(f"a score needs modulus 7 or 12, not {modulus}")


def score(scheme: Scheme, melody: Sequence[int], modulus: int) -> Any:
    """One part a voice, from the highest to the lowest, each named by its order of entry."""
    _require_scale(modulus)
    bars = len(melody) + scheme.span
    limits.require(
        "the size of the score, bars times voices,", bars * len(scheme.voices), limits.SCORE_NOTES
    )
    music21 = import_extra("music21", "music")
    result = music21.stream.Score()
    result.metadata = music21.metadata.Metadata(title=f"Canon {scheme}", composer="algflex")
    voices = list(enumerate(zip(scheme.voices, voice_heights(scheme, melody, modulus)), 1))
    for number, (voice, heights) in sorted(voices, key=lambda v: (v[1][0].bass, -v[1][0].pitch)):
        part = music21.stream.Part(id=f"voice{number}")
        part.partName = f"Voice {number}" + " (bass)" * voice.bass
        part.partAbbreviation = str(number)
        notes = [_note(music21, height, modulus) for height in heights]
        entry = voice.time - scheme.voices[0].time
        for bar in range(bars):
            measure = music21.stream.Measure(number=bar + 1)
            if not bar:
                measure.append([_clef(music21, notes), music21.meter.TimeSignature("2/2")])
            sings = entry <= bar < entry + len(notes)
            measure.append(notes[bar - entry] if sings else music21.note.Rest(type="whole"))
            part.coreAppend(measure)
        measure.rightBarline = "final"
        part.coreElementsChanged()
        result.insert(0, part)
    result.insert(
        0, music21.layout.StaffGroup(list(result.parts), symbol="bracket", barTogether=False)
    )
    return result


def _note(music21: Any, height: int, modulus: int) -> Any:
    name, octave = (note_names([height % modulus], modulus) or [""])[0], 4 + (height - 1) // modulus
    if not 0 <= octave <= 8:
        raise InputError("the scheme's pitches lie too far apart for a score")
    return music21.note.Note(f"{name[0]}{name[1:].replace('b', '-')}{octave}", type="whole")


def _clef(music21: Any, notes: list[Any]) -> Any:
    pitches = [note.pitch.midi for note in notes]
    middle = (min(pitches) + max(pitches)) / 2
    if max(pitches) > _MIDI_B + 10:  # above a tenor's A
        return music21.clef.TrebleClef()
    return music21.clef.Treble8vbClef() if middle >= _MIDI_B - 4 else music21.clef.BassClef()


def midi(piece: Any) -> bytes:
    music21 = import_extra("music21", "music")
    tempo = music21.tempo.MetronomeMark(number=_BEATS_A_MINUTE, referent="whole")
    piece.parts[0].getElementsByClass("Measure")[0].insert(0, tempo)
    return bytes(music21.midi.translate.streamToMidiFile(piece).writestr())


def musicxml(piece: Any) -> bytes:
    music21 = import_extra("music21", "music")
    return bytes(music21.musicxml.m21ToXml.GeneralObjectExporter(piece).parse())


def engraving(piece: Any) -> str:
    """The whole score as one SVG page."""
    verovio = import_extra("verovio", "music")
    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit()
    toolkit.setOptions(
        {
            "pageWidth": 2100,
            "pageMarginLeft": 120,
            "pageHeight": 60000,
            "adjustPageHeight": True,
            "scale": 36,
            "footer": "none",
            "spacingNonLinear": 0.45,
            "xmlIdSeed": 1,
            "minLastJustification": 0.3,
        }
    )
    toolkit.loadData(musicxml(piece).decode())
    limits.require("the number of pages of an SVG score", toolkit.getPageCount(), 1)
    # Without a background the score vanishes on a dark page.
    paper = r'\g<0><rect width="100%" height="100%" style="fill:white;stroke:none"/>'
    return re.sub(r"<svg[^>]*>", paper, toolkit.renderToSVG(1), count=1)
