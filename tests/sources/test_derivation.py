"""The rules and the graph that a proof shows, against the definition of a valid melody."""

import itertools
import random
import re
from collections import Counter

import pytest

import algflex
from algflex import Rules, Scheme
from algflex.sources.derivation import derive
from algflex.sources.reading import as_source
from tests.oracles import EMPTY, FIBONACCI, is_valid, melodies, random_rules, random_scheme
from tests.proof.referee import sets, steps_of, table


def steps(scheme, rules=None):
    return dict(steps_of(algflex.prove(scheme, 100, rules=rules, max_nodes=2_000).to_latex()))


def obeys(melody, row, modulus):
    """One row of the table of rules, as the text above it explains it."""
    rule = row["rule, for every $n$"]
    lag, (members,) = int(re.search(r"n\+([0-9]+)", rule)[1]), sets(rule)
    differences = [str((b - a) % modulus) for a, b in zip(melody, melody[lag:])]
    (perfect,) = sets(row.get("perfect", r"\{\}"))
    return all((d in members) != ("notin" in rule) for d in differences) and not any(
        d == following and d in perfect and melody[n] != melody[n + 1]
        for n, (d, following) in enumerate(itertools.pairwise(differences))
    )


def check_interval(row, scheme, modulus):
    """The interval is that between the two voices, and the rule is what avoiding it comes to."""
    (t, p), (u, q) = (map(int, v) for v in re.findall(r"\((-?\d+),(-?\d+)\)", row["voices"]))
    assert {(t, p), (u, q)} <= {voice[:2] for voice in scheme.voices}
    later = f"a_{{n+{abs(t - u)}}}"
    notes, shift = re.fullmatch(r"\$(.*?)(?: \+ ([0-9]+))?\$", row["interval"]).groups("0")
    assert notes == (f"{later} - a_n" if t < u else f"a_n - {later}")
    assert int(shift) == (p - q) % modulus
    (banned,) = sets(row["must not be in"])
    for d in range(modulus):
        allowed = str(((d if t < u else -d) + int(shift)) % modulus) not in banned
        one = {key: cell for key, cell in row.items() if key != "perfect"}
        assert obeys([0] * abs(t - u) + [d], one, modulus) == allowed


@pytest.mark.parametrize("seed", range(60))
def test_what_is_shown_follows_from_the_definition(seed):
    rng = random.Random(seed)
    scheme, rules = random_scheme(rng, 2 + seed % 2), random_rules(rng) if seed % 3 else Rules()
    shown, modulus = steps(scheme, rules), rules.modulus
    if "Strands" in shown:
        scheme = Scheme.parse(re.search(r"\$(\\\{.*?)\$", shown["Strands"])[1])
    rows, length = table(shown["Rules"]), scheme.span + rules.no_parallels
    for row in rows:
        check_interval(row, scheme, modulus)
    moves = range(modulus) if rules.steps is None else rules.steps
    valid = [(0,)]
    for _ in range(length):
        nodes = valid
        longer = [(*melody, (melody[-1] + step) % modulus) for melody in nodes for step in moves]
        valid = [melody for melody in longer if is_valid(scheme, melody, rules)]
        assert valid == [m for m in longer if all(obeys(m, row, modulus) for row in rows)]
    graph = shown.get("Graph", "")
    if "tabular" in graph:
        listed = {row["node"]: tuple(map(int, row["melody"].split())) for row in table(graph)}
        assert list(listed.values()) == nodes
        edges = Counter()
        for row in table(graph):
            for note, end in zip(
                *(re.findall("[0-9]+", row[k]) for k in ("next notes", "edges to"))
            ):
                melody = (*listed[row["node"]], int(note))
                assert listed[end] == tuple((a - melody[1]) % modulus for a in melody[1:])
                edges[melody] += 1
        assert edges == Counter(valid)
    elif graph:
        assert re.search(rf"gives {len(nodes):,} nodes? and {len(valid):,} edge", graph)
    else:
        assert rf"\lambda = {len(valid)}$" in shown["Counting"]


def test_strands_multiply_the_counts():
    shown = steps("{(1,0),(3,-8)B,(7,0)}")
    assert r"\{(0,0), (1,-8)\mathrm{B}, (3,0)\}" in shown["Strands"]
    assert table(shown["Graph"]) == table(steps(FIBONACCI)["Graph"])
    dilated, plain = Scheme.parse("{(0,0),(2,3)B}"), Scheme.parse("{(0,0),(1,3)B}")
    assert len([*melodies(dilated, 4)][-1]) == len([*melodies(plain, 2)][-1]) ** 2


@pytest.mark.parametrize("rules", [Rules(steps=[0, 1, 6]), Rules(no_parallels=True)])
def test_rules_on_motion_allow_no_strands(rules):
    shown = steps("{(0,0),(2,3)B}", rules)
    assert "Strands" not in shown and "a_{n+2}" in shown["Rules"]


@pytest.mark.parametrize(
    ("scheme", "rules", "said", "unsaid"),
    [
        ("{(0,0),(1,4)}", None, "differ by 1 or 6", "bass"),
        ("{(0,0),(1,4)B}", Rules(12), "5 or 6 above the bass", "O'Dorney"),
        ("{(0,0)}", None, "every melody is valid", "differ"),
        ("{(0,0)}", Rules(steps=[1, 6]), r"is in $\{1, 6\}$", "differ"),
        ("{(0,0),(1,4)}", Rules(12, no_parallels=True), "0 or 7 above the lower", "marked"),
    ],
)
def test_the_definitions_give_the_rules_that_apply(scheme, rules, said, unsaid):
    text = steps(scheme, rules)["Definitions"]
    assert said in text and unsaid not in text


def test_a_scheme_without_long_melodies():
    assert "no melody of 4 notes" in steps(EMPTY)["Counting"]
    assert algflex.prove(EMPTY, 0).by_hand


def test_counting_names_the_steps_that_a_rule_on_steps_leaves():
    # The voices allow 0, 2, 3, 4 and 5.
    some, none = (steps("{(0,0),(1,0)}", Rules(steps=allowed)) for allowed in ([1, 2, 5], [1]))
    assert "rule on steps" in some["Rules"] and r"are $\{2, 5\}$" in some["Counting"]
    assert "No step obeys" in none["Counting"] and "0^" not in none["Counting"]


def stacked(voices):
    return Scheme((time, 0) for time in range(voices))


@pytest.mark.parametrize(
    ("scheme", "rules", "has_rules", "has_nodes"),
    [
        (stacked(6), Rules(steps=[0]), True, True),
        (stacked(7), Rules(steps=[0]), False, False),
        ("{(0,0),(1,0),(2,0)}", Rules(20, range(1, 5)), True, True),  # 8 are forbidden
        ("{(0,0),(1,0),(2,0)}", Rules(20, range(5)), False, False),  # 9 are, and 11 are not
        ("{(0,0),(12,0)}", Rules(steps=[0]), True, True),
        ("{(0,0),(13,0)}", Rules(steps=[0]), True, False),
    ],
)
def test_what_would_not_fit_is_left_to_the_computer(scheme, rules, has_rules, has_nodes):
    shown = steps(scheme, rules)
    assert ("tabular" in shown["Rules"]) == has_rules
    few = algflex.solve(scheme, rules=rules)
    assert ("tabular" in shown["Graph"]) == (has_nodes and few.edges <= 64)


def test_a_graph_that_the_rules_do_not_give_is_never_shown():
    other = as_source("{(0,0),(1,0)B,(3,1)}").matrix(100)
    with pytest.raises(AssertionError, match="another graph"):
        derive(Scheme.parse(FIBONACCI), Rules(), other, "λ")


@pytest.mark.parametrize(("lag", "by_hand"), [(4, True), (5, False)])
def test_few_nodes_are_not_enough_if_the_way_to_them_is_long(lag, by_hand):
    """The voices clash at once, but only after 27 or 81 melodies of `lag` notes."""
    scheme, rules = Scheme([(0, 0), (lag, 0), (2 * lag, 1)]), Rules(7, [1, 2, 3], steps=[0, 1, 2])
    assert algflex.prove(scheme, 0, rules=rules).by_hand == by_hand
