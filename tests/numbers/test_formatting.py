import random
from fractions import Fraction

import pytest

import algflex
from algflex import AlgebraicNumber as N
from algflex.numerals import abridged

PARTS = [
    ["", "", "<", "*>", "^", "0=", "x="], ["", "+", "-", " "], ["", "z"], ["", "", "#"], ["", "0"],
    ["", "1", "9", "14"], ["", ",", "_"], [".0", ".1", ".3", ".12", ".25"], ["", *"eEfFgG"],
]  # fmt: skip
FLOATS = [0.0, 12345.0, -0.5, 2.5, 0.125, 999.9996, 1e-4, -9.99999e-5, 1e16, 1e22, -1e-9, 100.0]


def test_a_specification_means_what_it_means_for_the_same_float():
    rng = random.Random(0)
    for _ in range(3_000):
        value = rng.choice([*FLOATS, rng.uniform(-1, 1) * 10 ** rng.randint(-8, 8)])
        specification = "".join(map(rng.choice, PARTS))
        assert format(N(Fraction(value)), specification) == format(value, specification)


def test_digits_past_a_floats_are_right():
    # √2 = 1.41421356237309504880168872420969807…
    assert f"{N('sqrt(2)*10^400'):.30e}" == "1.414213562373095048801688724210e+400"
    assert f"{N('-sqrt(2)/10^400'):.22}" == "-1.414213562373095048802e-400"
    assert f"{N('sqrt(2)'):.20%}" == "141.42135623730950488017%"
    assert (f"{N(12345):.3}", f"{N('1/8'):f}", f"{N(12345):,}") == (
        "1.23e+04",
        "0.125000",
        "12,345.0",
    )


def test_a_width_alone_pads_the_text():
    assert (f"{N('1/2')}", f"{N('1/2'):5}", f"{N('1/2'):*>5}") == ("1/2", "1/2  ", "**1/2")
    with pytest.raises(algflex.InputError):
        f"{N(1):d}"


def test_a_shortened_numeral_keeps_its_point_and_its_stroke():
    long, short = "1234567890" * 5, "1234567890…1234567890"
    assert abridged("1" * 40) == "1" * 40
    assert abridged("1" * 41) == "1111111111…1111111111 (41 digits)"
    assert abridged(f"-{long}/7") == f"-{short}/7 (50 digits over 1)"
    assert abridged(f"{long}.5") == f"{short}.5 (50 digits before the point, 1 after)"
    assert abridged(f"0.{long}") == f"0.{short} (1 digit before the point, 50 after)"
    assert str(N("sqrt(2)*10^30")).endswith("≈ 1414213562373095048801688724209.6980785697")
    assert str(N("1.00000000000000000001")) == "100000000000000000001/100000000000000000000"
