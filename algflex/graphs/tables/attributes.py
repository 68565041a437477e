"""The dictionary that networkx writes after an edge, such as {'weight': 3, 'color': 'red'}."""

import re

from algflex.errors import InputError, quote

_STRING = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_TOKEN = re.compile(rf"{_STRING}|[^'\"()\[\]{{}},]+|.")
_ITEM = re.compile(rf"\s*({_STRING})\s*:\s*(.+?)\s*")
# NumPy's numbers, Decimal and Fraction are written as calls.
_CALL = re.compile(r"(?:np\.\w+|Decimal)\('?([^()']*)'?\)|Fraction\((-?[0-9]+), 1\)|np\.(\w+)_")


def is_dictionary(cell: str) -> bool:
    """Whether `cell` is written as a dictionary."""
    return cell.startswith("{") and cell.endswith("}")


def read_dictionary(cell: str) -> dict[str, str]:
    """The text of each value in `cell`. It is only cut up, and never evaluated.

    >>> read_dictionary("{'weight': np.int64(3), 'at': (1, 2)}")
    {'weight': '3', 'at': '(1, 2)'}
    """
    items: list[list[str]] = [[]]
    depth = 0
    for token in _TOKEN.findall(cell[1:-1]):
        depth += (token in "([{") - (token in ")]}")
        if token == "," and not depth:
            items.append([])
        else:
            items[-1].append(token)
    pairs = [_ITEM.fullmatch("".join(item)) for item in items if item]
    if depth or not all(pairs) or not is_dictionary(cell):
        raise InputError(f"{quote(cell)} is not a dictionary of attributes")
    return {pair[1][1:-1]: _value(pair[2]) for pair in pairs if pair}


def _value(text: str) -> str:
    if call := _CALL.fullmatch(text):
        return call[1] or call[2] or call[3] or text
    return text[1:-1] if re.fullmatch(_STRING, text) else text
