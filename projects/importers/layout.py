"""Where the table is among a file's rows: its header, and the titles, comments and totals around it."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from projects.errors import InputError
from projects.importers.cells import Kind, kind_of, tidy
from projects.importers.choices import NeedsChoice, on_lines
from projects.importers.units import unit_named

Row = tuple[str, ...]

_TOP, _FOOT = 300, 15
_COMMENT = re.compile(r"\s*(?:#(?![A-Z/0]+[!?]|N/?[AV]\b|\s*$|[,;\t|])|//|%\s|```)")
_RULE = re.compile(r"[-=_:+\s]*")
_TOTALS = (
    r"(?:grand |sub ?)?totals?|sum(?:me|a)?|gesamt|razem|mean|average|avg|mittel(?:wert)?|moyenne|średnia|median|"
    r"std?[. ]*dev\w*|standard ?(?:deviation|abweichung)"
)
_TOTAL = re.compile(rf"(?:{_TOTALS})\b[^\d]{{0,20}}", re.IGNORECASE)
_STATISTIC = re.compile(
    rf"(?:{_TOTALS}|(?:min|max)(?:imum)?|count|anzahl|sd|std|c\.?o?\.?v|variance|char(?:a[ck]t\w*)?|5 ?%.*|f_?\w?,?k)"
    r"\b[^\d]{0,20}|[ns] ?[:=]?",
    re.IGNORECASE,
)
_ROUGH_NUMBER = re.compile(
    r"(?:[<>~≈≤≥=]+|(?:ca|c|circa|approx\w*|about|around|est|etwa|ok)\b\.?)? ?[+-]?\d[\d.,]*(?!.*%).{0,12}|-?inf", re.I
)
_UNIT = re.compile(r"[\[(].*[\])]|[-–%°].?|[ymdtj]{2,4}([-/.]?[ymdtj]{2,4}){2}|date|text|days?", re.IGNORECASE)


class Layout(NamedTuple):
    """The names of the columns (empty without a header), the numbers of the rows with data, and what was left out."""

    names: Row
    header: int | None
    body: list[int]
    warnings: list[str]


def is_comment(start: str) -> bool:
    """Tell whether a line or a first cell starts a comment. A spreadsheet's error and a lone # do not."""
    return _COMMENT.match(start) is not None


def column_kinds(rows: Sequence[Row]) -> list[Kind]:
    """Return what most of each column's cells hold."""
    kinds: list[Kind] = []
    for cells in zip_longest(*rows, fillvalue=""):
        counts = Counter(kind_of(tidy(cell)) for cell in cells)
        order: tuple[Kind, ...] = ("date", "number", "text")
        most = max(order, key=lambda kind: counts[kind])
        kinds.append(most if counts[most] else "empty")
    return kinds


def find_layout(rows: Sequence[Row], lines: Sequence[int], header_line: int | None) -> Layout:
    """Find the header and the data. A row that may hold a value is never left out without a warning."""
    filled = [index for index, row in enumerate(rows) if not _RULE.fullmatch("".join(row))]
    comments = [index for index in filled if is_comment(rows[index][0])]
    if comments:
        rest = sorted(set(filled).difference(comments))
        filled, comments = (rest, comments) if any(_holds_value(rows[i]) for i in rest[:_TOP]) else (filled, [])
    if not filled:
        raise InputError((), "there is no table: the file is empty")

    warnings: list[str] = []
    if header_line is None:
        header, start = _find_header(rows, filled)
    elif header_line == 0:
        header, start = None, 0
    elif header_line in lines:
        header = lines.index(header_line)
        start = sum(index <= header for index in filled)
    else:
        raise NeedsChoice((f"line {header_line}",), "no row starts here; choose another header line", "header_line")
    if header_line is None and (above := [lines[i] for i in filled[:start] if i != header and _holds_value(rows[i])]):
        warnings.append(f"Taken as a title, and not read: {on_lines(above)}.")
    if header_line is None and header and start > 1 and filled[start - 2] == header - 1 and len(rows[header]) == 1:
        warnings.append(f"Line {lines[header]} was taken as the header. If it is a value, correct it.")
    body = filled[start:]
    names = () if header is None else tuple(map(tidy, rows[header]))
    if header is None and header_line is None and body and (before := [i for i in comments if i < body[0]]):
        header, names = _commented_header(rows, before[-1], body[0])
    if body and names and _is_units(units := tuple(map(tidy, rows[body[0]]))):
        pairs = zip_longest(names, (unit.strip("[]()") for unit in units), fillvalue="")
        names = tuple(
            f"{name} [{unit}]" if unit_named(unit) not in (None, _own(name)) else name for name, unit in pairs
        )
        body = body[1:]
    if header is not None:
        body = [index for index in body if rows[index] != rows[header]]  # files that were joined repeat it

    totals = _totals_and_notes(rows, body)
    if dropped := [lines[i] for i in sorted(totals) if any(map(str.isdigit, "".join(rows[i])))]:
        warnings.append(f"Taken as totals or notes, and not read: {on_lines(dropped)}.")
    if totals:
        body = [index for index in body if index not in totals]
    if not body:
        raise InputError((), "the table has no rows of data")
    if inside := [lines[index] for index in comments if index > body[0]]:
        warnings.append(f"Taken as comments, and not read: {on_lines(inside)}.")
    return Layout(names, header, body, warnings)


def _own(name: str) -> str | None:
    return unit_named(name.rpartition(" ")[2])


def _holds_value(row: Row) -> bool:
    return any(kind_of(tidy(cell)) in ("number", "date") for cell in row)


def _is_units(cells: Row) -> bool:
    return any(cells) and all(not cell or unit_named(cell) or _UNIT.fullmatch(cell) for cell in cells)


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", cell))


def _find_header(rows: Sequence[Row], filled: Sequence[int]) -> tuple[int | None, int]:
    """Return the header's row, and the place in `filled` at which the data, or a row of units, starts.

    The header is the last row of words above the first row that is like those below it.
    """
    top = [tuple(map(tidy, rows[index])) for index in filled[:_TOP]]
    valued = [row for row in top if _holds_value(row)]
    if not valued:
        return filled[0], 1
    lower = valued[len(valued) // 4 :]
    kinds = column_kinds(lower)
    values = [k for k, kind in enumerate(kinds) if kind in ("number", "date")]
    width = sorted(sum(map(bool, row)) for row in lower)[len(lower) // 2]
    labels = {k: {_shape(row[k]) for row in lower if k < len(row)} for k, kind in enumerate(kinds) if kind == "text"}
    numbered = {k: shapes for k, shapes in labels.items() if all("9" in shape for shape in shapes)}

    def cell(row: Row, k: int) -> str:
        return row[k] if k < len(row) else ""

    def is_data(row: Row) -> bool:
        if any(_ROUGH_NUMBER.fullmatch(cell(row, k)) and kind_of(row[k]) == "text" for k in values):
            return sum(map(bool, row)) >= min(2, width)
        if not _holds_value(row):
            return sum(map(bool, row)) > 1 and any(_shape(cell(row, k)) in shapes for k, shapes in numbered.items())
        first = next(filter(None, row))
        return not first.endswith((":", "=")) and any(kind_of(cell(row, k)) == kinds[k] for k in values)

    def is_words(row: Row) -> bool:
        enough = sum(map(bool, row)) >= min(2, width) or (width == 2 and len(row) > 1 and not row[0] and bool(row[1]))
        return enough and not _holds_value(row) and not is_data(row) and any(kind_of(own) == "text" for own in row)

    def is_detail(row: Row) -> bool:
        """Tell a line such as "Station, 335" from data."""
        cells = list(filter(None, row))
        return len(cells) <= 2 and kind_of(cells[0]) == "text" and not re.search(r"\d", cells[0])

    start = next((place for place, row in enumerate(top) if is_data(row)), len(top))
    for place in range(start + 1, min(len(top) - 1, 30)):
        if is_words(top[place]) and all(is_detail(row) for row in top[start:place]):
            apart = filled[place] > filled[place - 1] + 1
            if apart or not any(map(is_detail, top[place + 1 :])):
                start = next((later for later in range(place, len(top)) if is_data(top[later])), start)
            break
    headers = [place for place in range(start) if is_words(top[place])]
    if len(headers) > 1 and headers[-2] == headers[-1] - 1 and _is_units(top[headers[-1]]):
        headers.pop()
    if headers:
        return filled[headers[-1]], headers[-1] + 1
    return None, next((place for place, row in enumerate(top[:start]) if _holds_value(row[:1])), start)


def _commented_header(rows: Sequence[Row], comment: int, first: int) -> tuple[int | None, Row]:
    names = (tidy(rows[comment][0]).lstrip("#/% "), *map(tidy, rows[comment][1:]))
    names = names if names[0] else names[1:]
    fits = len(names) == len(rows[first]) and not _holds_value(names) and ":" not in names[0]
    return (comment, names) if fits else (None, ())


def _totals_and_notes(rows: Sequence[Row], body: Sequence[int]) -> set[int]:
    """Return the rows that are labelled as totals, and the statistics and notes that follow the data."""
    firsts = {rows[index][0] for index in body}
    words = {cell for cell in firsts if not cell[:1].isdigit() and _TOTAL.fullmatch(cell.strip())}
    found = {index for index in body if rows[index][0] in words} if words else set()
    earlier = {cell.strip() for index in body[:-_FOOT][-_TOP:] or body[: len(body) // 2] for cell in rows[index]}
    for index in reversed(body[1:][-_FOOT:]):
        cells = [cell for cell in map(tidy, rows[index]) if cell]
        texts = [cell for cell in cells if kind_of(cell) == "text"]
        label = len(texts) == 1 and texts[0] not in earlier and not any(kind_of(cell) == "date" for cell in cells)
        leads = label and texts[0] == cells[0] and len(texts[0]) > 1
        statistic = label and (_STATISTIC if leads or found or texts[0] == "n" else _TOTAL).fullmatch(texts[0])
        note = len(cells) == 1 and texts and not _ROUGH_NUMBER.fullmatch(texts[0]) and len(texts[0].split()) > 1
        if not (statistic or note or index in found):
            break
        found.add(index)
    return found
