"""Whether a table is a distance matrix, and where each distance stands in it."""

from dataclasses import replace
from functools import cache

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.files.cities.headings import names_coordinates
from fmatsp_gui.files.cities.legs import labelled_triangle, leg_list
from fmatsp_gui.files.cities.matrix import Layout
from fmatsp_gui.files.cities.numbers import is_number, rough
from fmatsp_gui.files.cities.results import Ambiguous
from fmatsp_gui.files.cities.roles import assign, flag, headed_axes
from fmatsp_gui.files.cities.table import BLANKS, Row, Table, city_name, is_numbering


def find_layout(table: Table, given: list[str] | None, *, forced: bool) -> Layout | None:
    """None for a list of cities. `forced` is the user's word that this is a matrix of some shape."""
    if given:
        return _given_layout(table, given) if "distance" in given else None
    if columns := [column for column, kind in enumerate(table.meanings) if kind == "distance"]:
        return _square(table, columns, assign(table, dict.fromkeys(columns, "distance") | headed_axes(table)))
    if triangle := labelled_triangle(table):
        return triangle
    if columns := _named_columns(table):
        return _triangle(table, min(columns)) or _square(table, columns)
    headed = names_coordinates(table.header) and not forced
    if not headed and (layout := _triangle(table, _first_distance(table)) or leg_list(table)):
        return layout
    columns = _number_columns(table)
    return _square(table, columns) if forced or _is_matrix(table, columns, headed=headed) else None


def without_numbering(table: Table, roles: tuple[str, ...] | None) -> Table:
    """A first row and column of 0, 1, 2, … may be the cities' numbers, or the distances from city 0."""
    top = table.probe[0]
    square = not table.header and top.cell(0) == "0" and top.width == len(table.rows) > 4
    if not (square and is_numbering(top.filled) and table.counts_up(0)):
        return table
    numbered = replace(table, header=top.cells, rows=table.rows.between(1, len(table.rows)))
    if roles:
        return table if roles[0] == "distance" else numbered
    # As distances they would make the way through city 0 a short cut.
    if any((rough(table.probe[1].cell(city)) or 0) > city + 1 for city in range(2, top.width)):
        raise Ambiguous(
            f"{top.place} and the first column count up from 0. If they are the cities' numbers, give "
            "--columns ignore,distance; if they are distances, give --columns distance.",
            table.preview(["ignore", *["distance"] * (table.width - 1)]),
        )
    return table


def _given_layout(table: Table, roles: list[str]) -> Layout:
    columns = [column for column, role in enumerate(roles) if role == "distance"]
    for labelled in (labelled_triangle(table), leg_list(table) if columns == [2] else None):
        if labelled and labelled.roles.index("distance") == columns[0]:
            return labelled
    if set(named := _named_columns(table)) == set(columns):
        columns = named
    return _triangle(table, min(columns), roles) or _square(table, columns, roles)


def _first_distance(table: Table) -> int:
    """The column where a triangle would start: 1 after a column of names or of the cities' numbers."""
    if table.counts_up(0):
        return int(
            any(row.width != at + 1 or rough(row.cells[at]) for at, row in enumerate(table.probe[:12]))
        )
    return int(sum(cell not in BLANKS and not is_number(cell) for cell in table.column(0)) > 1)


def _named_columns(table: Table) -> list[int]:
    """The columns headed by the rows' own labels, in the order of the rows."""
    if len(table.header) < len(table.rows) or len(table.rows) != len(table.probe) or len(table.rows) < 3:
        return []
    for label in sorted({0, 1} | set(range(table.width)) - set(table.numeric)):
        columns = {
            city_name(heading): column for column, heading in enumerate(table.header) if column != label
        }
        names = [city_name(row.cell(label)) for row in table.probe]
        if len(set(names)) == len(names) and columns.keys() >= set(names):
            return [columns[name] for name in names]
    return []


def _number_columns(table: Table) -> list[int]:
    columns = list(table.numeric)
    while (
        len(columns) > len(table.rows) and table.counts_up(columns[0]) and not _zero_diagonal(table, columns)
    ):
        del columns[0]
    return columns


def _diagonal(table: Table, columns: list[int]) -> list[str]:
    return [row.cell(column) for row, column in zip(table.probe, columns, strict=False)]


def _zero_diagonal(table: Table, columns: list[int]) -> bool:
    return not any(map(rough, _diagonal(table, columns)))


def _is_matrix(table: Table, columns: list[int], *, headed: bool) -> bool:
    """True also of a matrix with rows missing or to spare, which is then refused as such."""
    size, count = len(columns), len(table.rows)
    if min(size, count) < 3:
        return size > 4 and not headed
    zeros = _zero_diagonal(table, columns)
    if headed:
        return zeros and size == count > 3
    numbered = table.counts_up(columns[0])
    if size != count:
        return (zeros and (size > 3 or not numbered) and (size > 3 or count == 4)) or (
            size > 12 and not table.header
        )
    corner = [[row.cell(column) for column in columns[:12]] for row in table.probe[:12]]
    symmetric = all(cell == corner[b][a] for a, cells in enumerate(corner) for b, cell in enumerate(cells))
    regular = zeros or symmetric or len(set(_diagonal(table, columns))) == 1
    if (zeros and symmetric) or (regular and (size > 3 or not numbered)) or (size > 4 and not numbered):
        return True
    if any(row.width < columns[-1] + 1 for row in table.probe):
        return True  # ragged, whatever it is
    if numbered and size == 3 and not regular:
        return False
    roles = assign(table, dict(zip(columns[numbered:], ("x", "y"), strict=False)))
    raise Ambiguous(
        f"These {count} rows of {size} numbers could be a distance matrix or a list of cities. "
        f"Say which with --columns distance or {flag(roles)}.",
        table.preview(
            roles if numbered and not regular else assign(table, dict.fromkeys(columns, "distance"))
        ),
    )


def _square(table: Table, columns: list[int], roles: list[str] | None = None) -> Layout:
    size, count = len(columns), len(table.rows)
    width = max(len(table.header), table.usual_width, *(column + 1 for column in columns))

    def picked(row: Row, city: int) -> Row:
        cells = tuple(map(row.cell, columns))
        found = len(cells) + sum(map(is_number, row.cells[width:]))
        found -= sum(column >= len(row.cells) for to, column in enumerate(columns) if to != city)
        if found != size:
            raise InputError(f"{row.place} has {found} distances, but the matrix has {size} columns.")
        return Row(row.place, cells)

    if size != count:
        for city, row in enumerate(table.probe):
            picked(row, city)  # a ragged row is the likelier cause, and the more useful one to name
        raise InputError(
            f"{table.rows[-1].place}: the matrix ends after {count} rows, "
            f"but has {size} columns of distances. It must be square."
        )
    roles = roles or assign(table, dict.fromkeys(columns, "distance"))
    distances = cache(lambda city: picked(table.rows[city], city))
    return Layout("a matrix", size, roles, lambda a, b: (distances(a).place, distances(a).cells[b]))


def _triangle(table: Table, start: int, roles: list[str] | None = None) -> Layout | None:
    """Rows that grow or shrink by one cell, from column `start` on, whether or not gaps align them."""
    count = len(table.rows)
    top = [_after(row, start) for row in table.probe[:12]]
    lengths = list(map(len, top))
    if count < 3 or (step := lengths[1] - lengths[0]) not in (1, -1) or lengths[2] - lengths[1] != step:
        return None
    lower = step == 1
    shortest = lengths[0] if lower else lengths[0] - count + 1
    if shortest not in (0, 1):
        return None
    edge = {rough(cells[-1 if lower else 0]) or 0 for cells in top if cells}
    inner = max((rough(cell) or 0 for cells in top for cell in cells), default=0)
    # A diagonal holds one value that is no distance: zero, less, or more than any other.
    diagonal = shortest == 1 and len(edge) == 1 and not 0 < max(edge) < inner
    size = count + (shortest == 1 and not diagonal)

    @cache
    def distances(index: int) -> Row:
        row = table.rows[index]
        cells = _after(row, start)
        if len(cells) != (expected := lengths[0] + step * index):
            raise InputError(
                f"{row.place} has {len(cells)} distances, but this triangle needs {expected} there."
            )
        return Row(row.place, cells)

    def cell(a: int, b: int) -> tuple[str, str]:
        low, high = sorted((a, b))
        index, at = (high - (size - count), low) if lower else (low, high - low - (not diagonal))
        return distances(index).place, distances(index).cells[at]

    if roles is None:
        roles = ["name" if column not in table.numeric else "ignore" for column in range(start)]
        roles += ["distance"] * (table.width - start)
    shape = f"{'a lower' if lower else 'an upper'} triangle {'with' if diagonal else 'without'} its diagonal"
    return Layout(shape, size, roles, cell)


def _after(row: Row, start: int) -> tuple[str, ...]:
    return Row(row.place, row.cells[start:]).filled
