"""PARI's polmods and roots, as the reference for arithmetic in a field and for conjugates."""

import operator
import random

import pytest
from flint import acb, ctx

import algflex
from algflex import AlgebraicNumber as N
from tests.algebra.test_complex_roots import EASY, HARD, all_roots

pytestmark = pytest.mark.external


def in_pari(pari, poly):
    return pari.Polrev([int(c) for c in poly.coeffs()])


@pytest.mark.parametrize("text", ["root(x^7-3x-1)", "root(4x^26-x^5-9)", "root(x^40-x-1)"])
@pytest.mark.parametrize("seed", range(3))
def test_random_formulas(pari, text, seed):
    rng, x = random.Random(seed), N(text)
    pairs = [(x, pari.Mod(pari("x"), in_pari(pari, x.minpoly)))]
    for _ in range(5):
        (a, p), (b, q), shift = pairs[-1], rng.choice(pairs), rng.randint(1, 9)
        operate = rng.choice([operator.add, operator.sub, operator.mul, operator.truediv])
        power = rng.choice([-1, 1, 1, 2])
        pairs.append((operate(a**power, b + x + shift), operate(p**power, q + pairs[0][1] + shift)))
    ours, theirs = pairs[-1]
    assert ours.to_pari() == theirs
    expected = theirs.minpoly()
    assert in_pari(pari, ours.minpoly) == expected / expected.content()


def test_a_flexibility_of_degree_124(pari):
    x = algflex.solve("accepit").value
    for number in (x**2 + x, x**9 / (x + 1)):
        expected = number.to_pari().minpoly()
        assert in_pari(pari, number.minpoly) == expected / expected.content()


def test_pari_answers_about_the_field():
    assert N("sqrt(5)").to_pari().mod().nfdisc() == 5
    assert len(N("sqrt(2)+sqrt(3)").to_pari().mod().nfsubfields()) == 5
    assert N("3/2").to_pari().lift() * 2 == 3


@pytest.mark.parametrize("name", ["reciprocal", "periodic", "Mignotte", "huge twins", "all tiny"])
def test_roots(pari, name):
    poly = EASY[name] if name in EASY else HARD[name][0]
    found = all_roots(poly)

    def exactly(real):
        exponent = 3_000 - int(real.exponent()) if real else 0
        return acb(int((real * pari(2) ** exponent).floor())) / acb(2) ** exponent

    with ctx.workprec(4_000):
        theirs = in_pari(pari, poly).polroots(precision=3_200)
        points = [exactly(z.real()) + exactly(z.imag()) * 1j for z in theirs]
        assert [sum(z.contains(point) for point in points) for z in found] == [1] * poly.degree()
