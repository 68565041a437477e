"""The exit codes that no `AlgflexError` carries."""

BAD_INPUT, PAST_A_LIMIT, BUG, INTERRUPTED = 2, 3, 70, 130
