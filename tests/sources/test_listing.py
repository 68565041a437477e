"""A proof writes out only a small graph."""

import networkx as nx
import pytest

import algflex
from algflex.sources import listing


@pytest.mark.parametrize(("size", "written"), [(10, True), (11, False), (300, False)])
def test_a_matrix_that_is_not_shown_is_never_written_out(size, written, monkeypatch):
    calls, dense = [], listing.dense
    monkeypatch.setattr(listing, "dense", lambda graph: calls.append(1) or dense(graph))
    cycle = nx.cycle_graph(size, nx.DiGraph)
    nx.set_edge_attributes(cycle, 1_000, "weight")  # too heavy for a proof by hand
    text = str(algflex.prove(cycle, 1_000))
    assert (bool(calls), "A = " in text) == (written, written)
