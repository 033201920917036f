"""Reading a table of distances."""

from itertools import permutations

import numpy as np

from fmatsp_gui.core.instance import Instance
from fmatsp_gui.files.cities.layouts import Layout
from fmatsp_gui.files.cities.numbers import decimal_mark, distance
from fmatsp_gui.files.cities.options import ReadOptions, choose
from fmatsp_gui.files.cities.points import coordinates
from fmatsp_gui.files.cities.results import Reading
from fmatsp_gui.files.cities.table import Table, city_name, is_numbering


def read_matrix(table: Table, layout: Layout, options: ReadOptions) -> Reading:
    table.check_count(layout.size)
    chosen, cities = choose(layout.size, options)
    pairs = list(permutations(range(len(chosen)), 2))
    spots = [layout.locate(chosen[a], chosen[b]) for a, b in pairs]
    rows = {index: layout.values(index) for index in sorted({index for index, _ in spots})}
    cells = [(rows[index].place, rows[index].cells[at]) for index, at in spots]
    preview = table.preview(layout.roles)
    mark = options.decimal or decimal_mark(cells, preview)
    matrix = np.zeros((len(chosen), len(chosen)))
    for pair, (place, cell), (_, at) in zip(pairs, cells, spots, strict=True):
        matrix[pair] = distance(cell, place, f"distance {at + 1}", mark, strict=bool(options.decimal))
    warnings = []
    # A saved table means what it says, however odd.
    if "distance" not in table.meanings and np.triu(matrix).any() != np.tril(matrix).any():
        matrix += matrix.T
        warnings.append("One half of the matrix holds only zeros, so the other half was used both ways.")
    points = None
    if {"x", "lat"} & set(layout.roles) and layout.size == len(table.rows):
        points = coordinates(table, [table.rows[city] for city in chosen], layout.roles, options)
    names, source = _names(table, layout, chosen)
    instance = Instance.from_distances(matrix, coordinates=points, names=names)
    summary = f"{cities}: distances from a {layout.shape}".replace("a upper", "an upper") + source
    return Reading(instance, f"{summary}; {matrix_traits(instance)}", tuple(warnings), preview)


def matrix_traits(instance: Instance) -> str:
    direction = "directed, row = from" if instance.directed else "symmetric"
    return direction + ("" if instance.coordinates is None else "; coordinates for display only")


def _names(table: Table, layout: Layout, chosen: list[int]) -> tuple[list[str] | None, str]:
    if "name" in layout.roles and layout.size == len(table.rows):
        column = layout.roles.index("name")
        return [
            city_name(table.rows[city].cell(column)) for city in chosen
        ], f", names from column {column + 1}"
    headings = [table.heading(column) for column, role in enumerate(layout.roles) if role == "distance"]
    if len(headings) == layout.size and all(headings) and "distance" not in table.meanings:
        if not is_numbering(headings):
            return [city_name(headings[city]) for city in chosen], ", names from the header"
    return None, ""
