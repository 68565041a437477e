"""Arithmetic inside one field, against the resultant method and exact identities."""

import operator
import pickle
import random
from fractions import Fraction

import pytest
from flint import fmpq_poly, fmpz_mpoly_ctx, fmpz_poly

import algflex
from algflex import AlgebraicNumber as N
from algflex import limits
from algflex.algebra import arithmetic, field, minimal_polynomials
from algflex.algebra.polynomials import primitive
from algflex.numbers.number import element_of, proved, root_of

X = fmpz_poly([0, 1])
OPERATIONS = {
    operator.add: arithmetic.add, operator.sub: arithmetic.subtract,
    operator.mul: arithmetic.multiply, operator.truediv: arithmetic.divide,
}  # fmt: skip


def at(poly, number):
    value = N(0)
    for coefficient in poly.coeffs()[::-1]:
        value = value * number + coefficient
    return value


def apart(number):
    """The same number, as if it had been made separately."""
    return N.from_json(number.to_json())


@pytest.fixture(scope="module")
def large():
    return proved(X**1201 - X - 1, (Fraction(1), Fraction(2)))  # irreducible, by Selmer


@pytest.mark.parametrize("keeps_denominators", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_against_the_resultant_method(seed, keeps_denominators, monkeypatch):
    monkeypatch.setattr(field, "_INVERTED_UP_TO", 0 if keeps_denominators else 24)
    rng = random.Random(seed)
    x = N(rng.choice(["root(x^5-x-1)", "root(3x^3-2x-7)", "root(x^4-10x^2+1, 2)"]))

    def draw():
        return at(fmpz_poly([rng.randint(1, 9) for _ in range(3)]), x) / (x + rng.randint(1, 5))

    a, b = draw(), draw()
    for inside, between in OPERATIONS.items():
        found, expected = inside(a, b), between(root_of(a), root_of(b))
        assert root_of(found) == expected
        assert found.decimal(40) == expected.decimal(40)
        assert float(found) == pytest.approx(inside(float(a), float(b)))


@pytest.mark.parametrize("length", [1, 2, 3, 6, 7, 10])
@pytest.mark.parametrize("seed", range(3))
def test_minimal_polynomials_against_flints_resultant(length, seed):
    rng = random.Random(seed)
    poly = [X**11 - X - 1, 6 * X**11 + 5 * X**3 - 35, X**12 - 3 * X**4 - 6][seed]
    top = fmpz_poly([rng.randint(-99, 99) for _ in range(length)] + [rng.randint(1, 3)])
    bottom = fmpz_poly([rng.randint(1, 99) for _ in range(rng.choice([1, length, length + 1]))])
    x, y = fmpz_mpoly_ctx.get(("x", "y")).gens()

    def lifted(p):
        return sum(c * x**k for k, c in enumerate(p.coeffs()))

    terms = lifted(poly).resultant(lifted(top) - y * lifted(bottom), "x").to_dict()
    expected = primitive(fmpz_poly([terms.get((0, k), 0) for k in range(poly.degree() + 1)]))
    assert minimal_polynomials.minimal_polynomial(top, bottom, poly) == expected


def test_primes_that_divide_a_leading_coefficient_are_passed_over():
    prime = next(minimal_polynomials.primes_below(2**62))
    x = N.from_polynomial(prime * X**9 - X - 1)
    y = N.from_polynomial(X**25 - 2 * X - prime)
    for number in (x**7 + x, (y**7 + 1) / y):
        assert number.degree == element_of(number).field_degree
        assert at(number.minpoly, number) == 0


def test_a_number_of_a_subfield():
    x = N("sqrt(2) + 3^(1/15)")
    root = at(N("sqrt(2)").express_in(x), x)
    assert (x.degree, root.minpoly) == (30, X**2 - 2)
    assert root.express_in(root**3 + 1) == fmpq_poly([-1, 1], 2)
    assert x.express_in(root) is None
    assert (N("2^(1/300)") ** 200).minpoly == X**3 - 4


def test_the_heptagons_larger_cousin():
    c = N("2cos(pi/47)")
    assert ((c * c - c).degree, (c + 1 / c).degree) == (23, 23)
    assert c * c - 2 == N("2cos(2pi/47)")
    assert N("2cos(3pi/47)").express_in(c) == fmpq_poly([0, -3, 0, 1])  # Chebyshev
    assert N("2cos(3pi/47)") + c == c**3 - 2 * c
    assert N("2cos(3pi/47)") * c == c**4 - 3 * c**2


def test_a_high_degree_needs_no_polynomial(large, monkeypatch):
    monkeypatch.setattr(field, "minimal_polynomial", None)
    x = large
    assert (x**2 + x) / x == x + 1 == x**1201
    assert 1 / (x**1200 - 1) == x != x + Fraction(1, 10**500)
    assert (x**700 + 1) / (x**600 - 5) * (x**600 - 5) == x**700 + 1
    assert (x**700 + 1) / (2 * x**700 + 2) == Fraction(1, 2)
    assert x**-3 < 1 < x**3 < N("sqrt(2)")
    assert float(x**2 + x) == pytest.approx(float(x) ** 2 + float(x))
    assert f"{x**1201 - x:.3f}" == "1.000" and int(x**5000) == int(float(x) ** 5000)
    assert len({x + 1, x**1201, (x * x - 1) / (x - 1)}) == 1
    assert pickle.loads(pickle.dumps(x**2 / (x + 3))) * (x + 3) == x * x
    assert str(x**2 / (x + 3)).startswith("(a^2)/(a + 3) ≈ 0.250")
    assert r"\frac{a^{2}}{a + 3}" in (x**2 / (x + 3))._repr_latex_()
    square = x * x + x
    assert (square**2 + 1).express_in(square) == fmpq_poly([1, 0, 1])
    assert x.express_in(2 * x + 1) == fmpq_poly([-1, 1], 2)
    assert (1 / x).express_in(x) == fmpq_poly(X**1200 - 1)


def test_a_minimal_polynomial_at_a_high_degree(large):
    assert (1 / large).minpoly == X**1201 + X**1200 - 1
    assert (large**2).minpoly == X * (X**600 - 1) ** 2 - 1  # from x·(x^1200 - 1) = 1


@pytest.mark.parametrize("text", ["phi", "root(x^24-x-1)", "root(x^25-x-1)", "root(5x^30-x-7)"])
def test_equal_numbers_hash_alike_however_they_were_made(text):
    x = N(text)
    made = (x**3 - 2) / (x + 1)
    assert len({made, apart(made), x * x - x + 1 - 3 / (x + 1), made + x}) == 2
    assert hash(made / made * 7 / 2) == hash(Fraction(7, 2))
    near = apart(made) + Fraction(1, 2**5000)
    assert made < near and made != near


@pytest.mark.parametrize(
    ("number", "base", "expected"),
    [
        ("sqrt(2)", "sqrt(2)+sqrt(3)", fmpq_poly([0, -9, 0, 1], 2)),
        ("-sqrt(2)/3", "sqrt(8)/5", fmpq_poly([0, -5], 6)),
        ("1-phi", "phi", fmpq_poly([1, -1])),
        ("3/2", "phi", fmpq_poly([3], 2)),
        ("0", "2", fmpq_poly()),
        ("phi", "2", None),
        ("sqrt(2)", "cbrt(2)", None),
        ("sqrt(5)", "sqrt(2)+sqrt(3)", None),
        ("root(x^3-4x+1, 1)", "root(x^3-4x+1, 2)", None),  # no prime tells their fields apart
    ],
)
def test_express_in(number, base, expected):
    found = N(number).express_in(base)
    assert found is None if expected is None else found == expected


def test_express_in_inside_one_field():
    x = N("root(x^30-x-1)")
    for base in (x * x + x, 1 / (x + 2)):
        for number in (x, 1 / (x - 3)):
            poly = number.express_in(base)
            assert poly.degree() < 30 and at(poly, base) == number


def test_limits(large):
    x = N("root(x^30-x-1)")
    refused = [
        lambda: large**10**11,
        lambda: x**10**30,
        lambda: N(3) ** 10**7,
        lambda: ((large + 2) ** 1000).minpoly,
        lambda: (1 / (large + 2) ** 1000).express_in(large),
        lambda: large.express_in(large**2 + large),
        lambda: N("root(x^60-x-1, 1)").express_in("root(x^60-x-1)"),
        lambda: x + N("root(x^30-x-3)"),
    ]
    for attempt in refused:
        with pytest.raises(algflex.LimitError):
            attempt()
    assert N("root(x^60-x-3)").express_in("root(x^60-x-1)") is None
    assert (N(-1) ** (10**30 + 1), N(0) ** 10**30, N(0) ** 0, x**0) == (-1, 0, 1, 1)
    for attempt in (lambda: 1 / (x**30 - x - 1), lambda: (x - x) ** -1, lambda: x % 0):
        with pytest.raises(ZeroDivisionError):
            attempt()


@pytest.mark.parametrize(("length", "room"), [(1, 4), (2, 1), (6, 1), (7, 0.25)])
def test_a_short_formula_may_have_a_larger_polynomial(length, room, monkeypatch):
    number = N("root(x^30-x-1)") ** length + 5
    size = element_of(number).root_size()
    monkeypatch.setattr(limits, "ELIMINATION_BITS", int(size / room) - 1)
    with pytest.raises(algflex.LimitError):
        number.to_json()
    monkeypatch.setattr(limits, "ELIMINATION_BITS", int(size / room) + 1)
    assert number.degree == 30


@pytest.mark.slow
def test_long_calls_give_the_same_in_a_worker(monkeypatch):
    x = N("root(x^30-x-1)")

    def results():
        return (x * x + x).minpoly, (1 / (x + 2)).express_in(x), x.factor_mod(7)

    expected = results()
    for module in ("field", "minimal_polynomials", "reductions"):
        monkeypatch.setattr(f"algflex.algebra.{module}._WORKER_FROM", 0)
    assert results() == expected
