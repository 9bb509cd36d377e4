"""Steiner and SNDlib files: what is left out of them is said, unless it cannot matter."""

import pytest

from mwm_ilp import read
from tests.helpers import optimum

STEINER = """33D32945 STP File, STP Format Version 1.0
SECTION Comment
Name "path #1" # ours
END
SECTION Graph # three nodes
Nodes 3
Edges 2#
E 1 2 1 # first
E 2 3 1
END
SECTION Terminals
Terminals 2
T 1 # the source
T 3
END
"""


def test_comments_end_any_line_of_a_steiner_file(load):
    instance = load(STEINER + "SECTION Tree Decomposition\n1 2\nEND\nEOF\n")
    assert (instance.name, optimum(instance), instance.notes) == ("path #1", 2, ())


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (STEINER.replace("T 3", "TP 3 5"), "prizes of 1 node"),
        (STEINER.replace("T 3", "T 3 -2.5"), "prizes of 1 node"),
        (STEINER + "SECTION MaximumDegrees\nMD 1\nMD 1\nMD 1\nEND\n", "'MaximumDegrees'"),
        (STEINER + "SECTION NodeWeights\nNW 4\nEND\n", "'NodeWeights'"),
        (STEINER + "SECTION Presolve\nFixed 12\nEND\n", "'Presolve'"),
        (STEINER.replace("Nodes 3", "Nodes 3\nHopLimit 1"), "'hoplimit'"),
        (STEINER + "E 1 3 1\n", "'E 1 3 1'"),
    ],
)
def test_whatever_changes_the_steiner_problem_gets_a_note(load, text, said):
    instance = load(text)
    (note,) = instance.notes
    assert (said in note, optimum(instance)) == (True, 2)


@pytest.mark.parametrize("name", ["sndlib.txt", "sndlib.xml"])
def test_sndlib_is_quiet_and_keeps_link_ids(samples, name):
    instance = read(samples / name)
    assert (instance.notes, len({id for _, id in instance.link_ids})) == ((), 2)


def test_nested_brackets_of_sndlib_are_no_sections(samples, load):
    paths = "ADMISSIBLE_PATHS (\n D1 (\n  P ( L1 )\n )\n D2 (\n  P ( L2 )\n )\n)\n"
    assert load((samples / "sndlib.txt").read_text("utf-8") + paths).notes == ()
