"""Every example in the README and the manual runs, and shows what it says."""

import doctest
import json
import re
import shlex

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


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python_examples(page):
    test = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page, page, 0)
    assert doctest.DocTestRunner().run(test) == (0, len(test.examples))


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


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        for target in re.findall(r"\]\(([^)#]+)", text):
            assert (ROOT / ("" if page == "README.md" else "docs") / target).exists(), target
