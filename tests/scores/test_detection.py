import csv
import json
import os
import pickle
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import music21
import pytest

import algflex
from algflex import limits
from algflex.canon.works import works
from algflex.cli.running import run
from algflex.scores import detection
from algflex.scores.formats import _refusing_skipped_notes, read_piece
from algflex.scores.spelling import scale_steps
from tests.oracles import ROOT, shell
from tests.scores import music

CORPUS = Path(music21.__file__).parent / "corpus" / "palestrina"
PLENI = str(CORPUS / "Sanctus_00_b.krn")


@pytest.mark.parametrize(("seed", "suffix"), list(enumerate(music.FORMATS)))
def test_a_seeded_canon_is_found_again_in_each_format(seed, suffix):
    scheme, parts = music.seeded_canon(seed, 36)
    (row,) = algflex.detect(music.write(parts, f"canon{suffix}", sharps=seed - 3), digits=3)
    assert (row["scheme"], row["beat"], row["bars"][0]) == (str(scheme), "1", 1)
    assert row["parts"] == [f"P{n + 1}" for n in range(len(scheme.voices))]
    assert float(row["lower"]) <= float(algflex.solve(scheme).value) <= float(row["upper"])


@pytest.mark.slow
@pytest.mark.parametrize("suffix", music.FORMATS)
@pytest.mark.parametrize("seed", [1, 10, 12])
def test_each_format_holds_the_same_notes(seed, suffix):
    _, parts = music.seeded_canon(seed, 30)
    piece = read_piece(music.write(parts, f"canon{suffix}", sharps=seed % 5 - 2))
    expected = music.as_piece(parts)
    assert [[note[:3] for note in part.notes] for part in piece.parts] == [
        [note[:3] for note in part.notes] for part in expected.parts
    ]


# The schemes are the paper's, but for the bass mark of Sine nomine and the entries of Agnus I.
@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("Sanctus_00_b", [(None, "{(0,0)B,(1,3),(3,7)}", "1")]),
        ("Sanctus_47_b", [(None, "{(0,0)B,(4,1),(8,2)}", "1")]),
        ("Sanctus_47_c", [(None, "{(0,0),(6,-1),(12,-2)}", "1/2")]),
        ("Agnus_I_41", [(None, "{(0,0),(3,1),(6,2)}", "1")]),
        ("Agnus_II_27", [(None, "{(0,0)B,(4,4),(14,6),(18,10)}", "1")]),
        (
            "Kyrie_52",
            [("bars 1-23", "{(0,0),(3,1),(6,2)}", "1"), ("bars 24-77", "{(0,0),(4,1),(8,2)}", "1")],
        ),
        ("Benedictus_47", []),
    ],
)
def test_palestrina(file, expected):
    found = algflex.detect(CORPUS / f"{file}.krn", max_nodes=1)
    assert [(row["section"], row["scheme"], row["beat"]) for row in found] == expected


def test_the_stored_sweep_agrees_with_the_repertoire():
    lines = (ROOT / "notebooks/palestrina-canons.csv").read_text("utf-8").splitlines()
    found = {row["scheme"] for row in csv.DictReader(lines) if row["scheme"].count("(") > 2}
    assert found == {w.scored for w in works() if w.composer == "Palestrina" and w.scored}


def test_the_command(capsys):
    assert run(["detect", PLENI, "--json"]) == 0
    (row,) = json.loads(capsys.readouterr().out)["canons"]
    assert (row["parts"], row["lower"][:5]) == (["Bassus", "Tenor", "Altus"], "2.991")
    assert run(["detect", PLENI, "--csv"]) == 0
    (line,) = csv.DictReader(capsys.readouterr().out.splitlines())
    assert (line["scheme"], line["parts"]) == (row["scheme"], "Bassus; Tenor; Altus")
    assert run(["detect", PLENI]) == 0
    assert "a reading of the score" in capsys.readouterr().out
    assert run(["detect", PLENI, "--min-voices", "4"]) == 1
    assert capsys.readouterr().out == "No canon of 4 or more voices found\n"


def test_a_scheme_past_the_limit_is_still_reported():
    found = algflex.detect(PLENI, max_nodes=2)
    assert (found[0]["scheme"], found[0]["lower"]) == ("{(0,0)B,(1,3),(3,7)}", None)
    assert "past the limit of 2 nodes" in str(found)
    assert pickle.loads(pickle.dumps(found)).to_json() == found.to_json()


@pytest.fixture
def folder():
    Path("scores/inner").mkdir(parents=True)
    Path("scores/bad.mid").write_text("no music")
    Path("scores/.hidden.krn").write_text("no music")
    Path("scores/notes.txt").write_text("no music")
    music.write(music.free_imitation(0), "scores/free.krn")
    Path("scores/inner/pleni.KRN").write_bytes(Path(PLENI).read_bytes())
    return "scores"


def test_an_unreadable_file_does_not_stop_the_rest(folder):
    with pytest.warns(algflex.AlgflexWarning, match="bad.mid"):
        found = algflex.detect(folder)
    assert [Path(row["file"]).name for row in found] == ["pleni.KRN"]
    assert [Path(file).name for file in found.without_canon] == ["free.krn"]
    assert [Path(row["file"]).name for row in found.unread] == ["bad.mid"]
    assert run(["detect", "scores/free.krn"]) == 1
    assert run(["detect", "scores/free.krn", "scores/bad.mid"]) == 2


@pytest.mark.slow
def test_workers_give_the_same_answer_as_one_process(folder):
    comments = "!! padding\n" * (detection._WORKERS_FROM // 10)
    Path("scores/long.krn").write_text(Path(PLENI).read_text("latin-1") + comments)
    one, two = (shell("detect", folder, "--json", "--jobs", jobs) for jobs in "12")
    assert (one.returncode, one.stdout, one.stderr) == (0, two.stdout, two.stderr)
    assert len(json.loads(two.stdout)["canons"]) == 2


def test_no_pickle_is_written_or_loaded(monkeypatch):
    def refuse(*arguments, **options):
        pytest.fail("music21's cache was used")

    monkeypatch.setattr(music21.converter, "PickleFilter", refuse)
    monkeypatch.setattr(tempfile, "tempdir", os.getcwd())
    assert algflex.detect(PLENI)
    assert os.listdir() == []


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16"])
def test_encodings_and_headings(encoding):
    lines = music.as_humdrum(music.seeded_canon(1, 30)[1]).splitlines()
    lines = ["!!!OTL: Già fù", *lines[:3], "!!section: Kyrie", *lines[3:]]
    Path("canon.txt").write_bytes("\r\n".join(lines).encode(encoding))
    piece = read_piece("canon.txt")
    assert (piece.title, piece.marks[0]) == ("Già fù", (0, "Kyrie"))


@pytest.mark.parametrize(("encoding", "name"), [("shift_jis", "テノール"), ("cp1251", "Тенор")])
def test_a_declared_encoding_is_followed(encoding, name):
    xml = Path(music.write([[(0, 8, 1)]], "a.musicxml")).read_text("utf-8")
    Path("a.xml").write_bytes(
        xml.replace("utf-8", encoding).replace(">P1<", f">{name}<").encode(encoding)
    )
    assert read_piece("a.xml").parts[0].name == name


def test_a_heading_stands_at_its_bar_even_beside_lyrics():
    rows = [
        "**kern\t**text",
        "=1\t=1",
        "1c\ta",
        "=2||\t=2||",
        "!!section: Christe",
        "!\t!x",
        "1d\tb",
    ]
    Path("a.krn").write_text("\n".join([*rows, "*-\t*-"]))
    assert read_piece("a.krn").marks == ((music.WHOLE, "Christe"),)


def test_an_overfull_bar_of_mei_shifts_nothing():
    def bar(*lengths):
        note = '<staff n="{}"><layer><note pname="c" oct="4" dur="{}"/></layer></staff>'
        return f"<measure>{''.join(note.format(*n) for n in enumerate(lengths, 1))}</measure>"

    staves = '<staffDef n="1"><label>Cantus</label></staffDef><staffDef n="2" label="Tenor"/>'
    Path("a.mei").write_text(
        '<mei xmlns="http://www.music-encoding.org/ns/mei"><music><score><scoreDef>'
        f'<meterSig count="2" unit="2"/><staffGrp>{staves}</staffGrp></scoreDef>'
        f"<section>{bar(2, 2)}{bar('breve', 1)}{bar(1, 1)}</section></score></music></mei>"
    )
    piece = read_piece("a.mei")
    onsets = {part.name: [n.onset / music.WHOLE for n in part.notes] for part in piece.parts}
    assert onsets == {"Cantus": [0, 0.5, 1.5], "Tenor": [0, 0.5, 1.5]}
    assert piece.bars[-1].metre == (2, 2)


def test_two_voices_on_one_staff_and_a_transposing_part():
    _, parts = music.seeded_canon(1, 30)
    upper = parts[0]
    voices = [music.as_stream([part]).parts[0] for part in (upper, music.moved(upper, 8, -7))]
    staff = music21.stream.Part([music21.stream.Voice(list(v.notesAndRests)) for v in voices[:1]])
    staff.insert(0, music21.stream.Voice(list(voices[1].notesAndRests)))
    (row,) = algflex.detect(staff)
    assert (row["scheme"], row["parts"]) == (
        "{(0,0),(2,-7)B}",
        ["Part 1, line 1", "Part 1, line 2"],
    )
    score = music.as_stream([upper, music.moved(upper, 8, 0)])
    score.parts[1].getInstrument().transposition = music21.interval.Interval("-P5")
    score.parts[1].atSoundingPitch = False
    assert algflex.detect(score)[0]["scheme"] == "{(0,0),(2,-4)B}"


@pytest.mark.parametrize("one_channel", [False, True])
def test_a_played_midi_file_with_one_track(one_channel):
    _, (line, *_) = music.seeded_canon(2, 30)
    events = []
    for channel, part in enumerate([music.moved(line, 1, 10), music.moved(line, 9, -4)]):
        for place, (onset, length, step) in enumerate(part):
            key, status = music.pitch_of(step, 2).midi, 0 if one_channel else channel
            events.append((96 * onset + place % 5 - 2, bytes([0x90 + status, key, 80])))
            events.append((96 * (onset + length) - 9, bytes([0x80 + status, key, 0])))
    events += [(0, bytes([0x99, 36, 80])), (50, bytes([0x89, 36, 0]))]  # a drum
    track, now = b"", 0
    for time, event in sorted(events):
        track, now = track + music21.midi.putVariableLengthNumber(time - now) + event, time
    track += b"\0\xff\x2f\0"
    header = b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk" + len(track).to_bytes(4)
    Path("played.mid").write_bytes(header + track)
    assert [row["scheme"] for row in algflex.detect("played.mid")] == ["{(0,0),(2,-14)B}"]
    Path("cut.mid").write_bytes(header + track[:-20])
    with pytest.raises(algflex.InputError, match="cut short"):
        algflex.detect("cut.mid")


@pytest.mark.parametrize("sharps", range(-5, 6))
def test_midi_is_spelled_in_its_key(sharps):
    semitones = [music.pitch_of(step, sharps).midi - 59 for step in range(-9, 12)]
    assert scale_steps(semitones) == dict(zip(semitones, range(-9, 12)))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"C D E", "is not Humdrum, MusicXML, MEI or MIDI"),
        (b"<score-partwise><part", "as MusicXML"),
        (b"<mei>", "as MEI"),
        (b"PK\3\4 and no more", "as compressed MusicXML"),
        (b"MThd", "cut short"),
        (b"**kern\n1r\n*-\n", "has no notes"),
        (b"**kern\n1c\n1z\n1d\n*-\n", "'1z' is not understood"),
    ],
)
def test_a_bad_file_gets_one_line(content, cause, capsys):
    Path("bad.xml").write_bytes(content)
    assert run(["detect", "bad.xml"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


def test_another_threads_messages_pass_while_a_score_is_parsed(capsys):
    with _refusing_skipped_notes(), ThreadPoolExecutor(1) as pool:
        sys.stderr.write("ours")
        pool.submit(lambda: print("theirs", file=sys.stderr, flush=True)).result()
    assert capsys.readouterr().err == "theirs\n"


def test_an_archive_that_unpacks_past_the_limit(monkeypatch):
    with zipfile.ZipFile("a.mxl", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("META-INF/container.xml", " " * 2001)
    monkeypatch.setattr(limits, "FILE_BYTES", 2000)
    with pytest.raises(algflex.LimitError, match="unpacked"):
        algflex.detect("a.mxl")


@pytest.mark.parametrize(
    ("scores", "options", "cause"),
    [
        ([], {}, "no score given"),
        (".", {}, "holds no file"),
        (5, {}, "not int"),
        (PLENI, {"rules": algflex.Rules(12)}, "needs modulus 7"),
        (PLENI, {"min_voices": 1}, "at least 2"),
    ],
)
def test_bad_arguments(scores, options, cause):
    with pytest.raises(algflex.InputError, match=cause):
        algflex.detect(scores, **options)


def test_the_text_names_the_one_file_that_was_read():
    music.write(music.seeded_canon(0, 36)[1], "good.krn")
    with pytest.warns(algflex.AlgflexWarning, match="missing.krn"):
        assert "good.krn" in str(algflex.detect(["missing.krn", "good.krn"], digits=1))


def test_names_with_commas_stay_apart():
    score = algflex.compose("{(0,0)B,(1,11)}", 24, seed=1).to_music21()
    score.parts[0].partName = "Cantus, first choir"
    assert "Voice 1 (bass); Cantus, first choir" in str(algflex.detect(score))
