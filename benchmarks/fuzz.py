"""The readers' Hypothesis properties at length: `python benchmarks/fuzz.py [EXAMPLES [SEED]]`."""

import sys
import time
from pathlib import Path

from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.reading.fuzzing import PROPERTIES


def main(examples=10_000, number=1):
    at_length = settings(max_examples=examples, database=None, deadline=None, suppress_health_check=list(HealthCheck))
    for holds in PROPERTIES:
        start = time.process_time()
        seed(number)(at_length(given(st.data())(holds)))()
        print(f"{holds.__name__}: holds, in {time.process_time() - start:.0f} s", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
