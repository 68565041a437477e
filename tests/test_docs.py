"""Every example in the README and the manual runs, and shows what it says."""

import doctest
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import algflex
from algflex import limits
from algflex.cli.running import run
from tests.oracles import ROOT

PAGES = {
    path.name: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}

MANUAL = "\n".join(PAGES.values())


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)


def pages_with(language):
    return sorted(page for page in PAGES if blocks(page, language))


@pytest.mark.parametrize("page", pages_with("console"))
def test_shell_examples(page, capsys):
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        line, _, expected = example.partition("\n")
        assert run(shlex.split(line, comments=True)[1:]) == line.endswith("# exits 1")
        shown = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(expected, shown, doctest.ELLIPSIS), shown


def run_session(page, examples):
    test = doctest.DocTestParser().get_doctest("".join(examples), {}, page, page, 0)
    assert test.examples
    assert doctest.DocTestRunner().run(test) == (0, len(test.examples))


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python_examples(page):
    run_session(page, [block for block in blocks(page, "pycon") if "to_pari" not in block])


@pytest.mark.external
def test_the_python_examples_with_pari():
    run_session("numbers.md", blocks("numbers.md", "pycon"))


def test_no_example_is_of_a_kind_that_nothing_runs():
    fences = {page: re.findall(r"(?m)^ *```(.*)", text)[::2] for page, text in PAGES.items()}
    assert {kind for kinds in fences.values() for kind in kinds} <= {
        "console", "pycon", "sh", "json", "text",
    }  # fmt: skip
    # .ci/run runs the README's, test_cluster.py the survey's, and this file the rest.
    assert {page: len(blocks(page, "sh")) for page in pages_with("sh")} == {
        "README.md": 3, "atlas.md": 1, "performance.md": 1, "surveys.md": 1,
    }  # fmt: skip
    assert [page for page in PAGES if "to_pari" in "".join(blocks(page, "pycon"))] == ["numbers.md"]


def test_ci_runs_each_of_the_readmes_installing_commands():
    keys = re.findall(r"\$\(readme_command '(.*?)'\)", (ROOT / ".ci/run").read_text())
    lines = PAGES["README.md"].splitlines(keepends=True)
    taken = [next(line for line in lines if key in line) for key in keys]
    assert taken == blocks("README.md", "sh")


@pytest.mark.slow
def test_the_command_that_rebuilds_the_atlas(monkeypatch):
    """The whole atlas takes too long, so this stops at span 4, with its 44 classes."""
    monkeypatch.setattr("algflex.paper.atlas._SPAN", 4)
    (line,) = blocks("atlas.md", "sh")
    assert run(shlex.split(line)[1:]) == 0
    rebuilt = json.loads(Path("atlas.json").read_text())
    shipped = json.loads((ROOT / "algflex/paper/atlas.json").read_text())
    assert rebuilt == shipped | {"classes": dict(list(shipped["classes"].items())[:44])}


@pytest.mark.external
def test_the_command_that_runs_the_benchmark():
    """The benchmark itself takes too long, so this only asks it for its parts."""
    line = blocks("performance.md", "sh")[0].splitlines()[-1]
    command = [sys.executable, *shlex.split(line)[1:], "--help"]
    assert "factoring" in subprocess.check_output(command, cwd=ROOT, text=True)


def test_the_example_certificate():
    assert algflex.verify(json.loads(blocks("certificates.md", "json")[0]))


@pytest.mark.slow
@pytest.mark.parametrize("line", sorted(set(re.findall(r"`algflex (.*?)`", PAGES["paper.md"]))))
def test_the_commands_that_check_the_paper(line):
    assert run(shlex.split(line)) == 0


def test_every_public_name_is_in_the_reference():
    assert [n for n in algflex.__all__ if not re.search(rf"\b{n}\b", MANUAL)] == []
    assert all(getattr(algflex, name) for name in algflex.__all__)


def test_every_limit_is_in_the_table():
    for name, value in vars(limits).items():
        if name.isupper():
            shown = {10**9: "10⁹", 10**12: "10¹²"}.get(value, f"{value:,}")
            assert re.search(rf"(?<![0-9,]){shown}(?!,?[0-9])", PAGES["limits.md"]), name


def anchors(text):
    headings = re.findall(r"(?m)^#+ (.*)", text)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            path = ROOT / ("" if page == "README.md" else "docs") / (target or page)
            assert path.exists(), target
            assert not anchor or anchor in anchors(PAGES[path.name]), (page, anchor)
