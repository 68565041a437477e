import hashlib
import random
import sys
from decimal import Decimal

import pytest

import algflex
from tests.oracles import printed_table


def test_every_entry_rounds_to_the_papers_value():
    found = {
        (r["t2"], r["t3"], r["bass"], r["p3"]): round(Decimal(r["decimal"]), 3)
        for r in algflex.atlas()
    }
    assert found == {cell: Decimal(printed) for cell, printed in printed_table().items()}


def test_polynomials_are_listed_up_to_degree_1000():
    for row in algflex.atlas():
        assert (row["minpoly"] is None) == (row["degree"] > 1_000)
        assert (
            not row["minpoly"]
            or hashlib.sha256(",".join(row["minpoly"]).encode()).hexdigest() == row["sha256"]
        )


@pytest.mark.parametrize(
    ("least", "most", "count"),
    [(1, 1_000, 12), pytest.param(1_001, 3_000, 3, marks=pytest.mark.slow)],
)
def test_a_seeded_sample_is_recomputed(least, most, count):
    for row in random.Random(8).sample(
        [r for r in algflex.atlas() if least <= r["degree"] <= most], count
    ):
        found = algflex.solve(row["scheme"]).to_json(50)
        assert (found["degree"], found["decimal"]) == (row["degree"], row["decimal"])
        assert hashlib.sha256(",".join(found["minpoly"]).encode()).hexdigest() == row["sha256"]


@pytest.mark.slow
def test_every_entry_lies_in_independent_bounds():
    for row, bounded in zip(algflex.atlas(), algflex.table(digits=8)):
        assert Decimal(bounded["lower"]) <= Decimal(row["decimal"]) <= Decimal(bounded["upper"])


def test_search_by_value():
    assert len(algflex.atlas("1+sqrt(3)")) == list(printed_table().values()).count("2.732")
    assert not algflex.atlas("1-phi")
    assert not algflex.atlas("1.618")


@pytest.mark.parametrize(
    "text", ["2.7320508", "2.732051", "2.732050", "2.7320508…", 2.7320508, Decimal("2.7320508")]
)
def test_a_decimal_finds_the_rows_that_round_or_truncate_to_it(text):
    found = algflex.atlas(text)
    assert found.to_json()["rows"] == [] and "near" in str(found)
    assert found.to_json()["near"] == algflex.atlas("1+sqrt(3)").rows


def test_near_is_neither_equal_nor_far():
    assert [row["degree"] for row in algflex.atlas("3.344").near] == [6877]
    assert not any(algflex.atlas(text).near for text in ("2.732052", "2.732049", "3", "683/250"))
    three = algflex.atlas("3.0")
    assert three.rows == algflex.atlas(3).rows != []
    assert three.near and all(row["degree"] > 1 for row in three.near)
    assert all(row["degree"] > 1 for row in algflex.atlas("2.9").near)


def test_more_digits_than_the_atlas_keeps():
    phi = algflex.AlgebraicNumber("phi")
    assert len(algflex.atlas(phi.decimal(70)).near) == 1
    assert not algflex.atlas(phi.decimal(50) + "0" * 20).near


def test_a_long_rebuild_advises_a_store(monkeypatch):
    monkeypatch.setattr(sys.modules[algflex.rebuild_atlas.__module__], "_SPAN", 2)
    monkeypatch.setattr("algflex.progress.LONG_RUN", -1)
    with algflex.using_jobs(1), pytest.warns(algflex.AlgflexWarning, match="--store"):
        algflex.rebuild_atlas("atlas.json")
