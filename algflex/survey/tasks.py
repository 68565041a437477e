"""The work of a survey on one scheme. It runs in a worker, and touches no file."""

import json
import time
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from algflex import progress, workers
from algflex.algebra.polynomials import digest, strings
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme
from algflex.canon.windows import estimate_nodes
from algflex.errors import LimitError
from algflex.growth.bounds import bounds
from algflex.growth.solution import solve
from algflex.numbers.number import root_of
from algflex.numerals import outward
from algflex.spectral.memory import RootStore

Record = dict[str, Any]

DECIMALS = 50
_LISTED_DEGREE = 1_000
_REPORT_EVERY = 1  # seconds
# So many nodes add the time of the smallest scheme: to bounds; to an exact value, whose small cases
# grow in proportion; and to the part of that which grows as the square.
_BOUNDS_NODES, _EXACT_NODES, _SQUARED_NODES = 3_000, 150, 900


@dataclass(frozen=True)
class Task:
    """A scheme in normal form. `digits` is None for the exact value."""

    scheme: Scheme
    rules: Rules
    digits: int | None
    max_nodes: int

    @property
    def key(self) -> str:
        wanted = "exact" if self.digits is None else self.digits
        return json.dumps([str(self.scheme), self.rules.to_json(), wanted], sort_keys=True)

    @cached_property
    def size(self) -> float:
        return estimate_nodes(self.scheme, self.rules)

    @property
    def cost(self) -> float:
        """About how many times as long it takes as the smallest scheme does."""
        if self.size > self.max_nodes:
            return 1
        if self.digits is None:
            return 1 + self.size / _EXACT_NODES + (self.size / _SQUARED_NODES) ** 2
        return 1 + self.size / _BOUNDS_NODES


class Report(NamedTuple):
    """What a worker expects of the task with this `key`."""

    key: str
    share_done: float
    seconds_left: float


@dataclass
class Outcome(RootStore):
    """A task's record, and the roots found on the way, for the client to store."""

    record: Record = field(default_factory=dict)
    roots: dict[str, Record] = field(default_factory=dict)

    def _load_root(self, digest: str) -> Record | None:
        return None

    def _save_root(self, digest: str, record: Record) -> None:
        self.roots[digest] = record


def perform(task: Task) -> Outcome:
    outcome = Outcome()
    try:
        outcome.record = {"status": "ok", **workers.run_alone(_reporting, task, outcome)}
    except LimitError as error:
        outcome.record = {"status": "limit", "message": str(error), "max_nodes": task.max_nodes}
    except Exception as error:  # one scheme's failure must not end a survey
        return failure(f"{type(error).__name__}: {error}")
    return outcome


def failure(message: str) -> Outcome:
    return Outcome({"status": "failed", "message": message})


def _reporting(task: Task, outcome: Outcome) -> Record:
    """The survey warns once for all its workers, so they only tell it what they expect."""
    due = time.monotonic() + _REPORT_EVERY

    def listen(stages: tuple[progress.Stage, ...]) -> None:
        nonlocal due
        now, share = time.monotonic(), forecast.share_done()
        if now >= due and share is not None and forecast.end is not None:
            due = now + _REPORT_EVERY
            workers.tell(Report(task.key, share, forecast.end - now))

    with progress.forecast(advice=None) as forecast, progress.listening(listen):
        return _compute(task, outcome)


def _compute(task: Task, outcome: Outcome) -> Record:
    if task.digits is not None:
        found = bounds(task.scheme, task.digits, rules=task.rules, max_nodes=task.max_nodes)
        return {"lower": found.lower, "upper": found.upper}
    solution = solve(task.scheme, rules=task.rules, max_nodes=task.max_nodes, store=outcome)
    value = solution.value
    lower, upper = outward(root_of(value).enclosure(4 * DECIMALS), DECIMALS)
    return {
        "lower": lower,
        "upper": upper,
        "nodes": solution.nodes,
        "degree": value.degree,
        "decimal": value.decimal(DECIMALS),
        "sha256": digest(value.minpoly),
        "minpoly": strings(value.minpoly) if value.degree <= _LISTED_DEGREE else None,
    }
