import contextlib
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import algflex
from algflex import Scheme
from tests.oracles import DATA

CAUSES = {
    "several works match: list them": "several works match.*Papae Marcelli.*Primi toni",
    "no such work: suggest Primi toni": "no such work.*did you mean.*Primi toni",
}


@pytest.mark.parametrize("case", json.loads((DATA / "typed-schemes.json").read_text()))
def test_schemes_as_people_type_them(case):
    if "means" in case:
        assert str(Scheme.parse(case["typed"])) == case["means"]
    else:
        with pytest.raises(algflex.InputError, match=CAUSES.get(case["error"], case["error"])):
            algflex.solve(case["typed"])


@pytest.mark.parametrize(
    ("name", "scheme"),
    [
        ("GIA FU", "{(0,0),(4,-4)B,(8,3)}"),
        ("l’homme armé agnus dei I", "{(0,0),(1,0),(2,5)}"),
        ("homme arme agnus dei 2", "{(0,0),(1,0),(3,0)}"),
        ("Ad fugam, Pleni", "{(0,0)B,(1,3),(3,7)}"),
        ("replea", "{(0,0),(8,7),(12,3)}"),
    ],
)
def test_works_match_whatever_the_case_and_accents(name, scheme):
    assert str(Scheme.parse(name)) == scheme


@pytest.mark.parametrize("text", ["(0,0)", "{(0,0)}", "0,0", "[[0, 0]]", "{0,0}"])
def test_one_voice(text):
    assert Scheme.parse(text).voices == ((0, 0, False),)


@pytest.mark.parametrize(
    "text", ["{(0,0),(1,2,3)}", "{(0,0),1,(2,3)}", "(0,0))", "{(0,0),(1,2]}", "salutaris"]
)
def test_doubtful_text_is_refused(text):
    with pytest.raises(algflex.InputError):
        Scheme.parse(text)


@given(st.text() | st.text("(){}[],; -+0123Bb\\$.t"))
def test_any_text_gives_a_scheme_or_our_error(text):
    with contextlib.suppress(algflex.AlgflexError):
        scheme = Scheme.parse(text)
        assert Scheme.parse(str(scheme)) == scheme


@given(st.text() | st.text("0123456 ,ABCGb#.-\n"))
def test_any_text_gives_a_melody_or_our_error(text):
    with contextlib.suppress(algflex.AlgflexError):
        assert set(algflex.check("0,0", text + " ").melody) <= set(range(7))


@pytest.mark.parametrize(
    "text",
    [
        r"\mathcal{S}_{1,3} = \left\{(0,0), (1,{-}8)^{\mathrm{B}}, (3,0)\right\}",
        r"$\bigl\{(0{,}0),\ (1,-{8})_B,\quad(3,0)\bigr\}$",
        "3 voices = {(0,0),(1,-8)B,(3,0)}",
        "（0，0），（１，－８）Ｂ，（3，0）",
    ],
)
def test_latex_is_read_as_it_would_print(text):
    assert str(Scheme.parse(text)) == "{(0,0),(1,-8)B,(3,0)}"


@pytest.mark.parametrize(
    "text",
    [
        r"\{(0,0),(1\,2)\}",
        r"\{(0,0),(1,\bar{2})\}",
        r"\{(0,0),(1,2),\ldots\}",
        r"\{(0,0),(1,2^2)\}",
        "{(0,0),(1,2²)}",
        "{(0,0),(1,4)} {(2,0),(3,3)}",
        "0,0 1,4 = 0,0 2,1",
        "{(0,0),(1,4)} = {(0,0),(2,1)}",
    ],
)
def test_a_scheme_is_never_read_as_another(text):
    with pytest.raises(algflex.InputError):
        Scheme.parse(text)
