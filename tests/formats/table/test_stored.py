"""Tables as the first release wrote them, with no quotes around names such as ``free``."""

import pytest


def stored(*cells):
    rows = [f"n{i},n{i + 1},{cell},{'' if i else 'net'}" for i, cell in enumerate(cells)]
    return "\n".join(["source,target,wavelengths,network_name", *rows]) + "\n"


@pytest.mark.parametrize(
    "name", ["free", "tbd", "no", "true", "0110", "0x1f", "any", "empty", "used 3", "down"]
)
def test_a_word_is_a_name_and_a_note_says_so(load, free, name):
    instance = load(stored(name, '"3, 4"', "none"))
    assert free(instance) == [{name}, {3, 4}, set()]
    assert [f"{name!r} counts as a wavelength's name" in note for note in instance.notes] == [True]


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (["0110", "0110"], [{"0110"}, {"0110"}]),
        (["down", '"[""down"", [0, 1]]"'], [{"down"}, {"down", (0, 1)}]),
        (["full", "red"], [{"full"}, {"red"}]),
        (["full", '"full, 3"'], [{"full"}, {"full", 3}]),
        (['"true, false"', "false"], [{"true", "false"}, {"false"}]),
        (['"0110, 0101"', "0110"], [{"0110", "0101"}, {"0110"}]),
    ],
)
def test_words_in_company(load, free, cells, names):
    assert free(load(stored(*cells))) == names


@pytest.mark.parametrize(
    ("cells", "channels"),
    [
        (["no", "3-4"], [set(), {3, 4}]),
        (["no", '"3,4"'], [set(), {3, 4}]),
        (["full", '"3, 4"'], [set(), {3, 4}]),
        (["0110", "1001"], [{2, 3}, {1, 4}]),
        (['"true, true, false"', '"false, true, false"'], [{1, 2}, {2}]),
    ],
)
def test_what_a_person_has_filled_in_means_what_it_does_in_any_table(load, free, cells, channels):
    instance = load(stored(*cells))
    assert (free(instance), len(instance.notes)) == (channels, 1)


def test_ordinary_names_are_quiet(load):
    assert load(stored('"10, 11"', "10", "none")).notes == ()
    assert load(stored('"red, blue"', "none", "101 East")).notes == ()
