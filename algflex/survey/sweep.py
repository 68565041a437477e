"""Sweeping a family of schemes."""

import json
import os
from collections.abc import Generator, Iterable
from contextlib import closing
from decimal import Decimal
from typing import Any

from algflex import files, limits, markup, progress
from algflex.canon.equivalence import normal_form
from algflex.canon.families import family, read_schemes
from algflex.canon.listing import Listing
from algflex.canon.rules import Rules, rules_or_paper
from algflex.canon.scheme import Scheme, as_scheme
from algflex.errors import InputError
from algflex.numerals import plural
from algflex.survey import executors
from algflex.survey.pace import Pace
from algflex.survey.store import Store, load_results, require_writable, save_result
from algflex.survey.tasks import Outcome, Record, Task

_BOUNDED = ("scheme", "status", "lower", "upper")
_EXACT = (*_BOUNDED, "nodes", "degree", "decimal", "sha256", "minpoly")
RESUME = "with --store it can be interrupted and resumed"
_TRY_BOUNDS = "without --exact a survey gives proved bounds far sooner"


class Survey(Listing):
    """Rows ranked by flexibility, the largest first; those without a value come last.

    It is a list of dictionaries, as `pandas.DataFrame` takes it. Each has the `scheme`, a `status`,
    a `message`, and `lower` and `upper` bounds. An exact survey adds `nodes`, `degree`, `decimal`,
    `sha256` and `minpoly`.

    >>> run_survey(["{(0,0),(1,4)}"], digits=1).to_csv().splitlines()[1]
    '"{(0,0),(1,4)}",ok,5.000,5.000,'
    """

    def _table(self) -> tuple[list[str], markup.Rows]:
        exact = any("degree" in row for row in self)
        header = ["rank", "scheme", "λ ≈", "degree"] if exact else ["rank", "scheme", "λ ≥", "λ ≤"]

        def shown(rank: int, row: Record) -> list[object]:
            if row["status"] != "ok":
                return ["", row["scheme"], row["status"], row["message"]]
            values = (
                (f"{Decimal(row['decimal']):.12f}", row["degree"])
                if exact
                else (row["lower"], row["upper"])
            )
            return [rank, row["scheme"], *values]

        return header, [shown(rank, row) for rank, row in enumerate(self, 1)]

    def _caption(self) -> str:
        missing = sum(row["status"] != "ok" for row in self)
        return plural(len(self), "scheme") + f", {missing:,} without a value" * bool(missing)

    def write(self, path: files.FilePath) -> None:
        """Write the rows to `path`, as `.csv` or `.json`."""
        as_csv = files.suffix_of(path, (".csv", ".json")) == ".csv"
        files.write(path, self.to_csv() if as_csv else json.dumps(self.to_json()) + "\n")

    def to_json(self) -> dict[str, Any]:
        return {"format": "algflex survey", "version": 1, **super().to_json()}


def run_survey(
    schemes: Iterable[Scheme | str] | files.FilePath | None = None,
    *,
    voices: int | None = None,
    max_span: int | None = None,
    exact: bool = False,
    digits: int = 6,
    rules: Rules | None = None,
    store: Store | files.FilePath | None = None,
    scheduler: str | None = None,
    max_nodes: int | None = None,
) -> Survey:
    """Bound, or with `exact` solve, one scheme of each class with so many voices up to a span.

    Args:
        schemes: Schemes, or the path of a file of them, to survey instead of a family.
        voices: The family's number of voices.
        max_span: The family's largest span.
        exact: Whether to find minimal polynomials instead of bounds.
        digits: How many digits after the point the bounds settle.
        rules: What makes a melody valid; by default the paper's rules.
        store: A `Store` or its path. Whatever it holds is not computed again.
        scheduler: The address of a Dask scheduler to run on, instead of this machine's cores.
        max_nodes: A scheme whose graph is larger is recorded as past the limit.

    Returns:
        A `Survey`: one row for each scheme, the most flexible first.

    >>> run_survey(["fibonacci", "{(0,0),(1,4)}"], exact=True)[0]["minpoly"]
    ['-5', '1']
    """
    rules = rules_or_paper(rules)
    limits.require("the number of digits", digits, limits.TABLE_DIGITS)
    usual = limits.SOLVE_NODES if exact else limits.BOUNDS_NODES
    max_nodes = limits.require(
        "the node limit", usual if max_nodes is None else max_nodes, 2**32 - 1, least=1
    )
    tasks = {
        scheme: Task(normal_form(scheme, rules=rules), rules, None if exact else digits, max_nodes)
        for scheme in _members(schemes, voices, max_span, rules)
    }
    shelf = store if store is None or isinstance(store, Store) else Store(store)
    distinct = {task.key: task for task in tasks.values()}
    stored = load_results(shelf, list(distinct)) if shelf else ()
    records = {key: record for key, record in stored if _stands(record, max_nodes)}
    pending = sorted(
        (t for key, t in distinct.items() if key not in records), key=lambda t: -t.size
    )
    if shelf and pending:
        require_writable(shelf)

    pace = Pace(pending)
    with (
        progress.forecast(_TRY_BOUNDS if exact else RESUME),
        progress.stage("Survey", len(distinct)) as advance,
        closing(_run(pending, scheduler, pace)) as run,
    ):
        advance(len(records))
        for task, outcome in run:
            records[task.key] = outcome.record
            if shelf:
                save_result(shelf, task.key, outcome.record, outcome.roots)
            pace.finish(task)
            advance(1)

    columns = (*(_EXACT if exact else _BOUNDED), "message")
    found = ({**records[task.key], "scheme": str(scheme)} for scheme, task in tasks.items())
    rows: list[Record] = [{column: record.get(column) for column in columns} for record in found]
    rows.sort(key=lambda row: row["scheme"])
    rows.sort(key=lambda row: Decimal(row["lower"] or -1), reverse=True)
    return Survey(rows, rules)


def _members(
    schemes: Iterable[Scheme | str] | files.FilePath | None,
    voices: int | None,
    max_span: int | None,
    rules: Rules,
) -> list[Scheme]:
    if schemes is None and voices is not None and max_span is not None:
        return family(voices, max_span, rules)
    if schemes is None or voices is not None or max_span is not None:
        raise InputError("a survey takes --voices with --max-span, or else a file of schemes")
    if isinstance(schemes, str | os.PathLike):
        return read_schemes(schemes)
    if not isinstance(schemes, Iterable):
        raise InputError("schemes must be a list of schemes, or the path of a file of them")
    return list(map(as_scheme, schemes))


def _stands(record: Record, max_nodes: int) -> bool:
    """A failure is tried again, and so is a refusal once the limit has been raised."""
    return bool(record["status"] == "ok" or record.get("max_nodes", 0) >= max_nodes)


def _run(
    tasks: list[Task], scheduler: str | None, pace: Pace
) -> Generator[tuple[Task, Outcome], None, None]:
    if scheduler is None:
        yield from executors.run_locally(tasks, pace)
    elif tasks:
        yield from executors.run_on_cluster(tasks, scheduler, pace)
