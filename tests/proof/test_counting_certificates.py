"""For each step of the checker on automata and counts, a false claim that only it stops."""

import json

import pytest

import algflex
from algflex import Automaton, InputError, LimitError, Rules
from tests.oracles import DATA, FIBONACCI

NO_11 = Automaton.avoiding(["11"], "01")
DOUBLING = Automaton([[2]])


def stopped_at(certificate):
    verdict = algflex.verify(certificate)
    assert not verdict, verdict
    return f"{verdict.step}: {verdict.reason}"


def of(source):
    return algflex.recurrence(source).certificate()


def listed(edges, start, end, states=2):
    def weighted(entries):
        return [[*entry[:-1], str(entry[-1])] for entry in entries]

    vectors = {"start": weighted(start), "end": weighted(end)}
    return {"automaton": {"states": states, "edges": weighted(edges), **vectors}}


def test_a_certificate_of_version_1():
    verdict = algflex.verify(DATA / "recurrence-certificate-v1.json")
    assert "obey a(n) = a(n-1) + a(n-2) for n ≥ 3" in verdict.statement


@pytest.mark.parametrize(
    ("scheme", "rules"),
    [
        ("{(0,0)}", Rules()),
        ("{(0,0),(5,2)B}", Rules()),
        ("{(0,0),(3,-8)B,(9,0)}", Rules()),
        (FIBONACCI, Rules(no_parallels=True)),
        ("{(0,0),(2,4)B}", Rules(steps=[0, 1, 6])),
    ],
)
def test_the_checker_counts_melodies_as_the_solver_does(scheme, rules):
    verdict = algflex.verify(algflex.recurrence(scheme, rules=rules).certificate())
    assert verdict and ("under [" in verdict.statement) == (rules != Rules())


@pytest.mark.parametrize(("start", "end"), [([1, 0], [1, 1]), ([1, 1], [1, 0])])
def test_the_checker_trims_on_its_own(start, end):
    # Untrimmed, the radius is 3. No counted walk visits that loop.
    forged = algflex.solve(Automaton([[2, 0], [0, 3]])).certificate()
    forged["automaton"] = Automaton([[2, 0], [0, 3]], start, end)._source.diagram.to_certificate()
    assert stopped_at(forged).startswith("components")


def test_the_checker_trims_no_more_than_it_should():
    forged = algflex.solve(Automaton([[2, 0], [0, 3]], [1, 0])).certificate()
    forged["automaton"]["start"].append([1, "1"])
    assert stopped_at(forged).startswith("components")


@pytest.mark.parametrize(
    "automaton",
    [
        listed([(0, 0, 2)], [(0, 0)], [(0, 1)]),  # its counts are all 0
        listed([(0, 0, 2)], [(0, 1), (0, -1)], [(0, 1)]),
        listed([(5, 5, 2)], [(5, 1)], [(5, 1)]),
        {"automaton": {"alphabet": ["a", "b", "b"], "avoid": []}},
        {"automaton": {"alphabet": ["a", "bb"], "avoid": []}},
        {"automaton": {"alphabet": ["a", "b"], "avoid": ["c"]}},
        {"automaton": {"alphabet": ["a", "b"], "avoid": ""}},
        {"automaton": listed([(0, 0, 2)], [(0, 1)], [(0, 1)])["automaton"] | {"avoid": ["a"]}},
    ],
)
def test_what_defines_no_automaton(automaton):
    assert stopped_at(algflex.solve(DOUBLING).certificate() | automaton).startswith("graph")


def test_words_cannot_name_another_automaton():
    # There is one word of each length over one letter.
    forged = algflex.solve(DOUBLING).certificate()
    forged["automaton"] |= {"alphabet": ["a"], "avoid": []}
    assert "no definition" in stopped_at(forged)


def test_forbidden_words_are_rebuilt():
    forged = algflex.solve(NO_11).certificate()
    forged["automaton"]["avoid"].append("00")
    assert not algflex.verify(forged)


def test_the_node_limit_counts_used_states():
    certificate = algflex.solve(Automaton([[1, 1, 0], [1, 0, 0], [0, 0, 9]], {0})).certificate()
    assert algflex.verify(certificate, max_nodes=2)
    with pytest.raises(LimitError):
        algflex.verify(certificate, max_nodes=1)


def test_lumping_must_keep_the_end_weights():
    # The two states swap, and only one accepts: the counts are 1, 0, 1, 0 and not all 1.
    forged = of(Automaton([[1]])) | listed([(0, 1, 1), (1, 0, 1)], [(0, 1)], [(0, 1)])
    assert "end weights" in stopped_at(forged | {"partitions": [[0, 0]]})


def test_lumping_must_be_equitable():
    forged = of(DOUBLING) | listed([(0, 0, 1), (0, 1, 1), (1, 1, 3)], [(0, 1)], [(0, 1), (1, 1)])
    assert "equitable" in stopped_at(forged | {"partitions": [[0, 0]]})


def test_lumping_must_not_leave_a_state_out():
    # The counts are 2ⁿ + 3ⁿ.
    forged = of(DOUBLING) | listed([(0, 0, 2), (1, 1, 3)], [(0, 1), (1, 1)], [(0, 1), (1, 1)])
    assert "not a partition" in stopped_at(forged | {"partitions": [[0]]})


def test_one_components_polynomial_is_not_enough():
    # The counts 2ⁿ + 1 start at 2, as 2·2ⁿ does.
    forged = of(Automaton([[2]], [2]))
    forged |= listed([(0, 0, 2), (1, 1, 1)], [(0, 1), (1, 1)], [(0, 1), (1, 1)])
    assert stopped_at(forged) == "annihilation: f(B)·v is not zero"


def test_the_zero_polynomial_proves_nothing():
    forged = of(DOUBLING) | {"automaton": of(NO_11)["automaton"], "polynomial": []}
    assert "not monic" in stopped_at(forged)


@pytest.mark.parametrize("source", [NO_11, FIBONACCI, algflex.dilate(FIBONACCI, 2)], ids=range(3))
def test_the_generating_function_must_be_that_of_the_counts(source):
    stolen = {key: of(DOUBLING)[key] for key in ("claim", "generating_function")}
    assert stopped_at(of(source) | stolen) == "counts: the generating function is not theirs"


@pytest.mark.parametrize("length", [3, 9, 17, 40])
def test_a_dilated_schemes_first_counts_are_not_all(length):
    scheme = algflex.dilate(FIBONACCI, 2)
    first = ["1", *map(str, algflex.count(scheme, length).counts)]
    forged = of(scheme) | {
        "generating_function": {"numerator": first, "denominator": ["1"]},
        "claim": {"recurrence": {"coefficients": [], "valid_from": length + 1}},
    }
    assert stopped_at(forged).startswith("counts")


def test_zero_over_zero_is_no_generating_function():
    forged = of(NO_11) | {"generating_function": {"numerator": [], "denominator": []}}
    assert "constant term" in stopped_at(forged)


def test_a_common_constant_does_not_change_the_recurrence():
    forged = of(Automaton([[4]])) | {
        "generating_function": {"numerator": ["2"], "denominator": ["2", "-8"]},
        "claim": {"recurrence": {"coefficients": ["2"], "valid_from": 2}},
    }
    assert "constant term" in stopped_at(forged)


@pytest.mark.parametrize(
    ("coefficients", "start", "reason"),
    [([1, 2], 4, "shortest"), ([2, 0, -1], 5, "shortest"), ([1, 1], 3, "= 4"), ([1, 1], 5, "= 4")],
)
def test_false_recurrences(coefficients, start, reason):
    claim = {"recurrence": {"coefficients": list(map(str, coefficients)), "valid_from": start}}
    assert reason in stopped_at(of(FIBONACCI) | {"claim": claim})


def test_a_common_factor_does_not_make_a_recurrence_the_shortest():
    forged = of(DOUBLING) | {
        "generating_function": {"numerator": ["1", "-1"], "denominator": ["1", "-3", "2"]},
        "claim": {"recurrence": {"coefficients": ["3", "-2"], "valid_from": 3}},
    }
    assert "shortest" in stopped_at(forged)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"from": 3}, "fails where"),
        ({"constant": "1"}, "fails where"),
        ({"offset": 1}, "fails where"),
        ({"terms": [[0, "1"], [-1, "-1"]], "from": 100}, "fails where"),
        ({"terms": [[0, "1"], [-1, "5"], [-1, "-1"], [-2, "-1"]]}, "descend"),
        ({"from": 1, "first_failure": 1}, "before V_0"),
        ({"first_failure": 9}, "not the first"),
        ({"from": 2, "first_failure": 3}, "not the first"),
        ({"first_failure": 3}, "comes before"),
    ],
)
def test_false_verdicts_on_a_conjecture(change, reason):
    forged = algflex.prove_recurrence(FIBONACCI, [1, 1]).certificate()
    forged["claim"]["conjecture"] |= change
    assert reason in stopped_at(forged)


def test_a_second_claim_does_not_ride_along():
    forged = of(NO_11)
    forged["claim"]["conjecture"] = {}
    assert "not one" in stopped_at(forged)


def test_a_failure_too_far_out_to_check(monkeypatch):
    monkeypatch.setattr(algflex.limits, "COUNT_DIGITS", 10**6)
    far = algflex.prove_recurrence(NO_11, [2]).certificate()
    far["claim"]["conjecture"] |= {"from": 10**6, "first_failure": 10**6}
    with pytest.raises(LimitError):
        algflex.verify(far)


@pytest.mark.parametrize("key", ["claim", "automaton", "partitions", "generating_function"])
@pytest.mark.parametrize("value", [None, 3, "x", [[None]], {"a": 1}])
def test_damage_never_raises_anything_else(key, value):
    try:
        assert not algflex.verify(json.loads(json.dumps(of(NO_11) | {key: value})))
    except InputError as error:
        assert "malformed" in str(error)
