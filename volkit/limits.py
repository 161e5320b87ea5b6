"""Sizes past which volkit refuses at once, rather than exhaust the memory or run for days."""

FILE_BYTES = 2**30
FILE_ROWS = 20_000_000
LINE_LENGTH = 2**20
OBSERVATIONS = 1_000_000
HORIZON = 10_000
REPLICATIONS = 100_000
STARTS = 10_000
SIMULATED_VALUES = 100_000_000
