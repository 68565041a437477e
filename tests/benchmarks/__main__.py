"""algflex beside its peers, in one run: `python -m tests.benchmarks [PART…]`.

Every job runs in its own process, with a time-out. Jobs that compute the same thing must give the
same answer. Set SAGE_PYTHON to a Python with passagemath to include Sage.
"""

import argparse
import contextlib
import importlib
import pkgutil
import tempfile
from pathlib import Path

import algflex

# A topic lists the `PARTS` of the default run, and may list `LONG_PARTS` that run only by name.
TOPICS = [
    importlib.import_module(f"tests.benchmarks.{module.name}")
    for module in pkgutil.iter_modules([str(Path(__file__).parent)])
    if module.name != "__main__"
]
USUAL = {part.__name__: part for topic in TOPICS for part in getattr(topic, "PARTS", [])}
PARTS = USUAL | {p.__name__: p for topic in TOPICS for p in getattr(topic, "LONG_PARTS", [])}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--timeout", type=float, default=22, help="seconds for each exact peer")
    parser.add_argument("--max-span", type=int, default=12, help="for bounds; 13 needs 4 GiB")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no part {unknown.pop()}")
    # Compile the kernels.
    algflex.verify(algflex.solve("sicut").certificate()), algflex.bounds("primi toni")
    print("| Job | Seconds | Peak MiB | Time ÷ algflex's |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in options.parts or USUAL:
            PARTS[name](options)
