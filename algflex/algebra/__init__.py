"""Functions on polynomials, intervals and balls."""
