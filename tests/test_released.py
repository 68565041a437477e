"""What a program written for an earlier release relies on is still there."""

import json

import numpy as np
import pytest

import algflex
from algflex import AlgebraicNumber as N
from tests import samples
from tests.oracles import DATA


def test_every_released_name_parameter_attribute_flag_and_key_is_still_there():
    today, released = samples.surface(samples.results().values()), samples.recorded_surface()
    assert "solve" in released["algflex"]
    lost = {owner: facts - today[owner] for owner, facts in released.items()}
    assert [(owner, fact) for owner, facts in lost.items() for fact in facts] == []


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (r"\sqrt12", "2*sqrt(3)"),
        ("$2^10$", "1024"),
        ("2·3", "6"),
        (r"4\frac{1}{2}", "2"),
        ("1.5(2)", "3"),
        ("2³√2", "8*sqrt(2)"),
        (r"2*\(1+\sqrt5\)", "2 + 2*sqrt(5)"),
        ("(-1)^(2/5) - (-1)^(1/5)", "2"),
    ],
)
def test_a_released_certificate_opens_though_its_text_is_now_refused(text, meant):
    with pytest.raises(algflex.InputError):
        N(text)
    certificate = json.loads((DATA / "certificate-v1.json").read_text())  # of the golden ratio
    certificate["claim"] = {"relation": "<", "value": {"text": text}}
    with pytest.warns(algflex.AlgflexWarning, match="as the first release read it"):
        verdict = algflex.verify(certificate)
    assert verdict.valid
    assert verdict.value_read["decimal"] == N(meant).decimal()


def test_a_text_that_no_release_read_is_refused_in_a_certificate():
    certificate = json.loads((DATA / "certificate-v1.json").read_text())
    certificate["claim"]["value"] = {"text": "1·618 +"}
    with pytest.raises(algflex.InputError, match="1·618"):
        algflex.verify(certificate)


def test_a_result_does_not_depend_on_how_its_scheme_was_named():
    name, scheme = "sine nomine", algflex.Scheme.parse("sine nomine")
    assert algflex.check(name, "B C").remark
    assert algflex.check(name, "B C") == algflex.check(scheme, "B C")
    assert algflex.compose(name, 3, seed=1) == algflex.compose(scheme, 3, seed=1)


def test_a_comparison_with_a_numpy_scalar_is_a_plain_truth_value():
    assert (np.float64(2) < N("phi")) is False
