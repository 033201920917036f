"""Which columns of a list of cities hold their coordinates and names."""

import re

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.files.cities.headings import PAIRS
from fmatsp_gui.files.cities.numbers import compass, is_number, rough, whole_number
from fmatsp_gui.files.cities.results import Ambiguous, quoted
from fmatsp_gui.files.cities.table import Table

_PLACEHOLDER = re.compile(r".{0,2}|.*[0-9].*|(?:city|point|node|town|stop|site)[ _-]?.{1,2}", re.IGNORECASE)


def assign(table: Table, columns: dict[int, str]) -> list[str]:
    """A role for every column: the given ones, the best name among the rest, and "ignore"."""
    free = (c for c in range(table.width) if c not in columns and not is_compass_column(table, c))
    name = table.name_column(free)
    return [columns.get(column, "name" if column == name else "ignore") for column in range(table.width)]


def flag(roles: list[str]) -> str:
    return "--columns " + re.sub(r"(,ignore)+$", "", ",".join(roles[:40]))


def is_compass_column(table: Table, column: int) -> bool:
    cells = set(table.column(column))
    return bool(cells) and (cells <= {"N", "S"} or cells <= {"E", "W"})


def headed_axes(table: Table) -> dict[int, str]:
    """The pair of coordinates that the header names, if it names one."""
    for pair in PAIRS:
        found = [[c for c, kind in enumerate(table.meanings) if kind == axis] for axis in pair]
        if all(found):
            found = [[c for c in columns if c in table.numeric] or columns for columns in found]
            axes = {columns[0]: axis for columns, axis in zip(found, pair, strict=True)}
            for columns, axis in zip(found, pair, strict=True):
                if len(columns) > 1:
                    headings = " and ".join(quoted(table.heading(column)) for column in columns[:2])
                    raise _question(table, axes, f"Both {headings} could be the {axis} column.")
            return axes
    return {}


def guess_roles(table: Table) -> tuple[list[str], list[str]]:
    """The roles, and warnings about them."""
    if axes := headed_axes(table):
        unused = [
            quoted(table.heading(column))
            for column in table.numeric
            if table.meanings[column] in ("x", "y", "z") and column not in axes
        ]
        return assign(table, axes), [f"The coordinates in {', '.join(unused)} are not used."] * bool(unused)
    columns = _value_columns(table)
    first, second = columns[:2]
    plane = {first: "x", second: "y"}
    marks = [_compass_marks(table, column) for column in columns]
    north = [column for column, found in zip(columns, marks, strict=True) if found & {"N", "S"}]
    east = [column for column, found in zip(columns, marks, strict=True) if found & {"E", "W"}]
    if len(north) == len(east) == 1 and north != east:
        return assign(table, {north[0]: "lat", east[0]: "lon"}), []
    if len(columns) > 2:
        cause = f"{len(columns)} columns hold numbers, and no header says which are the coordinates."
        raise _question(table, plane, cause)
    roles = assign(table, plane)
    if any(marks) or _has_place_names(table, roles):
        return _on_earth(table, first, second, degrees=any(marks)) or (roles, [])
    if len(table.probe) >= 5 and table.counts_up(first):
        return roles, [f"Column {first + 1} was read as x, though it counts up like the cities' numbers."]
    return roles, []


def _question(table: Table, axes: dict[int, str], cause: str) -> Ambiguous:
    roles = assign(table, axes)
    return Ambiguous(f"{cause} Give each column's role, such as {flag(roles)}.", table.preview(roles))


def _value_columns(table: Table) -> list[int]:
    """The columns of numbers, less those that only number the rows."""
    columns = list(table.numeric)
    if len(columns) < 2:
        row = next((row for row in table.probe if row.numbers < 2), table.probe[0])
        odd = next((cell for cell in reversed(row.filled) if not is_number(cell)), "")
        raise InputError(f"{row.place}: a city needs two coordinates; found {quoted(odd)} in place of one.")
    for column in table.numeric:
        if len(columns) > 2 and _is_id(table, column, columns):
            columns.remove(column)
    return columns


def _is_id(table: Table, column: int, columns: list[int]) -> bool:
    if table.meanings[column] in ("id", "name", "place") or table.counts_up(column):
        return True
    ids = [value for cell in table.column(column) if (value := whole_number(cell)) is not None]
    if column != columns[0] or len(set(ids)) != len(table.probe):
        return False
    # Ids with gaps: nearly all there, or rising beside coordinates that are plainly of another kind.
    dense = len(ids) > 3 and max(ids) - min(ids) < 1.2 * len(ids)
    return dense or (ids == sorted(ids) and all(_has_fractions(table, other) for other in columns[1:]))


def _values(table: Table, column: int) -> list[float]:
    return [value for value in map(rough, table.column(column)) if value is not None]


def _has_fractions(table: Table, column: int) -> bool:
    return 2 * sum(not value.is_integer() for value in _values(table, column)) > len(table.probe)


def _compass_marks(table: Table, column: int) -> set[str]:
    if is_compass_column(table, column + 1):
        return set(table.column(column + 1))
    return set(map(compass, table.column(column))) - {""}


def _has_place_names(table: Table, roles: list[str]) -> bool:
    """Only real names hint at real places: A, P1 or City 7 stand on a plane."""
    names = table.column(roles.index("name")) if "name" in roles else []
    real = sum(not _PLACEHOLDER.fullmatch(name) or not name.isascii() for name in names)
    return 2 * real > len(table.probe)


def _on_earth(table: Table, first: int, second: int, *, degrees: bool) -> tuple[list[str], list[str]] | None:
    """Latitude and longitude in the order that their ranges allow; None if they cannot be degrees."""
    reach = {column: max(map(abs, _values(table, column)), default=0) for column in (first, second)}
    lat, lon = sorted(reach, key=reach.__getitem__)
    fractions = _has_fractions(table, first) or _has_fractions(table, second)
    if not degrees and not (fractions and reach[lat] <= 90 and 1 < reach[lon] <= 180):
        return None
    if reach[lon] <= 90:
        lat, lon = first, second
    roles, plane = assign(table, {lat: "lat", lon: "lon"}), flag(assign(table, {first: "x", second: "y"}))
    both = f"Columns {first + 1} and {second + 1} have no header and"
    if reach[lon] > (90 if degrees else 100):  # a plane from 0 to 100 is too common to rule out
        return roles, [
            f"{both} were read as degrees, with column {lon + 1} as the longitude because it exceeds 90. "
            f"For a plane, give {plane}."
        ]
    swapped = f", {flag(assign(table, {lat: 'lon', lon: 'lat'}))}" if reach[lon] <= 90 else ""
    raise Ambiguous(
        f"{both} could be latitude and longitude{' in either order' * bool(swapped)}, or x and y. "
        f"Say which with {flag(roles)}{swapped} or {plane}.",
        table.preview(roles),
    )
