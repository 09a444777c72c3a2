"""Time the import of a million rows, beside the csv module's splitting of the same text.

Run from the project's folder: python -m tests.benchmarks.imports
"""

import csv
import io
import time

import numpy as np

from projects.importers.table import read_text
from solver.imports import import_snow, import_tests

ROWS = 1_000_000


def main():
    rng, day = np.random.default_rng(1), np.arange(ROWS)
    loads = np.repeat(rng.gumbel(1, 0.2, ROWS // 365 + 1), 365)[:ROWS] * np.maximum(
        0, 1 - abs(day % 365.2425 - 190) / 60
    )
    days = (np.datetime64("1900-08-01") + day).astype(str).tolist()
    snow = "date;load [kPa]\n" + "".join(f"{d};{load:.4f}\n" for d, load in zip(days, loads.tolist(), strict=True))
    tests = "id;f\n" + "".join(f"B{k};{f:.6f}\n" for k, f in enumerate(rng.lognormal(3.7, 0.25, ROWS).tolist()))
    cases = (
        ("snow", import_snow, snow),
        ("tests", import_tests, tests),
        ("tests, comma", import_tests, tests.replace(".", ",")),
    )
    for name, importer, text in cases:
        start = time.process_time()
        list(csv.reader(io.StringIO(text), delimiter=";"))
        peer = time.process_time() - start
        count = importer(read_text(text)).count
        ours = time.process_time() - start - peer
        print(f"{name}: {count:,} values in {ours:.1f} CPU seconds, {ours / peer:.1f} times the csv module")


if __name__ == "__main__":
    main()
