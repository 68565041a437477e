"""Tables and text for terminals, HTML, LaTeX and CSV. Users' text stays text in each."""

import csv
import html
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence

Rows = Iterable[Sequence[object]]

_LATEX = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{character: "\\" + character for character in "#$%&_{}"},
}
_ASCII = {
    "λ": "lambda", "μ": "mu", "φ": "phi", "π": "pi", "ρ": "rho", "√": "sqrt", "≈": "~",
    "≤": "<=", "≥": ">=",
    "≠": "!=", "…": "...", "−": "-", "–": "-", "·": "*", "×": "x", "→": "->", "↑": "+", "↓": "-",
    "›": ">", "±": "+/-", "∎": "QED", "∨": "V", "∧": "A",
    "θ": "theta", "ζ": "zeta", "∈": "in", "∉": "not in",
}  # fmt: skip


def one_line(text: str) -> str:
    """Text without line breaks or terminal control codes."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def to_ascii(text: str) -> str:
    """The nearest ASCII, for consoles and programs that take nothing else."""
    spelled = unicodedata.normalize("NFKD", "".join(_ASCII.get(c, c) for c in text))
    bare = "".join(c for c in spelled if not unicodedata.combining(c))
    return bare.encode("ascii", "backslashreplace").decode()


def to_latex(text: str) -> str:
    return "".join(_LATEX.get(c, c) for c in to_ascii(one_line(text)))


def breakable_digits(formula: str) -> str:
    """LaTeX mathematics in which a line may break inside a long numeral."""
    return re.sub(r"([0-9]{20})(?=[0-9])", "\\1\\\\allowbreak%\n", formula)


def to_html(text: object) -> str:
    # A notebook would typeset whatever stands between two bare dollar signs.
    return html.escape(str(text)).replace("$", "<span>$</span>")


def text_table(header: Sequence[str] | None, rows: Rows) -> str:
    lines = [[one_line(str(cell)) for cell in row] for row in ([header, *rows] if header else rows)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def html_table(header: Sequence[str] | None, rows: Rows) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        inner = "".join(f'<{tag} style="text-align:left">{to_html(c)}</{tag}>' for c in cells)
        return f"<tr>{inner}</tr>"

    head = f"<thead>{line('th', header)}</thead>" if header else ""
    return f"<table>{head}<tbody>{''.join(line('td', row) for row in rows)}</tbody></table>"


def csv_table(header: Sequence[str], rows: Rows) -> str:
    def inert(cell: object) -> object:
        # A spreadsheet would run text that starts like a formula.
        formula = isinstance(cell, str) and re.match(r"[=+@\t\r]|-(?![0-9.]+$)", cell)
        return f"'{cell}" if formula else cell

    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(inert, row) for row in [header, *rows])
    return out.getvalue()


class Tabular:
    """A result that shows itself as a table, in a terminal and in a notebook alike."""

    def _table(self) -> tuple[Sequence[str] | None, Rows]:
        raise NotImplementedError

    def _caption(self) -> str:
        return ""

    def __str__(self) -> str:
        return "\n\n".join(filter(None, (text_table(*self._table()), self._caption())))

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        lines = self._caption().splitlines()
        return html_table(*self._table()) + "".join(f"<p>{to_html(line)}</p>" for line in lines)
