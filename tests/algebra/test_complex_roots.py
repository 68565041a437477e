"""All complex roots, against FLINT's, and the proof that refuses wrong guesses."""

import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import acb, arb, ctx, fmpz_poly

import algflex
from algflex import AlgebraicNumber as N
from algflex import progress
from algflex.algebra import balls, complex_roots, root_discs
from algflex.algebra.complex_roots import ComplexRoots

X = fmpz_poly([0, 1])
W = 10**300


def random_poly(seed, degree, height=20):
    rng = random.Random(seed)
    return fmpz_poly([2 * rng.randint(-height, height) + 1 for _ in range(degree + 1)])


def all_roots(poly, bits=60):
    upper = ComplexRoots(poly).upper(bits)
    assert min(z.rel_accuracy_bits() for z in upper) >= bits
    return upper + [z.conjugate(exact=True) for z in upper if not z.imag.is_zero()]


HALF = random_poly(1, 35)
EASY = {
    "quadratic": X**2 - X - 1,
    "no real root": X**6 + X + 1,
    "the most in balls": random_poly(2, 63),
    "the fewest in doubles": random_poly(3, 64),
    "reciprocal": HALF.left_shift(36) + fmpz_poly(HALF.coeffs()[::-1]),
    "periodic": random_poly(4, 14)(X**5),
    "binomial": X**70 - 2,
    "all real": fmpz_poly.cos_minpoly(131),
    "Wilkinson": math.prod(X - k for k in range(1, 21)) + 1,
    "Mignotte": X**20 - 2 * (1000 * X - 1) ** 2,
    "twins among doubles": (X - 3) ** 2 * X**66 - 1,
    "off centre": random_poly(5, 12)(X - 50),
    "off centre, with a root near 0": X * random_poly(6, 8)(X - 1000) * 10**30 + 1,
}


@pytest.mark.parametrize("name", EASY)
def test_each_ball_holds_one_of_flints_roots(name):
    poly = EASY[name]
    found = all_roots(poly, bits=100)
    with ctx.workprec(400):
        expected = [root for root, _ in poly.complex_roots()]
        partners = [[z for z in found if z.overlaps(root)] for root in expected]
    assert len(found) == poly.degree()
    assert [len(each) for each in partners] == [1] * poly.degree()
    assert [z.imag.is_zero() for (z,) in partners] == [r.imag.is_zero() for r in expected]


# FLINT takes too long on these. Each is given with its number of real roots, by Descartes' rule
# or from the factors that it is a small change of.
HARD = {
    "huge twins": ((X - W) ** 2 * X**3 - 1, 3),
    "huge twins off the axis": ((X - W) ** 2 * X**3 + 1, 1),
    "a triple among doubles": (X**100 - 2 * (10**9 * X - 1) ** 3, 2),
    "nested clusters": (((X**2 + 1) ** 2 * 10**40 - 1) ** 2 * 10**200 - 3, 0),
    "all in pairs": ((X**33 - X - 1) ** 2 * 10**60 - 2, 2),
    "all tiny": ((X**65 - X - 1)(W * X), 1),
    "all in one cluster": ((X**65 - X - 1)(X - 10**40), 1),
    "three bands": ((X**65 - X - 1) * (X - W) * (W * X**2 + 1) + 1, 2),
    "two bands of doubles": ((X**64 - 2) * (X**65 - 3 * 2 ** (400 * 65)), 3),
    "every size": (fmpz_poly([2 ** (10 * k * (40 - k)) + 1 for k in range(41)]), 40),
}


@pytest.mark.parametrize("name", HARD)
def test_clustered_and_badly_scaled_roots(name):
    poly, real = HARD[name]
    found = all_roots(poly)
    assert (len(found), sum(z.imag.is_zero() for z in found)) == (poly.degree(), real)
    assert not any(a.overlaps(b) for i, a in enumerate(found) for b in found[:i])
    with ctx.workprec(200):
        assert all(poly(z).contains(0) for z in found)
        assert (math.prod(-z for z in found) * poly[poly.degree()]).contains(poly[0])


def test_the_matrix_with_two_huge_loops():
    rows = [[W, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, W, 1, 0], [0, 0, 0, 0, 1], [1, 0, 0, 0, 0]]
    found = algflex.analyze(rows)
    assert (found.signature, found.perron, found.pisot) == ((3, 1), True, False)
    # The large roots are W ± W^-1.5, and their product is W² - O(W^-3).
    assert found.mahler_measure == f"{W**2}.{'0' * 20}"
    assert N.from_json(found.value.to_json()).is_perron()


def test_the_proof_refuses_wrong_guesses():
    poly = (X**2 - 2) * (X**2 + 3)
    right = [acb(2**0.5), acb(-(2**0.5)), acb(0, 3**0.5), acb(0, -(3**0.5))]
    assert [disc.is_real for disc in root_discs.prove(poly, right)] == [True, True, False]
    twice = [right[0], acb(2**0.5 + 1e-15), *right[2:]]
    rough = [acb(1.5), *right[1:]]
    lopsided = [acb(1, 1), *right[1:]]
    for guesses in (twice, rough, lopsided, [acb(0), *right[1:]], [right[0], *right[:3]]):
        assert root_discs.prove(poly, guesses) is None


def test_a_step_allows_for_the_other_roots():
    rough = [acb(1.414), acb(-1.414)]  # Newton's step alone is 2e-8 short, and far more accurate
    for disc in root_discs.prove(X**2 - 2, rough):
        assert abs(disc.ball).contains(arb(2).sqrt())


def test_bad_guesses_are_mended(monkeypatch):
    unchecked = [acb(0), acb(5, 1), acb(5, 1), acb(-3, 2)]
    monkeypatch.setattr(complex_roots, "_guesses", lambda poly: (unchecked, []))
    found = all_roots(X**4 - 2)
    assert sorted((round(float(z.real), 3), round(float(z.imag), 3)) for z in found) == [
        (-1.189, 0), (0, -1.189), (0, 1.189), (1.189, 0),
    ]  # fmt: skip


def test_gaps_are_lower_bounds_and_nearly_distances():
    rng = random.Random(0)
    points = [complex(rng.choice([0, rng.gauss(0, 1)]), rng.gauss(0, 1)) for _ in range(80)]
    for point, gap in zip(points, root_discs.gaps(list(map(acb, points)))):
        nearest = min(abs(point - other) for other in points if other != point)
        assert 0.7 * nearest < float(gap) <= nearest


def test_progress_is_shown_and_can_be_interrupted():
    names = set()

    def listener(stages):
        names.update(stage.name for stage in stages)
        if stages and stages[-1].name.startswith("Proving") and stages[-1].done:
            raise KeyboardInterrupt

    number = N("root(x^171 - x - 3)")
    with pytest.raises(KeyboardInterrupt), progress.listening(listener):
        number.conjugates()
    assert "Locating conjugates" in names
    assert number.signature() == (1, 85)


def test_a_pickled_ball_still_holds_its_root():
    with ctx.workprec(500):
        ball = acb(2, 3).sqrt()
    # As a pool does it: in another thread, while this one has set the precision.
    with ThreadPoolExecutor(1) as pool, balls.precision(64):
        again = pool.submit(pickle.loads, pickle.dumps(ball)).result(timeout=60)
    assert again.contains(ball) and again.rel_accuracy_bits() > 490


@pytest.mark.slow
def test_threads_and_workers_find_the_same_roots(monkeypatch):
    poly = random_poly(7, 600)
    with algflex.using_jobs(1):
        alone = all_roots(poly, 150)
    monkeypatch.setattr(root_discs, "_WORKERS_FROM", 0)
    with algflex.using_jobs(2), balls.precision(64):
        shared = all_roots(poly, 150)
    assert len(alone) == 600 and all(a.overlaps(b) for a, b in zip(alone, shared, strict=True))


@pytest.mark.slow
def test_sicut_cervus():
    """The benchmark finds the same count and measure from MPSolve's roots."""
    value = algflex.solve("sicut cervus").value
    assert (value.signature(), value.log_mahler_measure(6)) == ((36, 681), "179.105264")
    assert N.from_json(value.to_json()).is_perron() and value.is_perron()
