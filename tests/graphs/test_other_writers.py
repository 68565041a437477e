"""Files in which something that is no edge could pass for one, or an edge's facts could be lost."""

import json
import warnings
from pathlib import Path

import pandas as pd
import pytest

import algflex
from algflex.errors import InputError
from tests.graphs.reading import arcs, entries, read

CYCLE = pd.DataFrame([[1, 2], [2, 3], [3, 4], [4, 1]])
TIBBLE = "# A tibble: 3 x 2\n  from  to\n  <chr> <chr>\n1 a     b\n2 b     c\n3 c     a\n"
R_MATRIX = "     [,1] [,2]\n[1,]    1    2\n[2,]    2    3\n[3,]    3    1\n"
TOTALS = ",a,b,All\na,0,2,2\nb,3,0,3\nAll,3,2,5\n"


def node_link(edge, **graph):
    edges = [{"source": "a", "target": "b", **edge}]
    return json.dumps({"nodes": [{"key": "a"}, {"key": "b"}], "edges": edges, **graph})


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (R_MATRIX + "[4,]    1    1\n", "12 23 31 11"),
        ('     [,1] [,2]\n[1,] "a"  "b"\n[2,] "b"  "a"\n', "ab ba"),
        ("     [,1] [,2]\n[1,]    0    2\n[2,]    3    0\n", "122 213"),
        (CYCLE.to_string(), "12 23 34 41"),
        (CYCLE.set_axis(["boss", "clerk"], axis=1).to_string(), "12 23 34 41"),
        ('"boss" "clerk"\n"1" 1 2\n"2" 2 3\n"3" 3 1\n"4" 1 1\n', "12 23 31 11"),
        (TIBBLE, "ab bc ca"),
        ("     from     to weight\n   <char> <char>  <num>\n1:      a      b      2\n", "ab2"),
        ("|   | a | b |\n|:--|--:|--:|\n| b | 3 | 0 |\n| a | 0 | 2 |\n", "ab2 ba3"),
        ("| from | to |\n|---|---|\n| a | b |\n", "ab"),
        ("from|to\n---|---\na|b\n", "ab"),
        ("node,1,2\na,0,2\nb,3,0\n", "ab2 ba3"),
        ("# a non-directed graph\na b\n", "ab ba"),
        ("% sym positive\n% 2 3 3\n1,2,4\n2,3,1\n", "124 214 23 32"),
        (node_link({}, options={"type": "undirected"}), "ab ba"),
        (node_link({}, options={"type": "mixed"}), "ab"),
        (node_link({"undirected": True}, options={"type": "mixed"}), "ab ba"),
        (node_link({"metadata": {"weight": 3}}), "ab3"),
        (node_link({"data": {"weight": 3}, "weight": 2}), "ab2"),
    ],
)
def test_reads_the_edges_and_nothing_else(content, expected):
    assert entries(read("g.txt", content)) == arcs(expected)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("  x y\na 1 2\nb 2 3\nc 3 1\n", "not square"),
        ("a 1 1\nb 0 1\nc 1 0\n", "not square"),
        (R_MATRIX, "not square.*--format edges"),
        (CYCLE[:3].to_string(), "matrix or an edge list|not square"),
        (TOTALS, "totals"),
        (TIBBLE + "# i 20 more rows\n", "shortened"),
        ('  from to\n1    a  b\n [ reached getOption("max.print") ]\n', "shortened"),
        ('"boss" "clerk"\n"1" 1 2\n"2" 2 3\n"3" 3 1\n', "a matrix or an edge list"),
        (pd.DataFrame({"from": range(99), "to": range(99)}).to_string(max_rows=6), "shortened"),
        ("(1, 2)\n(2, 3)\n(3, 1)\n", "opens a bracket"),
        (f"```json\n{node_link({})}\n```\n", "delete the lines around"),
        (f"// ties\n{node_link({})}\n", "delete the lines around"),
        (f"/* ties\n*/ {node_link({})}\n", "delete the lines around"),
    ],
)
def test_refuses_what_would_be_another_graph(content, message):
    with pytest.raises(InputError, match=message):
        read("g.txt", content)


def test_the_flag_settles_a_nearly_square_print():
    assert entries(read("g.txt", R_MATRIX, "edges")) == arcs("12 23 31")


def test_a_node_may_be_called_as_totals_are():
    assert entries(read("g.csv", TOTALS, "labelled"))["All", "All"] == 5
    assert entries(read("g.csv", TOTALS.replace("5", "1")))["All", "All"] == 1


@pytest.mark.parametrize(
    ("content", "format", "message", "is_given"),
    [
        ("4 4\n1 2\n2 3\n3 1\n3 4\n", None, "numbers of nodes", True),
        ("4 4 4\n1 2 2\n2 3 3\n3 1 4\n3 4 5\n", None, "numbers of nodes", True),
        ("4 4\n1 2\n2 3\n3 1\n3 4\n", "edges", "numbers of nodes", False),
        ("4 3\n1 2\n2 3\n3 1\n3 4\n", None, "numbers of nodes", False),
        ("3 4\n1 2\n2 3\n3 1\n3 4\n", None, "numbers of nodes", False),
        ("from,to\n#a,#b\nc,#a\n", None, "rename such", True),
        ("from,to\n#a,b\nc,a\n", None, "rename such", False),
    ],
)
def test_warns_of_a_line_that_may_be_misread(content, format, message, is_given):
    Path("g.txt").write_text(content)
    with warnings.catch_warnings(record=True, action="always") as caught:
        algflex.read_graph("g.txt", format)
    assert any(message in str(warning.message) for warning in caught) == is_given
