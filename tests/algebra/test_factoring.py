import math
import random
import subprocess
import sys

import pytest
from flint import fmpz_poly, nmod_poly

import algflex
from algflex.algebra import berlekamp, factoring, modular, traces
from algflex.algebra.factoring import factor
from algflex.algebra.hensel import lifts
from algflex.algebra.isolation import real_roots
from algflex.algebra.modular import Lift, degree_pattern, primes_below
from algflex.algebra.polynomials import X, from_power_sums, power_sums, reverse
from algflex.proof.checker.irreducibility import checking_irreducibility


def monic(rng, degree, size=99):
    return fmpz_poly([rng.randint(1, size) * rng.choice([1, -1]) for _ in range(degree)] + [1])


def checked(poly):
    """The factors, after comparing them with FLINT's and checking their evidence."""
    found = factor(poly)
    expected = sorted((g.coeffs(), e) for g, e in poly.factor()[1])
    assert sorted((f.poly.coeffs(), f.multiplicity) for f in found) == expected
    for each in found:
        kinds = {"traces": each.traces, "inflation": each.inflation}
        evidence = {key: kind.to_json() for key, kind in kinds.items() if kind}
        with checking_irreducibility(each.poly, {"witnesses": [], **evidence}) as check:
            check()
    return found


@pytest.mark.parametrize(
    "degrees",
    [
        (250,),
        (1, 1, 2, 240),
        (7, 230),
        (110, 120),
        (1, 3, 3, 4, 4, 220),
        (50, 60, 70, 80),
        (2,) * 110,
    ],
    ids=range(7),
)
def test_traces_find_every_factor(degrees):
    rng = random.Random(sum(degrees))
    pieces = [monic(rng, d, 10**6 if d == 1 else 9 if d > 2 else 999) for d in degrees]
    found = checked(math.prod(pieces) * X**3 * (X + 1) ** 2)
    assert all(f.traces for f in found if f.poly.degree() > 40)


G, H = monic(random.Random(1), 105), monic(random.Random(2), 103)
SWINNERTON_DYER = fmpz_poly.swinnerton_dyer


@pytest.mark.parametrize(
    ("poly", "decided"),
    [
        ((X**105 + X**3 + 3) * (X**103 - X - 1), True),  # both traces are zero
        (G * (G + 1), True),
        (G * G(X + 1), True),
        (G * reverse(G - G[0] + 1), True),
        (G * -G(-X) * H, True),
        (G(X**2) * (X - 1), True),
        ((X**42 - X - 1).inflate(5) * (X - 2), True),
        ((X**16 - X - 1).inflate(13) * (X - 2), False),
        (G**2 * H**2 * (X - 5) ** 3, True),
        (G * H * fmpz_poly.cyclotomic(105) * fmpz_poly.cyclotomic(7), True),
        (G * H * SWINNERTON_DYER(4)(X + 1), True),
        (SWINNERTON_DYER(7)(X + 1) * G, False),
        (G * H(X + 10**30), True),
        (2 * G * H + X, False),
    ],
    ids=range(14),
)
def test_products_made_to_fool_the_traces(poly, decided):
    assert all(f.traces for f in checked(poly) if f.poly.degree() > 100) == decided


@pytest.mark.parametrize(
    "poly",
    [
        X**256 + 1, X**300 - 1, (X**2 + 1) ** 120, X**250, X**200 + 4, X**360 - 2**60,
        X**210 - 3**210, G(X**2), (G * G(-X))(X**3) * -1, G(X**6) ** 2, SWINNERTON_DYER(8),
        fmpz_poly.cos_minpoly(401),
    ],
    ids=range(12),
)  # fmt: skip
def test_polynomials_in_a_power_of_x_and_abelian_ones(poly):
    checked(poly)


def test_an_inflation_is_decided_by_residues():
    (found,) = checked(X**210 - 2)
    assert [residue.order for residue in found.inflation.residues] == [2, 3, 5, 7]


@pytest.mark.parametrize("degree", [199, 200, 999, 1_000])
def test_each_side_of_the_degrees_that_change_the_way(degree, monkeypatch):
    calls, split = [], berlekamp.split
    monkeypatch.setattr(berlekamp, "split", lambda poly: calls.append(poly) or split(poly))
    (found,) = factor(X**degree - X - 1)  # irreducible, by Selmer's theorem
    assert (bool(found.traces), bool(calls)) == (degree >= 200, degree >= 1_000)


def test_without_a_squarefree_image_flint_decides(monkeypatch):
    poly = G * H * (X - 1) * (X - 1 - 2 * 3 * 5 * 7 * 11 * 13)
    assert checked(poly)[-1].traces.prime > 13
    monkeypatch.setattr(factoring, "_PRIMES", 6)
    assert not checked(poly)[-1].traces


@pytest.mark.parametrize("own", [1, 10**3, 10**40])
def test_a_factor_is_held_to_its_own_bound(own, monkeypatch):
    bound = traces._trace_bound
    monkeypatch.setattr(
        traces, "_trace_bound", lambda poly, s: bound(poly, s) * (own if poly in (G, H) else 1)
    )
    assert all(f.traces for f in checked(G * H)) == (own < 10**40)


@pytest.mark.parametrize("count", [35, 36, 37])
def test_the_most_pieces_that_one_factor_may_have(count):
    poly = math.prod(X - k for k in range(count)) + 101 * monic(random.Random(count), count - 1)
    pieces = [nmod_poly(X - k, 101) for k in range(count)]
    assert [g for g, _ in traces.recombine(poly, pieces, 1)] == [poly] * (count <= 36)


@pytest.mark.parametrize("seed", range(5))
def test_no_small_sum_is_missed(seed):
    rng = random.Random(seed)
    for _ in range(60):
        numbers = [rng.randrange(64) << 58 for _ in range(rng.randrange(7))]
        start, bound = rng.randrange(64) << 58, rng.choice([0, 1 << 58])
        sums = [start + sum(n for i, n in enumerate(numbers) if bits >> i & 1)
                for bits in range(1 << len(numbers))]  # fmt: skip
        small = {bits for bits, s in enumerate(sums) if min(s % 2**64, -s % 2**64) <= bound}
        found = traces._small_sums([traces._Piece(X, n) for n in numbers], start, bound)
        assert set(found) <= small
        assert len(set(found)) == min(len(small), 2)


@pytest.mark.parametrize("exponent", [1, 2, 22, 23, 100])  # 7**22 fits a word, and 7**23 does not
def test_a_lifted_piece_divides_modulo_the_power(exponent):
    piece = next(g for g, e in nmod_poly(G, 7).factor()[1] if e == 1)
    *_, (lifted, modulus) = lifts(G, piece, exponent)
    assert (modulus, nmod_poly(lifted, 7)) == (7**exponent, piece)
    assert (G % lifted).content() % modulus == 0


def squarefree(rng, prime, degree):
    while True:
        poly = nmod_poly([rng.randrange(prime) for _ in range(degree)] + [1], prime)
        if poly.gcd(poly.derivative()).is_one():
            return poly


def assert_flints_pieces(pieces, poly):
    assert sorted(map(str, pieces)) == sorted(str(g) for g, _ in poly.factor()[1])


@pytest.mark.parametrize("prime", [2, 3, 5, 7, 19, 23, 127])
def test_berlekamps_algorithm_agrees_with_flint(prime):
    for degree in (1, 2, 63, 64, 65, 128, 300):
        poly = squarefree(random.Random(degree), prime, degree)
        assert_flints_pieces(berlekamp.split(poly), poly)


@pytest.mark.parametrize("count", [64, 65])
def test_flint_takes_more_pieces_than_there_are_lanes(count, monkeypatch):
    monkeypatch.setattr(modular, "_BERLEKAMP_DEGREES", range(999))
    poly = nmod_poly(math.prod(X - k for k in range(count)), 127)
    assert (berlekamp.split(poly) is None) == (count > 64)
    assert_flints_pieces(modular.factor_modulo(poly), poly)


@pytest.mark.parametrize(("prime", "degree"), [(131, 99), (127, 100)])
def test_flint_takes_large_primes_and_degrees(prime, degree, monkeypatch):
    monkeypatch.setattr(modular, "_BERLEKAMP_DEGREES", range(100))
    monkeypatch.setattr(berlekamp, "split", None)
    poly = squarefree(random.Random(1), prime, degree)
    assert_flints_pieces(modular.factor_modulo(poly), poly)


def test_the_elimination_is_the_same_on_threads(monkeypatch):
    monkeypatch.setattr(berlekamp, "_PANELS_A_THREAD", 1)
    poly = squarefree(random.Random(1), 7, 400)
    with algflex.using_jobs(3):
        assert_flints_pieces(berlekamp.split(poly), poly)


IN_A_FRESH_PROCESS = """
import math, sys
from flint import fmpz_poly, nmod_poly
from algflex.algebra import factoring, modular
from algflex.proof.checker.irreducibility import irreducible
x = fmpz_poly([0, 1])
assert {}
print(any(name.startswith("loky.backend.popen") for name in sys.modules))
"""


@pytest.mark.slow
@pytest.mark.parametrize("over", [0, 1])
@pytest.mark.parametrize(
    "claim",
    [
        "factoring.factor_with_flint(p := x**(1200 + {}) - 2) == [factoring.Factor(p)]",
        "math.prod(modular.factor_modulo(p := nmod_poly(x**(1799 + {}) - 2, 131))) == p",
        "irreducible(x**(1799 + {}) - 2, [[7, 1]]) is False",
    ],
    ids=["factor", "modulo", "patterns"],
)
def test_long_calls_to_flint_go_to_a_worker(claim, over):
    code = IN_A_FRESH_PROCESS.format(claim.format(over))
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == str(over > 0)


@pytest.mark.parametrize("prime", [2, 3, 13])
def test_a_shallow_pattern_is_the_start_of_the_full_one(prime):
    poly = monic(random.Random(prime), 300) * (X**2 + X + 1) ** 3
    full = sorted(g.degree() for g, e in nmod_poly(poly, prime).factor()[1] for _ in range(e))
    for depth in (1, 2, 7, 20):
        assert degree_pattern(poly.coeffs(), prime, depth) == [d for d in full if d <= depth]


def test_a_lift_ignores_images_of_low_degree():
    poly, lift, primes = monic(random.Random(1), 6, 10**40), Lift(), primes_below(2**31)
    lift.add([5, 1], next(primes))
    while not lift.settled:
        prime = next(primes)
        lift.add([int(c) for c in nmod_poly(poly, prime).coeffs()], prime)
        lift.add([1, 2, 1], next(primes))
    assert lift.poly == poly


def test_power_sums():
    assert power_sums(X**2 - X - 1, 6) == [2, 1, 3, 4, 7, 11, 18]  # Lucas
    poly = monic(random.Random(2), 12)
    assert from_power_sums(power_sums(poly, 12)) == poly


def test_roots_that_nearly_touch_are_told_apart():
    mignotte = X**20 - 2 * (1000 * X - 1) ** 2
    intervals = list(real_roots(mignotte))
    assert len(intervals) == 4
    assert intervals[2][1] <= intervals[1][0]
