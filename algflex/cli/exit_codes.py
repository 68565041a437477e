"""The exit codes that no `AlgflexError` carries."""

NEGATIVE_VERDICT, BAD_INPUT, PAST_A_LIMIT, BUG, INTERRUPTED = 1, 2, 3, 70, 130
