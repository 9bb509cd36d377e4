"""JSON and GraphML keep the user's link ids and the channels' frequencies."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest

from mwm_ilp import Instance
from mwm_ilp.formats.writing import to_text
from mwm_ilp.instance import Link
from tests.helpers import seeds

IDS = [None, None, 7, "7", "007", 2.5, "duct <1>", " a ", "a\nb", (1, "x")]
FORMATS = pytest.mark.parametrize("format", ["json", "graphml"])


def with_ids(seed):
    """Parallel links of equal and of different lengths, some with an id and some without."""
    rng = random.Random(seed)
    links = [
        Link(*rng.sample("abc", 2), tuple(rng.sample(range(5), rng.randint(1, 3))), length)
        for length in rng.choices([None, 3, 4][: 1 + seed % 3], k=rng.randint(1, 6))
    ]
    ids = [(link, id) for link in links if (id := rng.choice(IDS)) is not None]
    return Instance.build([], links, name="x", link_ids=tuple(ids), frequencies=((1, 196.1),))


@FORMATS
def test_a_round_trip_is_exact_and_quiet(load, format):
    for seed in seeds(200):
        instance = with_ids(seed)
        again = load(to_text(instance, format))
        assert (again, again.frequencies, again.notes) == (instance, instance.frequencies, ()), seed
        assert Counter(again.link_ids) == Counter(instance.link_ids), seed


@FORMATS
def test_ids_never_bring_back_links_that_a_copy_has_replaced(load, format):
    for seed in seeds(50):
        links = tuple(Link(*link[:2], (9,), link.length) for link in with_ids(seed).links)
        copy = replace(with_ids(seed), links=links)
        assert load(to_text(copy, format)) == copy, seed


@FORMATS
@pytest.mark.parametrize(
    "lists", [[(0, 1), (1, 0)], [(1001,), (1110,)], [("0110",), ("1000",)], [("true", "false")]]
)
def test_our_own_lists_are_never_masks(load, format, lists):
    instance = Instance.build([], [Link(i, i + 1, w) for i, w in enumerate(lists)], name="x")
    again = load(to_text(instance, format))
    assert (again, again.notes) == (instance, ())


def test_names_like_bits_in_graphml_of_the_first_release(load):
    instance = Instance.build([], [Link(0, 1, (2001,)), Link(1, 2, (2110,))])
    text = to_text(instance, "graphml").replace(">2001<", ">1001<").replace(">2110<", ">1110<")
    assert load(text).wavelengths == (1001, 1110)
    assert load(text.replace(">1001<", ">0110<").replace(">1110<", ">0110<")).wavelengths == (
        "0110",
    )
    masked = load(text.replace(">1001<", ">0110<"))
    assert (masked.wavelengths, "masks of 4 flags" in masked.notes[0]) == ((1, 2, 3), True)


def test_a_mask_typed_into_a_file_of_ours_is_a_mask(load):
    edges = [{"source": 1, "target": 2, "wavelengths": [0, 0, 1, 0]}]
    assert load(json.dumps({"format": 1, "edges": edges})).wavelengths == (3,)
