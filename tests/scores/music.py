"""Seeded pieces whose canons are known, and the files that hold them.

A part is a list of (onset, length, step). Times are in quarter notes, and steps count from the B
below middle C.
"""

import random
import zipfile
from itertools import pairwise
from pathlib import Path

import music21

from algflex import Scheme
from algflex.scores.piece import WHOLE, Bar, Mark, Note, Part, Piece

BAR = 8  # quarter notes
FORMATS = (".krn", ".musicxml", ".mxl", ".mei", ".mid")


def tune(rng, notes, start=0, centre=0, rests=True):
    """Varied rhythm, and never a repeated note, so that each counts."""
    part, time, step = [], start, centre
    for _ in range(notes):
        length = rng.choice([1, 2, 2, 3, 4, 4, 6])
        step = rng.choice(
            [s for s in range(step - 3, step + 4) if s - step != 0 and abs(s - centre) < 5]
        )
        part.append((time, length, step))
        time += length + 2 * (rests and rng.random() < 0.08)
    return part


def moved(part, lag, interval):
    return [(onset + lag, length, step + interval) for onset, length, step in part]


def end_of(part):
    return part[-1][0] + part[-1][1]


def until(part, end):
    return [(onset, min(length, end - onset), step) for onset, length, step in part if onset < end]


def seeded_canon(seed, notes=50):
    """The scheme, and parts: canonic ones with a wrong note and a free cadence, and free ones."""
    rng = random.Random(seed)
    times = [0, *sorted(rng.sample(range(1, 7), rng.choice([1, 2, 2, 3])))]
    pitches = [0, *rng.sample([-7, -4, -3, 3, 4, 7], len(times) - 1)]
    accompanied, melody = rng.random() < 0.5, tune(rng, notes, centre=2)
    close = end_of(melody) // BAR * BAR
    parts = [until(moved(melody, 4 * t, p), close) for t, p in zip(times, pitches)]
    onset, length, step = parts[-1][notes // 3]
    parts[-1][notes // 3] = onset, length, step + 1
    centres = [8, min(pitches) - 5] if accompanied else [9]
    parts += [until(tune(rng, 2 * notes, centre=centre), close) for centre in centres]
    for part in parts:
        part += [(close, 4, part[-1][2] + rng.choice([-1, 1])), (close + 4, 12, part[-1][2] + 2)]
    bass = None if accompanied else min(pitches)
    return Scheme((t, p, p == bass) for t, p in zip(times, pitches)), parts


def free_imitation(seed):
    """Four voices that take up one short subject after another, and then go their own ways."""
    rng, parts = random.Random(seed), [[], [], [], []]
    for _ in range(4):
        subject = tune(rng, 9, start=max(map(end_of, parts)) if parts[0] else 0, rests=False)
        for place, (part, pitch) in enumerate(zip(parts, rng.sample([7, 4, 0, -3], 4))):
            part += moved(subject, 8 * place, pitch)
            part += tune(rng, 8, start=end_of(part), centre=pitch)
    return parts


def pitch_of(step, sharps=0):
    """On a scale with so many sharps, or flats if negative."""
    pitch = music21.pitch.Pitch()
    pitch.diatonicNoteNum = step + 28
    pitch.accidental = music21.key.KeySignature(sharps).accidentalByStep(pitch.step)
    return pitch


def as_piece(parts, marks=(), metre=(4, 2)):
    quarter, bar = WHOLE // 4, WHOLE * metre[0] // metre[1]
    notes = [
        tuple(Note(int(o * quarter), int((o + n) * quarter), step, 0) for o, n, step in part)
        for part in parts
    ]
    return Piece(
        "",
        tuple(Part(f"P{number}", part) for number, part in enumerate(notes, 1)),
        tuple(Bar(n * bar, n + 1, metre) for n in range(max(p[-1].end for p in notes) // bar + 1)),
        tuple(Mark(onset * quarter, title) for onset, title in marks),
    )


def as_stream(parts, sharps=0):
    score, end = music21.stream.Score(), -(-max(map(end_of, parts)) // BAR) * BAR
    for number, notes in enumerate(parts, 1):
        part = music21.stream.Part([music21.meter.TimeSignature("4/2")])
        part.partName = f"P{number}"
        part.insert(0, music21.instrument.Instrument(f"P{number}"))
        for onset, length, step in notes:
            part.insert(onset, music21.note.Note(pitch_of(step, sharps), quarterLength=length))
        part.makeRests(refStreamOrTimeRange=[0, end], fillGaps=True, inPlace=True)
        score.insert(0, part)
    return score


def as_humdrum(parts, sharps=0):
    """Every note is written as tied quarter notes, which keeps the spines in step."""
    end = max(map(end_of, parts))
    spines = []
    for number, part in enumerate(parts, 1):
        tokens = ["4r"] * end
        for onset, length, step in part:
            pitch = pitch_of(step, sharps)
            name = pitch.step.lower() * (pitch.octave - 3) + pitch.step * (4 - pitch.octave)
            name = f"4{name}{pitch.name[1:]}"
            tied = [f"[{name}", *[f"{name}_"] * (length - 2), f"{name}]"]
            tokens[onset : onset + length] = tied if length > 1 else [name]
        bars = pairwise([*range(0, end, BAR), end])
        music = [t for a, b in bars for t in (f"={a // BAR + 1}", *tokens[a:b])]
        spines.append(["**kern", f'*I"P{number}', "*M4/2", *music, "==", "*-"])
    return "".join("\t".join(line) + "\n" for line in zip(*reversed(spines)))


def write(parts, name, sharps=0):
    path = Path(name)
    if path.suffix == ".krn":
        path.write_text(as_humdrum(parts, sharps))
    elif path.suffix == ".mid":
        path.write_bytes(
            music21.midi.translate.streamToMidiFile(as_stream(parts, sharps)).writestr()
        )
    else:
        xml = music21.musicxml.m21ToXml.GeneralObjectExporter(as_stream(parts, sharps)).parse()
        {".musicxml": Path.write_bytes, ".mxl": _write_mxl, ".mei": _write_mei}[path.suffix](
            path, xml
        )
    return name


def _write_mxl(path, xml):
    container = '<container><rootfiles><rootfile full-path="a/b.xml"/></rootfiles></container>'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("META-INF/container.xml", container)
        archive.writestr("a/b.xml", xml)


def _write_mei(path, xml):
    import verovio

    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit(False)
    toolkit.setResourcePath(str(Path(verovio.__file__).with_name("data")))
    toolkit.setOptions({"breaks": "none"})
    assert toolkit.loadData(xml.decode())
    path.write_text(toolkit.getMEI(), "utf-8")
