from pathlib import Path
from xml.etree import ElementTree

import music21
import pytest

import algflex
from algflex import Rules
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
    assert "<svg" in canon._repr_svg_()


def test_a_score_needs_a_scale():
    with pytest.raises(algflex.InputError, match="modulus 7 or 12"):
        algflex.compose(FIBONACCI, 3, rules=Rules(5, [])).write("canon.mid")
    assert not list(Path().iterdir())
