"""The works that the paper names, ranked beside its printed values and what their scores say."""

from __future__ import annotations

from decimal import Decimal
from functools import cache

from algflex import limits, markup, progress
from algflex.canon.listing import Listing, Row
from algflex.canon.rules import PAPER, Rules, rules_or_paper
from algflex.canon.scheme import Scheme
from algflex.canon.works import Work, works
from algflex.errors import LimitError
from algflex.growth.bounds import Narrowing
from algflex.sources.scheme import SchemeSource

_PRINTED_DIGITS = 3


class Repertoire(Listing):
    """The works, most flexible first, one row for each.

    A row has the `composer`, the `work`, and the `scheme` that its name stands for, whose λ is
    `decimal`, between `lower` and `upper`. `agrees` says whether λ rounds or truncates to what
    the paper `printed`. Where a score has been read, the row has its `score_scheme`, whose λ is
    `score_decimal`, and the `score_edition`. `note` says what else to know.

    >>> [row["decimal"] for row in repertoire(max_nodes=10) if "Fibonacci" in row["work"]]
    ['1.618']
    """

    _key = "works"

    def _table(self) -> tuple[list[str], markup.Rows]:
        def line(row: Row) -> list[str]:
            notes = ["differs from the paper"] * (row["agrees"] is False) + [row["note"]]
            values = row["decimal"], row["printed"], row.get("score_decimal")
            work = row["composer"], row["work"], row["scheme"]
            return [cell or "" for cell in (*values, *work, "; ".join(filter(None, notes)))]

        header = ["λ", "printed", "in score", "composer", "work", "scheme", "note"]
        return header, list(map(line, self))

    def _caption(self) -> str:
        lines = [
            f"{row['work']} has {row['score_scheme']} in the score ({row['score_edition']})."
            for row in self
            if row.get("score_scheme") not in (None, row["scheme"])
        ]
        lines.append(
            "The scores are not in the paper's editions. They are the Josquin Research Project's, "
            "and Palestrina's Le opere complete as John Miller encoded it."
        )
        lines += [f"λ is under [{self.rules}], unlike the printed values."] * (self.rules != PAPER)
        return "\n".join(lines)


def repertoire(
    digits: int = 3, *, rules: Rules | None = None, max_nodes: int = limits.BOUNDS_NODES
) -> Repertoire:
    """Rank the works that the paper names, beside its printed values and their scores.

    Args:
        digits: How many digits after the point each λ is rounded to.
        rules: What makes a melody valid; by default the paper's rules.
        max_nodes: A work whose graph is larger is noted as out of reach.

    Returns:
        A `Repertoire`: one row for each work, the most flexible first.

    >>> (row,) = [row for row in repertoire() if row["composer"] == "Josquin"]
    >>> row["printed"], row["decimal"], row["score_decimal"]
    ('2', '2.000', '3.000')
    """
    limits.require("the number of digits", digits, limits.TABLE_DIGITS)
    in_force, rows = rules_or_paper(rules), list[Row]()

    @cache
    def flexibility(notation: str) -> Narrowing:
        return Narrowing(SchemeSource(Scheme.parse(notation), in_force), max_nodes)

    with progress.stage("Works", len(works())) as advance:
        for work in works():
            row = _printed(work)
            try:
                row |= flexibility(work.notation).rounded(digits)
                if in_force == PAPER and work.printed:
                    row["agrees"] = _agrees(flexibility(work.notation), Decimal(work.printed))
                if work.scored:
                    row["score_decimal"] = flexibility(work.scored).rounded(digits)["decimal"]
            except LimitError:
                row["note"] = row["note"] if row["decimal"] else "out of reach"
            flexibility.cache_clear()  # a graph may be large
            rows.append(row)
            advance(1)
    rows.sort(key=lambda row: Decimal(row["decimal"] or -1), reverse=True)
    return Repertoire(rows, in_force)


def _printed(work: Work) -> Row:
    return {
        "composer": work.composer,
        "work": work.title,
        "scheme": work.notation,
        "printed": work.printed or None,
        **dict.fromkeys(("decimal", "lower", "upper", "agrees")),
        "note": work.note or None,
        "score_scheme": work.scored or None,
        "score_decimal": None,
        "score_edition": work.score_edition or None,
    }


def _agrees(flexibility: Narrowing, printed: Decimal) -> bool:
    """The paper rounds its values, but cuts those of La Rue's canons short."""
    found = flexibility.rounded(_PRINTED_DIGITS)
    last_place = Decimal(10) ** -_PRINTED_DIGITS
    cut_short = (
        printed <= Decimal(found["lower"]) and Decimal(found["upper"]) < printed + last_place
    )
    return Decimal(found["decimal"]) == printed or cut_short
