"""The sparse method: the minimal polynomial of a vector under a matrix.

Wiedemann's algorithm finds it modulo primes; nothing is believed until Horner's rule has shown,
over the integers, that it annihilates the vector.

With `classes`, the matrix stands for the block M that `cyclic` defines, and the vector must be
zero outside class 0.
"""

import threading
import time
from collections.abc import Iterator
from functools import partial
from itertools import islice, product

import numpy as np
from flint import fmpz_poly

from algflex import progress, workers
from algflex.algebra.factoring import Factor, factor
from algflex.algebra.modular import Lift, primes_below
from algflex.kernels.lanes import LANES
from algflex.spectral.background import in_background
from algflex.spectral.cyclic import period_of
from algflex.spectral.horner import annihilates
from algflex.spectral.layout import Layout
from algflex.spectral.matrix import Array, Matrix
from algflex.spectral.sequences import Walk
from algflex.spectral.workload import Workload

_CHUNK = 10**8  # edge visits between two looks at Ctrl-C
_OVERSHOOT = 16  # terms are added by at least the degree over this, while it is still growing
_USUAL_DEGREE = 0.7  # of the lumped size; schemes have about 0.6, and random graphs nearly 1
_SPARE = 16  # a recurrence is taken as found once it has predicted this many further terms


def annihilator(matrix: Matrix, vector: Array, primes: Iterator[int] | None = None) -> fmpz_poly:
    """The monic f of least degree with f(matrix)·vector = 0. It divides the charpoly.

    It is least because no sequence u·Bᵏ·v modulo a prime needs a longer recurrence than f.
    """
    with progress.forecast():
        return next(f for f in candidates(matrix, vector, primes) if annihilates(f, matrix, vector))


def factored_annihilator(component: Matrix, classes: Array) -> tuple[fmpz_poly, list[Factor]]:
    """h(xᵏ) and its factors, for the annihilator h of all ones on class 0 of k cyclic classes."""
    ones = (classes == 0).astype(np.int64)
    for guess in candidates(component, ones, classes=classes):
        poly = guess.inflate(period_of(classes))
        with in_background(partial(annihilates, guess, component, ones, classes)) as is_proved:
            factors = factor(poly)
            if is_proved():
                return poly, factors
    raise AssertionError("the guesses never end")


def candidates(
    matrix: Matrix,
    vector: Array,
    primes: Iterator[int] | None = None,
    known: fmpz_poly | None = None,
    classes: Array | None = None,
) -> Iterator[fmpz_poly]:
    """Guesses at the annihilator, each from new primes. A `known` factor of it saves work."""
    search, spare = _Search(matrix, vector, known, classes), _SPARE
    primes = primes or primes_below(2**31)
    while True:
        lift = Lift()
        with progress.forecast(), workers.threads(search.jobs) as spread:
            while not lift.settled:
                walks = search.sequences(primes, lift, spare, spread)
                search.absorb(walks, lift, spread)
                spare = min(2 * spare, search.most)
        yield lift.poly if known is None else lift.poly * known
        spare = search.most


class _Search:
    """Rounds of Wiedemann's algorithm, each with one walk a thread."""

    def __init__(
        self, matrix: Matrix, vector: Array, known: fmpz_poly | None, classes: Array | None
    ) -> None:
        self.jobs = min(workers.jobs(), 1 + matrix.size // Layout.ROWS_A_THREAD)
        self._layout, self._vector, self._known = Layout.of(matrix, classes), vector, known
        self._read = np.ones(matrix.size, bool) if classes is None else classes == 0
        self.most = 2 * int(self._read.sum())  # terms, which settle any recurrence
        self._skipped = 0 if known is None else known.degree()
        self._workload = Workload.of(matrix, period_of(classes), self.jobs)
        self._random = np.random.default_rng(0)
        self._began = time.monotonic()

    def sequences(
        self, primes: Iterator[int], lift: Lift, spare: int, spread: workers.Spread
    ) -> list[Walk]:
        """Walks modulo new primes, with enough terms to show their recurrences."""
        size, name = len(self._read), f"Sequences, {lift.modulus.bit_length() // 31} primes done"
        walks = [Walk(self._layout, list(islice(primes, LANES))) for _ in range(self.jobs)]
        for walk in walks:
            left = self._random.integers(1, min(2**31, 2**33 // size), size)
            walk.begin(left * self._read, self._vector)
            walk.extend(0)  # loads the kernel, which must not count as a term's time

        degree, visits = max(lift.poly.degree(), 0), self._workload.visits
        # Until a first recurrence is found, its degree can only be guessed from the size.
        highest = self.most // 2 - self._skipped
        expected = degree or int(_USUAL_DEGREE * highest)
        work = self._workload.remaining(expected, lift)
        # Whole rounds show the pace of every step. The first has only its own terms to go by.
        is_first, pace, walking = not degree, 0.0, 0.0
        if is_first:
            self._began = time.monotonic()
        else:
            pace = (time.monotonic() - self._began) / self._workload.done(lift)
        with progress.stage(name) as advance:
            while (missing := self._needed(degree, spare) - len(walks[0].terms)) > 0:
                count = min(max(missing, degree // _OVERSHOOT), 1 + _CHUNK // visits)
                began = time.monotonic()
                spread(partial(Walk.extend, count=count), walks)
                walking += time.monotonic() - began
                if count >= missing:
                    degree = walks[0].order_so_far(self._known)
                if expected < min(degree, highest):
                    expected, work = highest, self._workload.remaining(highest, lift)
                walked = len(walks[0].terms) * visits
                if is_first and 10 * walked >= _CHUNK:  # enough to show the machine's pace
                    pace = walking / walked
                if pace:
                    progress.expect(max(work - walked, 0) * pace)
                advance(count)
        return walks

    def _needed(self, degree: int, spare: int) -> int:
        return min(self._skipped + 2 * degree + spare, self.most)

    def absorb(self, walks: list[Walk], lift: Lift, spread: workers.Spread) -> None:
        """Add the walks' recurrences to the lift, until it settles."""
        turn = threading.Lock()

        def add(task: tuple[int, Walk]) -> None:
            lane, walk = task
            # An unlucky first prime stops the walks early, and leaves other lanes short of terms.
            if not lift.settled and (image := walk.recurrence(lane, self._known)):
                with turn:
                    if not lift.settled:
                        lift.add(image, int(walk.primes[lane]))

        with progress.stage("Recurrences modulo primes"):
            spread(add, product(range(LANES), walks))
