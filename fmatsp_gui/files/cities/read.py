"""Choosing a reader by what a file holds, whatever its name."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.core.limits import MIN_CITIES
from fmatsp_gui.files.cities.delimited import split_text
from fmatsp_gui.files.cities.frame import frame
from fmatsp_gui.files.cities.json_tables import json_table, parse_json
from fmatsp_gui.files.cities.layouts import find_layout, without_numbering
from fmatsp_gui.files.cities.matrix import read_matrix
from fmatsp_gui.files.cities.options import ReadOptions
from fmatsp_gui.files.cities.points import read_points
from fmatsp_gui.files.cities.reshape import unwrapped
from fmatsp_gui.files.cities.results import Reading
from fmatsp_gui.files.cities.sections import is_tsplib
from fmatsp_gui.files.cities.table import Table
from fmatsp_gui.files.cities.text import check_size, decode, load, tidy
from fmatsp_gui.files.cities.tours import is_route_text
from fmatsp_gui.files.cities.tsplib import read_tsplib
from fmatsp_gui.files.cities.workbooks import is_workbook, workbook_table

_DEFAULTS = ReadOptions()
_JSON = re.compile(r'(?:\s*//.*\n)*\s*(?:\[\s*)*(?P<object>\{\s*["}])|\s*\[\s*[\["]')


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Searching a million new lists for cycles takes longer than parsing them."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


@_collector_paused()
def read_cities(path: Path, options: ReadOptions = _DEFAULTS) -> Reading:
    """The cities in a file. Raises InputError, or its kinds Ambiguous and TooManyCities, and nothing else."""
    data = load(path)
    if is_workbook(data):
        return _finished(_read_table(workbook_table(data, options.sheet), options), path.stem)
    text, warnings = decode(data, options.encoding)
    reading = _read_text(text, options, json=path.suffix.lower() in (".json", ".geojson"))
    return _finished(reading, path.stem, warnings)


def read_pasted(text: str, options: ReadOptions = _DEFAULTS) -> Reading:
    """The cities in text from the clipboard, by the same rules as for a file."""
    check_size(len(text))
    return _finished(_read_text(tidy(text), options, json=False), "pasted")


def _finished(reading: Reading, name: str, warnings: tuple[str, ...] = ()) -> Reading:
    instance = replace(reading.instance, name=reading.instance.name or name)
    return replace(reading, instance=instance, warnings=(*warnings, *reading.warnings))


def _read_text(text: str, options: ReadOptions, *, json: bool) -> Reading:
    if is_route_text(text):
        raise InputError("This is a route, not a set of cities. Open its cities first, and then the route.")
    if is_tsplib(text):
        reading = read_tsplib(text, options)
        unused = (
            ("--columns is for tables; a TSPLIB file says itself what it holds.",) if options.columns else ()
        )
        return replace(reading, warnings=(*unused, *reading.warnings))
    if (start := _JSON.match(text[:2000])) or json:
        try:
            value = parse_json(text)
        except InputError:
            # Rows in brackets, as Python and NumPy print them, are still a table if they are all there.
            if json or (start and start["object"]) or text.count("[") != text.count("]"):
                raise
        else:
            return _read_table(json_table(value), options)
    rows, warnings = split_text(text)
    table = frame(rows)
    return _read_table(replace(table, warnings=(*warnings, *table.warnings)), options)


def _read_table(table: Table, options: ReadOptions) -> Reading:
    if len(table.rows) < MIN_CITIES - 1:
        raise InputError(f"A route needs at least {MIN_CITIES} cities; found {len(table.rows)}.")
    table = without_numbering(unwrapped(table), options.columns)
    forced = options.columns == ("distance",)
    given = None
    if options.columns and not forced:
        if set(options.columns[table.width :]) - {"ignore"}:
            raise InputError(
                f"--columns gives {len(options.columns)} roles, but there are {table.width} columns."
            )
        rest = "distance" if options.columns[-1] == "distance" else "ignore"
        given = [*options.columns, *[rest] * table.width][: table.width]
    layout = find_layout(table, given, forced=forced)
    reading = read_matrix(table, layout, options) if layout else read_points(table, given, options)
    summary = "; ".join((reading.summary, *table.notes))
    unnamed = replace(reading.instance, name="")
    return Reading(unnamed, summary, (*table.warnings, *reading.warnings), reading.preview)
