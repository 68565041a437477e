import copy
import math
import pickle
import random
import sys
from fractions import Fraction

import flint
import mpmath
import pytest
import sympy

import algflex
from algflex import AlgebraicNumber as N

PHI = N("phi")


def test_equality_order_and_hash():
    assert N("(1+sqrt(5))/2") == PHI != N("(1-sqrt(5))/2")
    assert len({PHI, N("root(x^2-x-1)"), N("1/phi + 1")}) == 1
    assert {3: "a", Fraction(7, 2): "b"}[N("sqrt(49/4)")] == "b"
    assert hash(N(3)) == hash(3)
    assert 1 < Fraction(8, 5) < PHI < Fraction(13, 8) < 2.0 < math.inf
    assert PHI != "phi"
    assert float(PHI) != PHI
    assert not (math.nan > PHI or math.nan == PHI)


def test_sympy_compares_exactly_from_either_side():
    close = sympy.Rational(sympy.fibonacci(201), sympy.fibonacci(200))
    assert PHI == sympy.GoldenRatio == PHI
    assert close > PHI and close > PHI and close != PHI
    assert PHI != sympy.pi != PHI
    assert sympy.I != PHI


def test_sympy_numbers_of_every_kind():
    x, third = sympy.Symbol("x"), sympy.Rational(1, 3)
    assert N(sympy.CRootOf(x**5 - x - 1, 0)) == N("root(x^5-x-1)")
    assert N(1 + 2 * sympy.cos(2 * sympy.pi / 7)).minpoly == flint.fmpz_poly([1, -1, -2, 1])
    assert N((2 + 11 * sympy.I) ** third + (2 - 11 * sympy.I) ** third) == 4  # Bombelli
    for bad in (sympy.pi, sympy.I, sympy.Float(1.5), x, sympy.Integer(-8) ** third):
        with pytest.raises(algflex.InputError):
            N(bad)


def test_it_is_immutable_and_pickles():
    with pytest.raises(AttributeError):
        PHI._poly = None
    PHI.minpoly[0] = 5
    assert PHI.minpoly == flint.fmpz_poly([-1, -1, 1])
    assert pickle.loads(pickle.dumps(PHI)) == copy.deepcopy(PHI) == PHI


def test_digits_are_correctly_rounded():
    digits = 5_000
    root = (math.isqrt(2 * 10 ** (2 * digits + 2)) + 5) // 10
    assert N("sqrt(2)").decimal(digits).replace(".", "") == str(flint.fmpz(root))
    assert [N(v).decimal(1) for v in ("0.25", "0.35", "-0.25", "-phi")] == [
        "0.2",
        "0.4",
        "-0.2",
        "-1.6",
    ]
    assert N("1/2 + sqrt(2)/10^80").decimal(0) == "1"
    assert N("1/2 - sqrt(2)/10^80").decimal(0) == "0"


def test_round_and_format():
    assert (round(PHI), round(PHI, 2), f"{PHI:.3f}") == (2, Fraction("1.62"), "1.618")


def test_conversions_leave_global_settings_alone():
    before = mpmath.mp.prec, flint.ctx.prec, sys.get_int_max_str_digits()
    value = PHI.to_mpmath(digits=1000)
    algflex.analyze("fugam pleni").to_json()
    assert (mpmath.mp.prec, flint.ctx.prec, sys.get_int_max_str_digits()) == before
    with mpmath.workdps(1010):
        assert abs(value - mpmath.phi) < mpmath.mpf(10) ** -1000
    assert float(N("sqrt(2)")) == math.sqrt(2)
    assert float(N("sqrt(2)/2^200")) == math.sqrt(2) / 2**200
    assert (int(-PHI), math.floor(-PHI), math.ceil(PHI)) == (-1, -2, 2)
    assert PHI.to_sympy() == (1 + sympy.sqrt(5)) / 2
    assert abs(N("root(x^5-4x+1, 2)").to_sympy().evalf(20) - 0.25024534) < 1e-7


@pytest.mark.parametrize("seed", range(25))
def test_field_identities(seed):
    rng = random.Random(seed)

    def draw():
        coefficients = [rng.randint(-9, 9) or 1 for _ in range(rng.choice([2, 4]))]
        return N.from_polynomial(coefficients, rng.choice([1, -1])) + rng.choice([0, N("sqrt(2)")])

    a, b = draw(), draw()
    assert (a + b) - b == a
    assert (a * b) / b == a
    assert a**3 == a * a * a
    assert a**-2 * a**2 == 1
    assert float(a + b) == pytest.approx(float(a) + float(b))


def test_arithmetic_has_limits_and_errors():
    assert PHI**2 == PHI + 1
    with pytest.raises(ZeroDivisionError):
        PHI / (PHI - PHI)
    with pytest.raises(algflex.LimitError):
        N("2^(1/30)") + N("3^(1/29)")


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("root(x^2-2x-2)", "1 + sqrt(3)"),
        ("root(2x^2-3, 1)", "-sqrt(6)/2"),
        ("root(x^3-2x^2-x+1)", "1 + 2*cos(2*pi/7)"),
        ("root(x^5-2)", "2**(1/5)"),
        ("root(x^5-x-1)", None),
    ],
)
def test_closed_forms(text, form):
    assert N(text).closed_form() == form
    assert N(text)._repr_latex_().startswith("$")


def test_a_high_degree_goes_to_sympy_and_back():
    number = N("root(x^200-x-1)")
    root = pickle.loads(pickle.dumps(number.to_sympy()))
    assert number == root
    assert abs((root**200 - root).evalf(40) - 1) < 1e-35
