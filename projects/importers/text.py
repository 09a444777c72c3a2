"""From the bytes of a text file to rows of cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from projects.errors import InputError, quoted
from projects.importers.cells import kind_of, numeral, tidy
from projects.importers.choices import NeedsChoice, Separator
from projects.importers.layout import Row, is_comment
from projects.importers.limits import check_size
from projects.importers.units import unit_named

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "gb18030", "cp932", "cp949", "cp950")
SIGNS: dict[Separator, str] = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
_TOKENS = {
    "none": re.compile(r".+"),
    "spaces": re.compile(r"\S+(?: \S+)*"),
    "space": re.compile(r"\S+(?: [\[(][^\])]{0,20}[\])]| \d\d?:\d\d\S*)?"),  # a unit or a time stays with its word
}
_DECLARED = re.compile(r'"?sep=(.)"?[ \t]*\n', re.IGNORECASE)
_SAMPLE, _LONGEST_LINE = 400, 100_000


def decode(raw: bytes, chosen: str | None) -> tuple[str, str, bool]:
    """Return the text, its encoding, and whether that is a guess. Numbers and dates read alike under every guess."""
    encoding = chosen or next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None:
        even, odd = raw[:4000:2], raw[1:4000:2]
        if odd.count(0) > len(odd) / 2 > 4 * even.count(0):
            encoding = "utf-16-le"
        elif even.count(0) > len(even) / 2 > 4 * odd.count(0):
            encoding = "utf-16-be"
        elif len(re.findall(rb"[\x00-\x08\x0e-\x19]", raw[:4000])) > len(raw[:4000]) / 20:
            raise InputError((), "this is not a text file or a workbook: save the table as CSV or xlsx")
    try:
        return raw.decode(encoding or "utf-8"), encoding or "utf-8", False
    except UnicodeDecodeError as error:
        if encoding is not None:
            line = raw.count(b"\n", 0, error.start) + 1
            raise NeedsChoice(
                (f"line {line}",), f"the text is not {encoding}; choose another encoding", "encoding"
            ) from None
    except (LookupError, ValueError):
        raise NeedsChoice(
            (), f"there is no encoding {quoted(chosen)}; usual ones are", "encoding", CODE_PAGES
        ) from None
    guess = _guess(raw)
    return raw.decode(guess, errors="replace"), guess, True


def _guess(raw: bytes) -> str:
    from charset_normalizer import from_bytes

    lines = islice((line for line in io.BytesIO(raw) if not line.isascii()), _SAMPLE)
    sample = b"".join(lines)[:20_000]
    as_utf8 = sample.decode(errors="replace")
    if len(re.findall(r"[^\0-\x7f]", as_utf8)) >= 2 * as_utf8.count("\ufffd"):  # UTF-8 with a few stray bytes
        return "utf-8"
    matches = from_bytes(sample, cp_isolation=list(CODE_PAGES))
    best = matches.best()
    western = any("cp1252" in own.could_be_from_charset and best and own.chaos <= best.chaos for own in matches)
    return "cp1252" if western or best is None else best.encoding


def split(text: str, chosen: Separator | None) -> tuple[list[Row], list[int], Separator, list[str]]:
    """Return the rows, the line on which each starts, the separator and any warnings."""
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    check_size(rows=text.count("\n") - _SAMPLE)
    if declared := _DECLARED.match(text):
        chosen = chosen or next((name for name, sign in SIGNS.items() if sign == declared[1]), None)
        text = text[declared.end() - 1 :]
    sample = list(islice(_content(text), _SAMPLE))
    separator, warnings = (chosen, []) if chosen else _detect(sample)
    sign = SIGNS.get(separator, " ")
    check_size(columns=max((len(_cells(line, separator)) for line in sample), default=0))
    if separator in SIGNS:
        check_size(cells=text.count(sign))
    elif separator != "none" and len(text) > 2**25:
        check_size(cells=sum(len(text[i : i + 2**20].split()) for i in range(0, len(text), 2**20)))
    if separator not in SIGNS:
        rows = [_cells(line, separator) for line in text.split("\n")]
        return rows, list(range(1, len(rows) + 1)), separator, warnings

    rows, lines = [], [1]
    reader = csv.reader(io.StringIO(text), delimiter=sign, skipinitialspace=True)
    try:
        for cells in reader:
            rows.append(tuple(cells))
            lines.append(reader.line_num + 1)
    except csv.Error:
        raise InputError((f"line {lines[-1]}",), "a cell is too long: close its quotation mark") from None
    if lines[-1] > len(lines):
        _check_quotes(rows, lines, sign)
    return rows, lines[:-1], separator, warnings


def _content(text: str) -> Iterator[str]:
    for found in re.finditer(r"[^\n]+", text):
        if found.end() - found.start() > _LONGEST_LINE:
            line = text.count("\n", 0, found.start()) + 1
            raise InputError((f"line {line}",), f"is longer than the limit of {_LONGEST_LINE:,} characters")
        if found[0].strip(" \t,;|"):
            yield found[0]


def _cells(line: str, separator: Separator) -> Row:
    if separator in SIGNS:
        return tuple(next(csv.reader([line], delimiter=SIGNS[separator], skipinitialspace=True)))
    cells = [cell.strip(' "') for cell in _TOKENS[separator].findall(line)]
    if len(cells) > 1 and cells[0] in ("#", "%"):  # a comment's sign stays with its first word
        cells[:2] = [f"{cells[0]} {cells[1]}"]
    return tuple(cells)


def _has_value(cells: Row) -> bool:
    return any(kind_of(tidy(cell)) in ("number", "date") for cell in cells[:30])


def _detect(sample: list[str]) -> tuple[Separator, list[str]]:
    """Return the first separator that sets a number or a date apart in about as many lines as any other does."""
    sample = [line for line in sample if not is_comment(line)] or sample
    counts: dict[Separator, int] = {}
    names: tuple[Separator, ...] = (*SIGNS, "none", "spaces", "space")
    for name in names:
        rows = (_cells(line, name) for line in sample)
        counts[name] = sum((len(row) > 1 or name == "none") and _has_value(row) for row in rows)
    best = next(name for name in names if counts[name] >= 0.7 * max(counts.values()))
    if not counts[best]:
        return next((name for name, sign in SIGNS.items() if sample and sign in sample[0]), "none"), []
    if best in ("comma", "none") and counts["none"] >= 0.7 * max(counts.values()):
        return _one_column_or_two(sample, "comma" if any("," in line for line in sample[-20:]) else "space")
    if best == "comma":
        return _commas_or_spaces(sample, "spaces" if counts["spaces"] >= counts["comma"] else "space")
    return best, []


def _commas_or_spaces(sample: Sequence[str], spaced: Separator) -> tuple[Separator, list[str]]:
    """Decide whether the comma in lines such as "B1 45,3" parts columns or marks decimals."""
    valued = [line for line in sample if _has_value(_cells(line, "comma")) or _has_value(_cells(line, spaced))]
    lower = [_cells(line, spaced) for line in valued[len(valued) // 4 :]]
    if not all(len(row) > 1 and all(numeral(cell) and cell[-1] != "," for cell in row if "," in cell) for row in lower):
        return "comma", []
    first = next(index for index, line in enumerate(sample) if _has_value(_cells(line, spaced)))
    if first and len(_cells(sample[first - 1], "comma")) == len(_cells(valued[-1], "comma")) > 1:
        return "comma", []
    return spaced, [
        f"The comma in {quoted(valued[-1])} was read as a decimal mark. If it is none, choose the separator."
    ]


def _one_column_or_two(sample: Sequence[str], other: Separator) -> tuple[Separator, list[str]]:
    """Decide whether lines such as "45,3" or "1 450" are one number or two."""
    first = next(index for index, line in enumerate(sample) if _has_value(_cells(line, "none")))
    numbers = [own for line in sample[first:] if (own := numeral(tidy(line))) and not own.unit]
    rows = [_cells(line, other) for line in sample[first:] if (own := numeral(tidy(line))) and not own.unit]
    if not any(len(row) > 1 for row in rows) or "\xa0" in "".join(sample) or "\u202f" in "".join(sample):
        return "none", []
    header = _cells(sample[first - 1], other) if first else ()
    leading = [int(row[0]) if row[0].isdecimal() else -1 for row in rows]
    counting = len(rows) > 2 and sum(b - a == 1 for a, b in pairwise(leading)) > 0.8 * (len(rows) - 1)
    all_split = all(len(row) == 2 for row in rows)
    named = len(header) == 2 and not unit_named(header[1])
    if counting or (named and all_split):
        return other, []
    if named and other == "comma":
        cause = f"the header {quoted(sample[first - 1])} may name one column or two; choose the separator"
        raise NeedsChoice((), cause, "separator", ("none", "comma"))
    if all_split and not header:
        value = numbers[0].point if numbers[0].comma is None else numbers[0].comma
        return "none", [f"{quoted(sample[first])} was read as {value:g}. If it is two columns, choose the separator."]
    return "none", []


def _check_quotes(rows: Sequence[Row], lines: Sequence[int], sign: str) -> None:
    """Refuse a quotation mark that has swallowed the rows below it."""
    least = max(1, sorted(map(len, rows))[len(rows) // 2] - 1)
    for row, (start, end) in zip(rows, pairwise(lines), strict=True):
        if end - start > 1:
            for inner in (line for cell in row for line in cell.split("\n")[1:]):
                if inner.count(sign) >= least and _has_value(tuple(inner.split(sign))):
                    raise InputError((f"line {start}",), "a quotation mark opens and is not closed: close or remove it")
