"""A matrix in the syntax of Python, NumPy, MATLAB, Mathematica or PARI."""

import re

from algflex import files
from algflex.errors import InputError, quote

SHORTENED = "the matrix was shortened when it was printed: write it to a CSV file"
_OPENING = re.compile(r"[\[{]\s*(?:[-+0-9.\[{(]|(?i:true|false)\b)")
# R prints [1,] before a row, and pandas [3 rows x 3 columns] below a frame.
_PRINTED = re.compile(r"\[[0-9]+(?:,\][ \t]+\S| rows x )")


def pasted_rows(text: str) -> list[list[str]] | None:
    """The rows of the bracketed matrix that `text` holds, or None if it holds none.

    >>> pasted_rows("A = [1 2; 3 4];")
    [['1', '2'], ['3', '4']]
    """
    if "[" not in text and "{" not in text:
        return None
    text = "\n".join(line for _, line in files.data_lines(text))
    start = _OPENING.search(text)
    if not start or _PRINTED.match(text, start.start()):
        return None
    body = text[start.start() : max(text.rfind("]"), text.rfind("}")) + 1]
    if re.search(r"\],?\n *\.\.\.,?\n *\[", body):
        raise InputError(SHORTENED)
    before, after = text[: start.start()], text[start.start() + len(body) :]
    if re.search(r"(?m)^\s*[0-9].*\n", before) or re.search(
        r"[0-9](?:\s*+[,;]\s*+|(?=\n*[\t ])\s++)[0-9]", after
    ):
        return None  # the bracket belongs to a title or a label
    if re.search(r"[-+*/^]\s*(\w*\()?$", before) or re.match(r"[\s)]*(?:[-+*^]|/(?!/))", after):
        raise InputError("the matrix stands inside an expression; paste the matrix alone")
    body = re.sub(r"\.\.\..*\n?|\\\n", " ", re.sub(r"[#%].*", "", body))
    if sum(map(body.count, "[{(")) != sum(map(body.count, "]})")) or not body:
        raise InputError("unclosed bracket in the matrix")
    rows = re.findall(r"[\[{(]([^\[\]{}()]*)[\]})]", body)
    if stray := re.sub(r"[\[{(][^\[\]{}()]*[\]})]|[\s,;\[\]{}()]", "", body):
        raise InputError(f"{quote(stray)} stands outside the rows of the matrix")
    if len(rows) == 1:
        rows = re.split(r"[;\n]", rows[0])
    return [re.split(r"\s*,\s*|\s+", row.strip(", \t\n")) for row in rows if row.strip(", \t\n")]
