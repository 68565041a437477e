"""What a job uses to time itself, and to give an answer that other jobs must match."""

import hashlib
import time


class Clock:
    seconds = 0.0

    def __enter__(self):
        self.began = time.perf_counter()

    def __exit__(self, *error):
        self.seconds += time.perf_counter() - self.began


clock = Clock()


def digest(coefficients):
    return hashlib.sha256(",".join(map(str, coefficients)).encode()).hexdigest()
