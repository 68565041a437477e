"""How much work the methods have left. The figures are rough, and only say how long to wait."""

import math
from dataclasses import dataclass
from typing import Self

from algflex.algebra.modular import Lift
from algflex.spectral.layout import Layout
from algflex.spectral.matrix import Matrix, exact

_BITS_A_WALK = 16 * 31
_BITS_A_SLICE = 460  # in Horner's rule
_RECURRENCES = 6  # visits for each squared degree, to find the sixteen of one walk
_RESIDUES = 16 * 1_500  # visits for each coefficient, to take in those of one walk, in Python
_REMAINDERS = 1 / 4_000  # visits for each squared bit of a coefficient, to join its residues
_ELIMINATION = 1 / 400  # visits for each cubed degree, to factor modulo a prime
_DENSE_SECONDS = 5e-11  # for each cubed row and each bit of Hadamard's bound, on a usual processor
_REDUCING_SECONDS = 3e-13  # for each row and each squared bit of that bound, to reduce long weights
# Heavy weights leave Horner's rule to Python, on one thread. A slice then costs so many visits,
# and one more for each so many bits of a weight.
_SLICE_IN_PYTHON, _WEIGHT_BITS_A_VISIT = 6, 10


def relative_cost(component: Matrix) -> int:
    """A number in proportion to the time for a component's polynomial."""
    return component.size**2 * len(component.targets)


def dense_seconds(matrix: Matrix) -> float:
    """How long FLINT's characteristic polynomial takes. It is one call, which shows no pace."""
    bits = matrix.size * (1 + _log_square(matrix) / math.log(4))
    return _DENSE_SECONDS * matrix.size**3 * bits + _REDUCING_SECONDS * matrix.size * bits**2


def _log_square(matrix: Matrix) -> float:
    """The mean logarithm of a row's squared length."""
    squares = matrix.add_rows(exact(matrix.weights) ** 2).tolist()
    return sum(math.log(max(square, 1)) for square in squares) / max(matrix.size, 1)


@dataclass(frozen=True)
class Workload:
    """For a matrix that takes `visits` to apply, on `jobs` threads, by the sparse method.

    The unit is one visit of an edge by sixteen primes. In Horner's rule, each slice of digits
    takes the time of `visits_a_slice` at each edge.
    """

    visits: int
    jobs: int
    bits_a_degree: float
    visits_a_slice: float

    @classmethod
    def of(cls, matrix: Matrix, period: int, jobs: int) -> Self:
        # The coefficients are about as large as the product of the roots outside the unit circle,
        # and the roots of a random matrix fill a disc whose radius is the length of a row.
        log_square = _log_square(matrix)
        nats = (log_square - 1 + math.exp(-log_square)) / 2
        visits_a_slice = 1 / jobs
        if Layout.is_too_heavy(matrix):
            visits_a_slice = _SLICE_IN_PYTHON + log_square / math.log(4) / _WEIGHT_BITS_A_VISIT
        visits = len(matrix.targets) + matrix.size
        return cls(visits, jobs, period * nats / math.log(2), visits_a_slice)

    def done(self, lift: Lift) -> float:
        """The work of one thread in the rounds of primes that made this lift."""
        return self._rounds(lift.poly.degree(), 0, lift.modulus.bit_length())

    def remaining(self, degree: int, lift: Lift) -> float:
        """The work of one thread, from the start of the next round of primes."""
        height = self._height(degree, lift)
        proof = degree * self.visits * math.ceil(height / _BITS_A_SLICE) * self.visits_a_slice
        factoring = _ELIMINATION * degree**3 / self.jobs
        return self._rounds(degree, lift.modulus.bit_length(), height) + proof + factoring

    def _rounds(self, degree: int, known: int, wanted: float) -> float:
        """The work of the rounds that take the coefficients from so many bits to so many."""
        count = max(1, math.ceil((wanted - known) / (_BITS_A_WALK * self.jobs)))
        each = degree * (2 * self.visits + _RECURRENCES * degree + _RESIDUES * self.jobs)
        return count * each + _REMAINDERS * degree * max(wanted**2 - known**2, 0)

    def _height(self, degree: int, lift: Lift) -> float:
        """The bits of the largest coefficient: a guess, corrected by how many have settled.

        Their sizes trace something between half an ellipse and, with heavy weights, a ramp.
        """
        known, guess = lift.modulus.bit_length(), degree * self.bits_a_degree
        unsettled = sum(c.bit_length() > known - 16 for c in lift.poly.coeffs()) / (degree + 1)
        if lift.modulus == 1 or unsettled > 0.98:
            return max(guess, 2 * known)
        ellipse, ramp = known / math.sqrt(1 - unsettled**2), known / (1 - unsettled)
        return max(ellipse, min(guess, ramp))
