import json

import networkx as nx
import pytest
import scipy.io

import algflex
from algflex import AlgebraicNumber as N
from algflex.growth.export import FORMATS
from tests.oracles import FIBONACCI


def load_in_sympy(text):
    names = {}
    exec(text, names)
    return names["p"], names["r"]


@pytest.mark.parametrize("value", ["3", "phi", "1-phi", "root(x^5-4x+1, 2)", "10^5000+7"])
def test_sympy_and_json_read_back(value):
    number = N(value)
    p, r = load_in_sympy(number.export("sympy"))
    assert p.all_coeffs()[::-1] == [int(c) for c in number.minpoly.coeffs()]
    assert N(r) == number == N.from_json(number.export("json"))


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("minpoly", ["-1", "0", "1"]),
        ("interval", ["-1", "2"]),
        ("interval", ["2", "3"]),
        ("version", 2),
    ],
)
def test_json_is_not_taken_on_trust(key, value):
    with pytest.raises(algflex.InputError):
        N.from_json(N("phi").to_json() | {key: value})


def test_exports_record_the_rules():
    rules = algflex.Rules(no_parallels=True)
    assert json.loads(algflex.export("non nobis", "json", rules=rules))["rules"] == rules.to_json()
    for to in set(FORMATS) - {"json", "coefficients"}:
        assert "no parallels" in algflex.export("non nobis", to, rules=rules)


def test_other_libraries_read_the_graph():
    for name in ("g.graphml", "g.mtx"):
        algflex.export(FIBONACCI, output=name)
    graph = nx.read_graphml("g.graphml")
    graph = nx.relabel_nodes(
        graph, {n: tuple(map(int, m.split())) for n, m in graph.nodes(data="melody")}
    )
    assert set(graph.edges) == set(algflex.canon_graph(FIBONACCI).edges)
    assert scipy.io.mmread("g.mtx").sum() == 10


def test_a_file_name_stays_text(tmp_path):
    name = "a*) \\input{x} $<b>\nimport os; coding: utf7\\.csv"
    (tmp_path / name).write_text("1,1\n1,0")
    for to in ("sympy", "pari", "gap", "magma", "mathematica", "latex"):
        first, second = algflex.export(name, to).splitlines()[:2]
        assert "minimal polynomial" in second
        assert "\\" not in first[2:] and "*" not in first[2:-2] and "coding:" not in first
    proof = algflex.prove(name, "phi")
    assert r"\input" not in proof.to_latex()
    assert (
        "<b>"
        not in proof._repr_markdown_()
        + algflex.solve(name)._repr_markdown_()
        + algflex.bounds(name)._repr_html_()
    )
