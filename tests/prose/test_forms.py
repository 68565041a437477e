"""One proof as text, LaTeX and Markdown."""

import re
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import algflex
from algflex.markup import to_ascii
from algflex.prose.formulas import integer, rational
from tests.oracles import FIBONACCI
from tests.proof.referee import Referee, arrays

HOSTILE = r"$\input{x}$ <b>*|@%"


@pytest.mark.parametrize(
    ("value", "typeset"),
    [
        (r"\frac{1+\sqrt{5}}{2}", r"\frac{1 + \sqrt{5}}{2}"),
        ("φ", r"\frac{1 + \sqrt{5}}{2}"),
        ("-√8", r"-2\sqrt{2}"),
        ("2^(1/3)", r"\sqrt[3]{2}"),
        ("2cos(π/7)", r"2\cos (\pi /7)"),
        ("-2/6", r"-\frac{1}{3}"),
    ],
)
def test_the_number_is_typeset_and_never_its_text(value, typeset):
    proof = algflex.prove(FIBONACCI, value)
    latex = " ".join(proof.to_latex().split())
    assert typeset in latex and typeset in proof.to_markdown()
    assert r"\{(0,0), (1,-8)\mathrm{B}, (3,0)\}" in latex
    assert "textbackslash" not in latex and "phi" not in latex


def test_every_form_shows_the_same_matrices():
    proof = algflex.prove(FIBONACCI, "1.618")
    latex, markdown = (arrays(" ".join(t.split())) for t in (proof.to_latex(), proof.to_markdown()))
    assert latex == markdown and len(latex) == 5
    rows = sorted(row for matrix in latex for row in matrix)
    for text in (str(proof), "\n".join(step["text"] for step in proof.to_json()["steps"])):
        assert sorted(row.split() for row in re.findall(r"\[ (.*?) \]", text)) == rows


def test_the_drawing_has_the_edges_of_the_matrix():
    rows = [[0, 2, 0, 1], [1, 1, 1, 0], [0, 0, 0, 7], [1, 0, 0, 0]]
    proof = algflex.prove(rows, 1)
    drawn = re.findall(r"\(n(\d)\) to.*?(?:\{(\d+)\})? \(n(\d)\)", proof.to_latex(document=True))
    edges = {(i, j): w for i, row in enumerate(rows) for j, w in enumerate(row) if w}
    assert {(int(i), int(j)): int(w or 1) for i, w, j in drawn} == edges
    assert "tikz" not in proof.to_latex() and "usepackage" not in proof.to_latex()


def test_labels_stay_text():
    graph = nx.DiGraph([(HOSTILE, "[a]"), ("[a]", "é" * 100), ("é" * 100, "x\ny")])
    proof = algflex.prove(graph, 0)
    assert HOSTILE in str(proof) and r"x\ny" in str(proof) and "é" * 40 not in str(proof)
    latex, markdown = proof.to_latex(document=True), proof.to_markdown()
    assert latex.isascii() and r"\input" not in latex and r"\'{e}" in latex
    assert not re.search(r"\\input|<b>|\*\||@", markdown)
    assert {line.count("|") for line in markdown.splitlines() if "|" in line} == {3}


def test_greek_capitals_and_arrows_are_typeset():
    latex = algflex.prove(nx.DiGraph([("ΔΑς", "a→b")]), 0).to_latex()
    assert r"$\Delta$A$\varsigma$" in latex and r"a$\to$b" in latex


def test_a_notebook_typesets_the_value_in_the_verdict():
    verdict = algflex.prove(FIBONACCI, "phi").to_markdown().splitlines()[0]
    assert r"phi, read as $\frac{1 + \sqrt{5}}{2} \approx  1.61803398874989484820$." in verdict


def test_a_file_says_how_it_was_read():
    Path("g.csv").write_text("from,to\na,b\nb,a\na,a")
    proof = algflex.prove("g.csv", "phi")
    for form in (proof.summary(), proof.to_latex(), proof.to_markdown()):
        assert "an edge list" in " ".join(form.split())


def test_a_console_without_unicode_can_read_every_symbol():
    for value in ("1+2cos(2π/7)", "2.2"):
        assert "\\" not in to_ascii(str(algflex.prove("{(0,0),(1,0)B,(3,1)}", value)))


def test_long_numbers_keep_their_sign_and_their_bar():
    assert integer(-(10**59)).text == "-1" + "0" * 59
    assert integer(-(10**60)).text == "-1000000000…0000000000 (61 digits)"
    assert re.fullmatch(r"-1/1.*\(71 digits\)", rational(Fraction(-1, 10**70)).text)


def test_an_automaton_is_written_out_like_any_graph():
    proof = algflex.prove(algflex.Automaton.avoiding(["11"], alphabet="01"), "phi")
    assert proof.by_hand and r"& $\varepsilon$" in proof.to_latex()
    assert Referee(proof.to_latex(), [[1, 1], [1, 0]]).titles[1] == "Determinant"
