import contextlib
import math
import random
from collections import Counter
from functools import partial

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import algflex
from algflex import AlgebraicNumber as N

PHI = (1 + math.sqrt(5)) / 2


@pytest.mark.parametrize(
    ("text", "value", "degree"),
    [
        ("φ", PHI, 2),
        ("Golden Ratio", PHI, 2),
        ("phi^2", PHI**2, 2),
        ("φ²", PHI**2, 2),
        ("7/2", 3.5, 1),
        ("1.618", 1.618, 1),
        ("1e-3", 0.001, 1),
        ("1+√3", 1 + 3**0.5, 2),
        ("(3+√17)/2", (3 + 17**0.5) / 2, 2),
        ("2√2", 8**0.5, 2),
        ("-2^2", -4, 1),
        ("2^3^2", 512, 1),
        ("2**-1", 0.5, 1),
        ("sqrt(2+sqrt(2))", (2 + 2**0.5) ** 0.5, 4),
        ("cbrt(-8)", -2, 1),
        ("sqrt(3+2sqrt(2))-sqrt(2)", 1, 1),
        ("∛2", 2 ** (1 / 3), 3),
        ("1½", 1.5, 1),
        ("1+2cos(2π/7)", 1 + 2 * math.cos(2 * math.pi / 7), 3),
        ("sin(pi/10)", (PHI - 1) / 2, 2),
        ("tan(pi/8)", 2**0.5 - 1, 2),
        ("root(x^3-4x^2+1)", 3.93543233197, 3),
        ("root(x^2-2, 1)", -(2**0.5), 2),
        ("root((x-1)^2(x-3), -2)", 1, 1),
        (r"$\frac{1+\sqrt{5}}{2}$", PHI, 2),
        ("Sqrt[5]", 5**0.5, 2),
        ("cos(0)", 1, 1),
    ],
)
def test_values_as_people_write_them(text, value, degree):
    assert float(N(text)) == pytest.approx(value, abs=1e-10)
    assert N(text).degree == degree


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pi", "not algebraic"),
        ("cos(1)", "multiple of pi"),
        ("sqrt(-1)", "complex"),
        ("1+i", "complex"),
        ("root(x^2+1)", "no real root"),
        ("1/0", "division by zero"),
        ("1/(phi^2-phi-1)", "division by zero"),
        ("0^-1", "division by zero"),
        ("tan(pi/2)", "division by zero"),
        ("__import__('os')", "unknown name"),
        ("(1", "unclosed"),
        ("", "no value"),
        ("1 2", "unexpected"),
        ("1,618", "unexpected"),
        ("2^phi", "irrational"),
        ("1/2√3", "could mean"),
        ("x^2-2", "inside root"),
        ("root(x^2-2, 3)", "2 real roots"),
    ],
)
def test_bad_values_name_their_cause(text, cause):
    with pytest.raises(algflex.InputError, match=cause):
        N(text)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "1e999999999",
        "2^(1/1000)",
        "phi^(10^9)",
        "cos(pi/100003)",
        "root(x^99999-2)",
        "(" * 500 + "1" + ")" * 500,
        "√" * 500 + "1",
        "+".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29)),
        "root((10^9999*x+1)^1000)",
        "sqrt(sqrt(sqrt(sqrt(sqrt(sqrt(sqrt(sqrt(sqrt(2)))))))))",
    ],
    ids=range(11),
)
def test_explosive_values_are_refused(text):
    with pytest.raises(algflex.LimitError):
        N(text)


PIECES = [
    *"0123+-*/^(),.√x ",
    "phi",
    "pi",
    "cos(",
    "root(",
    "sqrt",
    "frac",
    "½",
    "²",
    *"{}[]$°",
    "\\frac",
    "\\sqrt",
    "\\over",
    "\\cos",
]


@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_text_gives_a_value_or_our_error(text):
    with contextlib.suppress(algflex.AlgflexError):
        low, high = N(text).interval
        assert low <= high


@pytest.mark.parametrize(
    ("text", "minpoly", "near"),
    [
        (r"\sqrt[4]{2}", [-2, 0, 0, 0, 1], 1.189207),
        (r"\sqrt[5]{32}", [-2, 1], 2),
        (r"\sqrt [3] 8", [-2, 1], 2),
        (r"\frac12(1+\sqrt5)", [-1, -1, 1], PHI),
        ("frac12(1+sqrt5)", [-1, -1, 1], PHI),
        (r"\dfrac{1+\sqrt 5}2", [-1, -1, 1], PHI),
        (r"\\frac{1+\\sqrt{5}}{2}", [-1, -1, 1], PHI),
        (r"\({1+\sqrt5 \over 2}\)", [-1, -1, 1], PHI),
        (r"2\cos\frac{\pi}{5}", [-1, -1, 1], PHI),
        (r"2\cos 36^\circ", [-1, -1, 1], PHI),
        (r"4\cos^2\frac\pi5-1", [-1, -1, 1], PHI),
        (r"2\,\mathrm{cos}\bigl(\pi/5\bigr)", [-1, -1, 1], PHI),
        (r"8\cos\frac\pi7\cos\frac{2\pi}7\cos\frac{3\pi}7", [-1, 1], 1),
        (r"2^\frac12\cdot2^{-1}", [-1, 0, 2], 0.707107),
        (r"2^3\sqrt4", [-16, 1], 16),
        (r"{\sqrt2}^2+{3}", [-5, 1], 5),
        (r"2\frac{\sqrt4}{4}", [-1, 1], 1),
        (r"{\displaystyle {\frac {1+{\sqrt {5}}}{2}}}", [-1, -1, 1], PHI),
        (r"{\tfrac {1}{2}}{\bigl (}1+{\sqrt {5}}{\bigr )}", [-1, -1, 1], PHI),
        (r"2\cos{\pi/5}", [-1, -1, 1], PHI),
        (r"2\cos 2\pi/10", [-1, -1, 1], PHI),
        ("=(1+SQRT(5))/2", [-1, -1, 1], PHI),
        (r"\left.3\right/2", [-3, 2], 1.5),
        (r"{\sqrt[3]{8}}^2\cdot{-3}/{-2}", [-6, 1], 6),
        ("Sqrt[2] (1 + Sqrt[4])", [-18, 0, 1], 18**0.5),
        (r"\sqrt4.", [-2, 1], 2),
        ("2·3^2", [-18, 1], 18),
        ("2^10", [-1024, 1], 1024),
        ("2{1+3}", [-8, 1], 8),
        ("2 ½", [-5, 2], 2.5),
        ("-2½", [5, 2], -2.5),
        ("½φ", [-1, -2, 4], PHI / 2),
        ("1+⁵√32", [-3, 1], 3),
        ("2⁻¹⁰", [-1, 1024], 1 / 1024),
        ("csc(pi/14)/2", [1, -1, -2, 1], 2.24698),
        ("cot(pi/8)", [-1, -2, 1], 2.414214),
        ("sec²(π/4)", [-2, 1], 2),
        ("(1 + Sqrt[5])/2", [-1, -1, 1], PHI),
        ("GoldenRatio", [-1, -1, 1], PHI),
        ("2pi/pi", [-2, 1], 2),
        ("pi-pi", [0, 1], 0),
    ],
)
def test_each_notation_is_read_by_its_own_rules(text, minpoly, near):
    assert N(text).minpoly.coeffs() == minpoly
    assert float(N(text)) == pytest.approx(near, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1.6(18)", "repeating decimal or a product"),
        ("0.[3]", "repeating decimal or a product"),
        ("1,618", "decimal with a point"),
        ("$1{,}618$", "decimal with a point"),
        (r"1\,618", "unexpected"),
        (r"1.6\overline{18}", "unknown name"),
        (r"\sqrt12", "first digit"),
        (r"\frac123", "first digit"),
        (r"\frac{1}23", "first digit"),
        ("$2^10$", "first digit"),
        ("$2^3^2$", "unexpected"),
        (r"2\frac12", "added or multiplied"),
        (r"2{1\over2}", "added or multiplied"),
        ("1.5½", "whole number"),
        ("$2{1+3}$", "bare braces"),
        ("$2{3}$", "bare braces"),
        ("${1+2}^2$", "bare braces"),
        ("$-{1+2}$", "bare braces"),
        (r"{2\phi}^2", "bare braces"),
        (r"1/{2\phi}", "bare braces"),
        ("sqrt[4]{2}", "root or a product"),
        ("2³√2", "power or a root"),
        (r"\cos\frac\pi5/2", "in brackets"),
        (r"2\cos{\pi}/5", "bare braces"),
        (r"{\displaystyle 2{\tfrac {1}{2}}}", "added or multiplied"),
        (r"{2}\frac{1}{2}", "added or multiplied"),
        (r"2{\textstyle{1\over2}}", "added or multiplied"),
        ("$2{{1+3}}$", "bare braces"),
        (r"${\displaystyle {1+\sqrt5}}/2$", "bare braces"),
        (r"\(2\)\(3\)", "could be brackets"),
        (r"\(1+\sqrt5\)/2", "could be brackets"),
        (r"2*\[1+\sqrt5\]", "could be brackets"),
        ("1·618", "decimal or a product"),
        ("(-1)^(1/5) - (-1)^(4/5)", "complex"),
        (r"\cos\frac\pi5^2", "in brackets"),
        (r"\cos^{-1}(0)", "inverse"),
        (r"\lfloor\phi\rfloor", "unknown name"),
        (r"\left|-2\right|", "unexpected"),
        (r"1\pm\sqrt5", "unknown name"),
        (r"\sqrt[0]{2}", "division by zero"),
    ],
)
def test_what_could_mean_two_things_is_refused(text, cause):
    with pytest.raises(algflex.InputError, match=cause):
        N(text)


@pytest.mark.parametrize("text", ["log(8)/log(2)", "pi*pi/pi^2", "exp(0)", "cos(1-1+pi/3+1-1)"])
def test_what_is_merely_not_read_is_not_called_transcendental(text):
    with pytest.raises(algflex.InputError) as refusal:
        N(text)
    assert "not algebraic" not in str(refusal.value)


def test_a_power_that_others_take_as_complex_is_real_with_a_warning():
    with pytest.warns(algflex.AlgflexWarning, match="real"):
        assert N("(-8)^(1/3)") == -2
    with pytest.warns(algflex.AlgflexWarning, match="real"):
        assert N("(-1)^(1/3)") == -1


def test_a_small_digit_before_a_root_or_a_fraction_ends_the_factor():
    with pytest.warns(algflex.AlgflexWarning, match="square"):
        assert N("3²√5") == 9 * N("√5")
    assert (N(r"\sqrt4\frac{1}{2}"), N(r"3^2\frac{1}{3}")) == (1, 3)


def random_expression(rng, depth):
    """A positive real, so that SymPy's principal roots are the real ones."""
    if not depth:
        angle = sympy.pi * rng.randint(1, 3) / rng.choice([7, 8, 9, 10, 12])
        function = rng.choice([sympy.cos, sympy.sin, sympy.tan, sympy.sec, sympy.csc, sympy.cot])
        rational = sympy.Rational(rng.randint(1, 130), rng.choice([1, 1, 2, 3, 10]))
        return rng.choice([rational, rational, rational, sympy.GoldenRatio, function(angle)])
    a, b = random_expression(rng, depth - 1), random_expression(rng, rng.randrange(depth))
    exponent = sympy.Rational(rng.choice([-2, -1, 1, 2, 3, 12]), rng.choice([1, 2, 3]))
    return rng.choice([a + b, max(a - b, b - a, key=float) or a, a * b, a / b, a**exponent])


PRINTERS = [
    sympy.latex,
    sympy.sstr,
    sympy.mathematica_code,
    partial(sympy.latex, fold_short_frac=True, fold_frac_powers=True, mode="inline"),
    partial(sympy.latex, fold_func_brackets=True, root_notation=False, long_frac_ratio=1),
    partial(sympy.latex, mul_symbol="times"),
]


def test_what_sympy_prints_reads_back_as_itself_or_not_at_all(monkeypatch):
    monkeypatch.setattr("algflex.limits.ARITHMETIC_DEGREE", 24)
    rng, read = random.Random(0), Counter()
    for _ in range(120):
        expression = random_expression(rng, rng.randint(1, 3)) * rng.choice([1, -1])
        for printer in PRINTERS:
            with contextlib.suppress(algflex.AlgflexError):
                number = N(printer(expression))
                read[printer] += 1
                error = abs(number.to_mpmath(30) / expression.evalf(30) - 1)
                assert error < 1e-25, printer(expression)
    assert min(read[printer] for printer in PRINTERS) > 80  # so that refusing all would fail


@pytest.mark.parametrize("text", ["𝜑", "𝜙", "2cos(𝜋/5)", "root(𝑥^2-𝑥-1)", "root(𝜆^2-𝜆-1)"])
def test_italic_letters_from_a_pdf(text):
    assert N(text) == N("(1+sqrt(5))/2")
