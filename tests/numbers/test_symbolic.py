import pytest
import sympy
from flint import fmpz_poly
from sympy import Abs, CRootOf, I, Rational, pi, sqrt

import algflex
from algflex import AlgebraicNumber as N

x = sympy.Symbol("x")
PLASTIC = N("root(x^3-x-1)")
COMPLEX_ROOT = CRootOf(x**3 - x - 1, 1)  # the three roots have sum 0 and product 1
TINY = Rational(1, 10**400)


@pytest.mark.parametrize(
    ("number", "expression"),
    [
        ("1/tan(pi/7)", sympy.cot(pi / 7)),
        ("1/cos(pi/7)", sympy.sec(pi / 7)),
        ("1/sin(pi/9)", sympy.csc(pi / 9)),
        (PLASTIC ** Rational(-1, 2), Abs(COMPLEX_ROOT)),
        (-PLASTIC / 2, sympy.re(COMPLEX_ROOT)),
        (1 / PLASTIC - PLASTIC**2 / 4, sympy.im(COMPLEX_ROOT) ** 2),
        (-PLASTIC, COMPLEX_ROOT + sympy.conjugate(COMPLEX_ROOT)),
        ("2cos(2pi/7)", sympy.exp(2 * pi * I / 7) + sympy.exp(-2 * pi * I / 7)),
        ("sqrt(2/3)", sympy.cos(sympy.acos(Rational(1, 3)) / 2)),
        ("sqrt(5)-2", sympy.tan(sympy.atan(Rational(1, 2)) / 2)),
        ("sqrt(5)+2", sympy.cot(sympy.acot(2) / 2)),
        ("sqrt(10)", sympy.csc(sympy.asin(Rational(3, 5)) / 2)),
        ("phi+1", sympy.GoldenRatio**2),
        ("root(x^3-x^2-x-1)", sympy.TribonacciConstant),
        ("sqrt(2)+1", sympy.AlgebraicNumber(sqrt(2), [1, 1])),
    ],
    ids=range(15),
)
def test_equal_numbers_are_equal_and_near_ones_are_not(number, expression):
    assert N(number) == expression
    assert N(expression) == N(number)
    assert N(number) != expression + TINY
    assert N(number) != expression + TINY * I


@pytest.mark.parametrize("trig", [True, False])
def test_the_roots_of_a_cubic_as_sympy_writes_them(trig):
    roots = [N.from_polynomial("x^3-4x^2+1", k) for k in (1, 2, 3)]
    forms = sorted(sympy.roots(x**3 - 4 * x**2 + 1, trig=trig), key=lambda r: complex(r).real)
    assert [[root == form for form in forms] for root in roots] == [
        [True, False, False],
        [False, True, False],
        [False, False, True],
    ]
    assert N(forms[2]).minpoly == fmpz_poly([1, 0, -4, 1])


def test_balls_part_a_number_from_what_cannot_be_converted():
    assert N("355/113") != pi
    assert N(3) != sympy.gamma(Rational(1, 3)) != N(2)
    assert N(1) != sympy.log(3)


@pytest.mark.parametrize(
    "three",
    [
        sympy.log(8) / sympy.log(2),
        sympy.Limit(sympy.sin(3 * x) / x, x, 0),
        sympy.Integral(3, (x, 0, 1)),
        sympy.cos(1) ** 2 + sympy.sin(1) ** 2 + 2,
    ],
)
def test_what_cannot_be_decided_raises_and_is_not_called_transcendental(three):
    for attempt in (lambda: N(3) == three, lambda: N(three)):
        with pytest.raises(algflex.InputError, match="cannot convert"):
            attempt()


def test_what_is_no_number_is_unequal():
    for other in (x, x + 1, sympy.oo, sympy.nan, sympy.zoo, sympy.true, sympy.Tuple(1)):
        assert N(1) != other


def test_a_sympy_float_is_its_exact_value():
    assert N("3/2") == sympy.Float(1.5)
    assert N("1/10") != sympy.Float(0.1)


def test_a_hidden_division_by_zero_is_no_number():
    zero = (1 + I) ** 2 - 2 * I
    with pytest.raises(algflex.AlgflexError):
        N(I / zero)
