"""Pickles that a release wrote still open, wherever their classes live now."""

import base64
import json
import pickle
import subprocess
import sys
from collections import defaultdict

import pytest

import algflex
from tests import samples
from tests.oracles import DATA

SAMPLES = {
    f"{path.stem.removeprefix('pickles-')} {name}": sample
    for path in sorted(DATA.glob("pickles-v*.json"))
    for name, sample in json.loads(path.read_text()).items()
}
# The words of these may improve. Everything else that a result said, it must still say.
PROSE = {"steps", "note", "statement", "theorem", "read_as", "remark"}


def opened(name):
    return pickle.loads(base64.b64decode(SAMPLES[name]["pickle"]))


def holds_all_of(new, old):
    if isinstance(old, dict):
        return all(holds_all_of(new[key], old[key]) for key in old.keys() - PROSE)
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds_all_of, new, old))
    return new == old


@pytest.mark.parametrize("name", SAMPLES)
def test_a_released_pickle_opens_whole_and_pickles_again(name):
    first = opened(name)
    for result in (first, pickle.loads(pickle.dumps(first))):
        assert type(result).__name__ == SAMPLES[name]["type"]
        assert str(result) == str(first) != ""
        if SAMPLES[name]["json"]:
            assert holds_all_of(json.loads(json.dumps(result.to_json())), SAMPLES[name]["json"])
    samples.note_attributes(defaultdict(set), first)  # every public attribute can be had
    if hasattr(first, "certificate"):
        assert algflex.verify(first.certificate())


@pytest.mark.parametrize("name", [name for name in SAMPLES if "certificate" in SAMPLES[name]])
def test_the_certificate_of_each_result_still_verifies(name):
    assert algflex.verify(SAMPLES[name]["certificate"])


def test_every_public_class_has_a_pickle():
    classes = {name for name in algflex.__all__ if isinstance(getattr(algflex, name), type)}
    pickled = {sample["type"] for sample in SAMPLES.values()}
    assert classes - pickled == {"AlgflexError", "Store"}  # an abstract base, and a file


def test_what_was_pickled_can_be_worked_with():
    phi = algflex.AlgebraicNumber("phi")
    assert opened("v1 number") ** 2 == phi + 1
    assert {opened("v1 scheme"), opened("v1 rules")} == {
        algflex.Scheme([(0, 0), (1, -8, "B"), (3, 0)]),
        algflex.Rules(no_parallels=True, steps=[0, 1, 6]),
    }
    for name in ("solution", "graph solution", "file solution", "graph", "bounds"):
        assert algflex.prove(opened(f"v1 {name}"), phi)
        assert algflex.count(opened(f"v1 {name}"), 3).counts
    assert str(opened("v1 sympy root").evalf(8)) == "1.0046163"  # the root of x^151 - x - 1


def test_each_inner_form_of_a_number_keeps_its_value():
    phi, root = algflex.AlgebraicNumber("phi"), algflex.AlgebraicNumber("root(x^25 - x - 1)")
    assert opened("v2 number") == opened("v2 spectral radius") == phi
    assert (3 * opened("v2 field element") - 3) ** 3 == 4
    assert opened("v2 quotient") * (root**2 + 1) == root + 2
    assert opened("v2 minimal polynomial")(phi) == 0
    assert opened("v2 rational polynomial")(phi) == (2 * phi - 1) / 3


def test_pickled_automata_vectors_and_melodies_can_be_worked_with():
    phi = algflex.AlgebraicNumber("phi")
    for name in ("words", "expression", "substitution"):
        assert algflex.count(opened(f"v2 {name}"), 4).counts == (2, 3, 5, 8)
    assert algflex.count(opened("v2 walks"), 4).counts == (1, 1, 2, 3)
    (vectors,) = opened("v2 letter frequencies").components
    assert vectors.letters["a"] == vectors.right[0] == 1 / phi
    assert vectors.right.decimals(60)[0] == (1 / phi).decimal(60)  # past what was cached
    assert set(opened("v2 eigenvectors").components[0].steps.decimals(60).values()) == {
        "0.2".ljust(62, "0")
    }
    assert algflex.check("{(0,0),(1,4)}", opened("v2 theme")).melody[:3] == (1, 3, 2)


@pytest.mark.parametrize("name", ["v1 number", "v1 solution", "v2 solution"])
def test_a_pickle_opens_before_algflex_is_imported(name):
    code = "import pickle, sys; print(repr(pickle.load(sys.stdin.buffer)))"
    data = base64.b64decode(SAMPLES[name]["pickle"])
    shown = subprocess.check_output([sys.executable, "-X", "utf8", "-c", code], input=data)
    assert b"(1 + sqrt(5))/2" in shown
