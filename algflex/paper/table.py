"""The paper's table of three-voice schemes, recomputed."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

from algflex import limits, progress
from algflex.canon.cells import cells
from algflex.canon.equivalence import normal_form
from algflex.canon.listing import Listing, Row
from algflex.canon.rules import Rules, rules_or_paper
from algflex.canon.scheme import Scheme
from algflex.growth.bounds import Narrowing
from algflex.sources.scheme import SchemeSource

_MANY = 80  # schemes, which together repay loading the kernels


class Table(Listing):
    """The flexibility of three-voice schemes, as `table` returns it: a sequence of rows.

    A row is a dictionary. `t2`, `t3`, `p3` and `bass` name the scheme {(0,0),(t2,0),(t3,p3)} and
    its bass voice. `decimal` is λ, correctly rounded, and `lower` and `upper` are proved bounds.

    >>> row = table(2)[0]
    >>> row["t2"], row["t3"], row["bass"], row["p3"], row["decimal"]
    (1, 2, 'none', 0, '3.935')
    """

    def _table(self) -> tuple[list[str], list[list[str]]]:
        lines = []
        for (t2, t3, bass), row in groupby(self, lambda row: (row["t2"], row["t3"], row["bass"])):
            times = [str(t2), str(t3)] if bass == "none" else ["", ""]
            lines.append([*times, bass, *(cell["decimal"] for cell in row)])
        return ["t2", "t3", "bass", "p3 = 0", *map(str, range(1, self.rules.modulus))], lines

    def _caption(self) -> str:
        return "The flexibility of {(0,0),(t2,0),(t3,p3)}, correctly rounded."

    def to_latex(self) -> str:
        """A `tabular` in the paper's layout."""
        header, lines = self._table()
        header[:4] = "$t_2$", "$t_3$", "bass", "$p_3 = 0$"
        body = [r"\hline " * bool(line[0]) + " & ".join(line) + r" \\" for line in lines]
        opening = rf"\begin{{tabular}}{{ccc|{'l' * self.rules.modulus}}}"
        return "\n".join([opening, " & ".join(header) + r" \\", *body, r"\end{tabular}", ""])


def table(
    max_span: int = 8,
    digits: int = 3,
    *,
    rules: Rules | None = None,
    max_nodes: int = limits.BOUNDS_NODES,
) -> Table:
    """The flexibility of every {(0,0),(t2,0),(t3,p3)} with t3 up to `max_span`.

    Args:
        max_span: The latest entry of the third voice, from 2 to 12. The paper's table ends at 8.
        digits: The decimals to which each value is correctly rounded.
        rules: The rules of counterpoint. The default is the paper's.
        max_nodes: A scheme with a larger graph is refused with `LimitError`.

    Returns:
        A `Table`, with a row for each cell in the paper's order.

    >>> [row["decimal"] for row in table(2)[:3]]
    ['3.935', '2.000', '3.562']
    """
    limits.require("the span", max_span, limits.TABLE_SPAN, least=2)
    limits.require("the number of digits", digits, limits.TABLE_DIGITS)
    rules = rules_or_paper(rules)
    listed = cells(max_span, rules.modulus)
    forms = [normal_form(cell.scheme, rules=rules) for cell in listed]
    values = _rounded(reversed(forms), digits, rules, max_nodes)  # a refusal comes first
    return Table([cell._asdict() | values[form] for cell, form in zip(listed, forms)], rules)


def _rounded(
    schemes: Iterable[Scheme], digits: int, rules: Rules, max_nodes: int
) -> dict[Scheme, Row]:
    distinct, values = dict.fromkeys(schemes), {}
    many = len(distinct) >= _MANY
    advice = "a smaller span or fewer digits take less time"
    with progress.forecast(advice), progress.stage("Schemes", len(distinct)) as advance:
        for scheme in distinct:
            narrowing = Narrowing(SchemeSource(scheme, rules), max_nodes, one_of_many=many)
            values[scheme] = narrowing.rounded(digits)
            advance(1)
    return values
