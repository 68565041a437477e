"""The rules of a written score, word for word, on each voice's real pitches."""

from itertools import combinations, pairwise, product

from tests.oracles import is_valid

WHITE_KEYS = (0, 1, 3, 5, 6, 8, 10)


def voices_of(scheme, line):
    """For each voice, its height at each beat."""
    start = scheme.voices[0].time
    return [
        {voice.time - start + n: height + voice.pitch for n, height in enumerate(line, 1)}
        for voice in scheme.voices
    ]


def faults(scheme, rules, voices):
    m, found = rules.modulus, []
    if rules.steps is not None:
        found += [
            (t, "step") for (_, a), (t, b) in pairwise(voices[0].items()) if abs(b - a) > m / 2
        ]
    for (first, one), (second, other) in combinations(zip(scheme.voices, voices), 2):
        for t in one.keys() & other.keys():
            if (first.bass and other[t] < one[t]) or (second.bass and one[t] < other[t]):
                found.append((t, "below bass"))
            if rules.no_parallels and t - 1 in one and t - 1 in other:
                intervals = {abs(one[u] - other[u]) % m for u in (t - 1, t)}
                both_move = one[t] != one[t - 1] and other[t] != other[t - 1]
                if both_move and intervals in ({0}, {{7: 4, 12: 7}[m]}):
                    found.append((t, "parallel"))
    return sorted(found)


def can_be_sung(heights, modulus):
    fifth, tenth = {7: (4, 9), 12: (7, 16)}[modulus]
    keys = [12 * (h // 7) + WHITE_KEYS[h % 7] if modulus == 7 else h for h in heights]
    return (
        max(heights) - min(heights) <= tenth
        and all(abs(b - a) <= fifth or abs(b - a) == modulus for a, b in pairwise(heights))
        and all(abs(b - a) != 6 for a, b in pairwise(keys))
    )


def is_clean(scheme, rules, voices):
    return not faults(scheme, rules, voices) and all(
        can_be_sung(list(voice.values()), rules.modulus) for voice in voices
    )


def lines_of(melody, modulus, compass):
    octaves = [[note + modulus * k for k in range(-2, 3)] for note in melody[1:]]
    lines = product([melody[0]], *octaves)
    return [line for line in lines if max(line) - min(line) <= compass]


def singable_melodies(scheme, rules, length):
    """Every prefix of a clean line is clean, so they grow note by note."""
    m = rules.modulus
    lines = [(note,) for note in range(m)]
    for _ in range(length - 1):
        longer = ((*line, line[-1] + leap) for line in lines for leap in range(-m, m + 1))
        lines = [
            line
            for line in longer
            if can_be_sung([height + scheme.voices[0].pitch for height in line], m)
            and is_clean(scheme, rules, voices_of(scheme, line))
            and is_valid(scheme, line, rules)
        ]
    return {tuple(height % m for height in line) for line in lines}
