"""All Numba code and its cache, on arrays alone."""
