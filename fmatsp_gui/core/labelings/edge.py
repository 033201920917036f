"""Edge labeling: one bit for each pair of cities, set when the route travels between them."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from fmatsp_gui.core.jit import kernel
from fmatsp_gui.core.labelings.base import CompiledLabeling, Working, WorkingRow, listed, repair_note
from fmatsp_gui.core.qubo import count_penalty
from fmatsp_gui.core.routes import edges, to_bits, to_row
from fmatsp_gui.core.types import Bits, Bytes, Floats, Route


class Edge(CompiledLabeling):
    title = "edge"
    summary = (
        "One bit for each pair of cities, set when the route travels between them. "
        "Length is linear in these bits. Not from the paper."
    )
    max_cities = 52
    defaults: ClassVar[Mapping[str, object]] = {"initial": 5, "rank": 0}

    @cached_property
    def _pairs(self) -> Bytes:
        """The two cities of each bit, in dictionary order."""
        distinct = ~np.eye(self.cities, dtype=bool)
        return np.ascontiguousarray(np.argwhere(distinct if self.directed else np.triu(distinct)), np.uint8)

    @property
    def width(self) -> int:
        return len(self._pairs)

    @property
    def keeps_direction(self) -> bool:
        return self.directed

    def groups(self) -> Sequence[tuple[str, int]]:
        return [(str(city), size) for city, size in enumerate(np.bincount(self._pairs[:, 0]).tolist())]

    def encode(self, route: Route) -> Bits:
        used = np.zeros((self.cities, self.cities), np.uint8)
        used[(0, *route), (*route, 0)] = 1
        if not self.directed:
            used = used | used.T
        return to_bits(used[self._pairs[:, 0], self._pairs[:, 1]])

    def decode_many(self, rows: Bytes) -> Bytes:
        return _decode(rows, self._pairs, self.cities, self.directed)

    def penalty(self) -> Floats:
        leaving, arriving = self._pairs.T[:, None, :] == np.arange(self.cities)[:, None]
        if self.directed:
            return count_penalty(np.vstack([leaving, arriving]), 1)
        return count_penalty(leaving | arriving, 2)

    def explain(self, bits: Bits) -> Working:
        given = {(a, b) for a, b in self._pairs[to_row(bits) == 1].tolist()}
        used = edges(self.decode(bits), self.directed)
        rows = []
        for city in range(len(self.groups())):
            set_to, used_to = (sorted(b for a, b in pairs if a == city) for pairs in (given, used))
            rows.append(WorkingRow((str(city), listed(set_to), listed(used_to)), city, (city, *used_to)))
        link = "→" if self.directed else "–"
        dropped, added = (
            [f"{a}{link}{b}" for a, b in sorted(pairs)] for pairs in (given - used, used - given)
        )
        headings = ("from", "bits set to", "route goes to")
        if not self.directed:
            headings = ("city", "bits set to larger", "route links to larger")
        return Working(headings, tuple(rows), repair_note(dropped, added))


@kernel
def _decode(rows: Bytes, pairs: Bytes, cities: int, directed: bool) -> Bytes:
    """Grow paths from the set bits, then join them with unset ones. An edge that would branch a path or
    close it early is passed over."""
    routes = np.empty((len(rows), cities - 1), np.uint8)
    links = np.empty((cities, 2), np.int64)  # if directed: the next city, then the previous
    far_end = np.empty(cities, np.int64)  # of the path that ends at each city
    for row in range(len(rows)):
        for city in range(cities):
            links[city, 0], links[city, 1], far_end[city] = -1, -1, city
        joined = 0
        for wanted in (1, 0):
            for bit in range(len(pairs)):
                if joined == cities:
                    break
                if rows[row, bit] != wanted:
                    continue
                a, b = np.int64(pairs[bit, 0]), np.int64(pairs[bit, 1])
                side_a = 0 if directed or links[a, 0] < 0 else 1
                side_b = 1 if directed or links[b, 0] >= 0 else 0
                if links[a, side_a] >= 0 or links[b, side_b] >= 0 or far_end[a] == b:
                    continue
                links[a, side_a], links[b, side_b] = b, a
                first, last = far_end[a], far_end[b]
                far_end[first], far_end[last] = last, first
                joined += 1
                if joined == cities - 1:  # one path is left, and only one edge closes it
                    links[first, 1 if directed or links[first, 0] >= 0 else 0] = last
                    links[last, 0 if directed or links[last, 0] < 0 else 1] = first
                    joined += 1
        previous, here = 0, links[0, 0] if directed else min(links[0, 0], links[0, 1])
        for place in range(cities - 1):
            routes[row, place] = here
            previous, here = here, links[here, 0] + links[here, 1] - previous
    return routes
