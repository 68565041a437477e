"""Pickles that a release wrote still open, wherever their classes live now."""

import base64
import json
import pickle
import subprocess
import sys

import pytest

import algflex
from tests.oracles import DATA

SAMPLES = json.loads((DATA / "pickles-v1.json").read_text())
# The words of these may improve. Everything else that a result said, it must still say.
PROSE = {"steps", "note", "statement"}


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


def test_what_was_pickled_can_be_worked_with():
    phi = algflex.AlgebraicNumber("phi")
    assert opened("number") ** 2 == phi + 1
    assert {opened("scheme"), opened("rules")} == {
        algflex.Scheme([(0, 0), (1, -8, "B"), (3, 0)]),
        algflex.Rules(no_parallels=True, steps=[0, 1, 6]),
    }
    for name in ("solution", "graph solution", "file solution", "graph", "bounds"):
        assert algflex.prove(opened(name), phi)
        assert algflex.count(opened(name), 3).counts
    for name in ("solution", "graph solution", "proof", "refutation", "proof of two"):
        assert algflex.verify(opened(name).certificate())
    assert str(opened("sympy root").evalf(8)) == "1.0046163"  # the root of x^151 - x - 1


@pytest.mark.parametrize("name", ["number", "solution"])
def test_a_pickle_opens_before_algflex_is_imported(name):
    code = "import pickle, sys; print(repr(pickle.load(sys.stdin.buffer)))"
    data = base64.b64decode(SAMPLES[name]["pickle"])
    shown = subprocess.check_output([sys.executable, "-X", "utf8", "-c", code], input=data)
    assert b"(1 + sqrt(5))/2" in shown
