"""One job, in a process of its own. It prints its seconds and its answer."""

import importlib
import json
import sys

from tests.benchmarks.clock import clock

if __name__ == "__main__":
    module, _, name = sys.argv[1].rpartition(".")
    job = getattr(importlib.import_module(f"tests.benchmarks.{module or 'jobs'}"), name)
    answer = job(*sys.argv[2:])
    print(json.dumps([clock.seconds, answer]))
