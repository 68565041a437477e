"""`detect` beside music21's parsing alone, on Palestrina's masses."""

import random
from pathlib import Path

import algflex
from tests.benchmarks.clock import clock
from tests.benchmarks.timing import measure, report

SAMPLE = 80  # of 1,318 files
TIMEOUT = 3_600


def corpus(size):
    import music21

    files = sorted((Path(music21.__file__).parent / "corpus" / "palestrina").glob("*.krn"))
    return files if size == "all" else random.Random(1).sample(files, int(size))


def parse(size):
    """music21 on one core, without its cache."""
    import music21

    files = corpus(size)
    with clock:
        for file in files:
            music21.converter.parse(file, forceSource=True, storePickle=False)
    return f"{len(files)} scores"


def detect(size, jobs):
    files = corpus(size)
    with clock, algflex.using_jobs(int(jobs) or None):
        found = algflex.detect(files)
    return f"{found.scores} scores"


def _beside_parsing(size):
    name = f"{size} Palestrina files"
    ours = report(f"{name}: detect, one core", measure("scores.detect", size, 1, timeout=TIMEOUT))
    report(f"{name}: detect, all cores", measure("scores.detect", size, 0, timeout=TIMEOUT), ours)
    report(f"{name}: music21's parsing alone", measure("scores.parse", size, timeout=TIMEOUT), ours)


def detection(options):
    _beside_parsing(SAMPLE)


def whole_corpus(options):
    _beside_parsing("all")


PARTS = [detection]
LONG_PARTS = [whole_corpus]
