import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

import algflex
from algflex import files
from algflex.cli.app import app
from algflex.cli.running import run
from tests.oracles import COMMAND, FIBONACCI, NO_CYCLE

F = shlex.quote(FIBONACCI)


@pytest.mark.parametrize(
    ("line", "code", "expected"),
    [
        (f"solve {F} --digits 3 --method sparse", 0, {"decimal": "1.618", "degree": 2}),
        ("solve 0,0 1,-8B 3,0", 0, {"scheme": FIBONACCI}),
        ("solve '(0' '0)' '(1' '-8)B' '(3' '0)'", 0, {"scheme": FIBONACCI}),
        ("solve non nobis --jobs 1", 0, {"scheme": "{(0,0),(1,-3),(3,-7)B}"}),
        (
            "solve '0,0B 1,7 2,14' --preset chromatic --digits 4",
            0,
            {"decimal": "4.0943", "degree_bound": None},
        ),
        (
            "solve '0,0 1,0' --modulus 5 --forbid 1 --forbid-above-bass none",
            0,
            {"closed_form": "3"},
        ),
        (
            "charpoly 0,0",
            0,
            {
                "components": [
                    {
                        "nodes": 1,
                        "complete": True,
                        "factors": [{"poly": ["-7", "1"], "multiplicity": 1}],
                    }
                ]
            },
        ),
        (f"prove {F} phi", 0, {"verdict": "proved", "relation": "="}),
        (f"prove {F} -phi", 1, {"verdict": "refuted", "relation": ">"}),
        ("bounds 0,0 --digits 1", 0, {"lower": "7.000", "upper": "7.000"}),
        (f"count {F} --up-to 3", 0, {"counts": ["7", "28", "42"]}),
        (f"count {F} --at 5", 0, {"count": "112"}),
        (f"recurrence {F}", 0, {"coefficients": ["1", "1"], "valid_from": 4}),
        (f"equivalent {F} accepit", 1, {"equivalent": False, "steps": []}),
        (
            "analyze --value 'sqrt(2)'",
            0,
            {"perron": False, "norm": "-2", "discriminant": "8", "signature": [2, 0]},
        ),
        (f"check {F} 0,3,6", 0, {"valid": True, "violations": []}),
        (f"check {F} 0,0", 1, {"valid": False}),
        (f"compose {F} --length 3 --start 0,1", 0, {"melody": [0, 1, 4], "count": "1"}),
        (f"compose '{NO_CYCLE}' --length 20", 1, {"melody": None}),
    ],
)
def test_json_and_exit_codes(line, code, expected, capsys):
    assert run([*shlex.split(line), "--json"]) == code
    document = json.loads(capsys.readouterr().out)
    assert {key: document[key] for key in expected} == expected
    assert run(shlex.split(line)) == code
    assert capsys.readouterr().out.strip()


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        ("solve", 2, "no scheme or file given"),
        ("survey --voices 2 --max-span 1 -o -", 2, "- has no suffix"),
        (f"prove {F} 2cos(36)", 2, "such as pi/5 or 36°"),
        ("solve agnus", 2, "several works"),
        ("frobnicate", 2, "No such command"),
        (f"solve {F} --digits -1", 2, "at least 0"),
        (f"solve {F} --digits x", 2, "--digits"),
        (f"solve {F} --digits 99999999999", 3, "past the limit"),
        (f"solve {F} --method fast", 2, "no method"),
        (f"solve {F} --digts 5", 2, "no such option"),
        (f"solve {F} --jobs 0", 2, "at least 1"),
        (f"solve {F} --forbid 1,9", 2, "outside 0 to 6"),
        (f"solve {F} --modulus 999", 3, "past the limit"),
        (f"solve {F} --certificate no/c.json", 2, "no such folder"),
        ("solve missing.csv", 2, "cannot read"),
        ("solve '{(0,0),(1,0),(40,0)}'", 3, "--max-nodes"),
        ("bounds '0,0 1,0 999999,0'", 3, "span"),
        ("prove 0,0 1,4 5", 2, "quotes"),
        (f"prove {F}", 2, "no value"),
        (f"prove {F} pi", 2, "not algebraic"),
        (f"prove {F} 9^9^9^9", 3, "past the limit"),
        (f"prove {F} \"__import__('os')\"", 2, "unknown name"),
        (f"prove {F} tau", 2, "unknown name"),
        ("verify .", 2, "cannot read"),
        (f"export {F}", 2, "--to"),
        (f"export {F} -o x.m", 2, "--to"),
        ("table --max-span 99", 3, "past the limit"),
        ("plot pie -o x.png", 2, "no plot kind"),
        ("plot graph -o x.png", 2, "takes a source"),
        (f"compose {F} --length 4 -o x.mp3", 2, "must end in"),
        ("survey --voices 3", 2, "--max-span"),
        ("analyze", 2, "either"),
        (f"count {F} --at 1 --up-to 2", 2, "either"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_no_file(line, code, cause, capsys):
    assert run(shlex.split(line)) == code
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err
    assert not list(Path().iterdir())


def test_a_certificate_goes_there_and_back(capsys):
    assert (
        run(["prove", FIBONACCI, "phi", "--certificate", "c.json"])
        == run(["verify", "c.json"])
        == 0
    )
    Path("c.json").write_text(Path("c.json").read_text().replace("phi", "2"))
    assert run(["verify", "c.json"]) == 1
    assert "'claim' fails" in capsys.readouterr().out


@pytest.mark.parametrize("command", app.registered_commands, ids=lambda command: command.name)
def test_the_example_in_each_help_runs(command, capsys):
    assert run([command.name, "--help"]) == 0
    example = shlex.split(capsys.readouterr().out.partition("Example:")[2])
    assert example[:2] == ["algflex", command.name]
    if command.name == "detect":
        algflex.compose(FIBONACCI, 20, seed=1).write("canon.mid")
    assert run(["solve", FIBONACCI, "--certificate", "phi.json"]) == run(example[1:]) == 0


def test_a_failed_write_leaves_the_earlier_file_whole(monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    files.write("p.gp", "earlier")
    monkeypatch.setattr("os.fsync", full)
    assert run(["export", FIBONACCI, "-o", "p.gp"]) == 2
    assert [path.read_text() for path in Path().iterdir()] == ["earlier"]


@pytest.mark.parametrize("command", [None, *app.registered_commands], ids=lambda c: c and c.name)
def test_help_is_in_words(command, capsys):
    assert run([command.name, "--help"] if command else ["--help"]) == 0
    shown = " ".join(capsys.readouterr().out.split())
    assert not re.search(r"<\w|\{[A-Z]|\[\[[A-Z]|[a-z]\.\.\.|None", shown)
    assert ("--forbid" in shown or not command) == ("count steps from zero" in shown)
    assert command or all(f" {c.name} " in shown for c in app.registered_commands)


@pytest.mark.parametrize(
    "line",
    [
        "prove g.csv 2 --certificate ./g.csv",
        "count g.csv -o g.csv",
        "count ~/g.csv -o g.csv",
        "count g.csv -o ~/g.csv",
        "count g.csv -o link.csv",
        "solve g.csv --store new --certificate ./new",
    ],
)
def test_a_command_never_writes_over_another_of_its_files(line, capsys, monkeypatch):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    Path("g.csv").write_text("2")
    Path("link.csv").hardlink_to("g.csv")
    assert (run(line.split()), Path("g.csv").read_text()) == (2, "2")
    assert "also uses it" in capsys.readouterr().err
    assert not Path("new").exists()


@pytest.mark.parametrize(
    "line", ["solve fibonacci --certificate fibonacci", "table --max-span 2 -o -"]
)
def test_a_destination_that_replaces_nothing_is_taken(line):
    assert run(line.split()) == 0


@pytest.mark.parametrize(
    "line",
    [
        "solve fibonacci --certificate -",
        "prove fibonacci phi --certificate -",
        "recurrence fibonacci --certificate -",
        "automaton --regex a* -o -",
    ],
)
def test_standard_output_holds_one_document(line, capfd):
    assert run(line.split()) == 0
    assert json.loads(capfd.readouterr().out)["format"].startswith("algflex")
    assert run([*line.split(), "--json"]) == 2
    assert not capfd.readouterr().out


@pytest.mark.parametrize("name", ["verify", "solve"])
def test_a_closed_standard_input(name, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    assert run([name, "-"]) == 2


def test_the_commands_line_up_in_the_help(capsys):
    assert run(["--help"]) == 0
    entries = re.findall(r"(?m)^  [a-z]+  +", capsys.readouterr().out)
    assert len(entries) == len(app.registered_commands) and len(set(map(len, entries))) == 1


def test_one_complex_pair_is_singular(capsys):
    assert run(["analyze", "--value", "cbrt(2)"]) == 0
    assert "1 real, 1 complex pair\n" in capsys.readouterr().out


@pytest.mark.parametrize("flags", ["", "--value 2", "--csv"])
def test_flags_that_a_rebuild_ignores_bring_a_warning(flags, capsys, monkeypatch):
    rebuilt = []
    monkeypatch.setattr("algflex.rebuild_atlas", lambda path, **options: rebuilt.append(path))
    assert (run(f"atlas --rebuild a.json {flags}".split()), rebuilt) == (0, ["a.json"])
    assert ("do nothing" in capsys.readouterr().err) == bool(flags)


@pytest.mark.parametrize("flags", ["--store -", "--certificate --json"])
def test_an_unlikely_file_name_brings_a_warning(flags, capsys):
    assert run(f"solve fibonacci {flags}".split()) == 0
    assert "as the name of a file" in capsys.readouterr().err


def test_standard_input_is_not_written_over():
    Path("m.txt").write_text("1 1\n1 0\n")
    with open("m.txt") as matrix:
        command = [*COMMAND, "solve", "-", "--certificate", "m.txt"]
        assert subprocess.run(command, stdin=matrix, capture_output=True).returncode == 2
    assert Path("m.txt").read_text() == "1 1\n1 0\n"


def test_a_file_on_standard_output_may_go_unread():
    reading, writing = os.pipe()
    os.close(reading)
    command = [*COMMAND, "count", "fibonacci", "-o", "-"]
    ended = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (0, b"")
