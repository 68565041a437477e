"""From a scheme to its graph, in the words of a proof.

The rules on the melody are derived here from the definition, apart from the code that builds the
graph. A graph is written out only after it has been built again from the rules as they are shown.
"""

from itertools import combinations
from typing import NamedTuple

from algflex.canon.melody import upper_and_lower
from algflex.canon.rules import PAPER, Rules, fifth_of
from algflex.canon.scheme import Scheme, Voice, scheme_latex, undilate
from algflex.canon.windows import window_length
from algflex.numerals import plural
from algflex.prose.blocks import Block, Step, Table
from algflex.prose.formulas import Math, Sentence, formula, say, series, set_of, words
from algflex.sources.listing import Opening, is_small, numbers, pictured
from algflex.spectral.matrix import Matrix

_TABULATED_VOICES = 6  # fifteen pairs; more would fill the page
_SET_SIZE = 8  # members of a set that fit in a column of the table
_MELODY_NOTES = 12  # likewise, for the notes of a node
_ON_THE_WAY = 50  # shorter melodies of one length that a reader would list to reach the nodes

Melody = tuple[int, ...]


class Pair(NamedTuple):
    """What two voices ask of the difference a[n + lag] - a[n] of the notes that they sing at once.

    It must be `allowed`. If it is `perfect`, the next such difference may equal it only where the
    melody repeats its note.
    """

    upper: Voice
    lower: Voice
    lag: int
    allowed: list[int]
    perfect: list[int]


def scheme_math(scheme: Scheme) -> Math:
    return Math(str(scheme), scheme_latex(scheme))


def derive(scheme: Scheme, rules: Rules, graph: Matrix, symbol: str) -> Opening:
    """The definition of the flexibility `symbol`, the rules on the melody, and their `graph`."""
    steps = [Step("Definitions", [_definitions(scheme, rules, symbol)])]
    undilated, unit = undilate(scheme, rules)
    if unit > 1:
        steps.append(Step("Strands", [_strands(undilated, unit, symbol)]))
        scheme = undilated
    pairs = [_pair(early, late, rules) for early, late in combinations(scheme.voices, 2)]
    tabulated = len(scheme.voices) <= _TABULATED_VOICES and _fits(pairs, rules)
    if pairs:
        steps.append(Step("Rules", _rules(pairs, rules, tabulated=tabulated)))
    length = window_length(scheme, rules)
    moves = None
    if tabulated and length <= _MELODY_NOTES and is_small(graph):
        moves = _moves(pairs, rules, length)
    if moves is None:
        size = f"{plural(graph.size, 'node')} and {plural(int(graph.weights.sum()), 'edge')}"
        counted = say(f" Listing the melodies by computer gives {size}.")
        return Opening([*steps, Step("Graph", [_walks(length, rules, symbol) + counted])], None)
    _require_same_graph(moves, graph, rules)
    listed = _listed(moves, graph, rules, length, symbol)
    return Opening([*steps, listed], numbers(graph), settled=not moves or length == 1)


def _definitions(scheme: Scheme, rules: Rules, symbol: str) -> Sentence:
    conditions = []
    if rules.forbid and len(scheme.voices) > 1:
        conditions.append(say("no two voices ever differ by @", _either(rules.forbid)))
    has_bass = any(voice.bass for voice in scheme.voices)
    if rules.forbid_above_bass and has_bass and len(scheme.voices) > 1:
        above = _either(rules.forbid_above_bass)
        conditions.append(say("no voice is ever @ above the bass (marked B)", above))
    if rules.steps is not None:
        conditions.append(say("every step $a_{n+1} - a_n$ is in $@$", set_of(rules.steps)))
    if rules.no_parallels and len(scheme.voices) > 1:
        text = (
            f"no two voices both move while the upper stays 0 or {fifth_of(rules)} above the lower"
        )
        conditions.append(say(text))
    valid = say("Nothing is forbidden, so every melody is valid.")
    if conditions:
        valid = say("The melody is valid if @.", series(conditions))
    if rules.no_parallels and len(scheme.voices) > 1:
        valid += say(
            " The lower of two voices is the bass, or else the one with the smaller $p$, or else "
            "the later one."
        )
    credit = " (O'Dorney, Renaissance canons with asymmetric schemes)" * (rules == PAPER)
    return say(
        f"A melody is a finite sequence of notes $a_1, a_2, …$, which are integers modulo "
        f"{rules.modulus}. The voice $(t, p)$ sings $a_n + p$ on beat $n + t$. @ With $V_n$ valid "
        f"melodies of $n$ notes, the flexibility is ${symbol} = lim V_n^{{1/n}}${credit}.",
        valid,
    )


def _either(intervals: tuple[int, ...]) -> Sentence:
    return series(map(str, intervals), "or")


def _strands(undilated: Scheme, unit: int, symbol: str) -> Sentence:
    return say(
        f"The voices enter multiples of {unit} beats apart, so two notes meet only if their places "
        f"are congruent modulo {unit}. A valid melody is therefore {unit} interleaved melodies, "
        f"each valid for the scheme $@$ and free of the others. Each has $1/{unit}$ of the "
        f"notes, to within one, so that scheme has the same ${symbol}$. From here on it is the "
        "scheme, and $V_n$ counts its melodies.",
        scheme_math(undilated),
    )


def _pair(early: Voice, late: Voice, rules: Rules) -> Pair:
    upper, lower = upper_and_lower(early, late)
    sign = 1 if upper == early else -1
    intervals = [
        (sign * difference + upper.pitch - lower.pitch) % rules.modulus
        for difference in range(rules.modulus)
    ]
    banned = _banned(lower, rules)
    allowed = [d for d, interval in enumerate(intervals) if interval not in banned]
    perfect = [d for d in allowed if rules.no_parallels and intervals[d] in (0, fifth_of(rules))]
    return Pair(upper, lower, late.time - early.time, allowed, perfect)


def _banned(lower: Voice, rules: Rules) -> list[int]:
    return sorted({*rules.forbid, *(rules.forbid_above_bass if lower.bass else ())})


def _fits(pairs: list[Pair], rules: Rules) -> bool:
    """Whether the sets in the table of rules leave it within the page."""
    banned = [rules.modulus - len(pair.allowed) for pair in pairs]
    shown = [len(p.allowed) if len(p.allowed) <= _SET_SIZE else n for p, n in zip(pairs, banned)]
    return max(banned, default=0) + max(shown, default=0) <= 2 * _SET_SIZE


def _rules(pairs: list[Pair], rules: Rules, *, tabulated: bool) -> list[Block]:
    text = (
        "When a voice sings its note $a_n$, one that entered $d$ beats earlier sings its note "
        "$a_{n+d}$. So each pair of voices restricts one difference $a_{n+d} - a_n$"
    )
    besides = " The rule on steps holds as well." * (rules.steps is not None)
    if rules.no_parallels:
        besides += (
            f" Call a difference perfect if it puts the upper voice 0 or {fifth_of(rules)} above "
            "the lower. A perfect one may equal the next, $a_{n+d+1} - a_{n+1}$, only if "
            "$a_{n+1} = a_n$."
        )
    if not tabulated:
        return [say(f"{text}, for every $n$.{besides}")]
    header = ["voices", "interval", "must not be in", "rule, for every $n$"]
    header += ["perfect"] * rules.no_parallels
    table = Table([say(title) for title in header], [_row(pair, rules) for pair in pairs])
    return [say(f"{text}, as the table shows.{besides}"), table]


def _row(pair: Pair, rules: Rules) -> list[Sentence]:
    upper, lower, lag, allowed, perfect = pair
    later = f"a_{{n+{lag}}}"
    notes = f"{later} - a_n" if upper.time < lower.time else f"a_n - {later}"
    shift = (upper.pitch - lower.pitch) % rules.modulus
    rule = formula(f"{later} - a_n ∈ @", set_of(allowed))
    if len(allowed) > _SET_SIZE:
        refused = (d for d in range(rules.modulus) if d not in allowed)
        rule = formula(f"{later} - a_n ∉ @", set_of(refused))
    cells = [
        say("@ over @", _voice(upper), _voice(lower)),
        formula(notes + f" + {shift}" * bool(shift)),
        set_of(_banned(lower, rules)),
        rule,
        *[set_of(perfect)] * rules.no_parallels,
    ]
    return list(map(words, cells))


def _voice(voice: Voice) -> Math:
    return Math(str(voice), str(voice).replace("B", r"\mathrm{B}"))


def _moves(pairs: list[Pair], rules: Rules, length: int) -> dict[Melody, list[int]] | None:
    """The valid melodies from 0, each with its next notes; None if the way there is long."""
    modulus = rules.modulus

    def next_notes(melody: Melody) -> list[int]:
        steps = range(modulus) if rules.steps is None else rules.steps
        notes = ((melody[-1] + step) % modulus for step in steps)
        return [note for note in notes if all(obeys((*melody, note), pair) for pair in pairs)]

    def obeys(melody: Melody, pair: Pair) -> bool:
        last = [(b - a) % modulus for a, b in zip(melody, melody[pair.lag :])][-2:]
        if last and last[-1] not in pair.allowed:
            return False
        held = len(last) == 2 and last[0] == last[1] and last[0] in pair.perfect
        return not held or melody[-1] == melody[-2]

    melodies: list[Melody] = [(0,)]
    for _ in range(length - 1):
        melodies = [(*melody, note) for melody in melodies for note in next_notes(melody)]
        if len(melodies) > _ON_THE_WAY:
            return None
    return {melody: next_notes(melody) for melody in melodies}


def _targets(moves: dict[Melody, list[int]], rules: Rules) -> list[list[int]]:
    """For each node, the node that each of its next notes leads to."""
    index = {melody: node for node, melody in enumerate(moves)}

    def after(melody: Melody, note: int) -> int:
        tail = (*melody[1:], note)
        return index[tuple((a - tail[0]) % rules.modulus for a in tail)]

    return [[after(melody, note) for note in notes] for melody, notes in moves.items()]


def _require_same_graph(moves: dict[Melody, list[int]], graph: Matrix, rules: Rules) -> None:
    derived = sorted((i, j) for i, row in enumerate(_targets(moves, rules)) for j in row)
    built = [(i, j) for i, j, weight in graph.edges() for _ in range(weight)]
    assert (len(moves), derived) == (graph.size, built), "the rules shown give another graph"


def _walks(length: int, rules: Rules, symbol: str) -> Sentence:
    return say(
        f"Each rule involves only differences among {length + 1} consecutive notes. Take as nodes "
        f"the valid melodies of {plural(length, 'note')} that start on 0. Each note that may "
        "follow a node gives an edge: append it, drop the first note, and transpose to start on "
        f"0. A valid melody of $n + {length}$ notes is then a first note and a walk of $n$ edges. "
        "Let $A$ be the matrix that counts the edges from each node to each other or to itself. "
        f"The entries of $A^n$ add up to $V_{{n+{length}}}/{rules.modulus}$, so ${symbol}$ is its "
        "spectral radius (Gelfand's formula)."
    )


def _listed(
    moves: dict[Melody, list[int]], graph: Matrix, rules: Rules, length: int, symbol: str
) -> Step:
    if not moves:
        text = f"By these rules no melody of {length} notes is valid, so ${symbol} = 0$."
        return Step("Counting", [say(text)])
    if length == 1 and not moves[0,]:
        return Step("Counting", [say(f"No step obeys every rule, so ${symbol} = 0$.")])
    if length == 1:
        choices = len(moves[0,])
        text = (
            f"The first note has {plural(rules.modulus, 'choice')} and each later one {choices}, "
            f"so $V_n = {rules.modulus}·{choices}^{{n-1}}$ and ${symbol} = {choices}$."
        )
        counted = say(text)
        if rules.steps is not None:
            counted = say("The steps that obey every rule are $@$. @", set_of(moves[0,]), counted)
        return Step("Counting", [counted])
    names = numbers(graph)
    rows = [
        [name, " ".join(map(str, melody)), _commas(notes), _commas([j + 1 for j in targets])]
        for name, (melody, notes), targets in zip(names, moves.items(), _targets(moves, rules))
    ]
    header = ["node", "melody", "next notes", "edges to"]
    table = Table(list(map(words, header)), [list(map(words, row)) for row in rows])
    return Step("Graph", [_walks(length, rules, symbol), table, *pictured(graph, names)])


def _commas(values: list[int]) -> str:
    return ", ".join(map(str, values)) or "none"
