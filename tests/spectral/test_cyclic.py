"""Periodic components, which are solved on one cyclic class."""

import json
import random

import networkx as nx
import numpy as np
import pytest
from flint import fmpz_mat

import algflex
from algflex import AlgebraicNumber as N
from algflex.algebra.polynomials import X, strings
from algflex.graphs.graph import as_graph
from algflex.growth.solution import work_behind
from algflex.spectral.cyclic import cyclic_classes, first_block
from algflex.spectral.horner import evaluate
from algflex.spectral.perron import Root
from tests.benchmarks.jobs import bounded_permutations
from tests.oracles import shell


def periodic(rng, sizes, heavy):
    """A matrix with full blocks from each class to the next, and its nodes' classes."""
    classes = [c for c, size in enumerate(sizes) for _ in range(size)]
    rng.shuffle(classes)
    follows = [[(d - c - 1) % len(sizes) == 0 for d in classes] for c in classes]
    return [[rng.randint(1, heavy) * edge for edge in row] for row in follows], classes


SHAPES = [(4,), (3, 2), (2, 3, 4), (3, 4, 5, 3, 2, 6)]


@pytest.mark.parametrize("heavy", [3, 1_000, 10**12])
@pytest.mark.parametrize("sizes", SHAPES)
def test_the_first_block_is_that_of_the_power(sizes, heavy):
    rows, planted = periodic(random.Random(heavy), sizes, heavy)
    matrix, period = as_graph(rows).matrix, len(sizes)
    classes = cyclic_classes(matrix)
    assert classes.tolist() == [(c - sizes.index(min(sizes))) % period for c in planted]
    nodes, power = np.flatnonzero(classes == 0).tolist(), fmpz_mat(rows) ** period
    block = fmpz_mat([[power[i, j] for j in nodes] for i in nodes])
    assert [w for _, _, w in first_block(matrix, classes).edges()] == block.entries()
    ones = fmpz_mat(len(nodes), 1, [1] * len(nodes))
    found = evaluate(X**70 - 10**200 * X + 3, matrix, (classes == 0).astype(int), classes)
    assert found.tolist() == (block**70 * ones - 10**200 * block * ones + 3 * ones).entries()


@pytest.mark.parametrize("method", ["dense", "sparse"])
@pytest.mark.parametrize("heavy", [3, 10**12])
@pytest.mark.parametrize("sizes", SHAPES)
def test_periodic_graphs_have_the_largest_root_of_their_charpoly(sizes, heavy, method):
    rows, _ = periodic(random.Random(1), sizes, heavy)
    solution = algflex.solve(rows, method=method)
    assert solution.value == N(fmpz_mat(rows).charpoly())
    assert work_behind(solution)[1][0].root.period == len(sizes)
    assert algflex.verify(solution.certificate())


def test_the_root_may_have_a_lower_degree_than_the_period_suggests():
    assert algflex.solve([[0, 4], [1, 0]]).value.minpoly == X - 2


def test_a_periodic_vector_comes_from_the_polynomial_where_doubles_fail():
    big = 10**40  # two eigenvalues of the square differ by about 1 in 10**40
    rows = [[0, 0, big, 2], [0, 0, 1, big], [1, 0, 0, 0], [0, 1, 0, 0]]
    solution = algflex.solve(rows)
    assert solution.value**2 == big + N("sqrt(2)")
    assert algflex.verify(solution.certificate())


@pytest.mark.parametrize(("length", "method"), [(400, "dense"), (402, "sparse")])
def test_the_size_of_a_class_picks_the_method(length, method):
    graph = nx.cycle_graph(length, nx.DiGraph)
    graph.add_edge(1, 0)
    ((part,),) = work_behind(algflex.solve(graph))[1:]
    assert (part.root.method, part.root.period) == (method, 2)
    assert part.root.annihilator == X**length - X ** (length - 2) - 1
    assert Root.from_json(json.loads(json.dumps(part.root.to_json()))) == part.root


def solves_and_verifies(graph, jobs):
    nx.write_edgelist(graph, "graph.edges", data=["weight"])
    run = shell("solve", "graph.edges", "--json", "--jobs", jobs, "--certificate", "proof.json")
    assert run.returncode == 0, run.stderr
    assert shell("verify", "proof.json", "--jobs", jobs).returncode == 0
    return json.loads(run.stdout)


@pytest.mark.parametrize("jobs", ["1", pytest.param("2", marks=pytest.mark.slow)])
def test_the_long_cycle_from_the_command(jobs):
    graph = nx.DiGraph((i, (i + 1) % 1300, {"weight": 1 if i else 4}) for i in range(1300))
    assert solves_and_verifies(graph, jobs)["minpoly"] == strings(X**650 - 2)


@pytest.mark.slow
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_kloves_graph_from_the_command(jobs):
    """The transfer graph of permutations with |p(i) - i| ≤ 7."""
    graph = nx.DiGraph((a, b, {"weight": 1}) for a, b in bounded_permutations(7))
    found = solves_and_verifies(graph, jobs)
    assert (found["graph"]["nodes"], found["degree"]) == (3432, 1780)
    matrix, vector = nx.to_scipy_sparse_array(graph), np.ones(3432)
    for _ in range(500):
        vector = matrix @ (vector / vector.sum())
    assert float(found["decimal"]) == pytest.approx(vector.sum(), abs=1e-10)
