import json
import pickle

import pytest

import algflex
from algflex import AlgebraicNumber as N
from algflex import limits
from algflex.algebra import conjugates
from algflex.cli.running import run
from algflex.growth import analysis

FROM_CONJUGATES = {"conjugates", "signature", "mahler_measure", "log_mahler_measure"}


def test_it_has_every_key_of_its_document_and_pickles():
    found = algflex.analyze("ad fugam pleni")
    own = found.to_json().keys() - {"scheme", "rules", "minpoly", "degree", "interval", "decimal"}
    assert [key for key in own if not hasattr(found, key)] == []
    again = pickle.loads(pickle.dumps(found))
    assert (str(again), again.to_json()) == (str(found), found.to_json())
    assert algflex.analyze(value="2^(1/4)").galois_order == 8


def test_a_shortened_rational_keeps_its_slash():
    lines = str(algflex.analyze(value="1.00000000000000000001")).splitlines()
    assert "/" in next(line for line in lines if line.startswith("norm"))


def test_a_solved_value_is_known_to_be_perron_without_its_conjugates(monkeypatch):
    value = pickle.loads(pickle.dumps(algflex.solve("accepit").value))
    monkeypatch.setattr(conjugates, "_upper_roots", None)
    assert value.is_perron() and not algflex.solve([[0, 2], [1, 0]]).value.is_perron()


@pytest.mark.parametrize(
    ("threshold", "largest", "keys"),
    [
        ("_CONJUGATES_DEGREE", 7, FROM_CONJUGATES | {"perron", "pisot"}),
        ("_MEASURE_WORK", 49, {"mahler_measure"}),
        ("_DISCRIMINANT_DEGREE", 7, {"discriminant"}),
        ("_GALOIS_DEGREE", 7, {"galois_group"}),
    ],
)
def test_what_is_slow_is_left_to_the_flag(threshold, largest, keys, monkeypatch, capsys):
    pisot = "root(x^7-x^6-x^5-x^4-x^3-x^2-x-1)"
    monkeypatch.setattr(analysis, threshold, largest)
    assert algflex.analyze(value=pisot).not_computed == {}
    monkeypatch.setattr(analysis, threshold, largest - 1)
    found = algflex.analyze(value=pisot)
    assert found.not_computed.keys() == keys and "--full" in str(found)
    assert all(found.to_json()[key] is None for key in keys)
    assert run(["analyze", "--value", pisot, "--full", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["not_computed"] == {}


def test_past_a_limit_the_flag_is_not_offered(monkeypatch):
    monkeypatch.setattr(analysis, "_CONJUGATES_DEGREE", 2)
    monkeypatch.setattr(limits, "CONJUGATES_DEGREE", 4)
    reasons = algflex.analyze(value="root(x^5-x-1)").not_computed
    assert all("past the limit" in reasons[key] for key in FROM_CONJUGATES)


@pytest.mark.parametrize(
    ("text", "measure", "logarithm"),
    [
        ("0", "1.000000", "0.000000"),
        ("-7/3", "7.000000", "1.945910"),
        ("root(3x^2-1)", "3.000000", "1.098612"),
        ("2^(1/70)", "2.000000", "0.693147"),
        ("root(x^10+x^9-x^7-x^6-x^5-x^4-x^3+x+1)", "1.176281", "0.162358"),  # Lehmer
    ],
)
def test_mahler_measures(text, measure, logarithm):
    assert (N(text).mahler_measure(6), N(text).log_mahler_measure(6)) == (measure, logarithm)


def test_conjugates_come_in_flints_order_and_have_their_digits():
    number = 1000 * N("root(x^9-5x^4+x+1)")
    found, expected = number.conjugates(40), number.minpoly.complex_roots()
    assert all(z.overlaps(root) for z, (root, _) in zip(found, expected, strict=True))
    assert max(z.rad() for z in found) < 1e-40


@pytest.mark.parametrize(
    ("poly", "salem"),
    [
        ("x^80 - 2x^79 - 2x + 1", True),  # Salem's construction from the Pisot number 2
        ("x^6 - x^4 - x^3 - x^2 + 1", True),  # the least of degree 6
        ("x^6 - 10^99x^5 - 3*10^99x^3 - 10^99x + 1", False),  # complex roots off the circle
        ("x^4 - 10^99x^3 + 3*10^99x^2 - 10^99x + 1", False),  # four real roots
        ("(x^2 - 10^60x + 1)(x^2 + 1)^2 + x^3", True),  # close pairs on the circle
        ("(x^2 - 10^60x + 1)(x^2 + 1)^2 - x^3", False),  # and 1e-30 to either side of it
    ],
)
def test_salem_numbers(poly, salem):
    assert N.from_polynomial(poly).is_salem() == salem
