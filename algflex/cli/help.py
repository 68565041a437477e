"""How `--help` is laid out: commands and options under the purposes that they serve."""

import inspect
from typing import Any

from typer.core import TyperCommand, TyperGroup

from algflex.cli.graph_options import reader_from
from algflex.cli.rule_options import rules_from

COMMANDS = {
    "Find the growth rate λ": ("solve", "bounds", "export"),
    "Prove": ("prove", "verify"),
    "Explore the number": ("analyze", "charpoly", "eigenvector", "plot"),
    "Count": ("count", "recurrence", "automaton"),
    "Music": ("check", "compose", "schemes", "detect", "equivalent"),
    "Many schemes": ("table", "repertoire", "atlas", "survey"),
}
_OWN, _RULES = "Options", "Rules of a canon"
_OPTIONS = {
    _OWN: (),
    "Reading a graph file": inspect.signature(reader_from).parameters,
    _RULES: inspect.signature(rules_from).parameters,
    "Running": ("as_json", "jobs", "max_nodes", "store", "scheduler", "help"),
}
_SCHEMES = (
    'A scheme such as "{(0,0),(1,-8)B,(3,0)}" lists the voices of a canon. The voice (1,-8) '
    "enters 1 beat late and 8 steps of the scale lower, and B marks it as the bass. Part of a "
    'work\'s name, such as "primi toni", stands for its scheme.'
)
_INTERVALS = (
    "Intervals count steps from zero: 0 is a unison, 1 a second, 2 a third, 3 a fourth and 4 a "
    "fifth."
)
_LISTS = "A LIST of them looks like 1,6, or is the word none."


class Program(TyperGroup):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))  # so that all the sections line up
        for purpose, names in COMMANDS.items():
            present = [self.commands[name] for name in names if name in self.commands]
            rows = [(str(c.name).ljust(width), _first_paragraph(c.help)) for c in present]
            _section(formatter, purpose, rows)
        _section(formatter, _OWN, [p.get_help_record(ctx) for p in self.get_params(ctx)])
        _section(formatter, "Schemes", [], f"{_SCHEMES} {_INTERVALS}")

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        _example(formatter, self.epilog)


class Command(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*(str(argument.metavar) for argument in self._arguments()), "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        arguments = [(str(a.metavar), a.help or "") for a in self._arguments()]
        _section(formatter, "Arguments", arguments)
        sections: dict[str, list[Any]] = {title: [] for title in _OPTIONS}
        for option in self.get_params(ctx):
            if option.param_type_name == "option":
                title = next((t for t, names in _OPTIONS.items() if option.name in names), _OWN)
                sections[title].append(option.get_help_record(ctx))
        for title, rows in sections.items():
            _section(
                formatter, title, rows, f"{_INTERVALS} {_LISTS}" if title == _RULES and rows else ""
            )
        if sections[_RULES]:
            _section(formatter, "Schemes", [], _SCHEMES)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        _example(formatter, self.epilog)

    def _arguments(self) -> list[Any]:
        return [parameter for parameter in self.params if parameter.param_type_name == "argument"]


def _section(formatter: Any, title: str, rows: list[Any], text: str = "") -> None:
    rows = [row for row in rows if row]
    if rows or text:
        with formatter.section(title):
            if text:
                formatter.write_text(text)
            if rows:
                formatter.write_dl(rows)


def _example(formatter: Any, line: str | None) -> None:
    """On one line, however long, so that it can be copied."""
    formatter.write(f"\nExample:\n  {line}\n")


def _first_paragraph(text: str | None) -> str:
    return " ".join((text or "").partition("\n\n")[0].split())
