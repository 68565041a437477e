"""Both ways to a recurrence, and leading terms that only an automaton can have."""

import base64
import json
import pickle
import random

import pytest
from flint import fmpz_mat, fmpz_poly

import algflex
from algflex import AlgebraicNumber as N
from algflex import Automaton, LimitError, limits
from algflex.algebra.recurrences import LinearSequence
from algflex.algebra.series import series
from algflex.growth import asymptotics
from algflex.growth.counts import Tally
from algflex.proof.checker import annihilation
from algflex.sources.reading import as_source
from algflex.spectral import annihilator, walks
from algflex.spectral.characteristic import DENSE_UP_TO
from algflex.spectral.horner import RUN
from algflex.spectral.readout import read_out
from tests.oracles import DATA, FIBONACCI


def chained_blocks(sizes, heavy=1, seed=0):
    """Strongly connected blocks, each leading into the next, with ends that prevent lumping."""
    rng, total, first = random.Random(seed), sum(sizes), 0
    rows = [[0] * total for _ in range(total)]
    for size in sizes:
        for i in range(size):
            rows[first + i][first + (i + 1) % size] += 1
            rows[first + i][first + rng.randrange(size)] += rng.choice([0, 1, 5])
        if first:
            rows[first - 1][first] = 1
        first += size
    start = [heavy * k for k in range(1, total + 1)]
    return Automaton(rows, start, rng.sample(start, total))


def assert_is_that_of_plain_counts(source, order):
    found = algflex.recurrence(source)
    plain = LinearSequence.fit(algflex.count(source, 2 * order).counts, order)
    assert found._sequence == plain
    assert algflex.verify(found.certificate())


@pytest.mark.parametrize(
    ("sizes", "heavy"),
    [([DENSE_UP_TO], 1), ([DENSE_UP_TO + 1], 1), ([120, 1, 90], 1), ([120, 1, 90], 10**25)],
)
def test_both_sides_of_the_sparse_method(sizes, heavy):
    automaton = chained_blocks(sizes, heavy)
    assert Tally.of(as_source(automaton), 999).walks.order == sum(sizes)
    assert_is_that_of_plain_counts(automaton, sum(sizes))


@pytest.mark.parametrize(
    "source",
    [
        FIBONACCI,
        "accepit",
        Automaton.from_regex("a{30}|b{7}"),
        Automaton.from_regex("(a|bc)*d{20}(e|f)*"),
        Automaton.from_regex("([ab]{3})*c([ab]{3})*"),
        Automaton([[2]]),
    ],
    ids=range(6),
)
def test_the_sparse_method_on_odd_shapes(source, monkeypatch):
    monkeypatch.setattr(walks, "DENSE_UP_TO", 0)
    tally = Tally.of(as_source(source), 9_999)
    assert_is_that_of_plain_counts(source, len(tally.short) + tally.walks.order)


def test_a_wrong_guess_is_not_believed(monkeypatch):
    honest = annihilator.candidates

    def wrong_at_first(*arguments, **options):
        right = next(honest(*arguments, **options))
        return iter([right + 1, right])

    monkeypatch.setattr(walks, "DENSE_UP_TO", 0)
    monkeypatch.setattr(annihilator, "candidates", wrong_at_first)
    assert algflex.recurrence(Automaton.from_regex("a*b[cd]*")).coefficients == (3, -2)


@pytest.mark.parametrize(
    ("pattern", "power", "constants"),
    [
        ("([01][01])*", 0, [1, 0]),  # no words of odd length
        ("(00)*|1([12][12])*", 0, [0, "1/2"]),  # words of even length grow more slowly
        ("(00)*|(11)*2(33)*", 1, [0, "1/2"]),  # and here by a lower power of n
        ("0{7}([01]{3})*|[23]*", 0, [1, "129/128", 1]),
        ("([01][01]|2222)*", 0, ["(2 + sqrt(5))/(2 sqrt(5))", 0]),
    ],
)
def test_residues_that_grow_unlike_each_other(pattern, power, constants):
    term = algflex.recurrence(Automaton.from_regex(pattern)).leading_term
    assert (term.power, [c.value for c in term.constants]) == (power, list(map(N, constants)))
    assert json.loads(json.dumps(term.to_json()))["period"] == len(constants)


@pytest.mark.parametrize(("cycles", "has_one"), [((4, 5), True), ((251, 257), False)])
def test_a_period_past_the_limit_leaves_out_the_leading_term(cycles, has_one):
    found = algflex.recurrence(Automaton.explore([(n, 0) for n in cycles], turn, is_at_rest))
    assert (found.leading_term is not None) == has_one
    assert len(found.coefficients) == sum(cycles) - 1


def turn(state):
    return [(state[0], (state[1] + 1) % state[0])]


def is_at_rest(state):
    return state[1] == 0


def test_only_a_dilated_scheme_has_a_limit_on_its_order(monkeypatch):
    monkeypatch.setattr(limits, "RECURRENCE_ORDER", 3)
    assert algflex.recurrence(FIBONACCI).coefficients == (1, 1)
    with pytest.raises(LimitError):
        algflex.recurrence(algflex.dilate(FIBONACCI, 2))
    monkeypatch.setattr(limits, "LUMPED_NODES", 1)
    with pytest.raises(LimitError, match="for a recurrence"):
        algflex.recurrence(FIBONACCI)
    assert algflex.recurrence(FIBONACCI, max_nodes=limits.SOLVE_NODES + 1).valid_from == 4


def test_period_times_order_is_limited(monkeypatch):
    # Beside the words of even length, the Fibonacci words give two roots that are not periodic.
    automaton = Automaton.from_regex("([ab][ab])*|c(0|10)*")
    monkeypatch.setattr(asymptotics, "_PERIOD_TIMES_ORDER", 4)
    assert algflex.recurrence(automaton).leading_term.period == 2
    monkeypatch.setattr(asymptotics, "_PERIOD_TIMES_ORDER", 3)
    assert "its period is past the limit" in str(algflex.recurrence(automaton))


@pytest.mark.parametrize(("degree", "is_exact"), [(24, True), (25, False)])
def test_a_constant_is_exact_up_to_a_degree(degree, is_exact):
    automaton = Automaton.avoiding(["1" * degree], "01")
    term = algflex.recurrence(automaton).leading_term
    assert (term.constants[0].value is not None) == is_exact
    estimate = float(term.constants[0].decimal(15)) * float(term.growth) ** 600
    assert algflex.count(automaton, at=600).count == pytest.approx(estimate, rel=1e-11)


def test_a_constant_that_is_a_tie():
    assert algflex.recurrence([[2, 1], [0, 2]]).leading_term.constants[0].decimal(0) == "0"


@pytest.mark.parametrize(("bits", "has_one"), [(1_998, True), (1_999, False)])
def test_a_closed_form_is_left_out_when_its_numbers_are_long(bits, has_one):
    assert (algflex.recurrence([[2**bits]]).closed_form is not None) == has_one


def test_huge_weights_are_refused_before_the_work(monkeypatch):
    monkeypatch.setattr(limits, "COUNT_WORK", 10**5)
    assert algflex.recurrence([[1, 1], [1, 0]]).coefficients == (1, 1)
    rows = [[10**9_000, 1], [1, 0]]
    with pytest.raises(LimitError, match="digit additions"):
        algflex.recurrence(rows)


@pytest.mark.parametrize("scale", [1, 2**30], ids=["kernel", "python"])
@pytest.mark.parametrize("degree", [RUN - 1, RUN, 2 * RUN + 1])
def test_reading_out_horners_rule(degree, scale):
    rng, rows = random.Random(degree), [[1, 2, 0], [0, 0, 5], [1, 1, 0]]
    poly = fmpz_poly([rng.randint(-(2**900), 2**900) for _ in range(degree)] + [1])
    left, right = [3 * scale, 0, 1], [0, 1, 4]
    vector, products = fmpz_mat(3, 1), []
    for coefficient in reversed(poly.coeffs()):
        products.append((fmpz_mat([left]) * vector)[0, 0])
        vector = fmpz_mat(rows) * vector + coefficient * fmpz_mat(3, 1, right)
    image, numerator = read_out(poly, as_source(rows).matrix(3), left, right)
    assert (image.tolist(), numerator) == (vector.entries(), fmpz_poly(products[::-1]))


def test_the_checker_on_a_graph_long_enough_for_its_kernel(monkeypatch):
    monkeypatch.setattr(annihilation, "_KERNEL_FROM", 0)
    certificate = algflex.recurrence(chained_blocks([30, 1, 20])).certificate()
    assert algflex.verify(certificate)
    certificate["polynomial"][3] += "1"
    assert algflex.verify(certificate).step == "annihilation"


@pytest.mark.parametrize("count", [0, 1, 2, 3, 31, 32, 33])
def test_series(count):
    top, bottom = fmpz_poly([3, 0, -1]), fmpz_poly([1, -2, 0, 5])
    terms = series(top, bottom, count)
    assert len(terms) == count
    assert (fmpz_poly(terms) * bottom).truncate(count) == top.truncate(count)


def test_a_released_recurrence_gains_a_certificate():
    sample = json.loads((DATA / "pickles-v1.json").read_text())["recurrence"]
    assert algflex.verify(pickle.loads(base64.b64decode(sample["pickle"])).certificate())
