"""Exports and proofs, loaded in the real systems."""

import functools
import os
import re
import subprocess
from decimal import Decimal, localcontext
from pathlib import Path

import networkx as nx
import pytest

import algflex
from algflex import AlgebraicNumber as N
from algflex.algebra.polynomials import strings
from algflex.cli.running import run
from tests.oracles import FIBONACCI

pytestmark = pytest.mark.external

NUMBERS = {
    "1": lambda: algflex.solve("gia fu").value,
    "2": lambda: algflex.solve(FIBONACCI).value,
    "124": lambda: algflex.solve("accepit").value,
    "1398": lambda: algflex.solve("sicut").value,
    "zero": lambda: N(0),
    "small root": lambda: N("root(x^5-4x+1, 1)"),
    "5000 digits": lambda: algflex.solve([[0, 10**5000 + 1], [1, 0]]).value,
}


@functools.cache
def number_for(name):
    return NUMBERS[name]()


def output(command, script=""):
    done = subprocess.run(
        command, input=script, capture_output=True, text=True, timeout=600, check=True
    )
    assert "***" not in done.stderr and "Error" not in done.stdout + done.stderr
    return done.stdout.split()


def assert_same(number, coefficients, root):
    assert coefficients == strings(number.minpoly)
    with localcontext(prec=80):
        expected = Decimal(number.decimal(60))
        assert abs(Decimal(root) - expected) <= max(abs(expected), 1) * Decimal("1e-51")


@pytest.mark.parametrize("name", NUMBERS)
def test_gp(name):
    algflex.export(number_for(name), output="p.gp")
    script = """default(realprecision, 60)
    read("p.gp");
    foreach(Vecrev(p), c, print(c))
    printf("%.55f", r)"""
    *coefficients, root = output(["gp", "-q", "-f"], script)
    assert_same(number_for(name), coefficients, root)


@pytest.mark.parametrize("name", NUMBERS)
def test_gap(name):
    """GAP has no real algebraic numbers, so the root is found by bisecting the interval."""
    algflex.export(number_for(name), output="p.g")
    script = """SetPrintFormattingStatus("*stdout*", false);; Read("p.g");;
    c := CoefficientsOfUnivariatePolynomial(p);; for a in c do Print(a, "\\n"); od;
    side := function(t) local v, q, a; v := 0; q := 1;
      for a in Reversed(c) do v := v * NumeratorRat(t) + a * q; q := q * DenominatorRat(t); od;
      return SignInt(v); end;;
    low := interval[1];; high := interval[2];; top := side(high);;
    for k in [1..190] do m := (low + high) / 2;;
      if side(m) = top then high := m; else low := m; fi; od;
    Print(Int(low * 10^55), "e-55\\n"); QUIT;"""
    *coefficients, root = output(["gap", "-q", "-b", "-A"], script)
    assert_same(number_for(name), coefficients, root)


@pytest.mark.parametrize("name", NUMBERS)
def test_sympy(name):
    names = {}
    exec(algflex.export(number_for(name), "sympy"), names)
    coefficients = [
        str(algflex.AlgebraicNumber(c).closed_form()) for c in names["p"].all_coeffs()[::-1]
    ]
    assert_same(number_for(name), coefficients, str(names["r"].evalf(55)))


@pytest.mark.parametrize("name", NUMBERS)
def test_sage(name):
    """SAGE_PYTHON names a Python that has passagemath, whose PARI would clash with cypari's."""
    algflex.export(number_for(name), output="p.sage")
    script = (
        "from sage.all__sagemath_flint import *\nfrom sage.repl.preparse import preparse_file\n"
        "from sage.rings.real_mpfr import RealField\n"
        "exec(preparse_file(open('p.sage').read()))\nprint(*p.list(), RealField(200)(r))"
    )
    *coefficients, root = output([os.environ["SAGE_PYTHON"], "-c", script])
    assert_same(number_for(name), coefficients, root)


def test_a_long_polynomial_loads_in_gp():
    number = N.from_json(
        {
            "format": "algflex number",
            "version": 1,
            "minpoly": ["-2", *["-2"] * 1_999, "1"],
            "interval": ["5/2", "7/2"],
        }
    )
    algflex.export(number, output="p.gp")
    assert output(["gp", "-q", "-f"], 'read("p.gp");\nprint(poldegree(p))') == ["2000"]


def test_latex_compiles():
    Path("odd_&_%$.csv").write_text("1,1\n1,0")
    fragments = [
        algflex.prove(FIBONACCI, "(1+√5)/2").to_latex(),
        algflex.prove("odd_&_%$.csv", "φ²").to_latex(),
        algflex.prove("homme agnus I", "{(0,0),(1,0)B,(2,2)}").to_latex(),
        algflex.prove("sicut", "sicut").to_latex(),
        algflex.prove([[0, 10**400], [1, 0]], "10^200").to_latex(),
        algflex.table(4).to_latex(),
        *(algflex.export(number_for(name), "latex") for name in ("2", "1398", "5000 digits")),
    ]
    Path("all.tex").write_text(
        "\n".join([r"\documentclass{article}\begin{document}", *fragments, r"\end{document}"])
    )
    pdflatex("all")
    assert Path("all.pdf").stat().st_size > 10_000


def pdflatex(name):
    """The log of a run without an error."""
    subprocess.run(["pdflatex", "-interaction=batchmode", "-halt-on-error", name], check=True)
    return Path(f"{name}.log").read_text("latin-1")


ODD_LABELS = nx.cycle_graph([r"$\input{x}$", "[a]", "*", "ü" * 99, "%#&~^_", "日本αε", "!`", ""])
CLAIMS = {
    "fibonacci": (FIBONACCI, "phi", 1),
    "surd": ("{(0,0)B,(1,0),(2,2)}", "1+√3", 1),
    "integer": ("{(0,0),(1,4)}", 5, 1),
    "cosine": ("{(0,0),(1,0)B,(3,1)}", "1+2cos(2π/7)", 2),
    "decimal": (FIBONACCI, "1.618", 1),
    "path": (nx.path_graph(4), "phi", 1),
    "sextic": ("{(0,0)B,(1,3),(3,7)}", "root(x^6-3x^5+x-1)", 2),
    "cardano": ([[1, 1, 1], [1, 0, 0], [0, 1, 0]], "root(x^3-x^2-x-1)", 1),
    "near": (FIBONACCI, "phi+1e-100", 2),
    "labels": (ODD_LABELS, "gia fu", 2),
    "weights": ([[999] * 8] * 8, "-1/3", 1),
}


@pytest.mark.parametrize("name", CLAIMS)
def test_a_proof_is_a_document_that_keeps_to_its_pages(name):
    source, value, most_pages = CLAIMS[name]
    algflex.prove(source, value).write("proof.tex")
    log = pdflatex("proof")
    assert int(re.search(r"\(([0-9]+) pages?,", log)[1]) <= most_pages
    assert "Overfull" not in log and "Missing character" not in log and "tikz.sty" in log


def test_a_large_proof_against_its_exported_value():
    algflex.export(number_for("1398"), "json", output="sicut.json")
    assert run(["prove", "sicut cervus", "sicut.json", "-o", "proof.tex"]) == 0
    assert "Overfull" not in pdflatex("proof")


def test_a_document_compiles_without_tikz():
    document = algflex.prove(FIBONACCI, "phi").to_latex(document=True)
    Path("proof.tex").write_text(document.replace("{tikz.sty}", "{absent.sty}"))
    assert "tikz" not in pdflatex("proof")
