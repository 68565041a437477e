"""Results that are rows, one for each scheme."""

from typing import Any

from algflex import markup
from algflex.canon.rules import PAPER, Rules

Row = dict[str, Any]


class Listing(markup.Tabular, list[Row]):
    """A list of plain dictionaries, as `pandas.DataFrame` takes them, that prints as a table."""

    _key = "rows"

    def __init__(self, rows: list[Row], rules: Rules = PAPER) -> None:
        super().__init__(rows)
        self.rules = rules

    @property
    def rows(self) -> list[Row]:
        return list(self)

    def to_json(self) -> dict[str, Any]:
        return {"rules": self.rules.to_json(), self._key: self.rows}

    def to_csv(self) -> str:
        """One line a row. A list, such as a polynomial, is joined by spaces."""
        cells = ([" ".join(v) if isinstance(v, list) else v for v in row.values()] for row in self)
        return markup.csv_table(list(self[0]) if self else [], cells)
