import itertools
import json
import pickle
import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest

import algflex
from algflex import AlgebraicNumber as N
from algflex import limits
from algflex.cli.running import run
from algflex.spectral import perron_vector
from tests.oracles import FIBONACCI, NO_CYCLE, melodies, random_matrix


def check(rows):
    """Every promise about the vectors, in exact arithmetic."""
    found, nodes = algflex.eigenvector(rows, digits=12), range(len(rows))
    for component, document in zip(found.components, found.to_json()["components"]):
        sides = {"right": rows, "left": list(zip(*rows)), "frequencies": None}
        for name, matrix in sides.items():
            if getattr(component, name) is None:
                continue
            vector = list(getattr(component, name))
            assert sum(vector) == 1 and min(vector) >= 0
            assert [entry.decimal(12) for entry in vector] == document[name]
            for row, entry in zip(matrix or (), vector):
                assert sum(a * b for a, b in zip(row, vector) if a) == found.value * entry
        if component.left is not None and component.right is not None:
            products = [component.left[i] * component.right[i] for i in nodes]
            total = sum(products)
            assert component.frequencies == [product / total for product in products]
    return found


@pytest.mark.parametrize("seed", range(25))
def test_random_matrices(seed):
    rng = random.Random(seed)
    rows = random_matrix(rng, rng.randint(1, 9))
    assert len(check(rows).components) == sum(c.dominant for c in algflex.solve(rows).components)


def test_the_sparse_method_in_several_blocks(monkeypatch):
    monkeypatch.setattr(perron_vector, "DENSE_UP_TO", 5)
    monkeypatch.setattr(perron_vector, "_BLOCK_TERMS", 200)
    graph = algflex.canon_graph("{(0,0),(1,0),(4,1)}")
    assert check(nx.to_numpy_array(graph, dtype=int).tolist()).value.degree > 24


def test_entries_of_very_different_sizes():
    w = 10**300
    check([[w, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, w, 1, 0], [0, 0, 0, 0, 1], [1, 0, 0, 0, 0]])


def test_a_vector_is_missing_where_another_dominant_component_lies_that_way():
    found = check([[1, 1, 0, 0], [0, 2, 1, 0], [0, 0, 2, 1], [0, 0, 0, 0]])
    first, second = found.components
    assert (first.left, second.right) == (None, None)
    assert first.right == [Fraction(1, 2), Fraction(1, 2), 0, 0]
    assert second.left == [0, 0, Fraction(2, 3), Fraction(1, 3)]
    assert (first.frequencies[1], second.frequencies[-2:]) == (1, [1, 0])
    assert "no left vector" in str(found) and "no right vector" in found._repr_html_()


def test_a_tie_is_rounded_to_the_even_digit():
    right = algflex.eigenvector([[1, 1], [7, 7]]).components[0].right
    assert right.decimals(2) == ["0.12", "0.88"]


def test_the_fibonacci_schemes_steps(capsys):
    expected = [N("(5-sqrt(5))/10"), N("(5+sqrt(5))/10")]
    found = pickle.loads(pickle.dumps(algflex.eigenvector(FIBONACCI)))
    assert [sorted(c.steps.values()) for c in found.components] == [expected, expected]
    assert run(["eigenvector", FIBONACCI, "--digits", "3", "--json"]) == 0
    steps = json.loads(capsys.readouterr().out)["components"][0]["steps"]
    assert steps == {"1": "0.276", "3": "0.724"}


@pytest.mark.parametrize(
    ("scheme", "rules", "length"),
    [
        ("{(0,0),(1,4)}", None, 2),
        ("{(0,0),(2,4)}", None, 4),
        ("{(0,0),(2,1)}", algflex.Rules(steps=[1, 2, 6]), 10),
    ],
)
def test_steps_against_the_middle_of_all_melodies(scheme, rules, length):
    *_, longest = melodies(algflex.Scheme.parse(scheme), length, rules)
    counts = Counter(str((m[length // 2] - m[length // 2 - 1]) % 7) for m in longest)
    steps = algflex.eigenvector(scheme, rules=rules).components[0].steps
    assert sum(steps.values()) == 1
    expected = {step: count / len(longest) for step, count in counts.items()}
    assert {k: float(v) for k, v in steps.items()} == pytest.approx(expected, abs=0.01)


def test_letters():
    words = algflex.eigenvector(algflex.Automaton.avoiding(["11"], alphabet="01")).components[0]
    assert words.letters == {"0": N("(5+sqrt(5))/10"), "1": N("(5-sqrt(5))/10")}
    rabbits = algflex.Automaton.from_substitution({"a": "ab", "b": "a"})
    assert algflex.eigenvector(rabbits).components[0].letters == {"a": N("1/phi"), "b": N("2-phi")}


def say(word):
    return "".join(f"{len(list(run))}{digit}" for digit, run in itertools.groupby(word))


def atoms(word):
    """Cut wherever no descendant of the rest begins with the digit before the cut."""

    def splits(cut):
        rests = itertools.accumulate(range(12), lambda r, _: say(r[:60]), initial=word[cut:])
        return all(rest[0] != word[cut - 1] for rest in rests)

    cuts = [0, *filter(splits, range(1, len(word))), len(word)]
    return [word[a:b] for a, b in itertools.pairwise(cuts)]


def test_the_abundance_of_conways_hydrogen():
    """Conway's table, in The weird and wonderful chemistry of audioactive decay."""
    decay, pending = nx.MultiDiGraph(), ["3"]
    while pending:
        element = pending.pop()
        for product in atoms(say(element)):
            pending += [product] * (product not in decay)
            decay.add_edge(element, product)
    found = algflex.eigenvector(decay)
    (component,) = found.components
    hydrogen = component.labels.index("22")
    assert (len(decay), found.value.degree) == (92, 71)
    assert (10**6 * component.left[hydrogen]).decimal(6) == "91790.383216"
    assert component.right[hydrogen] == component.frequencies[hydrogen] == 0


def test_long_tables_are_cut_and_labels_stay_text():
    assert len(str(algflex.eigenvector(nx.cycle_graph(200))).splitlines()) > 200
    assert "20 most frequent of 201" in str(algflex.eigenvector(nx.cycle_graph(201)))
    loops = algflex.eigenvector(nx.DiGraph((f"<b>{k}", f"<b>{k}") for k in range(9)))
    assert "other components" in str(loops) and "<b>" not in loops._repr_html_()
    assert "no cycle" in str(algflex.eigenvector(NO_CYCLE))


@pytest.mark.parametrize(
    ("limit", "needed"),
    [("EIGENVECTOR_ENTRIES", 2), ("EIGENVECTOR_TERMS", 4), ("EXACT_EIGENVECTOR_TERMS", 4)],
)
def test_limits(limit, needed, monkeypatch):
    monkeypatch.setattr(limits, limit, needed)
    assert algflex.eigenvector([[1, 1], [1, 0]]).components[0].right[0] == N("1/phi")
    monkeypatch.setattr(limits, limit, needed - 1)
    with pytest.raises(algflex.LimitError):
        algflex.eigenvector([[1, 1], [1, 0]]).components[0].right[0]


@pytest.mark.slow
def test_sicut_cervus_exactly():
    found, graph = algflex.eigenvector("sicut cervus"), algflex.canon_graph("sicut cervus")
    (component,) = found.components
    index = {melody: i for i, melody in enumerate(graph)}
    inside = [m for m, text in zip(graph, component.right.decimals()) if float(text)]
    for melody in random.Random(0).sample(inside, 10):
        image = sum(component.right[index[after]] for after in graph[melody])
        assert image == found.value * component.right[index[melody]] != 0


@pytest.mark.parametrize("images", ["a:bb,b:a", "a:abc,b:bb,c:cc"])
def test_a_left_vector_that_is_not_the_letters_frequencies(images):
    # The first has the images bb, aa, bbbb, …; those of the second are half b and half c.
    found = algflex.eigenvector(algflex.Automaton.from_substitution(images))
    assert all(c.letters is None and c.left is not None for c in found.components)
    assert "need not give the frequencies" in str(found)


@pytest.mark.parametrize("images", ["a:aab,b:", "a:ab,b:b", "a:bc,b:a,c:c", "a:aabb,b:c,c:b"])
def test_letters_of_a_substitution_that_is_not_primitive(images):
    rules, image = dict(rule.split(":") for rule in images.split(",")), {"a": 1}
    for _ in range(1000):
        image = {x: sum(k * rules[y].count(x) for y, k in image.items()) for x in rules}
    found = algflex.eigenvector(algflex.Automaton.from_substitution(images))
    (letters,) = (c.letters.decimals(6) for c in found.components if c.letters is not None)
    shares = {x: k / sum(image.values()) for x, k in image.items()}
    assert {x: float(share) for x, share in letters.items()} == pytest.approx(shares, abs=0.01)
