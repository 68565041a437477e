import random
from decimal import Decimal
from fractions import Fraction

import pytest

import algflex
from algflex import AlgebraicNumber as N
from tests.oracles import EMPTY, FIBONACCI, NO_CYCLE, printed_table, random_rules, random_scheme


def test_the_table_rounds_to_the_papers():
    rows = algflex.table()
    assert [tuple(row.values())[:4] for row in rows] == list(printed_table())
    for row, printed in zip(rows, printed_table().values()):
        assert (
            round(Decimal(row["lower"]), 3) == round(Decimal(row["upper"]), 3) == Decimal(printed)
        )
        assert Decimal(row["decimal"]) == Decimal(printed)


def test_the_repertoire_differs_on_forestiers_seven_voices_alone():
    rows = algflex.repertoire()
    assert [(r["work"], r["decimal"]) for r in rows if r["agrees"] is False] == [
        ("Missa L'homme armé, Agnus Dei III", "2.391")
    ]
    assert [r["composer"] for r in rows if r["scheme"] is None] == ["La Rue"] * 3


def test_span_10():
    found = algflex.bounds("{(0,0),(1,0),(10,0)}", 8)
    low, high = Fraction(found.lower), Fraction(found.upper)
    assert 0 <= high - low <= Fraction(1, 10**8)
    assert low <= Fraction("3.334132815") and high >= Fraction("3.334132805")


@pytest.mark.parametrize("seed", range(50))
def test_the_matrix_free_bounds_hold_the_exact_value(seed, monkeypatch):
    monkeypatch.setattr("algflex.growth.bounds._KERNEL_FROM", 1)
    rng = random.Random(seed)
    rules = random_rules(rng) if seed % 2 else None
    scheme = random_scheme(rng, 2 if rules else 5, 5)
    found = algflex.bounds(scheme, 9, rules=rules)
    assert N(found.lower) <= algflex.solve(scheme, rules=rules).value <= N(found.upper)
    assert Fraction(found.upper) - Fraction(found.lower) <= Fraction(1, 10**9)


@pytest.mark.parametrize("digits", [0, 15, 60, 5_000])
@pytest.mark.parametrize("scheme", [FIBONACCI, "accepit", NO_CYCLE, EMPTY, "{(0,0)}"])
def test_any_number_of_digits(scheme, digits):
    found = algflex.bounds(scheme, digits)
    assert (
        N(found.lower)
        <= algflex.solve(scheme).value
        <= N(found.upper)
        <= N(found.lower) + Fraction(1, 10**digits)
    )
