"""Availability masks, and the lists of names that look like them."""

import numpy as np
import pytest

from mwm_ilp import InputError, Instance, read, write
from mwm_ilp.formats.masks import read_masks
from mwm_ilp.instance import Link


@pytest.mark.parametrize(
    "values",
    [
        [[1, 0, 1], [0, 0, 0], [0, 1, 0]],
        [(True, False, True), [], [False, True, False]],
        list(np.array([[1.0, 0, 1], [0, 0, 0], [0, 1, 0]])),
        [list(row) for row in np.array([[1, 0, 1], [0, 0, 0], [0, 1, 0]], dtype=bool)],
        ["101", "000", "010"],
        ["'101", "'000", "'010"],
        ["1010 0000", "0000 0000", "0100 0000"],
        ["T,F,T", "F,F,F", "F,T,F"],
        ["[1, 0, 1]", "", "0 1 0"],
        ["[1. 0. 1.]", None, "array([0, 1, 0], dtype=int8)"],
        ["[ True False  True]", "none", "[np.False_, np.True_, np.False_]"],
        ["free;used;free", "used;used;used", "used;free;used"],
    ],
)
def test_masks_count_from_one_and_say_so(values):
    notes = []
    assert read_masks(values, "wavelengths", notes) == [(1, 3), (), (2,)]
    assert "the first flag is channel 1, and 1 or true means free" in notes[0]


@pytest.mark.parametrize(
    "first", [{7: True, 8: False}, {"7": 1, "8": 0}, "{7: True, 8: False}", '{"7": "free"}']
)
def test_mappings_name_their_own_channels(first):
    notes = []
    assert read_masks([first, {}], "wavelengths", notes) == [(7,), ()]
    assert notes == []


def test_masks_of_occupied_channels_are_inverted():
    assert read_masks(["1000", "0111", ""], "used_slots", []) == [(2, 3, 4), (1,), (1, 2, 3, 4)]
    assert read_masks(["0100"], "unused_slots", []) == [(2,)]


@pytest.mark.parametrize(
    ("values", "name"),
    [
        ([[0, 1], [1], [0]], "wavelengths"),
        ([[0, 1], [0, 1]], "wavelengths"),
        ([[1], [0]], "wavelengths"),
        ([[1, 1, 2], [0]], "wavelengths"),
        ([{0, 1}, {1, 0}], "wavelengths"),
        ([[1, "1"]], "wavelengths"),
        (["101", "101"], "wavelengths"),
        (["10", "11", "1"], "channel"),
        (["0110", "1010"], "line"),
        (["0110", "0112"], "wavelengths"),
        ([["0110"], ["true"]], "wavelengths"),
    ],
)
def test_names_stay_names_in_silence(values, name):
    notes = []
    assert read_masks(values, name, notes) is None
    assert notes == []


@pytest.mark.parametrize(
    "values",
    [
        [[0, 1], [1, 0]],
        [[1, 1], [0]],
        ["101", "110"],
        ["1010", "1010"],
        ["FFUU", "UFFU"],
        ["011010", "7"],
        [[0, 0, 5, 0], [0, 7, 7, 0]],
    ],
)
def test_doubtful_names_get_a_note(values):
    notes = []
    assert read_masks(values, "wavelengths", notes) is None
    assert "true" in notes[0]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([[True, False], [3, 4]], "is no mask"),
        ([[True, 5]], "is no mask"),
        ([{1: "customer"}], "use true or false"),
        (["110010", "1101"], "leading zeros"),
        (["1.01101e+39", "110"], "rounded"),
        (["[1 0 0 ... 0 1 1]"], "cut short"),
        (["0xF0", "0x0F"], "order of bits"),
    ],
)
def test_broken_masks_are_refused(values, cause):
    with pytest.raises(InputError, match=cause):
        read_masks(values, "wavelengths", [])


@pytest.mark.parametrize("ending", ["csv", "json", "graphml"])
@pytest.mark.parametrize(
    "lists",
    [
        [(1010,), (1100,)],
        [("0110",), ("1000",)],
        [(110010,), (1,)],
        [("True", "False"), ("False",)],
        [("free", "idle"), ("used", "busy")],
        [(0, 1), (1, 0)],
        [("0xF0",), ("0x0F",)],
    ],
)
def test_names_like_masks_survive_writing(tmp_path, lists, ending):
    instance = Instance.build([], [Link(i, i + 1, free) for i, free in enumerate(lists)], name="n")
    write(instance, tmp_path / f"n.{ending}")
    assert read(tmp_path / f"n.{ending}") == instance
