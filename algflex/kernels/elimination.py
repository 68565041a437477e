"""Gaussian elimination modulo a prime below 128, on bytes.

A matrix is held as panels of `BYTES` columns: entry (i, j) is in panel j // BYTES, at
i·BYTES + j % BYTES. Nothing is multiplied. Each combination of a few pivot rows is tabulated once,
and then looked up by every row that needs it (the method of the four Russians).
"""

import numpy as np
from numpy import uint8, uint64

from algflex.kernels import lanes
from algflex.kernels.compiling import Array, kernel
from algflex.kernels.lanes import BYTES


@kernel
def _tabulate(table: Array, start: int, known: int, rows: Array, row: int, prime: int) -> None:
    """Extend the `known` entries from `start` on by their sums with each multiple of a row."""
    primes, step = lanes.small_residues(prime), lanes.load_bytes(rows, row * BYTES)
    for entry in range(start + known, start + known * prime):
        earlier = lanes.load_bytes(table, (entry - known) * BYTES)
        lanes.store(table, entry * BYTES, lanes.add_mod(earlier, step, primes))


@kernel
def frobenius_rows(multiples: Array, degree: int, panels: Array) -> None:
    """Row i becomes x^(ip) - x^i modulo f, where `multiples[c]` is c·x^degree modulo f."""
    prime, width = multiples.shape
    primes, power = lanes.small_residues(prime), np.zeros(width + prime, uint8)
    power[0] = 1
    for row in range(degree):
        for panel in range(len(panels)):
            lanes.store(panels[panel], row * BYTES, lanes.load_bytes(power, panel * BYTES))
        diagonal = panels[row // BYTES]
        diagonal[row * BYTES + row % BYTES] = (power[row] + prime - 1) % prime
        for place in range(width - BYTES, -1, -BYTES):
            lanes.store(power, place + prime, lanes.load_bytes(power, place))
        for place in range(prime):
            power[place] = 0
        for shift in range(prime - 1, -1, -1):
            multiple = multiples[power[degree + shift]]
            power[degree + shift] = 0
            for place in range(0, width, BYTES):
                old, added = (
                    lanes.load_bytes(power, place + shift),
                    lanes.load_bytes(multiple, place),
                )
                lanes.store(power, place + shift, lanes.add_mod(old, added, primes))


@kernel
def find_pivots(panels: Array, order: Array, panel: int, rank: int, prime: int) -> int:
    """Eliminate within one panel, below the `rank` rows that are done. Returns the new rank.

    Pivot rows are swapped up, in all panels and in `order`. In this panel, column t is left
    holding the multiple of its t-th pivot row that each row is to add.
    """
    size, first, primes = panels.shape[1] // BYTES, rank, lanes.small_residues(prime)
    work, multipliers = panels[panel].copy(), panels[panel]
    for row in range(rank, size):
        lanes.store(multipliers, row * BYTES, lanes.small_residues(0))
    table, clearing = np.zeros(prime * BYTES, uint8), np.zeros(prime, uint8)
    for column in range(BYTES):
        pivot = rank
        while pivot < size and not work[pivot * BYTES + column]:
            pivot += 1
        if pivot == size:
            continue
        order[rank], order[pivot] = order[pivot], order[rank]
        for other in range(len(panels) + 1):
            rows = panels[other] if other < len(panels) else work
            upper, lower = (
                lanes.load_bytes(rows, rank * BYTES),
                lanes.load_bytes(rows, pivot * BYTES),
            )
            lanes.store(rows, rank * BYTES, lower)
            lanes.store(rows, pivot * BYTES, upper)
        _tabulate(table, 0, 1, work, rank, prime)
        for multiple in range(1, prime):
            clearing[prime - table[multiple * BYTES + column]] = multiple
        for row in range(rank + 1, size):
            place = uint64(row * BYTES)
            times = clearing[work[place + uint64(column)]]
            multipliers[place + uint64(rank - first)] = times
            added = lanes.load_bytes(table, times * BYTES)
            lanes.store(work, place, lanes.add_mod(lanes.load_bytes(work, place), added, primes))
        rank += 1
    return rank


@kernel
def table_entries(multipliers: Array, prime: int, group: int) -> Array:
    """For each row and each `group` of pivots: the entry that holds the combination it adds."""
    groups = -(-BYTES // group)
    entries = np.empty((len(multipliers) // BYTES, groups), np.uint16)
    for row in range(len(entries)):
        for index in range(groups):
            entry = index
            for pivot in range(index * group + group - 1, index * group - 1, -1):
                entry = entry * prime + (multipliers[row * BYTES + pivot] if pivot < BYTES else 0)
            entries[row, index] = entry
    return entries


@kernel
def add_pivot_rows(panels: Array, entries: Array, pivots: int, prime: int, group: int) -> None:
    """Repeat on other panels what `find_pivots` did on its own. `entries` covers the last rows."""
    span, primes = prime**group, lanes.small_residues(prime)
    room = np.zeros((entries.shape[1] * span + 1) * BYTES, uint8)
    table = room[-np.int64(room.ctypes.data) % BYTES :]  # on a cache line
    for panel in range(len(panels)):
        rows = panels[panel][panels.shape[1] - len(entries) * BYTES :]
        for row in range(len(entries)):
            total = lanes.load_bytes(rows, row * BYTES)
            for index in range(entries.shape[1]):
                added = lanes.load_bytes(table, entries[row, index] * uint64(BYTES))
                total = lanes.add_mod(total, added, primes)
            lanes.store(rows, row * BYTES, total)
            if row < pivots:  # it is final now, and only later rows ask for it
                _tabulate(table, row // group * span, prime ** (row % group), rows, row, prime)


@kernel
def left_kernel(panels: Array, ranks: Array, prime: int) -> Array:
    """The combinations of the swapped rows that vanish, one a lane. There are at most `BYTES`.

    Each row past the rank became zero by adding pivot rows, and those had added earlier ones.
    `ranks[k]` is the rank before panel k.
    """
    size, primes = panels.shape[1] // BYTES, lanes.small_residues(prime)
    weights, table = np.zeros(size * BYTES, uint8), np.zeros(prime * BYTES, uint8)
    for row in range(ranks[-1], size):
        weights[row * BYTES + row - ranks[-1]] = 1
    for row in range(size - 1, 0, -1):
        _tabulate(table, 0, 1, weights, row, prime)
        for panel in range(len(panels)):
            multipliers = panels[panel][row * BYTES :]
            for pivot in range(ranks[panel], min(ranks[panel + 1], row)):
                added = lanes.load_bytes(table, multipliers[uint64(pivot - ranks[panel])] * BYTES)
                old = lanes.load_bytes(weights, pivot * BYTES)
                lanes.store(weights, pivot * BYTES, lanes.add_mod(old, added, primes))
    return weights
