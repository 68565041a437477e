import io
import json
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from flint import fmpz, fmpz_poly

import algflex
from algflex.cli.running import run
from tests.oracles import FIBONACCI, NO_CYCLE

CLOSE = f"{fmpz.fib_ui(201)}/{fmpz.fib_ui(200)}"


@pytest.mark.parametrize(
    ("source", "value", "relation"),
    [
        (FIBONACCI, "phi", "="),
        (FIBONACCI, sympy.GoldenRatio, "="),
        (FIBONACCI, "1.618", ">"),
        (FIBONACCI, CLOSE, "<"),
        (FIBONACCI, "1-phi", ">"),
        (FIBONACCI, [[1, 1], [1, 0]], "="),
        (FIBONACCI, "non nobis", "<"),
        (FIBONACCI, 2, "<"),
        ("gia fu", "3", "="),
        ("gia fu", "3+1e-40", "<"),
        ("{(0,0),(1,0)B,(7,2)}", "1+sqrt(3)", "<"),
        ("{(0,0),(1,0)B,(3,1)}", "1+2cos(2π/7)", "="),
        ("{(0,0),(1,0),(2,2)}", "{(0,0),(1,0)B,(2,2)}", "="),
        ("{(0,0),(1,0),(2,0)}", "root(x^3-4x^2+1)", "="),
        (NO_CYCLE, "0", "="),
        (NO_CYCLE, "1e-50", "<"),
        (NO_CYCLE, FIBONACCI, "<"),
        ("{(0,0)}", "-1", ">"),
    ],
)
def test_claims_are_decided_and_their_certificates_verify(source, value, relation):
    proof = algflex.prove(source, value)
    assert (proof.relation, proof.holds) == (relation, relation == "=")
    assert f"λ {relation} μ" in str(proof)
    assert proof.to_latex().isascii()
    certificate = json.loads(json.dumps(proof.certificate()))
    for claimed in "<=>":
        certificate["claim"]["relation"] = claimed
        assert algflex.verify(certificate).valid == (claimed == relation)


def test_hints():
    assert "rounds to 1.618" in algflex.prove(FIBONACCI, "1.618").hint
    assert "rounds to" in algflex.prove(FIBONACCI, CLOSE).hint
    assert algflex.prove(FIBONACCI, "1.619").hint is None


def test_an_enclosure_refutes_without_a_polynomial():
    certificate = algflex.prove("primi toni", "phi").certificate()
    assert not any("root" in component for component in certificate["components"])


@pytest.mark.parametrize(
    ("value", "exact", "minpoly", "digits"),
    [
        (r"\frac{1+\sqrt{5}}{2}", "(1 + sqrt(5))/2", ["-1", "-1", "1"], "1.6180339887498948482"),
        ("1-phi", "(1 - sqrt(5))/2", ["-1", "-1", "1"], "-0.6180339887498948482"),
        (1.618, "809/500", ["-809", "500"], "1.618000"),
        ("root(x^5-x-1)", "x^5 - x - 1", ["-1", "-1", "0", "0", "0", "1"], "1.1673039782614186"),
    ],
)
def test_the_value_is_shown_as_it_was_read(value, exact, minpoly, digits):
    proof = algflex.prove(FIBONACCI, value)
    verdict = " ".join(proof.summary().split())
    assert str(proof).startswith(proof.summary().split("\n\n")[0])
    assert exact in verdict.partition("read as")[2] and f"≈ {digits}" in verdict
    read = proof.to_json()["value_read"]
    assert read["minpoly"] == minpoly and read["decimal"].startswith(digits)
    claimed = proof.certificate()["claim"]["value"]
    assert (claimed["text"], claimed["minpoly"]) == (str(value), minpoly)
    low, high = map(Fraction, claimed["interval"])
    assert low <= Fraction(read["decimal"]) <= high


def test_the_json_keeps_its_keys():
    document = algflex.prove(FIBONACCI, [[1, 1], [1, 0]]).to_json()
    assert document.keys() >= {"scheme", "rules", "verdict", "relation", "hint", "steps"}
    assert document["value_read"] is None
    assert all(step.keys() == {"step", "text"} for step in document["steps"])


def test_an_exported_number_is_a_value(monkeypatch, capsys):
    algflex.export(FIBONACCI, "json", output="phi.json")
    text = Path("phi.json").read_text()
    Path("unmarked").write_text(text, "utf-16")
    for value in (
        "phi.json",
        Path("phi.json"),
        "unmarked",
        json.loads(text),
        fmpz_poly([-1, -1, 1]),
    ):
        proof = algflex.prove(FIBONACCI, value)
        assert proof and proof.certificate()["claim"]["value"].keys() == {"minpoly", "interval"}
    assert algflex.prove("gia fu", "phi.json").relation == ">"
    assert "the number in 'phi.json'" in repr(algflex.prove(FIBONACCI, "phi.json"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert run(["prove", FIBONACCI, "-"]) == 0
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1,1\n1,0")))
    assert run(["prove", FIBONACCI, "-"]) == 0
    assert "μ is the spectral radius of standard input" in capsys.readouterr().out


def test_the_options_for_a_graph_file_reach_a_value_that_is_the_only_file():
    Path("path.csv").write_text("from,to\na,b\nb,c\nc,d")
    assert run(["prove", FIBONACCI, "path.csv", "--undirected"]) == 0
    assert run(["prove", FIBONACCI, "path.csv", "--directed"]) == 1
    assert run(["prove", "path.csv", "phi", "--undirected"]) == 0
    assert run(["prove", "path.csv", "path.csv", "--undirected"]) == 0
    algflex.export(FIBONACCI, "json", output="phi.json")
    assert run(["prove", "path.csv", "phi.json", "--undirected"]) == 0


def test_an_input_is_never_written_over():
    Path("g.txt").write_text("1 1\n1 0")
    assert run(["prove", "g.txt", "phi", "-o", "g.txt"]) == 2
    assert run(["prove", FIBONACCI, "g.txt", "--certificate", "g.txt"]) == 2
    assert Path("g.txt").read_text() == "1 1\n1 0"


def test_an_exported_number_is_not_trusted():
    number = algflex.AlgebraicNumber("phi").to_json()
    Path("both.json").write_text(json.dumps(number | {"interval": ["-1", "2"]}))
    with pytest.raises(algflex.InputError, match=r"both\.json.*exactly one root"):
        algflex.prove(FIBONACCI, "both.json")
    for damaged in (json.dumps(number)[:-1], json.dumps(number | {"format": None})):
        Path("bad.json").write_text(damaged)
        with pytest.raises(algflex.InputError, match="not an algflex number"):
            algflex.prove(FIBONACCI, "bad.json")


@pytest.mark.parametrize("value", ["fibonacci", "0,0 1,-8B 3,0", "m.csv", "m", "in/m", Path("m")])
def test_a_source_is_a_value(value):
    Path("in").mkdir()
    for name in ("m.csv", "m", "in/m"):
        Path(name).write_text("1,1\n1,0")
    proof = algflex.prove(FIBONACCI, value)
    assert proof and proof.to_json()["value_read"] is None


@pytest.mark.parametrize("name", ["phi", "fibonacci"])
def test_a_stray_file_changes_nothing(name):
    Path(name).write_text("7")
    assert algflex.prove(FIBONACCI, name)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1,618", "','"),  # and no canon for one voice
        ("sin", "the value"),  # and not the mass Sine nomine
        ("2*fibonacci", "unknown name"),
        ("fibonaci", "did you mean"),
        ("{(0,0),(0,1)}", "two voices enter"),
        ("missing.json", "cannot read"),
    ],
)
def test_what_is_neither_value_nor_source_is_refused(value, cause):
    with pytest.raises(algflex.InputError, match=cause):
        algflex.prove(FIBONACCI, value)


@pytest.mark.parametrize(
    ("name", "start"),
    [("p.tex", r"\documentclass"), ("p.md", "Refuted: $"), ("p.TXT", "Refuted: λ")],
)
def test_the_command_writes_the_proof(name, start, capsys):
    assert run(["prove", FIBONACCI, "1.618", "-o", name]) == 1
    written, shown = Path(name).read_text("utf-8"), capsys.readouterr().out
    assert written.startswith(start) and "376.994" in written
    assert "rounds to 1.618" in shown and "Theorem" not in shown


@pytest.mark.parametrize(
    "options",
    [
        "-o p.pdf",
        "--latex -o p.md",
        "-o no/p.tex",
        "--certificate no/c",
        "-o p.txt --certificate ./p.txt",
    ],
)
def test_a_bad_destination_is_refused_before_the_work(options, monkeypatch):
    monkeypatch.setattr(algflex, "prove", lambda *_, **__: pytest.fail("it began"))
    assert run(["prove", FIBONACCI, "phi", *options.split()]) == 2


def test_two_sources_can_be_told_apart():
    proof = algflex.prove([[1, 1], [1, 0]], [[0, 1], [1, 1]])
    for text in (proof.summary(), proof.to_json()["theorem"]):
        assert text.index("first source") < text.index("second source")
    chromatic = algflex.solve(FIBONACCI, rules=algflex.Rules.preset("chromatic"))
    proof = algflex.prove(FIBONACCI, chromatic)
    assert f"μ is the flexibility of {FIBONACCI} under [modulus 12" in proof.summary()
    assert proof.to_json()["value_read"]["decimal"] == chromatic.value.decimal(20)


def test_a_whole_document_on_standard_output(capsys):
    assert run(["prove", FIBONACCI, "phi", "--latex", "-o", "-"]) == 0
    assert capsys.readouterr().out.startswith(r"\documentclass")
