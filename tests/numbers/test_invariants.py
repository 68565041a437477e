import pytest

import algflex
from algflex import AlgebraicNumber as N
from tests.oracles import LEHMER, lehmer_graph


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("phi", "perron pisot"), ("root(x^3-x-1)", "perron pisot"), ("2", "perron pisot"),
        ("phi^2", "perron pisot"), ("root(x^4-x^3-x^2-x+1)", "perron salem"),
        ("sqrt(2)", ""), ("1", ""), ("3/2", ""), ("-phi", ""), ("2+sqrt(5)/2", ""),
        ("root(x^4-x-1)", "perron"),  # its complex pair has modulus 1.06
        ("root(x^4-7x^3+13x^2-7x+1)", "perron"),  # reciprocal, but all four roots are real
        ("root(x^2-5x+5, 1)", ""),  # the smaller of two roots above 1
        ("root(x^2+x-3)", ""),  # its conjugate is larger in modulus
        ("root(x^30-2x^29+x-1)", "perron pisot"),  # conjugates within 0.0002 of the circle
    ],
)  # fmt: skip
def test_classes(text, classes):
    number = N(text)
    assert [
        k for k in ("perron", "pisot", "salem") if getattr(number, f"is_{k}")()
    ] == classes.split()


def test_lehmers_number():
    found = algflex.analyze(lehmer_graph())
    assert found.value.minpoly.coeffs() == LEHMER
    assert (found.salem, found.pisot, found.unit, found.signature) == (True, False, True, (2, 4))
    assert found.mahler_measure.startswith("1.176280818259917")
    assert found.discriminant == 1332031009
    assert found.galois_group.name is None


@pytest.mark.parametrize(
    ("poly", "name"),
    [
        ("x^3-3x+1", "A3"), ("x^4-2", "D4"), ("x^5-x-1", "S5"), ("2x^3-3", "S3"),
        ("x^40-x-1", "S40"),  # Osada
        ("x^7-7x+3", None),  # Trinks: the simple group of order 168
        ("x^7-56x-48", "A7"), ("x^11-2", None),
    ],
)  # fmt: skip
def test_galois_groups(poly, name):
    assert N.from_polynomial(poly).galois_group().name == name


def test_continued_fractions():
    root = N("sqrt(19)").continued_fraction(8)
    assert (root.terms, root.preperiod, root.period) == (
        (4, 2, 1, 3, 1, 2, 8, 2),
        (4,),
        (2, 1, 3, 1, 2, 8),
    )
    assert str(N("phi").continued_fraction()) == "[1; (1) repeating]"
    assert N("cbrt(2)").continued_fraction(10).terms == (1, 3, 1, 5, 1, 1, 4, 1, 1, 8)
    assert str(N("-7/3").continued_fraction()) == "[-3; 1, 2]"
    other = N("(1-sqrt(7))/5").continued_fraction(30)
    assert (other.preperiod + other.period * 30)[:30] == other.terms
