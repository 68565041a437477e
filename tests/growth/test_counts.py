import random
from fractions import Fraction

import pytest
import sympy
from flint import fmpz, fmpz_mat, fmpz_poly

import algflex
from algflex import AlgebraicNumber as N
from tests.oracles import EMPTY, FIBONACCI, NO_CYCLE, random_matrix, random_scheme


def test_the_fibonacci_scheme():
    found = algflex.recurrence(FIBONACCI)
    assert algflex.count(FIBONACCI, 5).to_bfile() == "1 7\n2 28\n3 42\n4 70\n5 112\n"
    assert (found.coefficients, found.valid_from) == ((1, 1), 4)
    assert found.leading_term.constants[0].value == N("14phi/sqrt(5)")
    assert algflex.count(FIBONACCI, at=100_000).count == 14 * fmpz.fib_ui(100_001)


def test_two_voices_far_apart():
    scheme = "{(0,0),(1000,2)B}"
    assert algflex.count(scheme, at=2_345).count == 7**1000 * 4**1345
    found = algflex.recurrence(scheme)
    assert (found.coefficients, found.valid_from) == ((4,), 1001)
    assert [c.value for c in found.leading_term.constants] == [Fraction(7, 4) ** 1000]


def sources():
    rng = random.Random(0)
    yield from (
        NO_CYCLE,
        EMPTY,
        "{(0,0)}",
        "gia fu",
        algflex.dilate(FIBONACCI, 3),
        [[0]],
        [[0, 2], [1, 0]],
    )
    yield from (random_scheme(rng) for _ in range(12))
    yield from (algflex.dilate(random_scheme(rng, 2), 2) for _ in range(5))
    yield from (random_matrix(rng, rng.randint(1, 8)) for _ in range(20))


@pytest.mark.parametrize("source", list(sources()), ids=range(44))
def test_a_recurrence_predicts_far_ahead_and_is_minimal(source):
    found = algflex.recurrence(source)
    order, start = len(found.coefficients), found.valid_from
    counts = [None, *algflex.count(source, 6 * start + 200).counts]

    def holds(n):
        return counts[n] == sum(c * counts[n - k] for k, c in enumerate(found.coefficients, 1))

    assert all(map(holds, range(start, len(counts))))
    assert start == order + 1 or not holds(start - 1)
    assert fmpz_mat(
        order, order, [counts[start + i + j] for i in range(order) for j in range(order)]
    ).det()
    top, bottom = found.generating_function
    assert (fmpz_poly([0, *counts[1:]]) * bottom).truncate(len(counts)) == top
    assert algflex.count(source, at=len(counts) - 1).count == counts[-1]
    if found.closed_form is not None:
        assert sympy.expand(found.closed_form.subs("n", start + 3)) == counts[start + 3]


@pytest.mark.parametrize(
    ("rows", "power", "constants"),
    [
        ([[0, 2], [1, 0]], 0, ["2", "3/sqrt(2)"]),  # 2·2^(n/2), and 3·2^((n-1)/2)
        ([[2, 1], [0, 2]], 1, ["1/2"]),  # 2·2^n + n·2^(n-1)
        ([[1, 1, 0], [0, 1, 1], [0, 0, 1]], 2, ["1/2"]),
        ([[0, 1], [1, 0]], 0, ["2"]),
        ([[0, 4, 1, 0], [1, 0, 0, 0], [0, 0, 0, 4], [0, 0, 1, 0]], 1, None),
        (algflex.dilate(FIBONACCI, 2), 0, ["(14phi/sqrt(5))^2"]),
    ],
)
def test_leading_terms(rows, power, constants):
    term = algflex.recurrence(rows).leading_term
    assert term.power == power
    assert constants is None or [c.value for c in term.constants] == list(map(N, constants))
    for n in (4_000, 4_001):
        estimate = term.constants[n % term.period].value * n**power * term.growth**n
        assert float(algflex.count(rows, at=n).count / estimate) == pytest.approx(1, rel=0.01)


def test_walks_of_a_graph():
    rows = random_matrix(random.Random(5), 12)
    assert algflex.count(rows, 9).counts == tuple(
        sum((fmpz_mat(rows) ** n).entries()) for n in range(1, 10)
    )


def test_absurd_lengths():
    with pytest.raises(algflex.InputError):
        algflex.count(FIBONACCI, -1)
    for arguments in ({"at": 10**12}, {"up_to": 10**6}):
        with pytest.raises(algflex.LimitError):
            algflex.count(FIBONACCI, **arguments)
