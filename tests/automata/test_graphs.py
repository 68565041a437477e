"""Automata from graphs, step functions and substitutions, and their files."""

import itertools
import json
import pickle
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from flint import fmpz_mat

import algflex
from algflex import Automaton, InputError, LimitError, limits
from algflex.automata import search
from tests.oracles import DATA, random_matrix

# Node 0 feeds node 1. Node 2 grows faster but is not reached, and node 3 too but leads nowhere.
WITH_DEAD_NODES = [[1, 1, 0, 1], [0, 2, 0, 0], [1, 0, 5, 0], [0, 0, 0, 7]]


def counts(automaton, last=6):
    return list(algflex.count(automaton, last).counts)


@pytest.mark.parametrize("seed", range(30))
def test_counts_are_products_with_the_two_vectors(seed):
    rng = random.Random(seed)
    size = rng.randint(1, 8)
    rows = random_matrix(rng, size)
    u, v = ([rng.choice([0, 0, 1, 1, 3, 2**61, 10**30]) for _ in rows] for _ in "uv")
    products = [fmpz_mat([u]) * fmpz_mat(rows) ** n * fmpz_mat(size, 1, v) for n in range(1, 60)]
    expected, automaton = [product[0, 0] for product in products], Automaton(rows, u, v)
    assert counts(automaton, 59) == expected
    assert algflex.count(automaton, at=59).count == expected[-1]
    found, solution = algflex.recurrence(automaton), algflex.solve(automaton)
    assert list(found.initial_terms) == expected[: found.valid_from - 1]
    assert (found.generating_function[1] == 1) == (solution.value == 0)
    assert algflex.verify(found.certificate())
    assert algflex.verify(solution.certificate())


def test_the_growth_rate_is_that_of_the_counts():
    automaton = Automaton(WITH_DEAD_NODES, start={0}, end={1})
    assert automaton.states == ["0", "1"]
    assert counts(automaton) == [2**n - 1 for n in range(1, 7)]
    assert algflex.solve(automaton).value == 2
    assert "2 states that no counted walk uses" in str(algflex.solve(automaton))
    assert "trimmed" in str(algflex.prove(automaton, 2))
    assert r"\limsup" in algflex.prove(automaton, 2).to_latex()
    assert algflex.prove([[2]], automaton)


@pytest.mark.parametrize(
    "automaton",
    [Automaton.from_regex("ab|c"), Automaton.avoiding([""], "a"), Automaton([[3]], start=[0])],
    ids=["finite", "empty", "no start"],
)
def test_a_finite_language_has_no_growth(automaton):
    assert algflex.solve(automaton).value == 0
    assert algflex.verify(algflex.prove(automaton, 0).certificate())
    assert float(algflex.bounds(automaton).upper) == 0
    assert algflex.count(automaton, at=10**6).count == 0
    assert algflex.recurrence(automaton).leading_term is None


@pytest.mark.parametrize(
    "start",
    [
        [0, 2, 1],
        np.array([0.0, 2.0, 1.0]),
        np.array([[0], [2], [1]]),
        {"é": 2, "c,d": True},
        pd.Series({"c,d": 1, "é": 2}),
        ["e\u0301:2", "c,d"],
    ],
)
def test_ways_to_give_a_vector(start):
    loops = nx.DiGraph()
    loops.add_weighted_edges_from([("a", "a", 1), ("é", "é", 10), ("c,d", "c,d", 100)])
    assert counts(Automaton(loops, start), 2) == [120, 20 * 10 + 100**2]


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ({"x": 1}, "no node has the label 'x'"),
        ("0,x", "no node has the label 'x'"),
        ("0,0", "twice"),
        (",", "names no label"),
        ({0: -1}, "negative"),
        ("0:-1", "negative"),
        ([1, 0.5], "fractional"),
        ([0], "length 1"),
        (0, "must be a vector"),
    ],
)
def test_bad_vectors(start, cause):
    with pytest.raises(InputError, match=cause):
        Automaton([[1, 1], [1, 0]], start)


def test_a_label_that_two_nodes_share():
    with pytest.raises(InputError, match="several nodes"):
        Automaton(nx.DiGraph([(1, "1")]), {1})


def test_an_automaton_keeps_the_weights_that_are_not_replaced():
    no_11 = Automaton.avoiding(["11"], "01")
    assert Automaton(no_11).to_json() == no_11.to_json()
    assert counts(Automaton(no_11, end={"1"})) == [1, 1, 2, 3, 5, 8]


def test_repeats_and_maps_are_weights():
    repeated = Automaton.explore([0, 0], lambda s: [0, 0, 1] if s == 0 else [], lambda s: 5 * s)
    mapped = Automaton.explore(
        {0: 2}, lambda s: {0: 2, 1: 1, 2: 0} if s == 0 else {}, [0, 5].__getitem__
    )
    assert counts(repeated) == counts(mapped) == [10 * 2**n for n in range(6)]


def test_any_truth_value_accepts():
    automaton = Automaton.explore([""], lambda s: ["", "25"], lambda s: s)
    assert counts(automaton, 3) == [1, 2, 4]


@pytest.mark.parametrize(
    ("starts", "step", "accept", "cause"),
    [
        ([[0]], lambda s: [], None, "cannot be hashed"),
        ([0], lambda s: [(1, [2])], None, "cannot be hashed"),
        ([0], lambda s: None, None, r"step\(0\) must give states"),
        ([0], lambda s: {0: -1}, None, "negative"),
        ([0], lambda s: [], lambda s: -1, r"accept\(0\).*negative"),
        ([0], lambda s: [], lambda s: 0.5, "fractional"),
        ("ab", lambda s: [], None, "put a single one in a list"),
        ((), lambda s: [], None, "put a single one in a list"),
        (0, lambda s: [], None, "starts must give states"),
        ([0], {0: [0]}, None, "functions"),
    ],
)
def test_bad_step_functions(starts, step, accept, cause):
    with pytest.raises(InputError, match=cause):
        Automaton.explore(starts, step, accept)


def test_an_error_in_the_step_function_is_its_own():
    with pytest.raises(TypeError, match="unsupported operand"):
        Automaton.explore([0], lambda s: (s + None for _ in "a"))


def test_a_search_that_never_ends(monkeypatch):
    assert len(Automaton.explore([0], lambda n: [(n + 1) % 50], max_nodes=50).states) == 50
    for step in (lambda n: [(n + 1) % 51], itertools.count):
        with pytest.raises(LimitError, match="50 nodes"):
            Automaton.explore([0], step, max_nodes=50)
    monkeypatch.setattr(limits, "TRANSITIONS", 1_000)
    with pytest.raises(LimitError, match="1,000 edges"):
        Automaton.explore([0], itertools.repeat)
    monkeypatch.setattr(search, "_BYTES_A_NODE", 1)
    with pytest.raises(LimitError, match="bytes"):
        Automaton.explore([""], lambda word: [word + "a"])


@pytest.mark.parametrize(
    "images", [{"a": "abc", "b": "", "c": "ca", "d": "dddd"}, {10: [10, 11, 11], 11: [10]}]
)
def test_a_substitution_counts_the_first_letters_images(images):
    word, lengths = [next(iter(images))], []
    for _ in range(6):
        word = [new for old in word for new in images[old]]
        lengths.append(len(word))
    automaton = Automaton.from_substitution(images)
    assert counts(automaton) == lengths
    assert algflex.solve(automaton).value == 2


@pytest.mark.parametrize("images", ["a:ab", "a:a,a:b", "ab:a", "", {}, {"a": 1}, {1: "1", "1": ""}])
def test_bad_substitutions(images):
    with pytest.raises(InputError):
        Automaton.from_substitution(images)


SAMPLES = json.loads((DATA / "automata-v1.json").read_text("utf-8"))


@pytest.mark.parametrize("kind", SAMPLES)
def test_files_of_version_1(kind):
    Path("in.json").write_text(json.dumps(SAMPLES[kind]))
    assert counts("in.json") == [2, 3, 5, 8, 13, 21]
    Automaton("in.json").write("out.json")
    assert json.loads(Path("out.json").read_text()) == SAMPLES[kind]
    assert counts(pickle.loads(pickle.dumps(Automaton("out.json")))) == counts("in.json")


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("avoid", {"version": 2}, "upgrade"),
        ("avoid", {"avoid": "11"}, "list of strings"),
        ("avoid", {"avoid": ["2"]}, "not in the alphabet"),
        ("avoid", {"edges": []}, "does not belong"),
        ("avoid", {"name": 1}, "must be a string"),
        ("transitions", {"transitions": [[0]]}, "a row for each state"),
        ("transitions", {"transitions": [[0, -1]]}, "not the number"),
        ("transitions", {"accepting": [2]}, "not the number"),
        ("edges", {"edges": [[0, 1]]}, "state, state, weight"),
        ("edges", {"edges": [[0, 1, "-1"]]}, "negative"),
        ("edges", {"start": [[True, "1"]]}, "not the number"),
        ("edges", {"end": None}, "list of lists"),
        ("edges", {"transitions": []}, "lacks"),
    ],
)
def test_damaged_files(kind, change, cause):
    Path("bad.json").write_text(json.dumps(SAMPLES[kind] | change))
    with pytest.raises(InputError, match=f"bad.json.*{cause}"):
        algflex.solve("bad.json")


def test_a_name_never_misleads():
    Path("edited.json").write_text(json.dumps(SAMPLES["avoid"] | {"avoid": ["00"]}))
    assert "avoid 00" in str(algflex.solve("edited.json"))
    assert "for an automaton" in algflex.export(Automaton.from_regex("(a|b)*"), "pari")


def test_a_file_that_could_not_be_read_again_is_not_written(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 50)
    with pytest.raises(LimitError):
        Automaton([[1]]).write("large.json")
    assert not Path("large.json").exists()
