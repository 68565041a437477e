import json

import pytest

import algflex
from algflex import Scheme
from algflex.canon.works import find_work, works
from algflex.cli.running import run


@pytest.fixture(scope="module")
def rows():
    return {row["work"].removeprefix("Missa "): row for row in algflex.repertoire(6)}


def test_two_printed_values_differ_and_both_are_that_of_a_bass_on_top(rows):
    differing = [name for name, row in rows.items() if row["agrees"] is False]
    assert differing == ["O salutaris hostia, Kyrie I", "L'homme armé, Agnus Dei III"]
    for name, top in zip(differing, (0, 6)):
        voices = Scheme.parse(rows[name]["scheme"]).voices
        moved = Scheme((time, pitch, time == top) for time, pitch, _ in voices)
        assert algflex.bounds(moved).lower[:5] == rows[name]["printed"] == "2.420"


def test_what_the_scores_say(rows):
    def values(name):
        return tuple(rows[name][key] for key in ("printed", "decimal", "score_decimal", "agrees"))

    assert values("O salutaris hostia, Christe") == ("2.678", "2.678651", "2.678651", True)
    assert values("O salutaris hostia, Kyrie II") == ("2.683", "2.683923", "2.683923", True)
    assert values("Hercules dux Ferrariae, Agnus Dei II") == ("2", "2.000000", "3.000000", True)
    assert values("Sine nomine, Agnus Dei II")[::2] == ("3.177", "2.631495")
    assert values("Ista est speciosa") == (None, "2.295769", None, None)
    assert all(bool(row["score_scheme"]) == bool(row["score_edition"]) for row in rows.values())


def test_gascongne_is_solved_by_name():
    assert algflex.solve("ista est speciosa").value.degree == 76


def test_a_work_past_the_limit_is_noted():
    rows = algflex.repertoire(max_nodes=10)
    assert (rows[-1]["decimal"], rows[-1]["note"]) == (None, "out of reach")
    assert rows[0]["decimal"] == "3.935"


@pytest.mark.parametrize(
    ("name", "scheme", "words"),
    [
        ("hercules", "{(0,0),(1,0),(2,4)B}", "differs in the score"),
        ("homme arme agnus I", "{(0,0),(1,0),(2,5)}", "only up to equivalence"),
        ("salutaris kyrie II", "{(0,0),(3,-4),(12,-7),(15,-11)B}", "prints no scheme"),
    ],
)
@pytest.mark.parametrize("command", ["solve", "bounds", "compose --length 3"])
def test_a_works_remark_is_shown(name, scheme, words, command, capsys):
    assert run([*command.split(), name]) == 0
    assert words in capsys.readouterr().out
    assert run([*command.split(), name, "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["scheme"], words in document["remark"]) == (scheme, True)
    assert run([*command.split(), scheme]) == 0
    assert words not in capsys.readouterr().out


def test_the_new_work_takes_no_name_from_another():
    *older, newest = works()
    starts = {word[:2].casefold() for work in older for word in str(work).split()}
    assert newest == find_work("gascongne")
    assert not starts & {word[:2].casefold() for word in str(newest).split()}
