import io

import pytest
import scipy.io

from algflex.graphs import writers
from algflex.spectral.matrix import Matrix
from tests.graphs.reading import read


def longest_line(text):
    return max(map(len, text.splitlines(keepends=True)))


def test_long_comments_go_on_in_further_lines():
    text = writers.matrix_market(Matrix.from_edges(1, [0], [0], [2]), ["φ" * 900], ["n" * 5_000])
    assert longest_line(text) <= 1_024
    assert "phi" * 900 in text.replace("\n% ", "")
    assert scipy.io.mmread(io.StringIO(text)).toarray().tolist() == [[2]]


@pytest.mark.parametrize("weight", [10**990 - 1, 10**990, 7**5_000], ids=["fits", "cut", "long"])
def test_a_long_weight_is_written_exactly_in_short_lines(weight):
    text = writers.matrix_market(Matrix.from_edges(1, [0], [0], [weight]), ["a"], [])
    assert longest_line(text) <= 1_024
    assert (" integer " in text) == (weight < 10**990)
    assert read("g.mtx", text).matrix.weights.tolist() == [weight]
