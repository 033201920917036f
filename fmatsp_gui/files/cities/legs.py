"""Distances that are found by the labels of both cities: a list of legs, or a labelled triangle."""

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.files.cities.matrix import Layout
from fmatsp_gui.files.cities.numbers import rough, whole_number
from fmatsp_gui.files.cities.results import quoted
from fmatsp_gui.files.cities.table import BLANKS, Table

Legs = dict[tuple[str, str], tuple[str, str]]  # from, to → the place and the text


def leg_list(table: Table) -> Layout | None:
    """Rows of from, to and distance."""
    starts, ends = (set(table.column(column)) for column in (0, 1))
    if table.width != 3 or 2 not in table.numeric or len(starts) == len(table.probe):
        return None
    # Numbers could be coordinates, so they must make a faultless list; names can be nothing else.
    numbered = all(whole_number(label) is not None for label in starts | ends)
    long = len(table.rows) > len(table.probe)
    if long and 4 * min(len(starts), len(ends)) > len(table.probe) and not starts & ends:
        return None
    if not numbered and (table.numeric != [2] or not (long or starts & ends)):
        return None
    legs: Legs = {}
    for row in table.rows:
        start, end, cell = map(row.cell, range(3))
        place, first = legs.setdefault((start, end), (row.place, cell))
        if numbered and (place != row.place or (start == end and rough(cell))):
            return None
        if first != cell:
            raise InputError(f"{row.place}: {_leg(start, end)} is not the same as on {place.lower()}.")
    labels = list(dict.fromkeys(label for leg in legs for label in leg))
    if numbered:
        pairs = {frozenset(leg) for leg in legs if leg[0] != leg[1]}
        if not all(map(str.isdecimal, labels)) or 2 * len(pairs) != len(labels) * (len(labels) - 1):
            return None
        labels.sort(key=lambda label: (len(label), label))
    return _layout(table, "a list of legs", ["name", "ignore", "distance"], labels, legs)


def labelled_triangle(table: Table) -> Layout | None:
    """Half a matrix with labels on both sides, where the first or last city may lack its row or column."""
    side = next((column for column in range(table.width) if table.column(column)), 0)
    columns = {table.heading(column): column for column in range(side + 1, table.width)}
    columns.pop("", None)
    rows = {row.cell(side): row for row in table.probe}
    if len(rows) != len(table.rows) or len(rows.keys() & columns.keys()) < max(2, len(rows) - 1):
        return None
    legs = {
        (start, end): (row.place, row.cell(column))
        for start, row in rows.items()
        for end, column in columns.items()
        if start != end and row.cell(column) not in BLANKS
    }
    if any((end, start) in legs for start, end in legs):
        return None
    first = table.probe[0].cell(side)
    labels = list(dict.fromkeys([*[first] * (first not in columns), *columns, *rows]))
    roles = ["ignore"] * side + ["name"] + ["distance"] * (table.width - side - 1)
    return _layout(table, "a labelled triangle", roles, labels, legs)


def _leg(start: str, end: str) -> str:
    return f"the distance from {quoted(start)} to {quoted(end)}"


def _layout(table: Table, shape: str, roles: list[str], labels: list[str], legs: Legs) -> Layout:
    def cell(a: int, b: int) -> tuple[str, str]:
        found = legs.get((labels[a], labels[b])) or legs.get((labels[b], labels[a]))
        if found is None:
            raise InputError(f"{table.rows[-1].place}: the table ends without {_leg(labels[a], labels[b])}.")
        return found

    return Layout(shape, len(labels), roles, cell, labels)
