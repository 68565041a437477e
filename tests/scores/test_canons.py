"""The reading of plain notes, on both sides of each of its thresholds."""

import random
from itertools import accumulate

import pytest

from algflex.scores import imitation
from algflex.scores.canons import read_canons
from algflex.scores.piece import WHOLE, Span
from algflex.scores.sections import sections_of
from tests.scores.music import as_piece, end_of, free_imitation, moved, seeded_canon, tune, until


def schemes_in(parts, **options):
    return [str(canon.scheme) for canon in read_canons(as_piece(parts, **options)).canons]


def melody(notes, seed=0, **options):
    return tune(random.Random(seed), notes, rests=False, **options)


def going_on(part, notes, seed):
    """The part, and then so many free notes, far from any that could match."""
    return part + melody(notes, seed, start=end_of(part), centre=part[0][2] + 20)


def closed(parts):
    """The parts up to the leader's last bar line, and a long chord."""
    close = end_of(parts[0]) // 8 * 8
    return [[*until(part, close), (close, 16, part[0][2] + 9)] for part in parts]


@pytest.mark.parametrize("seed", range(60))
def test_a_seeded_canon_is_found_among_free_voices(seed):
    scheme, parts = seeded_canon(seed)
    (canon,) = read_canons(as_piece(parts)).canons
    assert canon.scheme == scheme
    assert canon.parts == tuple(f"P{n + 1}" for n in range(len(scheme.voices)))
    assert 0.8 <= canon.matched / canon.sung < 1


@pytest.mark.parametrize("seed", range(30))
def test_free_imitation_is_no_canon(seed):
    assert read_canons(as_piece(free_imitation(seed))) == ([], [])


@pytest.mark.parametrize(
    ("canonic", "free", "found"),
    [(16, 1, True), (15, 1, False), (20, 5, True), (20, 6, False), (32, 40, True), (31, 40, False)],
)
def test_how_much_must_be_canonic(canonic, free, found):
    line = melody(canonic)
    parts = [going_on(line, 3, 1), going_on(moved(line, 8, 4), free, 2)]
    assert schemes_in(parts) == ["{(0,0)B,(2,4)}"] * found


@pytest.mark.parametrize("notes", [7, 8])
def test_a_short_canon_counts_if_it_is_all_that_its_parts_sing(notes):
    line = melody(notes)
    assert schemes_in([line, moved(line, 4, -4)]) == ["{(0,0),(1,-4)B}"] * (notes == 8)


@pytest.mark.parametrize(("notes", "voices"), [(5, 3), (4, 2)])
def test_a_late_voice_in_a_short_section(notes, voices):
    line = melody(24)
    (canon,) = read_canons(as_piece([line, moved(line, 8, -4), moved(line[:notes], 48, -7)])).canons
    assert len(canon.scheme.voices) == voices


def test_an_echo_is_no_canon():
    line = melody(30)
    assert schemes_in([line, moved(line, end_of(line) - 2, 0)]) == []
    assert len(schemes_in([line, moved(line, end_of(line) // 2, 0)])) == 1


def test_a_mensuration_canon_that_settles_is_not_taken_for_a_plain_one():
    opening = [0, 4, 2, 5]
    leader = [(4 * n, 4, step) for n, step in enumerate(opening)] + melody(40, start=16, centre=-1)
    slower = [(6 * n, 6, step) for n, step in enumerate(opening)] + moved(leader[4:], 8, 0)
    found = read_canons(as_piece([leader, slower]))
    assert (found.canons, len(found.mensural)) == ([], 1)


def test_a_shortened_first_note_is_no_mensuration():
    line = [(0, 8, 9), *melody(30, start=8)]
    follower = [(12, 4, 13), *moved(line[1:], 8, 4)]
    assert schemes_in([line, follower]) == ["{(0,0)B,(2,4)}"]


def test_repeated_notes_equal_one_long_note():
    line = moved([(2 * onset, 2 * length, step) for onset, length, step in melody(20)], 0, 0)
    split = [(o + half * n // 2, n // 2, step) for o, n, step in line for half in (0, 1)]
    assert schemes_in([line, moved(split, 8, 3)]) == ["{(0,0)B,(2,3)}"]


@pytest.mark.parametrize(
    ("lag", "metre", "scheme", "beat"),
    [
        (12, (4, 2), "{(0,0)B,(3,4)}", "1"),
        (6, (4, 2), "{(0,0)B,(3,4)}", "1/2"),
        (12, (3, 2), "{(0,0)B,(6,4)}", "1/2"),
        (12, (3, 1), "{(0,0)B,(3,4)}", "1"),
        (1, (4, 4), "{(0,0)B,(1,4)}", "1/4"),
    ],
)
def test_the_time_unit(lag, metre, scheme, beat):
    (canon,) = read_canons(as_piece([melody(30), moved(melody(30), lag, 4)], metre=metre)).canons
    assert (str(canon.scheme), str(canon.beat)) == (scheme, beat)


def two_sections(first_lag, second_lag):
    first = closed([melody(26), moved(melody(26), first_lag, 4)])
    start = end_of(first[0])
    second = [melody(26, 1, start=start), moved(melody(26, 1, start=start), second_lag, 4)]
    return [a + b for a, b in zip(first, second)], start


def test_sections_are_found_without_marks():
    parts, start = two_sections(4, 8)
    first, second = read_canons(as_piece(parts)).canons
    assert (str(first.scheme), str(second.scheme)) == ("{(0,0)B,(1,4)}", "{(0,0)B,(2,4)}")
    assert first.section.span.end == second.section.span.start == start * WHOLE // 4


@pytest.mark.parametrize("notes", [31, 32])
def test_a_short_chord_ends_a_section_if_a_long_canon_follows(notes):
    first = [until(part, 120) for part in (melody(50), moved(melody(50), 4, 4))]
    line = melody(notes, 1, start=128)
    parts = [[*a, (120, 8, 9), *b] for a, b in zip(first, (line, moved(line, 8, 4)))]
    assert len(sections_of(as_piece(parts))) == 1 + (notes == 32)


def test_one_scheme_in_two_sections_is_one_canon_unless_the_file_parts_them():
    parts, start = two_sections(4, 4)
    assert len(schemes_in(parts)) == 1
    assert len(schemes_in(parts, marks=[(start, "")])) == 2


def test_a_double_bar_that_the_canon_crosses_ends_nothing():
    parts = [melody(24), moved(melody(24), 12, 4)]
    assert schemes_in(parts, marks=[(40, "")]) == ["{(0,0)B,(3,4)}"]
    assert schemes_in(parts, marks=[(40, "Christe")]) == []


def test_a_follower_that_changes_staff():
    line, free = melody(44), melody(44, 5, centre=12)
    follower, cut = moved(line, 8, 4), line[22][0] + 8
    late = [note for note in free if note[0] >= cut]
    parts = [line, follower[:22] + late, until(free, cut) + follower[22:]]
    (canon,) = read_canons(as_piece(parts)).canons
    assert (str(canon.scheme), canon.parts) == ("{(0,0)B,(2,4)}", ("P1", "P2 / P3"))


def test_a_doubled_part_is_one_voice():
    follower = moved(melody(30), 8, 4)
    (canon,) = read_canons(as_piece([melody(30), follower, follower])).canons
    assert (str(canon.scheme), canon.parts) == ("{(0,0)B,(2,4)}", ("P1", "P2 / P3"))


def test_two_canons_at_once_have_one_bass():
    high, low = melody(30, centre=7), melody(30, 1, centre=-7)
    found = schemes_in([high, moved(high, 4, 3), low, moved(low, 4, 3)])
    assert sorted(found) == ["{(0,0),(1,3)}", "{(0,0)B,(1,3)}"]


def test_the_true_lag_survives_when_more_are_suggested_than_are_tried():
    line = [
        (4 * n, 4, step)
        for n, step in enumerate(accumulate(random.Random(0).choices((1, -1), k=400)))
    ]
    parts = [line, moved(line, 8, -4)]
    lines = [imitation.Line.of(part) for part in as_piece(parts).parts]
    assert len(imitation.suggested_answers(lines, Span(0, 500 * WHOLE))) == 2 * imitation._ANSWERS
    assert schemes_in(parts) == ["{(0,0),(2,-4)B}"]


def test_a_melody_that_repeats_itself_gives_its_true_lag():
    figure = melody(7)
    line = [note for n in range(40) for note in moved(figure, n * end_of(figure), 0)]
    assert schemes_in([line, moved(line, 28, -4)]) == ["{(0,0),(7,-4)B}"]


@pytest.mark.parametrize("interval", [0, -2, -7])
def test_a_repeating_tune_is_a_canon_only_at_a_lag(interval):
    verse = melody(24)
    line = [note for turn in range(3) for note in moved(verse, turn * end_of(verse), 0)]
    assert schemes_in([line, moved(line, 0, interval)]) == []
    assert schemes_in([moved(line, 8, 4), line]) == ["{(0,0)B,(2,4)}"]
