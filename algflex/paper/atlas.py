"""The exact version of the paper's table, shipped as data. `solve` never reads it."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from algflex import files, markup, progress
from algflex.algebra.polynomials import digest
from algflex.canon.cells import cells
from algflex.canon.equivalence import normal_form
from algflex.canon.listing import Listing, Row
from algflex.canon.rules import PAPER, Rules
from algflex.errors import LimitError
from algflex.growth.solution import solve
from algflex.numbers.number import NumberLike
from algflex.proof.claims import Stated, read_claim
from algflex.sources.reading import SourceLike
from algflex.survey.store import Store
from algflex.survey.sweep import RESUME, run_survey
from algflex.survey.tasks import DECIMALS

_FORMAT, _VERSION, _SPAN = "algflex atlas", 1, 8
_FIELDS = ("nodes", "degree", "decimal", "sha256", "minpoly")


class Atlas(Listing):
    """A list of dictionaries, one for each scheme, in the order of the paper's table.

    Attributes:
        rows: The same rows as a plain list. A row's `minpoly` is None above degree 1,000.
        near: After a search for a decimal, the rows that round or truncate to it, but differ.

    >>> atlas()[0]["scheme"]
    '{(0,0),(1,0),(2,0)}'
    """

    def __init__(self, rows: list[Row], rules: Rules = PAPER, near: Sequence[Row] = ()) -> None:
        super().__init__(rows, rules)
        self._near = near

    @property
    def near(self) -> list[Row]:
        """The rows that only round or truncate to the decimal that was asked for."""
        return list(getattr(self, "_near", ()))  # the first release's pickles have none

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex atlas --json` prints."""
        return super().to_json() | {"near": self.near}

    def _table(self) -> tuple[list[str] | None, markup.Rows]:
        rows = [
            [r["scheme"], r["degree"], f"{Decimal(r['decimal']):.20f}", r["sha256"][:12]]
            for r in [*self, *self.near]
        ]
        header = ["scheme", "degree", "λ ≈", "SHA-256"]
        if not self.near:
            return header if rows else None, rows
        matches = ["equal"] * len(self) + ["near"] * len(self.near)
        return [*header, "match"], [[*row, match] for row, match in zip(rows, matches)]

    def _caption(self) -> str:
        if self.near:
            return "Near: λ rounds or truncates to this decimal, and is not equal to it."
        return "" if self else "No scheme of the atlas has this value."


def atlas(value: NumberLike | SourceLike | None = None) -> Atlas:
    """The exact flexibilities of the 308 schemes in the paper's table.

    Args:
        value: Keep only the schemes with exactly this flexibility. It is anything that `prove`
            takes. A decimal, as text or a float, also fills the result's `near`.

    Returns:
        An `Atlas`.

    >>> [row["scheme"] for row in atlas("phi")]
    ['{(0,0),(1,0)B,(3,3)}']
    >>> len(atlas("1.618")), len(atlas("1.618").near)
    (0, 1)
    """
    classes = _classes()
    rows = [
        {"scheme": str(cell.scheme), **cell._asdict(), "normal_form": form, **classes[form]}
        for cell in cells(_SPAN)
        for form in [str(normal_form(cell.scheme))]
    ]
    for row in rows:
        row["minpoly"] = row["minpoly"] and row["minpoly"].split(",")
    if value is None:
        return Atlas(rows)
    decimal = _as_decimal(value)
    claim = read_claim(value if decimal is None else decimal, PAPER)
    number = claim.value if isinstance(claim, Stated) else solve(claim).value
    # λ is the largest real root of its polynomial, so digest and digits identify it.
    wanted = digest(number.minpoly), number.decimal(DECIMALS)
    equal = [row for row in rows if (row["sha256"], row["decimal"]) == wanted]
    if decimal is None:
        return Atlas(equal)
    written, unit = number.interval[0], Fraction(1, 10 ** len(decimal.partition(".")[2]))
    near = [row for row in rows if _lies_in(row, written - unit / 2, written + unit)]
    return Atlas(equal, near=[row for row in near if row not in equal])


def _as_decimal(value: object) -> str | None:
    """The digits of a number written with a point, without any dots that trail it."""
    text = repr(float(value)) if isinstance(value, float) else value
    text = str(text) if isinstance(text, Decimal) else text
    match = isinstance(text, str) and re.fullmatch(r"\s*\+?([0-9]*\.[0-9]+)(\.\.\.|…)?\s*", text)
    return match[1] if match else None


def _lies_in(row: Row, low: Fraction, high: Fraction) -> bool:
    """Whether low ≤ λ < high. Only where the row's own digits cannot tell is it solved again."""
    stored, error = Fraction(row["decimal"]), Fraction(1, 10**DECIMALS)
    if row["degree"] > 1 and min(abs(stored - low), abs(stored - high)) < error:
        return low <= solve(row["scheme"]).value < high
    return low <= stored < high


def rebuild_atlas(
    output: files.FilePath,
    *,
    store: Store | files.FilePath | None = None,
    scheduler: str | None = None,
) -> None:
    """Solve every scheme of the paper's table, and write the atlas's data. It takes long.

    Args:
        output: The path of the JSON file to write.
        store: A `Store` or its path. With one, an interrupted run goes on where it stopped.
        scheduler: The address of a Dask scheduler to run on, instead of this machine's cores.

    >>> rebuild_atlas("atlas.json", store="atlas.sqlite")  # doctest: +SKIP
    """
    files.require_writable(output)
    forms = list(dict.fromkeys(normal_form(cell.scheme) for cell in cells(_SPAN)))
    with progress.forecast(RESUME):  # bounds are no alternative here
        rows = run_survey(forms, exact=True, store=store, scheduler=scheduler)
    found = {row["scheme"]: row for row in rows}
    classes = {}
    for form in map(str, forms):
        if found[form]["status"] != "ok":
            raise LimitError(f"{form} is unfinished: {found[form]['message']}")
        row = {field: found[form][field] for field in _FIELDS}
        classes[form] = row | {"minpoly": row["minpoly"] and ",".join(row["minpoly"])}
    document = {"format": _FORMAT, "version": _VERSION, "classes": classes}
    files.write(output, json.dumps(document, indent=1) + "\n")


@cache
def _classes() -> dict[str, dict[str, Any]]:
    document = json.loads(Path(__file__).with_name("atlas.json").read_text())
    files.require_format(document, _FORMAT, _VERSION)
    return dict(document["classes"])
