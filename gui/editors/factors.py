"""The table of a factor on each action, which combinations and statics share."""

from typing import Any

from gui.editors.rows import Entry, Row, table
from gui.widgets.table import Column
from projects.model.action import SELF_WEIGHT


def factors(own_weight: str, **more: Any) -> Row:
    """Return the row for an entry's `factors`. `own_weight` says what holds for it while its cell is empty."""

    def names(entry: Entry) -> list[str]:
        return [*entry.project.variant(entry.get("variant")).actions, SELF_WEIGHT]

    def read(entry: Entry) -> list[list[Any]]:
        given = entry.get("factors") or {}
        *actions, _ = names(entry)
        rows = [[name, given.get(name), None if name in given else "does not act"] for name in actions]
        return [*rows, ["Own weight", given.get(SELF_WEIGHT), None if SELF_WEIGHT in given else own_weight]]

    def write(entry: Entry, rows: list[list[Any]]) -> dict[str, Any]:
        pairs = zip(names(entry), rows, strict=True)
        return {"factors": {name: cells[1] for name, cells in pairs if cells[1] is not None}}

    columns = [Column("Action", editable=False), Column("Factor", number=True), Column("", editable=False)]
    return table("factors", "Factors", columns, read=read, write=write, **more)
