"""Proved bounds on λ, for rows that each have a scheme."""

from functools import cache

from algflex import limits, progress
from algflex.canon.equivalence import normal_form
from algflex.canon.listing import Row
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme
from algflex.errors import LimitError
from algflex.growth.bounds import bounds


def require_options(digits: int, max_nodes: int) -> None:
    limits.require("the number of digits", digits, limits.TABLE_DIGITS)
    limits.require("the node limit", max_nodes, 2**32 - 1, least=1)


def add_bounds(rows: list[Row], digits: int, rules: Rules, max_nodes: int) -> None:
    """Give each row `lower` and `upper`, or a `message` that says why they are out of reach."""

    @cache
    def bounded(form: Scheme) -> Row:
        try:
            found = bounds(form, digits, rules=rules, max_nodes=max_nodes)
        except LimitError as error:
            return {"lower": None, "upper": None, "message": str(error)}
        return {"lower": found.lower, "upper": found.upper, "message": None}

    with progress.stage("Bounding λ", len(rows)) as advance:
        for row in rows:
            row |= bounded(normal_form(row["scheme"], rules=rules))
            advance(1)
