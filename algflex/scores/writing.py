"""Scores through music21, engraved by verovio. A beat is a whole note, as in first species."""

import re
from collections.abc import Callable, Sequence
from importlib import resources
from itertools import cycle
from typing import Any

from algflex import files, limits
from algflex.canon.notes import note_names
from algflex.canon.scheme import Scheme
from algflex.errors import InputError, import_extra
from algflex.scores.piece import MIDI_B
from algflex.scores.voicing import voice_heights

_BEATS_A_MINUTE = 60
_CHOIR = 52  # General MIDI's "Choir Aahs"
_CHANNELS = [channel for channel in range(1, 17) if channel != 10]  # the tenth is for drums
_PAGE_HEIGHT = 60_000  # the most that Verovio allows
_OCTAVES = 9  # C0 to B8
_TOO_WIDE = "the scheme's pitches lie too far apart for a score"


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


def require_score(scheme: Scheme, length: int, modulus: int) -> None:
    """Refuse a canon that can have no score, whatever its melody."""
    _require_scale(modulus)
    size = (length + scheme.span) * len(scheme.voices)
    limits.require("the size of the score, bars times voices,", size, limits.SCORE_NOTES)
    pitches = [voice.pitch for voice in scheme.voices]
    if max(pitches) - min(pitches) >= _OCTAVES * modulus:
        raise InputError(_TOO_WIDE)


def score(scheme: Scheme, line: Sequence[int], modulus: int) -> Any:
    """One part a voice, from the highest to the lowest, each named by its order of entry."""
    bars = len(line) + scheme.span
    music21 = import_extra("music21", "music")
    result = music21.stream.Score()
    result.metadata = music21.metadata.Metadata(title=f"Canon {scheme}", composer="algflex")
    voices = list(enumerate(zip(scheme.voices, voice_heights(scheme, line, modulus)), 1))
    for number, (voice, heights) in sorted(voices, key=lambda v: (v[1][0].bass, -v[1][0].pitch)):
        part = music21.stream.Part(id=f"voice{number}")
        part.partName = f"Voice {number}" + " (bass)" * voice.bass
        part.partAbbreviation = str(number)
        singer = music21.instrument.Vocalist()
        singer.partName, singer.partAbbreviation = part.partName, part.partAbbreviation
        singer.midiProgram = _CHOIR
        part.insert(0, singer)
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
    if not 0 <= octave < _OCTAVES:
        raise InputError(_TOO_WIDE)
    return music21.note.Note(f"{name[0]}{name[1:].replace('b', '-')}{octave}", type="whole")


def _clef(music21: Any, notes: list[Any]) -> Any:
    pitches = [note.pitch.midi for note in notes]
    middle = (min(pitches) + max(pitches)) / 2
    if max(pitches) > MIDI_B + 10:  # above a tenor's A
        return music21.clef.TrebleClef()
    return music21.clef.Treble8vbClef() if middle >= MIDI_B - 4 else music21.clef.BassClef()


def midi(piece: Any) -> bytes:
    """A named track for each voice, on a channel of its own while the fifteen last."""
    music21 = import_extra("music21", "music")
    tempo = music21.tempo.MetronomeMark(number=_BEATS_A_MINUTE, referent="whole")
    piece.parts[0].getElementsByClass("Measure")[0].insert(0, tempo)
    file = music21.midi.translate.streamToMidiFile(piece)
    # music21 gives one channel to all the parts that have the same sound.
    for track, channel in zip((t for t in file.tracks if t.hasNotes()), cycle(_CHANNELS)):
        track.setChannel(channel)
    return bytes(file.writestr())


def musicxml(piece: Any) -> bytes:
    music21 = import_extra("music21", "music")
    return bytes(music21.musicxml.m21ToXml.GeneralObjectExporter(piece).parse())


def engraving(piece: Any) -> str:
    """The whole score as one SVG picture, in which Verovio's pages follow one another."""
    verovio = import_extra("verovio", "music")
    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit(False)
    # Importing verovio says where its fonts are to the importing thread alone.
    if not toolkit.setResourcePath(str(resources.files("verovio") / "data")):
        raise InputError("verovio cannot load its fonts: install it again")
    toolkit.setOptions(
        {
            "pageWidth": 2100,
            "pageMarginLeft": 120,
            "pageHeight": _PAGE_HEIGHT,
            "adjustPageHeight": True,
            "scale": 36,
            "footer": "none",
            "spacingNonLinear": 0.45,
            "xmlIdSeed": 1,
            "minLastJustification": 0.3,
        }
    )
    if not toolkit.loadData(musicxml(piece).decode()):
        raise InputError("verovio could not engrave the score: write it as .musicxml instead")
    pages = [toolkit.renderToSVG(page + 1) for page in range(toolkit.getPageCount())]
    # Without a background the score vanishes on a dark page.
    paper = r'\g<0><rect width="100%" height="100%" style="fill:white;stroke:none"/>'
    return re.sub(r"<svg[^>]*>", paper, pages[0] if len(pages) == 1 else _stacked(pages), count=1)


def _stacked(pages: list[str]) -> str:
    widths, top, placed = [], 0, []
    for page in pages:
        size = re.search(r'<svg width="([0-9]+)px" height="([0-9]+)px"', page)
        assert size is not None
        placed.append(f'<svg y="{top}"' + page[size.start() + len("<svg") :])
        widths.append(int(size[1]))
        top += int(size[2])
    frame = f'<svg width="{max(widths)}px" height="{top}px" xmlns="http://www.w3.org/2000/svg">'
    return f"{frame}\n{''.join(placed)}</svg>\n"
