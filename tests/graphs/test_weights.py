import warnings
from collections import Counter
from decimal import Decimal

import mpmath
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

import algflex
from algflex.errors import AlgflexWarning
from algflex.graphs import graph as graphs
from algflex.graphs import listing
from algflex.graphs.graph import as_graph, matrix_of
from algflex.sources.reading import as_source
from tests.graphs.reading import read

HOLDERS = [
    lambda x: [[x]],
    lambda x: np.array([[x]]),
    lambda x: scipy.sparse.csr_array(np.array([[x]])),
    lambda x: pd.DataFrame(np.array([[x]])),
    lambda x: pd.DataFrame({0: np.array([x, 0], type(x)), 1: [False, False]}),
    lambda x: nx.DiGraph([(0, 0, {"weight": x})]),
]


def weight_and_warnings(source):
    with warnings.catch_warnings(record=True, action="always", category=AlgflexWarning) as caught:
        return int(as_graph(source).matrix.weights[0]), len(caught)


@pytest.mark.parametrize("hold", HOLDERS)
def test_a_float_above_its_precision_keeps_its_value_and_warns(hold):
    assert weight_and_warnings(hold(2.0**53)) == (2**53, 0)
    assert weight_and_warnings(hold(2.0**53 + 2)) == (2**53 + 2, 1)
    assert weight_and_warnings(hold(1e23)) == (99999999999999991611392, 1)
    assert weight_and_warnings(hold(2**62 + 1)) == (2**62 + 1, 0)


def test_each_kind_of_number():
    assert weight_and_warnings(np.full((3, 3), 1e23))[1] == 1
    assert weight_and_warnings(np.array([[2**24]], np.float32)) == (2**24, 0)
    assert weight_and_warnings(np.array([[2**24 + 2]], np.float32)) == (2**24 + 2, 1)
    assert weight_and_warnings(np.array([[2**64 - 1]], np.uint64)) == (2**64 - 1, 0)
    for exact in ("1e23", Decimal("1e23"), sympy.Integer(10) ** 23):
        assert weight_and_warnings([[exact]]) == (10**23, 0)
    for inexact in (sympy.Float(1e23), mpmath.mpf(1e23), complex(1e23)):
        assert weight_and_warnings([[inexact]]) == (int(1e23), 1)


@pytest.mark.parametrize("hold", HOLDERS)
def test_a_longdouble_is_not_rounded(hold):
    bits = np.finfo(np.longdouble).nmant
    assert weight_and_warnings(hold(np.longdouble(2) ** bits + 1))[0] == 2**bits + 1
    with pytest.raises(algflex.InputError, match="fractional"):
        as_graph(hold(1 + np.finfo(np.longdouble).eps))


@pytest.mark.parametrize("hold", HOLDERS)
def test_negative_entries_are_read_only_when_asked_for(hold):
    assert as_source(hold(-3), signed=True).signed_matrix(2).weights.tolist() == [-3]
    for source in (hold(-3), as_source(hold(-3), signed=True)):
        with pytest.raises(algflex.InputError, match="negative"):
            algflex.solve(source)


def test_signed_weights_cancel_and_outgrow_a_word():
    graph = read("g.edges", f"a b 1\na b -1\nb a -{2**70}\nb b 1", signed=True)
    assert list(graph.matrix.edges()) == [(1, 0, -(2**70)), (1, 1, 1)]
    assert as_source("g.edges").signed_matrix(2).weights.tolist() == [-(2**70), 1]
    with pytest.raises(algflex.InputError, match="line 2: '-1' is negative"):
        algflex.solve("g.edges")
    with pytest.raises(algflex.InputError, match="only charpoly"):
        algflex.solve(graph)


@pytest.mark.parametrize("count", [999, 1_000])
@pytest.mark.parametrize("heaviest", [3, 2**60])
def test_few_and_many_edges_add_up_alike(count, heaviest, monkeypatch):
    monkeypatch.setattr(graphs, "_MANY_EDGES", 1_000)
    chance = np.random.default_rng(0)
    sources, targets = chance.integers(0, 30, (2, count))
    weights, total = chance.integers(0, heaviest, count), Counter()
    for i, j, weight in zip(sources.tolist(), targets.tolist(), weights.tolist()):
        total[i, j] += weight
    expected = sorted((i, j, weight) for (i, j), weight in total.items() if weight)
    assert list(matrix_of(30, sources, targets, weights).edges()) == expected


@pytest.mark.parametrize("weight", [127, 128, 2**63 - 1, 2**63])
@pytest.mark.parametrize("batch", [2, listing._BATCH])
def test_weights_on_both_sides_of_a_byte_and_a_word(weight, batch, monkeypatch):
    monkeypatch.setattr(listing, "_BATCH", batch)
    graph = read("g.gr", "p sp 1 5\n" + "a 1 1 1\n" * 2 + f"a 1 1 {weight}\n" * 3)
    assert graph.matrix.weights.tolist() == [2 + 3 * weight]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (object(), "not a scheme, a graph or a matrix"),
        ([], "empty"),
        (np.zeros((0, 0)), "empty"),
        ([1], "row 1 .* not a list"),
        ([[1, 2]], "not square"),
        ([[1j]], "not a number"),
        ([[np.timedelta64(1)]], "not a number"),
    ],
)
def test_objects_that_hold_no_graph(source, cause):
    with pytest.raises(algflex.InputError, match=cause):
        as_graph(source)


def test_limits_on_objects():
    with pytest.raises(algflex.LimitError, match=r"row 1, column 1: .*digits"):
        as_graph([[1 << 400_000]])
    with pytest.raises(algflex.InputError, match="not the path of a file"):
        algflex.read_graph(0)
