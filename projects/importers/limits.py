"""Limits of size for imported tables. Each is listed in docs/import.md."""

from projects.errors import InputError

FILE_BYTES = 200 * 2**20
UNPACKED_BYTES = 400 * 2**20
ROWS = 2_000_000
COLUMNS = 500
CELLS = 20_000_000
FINDINGS = 10_000  # rows of a survey sheet


def check_size(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """Refuse a table that is too large."""
    for count, limit, what in ((rows, ROWS, "rows"), (columns, COLUMNS, "columns"), (cells, CELLS, "cells")):
        if count > limit:
            raise InputError((), f"the table has more than the limit of {limit:,} {what}: keep only what is needed")
