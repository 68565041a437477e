"""The trimmed matrix of an automaton, from its definition."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from algflex import limits
from algflex.numerals import plural, read_integer
from algflex.proof.checker.failure import require
from algflex.proof.checker.rows import Counted, Rows, Subject

Edges = defaultdict[int, Counter[int]]
Weights = Counter[int]

_LISTED = 60  # characters; a longer definition is named by its digest


def rebuild_automaton(evidence: dict[str, Any], max_nodes: int) -> tuple[Subject, Rows]:
    """The automaton in `evidence`, on the at most `max_nodes` states that counted walks use."""
    automaton = evidence["automaton"]
    is_words = set(automaton) == {"alphabet", "avoid"}
    is_listed = set(automaton) == {"states", "start", "end", "edges"}
    require(is_words or is_listed, "graph", "the automaton's keys are those of no definition")
    edges, start, end = _avoiding(**automaton) if is_words else _listed(automaton)

    backward: Edges = defaultdict(Counter)
    for i, row in edges.items():
        for j in row:
            backward[j][i] = 1
    used = sorted(_reached(edges, start) & _reached(backward, end))
    limits.require("the number of nodes", len(used), max_nodes)
    place = {state: i for i, state in enumerate(used)}
    rows = [Counter({place[j]: w for j, w in edges[i].items() if j in place}) for i in used]
    counted = Counted(ends=([start[i] for i in used], [end[i] for i in used]))
    return Subject(_name(automaton, len(used)), counted=counted), rows


def _reached(edges: Edges, seeds: Iterable[int]) -> set[int]:
    reached, stack = set(seeds), list(seeds)
    while stack:
        fresh = edges[stack.pop()].keys() - reached
        reached |= fresh
        stack += fresh
    return reached


def _listed(automaton: Mapping[str, Any]) -> tuple[Edges, Weights, Weights]:
    def weight(text: str, *states: int) -> int:
        inside = all(type(i) is int and 0 <= i < automaton["states"] for i in states)
        require(inside and read_integer(text) > 0, "graph", "a state or a weight is out of range")
        return read_integer(text)

    edges: Edges = defaultdict(Counter)
    for i, j, text in automaton["edges"]:
        edges[i][j] += weight(text, i, j)
    start, end = Weights(), Weights()
    for vector, key in ((start, "start"), (end, "end")):
        for i, text in automaton[key]:
            vector[i] += weight(text, i)
    return edges, start, end


def _avoiding(alphabet: list[str], avoid: list[str]) -> tuple[Edges, Weights, Weights]:
    """A state is the longest end of the word so far that starts a forbidden word."""
    letters = set(alphabet)
    distinct = len(letters) == len(alphabet) and all(len(letter) == 1 for letter in alphabet)
    require(distinct, "graph", "the alphabet is not a list of distinct letters")
    are_words = type(avoid) is list and all(type(w) is str and set(w) <= letters for w in avoid)
    require(are_words, "graph", "a forbidden word is no word over the alphabet")

    # Number the prefixes of the forbidden words, with 0 for the empty one.
    longer: dict[tuple[int, str], int] = {}
    forbidden = set()
    for word in avoid:
        prefix = 0
        for letter in word:
            prefix = longer.setdefault((prefix, letter), len(longer) + 1)
        forbidden.add(prefix)
    limits.require("prefixes times letters", len(longer) * len(letters), limits.TRANSITIONS)

    # A word that is no prefix, or ends in a shorter forbidden word, does what its tail does.
    edges: Edges = defaultdict(Counter)
    moves: list[dict[str, int]] = []
    states = [] if 0 in forbidden else [(0, 0)]  # each a prefix, and the state of its tail
    for state, (prefix, tail) in enumerate(states):
        of_tail = moves[tail] if state else dict.fromkeys(alphabet, 0)
        moves.append({})
        for letter, target in of_tail.items():
            extended = longer.get((prefix, letter))
            if extended in forbidden:
                continue
            if extended is not None:
                states.append((extended, target))
            moves[state][letter] = target if extended is None else len(states) - 1
        edges[state] = Counter(moves[state].values())
    return edges, Weights([0]), Weights(range(len(states)))


def _name(automaton: Mapping[str, Any], used: int) -> str:
    text = json.dumps(automaton, sort_keys=True, separators=(",", ":"))
    digest = hashlib.sha256(text.encode()).hexdigest()
    if "avoid" not in automaton:
        return f"the automaton with {plural(used, 'used state')} and SHA-256 {digest}"
    words = f"the words over {''.join(automaton['alphabet'])!r} that avoid"
    if len(listed := str(automaton["avoid"])) <= _LISTED:
        return f"{words} {listed}"
    return f"{words} {plural(len(automaton['avoid']), 'word')}, with SHA-256 {digest}"
