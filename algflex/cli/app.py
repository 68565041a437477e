"""The application, and the options that commands share."""

import functools
import inspect
import json
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import typer
from typer import Argument, Option

import algflex
from algflex import files, workers
from algflex.cli import console
from algflex.cli.exit_codes import NEGATIVE_VERDICT
from algflex.cli.graph_options import Reader, reader_from, say_readings
from algflex.cli.help import Command, Program
from algflex.cli.rule_options import rules_from
from algflex.errors import InputError, quote, warn
from algflex.graphs.readings import recording

app = typer.Typer(
    cls=Program,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    invoke_without_command=True,
    epilog='algflex solve "{(0,0),(1,-8)B,(3,0)}"',
    context_settings={"max_content_width": 100},
)

Words = Annotated[
    list[str] | None,
    Argument(
        metavar="SOURCE",
        help="A scheme, a work's name, a file of a graph or an automaton, or - for standard input.",
        show_default=False,
    ),
]
Digits = Annotated[int, Option(metavar="N", help="Give this many digits after the point.")]
BoundDigits = Annotated[
    int, Option(metavar="N", help="Make the lower and upper bounds at most 10^-N apart.")
]
MaxNodes = Annotated[int, Option(metavar="N", help="Refuse a graph with more nodes.")]
MaxSpan = Annotated[
    int, Option(metavar="N", help="Go up to this span, the time of the last entry.")
]
AsCsv = Annotated[bool, Option("--csv", help="Print CSV.")]
StoreFile = Annotated[
    str | None, Option(metavar="FILE", help="Keep results in this SQLite file, and reuse them.")
]
OutputFile = Annotated[
    str | None, Option("--output", "-o", metavar="FILE", help="Write to this file.")
]
CertificateFile = Annotated[
    str | None, Option(metavar="FILE", help="Write a certificate, which algflex verify can check.")
]


@app.callback()
def _top(
    context: typer.Context,
    version: Annotated[bool, Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Exact, proved growth rates of musical canons, graphs and automata.

    The growth rate λ is the factor by which the number of valid melodies, walks or words grows
    with each further step, in the long run. For a canon, it is the flexibility of Evan O'Dorney's
    paper "Renaissance canons with asymmetric schemes".

    "algflex COMMAND --help" explains one command.
    """
    if version or context.invoked_subcommand is None:
        console.show(f"algflex {algflex.__version__}" if version else context.get_help())
        raise typer.Exit


class CommandFailed(Exception):
    """Carries an error past Typer, which takes an EOFError for Ctrl-C and exits 1 on EPIPE."""


@dataclass(frozen=True)
class Answer:
    """A result: `text` for a person, `document` for --json, and whether the claim holds."""

    text: Callable[[], str]
    document: Callable[[], dict[str, Any]] = dict
    holds: bool = True

    @classmethod
    def of(cls, result: Any, *, holds: bool = True) -> "Answer":
        return cls(result.__str__, result.to_json, holds)


# A command with a parameter of one of these names gets that function's options, and its result.
_GROUPS: dict[str, Callable[..., object]] = {"read": reader_from, "rules": rules_from}
_WRITTEN = ("output", "certificate", "rebuild")  # the options that name a file to replace
_CHANGED = (*_WRITTEN, "store")  # and the one that names a file to add to


def _everywhere(
    as_json: Annotated[bool, Option("--json", help="Print one JSON document.")] = False,
    jobs: Annotated[
        int | None, Option(metavar="N", help="Use this many cores.  [default: all]")
    ] = None,
) -> None:
    """Only its signature matters."""


def command(example: str, *, with_json: bool = True) -> Callable[[Callable[..., Answer]], None]:
    """Register a command. It gains --json and --jobs, and the options of each group it takes."""

    def register(function: Callable[..., Answer]) -> None:
        own = dict(inspect.signature(function).parameters)
        groups = {
            name: inspect.signature(build).parameters
            for name, build in _GROUPS.items()
            if own.pop(name, None)
        }
        grouped = [p for options in groups.values() for p in options.values()]
        shared = list(inspect.signature(_everywhere).parameters.values())[not with_json :]

        def invoke(jobs: int | None, as_json: bool = False, **given: Any) -> None:
            _require_destinations(given, as_json)
            for name, options in groups.items():
                given[name] = _GROUPS[name](**{option: given.pop(option) for option in options})
            try:
                with workers.using_jobs(jobs), console.progress_line(), recording() as readings:
                    answer = function(**given)
                    text = json.dumps(answer.document()) if as_json else answer.text()
            except (EOFError, OSError) as error:
                raise CommandFailed(error) from error
            if given.get("certificate") == "-":
                text = ""  # or the certificate could not be piped on
            say_readings(readings, text)
            if text:
                console.show(text)
            raise typer.Exit(0 if answer.holds else NEGATIVE_VERDICT)

        parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*own.values(), *grouped, *shared)]
        functools.update_wrapper(invoke, function)
        vars(invoke)["__signature__"] = inspect.Signature(parameters)
        invoke.__annotations__ = {p.name: p.annotation for p in parameters}
        # Unknown options reach `positional`, since a value may start with a minus.
        settings = {"ignore_unknown_options": "words" in own}
        app.command(function.__name__, cls=Command, epilog=example, context_settings=settings)(
            invoke
        )

    return register


def _require_destinations(given: dict[str, Any], as_json: bool) -> None:
    """Refuse now what could not be written after the work, or is named for anything else too."""
    used = list(_files_named(given))
    for key, name in used:
        if key in _CHANGED and (name.startswith("--") or (key, name) == ("store", "-")):
            warn(f"--{key} takes {quote(name)} as the name of a file")
        if key in _WRITTEN:
            files.require_writable(name)
            if any(k != key and files.would_replace(name, other) for k, other in used):
                raise InputError(f"cannot write {files.name_of(name)}: this command also uses it")
    if as_json + sum(given.get(key) == "-" for key in _WRITTEN) > 1:
        raise InputError("two documents would go to standard output: give one a file")


def _files_named(given: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Each option, with the files that it names. An input counts only if there is such a file."""
    for key, value in given.items():
        words = value if isinstance(value, list | tuple) else [value]
        for word in (word for word in words if isinstance(word, str)):
            if key in _CHANGED:
                yield key, word
            elif os.path.isfile(path := "/dev/stdin" if word == "-" else os.path.expanduser(word)):
                yield key, path


def positional(words: list[str] | None, *names: str) -> list[str]:
    """One word for each name. A single argument that the shell has split is put together again."""
    words = words or []
    for word in words:
        if re.fullmatch(r"--[A-Za-z].*|-[A-Za-z]", word):
            raise InputError(f"no such option: {word}")
    if len(names) == 1 and words:
        expanded = not any("," in word for word in words) and any(
            w.count("(") != w.count(")") for w in words
        )
        return [("," if expanded else " ").join(words)]
    if len(words) < len(names):
        raise InputError(f"no {names[len(words)]} given")
    if len(words) > len(names):
        raise InputError(
            f"expected {' and '.join(names)}, but got {len(words)} arguments: put each in quotes"
        )
    return words


def source(words: list[str] | None, read: Reader) -> Any:
    return read(positional(words, "scheme or file")[0])


def store_at(path: str | None) -> "algflex.Store | None":
    return None if path is None else algflex.Store(path)
