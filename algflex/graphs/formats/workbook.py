"""An Excel workbook, through openpyxl. Its one filled sheet is read as any other table is."""

import csv
import io
import warnings
from collections.abc import Iterator
from typing import Any

from algflex import limits
from algflex.errors import AlgflexError, InputError, import_extra
from algflex.graphs.content import Content
from algflex.graphs.formats import archives
from algflex.graphs.listing import Listing, listed
from algflex.graphs.tables.layout import read_table_text


def read_workbook(content: Content, listing: Listing) -> str:
    """Add the graph in `content` to `listing`, and say which kind of table it is."""
    archives.open_archive(content.data)
    openpyxl = import_extra("openpyxl", "excel")
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and other things that it skips
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content.data), read_only=True, data_only=stored)
                for stored in (True, False)
            )
            sheets = {s.title: list(_rows(s, formulas[s.title])) for s in values.worksheets}
    except AlgflexError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged file causes
        raise InputError(f"this is a damaged workbook: {str(error)[:100]}") from error
    filled = [title for title, rows in sheets.items() if any(map(any, rows))]
    if len(filled) > 1:
        raise InputError(f"there are several sheets, {listed(filled)}: save one of them as CSV")
    if not filled:
        raise InputError("the workbook is empty")
    rows = sheets[filled[0]]
    width = max(k + 1 for row in rows for k, cell in enumerate(row) if cell)
    limits.require("the number of cells", width * len(rows), limits.FILE_BYTES)
    text = io.StringIO()
    table = csv.writer(text, delimiter=";", lineterminator="\n")
    table.writerows(row[:width] + [""] * (width - len(row)) for row in rows)
    return read_table_text(text.getvalue(), listing) + " in an Excel workbook"


def _rows(values: Any, formulas: Any) -> Iterator[list[str]]:
    """The cells of a sheet as text. A formula is never evaluated: its stored value is taken."""
    values.reset_dimensions()  # programs often declare them wrongly
    formulas.reset_dimensions()
    cells = 0
    pairs = zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True))
    for number, (row, written) in enumerate(pairs, 1):
        cells += len(row) + 1
        limits.require("the number of cells", cells, limits.FILE_BYTES)
        if any(value is None and formula is not None for value, formula in zip(row, written)):
            raise InputError(
                f"row {number} has a formula with no stored value: save the sheet as CSV in Excel"
            )
        yield ["" if value is None else " ".join(str(value).splitlines()) for value in row]
