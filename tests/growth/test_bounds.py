import random
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import algflex
from algflex import AlgebraicNumber as N
from algflex.graphs.graph import as_graph
from algflex.growth.bounds import Narrowing
from algflex.spectral import resolvent
from algflex.spectral.masked import MaskedGraph
from tests.oracles import (
    EMPTY,
    FIBONACCI,
    NO_CYCLE,
    printed_table,
    random_rules,
    random_scheme,
    twin_loops,
)


def test_the_table_rounds_to_the_papers():
    rows = algflex.table()
    assert [tuple(row.values())[:4] for row in rows] == list(printed_table())
    for row, printed in zip(rows, printed_table().values()):
        assert (
            round(Decimal(row["lower"]), 3) == round(Decimal(row["upper"]), 3) == Decimal(printed)
        )
        assert Decimal(row["decimal"]) == Decimal(printed)


def test_span_10():
    found = algflex.bounds("{(0,0),(1,0),(10,0)}", 8)
    low, high = Fraction(found.lower), Fraction(found.upper)
    assert 0 <= high - low <= Fraction(1, 10**8)
    assert low <= Fraction("3.334132815") and high >= Fraction("3.334132805")


@pytest.fixture
def ways(monkeypatch):
    """What each way of narrowing answered, in order."""
    answers = []

    def watch(owner, name, label):
        original = getattr(owner, name)

        def watched(*arguments, **options):
            result = original(*arguments, **options)
            answers.append(label if result is not None else f"no {label}")
            return result

        monkeypatch.setattr(owner, name, watched)

    module = sys.modules[Narrowing.__module__]
    watch(MaskedGraph, "bounds", "kernel")
    watch(module, "sharpen", "newton")
    watch(module, "spectral_radius", "polynomial")
    return answers


def assert_holds(found, value):
    assert (
        N(found.lower) <= value <= N(found.upper) <= N(found.lower) + Fraction(1, 10**found.digits)
    )


@pytest.mark.parametrize("seed", range(30))
def test_the_matrix_free_bounds_hold_the_exact_value(seed, monkeypatch, ways):
    monkeypatch.setattr("algflex.growth.bounds._KERNEL_FROM", 1)
    rng = random.Random(seed)
    # Some graphs have no masks, and on some the iteration stalls. Those are checked too.
    for _ in range(12):
        rules = random_rules(rng) if seed % 2 else None
        scheme = random_scheme(rng, 2 if rules else 4, 5)
        ways.clear()
        assert_holds(
            algflex.bounds(scheme, 9, rules=rules), algflex.solve(scheme, rules=rules).value
        )
        if ways == ["kernel"]:
            return
    pytest.fail("no scheme was bounded by the kernel")


@pytest.mark.parametrize(
    ("source", "digits", "expected"),
    [
        ("{(0,0),(1,0),(6,0)}", 11, set()),
        ("sicut", 10, {"kernel"}),
        ("sicut", 12, set()),
        ("accepit", 70, {"newton"}),
        ("accepit", 90, {"polynomial"}),
        ("{(0,0),(1,0),(6,0)}", 90, {"newton"}),
        ([[10**60, 1], [1, 0]], 6, {"newton"}),
        ([[10**100, 1], [1, 0]], 6, {"polynomial"}),
        (twin_loops(), 30, {"newton", "polynomial"}),
    ],
    ids=range(9),
)
def test_each_way_of_narrowing_is_taken_where_it_is_cheapest(source, digits, expected, ways):
    assert_holds(algflex.bounds(source, digits), algflex.solve(source).value)
    assert set(ways) == expected


def test_digits_before_the_point_count_too(ways):
    # λ = w + 1/w - …, for the weight w.
    found = algflex.bounds([[10**20000, 1], [1, 0]])
    assert found.lower == "1" + "0" * 20000 + ".00000000"
    assert found.upper.startswith(found.lower[:-2])
    assert found.upper > found.lower
    assert ways == ["polynomial"]


def test_too_many_digits_are_refused_before_any_step(monkeypatch, ways):
    monkeypatch.setattr("algflex.limits.DEGREE_TIMES_DIGITS", 10**4)
    with pytest.raises(algflex.LimitError, match="edges times digits"):
        algflex.bounds("{(0,0),(1,0),(6,0)}", 90)
    assert not ways
    with pytest.raises(algflex.LimitError, match="degree times digits"):
        algflex.bounds("accepit", 90)


def test_what_cannot_be_stored_or_solved_is_refused(monkeypatch):
    monkeypatch.setattr("algflex.limits.STORED_NODES", 5_000)
    assert algflex.bounds("sicut", 10)
    with pytest.raises(algflex.LimitError, match="for storing it"):
        algflex.bounds("sicut", 12)
    assert algflex.bounds("sicut", 12, max_nodes=10**8)
    monkeypatch.setattr("algflex.limits.SOLVE_NODES", 80)
    with pytest.raises(algflex.LimitError, match="stalls before these digits"):
        algflex.bounds(twin_loops(), 30)


@pytest.mark.parametrize("digits", [0, 15, 60, 5_000])
@pytest.mark.parametrize("scheme", [FIBONACCI, "accepit", NO_CYCLE, EMPTY, "{(0,0)}"])
def test_any_number_of_digits(scheme, digits):
    found = algflex.bounds(scheme, digits)
    assert (
        N(found.lower)
        <= algflex.solve(scheme).value
        <= N(found.upper)
        <= N(found.lower) + Fraction(1, 10**digits)
    )


@pytest.mark.parametrize(
    "work",
    [lambda: algflex.bounds("accepit", 90), lambda: algflex.table(2)],
    ids=["bounds", "table"],
)
def test_a_long_run_warns_once_and_does_not_advise_bounds(work, monkeypatch):
    monkeypatch.setattr("algflex.progress.LONG_RUN", -1)
    with pytest.warns(algflex.AlgflexWarning, match="fewer digits") as warnings:
        work()
    assert len(warnings) == 1


def weighted_path(size, seed):
    rng = random.Random(seed)
    return nx.Graph((i, i + 1, {"weight": rng.randint(1, 9)}) for i in range(size))


def test_a_vector_that_dies_away_needs_no_polynomial(ways):
    graph = weighted_path(1000, 1)
    found, root = algflex.bounds(graph, 8), np.linalg.eigvalsh(nx.to_numpy_array(graph))[-1]
    assert float(found.lower) - 1e-12 < root < float(found.upper) + 1e-12
    assert "polynomial" not in ways


@pytest.mark.parametrize(
    ("scale", "digits", "by_polynomial"),
    [(1, 9, False), (1, 16, True), (2**900, 0, True)],
    ids=range(3),
)
def test_bisection_follows_stalled_steps(scale, digits, by_polynomial, ways, monkeypatch):
    monkeypatch.setattr(
        "algflex.spectral.enclosure._power_iteration", lambda m, _: np.zeros(m.size)
    )
    monkeypatch.setattr(sys.modules[Narrowing.__module__], "sharpen", lambda _, known: known)
    graph = nx.disjoint_union_all(weighted_path(8, seed) for seed in range(4))
    graph.edges[0, 1]["weight"] *= scale
    found = algflex.bounds(graph, digits)
    assert ("polynomial" in ways) == by_polynomial
    assert_holds(found, algflex.solve(graph).value)


@pytest.mark.parametrize("seed", range(20))
def test_bisection_holds_the_root_however_poor_its_guide(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    rows = rng.integers(0, 4, (5, 5)) * rng.integers(0, 2, (5, 5))
    matrix, value = as_graph(rows).matrix, algflex.solve(rows).value
    lower, upper = resolvent.bisect(matrix, Fraction(0), Fraction(16), Fraction(1, 100))
    assert lower <= value <= upper <= lower + Fraction(1, 100)
    monkeypatch.setattr(resolvent, "_guess", lambda *_: rng.normal(rng.choice([-9, 0, 9]), 4, 5))
    for trial in range(1, 16):
        assert resolvent._side(matrix, Fraction(trial)) * (value - trial) >= 0
