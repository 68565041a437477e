"""The works that the paper names, and finding one by a few words."""

import csv
import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from algflex.errors import InputError, quote


@dataclass(frozen=True)
class Work:
    """`notation` is the scheme that the work's name stands for, and `printed` the paper's λ.

    `scored` is the scheme as read from `score_edition`, where that has been done. `remark` says
    what a user of the name should know: that the scheme is not the score's, or not the paper's.
    """

    composer: str
    title: str
    notation: str
    printed: str
    edition: str
    note: str
    scored: str
    score_edition: str
    remark: str

    def __str__(self) -> str:
        return f"{self.composer}, {self.title}"


@cache
def works() -> tuple[Work, ...]:
    lines = Path(__file__).with_name("works.csv").read_text("utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return tuple(Work(*row) for row in rows)


def is_a_name(text: str) -> bool:
    """Whether text is meant as a work's name, and not as a scheme."""
    return bool(re.search(r"[^\W\d]{2}", text)) and not re.search(r"[{=]|[0-9]\s*[,)]", text)


def find_work(name: str) -> Work:
    """The one work that has all these words, whatever their case, accents and order."""
    words = _words(name[:200])
    titles = {work: _words(str(work)) for work in works()}
    # Whole words first, so that "Agnus Dei I" does not also find "Agnus Dei II".
    found = [work for work, title in titles.items() if words and set(words) <= set(title)] or [
        work
        for work, title in titles.items()
        if words and all(any(known.startswith(word) for known in title) for word in words)
    ]
    if len(found) > 1:
        raise InputError(f"several works match {quote(name)}: " + "; ".join(map(str, found)))
    if not found:
        closest = max(titles, key=lambda work: _likeness(words, titles[work]))
        hint = "algflex repertoire lists them"
        if _likeness(words, titles[closest]) > 0.75:
            hint = f"did you mean {closest.title}?"
        raise InputError(f"no such work as {quote(name)}: {hint}")
    return found[0]


def remark_on(scheme: object) -> str:
    """The remark of the work that this names, if it is a name and the work has one."""
    return find_work(scheme).remark if isinstance(scheme, str) and is_a_name(scheme) else ""


def _words(text: str) -> list[str]:
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    numerals = {"1": "i", "2": "ii", "3": "iii", "mass": "missa"}
    return [numerals.get(word, word) for word in re.findall(r"[^\W_]+", letters.casefold())]


def _likeness(words: list[str], title: list[str]) -> float:
    best = [max(difflib.SequenceMatcher(None, w, known).ratio() for known in title) for w in words]
    return sum(best) / max(len(best), 1)
