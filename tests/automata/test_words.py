"""Forbidden words and regular expressions, against brute force over all short words."""

import random
import re
from pathlib import Path

import pytest

import algflex
from algflex import Automaton, InputError, LimitError, limits
from algflex.automata.alphabets import as_alphabet
from algflex.sources.reading import as_source
from tests.automata.published import words


def counts(automaton, last):
    return [algflex.count(automaton, at=0).count, *algflex.count(automaton, last).counts]


def brute_force(accepts, alphabet, last):
    return [sum(bool(accepts(w)) for w in words(alphabet, n)) for n in range(last + 1)]


@pytest.mark.parametrize("seed", range(60))
def test_forbidden_words(seed):
    rng = random.Random(seed)
    alphabet = rng.choice(["0", "10", "10", "abc"])
    lengths = [rng.randint(1, 5) for _ in range(rng.randint(0, 6))]
    forbidden = ["".join(rng.choices(alphabet, k=length)) for length in lengths]
    automaton = Automaton.avoiding(forbidden, alphabet)
    expected = brute_force(lambda w: not any(f in w for f in forbidden), alphabet, 7)
    assert counts(automaton, 7) == expected
    assert algflex.verify(algflex.recurrence(automaton).certificate())
    assert algflex.verify(algflex.solve(automaton).certificate())


def random_expression(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice([*"aab1.^$", "", "[ab]", "[^a]", "[^a1]", "[a-z]", r"\d", r"\D", r"\Z"])
    first, second = random_expression(rng, depth - 1), random_expression(rng, depth - 1)
    repeat = rng.choice(["*", "+", "?", "*?", "{2}", "{,2}", "{1,3}", "{2,}", "{0}"])
    return rng.choice([first + second, f"({first}|{second})", f"(?:{first}){repeat}{second}"])


@pytest.mark.parametrize("seed", range(10))
def test_random_expressions_mean_what_re_says(seed):
    rng = random.Random(seed)
    for pattern in (random_expression(rng, 3) for _ in range(25)):
        expected = brute_force(re.compile(pattern).fullmatch, "ab1", 5)
        assert counts(Automaton.from_regex(pattern, "ab1"), 5) == expected, pattern


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("(a|a|aa)*", [1, 1, 1, 1]),  # ambiguous, yet each word counts once
        ("[a-c]*", [1, 3, 9, 27]),
        ("", [1, 0, 0, 0]),
        ("$^", [1, 0, 0, 0]),
        ("a^b", [0, 0, 0, 0]),
        ("(?x) a | b c  # a comment", [0, 1, 1, 0]),
    ],
)
def test_an_expression_names_its_own_alphabet(pattern, expected):
    assert counts(Automaton.from_regex(pattern), 3) == expected


@pytest.mark.parametrize(
    ("pattern", "alphabet", "cause"),
    [
        (r"(a*)b\1", None, "not regular"),
        ("(?=a)a", None, "lookahead"),
        ("(?<!a)b", None, "lookahead"),
        ("(a)?(?(1)a|b)", None, "conditional"),
        ("a*+", None, "possessive"),
        ("(?>a)", None, "atomic"),
        (r"a\b", None, "word boundary"),
        ("(?i)a", None, "flag"),
        ("(?i:a)", None, "flag"),
        ("(a", None, "not a regular expression"),
        ("[[:digit:]]", None, "not a regular expression"),
        (".*", None, "needs an alphabet"),
        (r"\d", None, "needs an alphabet"),
        ("012", "01", "letter '2'"),
        ("[^2]", "01", "letter '2'"),
        ("a\n", None, "not printable"),
        (5, None, "is a string"),
    ],
)
def test_bad_expressions(pattern, alphabet, cause):
    with pytest.raises(InputError, match=cause):
        Automaton.from_regex(pattern, alphabet)


def test_determinising_stops_at_the_node_limit():
    ninth_from_the_end = "[01]*1[01]{8}"
    assert len(Automaton.from_regex(ninth_from_the_end, max_nodes=512).states) == 512
    with pytest.raises(LimitError, match="511 nodes"):
        Automaton.from_regex(ninth_from_the_end, max_nodes=511)


@pytest.mark.parametrize("pattern", ["(a{40}){40}", "(){9999}", "a{99999999999}", "(" * 900])
def test_an_expression_that_is_too_large(pattern, monkeypatch):
    monkeypatch.setattr(limits, "REGEX_SIZE", 1_000)
    with pytest.raises(LimitError):
        Automaton.from_regex(pattern)


def test_states_times_letters_are_limited(monkeypatch):
    monkeypatch.setattr(limits, "TRANSITIONS", 10)
    assert Automaton.avoiding(["0101"], "01").states == ["ε", "0", "01", "010"]
    assert len(Automaton.from_regex("0101").states) == 5
    for build in (
        lambda: Automaton.avoiding(["01010"], "01"),
        lambda: Automaton.from_regex("01010"),
    ):
        with pytest.raises(LimitError, match="limit of 10"):
            build()


def test_forbidden_words_under_the_node_limit():
    assert len(Automaton.avoiding(["0101"], "01", max_nodes=4).states) == 4
    with pytest.raises(LimitError, match="3 nodes"):
        Automaton.avoiding(["0101"], "01", max_nodes=3)


def test_long_words_do_not_become_labels():
    states = Automaton.avoiding(["a" * 70], "ab").states
    assert states[64:66] == ["a" * 64, "state 65"]


@pytest.mark.parametrize("given", ["11", "11,", "11 , 11 110", [(1, 1)], {"11"}, iter(["11"])])
def test_ways_to_give_words(given):
    assert counts(Automaton.avoiding(given, range(2)), 4) == [1, 2, 3, 5, 8]


@pytest.mark.parametrize(
    ("given", "letters"),
    [("0,1", "01"), ("a b c", "abc"), ("+-0", "+-0"), ({1, 0}, "01"), ([",", "a"], ",a")],
)
def test_ways_to_give_an_alphabet(given, letters):
    assert as_alphabet(given) == letters


@pytest.mark.parametrize("alphabet", ["", "a-z", "0..9", "010", "10,11", ["ab"], 2, None, b"01"])
def test_bad_alphabets(alphabet):
    with pytest.raises(InputError):
        Automaton.avoiding([], alphabet)


def test_a_letter_outside_the_alphabet():
    with pytest.raises(InputError, match="letter '2' of '120'"):
        Automaton.avoiding(["11", "120"], "01")


def test_a_file_of_words():
    path = Path("words.txt")
    path.write_text('# no runs\r\n"000";\r\n\r\n111\r\n', "utf-16", newline="")
    assert Automaton.avoiding(path, "01").to_json()["avoid"] == ["000", "111"]
    path.write_text("#.\n..#\n")
    assert Automaton.avoiding(path, "#.").to_json()["avoid"] == ["#.", "..#"]
    with pytest.raises(InputError, match="line 2: the letter"):
        Automaton.avoiding(path, "01")
    path.write_text("# nothing\n")
    with pytest.raises(InputError, match="holds no words"):
        Automaton.avoiding(path, "01")


def test_edges_by_letter_are_trimmed_like_the_matrix():
    source = as_source(Automaton.from_regex("(a|ba)*|c^d"))
    name, parts = source.edge_classes(10)
    labels = source.labels(10)
    spelled = {c: {(labels[i], labels[j]) for i, j, _ in m.edges()} for c, m in parts.items()}
    assert name == "letters"
    assert spelled == {
        "a": {("ε", "a"), ("a", "a"), ("b", "a")},
        "b": {("ε", "b"), ("a", "b")},
        "c": set(),
        "d": set(),
    }


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [("(0+10)*", "one or more"), ("(0 | 1)*", "a space"), ("(ε|1)(01)*", "the empty word")],
)
def test_textbook_notation_is_pointed_out(pattern, cause):
    with pytest.warns(algflex.AlgflexWarning, match=cause):
        automaton = Automaton.from_regex(pattern)
    assert counts(automaton, 4) == brute_force(re.compile(pattern).fullmatch, "01 ε", 4)


@pytest.mark.parametrize(
    ("pattern", "alphabet"),
    [("0+1+", None), ("(0+1|1)*", None), ("(0{1,}1)*", None), ("(?x) 0 1", None), ("ε*", "δε")],
)
def test_plain_expressions_bring_no_warning(pattern, alphabet, recwarn):
    Automaton.from_regex(pattern, alphabet)
    assert not recwarn


def test_the_name_without_forbidden_words():
    assert Automaton.avoiding([], "01").to_json()["name"] == "the words over 01"
