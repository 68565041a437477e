import hashlib
import random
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
