"""Commands about many schemes."""

from typing import Annotated, Any

from typer import Argument, Option

import algflex
from algflex import files
from algflex.cli.app import Answer, AsCsv, BoundDigits, StoreFile, command
from algflex.errors import InputError, warn

Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
]


@command("algflex survey --voices 4 --max-span 4 --exact --store four.sqlite")
def survey(
    rules: Any,
    file: Annotated[
        str | None,
        Argument(
            metavar="[FILE]",
            help="Rank the schemes in this file, one on each line, instead of a family.",
            show_default=False,
        ),
    ] = None,
    voices: Annotated[
        int | None, Option(metavar="R", help="Rank the schemes of this many voices.")
    ] = None,
    max_span: Annotated[
        int | None,
        Option(metavar="N", help="Their last voice enters at most this many beats late."),
    ] = None,
    exact: Annotated[bool, Option("--exact", help="Find minimal polynomials, not bounds.")] = False,
    digits: BoundDigits = 6,
    store: StoreFile = None,
    scheduler: Scheduler = None,
    csv: AsCsv = False,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Also write a .csv or .json file."),
    ] = None,
    max_nodes: Annotated[
        int | None, Option(metavar="N", help="Record a graph with more nodes as past the limit.")
    ] = None,
) -> Answer:
    """Rank a whole family of schemes by λ.

    Of schemes that are equivalent, the family has only one.
    """
    if output is not None:
        files.suffix_of(output, (".csv", ".json"))
    rows = algflex.run_survey(
        file, voices=voices, max_span=max_span, exact=exact, digits=digits, rules=rules,
        store=store, scheduler=scheduler, max_nodes=max_nodes,
    )  # fmt: skip
    if output is not None:
        rows.write(output)
    return Answer(rows.to_csv if csv else rows.__str__, rows.to_json)


@command("algflex atlas --value phi")
def atlas(
    value: Annotated[
        str | None,
        Option(
            "--value",
            metavar="VALUE",
            help="List only the schemes with this flexibility, or near this decimal.",
        ),
    ] = None,
    csv: AsCsv = False,
    rebuild: Annotated[
        str | None, Option(metavar="FILE", help="Compute the atlas again, and write its data here.")
    ] = None,
    store: StoreFile = None,
    scheduler: Scheduler = None,
) -> Answer:
    """List the exact version of the paper's table."""
    if rebuild is not None:
        if value is not None or csv:
            warn("--value and --csv do nothing with --rebuild")
        algflex.rebuild_atlas(rebuild, store=store, scheduler=scheduler)
        return Answer(str, lambda: {"written": rebuild})
    if store or scheduler:
        raise InputError("--store and --scheduler go with --rebuild")
    rows = algflex.atlas(value)
    return Answer(rows.to_csv if csv else rows.__str__, rows.to_json)
