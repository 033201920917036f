"""Splitting text into rows and cells, with whichever separator fits it best."""

import csv
import re
from collections.abc import Callable
from functools import partial
from itertools import groupby, pairwise

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.files.cities.headings import names_coordinates
from fmatsp_gui.files.cities.numbers import is_number
from fmatsp_gui.files.cities.reshape import pair_column
from fmatsp_gui.files.cities.table import MAX_COLUMNS, Row, Rows

Splitter = Callable[[str], list[str]]

_FILLER = ' \t\f\v\u00a0\u3000,;|"-=+:[]'  # all that an empty row or a ruled line holds
_COMMENTS = ("#", "//", "%")
_REMARK = re.compile(r"(?<=[0-9])[ \t]{1,80}(?:#|//)[^,;\t|\"]*$")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|([^ \t\u3000]+)')
_INSIDE_ANGLE = re.compile(r"(?<=[°'′]) (?=[0-9.]{1,12}['′\"″])")
_TUPLE = re.compile(r"[(\[{] *[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?[ ,;]+[-+.0-9]")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t|]) ?"(?:[^"]|"")*$')
_CLOSE_QUOTE = re.compile(r'(?:[^"]|"")*" *(?:[,;\t|]|$)')


def split_text(text: str) -> tuple[Rows, tuple[str, ...]]:
    """The rows that hold something, and warnings about comments that look like cities."""
    if text.count("\n") < 4 and _TUPLE.search(text[:200]):
        text = re.sub(r"\A\s*\w+ ?= ?(?=[(\[{])", "", text)
        text = re.sub(r"(?<=[)\]}])[ ,;]{0,4}(?=[(\[{])", "\n", text)  # a list of pairs on one line
    lines = text.split("\n")
    if '"' in text:
        _join_quoted(lines)
    declared = re.fullmatch(r'"?sep=(.)"?[,;\t ]*', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
    keys = [key for key, line in enumerate(lines) if line.strip(_FILLER)]
    comments = []
    if any(mark in text for mark in _COMMENTS):
        comments = [
            key for key in keys if lines[key].lstrip().startswith(_COMMENTS) and not _is_error(lines[key])
        ]
        if len(keys) - len(comments) < 2:
            comments = []  # cities named #1, #2, …
        left_out = set(comments)
        keys = [key for key in keys if key not in left_out]
    split = partial(_at, declared[1]) if declared else _best_splitter([lines[key] for key in keys[:40]])

    def fetch(key: int) -> Row:
        line = lines[key]
        try:
            return Row(f"Line {key + 1}", tuple(split(_REMARK.sub("", line) if len(line) < 1000 else line)))
        except csv.Error as error:
            raise InputError(f"Line {key + 1} cannot be split into cells: {error}.") from error

    warnings = []
    for key in comments[:1000]:
        lines[key] = lines[key].lstrip("#/% ")[:4000]
        comment, first = fetch(key), fetch(keys[0])
        gap = first.width - comment.width
        if key + 1 == keys[0] and gap in (0, 1) and first.numbers and names_coordinates(comment.cells):
            keys.insert(0, key)  # a header, as numpy.savetxt writes it
        elif comment.numbers >= 2 and comment.width == fetch(keys[-1]).width:
            warnings.append(f"{comment.place} looks like a city but starts like a comment, and was left out.")
    return Rows(keys, fetch), tuple(warnings[:5])


def _is_error(line: str) -> bool:
    """A spreadsheet's #N/A or #REF! in the first cell starts no comment."""
    return re.match(r"#(?:N/A|[A-Z/0]{3,6}[!?])[,;\t]", line) is not None


def _join_quoted(lines: list[str]) -> None:
    """Mend rows that a line break inside quotes tore apart, keeping the numbers of all lines."""
    odd = [key for key, line in enumerate(lines) if line.count('"') % 2]
    for start, end in pairwise(odd):
        if end - start < 20 and _OPEN_QUOTE.search(lines[start][-4000:]) and _CLOSE_QUOTE.match(lines[end]):
            lines[start : end + 1] = [" ".join(lines[start : end + 1]), *[""] * (end - start)]


def _at(separator: str, line: str) -> list[str]:
    quotes = '"' in line and separator not in '" '
    cells = (
        next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        if quotes
        else line.split(separator)
    )
    return [cell.strip() for cell in cells]


def _words(line: str) -> list[str]:
    if line.isascii() and '"' not in line:
        return line.split()
    return [plain or inner.replace('""', '"') for inner, plain in _WORD.findall(_INSIDE_ANGLE.sub("", line))]


def _aligned(line: str) -> list[str]:
    return [cell.strip() for cell in re.split(r"\s{2,}|\t", line.strip())]


def _phrases(line: str) -> list[str]:
    """Words, but a name of several stays one cell. A header has no numbers, and stays apart."""
    words = _words(line)
    if len(words) > MAX_COLUMNS or not any(map(is_number, words)):
        return words
    cells: list[str] = []
    for numeric, group in groupby(words, is_number):
        run = list(group)
        cells += run if numeric else [" ".join(run)]
    return cells


def _loosely(marks: str, line: str) -> list[str]:
    return [cell.strip("'") for cell in _phrases(line.translate(dict.fromkeys(map(ord, marks), " ")))]


def _best_splitter(lines: list[str]) -> Splitter:
    lines = [_REMARK.sub("", line[:4000]) for line in lines]
    if lines and len(lines[-1]) > 1000:
        lines = lines[:12]
    separated: list[Splitter] = [partial(_at, mark) for mark in "\t;|,"]
    for split in separated:
        rows = [Row("", tuple(split(line))) for line in lines]
        if 2 * sum(row.width > 1 for row in rows) > len(rows) and pair_column(rows) is not None:
            return split
    # In order of preference. Spaces come before commas, which may be decimal ones.
    splitters: list[Splitter] = [*separated[:-1], _words, _aligned, _phrases, separated[-1]]
    if 2 * sum(bool(_TUPLE.search(line)) for line in lines) > len(lines):
        splitters.append(partial(_loosely, ",;:=()[]{}"))
    for group in (splitters, [partial(_loosely, ",;:=")]):
        tables = {split: [Row("", tuple(split(line))) for line in lines] for split in group}
        counts = {split: _data_rows(rows, marked=split in separated) for split, rows in tables.items()}
        most = max(counts.values())
        if most >= min(3, max(1, len(lines) / 2)):
            return max((split for split in group if 2 * counts[split] > most), key=lambda s: _fit(tables[s]))
    # A list of legs, or no cities at all; the usual separators then give the clearest message.
    return next((split for split in separated if lines and len(split(lines[0])) > 1), _words)


def _data_rows(rows: list[Row], *, marked: bool) -> int:
    """Between marks, one number counts too: it may be the tip of a triangle."""
    full = sum(row.numbers >= 2 for row in rows)
    return full + sum(row.numbers == 1 < row.width for row in rows) if full and marked else full


def _fit(rows: list[Row]) -> tuple[bool, int, bool]:
    """Higher for a header as wide as the rows, for fewer torn numbers, and for rows of one width."""
    data = [row for row in rows if row.numbers >= 2]
    widths = {len(row.cells) for row in data}
    headed = any(not row.numbers and {len(row.cells)} == widths for row in rows[: rows.index(data[0])])
    torn = sum(
        " " in cell or not is_number(cell)
        for row in data
        for cell in row.filled[:100]
        if not re.search(r"[^\W\d_eE]", cell)
    )
    return headed, -torn, len(widths) == 1
