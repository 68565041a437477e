"""The diagram of all states that a step function reaches."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import islice
from numbers import Number
from typing import Any

from algflex import limits, progress
from algflex.automata.diagram import Diagram
from algflex.automata.search import Numbering
from algflex.errors import InputError, LimitError, quote
from algflex.numerals import integer_text
from algflex.spectral.matrix import Matrix, exact

ReadWeight = Callable[[object, str], int]  # from a value, and its place for an error message


def explore(
    starts: Iterable[Any],
    step: Callable[[Any], Iterable[Any]],
    accept: Callable[[Any], object] | None,
    read_weight: ReadWeight,
    max_nodes: int,
) -> Diagram:
    """Search breadth first. `Automaton.explore` describes `starts`, `step` and `accept`.

    `read_weight` checks each weight, and `max_nodes` bounds the number of states.

    >>> explore([0], lambda n: [(n + 1) % 3], None, lambda w, _: w, 10).labels
    ['0', '1', '2']
    """
    numbering, steps_left = Numbering[Hashable](max_nodes), limits.TRANSITIONS

    def tally(given: Iterable[Any], place: Callable[[], str]) -> dict[int, int]:
        """The weight of each state: how often it is given, or what it is mapped to."""
        nonlocal steps_left
        if isinstance(given, Mapping):
            weights = {state: read_weight(weight, place()) for state, weight in given.items()}
            found = Counter({numbering.number(s): w for s, w in weights.items() if w})
            steps_left -= len(found)
        elif isinstance(given, Iterable):
            found = Counter(map(numbering.number, islice(given, steps_left + 1)))
            steps_left -= found.total()
        else:
            raise InputError(f"{place()} must give states, as a list does, not {quote(given)}")
        if steps_left < 0:
            raise LimitError(f"the automaton is past the limit of {limits.TRANSITIONS:,} edges")
        return found

    def end_weight(state: Hashable) -> int:
        verdict = True if accept is None else accept(state)
        is_weight = isinstance(verdict, Number) or hasattr(verdict, "denominator")
        if is_weight and not isinstance(verdict, bool):
            return read_weight(verdict, f"accept({_shown(state)})")
        return int(bool(verdict))

    if not callable(step) or not (accept is None or callable(accept)):
        raise InputError("step and accept must be functions of a state")
    if isinstance(starts, str | bytes) or not (start := tally(starts, lambda: "starts")):
        raise InputError("starts must list the states to start in: put a single one in a list")
    sources, targets, weights = list[int](), list[int](), list[int]()
    with progress.stage("Exploring states") as advance:
        for number, state in enumerate(numbering.states):
            row = tally(step(state), lambda: f"step({_shown(state)})")  # noqa: B023
            sources += [number] * len(row)
            targets += row
            weights += row.values()
            advance(1)
    states = numbering.states
    return Diagram(
        Matrix.from_edges(len(states), sources, targets, weights),
        exact(start.get(number, 0) for number in range(len(states))),
        exact(map(end_weight, states)),
        list(map(label_of, states)),
    )


def label_of(state: object) -> str:
    """The name of `state`, even if it is an integer too long for `str`.

    >>> label_of((0, 1))
    '(0, 1)'
    """
    return integer_text(state) if type(state) is int else str(state)


def _shown(state: object) -> str:
    return quote(state) if isinstance(state, str) else quote(label_of(state))[1:-1]
