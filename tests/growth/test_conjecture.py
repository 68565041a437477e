import random
from fractions import Fraction

import pytest

import algflex
from algflex import Automaton, InputError, LimitError
from algflex.growth.relations import Relation, read_relation

NO_11 = Automaton.avoiding(["11"], "01")  # 1, 2, 3, 5, 8, …
USUAL = ((0, 1), (-1, -2), (-3, -1))


@pytest.mark.parametrize(
    ("given", "start"),
    [
        ([2, 0, 1], None),
        ("2,0,1", None),
        ("signature (2, 0, 1).", None),
        ("[2, 0, 1] for n > 5", 6),
        ("a(n) = 2*a(n-1) + a(n-3) for n > 5", 6),
        ("Empirical: a(n) = 2*a(n-1) +a(n-3) for n>5.", 6),
        ("%F A000001 a(n) = 2a(n - 1) + a(n - 3), n >= 6. - _A. Author_, Nov 22 2019", 6),
        ("a(n) = 2 a(n−1) + a(n−3) (n ≥ 6)", 6),
        ("For n > 5, a(n) = a(n-1)*2 + a(n-3).", 6),
        ("V_n = 2·V_(n-1) + V_(n-3) for all n ≥ 6", 6),
        ("0 = a[n-3] + a[n-1] + a[n-1]\n  - a[n]", None),
        ("Empirical for column k:\nk=2: a(n) = 2*a(n-1) +a(n-3) for n>5", 6),
        ("n=3: a(k) = 2*a(k-1) +a(k-3) for k>5", 6),
        ("a(n) = 2*a(n-1) + a(n-3) for n>5 (conjectured). - _A. Author_, Nov 22 2019", 6),
        ("Conjectures from _A. Author_, Feb 01 2018: (Start) a(n)=2*a(n-1)+a(n-3). (End)", None),
        ("a(n) = 2*(a(n-1) + a(n-3) + 1) - (a(n-3) + 2)", None),
        ("-(a(n-3) - a(n)) = (a(n-1))*3 - 1(a(n-1))", None),
    ],
)
def test_ways_to_write_a_recurrence(given, start):
    relation = read_relation(given)
    assert relation == Relation(USUAL, 0, start) == read_relation(str(relation))


@pytest.mark.parametrize(
    "given",
    [
        "",
        "a(n)",
        "a(n) =",
        "a(n) = a(n)",
        "a(n) = n*a(n-1)",
        "a(n) = a(n-1)^2",
        "a(n) = a(n-1)*a(n-2)",
        "a(n) = a(n-1) a(n-2)",
        "a(n) = a(n-1)/2",
        "a(n) = 1.5*a(n-1)",
        "a(n) = a(2n)",
        "a(n) = b(n-1)",
        "a(n) = a(n-1) for n < 5",
        "a(n) = a(n-1) for even n > 5",
        "For even n: a(n) = a(n-1)",
        "a(n) = a(n-1), a(0) = 1",
        "a(n) = a(n-1) for n > 1 - a(n-2)",
        "a(n) = a(n-1) + a(n-2) for n > 0",
        "a(n) = a(n-k)",
        "a(n) = a(k-1)",
        "a(n) = a(n-1) for k > 5",
        "a(n) = (a(n-1) + 1)*(a(n-2) + 1)",
        "a(n) = (a(n-1) + a(n-2))/2",
        "a(n) = a(n-1) + (-1)^n",
        "a(n) = 2*(a(n-1) + a(n-2)",
        "Empirical for even n: a(n) = a(n-1)",
        [1.5],
        7,
    ],
)
def test_what_is_not_understood_is_refused(given):
    with pytest.raises(InputError):
        algflex.prove_recurrence(NO_11, given)


@pytest.mark.parametrize(
    ("text", "offset", "valid_from", "failure"),
    [
        ("a(n) = a(n-1) + a(n-2)", 0, 3, None),
        ("a(n) = a(n-1) + a(n-2) for n > 1", 0, 2, None),  # this takes in V_0
        ("a(n) = a(n-1) + a(n-2)", 2, 4, None),
        ("a(n+2) = a(n+1) + a(n)", 0, 1, None),
        ("a(n) = 2*a(n-1) - a(n-3) for n > 1000000", 0, 4, None),
        ("a(n) = 2*a(n-1) - 1 for n > 1", 0, None, 4),
        ("a(n) = 2*a(n-1) - 1 for n > 1", -1, None, 3),
        ("a(n) = 2*a(n-1) for n > 500", 0, None, 501),
    ],
)
def test_verdicts(text, offset, valid_from, failure):
    found = algflex.prove_recurrence(NO_11, text, offset=offset)
    assert (found.valid_from, found.first_failure) == (valid_from, failure)
    assert bool(found) == (failure is None)
    assert algflex.verify(found.certificate())


def test_a_recurrence_that_fails_late():
    found = algflex.prove_recurrence(Automaton.avoiding(["1" * 150], "01"), "2*a(n) = 4*a(n-1)")
    assert (found.first_failure, found.actual, found.predicted) == (150, 2**150 - 1, 2**150)


def test_a_constant_term():
    found = algflex.prove_recurrence(Automaton.from_regex("0*1[01]*"), "a(n) = 2*a(n-1) + 1")
    assert found.valid_from == 2


@pytest.mark.parametrize(
    ("text", "offset"),
    [("2 for n > 9000000", 0), ("a(n) = a(n-9000000)", 0), ("1,1", -9_000_000), ("1", 10**9)],
)
def test_counts_too_far_out(text, offset):
    with pytest.raises(LimitError):
        algflex.prove_recurrence(NO_11, text, offset=offset)


@pytest.mark.parametrize("seed", range(40))
def test_against_the_counts_themselves(seed):
    rng = random.Random(seed)
    source = rng.choice(["fibonacci", "{(0,0),(2,-8)B,(6,0)}", Automaton.from_regex("a{9}|b*c*")])
    coefficients = list(algflex.recurrence(source).coefficients)
    coefficients[-1] += rng.random() < 0.4
    start = rng.randint(len(coefficients) + 1, 14)
    a = [None, *algflex.count(source, 60).counts]

    def predicted(n):
        return sum(c * a[n - lag] for lag, c in enumerate(coefficients, 1))

    failures = [n for n in range(start, 61) if a[n] != predicted(n)]
    found = algflex.prove_recurrence(source, f"{coefficients} for n >= {start}")
    assert found.first_failure == min(failures, default=None)
    if failures:
        assert (found.actual, found.predicted) == (a[failures[0]], Fraction(predicted(failures[0])))
        assert found.valid_from == (None if failures[-1] > 50 else failures[-1] + 1)
    assert algflex.verify(found.certificate())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Empirical g.f.: (1+x)/(1-x-x^2)", "generating function"),
        ("a(n) = a(n-1) + a(n-2) for n>1, with a(0)=1, a(1)=2.", "first terms"),
        ("a(n) = a(n-1) + a(n-2) for n>2 and n even", "range 'for n>2 and n even'"),
        ("a(n) = a(n-1) + a(n-2) for 2<=n<=10", "range 'for 2<=n<=10'"),
        ("a(n) = a(n-1) = a(n-2)", "not one recurrence"),
        ("a_n = a_n-1 + a_n-2", "'a_n-1' could mean two things"),
        ("a_n+1 = 2a_n", "could mean two things"),
        ("a_{n+1} = 2a_n-1", "could mean two things"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_relation(text)


@pytest.mark.parametrize("text", ["a_n-2a_{n-1} = -1", "a_n-2*a_(n-1) = -1", "a_n + 1 = 2a_(n-1)"])
def test_a_bare_index_is_read_where_it_has_one_meaning(text):
    assert read_relation(text) == read_relation("a(n) = 2a(n-1) - 1")
