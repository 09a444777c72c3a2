"""Limits of size. Each lies well above real use and is listed in docs/format.md."""

FILE_BYTES = 100 * 2**20
NESTING = 32
NAME_LENGTH = 100
TEXT_LENGTH = 100_000
NODES = 1_000
MEMBERS = 1_000
LOADS = 20_000
ACTIONS = 50
CHANGES = 20  # of one action
NAMED_ENTRIES = 500  # materials, decay, evidence, variants, analyses, combinations
TESTS = 100_000  # results in one finding
VARIABLES = 1_000
FORMULA_LENGTH = 50_000
YEARS = 1_000
SAMPLES = 10**12
COORDINATE = 1e5  # m
SHORTEST_ELEMENT = 1e-3  # m
MAGNITUDE = 1e100
