"""Edge lists under a header ``nodes links labels``."""

import random

import pytest

from mwm_ilp import InputError
from tests.helpers import optimum, seeds

FROM_ONE = "4 5 3\n1 2 2\n2 3 2\n3 4 2\n1 3 1\n2 4 3\n"
SEVERAL = "4 3 5\n0 1 0 2\n1 2 2 3\n2 3 2 4\n"


@pytest.mark.parametrize(
    ("text", "nodes", "links"), [(FROM_ONE, (1, 2, 3, 4), 5), (SEVERAL, (0, 1, 2, 3), 3)]
)
@pytest.mark.parametrize(
    "saved_as",
    [str, lambda t: t.replace(" ", "\t"), lambda t: "# a, b\n" + t.replace("\n", " # c\r\n\r\n")],
)
def test_the_header_is_no_link(load, text, nodes, links, saved_as):
    instance = load(saved_as(text))
    assert (instance.nodes, instance.terminals, len(instance.links)) == (nodes, nodes, links)
    assert (optimum(instance), instance.notes) == (1, ())


def test_random_lists_read_as_they_were_made(load, offers):
    """Nodes and labels count from 0 or 1, and a link has one label or several."""
    for seed in seeds(100):
        rng = random.Random(seed)
        n, labels, base, most = rng.randint(4, 9), rng.randint(3, 8), seed % 2, rng.randint(1, 3)
        pairs = {(v - 1, v) for v in range(base + 1, base + n)}
        pairs |= {tuple(sorted(rng.sample(range(base, base + n), 2))) for _ in range(seed % 7)}
        made = {p: set(rng.sample(range(base, base + labels), rng.randint(1, most))) for p in pairs}
        lines = [" ".join(map(str, (*pair, *offered))) for pair, offered in made.items()]
        assert offers(load("\n".join([f"{n} {len(made)} {labels}", *lines]))) == made, seed


def test_a_header_that_could_be_a_link_is_announced(load):
    tree = "3 2 2\n1 2 1\n1 3 2\n"
    assert "give --format edge-list" in load(tree).notes[0]
    assert len(load(tree, format="edge-list").links) == 3


def test_a_triangle_with_lengths_stays_an_edge_list(load):
    instance = load("3 2 100\n1 2 50\n1 3 70\n")
    assert (instance.bare, [link.length for link in instance.links]) == (True, [100, 50, 70])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SEVERAL.rsplit("2 3 2", 1)[0], "says 3 links, but 2 follow"),
        ("4 6 3\n1 2 1\n2 3 1\n", "says 6 links, but 2 follow"),
        (SEVERAL.replace("2 4", "2 9"), "line 4: the label 9 is above 5"),
        (SEVERAL.replace("\n2 3", "\n2 7"), "the node 7 is not one of 0 to 3"),
    ],
)
def test_a_fault_does_not_hide_the_format(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


@pytest.mark.parametrize("format", ["table", "mlst"])
def test_it_is_never_a_table_or_matrix(load, format):
    with pytest.raises(InputError, match="Give --format labelled"):
        load(FROM_ONE, format=format, columns="source=1,target=2,wavelengths=3")
