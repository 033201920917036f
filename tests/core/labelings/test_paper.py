"""Natural and Gray labeling against the paper."""

import csv
import itertools
import math
from collections import defaultdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fmatsp_gui.core.labelings.gray import Gray
from fmatsp_gui.core.labelings.natural import Natural
from fmatsp_gui.core.routes import hamming, swapped

# The paper's table for five cities: route, natural label, its alias, Gray label, its alias.
FIVE_CITIES = """
1234 00000 11000 00000 01000    1243 00001 11001 00001 01001    1324 00010 11010 00100 -
1342 00011 11011 00101 -        1423 00100 11100 00011 01011    1432 00101 11101 00111 -
2134 00110 11110 10000 11000    2143 00111 11111 10001 11001    2314 01000 -     10100 -
2341 01001 -     10101 -        2413 01010 -     10011 11011    2431 01011 -     10111 -
3124 01100 -     01100 -        3142 01101 -     01101 -        3214 01110 -     11100 -
3241 01111 -     11101 -        3412 10000 -     01111 -        3421 10001 -     11111 -
4123 10010 -     00010 01010    4132 10011 -     00110 -        4213 10100 -     10010 11010
4231 10101 -     10110 -        4312 10110 -     01110 -        4321 10111 -     11110 -
"""
TABLE = list(zip(*[iter(FIVE_CITIES.split())] * 5, strict=True))

routes = st.integers(3, 200).flatmap(lambda cities: st.permutations(range(1, cities))).map(tuple)


def test_the_table_of_five_cities():
    assert len(TABLE) == 24
    for text, *cells in TABLE:
        route = tuple(map(int, text))
        for labeling, (label, alias) in ((Natural(5), cells[:2]), (Gray(5), cells[2:])):
            assert labeling.encode(route) == label
            assert list(labeling.aliases(route)) == ([] if alias == "-" else [alias])
            assert {labeling.decode(bits) for bits in (label, alias) if bits != "-"} == {route}


def test_the_table_above_is_the_papers(shared):
    with (shared("paper") / "labels-5.csv").open() as file:
        columns = ("route", "natural", "natural_alias", "gray", "gray_alias")
        rows = [tuple(row[name].replace(" ", "") or "-" for name in columns) for row in csv.DictReader(file)]
    assert rows == TABLE


@pytest.mark.parametrize(
    ("route", "label", "set_of_7"),
    [
        ((7, 5, 3, 6, 8, 1, 4, 2), "01101110010101010", ("7", "101", "6", "{1,2,3,4,5,6}")),
        ((5, 7, 3, 6, 8, 1, 4, 2), "01101110010111010", ("7", "111", "5", "{1,2,3,4,6}")),
    ],
)
def test_the_worked_gray_example(route, label, set_of_7):
    assert Gray(9).encode(route) == label
    assert [row.cells for row in Gray(9).explain(label).rows] == [
        ("2", "0", "0", "∅"),
        ("3", "11", "2", "{1,2}"),
        ("4", "01", "1", "{2}"),
        ("5", "110", "4", "{1,2,3,4}"),
        ("6", "010", "3", "{1,2,4}"),
        set_of_7,
        ("8", "010", "3", "{1,2,4}"),
    ]


def test_the_widths_of_the_papers_sizes():
    assert [Natural(cities).width for cities in range(5, 16, 2)] == [5, 10, 16, 22, 29, 37]
    assert [Gray(cities).width for cities in range(5, 16, 2)] == [5, 11, 17, 25, 33, 41]


@pytest.mark.parametrize("kind", [Natural, Gray])
@pytest.mark.parametrize("cities", range(3, 8))
def test_a_routes_label_and_aliases_are_all_that_decodes_to_it(kind, cities):
    labeling, found = kind(cities), defaultdict(list)
    for bits in map("".join, itertools.product("01", repeat=labeling.width)):
        found[labeling.decode(bits)].append(bits)
    for route, strings in found.items():
        assert sorted([labeling.encode(route), *labeling.aliases(route)]) == strings
        assert labeling.alias_count(route) == len(strings) - 1


@pytest.mark.parametrize("kind", [Natural, Gray])
@given(routes)
def test_aliases_of_long_routes_decode_to_them(kind, route):
    labeling = kind(len(route) + 1)
    aliases = list(itertools.islice(labeling.aliases(route), 3))
    assert [labeling.decode(bits) for bits in aliases] == [route] * min(3, labeling.alias_count(route))


@pytest.mark.parametrize("cities", [21, 22, 23, 200])
def test_natural_ranks_past_64_bits(cities):
    labeling, first, count = Natural(cities), tuple(range(1, cities)), math.factorial(cities - 1)
    assert int(labeling.encode(first[::-1]), 2) == count - 1
    assert labeling.decode(f"{count:b}") == first


@given(routes, st.data())
def test_a_swap_of_consecutive_cities_is_one_gray_bit(route, data):
    labeling = Gray(len(route) + 1)
    other = swapped(route, data.draw(st.integers(0, len(route) - 2)))
    assert hamming(labeling.encode(route), labeling.encode(other)) == 1
