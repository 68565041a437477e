"""Alphabets and words, as users give them. A letter is one character."""

import re
from collections import Counter
from collections.abc import Iterable

from algflex import files
from algflex.errors import InputError, quote

_LISTED = re.compile(r"\S(?:\s*,\s*\S)+|\S(?: +\S)+")
_RANGE = re.compile(r"[0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z]|[0-9a-zA-Z]\.\.+[0-9a-zA-Z]")
_SEPARATORS = ",;\"'"
_COMMENT_MARKS = "#%/`"
_NAMED = 60  # characters of a definition that an automaton's name spells out


def as_alphabet(letters: object) -> str:
    """The alphabet as one string, from `letters` written together, between commas, or as a list.

    >>> as_alphabet("01"), as_alphabet("a, b"), as_alphabet(range(3))
    ('01', 'ab', '012')
    """
    if isinstance(letters, str):
        text = letters.strip()
        if _LISTED.fullmatch(text):
            letters = re.findall(r"(\S)(?:\s*,\s*| +|$)", text)
        elif re.search(r"[,\s]", text) or _RANGE.search(text):
            raise InputError(
                f"the alphabet {quote(text)} is unclear: write out each letter, as in 012 or 0,1,2"
            )
        else:
            letters = text
    alphabet = as_word(sorted(letters, key=str) if isinstance(letters, set) else letters)
    if not alphabet:
        raise InputError("the alphabet is empty")
    for letter, times in Counter(alphabet).items():
        if times > 1:
            raise InputError(f"the alphabet has the letter {quote(letter)} twice")
        if not letter.isprintable():
            raise InputError(f"{quote(letter)} cannot be a letter: it is not printable")
    return alphabet


def as_word(word: object) -> str:
    """A `word` as a string, from a string or a sequence of letters.

    >>> as_word((1, 0, 1))
    '101'
    """
    if isinstance(word, str):
        return word
    if not isinstance(word, Iterable) or isinstance(word, bytes):
        raise InputError(f"{quote(word)} is not a string or a sequence of letters")
    letters = list(map(str, word))
    for letter in letters:
        if len(letter) != 1:
            raise InputError(f"a letter is one character, which {quote(letter)} is not")
    return "".join(letters)


def require_letters(word: str, alphabet: str, place: str = "") -> None:
    """Raise an `InputError` that starts with `place` if `word` has a letter outside `alphabet`.

    >>> require_letters("10", "01")
    """
    if rest := word.lstrip(alphabet):
        raise InputError(
            f"{place}the letter {quote(rest[0])} of {quote(word)} is not in the alphabet "
            f"{quote(alphabet)}"
        )


def shortened(text: str) -> str:
    """As much of `text` as fits into a name.

    >>> shortened("01" * 99)[-5:]
    '1010…'
    """
    return text if len(text) <= _NAMED else text[: _NAMED - 1] + "…"


def split_words(text: str, alphabet: str) -> list[str]:
    """The words in `text`, between spaces, commas and quotes that are no letters of `alphabet`.

    >>> split_words('11, "101"', "01")
    ['11', '101']
    """
    separators = "".join(mark for mark in _SEPARATORS if mark not in alphabet)
    return re.findall(rf"[^\s{separators}]+", text)


def read_words(path: files.FilePath, alphabet: str) -> list[str]:
    """The words over `alphabet` in the file at `path`, as `split_words` parts each line.

    Comments are skipped, unless a letter could be taken for the start of one.
    """
    text, name = files.read_text(path), files.name_of(path)
    plain = any(mark in alphabet for mark in _COMMENT_MARKS + _SEPARATORS)
    words = []
    for number, line in enumerate(text.split("\n"), 1) if plain else files.data_lines(text):
        for word in split_words(line, alphabet):
            require_letters(word, alphabet, f"{name}, line {number}: ")
            words.append(word)
    if not words:
        raise InputError(f"{name} holds no words")
    return words
