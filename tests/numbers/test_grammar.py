import contextlib
import math

import pytest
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


PIECES = [*"0123+-*/^(),.√x ", "phi", "pi", "cos(", "root(", "sqrt", "frac", "½", "²"]


@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_text_gives_a_value_or_our_error(text):
    with contextlib.suppress(algflex.AlgflexError):
        low, high = N(text).interval
        assert low <= high
