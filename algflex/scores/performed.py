"""From the events of a MIDI file to plain notes.

music21 decodes the file, but does not make a score of it: that would merge the channels of a
track, and spell each note without regard to the key.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from algflex.errors import InputError
from algflex.scores.piece import MIDI_B, WHOLE, Bar, Note, Part, Piece, distinct_names
from algflex.scores.spelling import scale_steps

_DRUMS = 10  # the channel
_FINE_GRID = WHOLE // 96  # holds what a notation program writes, triplets included
_COARSE_GRID = WHOLE // 16  # for a file that was played in
_ON_GRID = 0.9  # of the onsets, in a file that was not
_MOST_BARS = 100_000  # no piece is longer, but a damaged file may claim to be


class _Key(NamedTuple):
    """A key that is held down."""

    onset: int
    end: int
    semitone: int


def piece_of_midi(file: Any) -> Piece:
    """Each channel of each track gives one part, or several if its notes overlap."""
    if file.ticksPerSecond is not None:
        raise InputError("its times are in seconds, and not in beats")
    channels: list[tuple[str, list[_Key]]] = []
    metres = {0: (4, 4)}
    for track in file.tracks:
        events = list(_timed(track, WHOLE / 4 / file.ticksPerQuarterNote))
        metres |= {
            t: (e.data[0], 2 ** e.data[1]) for t, kind, e in events if kind == "TIME_SIGNATURE"
        }
        names = [event.data for _, kind, event in events if kind == "SEQUENCE_TRACK_NAME"]
        name, played = _text(names[0]) if names else "", _keys(events)
        for channel, keys in sorted(played.items()):
            own = name if len(played) == 1 else f"Channel {channel}"
            channels.append((own or f"Part {len(channels) + 1}", keys))
    every = [key for _, keys in channels for key in keys]
    exact = sum(key.onset % _FINE_GRID == 0 for key in every) >= _ON_GRID * len(every)
    steps, parts = scale_steps(key.semitone for key in every), []
    for name, (_, keys) in zip(distinct_names([name for name, _ in channels]), channels):
        lines = _lines(keys, _FINE_GRID if exact else _COARSE_GRID)
        for number, line in enumerate(lines, 1):
            notes = tuple(Note(k.onset, k.end, steps[k.semitone], k.semitone) for k in line)
            parts.append(Part(f"{name}, line {number}" if len(lines) > 1 else name, notes))
    bars = tuple(_bars(metres, max((key.end for key in every), default=1)))
    return Piece("", tuple(parts), bars, (), spelled=False)


def _timed(track: Any, scale: float) -> Iterator[tuple[int, str, Any]]:
    time = 0
    for event in track.events:
        if event.isDeltaTime():
            time += event.time
        else:
            yield round(time * scale), getattr(event.type, "name", ""), event


def _text(data: bytes) -> str:
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    return " ".join(text.replace("\0", " ").split())


def _keys(events: list[tuple[int, str, Any]]) -> dict[int, list[_Key]]:
    held: dict[tuple[int, int], list[int]] = defaultdict(list)
    played: dict[int, list[_Key]] = defaultdict(list)
    for time, _, event in events:
        if event.isNoteOn() and event.channel != _DRUMS:
            held[event.channel, event.pitch].append(time)
        elif event.isNoteOff() and held[event.channel, event.pitch]:
            onset = held[event.channel, event.pitch].pop(0)
            played[event.channel].append(_Key(onset, time, event.pitch - MIDI_B))
    return played


def _lines(keys: list[_Key], grid: int) -> list[list[_Key]]:
    """Give each note, the highest of a chord first, to the nearest line that is free."""

    def snapped(key: _Key) -> _Key:
        onset, end = (round(time / grid) * grid for time in (key.onset, key.end))
        return _Key(onset, max(end, onset + grid), key.semitone)

    lines: list[list[_Key]] = []
    for key in sorted(map(snapped, keys), key=lambda key: (key.onset, -key.semitone)):
        free = [line for line in lines if line[-1].end <= key.onset or _joins(line[-1], key)]
        if not free:
            lines.append([key])
            continue
        line = min(free, key=lambda line: abs(line[-1].semitone - key.semitone))
        if _joins(line[-1], key):
            line[-1] = line[-1]._replace(end=key.onset)
        line.append(key)
    return lines


def _joins(last: _Key, key: _Key) -> bool:
    """Whether a small gap or overlap between two notes is articulation, and no rest or chord."""
    slack = abs(key.onset - last.end)
    return slack < WHOLE // 4 and 4 * slack <= last.end - last.onset


def _bars(metres: dict[int, tuple[int, int]], end: int) -> Iterator[Bar]:
    changes, number = sorted(time for time in metres if time < max(end, 1)), 0
    for start, stop in zip(changes, [*changes[1:], max(end, 1)]):
        beats, value = metres[start]
        for onset in range(start, stop, max(WHOLE * beats // value, 1)):
            number += 1
            if number > _MOST_BARS:
                raise InputError(f"it has more than {_MOST_BARS:,} bars")
            yield Bar(onset, number, (beats, value))
