import json
from pathlib import Path

import pytest

from algflex.cli.running import run
from algflex.graphs.catalogue import NAMED

READ_AS = "an edge list, undirected, 3 nodes, 3 edges, weights from the column 'n'"
FILE = ["t.csv", "--undirected", "--weight", "n"]
WITH_JSON = [
    "solve",
    "bounds",
    "count",
    "recurrence",
    "charpoly",
    "analyze",
    "prove",
]


@pytest.fixture(autouse=True)
def _triangle(_in_an_empty_folder):
    Path("t.csv").write_text("from,to,n\na,b,2\nb,c,2\na,c,2")


@pytest.mark.parametrize("command", WITH_JSON)
def test_text_and_json_say_how_the_file_was_read(command, capsys):
    line = [command, *FILE, *["4"] * (command == "prove")]
    assert run(line) == 0
    assert "".join(capsys.readouterr()).count(READ_AS) == 1
    assert run([*line, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["read_as"] == READ_AS


@pytest.mark.parametrize(
    "words", ["export --to mtx", "export --to pari", "count --bfile", "plot growth -o g.svg"]
)
@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # as Python does outside pytest
def test_where_the_output_is_data_standard_error_says_it(words, capsys):
    assert run([*words.split(), *FILE]) == 0
    shown = capsys.readouterr()
    assert shown.err == f"algflex: t.csv was read as {READ_AS}\n" and READ_AS not in shown.out


@pytest.mark.parametrize("flags", [[], ["--undirected"]])
def test_the_node_limit_reaches_the_reader(flags, capsys):
    Path("g.edges").write_text("a b\nb c\nc d -1")
    assert run(["solve", "g.edges", "--max-nodes", "2", *flags]) == 3
    assert "line 2: the graph has at least 3 nodes" in capsys.readouterr().err


def test_a_bare_edge_list_stays_directed_with_a_hint(capsys):
    Path("t.edgelist").write_text("a b\nb c\na c")
    assert run(["solve", "t.edgelist", "--json"]) == 0
    shown = capsys.readouterr()
    assert json.loads(shown.out)["minpoly"] == ["0", "1"] and "--undirected" in shown.err


def test_the_help_names_every_format(capsys):
    run(["solve", "--help"])
    shown = capsys.readouterr().out
    assert [name for name in NAMED if name not in shown] == []


def test_the_flags_reach_both_files_of_a_claim():
    Path("u.edges").write_text("from to n\nx y 4")
    assert run(["prove", *FILE, "u.edges"]) == 0


def test_only_charpoly_takes_negative_entries(capsys):
    Path("t.csv").write_text("from,to,n\na,a,1\nb,b,1\na,b,-1")
    assert run(["charpoly", *FILE, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["polynomial"] == ["0", "-2", "1"]
    assert run(["solve", *FILE]) == 2
    assert "line 4: '-1' is negative" in capsys.readouterr().err
