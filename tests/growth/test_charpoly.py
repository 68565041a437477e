import json
import random

import networkx as nx
import pytest
from flint import fmpz_mat, fmpz_poly

import algflex
from algflex import limits
from algflex.cli.running import run
from algflex.spectral import characteristic
from tests.oracles import random_matrix


@pytest.mark.parametrize("seed", range(30))
def test_the_whole_polynomial_is_flints(seed):
    rng = random.Random(seed)
    signs = rng.choice([(1,), (1, -1), (-1,), (1, -(2**70))])
    rows = [[entry * rng.choice(signs) for entry in row] for row in random_matrix(rng, 12)]
    assert algflex.charpoly(rows).polynomial == fmpz_mat(rows).charpoly()


@pytest.mark.parametrize("kind", ["laplacian", "its negative", "negative loops", "mixed"])
def test_negative_entries_past_the_dense_size(kind, monkeypatch):
    monkeypatch.setattr(characteristic, "DENSE_UP_TO", 10)
    monkeypatch.setattr(limits, "DENSE_NODES", 100 if kind == "mixed" else 10)
    rows = nx.laplacian_matrix(nx.lollipop_graph(4, 11)).toarray()
    rows = rows if kind == "laplacian" else -rows
    rows[0, 1] *= -1 if kind == "mixed" else 1
    rows[3, 3] = 5 if kind == "negative loops" else rows[3, 3]
    assert algflex.charpoly(rows).polynomial == fmpz_mat(rows.tolist()).charpoly()
    if kind == "mixed":
        monkeypatch.setattr(limits, "DENSE_NODES", 14)
        with pytest.raises(algflex.LimitError, match="both signs"):
            algflex.charpoly(rows)


def test_the_command_counts_spanning_trees(tmp_path, capsys):
    (tmp_path / "k3.txt").write_text("2 -1 -1\n-1 2 -1\n-1 -1 2\n")
    assert run(["charpoly", "k3.txt", "--format", "matrix", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["polynomial"] == ["0", "9", "-6", "1"]
    assert run(["charpoly", "k3.txt", "--format", "matrix"]) == 0
    assert "Read as" in capsys.readouterr().out


def test_nodes_on_no_cycle_count():
    assert "x^3 - x^2 - x" in str(algflex.charpoly([[1, 1, 1], [1, 0, 0], [0, 0, 0]]))
    assert algflex.charpoly([[0, 1], [0, 0]]).polynomial == fmpz_poly([0, 0, 1])


def test_there_is_no_product_of_a_partial_or_huge_factorisation(monkeypatch):
    monkeypatch.setattr(limits, "ELIMINATION_BITS", 1)
    huge = algflex.charpoly("fibonacci")
    assert huge.to_json()["polynomial"] is None and "past the limit" in str(huge)
    monkeypatch.setattr(characteristic, "DENSE_UP_TO", 2)
    monkeypatch.setattr(characteristic, "_WHOLE_UP_TO", 2)
    partial = algflex.charpoly(nx.cycle_graph(7))
    assert partial.polynomial is None and "Partial" in str(partial)
