"""Reading and writing cities and routes. docs/city-files.md lists the formats and their rules."""

from fmatsp_gui.files.cities.options import ROLES, ReadOptions
from fmatsp_gui.files.cities.read import read_cities, read_pasted
from fmatsp_gui.files.cities.results import Ambiguous, Preview, Reading, TooManyCities
from fmatsp_gui.files.cities.tours import is_route_file, read_route, write_route
from fmatsp_gui.files.cities.write import write_cities

__all__ = [
    "ROLES",
    "Ambiguous",
    "Preview",
    "ReadOptions",
    "Reading",
    "TooManyCities",
    "is_route_file",
    "read_cities",
    "read_pasted",
    "read_route",
    "write_cities",
    "write_route",
]
