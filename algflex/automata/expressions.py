"""Regular expressions, as Python's `re` reads them, turned into automata with empty moves.

The standard library parses, so an expression means here exactly what it means to `re.fullmatch`.
The construction is Thompson's.
"""

import importlib
import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from algflex import limits
from algflex.automata.alphabets import as_alphabet
from algflex.errors import InputError, LimitError, quote, warn

Item = tuple[Any, Any]  # an operation of the parser, and its argument

_ANCHORS = {
    "AT_BEGINNING": "^", "AT_BEGINNING_STRING": "^", "AT_END": "$", "AT_END_STRING": "$",
}  # fmt: skip
_CLASSES = {
    "CATEGORY_DIGIT": r"\d", "CATEGORY_NOT_DIGIT": r"\D", "CATEGORY_SPACE": r"\s",
    "CATEGORY_NOT_SPACE": r"\S", "CATEGORY_WORD": r"\w", "CATEGORY_NOT_WORD": r"\W",
}  # fmt: skip
_REFUSED = {
    "GROUPREF": "is not regular: it has a backreference",
    "GROUPREF_EXISTS": "has a conditional group, which is not read",
    "ASSERT": "has a lookahead or lookbehind, which is not read",
    "ASSERT_NOT": "has a lookahead or lookbehind, which is not read",
    "ATOMIC_GROUP": "has an atomic group, which is not read",
    "POSSESSIVE_REPEAT": "has a possessive repeat, which is not read",
    "AT": "has a word boundary, which is not read",
}
# No letter is a line break, so these flags change nothing once the expression is parsed.
_HARMLESS_FLAGS = re.UNICODE | re.VERBOSE | re.DOTALL | re.MULTILINE
# Textbooks write a choice as (0+10), which is a valid expression here too.
_TEXTBOOK_CHOICE = re.compile(r"\( ?\w[\w*]*(?: ?\+ ?\w[\w*]*)+ ?\)")


@dataclass
class Node:
    """A node of an automaton with empty moves.

    Attributes:
        targets: The nodes that it leads to.
        letters: Those of which it reads one on the way. None makes its moves empty.
        anchor: `^` or `$` if its empty moves are open only at that end of the word.
    """

    targets: list[int] = field(default_factory=list)
    letters: frozenset[str] | None = None
    anchor: str = ""


@dataclass(frozen=True)
class Expression:
    """A regular expression as an automaton with empty moves.

    Attributes:
        alphabet: The letters.
        nodes: Its nodes. Node 0 accepts.
        first: The node that it starts in.
    """

    alphabet: str
    nodes: list[Node]
    first: int


def read_expression(text: str, alphabet: str | None) -> Expression:
    """The expression `text` over `alphabet`, or else over the letters that it names.

    >>> read_expression("(0|10)*1?", None).alphabet
    '01'
    """
    if not isinstance(text, str):
        raise InputError(f"a regular expression is a string, not a {type(text).__name__}")
    limits.require("the length of the expression", len(text), limits.REGEX_SIZE)
    builder = _Builder(text, alphabet)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", FutureWarning)  # [[:digit:]] is not what it seems
            tree = importlib.import_module("re._parser").parse(text)
        builder.require_flags(tree.state.flags)
        first = builder.sequence(tree, 0)
    except (re.error, FutureWarning) as error:
        raise InputError(f"{quote(text)} is not a regular expression: {error}") from error
    except (OverflowError, ValueError, RecursionError) as error:
        if isinstance(error, InputError):
            raise
        raise LimitError(f"{quote(text)} is nested too deeply, or repeats too often") from error
    named = sorted(set[str]().union(*{node.letters for node in builder.nodes if node.letters}))
    letters = alphabet or (as_alphabet(named) if named else "")
    _warn_of_textbook_notation(text, "" if alphabet else letters)
    return Expression(letters, builder.nodes, first)


def _warn_of_textbook_notation(text: str, inferred_letters: str) -> None:
    if "|" not in text and (choice := _TEXTBOOK_CHOICE.search(text)):
        warn(f"in {quote(choice[0])}, + means one or more: write | for a choice, or else {{1,}}")
    if " " in inferred_letters:
        warn(f"a space in {quote(text)} is a letter: leave it out, or give the alphabet")
    if "ε" in inferred_letters:
        warn(f"ε in {quote(text)} is a letter: write () for the empty word, or give the alphabet")


class _Builder:
    """Builds from the end: each method takes the node to go on to, and returns the one to enter."""

    def __init__(self, text: str, alphabet: str | None) -> None:
        self.nodes = [Node()]
        self._text, self._alphabet = text, alphabet
        self._sets: dict[tuple[Item, ...], frozenset[str]] = {}

    def require_flags(self, flags: int) -> None:
        if flags & ~int(_HARMLESS_FLAGS):
            raise self._error("sets a flag that is not read")

    def sequence(self, items: Iterable[Item], after: int) -> int:
        for operation, argument in reversed(list(items)):
            after = self._item(operation, argument, after)
        return after

    def _item(self, operation: Any, argument: Any, after: int) -> int:
        match str(operation):
            case "LITERAL":
                return self._one_of([("LITERAL", argument)], after)
            case "NOT_LITERAL":
                return self._one_of([("NEGATE", None), ("LITERAL", argument)], after)
            case "ANY":
                return self._one_of([("NEGATE", None)], after)
            case "IN":
                return self._one_of([(str(kind), value) for kind, value in argument], after)
            case "BRANCH":
                return self._add(Node([self.sequence(branch, after) for branch in argument[1]]))
            case "SUBPATTERN":
                _, flags, _, items = argument
                self.require_flags(flags)
                return self.sequence(items, after)
            case "MAX_REPEAT" | "MIN_REPEAT":
                return self._repeat(*argument, after=after)
            case "AT" if str(argument) in _ANCHORS:
                return self._add(Node([after], anchor=_ANCHORS[str(argument)]))
            case name:
                raise self._error(_REFUSED.get(name, "has a construct that is not read"))

    def _repeat(self, least: int, most: int, items: list[Item], *, after: int) -> int:
        entry = after
        if str(most) == "MAXREPEAT":
            entry = self._add(Node([after]))
            self.nodes[entry].targets.append(self.sequence(items, entry))
        else:
            for _ in range(most - least):
                entry = self._add(Node([self.sequence(items, entry), after]))
        for _ in range(least):
            # A node for each copy, so that the limit also stops repeats of nothing.
            entry = self._add(Node([self.sequence(items, entry)]))
        return entry

    def _one_of(self, members: list[Item], after: int) -> int:
        key = tuple(members)
        if key not in self._sets:
            negated = members[0][0] == "NEGATE"
            listed = frozenset[str]().union(*(self._letters(*item) for item in members[negated:]))
            self._sets[key] = frozenset(self._whole_alphabet()) - listed if negated else listed
        return self._add(Node([after], self._sets[key]))

    def _letters(self, kind: str, value: Any) -> Iterable[str]:
        if kind == "CATEGORY":
            return re.findall(_CLASSES[str(value)], self._whole_alphabet())
        if kind == "RANGE" and self._alphabet:
            return [letter for letter in self._alphabet if value[0] <= ord(letter) <= value[1]]
        if kind == "RANGE":
            return map(chr, range(value[0], value[1] + 1))
        if self._alphabet and chr(value) not in self._alphabet:
            raise self._error(
                f"has the letter {quote(chr(value))}, which is not in the alphabet "
                f"{quote(self._alphabet)}"
            )
        return [chr(value)]

    def _whole_alphabet(self) -> str:
        if not self._alphabet:
            raise self._error(r"needs an alphabet, for its . or [^…] or class such as \d")
        return self._alphabet

    def _add(self, node: Node) -> int:
        if len(self.nodes) > limits.REGEX_SIZE:
            raise LimitError(
                f"the expression {quote(self._text)}, with its repeats written out, is past the "
                f"limit of {limits.REGEX_SIZE:,} parts"
            )
        self.nodes.append(node)
        return len(self.nodes) - 1

    def _error(self, fault: str) -> InputError:
        return InputError(f"the expression {quote(self._text)} {fault}")
