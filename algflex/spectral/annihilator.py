"""The sparse method: the minimal polynomial of a vector under a matrix.

Wiedemann's algorithm finds it modulo primes; nothing is believed until Horner's rule has shown,
over the integers, that it annihilates the vector.
"""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np
from flint import fmpz_poly

from algflex import progress, workers
from algflex.algebra.modular import Lift, primes_below
from algflex.kernels.lanes import LANES
from algflex.spectral.horner import annihilates
from algflex.spectral.layout import Layout
from algflex.spectral.matrix import Array, Matrix
from algflex.spectral.sequences import Walk

_CHUNK = 10**8  # edge visits between two looks at Ctrl-C


def annihilator(matrix: Matrix, vector: Array, primes: Iterator[int] | None = None) -> fmpz_poly:
    """The monic f of least degree with f(matrix)·vector = 0. It divides the charpoly.

    It is least because no sequence u·Bᵏ·v modulo a prime needs a longer recurrence than f.
    """
    return next(f for f in candidates(matrix, vector, primes) if annihilates(f, matrix, vector))


def candidates(
    matrix: Matrix,
    vector: Array,
    primes: Iterator[int] | None = None,
    known: fmpz_poly | None = None,
) -> Iterator[fmpz_poly]:
    """Guesses at the annihilator, each from new primes. A `known` factor of it saves work."""
    skipped = 0 if known is None else known.degree()
    layout, lift, random = Layout.of(matrix), Lift(), np.random.default_rng(0)
    primes = primes or primes_below(2**31)
    jobs = min(workers.jobs(), 1 + matrix.size // 1_000)
    spare, chunk = 16, 1 + _CHUNK // len(layout.targets)
    with workers.threads(jobs) as spread:
        while True:
            walks = [Walk(layout, list(islice(primes, LANES))) for _ in range(jobs)]
            for walk in walks:
                left = random.integers(1, min(2**31, 2**33 // matrix.size), matrix.size)
                walk.begin(left, vector)

            # A recurrence is taken as found once it has predicted `spare` further terms.
            degree, most = max(lift.poly.degree(), (matrix.size - skipped) // 4), 2 * matrix.size
            name = f"Sequences modulo primes, {lift.modulus.bit_length() // 31} done"
            with progress.stage(name, most) as advance:
                while (
                    missing := min(skipped + 2 * degree + spare, most) - len(walks[0].terms)
                ) > 0:
                    ahead = 0 if lift.modulus > 1 else degree // 16
                    for done in range(0, missing + ahead, chunk):
                        count = min(chunk, missing + ahead - done)
                        spread(partial(Walk.extend, count=count), walks)
                        advance(count)
                    degree = len(walks[0].recurrence(0, known)) - 1

            for lane in range(LANES):
                images = spread(partial(Walk.recurrence, lane=lane, known=known), walks)
                for walk, image in zip(walks, images):
                    lift.add(image.tolist(), int(walk.primes[lane]))
                if lift.settled:
                    yield lift.poly if known is None else lift.poly * known
                    lift, spare = Lift(), most
                    break
            spare = min(2 * spare, most)
