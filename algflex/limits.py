"""Every stated limit. `docs/limits.md` explains them."""

from algflex.errors import InputError, LimitError

SOLVE_NODES = 400_000
LUMPED_NODES = 150_000  # for exact work, whose cost follows the size after lumping
BOUNDS_NODES = 50_000_000
STORED_NODES = 2_000_000
COMPOSE_NODES = 1_000_000
DETOUR = 8  # shorter windows may outnumber the node limit this many times
DENSE_NODES = 2_000
TRACE_WORK = 10**12

VOICES = 100
SPAN = 2_000
SCHEME_DIGITS = 9
MODULUS = 64

DIGITS = 1_000_000
DEGREE_TIMES_DIGITS = 10**9
TABLE_SPAN = 12
TABLE_DIGITS = 100

COUNT_LENGTH = 10_000_000
COUNT_DIGITS = 200_000_000
COUNT_WORK = 10**12
TRANSITIONS = 30_000_000
REGEX_SIZE = 200_000
RECURRENCE_ORDER = 6_000
MELODY_LENGTH = 100_000
COMPOSE_WORK = 300_000_000
SINGABLE_NODES = 4_000_000
SINGABLE_WORK = 150_000_000
FITTING_SCHEMES = 100_000
SCORE_NOTES = 20_000

FILE_BYTES = 50_000_000
CERTIFICATE_BYTES = 250_000_000
MATRIX_SIZE = 1_000_000
WEIGHT_DIGITS = 100_000

VALUE_LENGTH = 100_000
VALUE_DEPTH = 50
VALUE_BITS = 4_000_000
ARITHMETIC_DEGREE = 400
POLYNOMIAL_DEGREE = 2_000

FIELD_BITS = 10**9
ELIMINATION_BITS = 10**9
EMBEDDING_DEGREE = 2_500
SUBFIELD_DEGREE = 200

EIGENVECTOR_ENTRIES = 2_000_000
EIGENVECTOR_TERMS = 10**9
EXACT_EIGENVECTOR_TERMS = 15_000_000

CONJUGATES_DEGREE = 20_000
DISCRIMINANT_DEGREE = 2_000
GALOIS_DEGREE = 15_000
FRACTION_TERMS = 100_000

SURVEY_SCHEMES = 2_000_000
JOBS = 1_024


def require(name: str, value: int, limit: int, *, least: int = 0) -> int:
    """Return a whole-number argument, after checking that it lies in `least..limit`."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name} must be a whole number, not {type(value).__name__}")
    if value < least:
        raise InputError(f"{name} must be at least {least}, not {_shown(value)}")
    if value > limit:
        raise LimitError(f"{name} is {_shown(value)}, past the limit of {limit:,}")
    return int(value)


def _shown(value: int) -> str:
    return f"{value:,}" if abs(value) < 10**30 else f"about 2^{value.bit_length()} in size"
