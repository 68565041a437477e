import random
from collections import Counter

import pytest
from scipy.stats import chisquare

import algflex
from algflex import Rules, Scheme, limits
from algflex.scores import singable
from algflex.scores.clean_lines import clean_lines
from tests.oracles import is_valid, random_scheme
from tests.scores import judge

PLENI = Scheme.parse("ad fugam pleni")


@pytest.mark.parametrize("seed", range(16))
def test_the_count_and_the_melody_match_brute_force(seed):
    rng = random.Random(seed)
    m = 12 if seed % 8 == 7 else 7
    steps = rng.sample(range(m), 4) if seed % 2 else None
    scheme, rules = random_scheme(rng, 3, 3), Rules(m, steps=steps, no_parallels=seed % 3 == 0)
    length = 5 if steps else 4
    listed = judge.singable_melodies(scheme, rules, length)
    start, end = [rng.randrange(m)] * (seed % 4 > 1), [rng.randrange(m)] * (seed % 5 > 2)
    fitting = {
        x for x in listed if list(x[: len(start)]) == start and list(x[length - len(end) :]) == end
    }
    try:
        canon = algflex.compose(
            scheme, length, start=start, end=end, rules=rules, singable=True, seed=seed
        )
    except algflex.NoMelodyError:
        assert not fitting
    else:
        assert canon.count == len(fitting)
        assert canon.melody in fitting
        assert judge.is_clean(scheme, rules, judge.voices_of(scheme, canon._line))


@pytest.mark.parametrize(("subset_work", "weight_bits"), [(10**6, 31), (0, 31), (10**6, 2)])
def test_melodies_are_equally_likely_however_many_lines_they_have(
    subset_work, weight_bits, monkeypatch
):
    scheme, fixed = Scheme.parse("{(0,0)B,(1,7)}"), [1, None, None]
    lines = clean_lines(scheme, Rules(), 3, 10**4)
    monkeypatch.setattr(singable, "clean_lines", lambda *_: lines)
    monkeypatch.setattr(singable, "_SUBSET_WORK", subset_work)
    monkeypatch.setattr(singable, "_WEIGHT_BITS", weight_bits)
    listed = {x for x in judge.singable_melodies(scheme, Rules(), 3) if x[0] == 1}
    draws = [singable.draw_line(scheme, Rules(), fixed, k, 10**4) for k in range(40 * len(listed))]
    drawn = Counter(tuple(height % 7 for height in line) for line, _ in draws)
    assert set(drawn) == listed
    assert chisquare(list(drawn.values())).pvalue > 0.001
    assert {count for _, count in draws} == {len(listed) if subset_work else None}


def test_a_long_melody_is_clean_and_reproducible():
    first, again = (algflex.compose(PLENI, 60, end="D", seed=5, singable=True) for _ in "ab")
    assert first.melody == again.melody
    assert first.count > 2**64
    assert is_valid(PLENI, first.melody)
    assert judge.is_clean(PLENI, first.rules, judge.voices_of(PLENI, first._line))


@pytest.mark.slow
@pytest.mark.parametrize("rules", [Rules(), Rules(no_parallels=True)])
def test_sicut_cervus_is_within_reach(rules):
    canon = algflex.compose("sicut cervus", 32, seed=1, rules=rules, singable=True)
    assert is_valid(canon.scheme, canon.melody, rules)
    assert judge.is_clean(canon.scheme, rules, judge.voices_of(canon.scheme, canon._line))


def test_a_valid_start_that_cannot_be_sung():
    assert algflex.check("{(0,0),(2,7)}", "F B")
    with pytest.raises(algflex.NoMelodyError, match="no singable melody of 6 notes exists with"):
        algflex.compose("{(0,0),(2,7)}", 6, start="F B", singable=True)


def test_out_of_reach_is_said(monkeypatch):
    def refused(cause, **options):
        with pytest.raises(algflex.LimitError, match=cause):
            algflex.compose(PLENI, 300, seed=1, singable=True, **options)

    refused("out of reach: their graph", max_nodes=500)
    monkeypatch.setattr(singable, "_DRAWN_NOTES", 600)
    monkeypatch.setattr(limits, "SINGABLE_WORK", 10**6)  # room for the lines, not for their sets
    refused("a uniform draw of 300 singable notes is out of reach")
    monkeypatch.setattr(limits, "SINGABLE_WORK", 10**5)
    refused("nodes times notes")


@pytest.mark.parametrize(
    ("scheme", "start", "blamed"),
    [("{(0,0),(1,11)B}", None, True), ("{(0,0),(2,0)B}", "F B", False)],
)
def test_the_bass_is_blamed_only_if_lowering_it_helps(scheme, start, blamed):
    with pytest.raises(algflex.NoMelodyError) as refusal:  # F to B is a tritone in any octave
        algflex.compose(scheme, 6, start=start, singable=True)
    assert ("bass lowest" in str(refusal.value)) == blamed


def test_the_bass_is_not_blamed_for_other_faults():
    rules = algflex.Rules(steps=[2])  # rising thirds outrun two octaves, and no voices overlap
    canon = algflex.compose("{(0,0),(12,0)B}", 12, seed=1, rules=rules)
    assert {fault.rule for fault in canon.score_faults} == {"step"}
    assert "bass lowest" not in str(canon)
