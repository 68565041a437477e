"""Published sequences, and the command that leads to them."""

import io
import itertools
import json
import shlex
import sys
from pathlib import Path

import pytest
from flint import fmpz_poly

import algflex
from algflex import Automaton
from algflex.cli.running import run
from tests.automata import published


def test_no_long_palindromes():
    automaton = published.without_long_palindromes()
    assert algflex.count(automaton, 12).counts[5:] == (56, 84, 120, 164, 226, 312, 428)
    assert algflex.solve(automaton).value.decimal(25).startswith("1.36927381628918060784")
    formula = "a(n) = 3a(n-6) + 2a(n-7) + 2a(n-8) + 2a(n-9) + a(n-10) for n >= 20."
    assert algflex.prove_recurrence(automaton, formula).valid_from == 20


def test_permutations_that_move_little():
    def is_near(permutation):
        return all(abs(value - place) <= 2 for place, value in enumerate(permutation))

    expected = [sum(map(is_near, itertools.permutations(range(n)))) for n in range(1, 8)]
    assert list(algflex.count(published.near_permutations(2), 7).counts) == expected


@pytest.mark.slow
def test_kloves_recurrence():
    found = algflex.recurrence(published.near_permutations(6))
    assert len(found.coefficients) == 494
    assert algflex.verify(found.certificate())


def test_few_palindromes():
    found = algflex.recurrence(published.few_palindromes(11))
    assert len(found.coefficients) == 27
    assert found.leading_term.growth.minpoly == fmpz_poly([-1, -1, 0, 0, 0, 0, 0, 1])
    assert found.leading_term.constants[0].decimal(3) == "20.665"


def test_square_free_words_start_as_they_should():
    automaton = Automaton.avoiding(published.minimal_squares(5), "012")
    assert algflex.count(automaton, 11).counts == (3, 6, 12, 18, 30, 42, 60, 78, 108, 144, 204)


@pytest.mark.slow
def test_no_square_of_period_up_to_24():
    value = algflex.solve(Automaton.avoiding(published.minimal_squares(24), "012")).value
    assert (value.decimal(8), value.degree) == ("1.30193812", 2_787)


def test_the_tribonacci_words_letters():
    found = algflex.eigenvector(Automaton.from_substitution("a:ab,b:ac,c:a"))
    growth, letters = found.value, found.components[0].letters
    assert growth.minpoly == fmpz_poly([-1, -1, -1, 1])
    assert [letters[c] for c in "abc"] == [1 / growth, 1 / growth**2, 1 / growth**3]


def test_the_share_of_ones_in_words_without_11():
    (component,) = algflex.eigenvector(Automaton.avoiding(["11"], "01")).components
    assert component.letters["1"] == algflex.AlgebraicNumber("1/(1 + phi^2)")


@pytest.fixture
def shell(capsys, monkeypatch):
    def call(line, code=0, given=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(given.encode())))
        outcome, (out, err) = run(shlex.split(line)), capsys.readouterr()
        assert outcome == code, err
        return out if code < 2 else err

    return call


@pytest.mark.parametrize(
    "definition",
    [
        "--avoid 11 --alphabet 01",
        "--avoid 11 --avoid 110,111 --alphabet 0,1",
        "--avoid-file words.txt --alphabet 01",
        "--regex (0|10)*1?",
        "--substitution a:ab,b:a",
        "graph.edges --start a --end a,b",
    ],
)
def test_the_fibonacci_numbers_from_the_shell(definition, shell):
    Path("words.txt").write_text("11\n")
    Path("graph.edges").write_text("a a\na b\nb a\nc c\nc a\n")
    printed = shell(f"automaton {definition}")
    assert shell("count - --up-to 4 --bfile", given=printed) == "1 2\n2 3\n3 5\n4 8\n"
    assert "2 states" in shell(f"automaton {definition} -o a.json")
    assert json.loads(Path("a.json").read_text()) == json.loads(printed)
    shell("prove a.json phi --certificate phi.json")
    shell("verify phi.json")


@pytest.mark.parametrize(
    "command", ["solve", "bounds", "analyze", "charpoly", "recurrence", "export --to graphml"]
)
def test_every_command_takes_an_automaton(command, shell):
    shell("automaton --regex a*b(c|d)*|e^f -o a.json")
    assert shell(f"{command} a.json")


def test_conjectures_from_the_shell(shell):
    shell("automaton --avoid 11 --alphabet 01 -o a.json")
    assert "n ≥ 3" in shell("recurrence a.json --conjecture 1,1 --certificate c.json")
    assert "obey a(n) = a(n-1) + a(n-2) for n ≥ 3" in shell("verify c.json")
    assert "a(4) is 8, not 9" in shell("recurrence a.json --conjecture 'a(n)=2a(n-1)-1'", 1)
    found = json.loads(shell("recurrence a.json --conjecture 'a(n)=2a(n-1)-1' --json", 1))
    assert (found["first_failure"], found["actual"], found["predicted"]) == (4, "8", "9")


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        ("automaton", 2, "give one of"),
        ("automaton --regex a --substitution a:a", 2, "not --regex and --substitution"),
        ("automaton --avoid 11", 2, "needs --alphabet"),
        ("automaton --avoid 12 --alphabet 01", 2, "not in the alphabet"),
        ("automaton --regex a --regex b", 2, "--regex only once"),
        ("automaton --avoid-file a --avoid-file b --alphabet 01", 2, "--avoid-file only once"),
        ("automaton --regex a --start a", 2, "go with a graph"),
        ("automaton --regex a --undirected", 2, "do not go with --regex"),
        ("automaton --substitution a:a --alphabet a", 2, "--alphabet goes with"),
        ("automaton --regexp a", 2, "no such option"),
        ("automaton --regex a -o no/such.json", 2, "no such folder"),
        ("automaton --regex [01]*1[01]{30} --max-nodes 99", 3, "99 nodes"),
        ("solve a.json --undirected", 2, "options for graphs"),
        ("solve a.json --max-nodes 1", 3, "1 nodes"),
        ("recurrence a.json --offset 1", 2, "goes with --conjecture"),
    ],
)
def test_bad_input_gets_one_line(line, code, cause, shell):
    Automaton.avoiding(["11"], "01").write("a.json")
    (message,) = shell(line, code).splitlines()
    assert cause in message
