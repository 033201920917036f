"""Bringing rows into the usual shape: a city to a row, and a number to a cell."""

import re
from dataclasses import replace

from fmatsp_gui.core.limits import MAX_CITIES
from fmatsp_gui.files.cities.headings import meaning, names_coordinates, pair_headings
from fmatsp_gui.files.cities.numbers import rough
from fmatsp_gui.files.cities.table import Row, Rows, Table

_DECIMAL = r"[-+]?[0-9]+\.[0-9]+(?:° ?[NSEW]?)?"
_NUMBER = r"[-+]?[0-9]+(?:\.[0-9]+)?"
# Without brackets both numbers need a point, or the comma could be a decimal one.
_PAIR = re.compile(
    rf"({_DECIMAL}), ?({_DECIMAL})|(?:POINT ?)?[(\[] ?({_NUMBER})(?:, ?| )({_NUMBER}) ?[)\]]", re.IGNORECASE
)


def pair_column(rows: list[Row]) -> int | None:
    """The column that holds both coordinates in one cell, such as "59.91, 10.75", if any does."""
    for column in range(min(max((row.width for row in rows), default=0), 30)):
        if 2 * sum(bool(_PAIR.fullmatch(row.cell(column))) for row in rows) > len(rows):
            return column
    return None


def unpaired(rows: Rows) -> Rows:
    head = rows.head(30)
    column = pair_column(head)
    if column is None or meaning(head[0].cell(column)) == "name":
        return rows
    if any(names_coordinates(row.cells) for row in head):
        return rows

    def fetch(key: int) -> Row:
        row = rows.fetch(key)
        cell = row.cell(column)
        match = _PAIR.fullmatch(cell)
        halves = filter(None, match.groups()) if match else pair_headings(cell) or (cell, "")
        return Row(row.place, (*row.cells[:column], *halves, *row.cells[column + 1 :])) if cell else row

    return replace(rows, fetch=fetch)


def upright(rows: Rows) -> Rows:
    """Rows and columns exchanged, if there is a row of x and a row of y."""
    head = rows.head(5)
    if len(head) < 5 and names_coordinates([row.cell(0) for row in head]):
        # Unless X and Y are cities, with two coordinates or a distance to each other one.
        sideways = min(row.width for row in head) > max(3, len(head) + 1) or len(head) == 2
    else:  # two rows could also be the top of a matrix, but that has a diagonal
        sideways = (
            len(head) == 2 and head[0].width == head[1].width > 4 and head[0].numbers == head[1].numbers > 4
        )
        sideways = sideways and rough(head[0].cell(0)) != rough(head[1].cell(1))
    if not sideways:
        return rows
    columns = range(max(row.width for row in head))
    return Rows(columns, lambda at: Row(f"Column {at + 1}", tuple(row.cell(at) for row in head)))


def unwrapped(table: Table) -> Table:
    """A matrix whose rows run on over several lines, as its count line shows."""
    size = table.stated_count
    if not size or size > MAX_CITIES or size == len(table.rows) or len(table.rows) > size * size:
        return table
    cells = []
    for row in table.rows:
        cells += [(row.place, cell) for cell in row.filled]
        if len(cells) > size * size:
            return table
    if len(cells) < size * size or all(row.width == 3 for row in table.probe):  # those are legs
        return table

    def fetch(start: int) -> Row:
        return Row(cells[start][0], tuple(cell for _, cell in cells[start : start + size]))

    return replace(table, rows=Rows(range(0, len(cells), size), fetch))
