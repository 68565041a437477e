"""The exact version of the paper's table, shipped as data. `solve` never reads it."""

import json
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from algflex import files, markup
from algflex.algebra.polynomials import digest
from algflex.canon.cells import cells
from algflex.canon.equivalence import normal_form
from algflex.canon.listing import Listing
from algflex.canon.rules import PAPER
from algflex.errors import LimitError
from algflex.growth.solution import solve
from algflex.proof.claims import Stated, read_claim
from algflex.survey.store import Store
from algflex.survey.sweep import run_survey
from algflex.survey.tasks import DECIMALS

_FORMAT, _VERSION, _SPAN = "algflex atlas", 1, 8
_FIELDS = ("nodes", "degree", "decimal", "sha256", "minpoly")


class Atlas(Listing):
    """Rows in the order of the paper's table. `minpoly` is None above degree 1,000."""

    def _table(self) -> tuple[list[str] | None, markup.Rows]:
        rows = [
            (r["scheme"], r["degree"], f"{Decimal(r['decimal']):.20f}", r["sha256"][:12])
            for r in self
        ]
        return ["scheme", "degree", "λ ≈", "SHA-256"] if rows else None, rows

    def _caption(self) -> str:
        return "" if self else "No scheme of the atlas has this value."


def atlas(value: object = None) -> Atlas:
    """All 308 schemes of the paper's table, or those whose flexibility is exactly `value`.

    >>> [row["scheme"] for row in atlas("phi")]
    ['{(0,0),(1,0)B,(3,3)}']
    """
    classes = _classes()
    rows = [
        {"scheme": str(cell.scheme), **cell._asdict(), "normal_form": form, **classes[form]}
        for cell in cells(_SPAN)
        for form in [str(normal_form(cell.scheme))]
    ]
    for row in rows:
        row["minpoly"] = row["minpoly"] and row["minpoly"].split(",")
    if value is not None:
        claim = read_claim(value, PAPER)
        number = claim.value if isinstance(claim, Stated) else solve(claim).value
        wanted = digest(number.minpoly)
        # λ is the largest real root of its polynomial, so digest and digits identify it.
        rows = [
            r for r in rows if r["sha256"] == wanted and r["decimal"] == number.decimal(DECIMALS)
        ]
    return Atlas(rows)


def rebuild_atlas(
    output: files.FilePath,
    *,
    store: Store | files.FilePath | None = None,
    scheduler: str | None = None,
) -> None:
    """Survey the table exactly, or read that survey from a store, and write the atlas's data."""
    files.require_writable(output)
    forms = list(dict.fromkeys(normal_form(cell.scheme) for cell in cells(_SPAN)))
    found = {
        row["scheme"]: row
        for row in run_survey(forms, exact=True, store=store, scheduler=scheduler)
    }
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
