"""A number among Python's own numbers, and in SymPy, mpmath, NumPy and a notebook."""

# ruff: noqa: SIM300 (which side the number stands on is what is tested)

import math
import pickle
import sys
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy

import algflex
from algflex import AlgebraicNumber as N

PHI, HALF = N("phi"), N("1/2")


def test_floor_division_and_remainders():
    assert divmod(PHI, 1) == (1, PHI - 1) and divmod(-PHI, 1) == (-2, 2 - PHI)
    assert (5 // PHI, 5 % PHI, PHI % -1) == (3, 5 - 3 * PHI, PHI - 2)
    assert (3 * PHI // PHI, 3 * PHI % PHI, N("sqrt(50)") // PHI) == (3, 0, 4)
    assert divmod(N("7/2"), Fraction(-2, 3)) == divmod(Fraction(7, 2), Fraction(-2, 3))
    assert (math.trunc(-PHI), round(1000 * PHI, -2), round(N(250), -2)) == (-1, 1600, 200)


def test_a_float_gives_a_float():
    near = (1 + math.sqrt(5)) / 2
    results = PHI + 0.5, 0.5 - PHI, PHI**0.5, 2.0**PHI, PHI // 0.5, np.float64(2) * PHI
    assert results == (near + 0.5, 0.5 - near, near**0.5, 2**near, 3.0, 2 * near)
    assert all(isinstance(result, float) for result in results)
    assert PHI * 1j == near * 1j
    with pytest.raises(TypeError):
        PHI + "1"


def test_numpy():
    assert list(np.array([1, 2]) * PHI) == [PHI, 2 * PHI]
    assert np.int64(1) + PHI == PHI**2 and np.int64(1) < PHI
    assert np.array([PHI, 1]) @ np.array([PHI, -1]) == PHI
    with pytest.raises(TypeError, match=r"numpy.sqrt .* float\(x\)"):
        np.sqrt(PHI)


@pytest.mark.parametrize("kind", [float, Decimal, mpmath.mpf, np.longdouble, np.float32, flint.arb])
def test_inexact_types_compare_by_their_exact_values(kind):
    tiny = N("sqrt(2)") / 10**60
    assert HALF == kind(0.5) and -HALF == kind(-0.5)
    assert HALF - tiny < kind(0.5) and HALF + tiny > kind(0.5) and HALF + tiny != kind(0.5)
    if kind is not flint.arb:
        assert PHI < kind("inf") and PHI > kind("-inf")
        assert not (PHI < kind("nan") or PHI >= kind("nan") or PHI == kind("nan"))


def test_complex_numbers_and_wide_balls():
    assert HALF == 0.5 + 0j and HALF != 0.5 + 1j
    assert PHI < flint.arb(2, 0.1)
    with pytest.raises(algflex.InputError, match="ball"):
        PHI < flint.arb(1.6, 0.1)  # noqa: B015
    with pytest.raises(algflex.LimitError):
        PHI < Decimal("1e999999999")  # noqa: B015


def test_order_against_sympys_constants():
    assert PHI < sympy.E and 2 * PHI > sympy.pi and PHI < sympy.oo and PHI > sympy.Float(1.5)
    assert PHI**2 - 1 <= sympy.GoldenRatio and not PHI**2 - 1 < sympy.GoldenRatio


def test_mpf_is_correctly_rounded_at_the_working_precision():
    with mpmath.workprec(500):
        assert mpmath.mpf(N("sqrt(2)") / 2**900) == mpmath.sqrt(2) / 2**900
        assert mpmath.mpf(N("1/3")) == mpmath.mpf(1) / 3
        assert abs(mpmath.log(PHI) - mpmath.asinh(0.5)) < mpmath.mpf(2) ** -495
    assert mpmath.mpf(PHI, rounding="f") < mpmath.mpf(PHI, rounding="c")


def test_sympy_prints_it():
    for show in (sympy.latex, sympy.pretty, sympy.sstr, sympy.srepr):
        assert show([PHI + 1]) == show([(3 + sympy.sqrt(5)) / 2])
    assert "x^{200}" in sympy.latex(N("root(x^200-x-1)"))


def test_a_polynomial_shows_and_converts():
    x, poly = sympy.Symbol("x"), N("root(2x^3-x-5)").minpoly
    assert isinstance(poly, flint.fmpz_poly) and pickle.loads(pickle.dumps(poly)) == poly
    assert (
        poly.to_sympy() == sympy.Poly(poly) == sympy.Poly(poly, x) == sympy.Poly(2 * x**3 - x - 5)
    )
    assert poly._repr_latex_() == f"${sympy.latex(poly)}$" == "$2x^{3} - x - 5$"
    assert r"\cdots" in algflex.solve("accepit").value.minpoly._repr_latex_()


def test_a_polynomial_can_be_called_on_a_number():
    # x² - x - 1 is 1 - √2 at √2, and -5/4 at 1/2; and √5/3 = (2φ - 1)/3.
    assert PHI.minpoly(PHI) == 0 and PHI.minpoly(N("sqrt(2)")) == N("1 - sqrt(2)")
    assert PHI.minpoly(Fraction(1, 2)) == Fraction(-5, 4)
    assert PHI.minpoly(3) == 5 and isinstance(PHI.minpoly(3), flint.fmpz)
    line = pickle.loads(pickle.dumps(N("sqrt(5)/3").express_in(PHI)))
    assert line == flint.fmpq_poly([-1, 2], 3) and line(PHI) == N("sqrt(5)/3")
    with pytest.raises(algflex.InputError, match="AlgebraicNumber"):
        PHI.minpoly("2")


def test_factor_mod():
    # 5 ramifies in the golden field, 11 splits and 7 stays prime.
    found = {p: [(list(map(int, g.coeffs())), e) for g, e in PHI.factor_mod(p)] for p in (5, 7, 11)}
    assert found == {5: [([2, 1], 2)], 7: [([6, 6, 1], 1)], 11: [([3, 1], 1), ([7, 1], 1)]}
    assert HALF.factor_mod(2) == []
    for bad in (1, 91, 7.0):
        with pytest.raises(algflex.InputError):
            PHI.factor_mod(bad)
    with pytest.raises(algflex.LimitError):
        PHI.factor_mod(2**89 - 1)


def test_without_pari_it_says_what_to_install(monkeypatch):
    for name in ("cypari", "cypari2"):
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(algflex.InputError, match="pip install cypari"):
        PHI.to_pari()


@pytest.mark.parametrize("power", [2, 102])
def test_what_is_shown_tells_close_conjugates_apart(power):
    x = flint.fmpz_poly([0, 1])
    poly = 10**120 * (x - 1) ** 2 * x ** (power - 2) - 2
    above, below = N.from_polynomial(poly, -1), N.from_polynomial(poly, -2)
    assert "≈ 1.0000" in str(above) and "≈ 0.9999" in str(below)
    assert above._repr_latex_() != below._repr_latex_()


def test_a_tiny_number_shows_its_digits_and_sign():
    tiny = -N("cbrt(2)") / 10**60
    assert str(tiny).endswith("≈ -1.2599210499e-60")
    assert r"-1.2599210499 \times 10^{-60}" in tiny._repr_latex_()
    assert str(N("sqrt(2)/10^4")).endswith("≈ 0.0001414214")
