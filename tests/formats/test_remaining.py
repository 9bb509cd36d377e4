"""Requests placed one after another never share a channel."""

from dataclasses import replace

import pytest

from mwm_ilp import InputError, Instance, Link, read, solve, write
from tests.helpers import random_instance, seeds


def channels(instance):
    return {(frozenset(link[:2]), w) for link in instance.links for w in link.wavelengths}


def placed(instance, path):
    """Count the requests that fit, going through the file each time."""
    count = 0
    while solve(instance, threads=1, remaining=path).status == "optimal":
        instance, count = read(path), count + 1
    return count


def test_just_the_trees_channels_are_taken():
    for seed in seeds(20):
        result = solve(instance := random_instance(seed), threads=1)
        taken = {(frozenset((u, v)), w) for u, v, w in result.tree.edges(data="wavelength")}
        left = result.remaining()
        assert channels(left) == channels(instance) - taken
        assert replace(left, links=instance.links) == instance
        assert len(left.links) == len(instance.links)


@pytest.mark.parametrize("ending", ["json", "csv", "graphml"])
@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ("a,b,1-2,5,L1\na,b,1,5,L2", 3),
        ("a,b,1,5,\na,b,1,7,", 2),
        ("a,b,1-2,5,\na,b,1-2,5,", 2),  # perhaps one fibre, listed twice
        ("a,b,1-2,5,L1\nb,a,1-2,6,L2", 2),  # perhaps its two directions
    ],
)
def test_parallel_fibres_are_used_up_one_by_one(load, tmp_path, ending, rows, count):
    instance = load(f"from,to,channels,length,link id\n{rows}\n", "all")
    assert placed(instance, tmp_path / f"left.{ending}") == count


def test_the_next_request_names_the_other_fibre(load):
    first = solve(load("from,to,channels,length,link id\na,b,1,9,far\na,b,1,5,near\n", "all"))
    left = first.remaining()
    assert (left.link_id("a", "b", 1), solve(left).length) == ("far", 9)


@pytest.mark.parametrize("ending", ["json", "csv", "graphml"])
def test_a_flexible_slot_takes_its_neighbours_along(tmp_path, ending):
    centres = tuple(round(193.1 + 0.00625 * k, 5) for k in range(17))
    instance = Instance.build("ab", [Link("a", "b", centres)], "all", slot_width=50)
    write(instance, path := tmp_path / f"grid.{ending}")
    left = solve(read(path), forbid=centres[1:]).remaining()
    assert left.wavelengths == centres[8:]


@pytest.mark.parametrize("ending", ["json", "csv", "graphml"])
@pytest.mark.parametrize("named", [1, 17])
def test_slots_overlap_under_any_names(saved, tmp_path, ending, named):
    """17 slots of 50 GHz, 6.25 GHz apart, hold three signals, however many have been renamed."""
    centres = tuple(round(193.1 + 0.00625 * k, 5) for k in range(17))
    instance = Instance.build("ab", [Link("a", "b", centres)], "all", slot_width=50)
    write(instance, path := tmp_path / f"grid.{ending}")
    rows = "".join(f"{thz},slot {k}\n" for k, thz in enumerate(centres[:named]))
    instance = read(path, wavelength_table=saved("id,name\n" + rows))
    for others, left in (("193.105-193.2", 9), ("193.155-193.2", 1)):
        solve(instance, forbid=others, remaining=path)
        instance = read(path)
        assert len(instance.wavelengths) == left


def test_slots_may_be_named_in_ghz():
    link = Link("a", "b", (193100, 193125, 193150))
    result = solve(Instance.build("ab", [link], "all", slot_width=50), forbid=[193125, 193150])
    assert result.remaining().wavelengths == (193150,)


def test_slots_with_no_centres_are_refused_before_the_solve(cli, tmp_path):
    instance = Instance.build("ab", [Link("a", "b", ("red", "blue"))], "all", slot_width=50)
    with pytest.raises(InputError, match="the centre of 'blue'"):
        solve(instance).remaining()
    write(instance, path := tmp_path / "grid.json")
    done = cli("solve", path, "--remaining", tmp_path / "left.json")
    assert "the centre of 'blue'" in done.stderr and not done.stdout


def test_a_reader_of_the_flexible_grid_keeps_the_width(samples):
    assert read(samples / "openroadm.json", width=40).slot_width == 50


def test_nothing_is_written_without_a_tree(tmp_path):
    result = solve(read("demo"), forbid=[2], remaining=tmp_path / "left.json")
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(InputError, match="no tree"):
        result.remaining()
