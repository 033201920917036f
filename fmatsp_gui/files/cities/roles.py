"""Which columns of a list of cities hold their coordinates and names."""

import re

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.files.cities.headings import AXES, PAIRS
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
    cells = set() if table.meanings[column : column + 1] == ["name"] else set(table.column(column))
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
            _check_alignment(table, axes)
            return axes
    return {}


def _check_alignment(table: Table, axes: dict[int, str]) -> None:
    """Where spaces part the columns, a heading of two words pushes the later ones too far right."""
    first, last = sorted(axes)
    cells = max(len(row.cells) for row in table.probe)
    if len(table.header) > cells and ((first > 1 and first - 1 in table.numeric) or last > first + 1):
        likely = {first - (first > 1): axes[first], first + (first <= 1): axes[last]}
        raise _question(
            table, likely, f"The header has {len(table.header)} cells, but the rows have {cells}."
        )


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
    fractional = [column for column in columns if _has_fractions(table, column)]
    first, second = (fractional if len(fractional) >= 2 else columns)[:2]
    plane = {first: "x", second: "y"}
    marks = [_compass_marks(table, column) for column in columns]
    north = [column for column, found in zip(columns, marks, strict=True) if found & {"N", "S"}]
    east = [column for column, found in zip(columns, marks, strict=True) if found & {"E", "W"}]
    if len(north) == len(east) == 1 and north != east:
        return assign(table, {north[0]: "lat", east[0]: "lon"}), []
    for column in (first, second):
        if (kind := table.meanings[column]) in ("id", *AXES):
            cause = f"The header has {quoted(table.heading(column))}, but not both x and y, or lat and lon."
            raise _question(table, _angle_roles(table, first, second) if kind in PAIRS[0] else plane, cause)
    places = any(marks) or _has_place_names(table)
    if len(columns) > 2 and not (places and len(fractional) == 2 and _fit_degrees(table, first, second)):
        cause = f"{len(columns)} columns hold numbers, and no header says which are the coordinates."
        raise _question(table, plane, cause)
    roles = assign(table, plane)
    if any(marks) or (places and _fit_degrees(table, first, second)):
        return _on_earth(table, first, second, degrees=any(marks))
    if _fit_degrees(table, first, second) and _off_centre(table, first, second):
        earth = flag(assign(table, _angle_roles(table, first, second)))
        return roles, [
            f"Columns {first + 1} and {second + 1} were read as x and y. If they are degrees, give {earth}."
        ]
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


def _has_place_names(table: Table) -> bool:
    """Only real names hint at real places: A, P1 or City 7 stand on a plane."""
    for column in set(range(table.width)) - set(table.numeric):
        real = {
            name for name in table.column(column) if not (_PLACEHOLDER.fullmatch(name) and name.isascii())
        }
        if 2 * len(real) > len(table.probe):
            return True
    return False


def _reach(table: Table, column: int) -> float:
    return max(map(abs, _values(table, column)), default=0)


def _fit_degrees(table: Table, first: int, second: int) -> bool:
    near, far = sorted((_reach(table, first), _reach(table, second)))
    return near <= 90 and 1 < far <= 180 and (_has_fractions(table, first) or _has_fractions(table, second))


def _off_centre(table: Table, first: int, second: int) -> bool:
    """Made-up points fill a square at the origin; places lie far from it, or spread twice as wide as high."""
    columns = [_values(table, column) for column in (first, second)]
    far = any(min(map(abs, values)) > max(10, max(values) - min(values)) for values in columns if values)
    return far or max(_reach(table, first), _reach(table, second)) > 100


def _angle_roles(table: Table, first: int, second: int) -> dict[int, str]:
    """Latitude comes first unless its range rules that out."""
    return {first: "lon", second: "lat"} if _reach(table, first) > 90 else {first: "lat", second: "lon"}


def _on_earth(table: Table, first: int, second: int, *, degrees: bool) -> tuple[list[str], list[str]]:
    axes = _angle_roles(table, first, second)
    lat, lon = sorted(axes, key=axes.__getitem__)
    reach = _reach(table, lon)
    roles, plane = assign(table, axes), flag(assign(table, {first: "x", second: "y"}))
    cause = f"No header says what columns {first + 1} and {second + 1} hold."
    if reach > (90 if degrees else 100):  # a plane from 0 to 100 is too common to rule out
        return roles, [
            f"{cause} They were read as degrees, with column {lon + 1} as the longitude because it "
            f"exceeds 90. For a plane, give {plane}."
        ]
    swapped = f", {flag(assign(table, {lat: 'lon', lon: 'lat'}))}" if reach <= 90 else ""
    raise Ambiguous(
        f"{cause} They could be latitude and longitude{' in either order' * bool(swapped)}, or x and y. "
        f"Say which with {flag(roles)}{swapped} or {plane}.",
        table.preview(roles),
    )
