import base64
import re
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate
from pathlib import Path
from xml.etree import ElementTree

import music21
import pytest

import algflex
from algflex import Rules
from algflex.cli.running import run
from algflex.scores import composition, writing
from tests.oracles import FIBONACCI, is_valid


@pytest.mark.parametrize("suffix", [".mid", ".MusicXML"])
@pytest.mark.parametrize(
    ("scheme", "rules"),
    [
        (FIBONACCI, Rules()),
        ("non nobis", Rules(no_parallels=True)),
        ("{(2,0)B,(3,7),(4,14)}", Rules(12)),
    ],
)
def test_a_score_reads_back_to_the_right_notes_at_the_right_beats(scheme, rules, suffix):
    canon = algflex.compose(scheme, 14, seed=3, rules=rules)
    canon.write(f"canon{suffix}")
    parts = music21.converter.parse(
        f"canon{suffix}", format="midi" if suffix == ".mid" else "musicxml"
    ).parts

    def height(note):  # above B0
        return note.pitch.diatonicNoteNum - 7 if rules.modulus == 7 else note.pitch.midi - 23

    sung = sorted(
        [(n.offset / 4, n.quarterLength, height(n)) for n in part.flatten().notes] for part in parts
    )
    first, line = canon.scheme.voices[0], [h for _, _, h in sung[0]]
    assert sung == [
        [
            (voice.time - first.time + beat, 4, h + voice.pitch - first.pitch)
            for beat, h in enumerate(line)
        ]
        for voice in canon.scheme.voices
    ]
    assert tuple(h % rules.modulus for h in line) == canon.melody
    assert is_valid(canon.scheme, line, rules)
    assert max(line) - min(line) <= rules.modulus * 4 // 3
    assert all(36 <= n.pitch.midi <= 84 for part in parts for n in part.flatten().notes)


def test_the_engraving_has_every_note():
    canon = algflex.compose(FIBONACCI, 40, seed=1)
    canon.write("canon.svg")
    groups = ElementTree.parse("canon.svg").iterfind(".//{*}g")
    assert sum(group.get("class") == "note" for group in groups) == 120
    assert notes_in(shown(canon)) == 120


def shown(canon):
    (picture,) = re.findall(r'<img src="data:image/svg\+xml;base64,([^"]+)"', canon._repr_html_())
    return base64.b64decode(picture).decode()


def test_a_notebook_shows_the_table_with_or_without_a_score():
    assert "drawn from" in algflex.compose(FIBONACCI, 3)._repr_html_()
    assert algflex.compose(FIBONACCI, 3, rules=Rules(5, []))._repr_html_().startswith("<table>")


def test_a_score_needs_a_scale():
    with pytest.raises(algflex.InputError, match="modulus 7 or 12"):
        algflex.compose(FIBONACCI, 3, rules=Rules(5, [])).write("canon.mid")
    assert not list(Path().iterdir())


def notes_in(svg):
    return sum(g.get("class") == "note" for g in ElementTree.fromstring(svg).iterfind(".//{*}g"))


def test_a_second_thread_engraves_too():
    canon = algflex.compose(FIBONACCI, 6, seed=1)
    assert notes_in(shown(canon)) == 18  # so verovio is imported by this thread
    with ThreadPoolExecutor(1) as pool:
        pool.submit(canon.write, "canon.svg").result()
    assert notes_in(Path("canon.svg").read_text()) == 18


def test_a_score_that_verovio_rejects_is_an_error(monkeypatch):
    monkeypatch.setattr(writing, "musicxml", lambda piece: b"<score-partwise")
    with pytest.raises(algflex.InputError, match="could not engrave"):
        algflex.compose(FIBONACCI, 3).write("canon.svg")
    assert not list(Path().iterdir())


def test_pages_follow_one_another(monkeypatch):
    monkeypatch.setattr(writing, "_PAGE_HEIGHT", 900)
    svg = shown(algflex.compose(FIBONACCI, 50, seed=1))
    frame = ElementTree.fromstring(svg)
    pages = frame.findall("{*}svg")
    heights = [int(page.get("height").removesuffix("px")) for page in pages]
    assert [int(page.get("y")) for page in pages] == [0, *accumulate(heights[:-1])]
    assert (len(pages) > 1, frame.get("height"), notes_in(svg)) == (True, f"{sum(heights)}px", 150)


@pytest.mark.parametrize(
    ("scheme", "length", "code"), [(FIBONACCI, 6_664, 3), ("{(0,0),(1,63)}", 4, 2)]
)
def test_a_score_is_refused_before_its_melody_is_drawn(scheme, length, code, monkeypatch):
    monkeypatch.setattr(composition, "draw_melody", lambda *_: pytest.fail("it was drawn"))
    assert run(["compose", scheme, "--length", str(length), "-o", "canon.svg"]) == code
    writing.require_score(algflex.Scheme.parse(FIBONACCI), 6_663, 7)


def test_each_voice_has_a_channel_a_name_and_a_vocal_sound():
    scheme = algflex.Scheme((time, 0) for time in range(16))
    algflex.compose(scheme, 1, rules=Rules(steps=[0])).write("canon.mid")
    file = music21.midi.MidiFile()
    file.readstr(Path("canon.mid").read_bytes())
    tracks = [track for track in file.tracks if track.hasNotes()]

    def data(track, kind):
        return {event.data for event in track.events if getattr(event.type, "name", "") == kind}

    sounding = [{event.channel for event in t.events if event.isNoteOn()} for t in tracks]
    assert sounding == [{c} for c in (*range(1, 10), *range(11, 17), 1)]
    assert [data(t, "SEQUENCE_TRACK_NAME") for t in tracks] == [
        {b"Voice %d" % n} for n in range(1, 17)
    ]
    assert all(data(track, "PROGRAM_CHANGE") == {52} for track in tracks)
