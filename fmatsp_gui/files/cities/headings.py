"""What the words above a column say about it."""

import re
import unicodedata
from collections.abc import Sequence

_WORDS = {
    "lat": "lat latitude latitudes lats latitud latitudine lattitude breite breitengrad breedtegraad "
    "szerokosc enlem lintang широта 緯度 纬度 北緯 위도",
    "lon": "lon long lng longitude longitudes lons lngs longitud longitudine longtitude lange laenge "
    "langengrad laengengrad lengtegraad długosc boylam bujur долгота 経度 经度 經度 東経 경도",
    "x": "x xs xcoord xcoordinate coordx xpos posx xcor easting х x座標 x坐标 横坐标",
    "y": "y ys ycoord ycoordinate coordy ypos posy ycor northing у y座標 y坐标 纵坐标",
    "z": "z zcoord",
    "place": "city cities town capital place stadt ort ville ciudad cidade citta miasto "
    "город 都市 都市名 城市 도시",
    "name": "name names label labels nom nombre nome naam nazwa название 名前 名称 이름",
    "id": "id ids index no nr number node key unnamed",
}
_MEANINGS = {
    unicodedata.normalize("NFKD", word): meaning
    for meaning, words in _WORDS.items()
    for word in words.split()
}
PAIRS = (("lat", "lon"), ("x", "y"))  # the more telling pair first
AXES = frozenset(axis for pair in PAIRS for axis in pair)


def distance_heading(city: int) -> str:
    """The heading of a matrix column in a saved table. A city's name there could pass for a role."""
    return f"to {city}"


def meaning(heading: str) -> str:
    """A key of `_WORDS`, "distance", or nothing."""
    if re.fullmatch(r"to [0-9]+", heading):
        return "distance"
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:80])
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced.casefold()))
    found = {_MEANINGS.get(word) for word in re.findall(r"[^\W\d_]+", plain)}
    if any(found >= set(pair) for pair in PAIRS):
        return ""  # "lat/lon" heads both at once
    return next((kind for kind in _WORDS if kind in found), "")


def pair_headings(heading: str) -> tuple[str, str] | None:
    """The two headings within one such as "lat/lon" or "lnglat"."""
    words = re.findall(r"lat|lon|lng", heading[:80].casefold())
    axes = tuple(map(meaning, words))
    return (axes[0], axes[1]) if sorted(axes) == ["lat", "lon"] else None


def names_coordinates(headings: Sequence[str]) -> bool:
    found = set(map(meaning, headings[:200]))
    return any(found >= set(pair) for pair in PAIRS)
