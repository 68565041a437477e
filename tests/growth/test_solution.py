import math
import pickle
import random
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest
import sympy
from flint import fmpz_mat, fmpz_poly

import algflex
from algflex import AlgebraicNumber as N
from algflex.canon.cells import cells
from algflex.canon.works import works
from algflex.spectral import perron
from tests.oracles import EMPTY, FIBONACCI, NO_CYCLE, random_matrix, twin_loops

DEGREES = {
    "Missa Ad fugam, Pleni": 6, "Accepit Jesus calicem": 124, "Missa Ad fugam, Agnus Dei II": 2797,
    "Missa Sine nomine, Agnus Dei II": 5095, "Missa Primi toni, Agnus Dei II": 6877,
}  # fmt: skip


def test_the_fibonacci_scheme():
    found = algflex.solve(FIBONACCI).to_json()
    assert found["minpoly"] == ["-1", "-1", "1"]
    assert (found["decimal"], found["closed_form"]) == ("1.61803398874989484820", "(1 + sqrt(5))/2")
    assert found["graph"] == {"nodes": 6, "edges": 10, "components": 2, "dominant": 2}
    assert found["degree_bound"] == {"span": 3, "nodes": 6, "cap": 49, "holds": True}


@pytest.mark.parametrize("method", ["dense", "sparse"])
@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("{(0,0)}", 7),
        ("{(0,0),(1,4)}", 5),
        ("{(0,0),(1000,4)}", 5),
        ("{(0,0),(1000,4)B}", 4),
        (NO_CYCLE, 0),
        (EMPTY, 0),
        ("{(0,0)B,(1,11),(2,7)}", 1),
        ("{(0,0)B,(1,0),(2,2)}", "1+sqrt(3)"),
        (nx.path_graph(4), sympy.GoldenRatio),
        ([[0, 2], [1, 0]], "sqrt(2)"),
        ([[0, 0], [0, 0]], 0),
        ([[0, 10**400], [1, 0]], 10**200),
        ([[10**400, 1], [1, 10**400]], 10**400 + 1),
        ([[10**400, 1], [2, 10**400]], "10^400+sqrt(2)"),
        ([[0, 2, 0], [0, 0, 1], [1, 0, 0]], "cbrt(2)"),
        (nx.path_graph(60), "2cos(pi/61)"),
    ],
    ids=range(16),
)
def test_known_values(source, value, method):
    solution = algflex.solve(source, method=method)
    assert solution.value == N(value)
    assert algflex.verify(solution.certificate())


def test_the_degree_bound_fails_only_on_an_empty_graph():
    assert not algflex.solve(EMPTY).degree_bound.holds
    assert algflex.solve("{(0,0)}").degree_bound is None


@pytest.mark.parametrize(
    "work",
    [
        pytest.param(w, marks=[pytest.mark.slow] * (DEGREES.get(w.title, 0) > 2_000))
        for w in works()
        if w.composer == "Palestrina"
    ],
    ids=str,
)
def test_palestrina(work):
    value = algflex.solve(work.notation).value
    assert Decimal(value.decimal(3)) == Decimal(work.printed)
    assert value.degree == DEGREES.get(work.title, value.degree)


def test_dense_and_sparse_agree_up_to_span_5():
    for scheme in {algflex.normal_form(cell.scheme) for cell in cells(5)}:
        assert (
            algflex.solve(scheme, method="dense").value
            == algflex.solve(scheme, method="sparse").value
        )


@pytest.mark.parametrize("seed", range(40))
def test_random_graphs_have_the_largest_real_root_of_their_charpoly(seed):
    rng = random.Random(seed)
    rows = random_matrix(rng, rng.randint(2, 24))
    solution = algflex.solve(rows, method="sparse")
    assert solution.value == N(fmpz_mat(rows).charpoly())
    assert algflex.verify(solution.certificate())
    found = algflex.bounds(rows, 30)
    assert N(found.lower) <= solution.value <= N(found.upper)


def test_eigenvalues_closer_than_doubles_can_tell():
    solution = algflex.solve(twin_loops())
    # x^79·(x - 3)² = 1, so the larger root is 3 + 3^-39.5, nearly.
    assert solution.value.decimal(21) == "3.000000000000000000142"
    assert algflex.verify(solution.certificate())
    assert algflex.bounds(twin_loops(), 21).lower.startswith("3.00000000000000000014")


def test_components_closer_than_doubles_can_tell():
    big = 10**30
    solution = algflex.solve([[big, 2, 0, 0], [1, big, 0, 0], [0, 0, big, 3], [0, 0, 1, big]])
    assert solution.value == big + N("sqrt(3)")
    assert [c.dominant for c in solution.components] == [False, True]


@pytest.mark.slow
def test_a_long_cycle_with_a_chord():
    graph = nx.cycle_graph(5000, nx.DiGraph)
    graph.add_edge(0, 1234)
    value = algflex.solve(graph).value
    x = fmpz_poly([0, 1])
    assert ((x**5000 - x**1233 - 1) % value.minpoly).is_zero()
    assert value > 1


def test_entropy():
    solution = algflex.solve([[1, 1], [1, 0]])
    assert float(solution.entropy(15)) == pytest.approx(math.log((1 + 5**0.5) / 2), abs=2e-15)
    assert algflex.solve([[0, 8], [1, 0]]).entropy(0, bits=True) == "2"  # exactly 1.5, to even
    assert algflex.solve([[0]]).entropy() is None


def test_the_limit_counts_nodes_and_points_to_bounds():
    assert algflex.solve("{(0,0),(1,0),(2,1),(3,3),(5,1),(14,2)}").degree_bound.span == 14
    with pytest.raises(algflex.LimitError, match=r"400,000 nodes; --max-nodes raises it$"):
        algflex.solve("{(0,0),(1,0),(40,0)}")
    with pytest.raises(algflex.LimitError, match="algflex bounds"):
        algflex.solve("{(0,0),(1,0),(12,0)}")


def test_results_do_not_depend_on_the_cores():
    found = []
    for jobs in (1, 3):
        with algflex.using_jobs(jobs):
            found.append(
                (algflex.solve("sicut").certificate(), algflex.bounds("0,0 1,0 9,0", 8).lower)
            )
    assert found[0] == found[1]
    assert len(found[0][0]["claim"]["value"]["minpoly"]) == 1399


@pytest.mark.parametrize(
    "scheme", ["{(0,0),(1,0),(5,0)}", "{(0,0),(1,0),(5,3)B}", "accepit", FIBONACCI]
)
def test_charpoly_is_flints(scheme, monkeypatch):
    monkeypatch.setattr("algflex.spectral.characteristic.DENSE_UP_TO", 1)
    graph = algflex.canon_graph(scheme)
    blocks = [graph.subgraph(nodes) for nodes in nx.strongly_connected_components(graph)]
    expected = [
        fmpz_mat(nx.to_numpy_array(b, dtype=int).tolist()).charpoly() for b in blocks if b.edges
    ]
    components = algflex.charpoly(scheme).components
    assert all(component.complete for component in components)
    found = [math.prod(poly**e for poly, e in component.factors) for component in components]
    assert sorted(p.coeffs() for p in found) == sorted(p.coeffs() for p in expected)


def test_charpoly_with_repeated_eigenvalues_and_out_of_reach(monkeypatch):
    cube, x = nx.hypercube_graph(8), fmpz_poly([0, 1])
    (whole,) = algflex.charpoly(cube).components
    expected = math.prod((x - 8 + 2 * k) ** math.comb(8, k) for k in range(9))
    assert whole.complete
    assert math.prod(p**e for p, e in whole.factors) == expected
    monkeypatch.setattr("algflex.limits.TRACE_WORK", 0)
    partial = algflex.charpoly(cube)
    assert not partial.components[0].complete
    assert "Partial" in str(partial)
    assert (expected % math.prod(p**e for p, e in partial.components[0].factors)).is_zero()


@pytest.mark.slow
def test_charpoly_is_complete_up_to_span_6_and_for_sicut_cervus():
    for scheme in ["sicut", *{algflex.normal_form(cell.scheme) for cell in cells(6)}]:
        assert all(component.complete for component in algflex.charpoly(scheme).components)


def test_a_solution_pickles():
    assert pickle.loads(pickle.dumps(algflex.solve(FIBONACCI))).value == N("phi")


def test_a_result_stands_for_its_source():
    solution = algflex.solve(FIBONACCI)
    assert algflex.count(solution, 3).counts == (7, 28, 42)
    assert algflex.prove(solution, np.int64(2)).relation == "<"
    with pytest.raises(algflex.InputError, match="other rules"):
        algflex.solve(solution, rules=algflex.Rules(12))


@pytest.mark.parametrize("size", [2, 3])
def test_a_tight_cluster_of_eigenvalues_is_reached_in_leaps(size, monkeypatch):
    leaps, leap = [], perron._leap
    monkeypatch.setattr(perron, "_leap", lambda *a: leaps.append(leap(*a)) or leaps[-1])
    graph = nx.cycle_graph(size + 1, nx.DiGraph)
    graph.add_weighted_edges_from((i, i, 10**1000) for i in range(size))
    solution = algflex.solve(graph)
    assert solution.value.minpoly == (fmpz_poly([-(10**1000), 1]) ** size).left_shift(1) - 1
    assert any(leaps)
    assert len(leaps) < 500  # plain steps would number over 3,000
    assert all(solution.value < landing for landing in leaps if landing)
