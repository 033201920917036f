"""Tables from JSON: pairs, records, columns, matrices and GeoJSON points, bare or inside an object."""

import json
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.core.limits import MAX_CITIES
from fmatsp_gui.files.cities.frame import frame
from fmatsp_gui.files.cities.headings import AXES, distance_heading, meaning, names_coordinates, pair_headings
from fmatsp_gui.files.cities.results import quoted
from fmatsp_gui.files.cities.table import MAX_COLUMNS, Row, Rows, Table, as_cell

# Where an object keeps its cities, likeliest first: given distances outrank coordinates.
_HOLDERS = ("dist", "matrix", "cities", "features", "node", "point", "coord", "location", "place", "data")
_SMALL = 1_000_000  # looking for repeated keys doubles the time to parse


def parse_json(text: str) -> Any:
    text = re.sub(r"\A(?:\s*//.*)+", lambda comments: "\n" * comments[0].count("\n"), text)
    hook = _without_repeats if len(text) < _SMALL else None
    if re.match(r"\s*\{.*\}[ \t]*\n\s*\{", text[:10_000]):  # JSON Lines
        text = "[" + re.sub(r"\}[ \t]*\n(?=\s*\{)", "},\n", text) + "]"
    try:
        return json.loads(text, object_pairs_hook=hook)
    except json.JSONDecodeError as error:
        cause = "it ends too early" if error.pos >= len(text.rstrip()) else error.msg.removesuffix(" at")
        raise InputError(
            f"Line {error.lineno}, column {error.colno}: this is not valid JSON ({cause})."
        ) from error
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError("The JSON is nested too deeply or holds a number that is too long.") from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(
            f"The key {quoted(key)} appears twice in one JSON object, so one entry would be lost."
        )
    return members


def json_table(value: Any, depth: int = 0) -> Table:
    if not isinstance(value, list | dict) or not value or depth > 8:
        raise InputError("The JSON holds no list of cities and no distance matrix.")
    if isinstance(value, list):
        if len(value) == 1:  # such as the one feature that holds a whole line
            return json_table(value[0], depth + 1)
        if isinstance(value[0], dict):
            return _records(value, None)
        return frame(_items(len(value), lambda at: _listed(value[at])))
    if value.get("type") in ("MultiPoint", "LineString", "Polygon"):
        return _positions(json_table(value.get("coordinates"), depth + 1))
    if _is_columns(value):
        return _columns(value)
    members = list(islice(value.values(), 50))
    alike = len(members) > 2 and all(isinstance(m, dict) and m.keys() == members[0].keys() for m in members)
    if not alike and any(map(_is_collection, members)):
        return _unwrapped(value, depth)
    return _records(list(value.values()), list(value))


def _positions(table: Table) -> Table:
    """GeoJSON's order of coordinates. A ring ends at its start, which is no further city."""
    rows = table.rows
    closed = rows[0].cells == rows[-1].cells
    header = ("longitude", "latitude", "altitude")[: table.width]
    return replace(table, header=header, rows=rows.between(0, len(rows) - closed))


def _items(count: int, values: Callable[[int], list[Any]]) -> Rows:
    return Rows(range(count), lambda at: Row(f"Item {at + 1}", tuple(map(_cell, values(at)))))


def _cell(value: Any) -> str:
    return "…" if isinstance(value, list | dict) else as_cell(value)


def _listed(value: Any) -> list[Any]:
    """The values of an item such as [1, 2] or ["Oslo", [1, 2]]."""
    if not isinstance(value, list):
        return [value]
    values = (inner for item in value for inner in (item if isinstance(item, list) else [item]))
    return list(islice(values, MAX_COLUMNS + 1))


def _is_columns(value: dict[str, Any]) -> bool:
    return names_coordinates(
        [key for key, member in islice(value.items(), 50) if _is_series(member)]
    ) and not (
        # Cities named X and Y, with their pairs or records.
        all(isinstance(m, list | dict) and len(m) < 3 for m in islice(value.values(), 50))
    )


def _is_series(value: Any) -> bool:
    return isinstance(value, list) or (
        isinstance(value, dict) and not names_coordinates(list(islice(value, 9)))
    )


def _is_collection(value: Any) -> bool:
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], list | dict)
    return isinstance(value, dict) and (
        _is_columns(value)
        or sum(isinstance(member, list | dict) for member in islice(value.values(), 50)) > 2
        or any(isinstance(member, list) and _is_collection(member) for member in islice(value.values(), 50))
    )


def _columns(value: dict[str, Any]) -> Table:
    series = {key: member for key, member in value.items() if isinstance(member, list | dict)}
    axes = [key for key in series if meaning(key) in AXES]
    model = series[axes[0]]
    for key in axes:
        if len(series[key]) != len(model) or not model:
            raise InputError(
                f"{quoted(axes[0])} has {len(model)} values and {quoted(key)} has {len(series[key])}."
            )
    labels = list(model) if isinstance(model, dict) else []
    kept = {
        key: member
        for key, member in series.items()
        if len(member) == len(model) and type(member) is type(model)
    }

    def values(at: int) -> list[Any]:
        if labels:
            return [
                *(member.get(labels[at]) for member in kept.values() if isinstance(member, dict)),
                labels[at],
            ]
        return [member[at] for member in kept.values() if isinstance(member, list)]

    return Table((*kept, *["key"] * bool(labels)), _items(len(model), values))


def _unwrapped(value: dict[str, Any], depth: int) -> Table:
    def rank(key: str) -> int:
        return next((at for at, word in enumerate(_HOLDERS) if word in key.lower()), len(_HOLDERS))

    members = dict(islice(value.items(), 50))
    key = min((key for key, member in members.items() if _is_collection(member)), key=rank)
    table = json_table(members.pop(key), depth + 1)
    rows = table.rows
    for other, member in list(members.items()):
        if table.header or not isinstance(member, list) or not member:
            continue
        if _is_collection(member):
            if len(member) == len(rows) == table.width and isinstance(member[0], dict):
                headings = tuple(map(distance_heading, range(len(rows))))
                table = _beside(_records(members.pop(other), None), replace(table, header=headings))
        elif other == "columns":
            table = replace(table, header=tuple(map(_cell, members.pop(other))))
        elif len(member) == len(rows) and (isinstance(member[0], str) or meaning(other) in ("name", "place")):
            table = _beside(_records([{"name": _cell(name)} for name in members.pop(other)], None), table)
    unread = [quoted(other) for other, member in members.items() if _may_hold_cities(member)]
    warnings = [f"Only {quoted(key)} was read, not {', '.join(unread[:5])}."] if unread else []
    return replace(table, notes=(f"under {quoted(key)}", *table.notes), warnings=(*table.warnings, *warnings))


def _may_hold_cities(value: Any) -> bool:
    if isinstance(value, dict) and names_coordinates(list(_flat(value))):
        return True
    return _is_collection(value) or (isinstance(value, list) and len(value) == 2)


def _beside(left: Table, right: Table) -> Table:
    def fetch(at: int) -> Row:
        row = right.rows[at]
        return Row(row.place, (*left.rows[at].cells, *row.cells))

    header = (*left.header, *map(right.heading, range(right.width)))
    return replace(right, header=header, rows=Rows(range(len(right.rows)), fetch))


def _records(records: list[Any], keys: list[str] | None) -> Table:
    fields = list(dict.fromkeys(field for record in records[: MAX_CITIES + 1] for field in _flat(record)))

    def values(at: int) -> list[Any]:
        return [*([keys[at]] if keys else []), *map(_flat(records[at]).get, fields)]

    return Table((*["key"] * bool(keys), *fields), _items(len(records), values))


def _flat(value: Any, path: str = "", depth: int = 0) -> dict[str, Any]:
    """A record's values by their keys, with those of nested objects and lists among them."""
    if not isinstance(value, list | dict) or depth > 3:
        return {path: value}
    if isinstance(value, list):
        if len(value) == 2 and (axes := pair_headings(path)):
            return dict(zip(axes, value, strict=True))
        members = {str(at + 1): member for at, member in enumerate(value[: 10 if depth else MAX_COLUMNS + 1])}
    elif value.get("type") == "Point" and isinstance(point := value.get("coordinates"), list):
        return dict(zip(("longitude", "latitude"), point, strict=False))
    elif value.get("type") == "Feature":
        # The geometry is the place; properties that repeat it would only raise a question.
        properties = _flat(value.get("properties"), "", depth + 1)
        geometry = value.get("geometry")
        if isinstance(geometry, dict) and geometry.get("type") != "Point":
            raise InputError(
                f"A GeoJSON feature is a {quoted(_cell(geometry.get('type')))}; cities are Points."
            )
        kept = {key: member for key, member in properties.items() if meaning(key) not in AXES}
        return kept | _flat(geometry, "geometry", depth + 1)
    else:
        members = value
    # The outer key says what a bare list is; of "city": {"lat": 1} the inner one says more.
    prefix = f"{path} " if path and (isinstance(value, list) or not meaning(path)) else ""
    flat: dict[str, Any] = {}
    for key, member in members.items():
        flat |= _flat(member, prefix + key, depth + 1)
    return flat
