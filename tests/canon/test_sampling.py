import random
from collections import Counter

import pytest
from scipy.stats import chisquare

import algflex
from algflex import Rules, Scheme
from tests.oracles import FIBONACCI, NO_CYCLE, is_valid, melodies, random_rules, random_scheme


@pytest.mark.parametrize("seed", range(50))
def test_the_count_and_the_melody_match_brute_force(seed):
    rng = random.Random(seed)
    scheme, rules = random_scheme(rng, 2, 3), random_rules(rng) if seed % 2 else Rules(3, [1], [])
    scheme = algflex.dilate(scheme, 2) if seed % 3 == 0 else scheme
    for listed in melodies(scheme, rng.randint(1, 8), rules):
        if len(listed) > 600:
            break
    if not listed:
        return test_no_melody()
    length = len(listed[0])
    start, end = (
        rng.choice(listed)[: rng.randint(0, 2)],
        rng.choice(listed)[length - rng.randint(0, min(2, length)) :],
    )
    fitting = [m for m in listed if m[: len(start)] == start and m[length - len(end) :] == end]
    try:
        canon = algflex.compose(scheme, length, start=start, end=end, seed=seed, rules=rules)
    except algflex.NoMelodyError:
        assert not fitting
    else:
        assert canon.count == len(fitting)
        assert canon.melody in fitting
    return None


@pytest.mark.parametrize(("start", "end"), [((), ()), ((1,), (4,))])
def test_draws_are_uniform(start, end):
    scheme, length = Scheme.parse(FIBONACCI), 10 if start else 4
    *_, listed = melodies(scheme, length)
    listed = [m for m in listed if m[: len(start)] == start and m[length - len(end) :] == end]
    drawn = Counter(
        algflex.compose(scheme, length, start=start, end=end, seed=k).melody
        for k in range(20 * len(listed))
    )
    assert set(drawn) == set(listed)
    assert len(listed) > 3
    assert chisquare(list(drawn.values())).pvalue > 0.001


def test_a_long_melody_is_valid_and_reproducible():
    rules = Rules(no_parallels=True)
    first, again = (
        algflex.compose("non nobis", 300, start="C", end="C", seed=5, rules=rules) for _ in "ab"
    )
    assert first.melody == again.melody
    assert is_valid(first.scheme, first.melody, rules)


def test_no_melody():
    with pytest.raises(algflex.NoMelodyError):
        algflex.compose(NO_CYCLE, 12)


@pytest.mark.parametrize(
    ("start", "cause"),
    [("0 0", "invalid: beat 2"), ("0 3 6 2 5", "more than the length"), ("9", "outside 0 to 6")],
)
def test_bad_starts(start, cause):
    with pytest.raises(algflex.InputError, match=cause):
        algflex.compose(FIBONACCI, 4, start=start)


@pytest.mark.parametrize(
    ("scheme", "options", "melody"),
    [
        ("fibonacci", {}, "6236034014036236"),
        ("gia fu", {"start": "C D", "end": "E"}, "1220102040250003"),
        ("non nobis", {"rules": Rules(no_parallels=True)}, "6043565063410212"),
    ],
)
def test_a_seed_gives_the_melody_that_the_first_release_gave(scheme, options, melody):
    assert "".join(map(str, algflex.compose(scheme, 16, seed=1, **options).melody)) == melody
