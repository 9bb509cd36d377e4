"""A DataFrame is read like a table in a file."""

import numpy as np
import pytest

from mwm_ilp import InputError
from mwm_ilp.formats.options import Options
from mwm_ilp.formats.table import frame

pd = pytest.importorskip("pandas")


def links(data, **options):
    draft = frame.read(data, Options(**options))
    draft.pair_directions()
    return [link[:4] for link in draft.finish().links]


def path(cells, header="wavelengths"):
    return pd.DataFrame({"from": range(len(cells)), "to": range(1, len(cells) + 1), header: cells})


def test_cells_may_hold_any_collection():
    cells = [[1, 2], np.array([3]), {5, 4}, range(6, 8), "8-9", np.nan, None, pd.NA, ("a, b",)]
    expected = [(1, 2), (3,), (4, 5), (6, 7), (8, 9), (), (), (), ("a, b",)]
    assert [link[2] for link in links(path(cells))] == expected


@pytest.mark.parametrize(
    "cells",
    [
        [np.array([True, False]), np.array([False, True])],
        [np.array([1.0, 0, 0]), [0, 1, 0]],
        [{1: True, 2: False}, {1: np.False_, 2: np.True_}],
    ],
)
def test_cells_may_hold_masks(cells):
    assert [link[2] for link in links(path(cells))] == [(1,), (2,)]


def test_nodes_keep_their_types():
    data = pd.DataFrame({"u": ["4", (0, 1)], "v": [4, "007"], "channel": [1, 2], "km": [2.5, None]})
    assert links(data) == [("4", 4, (1,), 2.5), ((0, 1), "007", (2,), None)]


def test_ends_may_be_in_the_index():
    indexed = path([[1], [2]]).set_index(["from", "to"])
    assert links(indexed) == links(indexed.rename_axis([None, None])) == links(path([[1], [2]]))


def test_options_name_the_columns():
    data = pd.DataFrame([["p", "q", "1-2"]])
    named = {"source": 0, "target": 1, "occupied": 2}
    assert links(data, columns=named, channels=3) == [("p", "q", (3,), None)]
    with pytest.raises(InputError, match="columns="):
        links(data)
