"""The works that the paper names, ranked beside its printed values."""

from decimal import Decimal

from algflex import limits, markup, progress
from algflex.canon.listing import Listing, Row
from algflex.canon.rules import PAPER, Rules, rules_or_paper
from algflex.canon.scheme import Scheme
from algflex.canon.works import works
from algflex.errors import LimitError
from algflex.growth.bounds import Narrowing
from algflex.sources.scheme import SchemeSource


class Repertoire(Listing):
    """The works, most flexible first. `agrees` compares `decimal` with what the paper `printed`."""

    _key = "works"

    def _table(self) -> tuple[list[str], markup.Rows]:
        def line(row: Row) -> list[str]:
            remark = "differs from the paper" if row["agrees"] is False else row["note"]
            values = row["decimal"] or "", row["printed"], row["composer"], row["work"]
            return [*values, row["scheme"] or "", remark or ""]

        return ["λ", "printed", "composer", "work", "scheme", "note"], list(map(line, self))

    def _caption(self) -> str:
        return (
            "" if self.rules == PAPER else f"λ is under [{self.rules}], unlike the printed values."
        )


def repertoire(
    digits: int = 3, *, rules: Rules | None = None, max_nodes: int = limits.BOUNDS_NODES
) -> Repertoire:
    """Rank the works that the paper names. One whose graph is past the limit is noted as such."""
    limits.require("the number of digits", digits, limits.TABLE_DIGITS)
    rules, rows = rules_or_paper(rules), list[Row]()
    with progress.stage("Works", len(works())) as advance:
        for work in works():
            row: Row = {
                "composer": work.composer,
                "work": work.title,
                "scheme": work.notation or None,
            }
            row |= {"printed": work.printed, "decimal": None, "lower": None, "upper": None}
            row |= {"agrees": None, "note": work.note or None}
            if work.notation:
                try:
                    narrowing = Narrowing(
                        SchemeSource(Scheme.parse(work.notation), rules), max_nodes
                    )
                    if rules == PAPER:
                        row["agrees"] = Decimal(narrowing.rounded(3)["decimal"]) == Decimal(
                            work.printed
                        )
                    row |= narrowing.rounded(digits)
                except LimitError:
                    row["note"] = "out of reach"
            rows.append(row)
            advance(1)
    rows.sort(key=lambda row: Decimal(row["decimal"] or -1), reverse=True)
    return Repertoire(rows, rules)
