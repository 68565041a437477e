import contextlib
import copy
import json

import pytest
import sympy
from flint import fmpz, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import algflex
from algflex.algebra.polynomials import from_strings, strings
from tests.oracles import DATA, FIBONACCI, NO_CYCLE

CLOSE = f"{fmpz.fib_ui(201)}/{fmpz.fib_ui(200)}"


@pytest.mark.parametrize(
    ("source", "value", "relation"),
    [
        (FIBONACCI, "phi", "="),
        (FIBONACCI, sympy.GoldenRatio, "="),
        (FIBONACCI, "1.618", ">"),
        (FIBONACCI, CLOSE, "<"),
        (FIBONACCI, "1-phi", ">"),
        (FIBONACCI, [[1, 1], [1, 0]], "="),
        (FIBONACCI, "non nobis", "<"),
        (FIBONACCI, 2, "<"),
        ("gia fu", "3", "="),
        ("gia fu", "3+1e-40", "<"),
        ("{(0,0),(1,0)B,(7,2)}", "1+sqrt(3)", "<"),
        ("{(0,0),(1,0)B,(3,1)}", "1+2cos(2π/7)", "="),
        ("{(0,0),(1,0),(2,2)}", "{(0,0),(1,0)B,(2,2)}", "="),
        ("{(0,0),(1,0),(2,0)}", "root(x^3-4x^2+1)", "="),
        (NO_CYCLE, "0", "="),
        (NO_CYCLE, "1e-50", "<"),
        (NO_CYCLE, FIBONACCI, "<"),
        ("{(0,0)}", "-1", ">"),
    ],
)
def test_claims_are_decided_and_their_certificates_verify(source, value, relation):
    proof = algflex.prove(source, value)
    assert (proof.relation, proof.holds) == (relation, relation == "=")
    assert f"λ {relation} μ" in str(proof)
    assert proof.to_latex().isascii()
    certificate = json.loads(json.dumps(proof.certificate()))
    for claimed in "<=>":
        certificate["claim"]["relation"] = claimed
        assert algflex.verify(certificate).valid == (claimed == relation)


def test_hints():
    assert "rounds to 1.618" in algflex.prove(FIBONACCI, "1.618").hint
    assert "rounds to" in algflex.prove(FIBONACCI, CLOSE).hint
    assert algflex.prove(FIBONACCI, "1.619").hint is None


def test_an_enclosure_refutes_without_a_polynomial():
    certificate = algflex.prove("primi toni", "phi").certificate()
    assert not any("root" in component for component in certificate["components"])


def altered(certificate, path, value):
    result = place = copy.deepcopy(certificate)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value(place[path[-1]]) if callable(value) else value
    return result


ROOT = ("components", 0, "root")


@pytest.mark.parametrize(
    ("path", "value", "step"),
    [
        ((*ROOT, "polynomial", 0), "-2", "factor"),
        ((*ROOT, "factor", 0), "-2", "factor"),
        (
            ROOT,
            lambda r: r | {"polynomial": ["-2", "0", "1"], "factor": ["-2", "0", "1"]},
            "annihilation",
        ),
        ((*ROOT, "polynomial"), ["-2", "-2", "2"], "annihilation"),
        ((*ROOT, "polynomial"), [], "annihilation"),
        ((*ROOT, "factor"), ["1"], "isolation"),
        ((*ROOT, "interval"), ["-1", "0"], "interval"),
        ((*ROOT, "interval"), ["-1", "2"], "isolation"),
        ((*ROOT, "witnesses"), [[5, 1]], "irreducibility"),
        ((*ROOT, "witnesses"), [[4, 1]], "irreducibility"),
        (("components", 0, "vector", 0), "0", "vector"),
        (("components", 0, "vector"), ["1", "1"], "interval"),
        (("components", 0, "partitions", 0), [0, 0, 0], "lumping"),
        (("components", 0, "first_node"), 5, "components"),
        (("components",), lambda c: c[:1], "components"),
        (("components", 1), lambda c: {k: v for k, v in c.items() if k != "root"}, "dominance"),
        (("scheme",), "{(0,0),(1,-8),(3,0)}", "components"),
        (("rules", "forbid_above_bass"), [], "components"),
        (("claim", "value", "interval"), ["-1", "0"], "claim"),
        (("claim", "value", "interval"), ["-1", "2"], "claim"),
        (("claim", "value", "interval"), ["2", "3"], "claim"),
        (("claim", "value", "minpoly"), ["0", "-1", "-1", "1"], "claim"),
        (("claim", "value"), {"text": "1.618"}, "claim"),
    ],
)
def test_every_false_field_fails_at_its_step(path, value, step):
    verdict = algflex.verify(altered(algflex.solve(FIBONACCI).certificate(), path, value))
    assert (verdict.valid, verdict.step) == (False, step)


def test_a_reducible_factor_fails():
    good = algflex.solve([[0, 1], [4, 0]], method="dense").certificate()
    root = good["components"][0]["root"]
    assert root["polynomial"] != root["factor"]
    for witnesses in ([], [[2, 9], [3, 9], [5, 9], [7, 9]]):
        bad = altered(good, ROOT, root | {"factor": root["polynomial"], "witnesses": witnesses})
        assert algflex.verify(bad).step == "irreducibility"


def test_a_smaller_component_cannot_be_passed_off():
    good = algflex.solve([[2, 0], [0, 3]]).certificate()
    assert not algflex.verify(altered(good, ("claim", "value"), {"text": "2"}))


def test_a_long_polynomial_with_one_coefficient_altered_fails():
    good = algflex.solve("{(0,0),(1,0),(6,5)B}").certificate()
    index, root = next((i, c["root"]) for i, c in enumerate(good["components"]) if "root" in c)
    assert root["witnesses"]
    assert algflex.verify(good)
    factor = from_strings(root["factor"])
    wrong = factor + fmpz_poly([0, 0, 2**64])
    poly = from_strings(root["polynomial"]) // factor * wrong
    path = ("components", index, "root")
    bad = altered(good, path, root | {"factor": strings(wrong), "polynomial": strings(poly)})
    assert algflex.verify(bad).step == "annihilation"
    assert (
        algflex.verify(altered(good, (*path, "witnesses"), lambda w: w[:1])).step
        == "irreducibility"
    )
    shallow = altered(good, (*path, "witnesses"), lambda w: [[p, 1] for p, _ in w])
    assert algflex.verify(shallow).step == "irreducibility"


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [("version", 3, "newer"), ("format", "x", "not an"), ("claim", None, "malformed")],
)
def test_what_is_no_certificate_is_bad_input(key, value, cause):
    with pytest.raises(algflex.InputError, match=cause):
        algflex.verify(algflex.solve(FIBONACCI).certificate() | {key: value})


def paths(node, path=()):
    keys = node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ()
    for key in keys:
        yield (*path, key)
        yield from paths(node[key], (*path, key))


SAMPLE = json.loads((DATA / "certificate-v1.json").read_text())
JUNK = st.sampled_from(
    [None, True, -1, 0, 2, 1.5, "", "x", "-3", "1/0", "5/2", [], [[]], {}, ["1"], 10**30]
)


@given(st.sampled_from(list(paths(SAMPLE))), JUNK)
def test_junk_in_any_field_never_proves_a_falsehood(path, junk):
    false = altered(SAMPLE, ("claim", "value"), {"text": "sqrt(3)"})
    with contextlib.suppress(algflex.AlgflexError):
        assert not algflex.verify(altered(false, path, junk) if path[0] != "claim" else false)


def test_the_stored_samples_of_each_version_still_open():
    assert algflex.verify(DATA / "certificate-v1.json")
    assert (
        algflex.AlgebraicNumber.from_json((DATA / "number-v1.json").read_text())
        == sympy.GoldenRatio
    )
