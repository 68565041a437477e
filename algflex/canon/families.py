"""Families of schemes: all of a given size, or those listed in a file."""

import csv
import math
import re
from collections.abc import Iterator
from itertools import combinations, product

from algflex import files, limits, progress
from algflex.canon.equivalence import normal_form
from algflex.canon.rules import Rules, is_vertical
from algflex.canon.scheme import Scheme
from algflex.errors import AlgflexError, InputError, LimitError


def family(voices: int, max_span: int, rules: Rules) -> list[Scheme]:
    """The normal form of each class of schemes with so many voices, with a bass or without."""
    limits.require("the number of voices", voices, limits.VOICES, least=1)
    limits.require("the span", max_span, limits.SPAN, least=voices - 1)
    choices = voices if rules.no_parallels else voices - 1
    size = math.comb(max_span, voices - 1) * rules.modulus**choices * (voices + 1)
    if size > limits.SURVEY_SCHEMES:
        shown = f"{size:,}" if size < 10**15 else f"about 10^{int(math.log10(size))}"
        raise LimitError(
            f"the family has {shown} schemes before equivalence, past the limit of "
            f"{limits.SURVEY_SCHEMES:,}"
        )
    forms: dict[Scheme, None] = {}
    with progress.stage("Listing the family", math.comb(max_span, voices - 1)) as advance:
        for later in combinations(range(1, max_span + 1), voices - 1):
            for scheme in _with_times((0, *later), rules):
                forms[normal_form(scheme, rules=rules)] = None
            advance(1)
    return list(forms)


def _with_times(times: tuple[int, ...], rules: Rules) -> Iterator[Scheme]:
    if is_vertical(rules) and math.gcd(*times) > 1:
        return
    ranges = [range(rules.modulus) for _ in times]
    if not rules.no_parallels:
        ranges[0] = range(1)  # by transposition
    if is_vertical(rules) and len(times) > 1:
        ranges[1] = range(math.gcd(times[1], rules.modulus))  # by shearing
    for pitches in product(*ranges):
        for bass in (None, *times):
            yield Scheme((t, p, t == bass) for t, p in zip(times, pitches))


def read_schemes(path: files.FilePath) -> list[Scheme]:
    """One scheme or work a line, or a table with a `scheme` column.

    Blank lines and `#` comments are skipped, and so is a title above the first scheme.
    """
    lines = _scheme_column(files.data_lines(files.read_text(path)))
    limits.require("the number of schemes", len(lines), limits.SURVEY_SCHEMES)
    schemes: list[Scheme] = []
    for number, line in lines:
        try:
            schemes.append(Scheme.parse(line))
        except AlgflexError as error:
            # A title has no pair in it, and resembles no work.
            title = not re.search(r"[0-9]\s*,\s*\S?[0-9]", line) and "lists them" in str(error)
            if not (title and not schemes):
                raise type(error)(f"{files.name_of(path)}, line {number}: {error}") from error
    if not schemes:
        raise InputError(f"{files.name_of(path)} holds no scheme")
    return schemes


def _scheme_column(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    for index, (_, line) in enumerate(lines[:10]):
        for delimiter in ",;\t":
            names = [name.strip(' "').lower() for name in line.split(delimiter)]
            if "scheme" in names and len(names) > 1:
                rows = ((n, _cells(text, delimiter)) for n, text in lines[index + 1 :])
                return [(n, (row + [""] * len(names))[names.index("scheme")]) for n, row in rows]
    return lines


def _cells(line: str, delimiter: str) -> list[str]:
    return next(
        csv.reader([line[: limits.VALUE_LENGTH]], delimiter=delimiter, skipinitialspace=True)
    )
