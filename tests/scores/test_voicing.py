import json
import random
import warnings

import music21
import pytest

import algflex
from algflex import Rules, Scheme
from algflex.cli.running import run
from algflex.scores import voicing
from tests.oracles import random_scheme
from tests.scores import judge


def read_back(canon, suffix):
    """Each voice's real heights at each beat, from the file."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        canon.write(f"canon{suffix}")
    warned = any(warning.category is algflex.AlgflexWarning for warning in caught)
    assert warned == bool(canon.score_faults)

    def height(pitch):
        return pitch.diatonicNoteNum - 28 if canon.rules.modulus == 7 else pitch.midi - 59

    parts = music21.converter.parse(f"canon{suffix}", forceSource=True, storePickle=False).parts
    voices = [{n.offset // 4 + 1: height(n.pitch) for n in p.flatten().notes} for p in parts]
    return sorted(voices, key=min)


@pytest.mark.parametrize(
    ("scheme", "options", "clean"),
    [
        ("sicut", {"start": "1,1,1,2,1,1,3,4", "rules": Rules(no_parallels=True)}, True),
        ("sicut", {"rules": Rules(steps=[0, 1, 2, 5, 6])}, True),
        ("hercules", {}, False),
        ("{(0,0),(1,4)}", {"rules": Rules(steps=[1, 2])}, False),  # it climbs for ever
    ],
)
def test_the_faults_are_those_of_the_real_pitches(scheme, options, clean):
    canon = algflex.compose(scheme, 32, seed=1, **options)
    real = judge.faults(canon.scheme, canon.rules, read_back(canon, ".musicxml"))
    assert [fault[:2] for fault in canon.score_faults] == real
    assert (not real) == clean == ("score faults" not in str(canon))


@pytest.mark.parametrize(("scheme", "suffix"), [("ad fugam pleni", ".mid"), ("fibonacci", ".xml")])
def test_a_singable_score_is_clean_on_its_real_pitches(scheme, suffix):
    canon = algflex.compose(scheme, 12 if scheme == "fibonacci" else 32, seed=2, singable=True)
    assert judge.is_clean(canon.scheme, canon.rules, read_back(canon, suffix))
    assert canon.to_json()["score_faults"] == []


@pytest.mark.parametrize("seed", range(40))
def test_no_octaves_have_fewer_faults(seed):
    rng = random.Random(seed)
    scheme, m = random_scheme(rng, 3, 3), rng.choice([7, 7, 12])
    rules = Rules(m, [], [], rng.choice([None, range(1, m)]), rng.random() < 0.5)
    canon = algflex.compose(scheme, 6 if m == 7 else 5, seed=seed, rules=rules, max_nodes=10**5)

    def found(line):
        return judge.faults(scheme, rules, judge.voices_of(scheme, line))

    assert [fault[:2] for fault in canon.score_faults] == found(canon._line)
    fewest = {
        compass: min(len(found(line)) for line in judge.lines_of(canon.melody, m, compass))
        for compass in (m + m // 3, 2 * m)
    }
    assert len(canon.score_faults) == fewest[2 * m]
    narrow = max(canon._line) - min(canon._line) <= m + m // 3
    assert narrow == (len(set(fewest.values())) == 1)


def test_faults_stay_true_when_the_search_keeps_few_lines(monkeypatch):
    monkeypatch.setattr(voicing, "_MOST_LINES", 2)
    canon = algflex.compose("{(0,0)B,(30,1)}", 90, seed=1)
    assert tuple(height % 7 for height in canon._line) == canon.melody
    real = judge.faults(canon.scheme, canon.rules, judge.voices_of(canon.scheme, canon._line))
    assert [fault[:2] for fault in canon.score_faults] == real != []


def test_a_bass_that_is_written_on_top_is_named_with_its_cure(capsys):
    assert run(["compose", "hercules", "--length", "30", "--seed", "1"]) == 0
    shown = capsys.readouterr().out
    assert all(words in shown for words in ("differs in the score", "more", "(2,-3)B}"))
    assert run(["compose", "hercules", "--length", "30", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["score_faults"][0]["rule"] == "below bass"
    lifted = voicing.with_bass_lowest(Scheme.parse("{(0,0)B,(1,-7),(2,3)}"), 7)
    assert str(lifted) == "{(0,0)B,(1,7),(2,17)}"


@pytest.mark.parametrize(("length", "rules"), [(6_664, Rules()), (4, Rules(5, []))])
def test_a_canon_that_can_have_no_score_has_no_list_of_faults(length, rules):
    assert algflex.compose("fibonacci", length, rules=rules).to_json()["score_faults"] is None
