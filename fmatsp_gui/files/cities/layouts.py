"""Whether a table is a distance matrix, and where each distance stands in it."""

from collections.abc import Callable
from dataclasses import dataclass

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.files.cities.headings import names_coordinates
from fmatsp_gui.files.cities.numbers import is_number, rough
from fmatsp_gui.files.cities.results import Ambiguous
from fmatsp_gui.files.cities.roles import assign, flag, headed_axes
from fmatsp_gui.files.cities.table import Row, Table, city_name


@dataclass(frozen=True)
class Layout:
    shape: str  # for the summary
    size: int  # in cities
    roles: list[str]
    values: Callable[[int], Row]  # the distances in one row of the table, checked for their count
    locate: Callable[[int, int], tuple[int, int]]  # from, to → the row, and the place among its values


def find_layout(table: Table, given: list[str] | None, *, forced: bool) -> Layout | None:
    """None for a list of cities. `forced` is the user's word that this is a matrix of some shape."""
    if given:
        columns = [column for column, role in enumerate(given) if role == "distance"]
        return _triangle(table, columns[0], given) or _square(table, columns, given) if columns else None
    if columns := [column for column, kind in enumerate(table.meanings) if kind == "distance"]:
        return _square(table, columns, assign(table, dict.fromkeys(columns, "distance") | headed_axes(table)))
    if columns := _named_columns(table):
        return _triangle(table, min(columns)) or _square(table, columns)
    headed = names_coordinates(table.header) and not forced
    labelled = not is_number(table.probe[-1].cell(0)) and len(table.column(0)) > 2
    for start in [1] if labelled else [0, 1] if table.counts_up(0) else [0]:
        if not headed and (triangle := _triangle(table, start)):
            return triangle
    columns = _number_columns(table)
    return _square(table, columns) if forced or _is_matrix(table, columns, headed=headed) else None


def _named_columns(table: Table) -> list[int]:
    """The columns headed by the rows' own labels, in the order of the rows."""
    if len(table.header) <= len(table.rows) or len(table.rows) != len(table.probe) or len(table.rows) < 3:
        return []
    for label in (0, 1, table.width - 1):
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
    if (regular and (size > 3 or not numbered)) or (size > 4 and not numbered):
        return True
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
            f"{table.rows[-1].place}: the matrix ends after {count} rows, but has {size} columns of distances. "
            "It must be square."
        )
    roles = roles or assign(table, dict.fromkeys(columns, "distance"))
    return Layout("matrix", size, roles, lambda city: picked(table.rows[city], city), lambda a, b: (a, b))


def _triangle(table: Table, start: int, roles: list[str] | None = None) -> Layout | None:
    """Rows that grow or shrink by one cell, from column `start` on, whether or not gaps align them."""
    count = len(table.rows)
    top = [tuple(filter(None, row.cells[start:])) for row in table.probe[:12]]
    lengths = list(map(len, top))
    if count < 3 or (step := lengths[1] - lengths[0]) not in (1, -1) or lengths[2] - lengths[1] != step:
        return None
    lower = step == 1
    shortest = lengths[0] if lower else lengths[0] - count + 1
    if shortest not in (0, 1):
        return None
    edge = {cells[-1 if lower else 0] for cells in top if cells}
    diagonal = shortest == 1 and (len(edge) == 1 or not any(map(rough, edge)))
    size = count + (shortest == 1 and not diagonal)

    def values(index: int) -> Row:
        row = table.rows[index]
        cells = tuple(filter(None, row.cells[start:]))
        if len(cells) != (expected := lengths[0] + step * index):
            raise InputError(
                f"{row.place} has {len(cells)} distances, but this triangle needs {expected} there."
            )
        return Row(row.place, cells)

    def locate(a: int, b: int) -> tuple[int, int]:
        low, high = sorted((a, b))
        return (high - (size - count), low) if lower else (low, high - low - (not diagonal))

    if roles is None:
        roles = ["name" if column not in table.numeric else "ignore" for column in range(start)]
        roles += ["distance"] * (table.width - start)
    shape = f"{'lower' if lower else 'upper'} triangle {'with' if diagonal else 'without'} its diagonal"
    return Layout(shape, size, roles, values, locate)
