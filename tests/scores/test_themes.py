import json
from itertools import combinations, product

import music21
import pytest

import algflex
from algflex import Rules, Scheme, limits
from algflex.cli.running import run
from tests.oracles import is_valid
from tests.scores import music

# C and D over the first bar, then E held, a rest in bar 3, and a last G.
THEME = [(0, 3, 1), (3, 1, 6), (4, 4, 2), (8, 8, 3), (20, 4, 5)]


@pytest.mark.parametrize("suffix", [".mid", ".musicxml"])
@pytest.mark.parametrize(
    ("scheme", "rules"), [("{(1,3),(2,-5)B,(4,3)}", Rules()), ("{(0,0)B,(1,19)}", Rules(12))]
)
@pytest.mark.filterwarnings("ignore::algflex.AlgflexWarning")
def test_our_own_scores_give_their_melody_back(scheme, rules, suffix):
    canon = algflex.compose(scheme, 10, seed=4, rules=rules)
    canon.write(f"canon{suffix}")
    verdict = algflex.check(scheme, f"canon{suffix}", rules=rules)
    assert (verdict.valid, verdict.melody) == (True, canon.melody)
    assert "Voice 1" in str(verdict)
    longer = algflex.compose(scheme, 14, start=f"canon{suffix}", rules=rules)
    assert longer.melody[:10] == canon.melody


@pytest.mark.parametrize(
    ("options", "notes"),
    [
        ({"bars": "1-2"}, "C D E E"),
        ({"bars": (1, 1), "beat": "1/4"}, "C C C A D D D D"),
        ({"bars": "3"}, "G"),
        ({"part": "p1"}, "F F G"),
        ({"part": 1, "beat": 2}, "F G"),
    ],
)
def test_which_notes_are_read(options, notes):
    music.write([[(8, 4, 4), (12, 4, 4), (16, 4, 5)], THEME], "theme.krn")
    assert " ".join(algflex.read_theme("theme.krn", **options)) == notes


def test_equal_notes_are_a_beat_each_and_keep_their_accidentals():
    theme = algflex.read_theme(music21.converter.parse("tinyNotation: 4/4 c4 f# b- b- g2"))
    assert theme.notes == ("C", "F#", "Bb", "Bb", "G")
    assert algflex.check("{(0,0)}", theme, rules=Rules(12)).melody == (1, 7, 11, 11, 8)


def test_an_upbeat_is_not_taken_for_a_beat():
    with open("a.krn", "w") as file:
        file.write("**kern\n*M4/4\n4g\n=1\n2c\n2d\n=2\n1e\n==\n*-\n")
    assert algflex.read_theme("a.krn").notes == ("C", "E")


@pytest.mark.parametrize(
    ("metre", "music", "beat", "notes"),
    [
        ("3/4", "=1 2c 4d =2 4e 2f", None, "C C D E F F"),
        ("3/4", "4g =1 2c 4d =2 2.e", None, "G C C D E E E"),
        ("3/2", "=1 1c 2d =2 2e 1f", None, "C C D E F F"),
        ("3/2", "=1 2c 1d =2 2e 1f", 1, "C D F"),
        ("3/1", "=1 0c 1d =2 1e 0f", None, "C C D E F F"),
        ("4/4", "=1 2c 2d =2 1e =3 1f =4 1g", 2, "C F"),
    ],
)
def test_beats_follow_the_metre_from_the_first_full_bar(metre, music, beat, notes):
    with open("a.krn", "w") as file:
        file.write("\n".join(["**kern", f"*M{metre}", *music.split(), "==", "*-"]))
    assert " ".join(algflex.read_theme("a.krn", beat=beat)) == notes


def test_later_bars_are_read_from_the_leader_though_it_is_not_on_top():
    canon = algflex.compose("{(0,0)B,(1,11)}", 8, seed=1)
    assert (
        algflex.check(canon.scheme, algflex.read_theme(canon.to_music21(), bars="3-8")).melody
        == canon.melody[2:]
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("theme.krn", "rests in bar 3"),
        ("theme.krn --part alto", "choose from 1 P1"),
        ("theme.krn --bars 9-12", "only bars 1-3"),
        ("theme.krn --bars 2-1", "a first and a last"),
        ("theme.krn --beat 0", "a length in whole notes"),
        ("theme.krn --beat 1/11", "a length in whole notes"),
        ("theme.krn --bars 3 --beat 2", "sings on no beat in bar 3"),
        ("missing.mid", "no such file"),
        ("C,D --beat 1", "apply to a melody that is read from a score"),
    ],
)
def test_what_cannot_be_read_is_refused(options, cause, capsys):
    music.write([THEME], "theme.krn")
    assert run(["check", "fibonacci", *options.split()]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("melody", "voices", "rules"),
    [
        ((1, 1, 2, 1, 3), 3, Rules()),
        ((1, 2, 3, 5, 4, 3), 3, Rules(no_parallels=True)),
        ((0, 4, 7, 5, 9), 2, Rules(12)),
    ],
)
def test_schemes_lists_exactly_those_that_fit(melody, voices, rules):
    m, expected = rules.modulus, set()
    pitches = range(-((m - 1) // 2), m // 2 + 1)
    for times, heights in product(
        combinations((1, 2, 3), voices - 1), product(pitches, repeat=voices - 1)
    ):
        for bass in (None, 0, *times):
            scheme = Scheme((t, p, t == bass) for t, p in zip((0, *times), (0, *heights)))
            if is_valid(scheme, melody, rules):
                expected.add(tuple((t, p % m, b) for t, p, b in scheme.voices))
    rows = algflex.schemes(melody, voices=voices, max_span=3, rules=rules)
    found = [Scheme.parse(row["scheme"]) for row in rows]
    assert len(found) == len(expected) > 0
    assert {tuple((t, p % m, b) for t, p, b in s.voices) for s in found} == expected
    assert all(is_valid(scheme, melody, rules) for scheme in found)
    assert [row["overlap"] for row in rows] == [len(melody) - scheme.span for scheme in found]
    values = [float(row["lower"]) for row in rows]
    assert values == sorted(values, reverse=True)
    assert values[0] <= float(algflex.solve(found[0], rules=rules).value) <= float(rows[0]["upper"])


def test_the_schemes_command(capsys):
    music.write([THEME], "theme.krn")
    assert run(["schemes", "theme.krn", "--bars", "1-2", "--voices", "2", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["melody"], document["max_span"]) == ([1, 2, 3, 3], 2)
    assert run(["schemes", "C", "--voices", "2", "--max-span", "2"]) == 0
    assert "0 beats" in capsys.readouterr().out
    assert run(["schemes", "C D", "--voices", "2", "--steps", "0"]) == 1
    assert "no scheme" in capsys.readouterr().out


def test_a_melody_that_fits_too_many_schemes(monkeypatch):
    monkeypatch.setattr(limits, "FITTING_SCHEMES", 20)
    with pytest.raises(algflex.LimitError, match="fits more than 20"):
        algflex.schemes("C", voices=2)
    monkeypatch.setattr(limits, "FITTING_SCHEMES", 21)
    assert len(algflex.schemes("C", voices=2)) == 21
